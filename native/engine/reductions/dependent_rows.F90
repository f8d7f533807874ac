! An equality that is a combination of other equalities goes, or contradicts them. Restore leaves
! it basic, with y(i) = 0.
!
! A row with a column of its own is in no such combination, and is peeled off. A column in just two
! rows fixes the ratio of their weights, so a walk along such columns gives the only weights that its
! rows could have. They cancel, as in a network, or some such column does not, and the rows are
! peeled off too. What is then left is eliminated, for as long as the work limit allows.
!
! DEPENDENT_ROW   the other rows, with their factors.
module dependent_rows
  use kinds, only: LOWER, UPPER, byte, dp, ip, long, rp
  use agenda, only: take_changed_rows
  use edits, only: drop_row, lose_multiplier
  use eliminations, only: append_entry, elimination, end_row, next_null_row, start_elimination, trace_row
  use matrices, only: length
  use models, only: affords, give_up, halt, is_equality, is_hair, is_running, is_worth_sampling, may_transform, model_type
  use recording, only: list_entry, record
  use records, only: DEPENDENT_ROW
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: MOST_GAIN, is_conclusive, is_negligible, is_trusted
  use verdicts, only: add_to_conflict, find_infeasible
  implicit none
  private
  public :: remove_dependent_rows

  ! A weight, or what is left of a sum, is rounding error below this share.
  real(rp), parameter :: NOISE = merge(1e-13_rp, 1e-6_rp, rp == dp)
  integer, parameter :: LEAST_WORK_PER_ENTRY = 8
  integer(byte), parameter :: PEELED = 0, UNSEEN = 1, WALKING = 2, WALKED = 3

  ! Of the rows that are not peeled off: how many are in a column, and the exclusive or of their numbers.
  type :: tally_type
    integer(ip) :: count, rows
  end type tally_type

  type :: search_type
    type(tally_type), allocatable :: tally(:)
    integer(ip), allocatable :: waiting(:)       ! columns that have come down to one row
    integer(ip) :: size_waiting = 0, left = 0, entries = 0
    integer(byte), allocatable :: state(:)       ! by row
    integer(ip), allocatable :: members(:)       ! of a combination
    real(rp), allocatable :: weight(:), sums(:, :)   ! by member, and by column. The sums are zero between uses
  end type search_type

