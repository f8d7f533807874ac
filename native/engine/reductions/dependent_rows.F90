! An equality that is a combination of other equalities goes, or contradicts them. Restore leaves
! it basic, with y(i) = 0.
!
! A row with a column of its own is in no such combination. What is left when all those have been
! peeled off is eliminated, the shortest columns first, for as long as the work limit allows. Each
! combination that this suggests is then checked on the rows themselves.
!
! DEPENDENT_ROW   the other rows, with their factors.
module dependent_rows
  use kinds, only: EPS, LOWER, UPPER, dp, ip, long, rp
  use edits, only: drop_row, lose_multiplier
  use matrices, only: clear_row, delete_entry, entry_type, find_entry, index_columns, insert_entry, length, line_type, &
                      matrix_type, search_cost, set_entry, start_matrix
  use models, only: affords, give_up, halt, is_equality, is_running, may_transform, model_type, take_reshaped_rows
  use recording, only: list_entry, record
  use records, only: DEPENDENT_ROW
  use sorting, only: sort_by_key
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: MOST_GAIN, is_conclusive, is_negligible, is_trusted
  use verdicts, only: add_to_conflict, find_infeasible
  implicit none
  private
  public :: remove_dependent_rows

  integer, parameter :: SEARCH = 2

  ! `factor` times the row `pivot` was added to another, after the addition `earlier`.
  type :: addition
    integer(ip) :: pivot, earlier
    real(rp) :: factor
  end type addition

  ! Its rows have numbers of their own, and its columns the model's.
  type :: elimination
    type(matrix_type) :: matrix
    integer(ip), allocatable :: rows(:)        ! the model's number of each
    integer(ip), allocatable :: latest(:)      ! the last addition to each
    integer(ip), allocatable :: turn(:)        ! when each became a pivot row or empty, or 0
    type(addition), allocatable :: additions(:)
    integer(ip) :: added = 0, turns = 0
    ! For tracing and checking a combination.
    integer(ip), allocatable :: members(:)
    real(rp), allocatable :: order(:), weight(:), sums(:, :)
  end type elimination

