! Completing a basis that restore has left short, as the dual push of a crossover does.
!
! If the basic columns B are too few, there are directions u with B'u = 0. Along each, y can move
! without disturbing a basic variable, until some other multiplier reaches zero. That variable
! becomes basic, and no multiplier changes its sign.
!
! Statuses and multipliers are those of the columns, then the rows. A is the caller's: by rows, with
! indices from 0.
module completion
  use kinds, only: EPS, byte, dp, ip, long, rp
  use eliminations, only: append_entry, clear_with, elimination, end_row, next_null_row, start_elimination, trace_row
  use histories, only: history_type, reserve
  use matrices, only: length, matrix_type
  use points, only: BASIC
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: complete_basis

  integer, parameter :: SINGULAR = 1
  ! Shares of a direction's largest entry: what is rounding error, and what is too small a pivot.
  real(rp), parameter :: NOISE = 5000 * EPS, LEAST_PIVOT = 1e-7_rp

contains

  integer function complete_basis(m, n, start, column, value, statuses, multipliers) result(status)
    integer(ip), intent(in) :: m, n, start(m + 1), column(0:*)
    real(dp), intent(in) :: value(0:*)
    integer(byte), intent(inout) :: statuses(n + m)
    real(dp), intent(inout) :: multipliers(n + m)
    type(elimination) :: basic_part, directions
    type(history_type) :: found   ! lends its growing arrays: each direction's end, places and values
    integer(ip), allocatable :: active(:), touched(:)
    real(rp), allocatable :: sums(:, :)
    integer(ip) :: missing, number, k
    integer :: failed

    missing = m - count(statuses == BASIC, kind=ip)
    status = merge(OK, OUT_OF_MEMORY, missing <= 0)
    if (missing <= 0) return
    allocate (active(count(statuses(n + 1:) /= BASIC, kind=ip)), touched(n), stat=failed)
    if (failed == 0) allocate (sums(2, n), source=0.0_rp, stat=failed)
    if (failed /= 0) return
    call load_basic_part()
    do number = 1, missing
      if (basic_part%ok) k = next_null_row(basic_part)
      if (.not. basic_part%ok) return
      if (k == 0) status = SINGULAR
      if (k == 0) return
      call trace_row(basic_part, k, NOISE)
      call add_direction(basic_part%ok)
    end do

    if (basic_part%ok) call start_elimination(directions, missing, n + m, found%used%indices)
    if (.not. (basic_part%ok .and. directions%ok)) return
    do number = 1, missing
      do k = merge(0_ip, found%fields(max(number - 1, 1_ip)), number == 1) + 1, found%fields(number)
        call append_entry(directions, found%indices(k), found%values(k))
      end do
      call end_row(directions)
    end do
    do number = 1, missing
      if (length(directions%matrix%rows, number) == 0) status = SINGULAR
      if (status == SINGULAR .or. .not. directions%ok) return
      call push(number)
    end do
    status = OK

  contains

    subroutine load_basic_part()
      integer(ip) :: i, row, entries

      row = 0
      entries = 0
      do i = 1, m
        if (statuses(n + i) == BASIC) cycle
        row = row + 1
        active(row) = i
        entries = entries + count(statuses(column(start(i):start(i + 1) - 1) + 1) == BASIC, kind=ip)
      end do
      call start_elimination(basic_part, row, n, entries)
      do row = 1, merge(size(active, kind=ip), 0_ip, basic_part%ok)
        do i = start(active(row)), start(active(row) + 1) - 1
          if (statuses(column(i) + 1) == BASIC) call append_entry(basic_part, column(i) + 1, real(value(i), rp))
        end do
        call end_row(basic_part)
      end do
    end subroutine load_basic_part

    ! As y moves along u, z moves along -A'u.
    subroutine add_direction(has_room)
      logical, intent(out) :: has_room
      integer(ip) :: member, i, j, place, columns

      columns = 0
      do member = 1, basic_part%size
        i = active(basic_part%members(member))
        do place = start(i), start(i + 1) - 1
          j = column(place) + 1
          if (statuses(j) == BASIC) cycle
          if (sums(2, j) == 0) columns = columns + 1
          if (sums(2, j) == 0) touched(columns) = j
          associate (term => -basic_part%weight(basic_part%members(member)) * real(value(place), rp))
            sums(:, j) = sums(:, j) + [term, abs(term) + tiny(term)]
          end associate
        end do
      end do
      call reserve(found, 1_long, int(columns, long) + basic_part%size, int(columns, long) + basic_part%size, has_room)
      if (.not. has_room) return
      do member = 1, basic_part%size
        call list(n + active(basic_part%members(member)), basic_part%weight(basic_part%members(member)))
      end do
      do place = 1, columns
        j = touched(place)
        if (abs(sums(1, j)) > NOISE * sums(2, j)) call list(j, sums(1, j))
        sums(:, j) = 0
      end do
      found%used%fields = found%used%fields + 1
      found%fields(found%used%fields) = found%used%indices
    end subroutine add_direction

    subroutine list(place, rate)
      integer(ip), intent(in) :: place
      real(rp), intent(in) :: rate

      found%used%indices = found%used%indices + 1
      found%used%values = found%used%indices
      found%indices(found%used%indices) = place
      found%values(found%used%indices) = rate
    end subroutine list

    ! The later directions must not disturb what has become basic, so its column is eliminated.
    subroutine push(direction)
      integer(ip), intent(in) :: direction
      integer(ip) :: entering, place
      real(dp) :: step

      entering = first_to_vanish(directions%matrix, direction, multipliers)
      associate (entries => directions%matrix%rows%entries, line => directions%matrix%rows%lines(direction))
        step = multipliers(entries(entering)%index) / entries(entering)%value
        do place = line%first, line%last
          multipliers(entries(place)%index) = multipliers(entries(place)%index) - step * entries(place)%value
        end do
        multipliers(entries(entering)%index) = 0
        statuses(entries(entering)%index) = BASIC
      end associate
      call clear_with(directions, entering)
    end subroutine push
  end function complete_basis

  ! Harris's ratio test. Among the multipliers that vanish at about the same time, it prefers a
  ! large pivot in a short column.
  pure integer(ip) function first_to_vanish(matrix, row, multipliers) result(best)
    type(matrix_type), intent(in) :: matrix
    integer(ip), intent(in) :: row
    real(dp), intent(in) :: multipliers(:)
    real(dp) :: largest, longest_step, rate, merit, most
    integer(ip) :: k

    associate (entries => matrix%rows%entries, first => matrix%rows%lines(row)%first, last => matrix%rows%lines(row)%last)
      largest = maxval(abs(entries(first:last)%value))
      longest_step = huge(longest_step)
      do k = first, last
        rate = abs(entries(k)%value) / largest
        if (rate >= LEAST_PIVOT) longest_step = min(longest_step, (abs(multipliers(entries(k)%index)) + 1e-10_dp) / rate)
      end do
      best = first
      most = 0
      do k = first, last
        rate = abs(entries(k)%value) / largest
        merit = rate / min(length(matrix%columns, entries(k)%index), 100_ip)
        if (merit <= most .or. abs(multipliers(entries(k)%index)) > longest_step * rate) cycle
        most = merit
        best = k
      end do
    end associate
  end function first_to_vanish
end module completion