contains

  subroutine remove_dependent_rows(model)
    type(model_type), intent(inout) :: model
    type(search_type) :: search
    integer(ip) :: count, rows_before, k, m, n
    integer :: failed

    if (take_changed_rows(model) == 0) return
    m = size(model%rows, kind=ip)
    n = size(model%columns, kind=ip)
    count = 0
    do k = 1, m
      if (length(model%a%rows, k) == 0) cycle
      if (.not. is_equality(model%rows(k))) cycle
      count = count + 1
      model%news(count) = k
      search%entries = search%entries + length(model%a%rows, k)
    end do
    if (count < 2) return
    if (.not. affords(model, search%entries)) return
    rows_before = model%rows_left
    allocate (search%tally(n), source=tally_type(0, 0), stat=failed)
    if (failed == 0) allocate (search%state(m), source=PEELED, stat=failed)
    if (failed == 0) allocate (search%waiting(n + 1), stat=failed)
    if (failed == 0) call peel_all(model, search, count)
    if (failed == 0 .and. search%left > 1) then
      allocate (search%members(search%left), search%weight(search%left), stat=failed)
      if (failed == 0) allocate (search%sums(2, n), source=0.0_rp, stat=failed)
      do k = 1, merge(count, 0_ip, failed == 0)
        if (search%state(model%news(k)) == UNSEEN .and. is_running(model)) call walk_from(model, search, model%news(k))
      end do
      if (failed == 0 .and. search%left > 1) call eliminate(model, search, count)
    end if
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (model%rows_left == rows_before) call give_up(model)
  end subroutine remove_dependent_rows

  ! The equalities are the first `count` of model%news.
  subroutine peel_all(model, search, count)
    type(model_type), intent(in) :: model
    type(search_type), intent(inout) :: search
    integer(ip), intent(in) :: count
    integer(ip) :: i, j, k, number

    search%left = count
    do number = 1, count
      i = model%news(number)
      search%state(i) = UNSEEN
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        search%tally(j) = tally_type(search%tally(j)%count + 1, ieor(search%tally(j)%rows, i))
      end do
    end do
    do j = 1, size(search%tally, kind=ip)
      search%waiting(search%size_waiting + 1) = j
      search%size_waiting = search%size_waiting + merge(1, 0, search%tally(j)%count == 1)
    end do
    call peel_waiting(model, search)
  end subroutine peel_all

  pure subroutine peel_waiting(model, search)
    type(model_type), intent(in) :: model
    type(search_type), intent(inout) :: search
    type(tally_type) :: tally

    do while (search%size_waiting > 0 .and. search%left > 1)
      tally = search%tally(search%waiting(search%size_waiting))
      search%size_waiting = search%size_waiting - 1
      if (tally%count == 1) call peel(model, search, tally%rows)
    end do
  end subroutine peel_waiting

  pure subroutine peel(model, search, i)
    type(model_type), intent(in) :: model
    type(search_type), intent(inout) :: search
    integer(ip), value :: i
    integer(ip) :: j, k

    search%state(i) = PEELED
    search%left = search%left - 1
    search%entries = search%entries - length(model%a%rows, i)
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      j = model%a%rows%entries(k)%index
      search%tally(j) = tally_type(search%tally(j)%count - 1, ieor(search%tally(j)%rows, i))
      search%waiting(search%size_waiting + 1) = j
      search%size_waiting = search%size_waiting + merge(1, 0, search%tally(j)%count == 1)
    end do
  end subroutine peel

  ! While it lasts, search%sums has the first of the two terms of each column.
  subroutine walk_from(model, search, start)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    integer(ip), value :: start
    integer(ip) :: count, visited, i, j, k, other
    logical :: is_ruled_out, is_closed

    count = 1
    search%members(1) = start
    search%weight(1) = 1
    search%state(start) = WALKING
    is_ruled_out = .false.
    is_closed = .true.
    visited = 0
    do while (visited < count .and. .not. is_ruled_out)
      visited = visited + 1
      i = search%members(visited)
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        other = merge(ieor(search%tally(j)%rows, i), i, search%tally(j)%count == 2)
        if (other == i .or. search%state(other) == WALKED) is_closed = .false.
        if (other == i .or. search%state(other) == WALKED) cycle
        associate (term => search%weight(visited) * model%a%rows%entries(k)%value, earlier => search%sums(1, j))
          if (search%state(other) == UNSEEN) call join(other, -term / entry_in_column(model, j, other))
          is_ruled_out = is_ruled_out .or. (earlier /= 0 .and. abs(earlier + term) > 100 * NOISE * abs(term))
          earlier = merge(term, 0.0_rp, earlier == 0)
        end associate
      end do
    end do
    search%state(search%members(:count)) = WALKED
    do visited = 1, merge(visited, 0_ip, is_ruled_out .or. .not. is_closed)
      associate (line => model%a%rows%lines(search%members(visited)))
        search%sums(1, model%a%rows%entries(line%first:line%last)%index) = 0
      end associate
    end do
    if (.not. (is_ruled_out .or. is_closed)) return
    ! The longest row is the one to go. No other combination can then hold any of the rest.
    k = 1
    do visited = 2, count
      if (length(model%a%rows, search%members(visited)) > length(model%a%rows, search%members(k))) k = visited
    end do
    call peel(model, search, search%members(k))
    search%weight(:count) = search%weight(:count) / search%weight(k)
    if (.not. is_ruled_out) call remove_if_dependent(model, search%members(:count), search%weight(:count), search%members(k), search%sums)
    call peel_waiting(model, search)

  contains

    subroutine join(row, weight)
      integer(ip), intent(in) :: row
      real(rp), intent(in) :: weight

      count = count + 1
      search%members(count) = row
      search%weight(count) = weight
      search%state(row) = WALKING
    end subroutine join
  end subroutine walk_from

  pure real(rp) function entry_in_column(model, j, i) result(value)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j, i
    integer(ip) :: k

    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last - 1
      if (model%a%columns%entries(k)%index == i) exit
    end do
    value = model%a%columns%entries(k)%value
  end function entry_in_column

  subroutine eliminate(model, search, count)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    integer(ip), intent(in) :: count
    type(elimination) :: work
    integer(ip) :: row, number, k

    ! An elimination that the limit cuts short has seldom found anything, so it is not begun.
    if (int(search%entries, long) * LEAST_WORK_PER_ENTRY > model%budget(model%step) .and. is_worth_sampling(model)) return
    if (.not. affords(model, search%entries)) return
    call start_elimination(work, search%left, size(model%columns, kind=ip), search%entries)
    row = 0
    do number = 1, merge(count, 0_ip, work%ok)
      if (search%state(model%news(number)) == PEELED) cycle
      row = row + 1
      model%news(row) = model%news(number)
      do k = model%a%rows%lines(model%news(row))%first, model%a%rows%lines(model%news(row))%last
        call append_entry(work, model%a%rows%entries(k)%index, model%a%rows%entries(k)%value)
      end do
      call end_row(work)
    end do
    do while (is_running(model) .and. work%ok .and. model%budget(model%step) > 0)
      work%budget = model%budget(model%step)
      row = next_null_row(work)
      if (row /= 0) call trace_row(work, row, NOISE)
      model%budget(model%step) = max(work%budget, 0_long)
      if (row == 0) exit
      do k = 1, work%size
        search%members(k) = model%news(work%members(k))
        search%weight(k) = work%weight(work%members(k))
        model%budget(model%step) = model%budget(model%step) - length(model%a%rows, search%members(k))
      end do
      call remove_if_dependent(model, search%members(:work%size), search%weight(:work%size), model%news(row), search%sums)
    end do
    if (.not. work%ok) call halt(model, OUT_OF_MEMORY)
  end subroutine eliminate

  ! Check the combination on the rows themselves. Row i has the weight 1.
  subroutine remove_if_dependent(model, rows, weights, i, all_sums)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: rows(:)
    real(rp), intent(in) :: weights(:)
    integer(ip), value :: i
    real(rp), intent(inout) :: all_sums(2, *)
    real(rp) :: total, error, largest
    integer(ip) :: member, k
    logical :: cancels, is_met

    ! The solver's errors in the other rows reach this one, each times its weight.
    largest = maxval(abs(weights))
    if (.not. largest <= MOST_GAIN / 100) return
    total = 0
    error = 0
    do member = 1, size(rows, kind=ip)
      associate (row => model%rows(rows(member)), line => model%a%rows%lines(rows(member)), weight => weights(member))
        total = total + weight * row%bound(LOWER)
        error = error + abs(weight) * (row%error(LOWER) + NOISE * abs(row%bound(LOWER)))
        do k = line%first, line%last
          associate (sums => all_sums(:, model%a%rows%entries(k)%index), term => weight * model%a%rows%entries(k)%value)
            sums = sums + [term, (NOISE + model%a%error(k)) * abs(term)]
          end associate
        end do
      end associate
    end do
    cancels = .true.
    do member = 1, size(rows, kind=ip)
      do k = model%a%rows%lines(rows(member))%first, model%a%rows%lines(rows(member))%last
        associate (sums => all_sums(:, model%a%rows%entries(k)%index))
          cancels = cancels .and. abs(sums(1)) <= sums(2)
          sums = 0
        end associate
      end do
    end do
    if (.not. cancels) return

    is_met = is_negligible(abs(total), error) .or. is_hair(model, abs(total), error, real(model%rows(i)%largest, rp))
    if (is_conclusive(abs(total) / largest, error / largest) .and. .not. is_met) then
      call find_infeasible(model, i, merge(LOWER, UPPER, total > 0), 'contradicts a combination of other equalities')
      do member = 1, size(rows, kind=ip)
        if (rows(member) /= i) call add_to_conflict(model, rows(member), sign(1.0_rp, total) * weights(member))
      end do
    else if (is_met .and. is_trusted(model%rows(i)%bound(LOWER), min(abs(total), error))) then
      if (.not. may_transform(model, 1_ip)) return
      call record(model, DEPENDENT_ROW, row=i)
      do member = 1, size(rows, kind=ip)
        if (rows(member) == i) cycle
        call list_entry(model, rows(member), -weights(member))
        call lose_multiplier(model, rows(member))
      end do
      call drop_row(model, i)
    end if
  end subroutine remove_if_dependent
end module dependent_rows