contains

  subroutine remove_dependent_rows(model)
    type(model_type), intent(inout) :: model
    type(elimination) :: work
    integer(ip) :: count, rows_before
    logical :: ok

    if (take_reshaped_rows(model, SEARCH) == 0) return
    ok = .true.
    if (.not. affords(model, model%a%count)) return
    rows_before = model%rows_left
    call peel(model, count, ok)
    if (ok .and. count > 1) call start_elimination(model, count, work, ok)
    if (ok .and. count > 1) call eliminate(model, work, ok)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
    if (model%rows_left == rows_before) call give_up(model)
  end subroutine remove_dependent_rows

  ! Leave in model%news the equalities that each share all their columns with others.
  subroutine peel(model, count, ok)
    type(model_type), intent(inout) :: model
    integer(ip), intent(out) :: count
    logical, intent(out) :: ok
    integer(ip), allocatable :: tally(:, :), waiting(:)   ! by column: its rows, and the exclusive or of their numbers
    integer(ip) :: i, j, k, size_waiting, kept
    integer :: failed

    count = 0
    ok = .true.
    do i = 1, size(model%rows, kind=ip)
      if (length(model%a%rows, i) == 0 .or. .not. is_equality(model%rows(i))) cycle
      count = count + 1
      model%news(count) = i
    end do
    if (count < 2) return
    allocate (tally(2, size(model%columns, kind=ip)), source=0_ip, stat=failed)
    if (failed == 0) allocate (waiting(size(model%columns, kind=ip) + 1), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    do kept = 1, count
      i = model%news(kept)
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        tally(:, j) = [tally(1, j) + 1, ieor(tally(2, j), i)]
      end do
    end do
    size_waiting = 0
    do j = 1, size(model%columns, kind=ip)
      waiting(size_waiting + 1) = j
      size_waiting = size_waiting + merge(1, 0, tally(1, j) == 1)
    end do
    do while (size_waiting > 0)
      j = waiting(size_waiting)
      size_waiting = size_waiting - 1
      if (tally(1, j) /= 1) cycle
      i = tally(2, j)
      model%marks(i) = 1
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        tally(:, j) = [tally(1, j) - 1, ieor(tally(2, j), i)]
        waiting(size_waiting + 1) = j
        size_waiting = size_waiting + merge(1, 0, tally(1, j) == 1)
      end do
    end do
    kept = 0
    do k = 1, count
      i = model%news(k)
      model%news(kept + 1) = i
      kept = kept + 1 - model%marks(i)
      model%marks(i) = 0
    end do
    count = kept
  end subroutine peel

  subroutine start_elimination(model, count, work, ok)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: count
    type(elimination), intent(out) :: work
    logical, intent(out) :: ok
    integer(ip) :: row, entries, place
    integer :: failed

    entries = 0
    do row = 1, count
      entries = entries + length(model%a%rows, model%news(row))
    end do
    allocate (work%rows(count), source=model%news(:count), stat=failed)
    if (failed == 0) allocate (work%latest(count), work%turn(count), source=0_ip, stat=failed)
    if (failed == 0) allocate (work%additions(entries), work%members(count), work%order(count), stat=failed)
    ok = failed == 0
    if (ok) call start_matrix(work%matrix, count, size(model%columns, kind=ip), entries, ok)
    if (.not. ok) return
    place = 0
    do row = 1, count
      associate (line => model%a%rows%lines(work%rows(row)), size => length(model%a%rows, work%rows(row)))
        work%matrix%rows%entries(place + 1:place + size) = model%a%rows%entries(line%first:line%last)
        work%matrix%rows%lines(row) = line_type(place + 1, place + size, place + size)
        place = place + size
      end associate
    end do
    call index_columns(work%matrix)
  end subroutine start_elimination

  ! Sweeps over the columns take ever more costly pivots, which keeps the fill low without a heap.
  subroutine eliminate(model, work, ok)
    type(model_type), intent(inout) :: model
    type(elimination), intent(inout) :: work
    logical, intent(inout) :: ok
    integer(long) :: most_cost
    integer(ip) :: count, left, k, j, place

    count = size(model%columns, kind=ip)
    do j = 1, count
      model%news(j) = j
    end do
    most_cost = 8
    do while (work%matrix%count > 0)
      left = 0
      do k = 1, count
        j = model%news(k)
        if (length(work%matrix%columns, j) == 0) cycle
        if (.not. is_running(model)) return
        if (.not. affords(model, length(work%matrix%columns, j))) return
        place = best_pivot(work%matrix, j)
        if ((length(work%matrix%columns, j) - 1_long) * length(work%matrix%rows, work%matrix%columns%entries(place)%index) &
            > most_cost) then
          left = left + 1
          model%news(left) = j
        else if (.not. pivoted(model, work, j, (work%matrix%columns%entries(place)), ok)) then
          return
        end if
      end do
      count = left
      most_cost = 4 * most_cost
    end do
  end subroutine eliminate

  ! The place in the column of its shortest row, among those whose entry is not small.
  pure integer(ip) function best_pivot(matrix, j) result(best)
    type(matrix_type), intent(in) :: matrix
    integer(ip), intent(in) :: j
    real(rp) :: largest
    integer(ip) :: k, least

    associate (first => matrix%columns%lines(j)%first, last => matrix%columns%lines(j)%last)
      largest = maxval(abs(matrix%columns%entries(first:last)%value))
      best = first
      least = huge(least)
      do k = first, last
        if (10 * abs(matrix%columns%entries(k)%value) < largest) cycle
        if (length(matrix%rows, matrix%columns%entries(k)%index) >= least) cycle
        least = length(matrix%rows, matrix%columns%entries(k)%index)
        best = k
      end do
    end associate
  end function best_pivot

  ! Clear column j with the row of `pivot`, which then goes. False if a limit stopped that.
  logical function pivoted(model, work, j, pivot, ok)
    type(model_type), intent(inout) :: model
    type(elimination), intent(inout) :: work
    integer(ip), value :: j
    type(entry_type), intent(in) :: pivot
    logical, intent(inout) :: ok
    type(entry_type) :: other, entry
    real(rp) :: factor, term, total
    integer(ip) :: k, position

    pivoted = .false.
    work%turns = work%turns + 1
    work%turn(pivot%index) = work%turns
    call delete_entry(work%matrix, pivot%mate)
    do while (length(work%matrix%columns, j) > 0)
      if (work%added == size(work%additions, kind=ip)) return
      other = work%matrix%columns%entries(work%matrix%columns%lines(j)%last)
      factor = -other%value / pivot%value
      call delete_entry(work%matrix, other%mate)
      do k = work%matrix%rows%lines(pivot%index)%first, work%matrix%rows%lines(pivot%index)%last
        entry = work%matrix%rows%entries(k)
        if (.not. affords(model, 2 + search_cost(work%matrix, other%index, entry%index) / 4)) return
        position = find_entry(work%matrix, other%index, entry%index)
        term = factor * entry%value
        if (position == 0) then
          call insert_entry(work%matrix, other%index, entry%index, term, 0.0_rp, ok)
          if (.not. ok) return
          cycle
        end if
        total = term + work%matrix%rows%entries(position)%value
        if (abs(total) > 1000 * EPS * abs(term)) call set_entry(work%matrix, position, total, 0.0_rp)
        if (abs(total) <= 1000 * EPS * abs(term)) call delete_entry(work%matrix, position)
      end do
      work%added = work%added + 1
      work%additions(work%added) = addition(pivot%index, work%latest(other%index), factor)
      work%latest(other%index) = work%added
      if (length(work%matrix%rows, other%index) == 0) call examine(model, work, other%index, ok)
      if (.not. ok) return
    end do
    call clear_row(work%matrix, pivot%index)
    pivoted = .true.
  end function pivoted

  ! A row has become empty. Find the weights with which it and the pivot rows sum to zero.
  subroutine examine(model, work, row, ok)
    type(model_type), intent(inout) :: model
    type(elimination), intent(inout) :: work
    integer(ip), value :: row
    logical, intent(inout) :: ok
    integer(ip) :: count, k, step, visited
    integer :: failed

    if (.not. allocated(work%weight)) then
      allocate (work%weight(size(work%rows, kind=ip)), source=0.0_rp, stat=failed)
      if (failed == 0) allocate (work%sums(2, size(model%columns, kind=ip)), source=0.0_rp, stat=failed)
      ok = failed == 0
      if (.not. ok) return
    end if
    work%turn(row) = work%turns + 1
    count = 1
    work%members(1) = row
    visited = 0
    k = 0
    do while (k < count)
      k = k + 1
      work%order(k) = -real(work%turn(work%members(k)), rp)
      step = work%latest(work%members(k))
      do while (step /= 0)
        visited = visited + 1
        if (model%marks(work%additions(step)%pivot) == 0) then
          count = count + 1
          work%members(count) = work%additions(step)%pivot
          model%marks(work%members(count)) = 1
        end if
        step = work%additions(step)%earlier
      end do
    end do
    model%marks(work%members(:count)) = 0
    ! A row that was added to others had had all its own additions by then.
    call sort_by_key(count, work%order, work%members)
    work%weight(row) = 1
    do k = 1, count
      step = work%latest(work%members(k))
      do while (step /= 0)
        associate (added => work%additions(step))
          work%weight(added%pivot) = work%weight(added%pivot) + added%factor * work%weight(work%members(k))
          step = added%earlier
        end associate
      end do
    end do
    if (.not. affords(model, visited)) call give_up(model)
    call remove_if_dependent(model, work, row, count)
    work%weight(work%members(:count)) = 0
  end subroutine examine

  subroutine remove_if_dependent(model, work, row, count)
    type(model_type), intent(inout) :: model
    type(elimination), intent(inout) :: work
    integer(ip), value :: row, count
    real(rp), parameter :: NOISE = merge(1e-13_rp, 1e-6_rp, rp == dp)
    real(rp) :: weight, total, error, largest
    integer(ip) :: member, i, k, used
    logical :: cancels

    largest = maxval(abs(work%weight(work%members(:count))))
    used = 0
    do member = 1, count
      if (abs(work%weight(work%members(member))) > NOISE * largest) then
        used = used + 1
        work%members([used, member]) = work%members([member, used])
      end if
    end do
    total = 0
    error = 0
    do member = 1, used
      i = work%rows(work%members(member))
      weight = work%weight(work%members(member))
      total = total + weight * model%rows(i)%bound(LOWER)
      error = error + abs(weight) * (model%rows(i)%error(LOWER) + NOISE * abs(model%rows(i)%bound(LOWER)))
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (sums => work%sums(:, model%a%rows%entries(k)%index), term => weight * model%a%rows%entries(k)%value)
          sums = sums + [term, (NOISE + model%a%error(k)) * abs(term)]
        end associate
      end do
    end do
    cancels = .true.
    do member = 1, used
      i = work%rows(work%members(member))
      if (.not. affords(model, length(model%a%rows, i))) call give_up(model)
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (sums => work%sums(:, model%a%rows%entries(k)%index))
          cancels = cancels .and. abs(sums(1)) <= sums(2)
          sums = 0
        end associate
      end do
    end do
    ! The solver's errors in the other rows reach this one, each times its weight.
    if (.not. cancels .or. largest > MOST_GAIN / 100) return

    i = work%rows(row)
    if (is_conclusive(abs(total) / largest, error / largest)) then
      call find_infeasible(model, i, merge(LOWER, UPPER, total > 0), 'contradicts a combination of other equalities')
      do member = 1, used
        if (work%members(member) /= row) call add_to_conflict(model, work%rows(work%members(member)), &
                                                              sign(1.0_rp, total) * work%weight(work%members(member)))
      end do
    else if (is_negligible(abs(total), error) .and. is_trusted(model%rows(i)%bound(LOWER), abs(total))) then
      if (.not. may_transform(model, 1_ip)) return
      call record(model, DEPENDENT_ROW, row=i)
      do member = 1, used
        if (work%members(member) == row) cycle
        call list_entry(model, work%rows(work%members(member)), -work%weight(work%members(member)))
        call lose_multiplier(model, work%rows(work%members(member)))
      end do
      call drop_row(model, i)
    end if
  end subroutine remove_if_dependent
end module dependent_rows
