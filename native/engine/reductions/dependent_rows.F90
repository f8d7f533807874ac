! An equality that is a combination of other equalities goes, or contradicts them. Restore leaves
! it basic, with y(i) = 0.
!
! A row with a column of its own is in no such combination. What is left when all those have been
! peeled off is eliminated, the shortest columns first, for as long as the work limit allows. Each
! combination that this suggests is then checked on the rows themselves.
!
! DEPENDENT_ROW   the other rows, with their factors.
module dependent_rows
  use kinds, only: LOWER, UPPER, dp, ip, long, rp
  use edits, only: drop_row, lose_multiplier
  use eliminations, only: append_entry, elimination, end_row, next_null_row, start_elimination, trace_row
  use matrices, only: length
  use models, only: affords, give_up, halt, is_equality, is_running, may_transform, model_type, take_reshaped_rows
  use recording, only: list_entry, record
  use records, only: DEPENDENT_ROW
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: MOST_GAIN, is_conclusive, is_negligible, is_trusted
  use verdicts, only: add_to_conflict, find_infeasible
  implicit none
  private
  public :: remove_dependent_rows

  integer, parameter :: SEARCH = 2
  ! A weight, or what is left of a sum, is rounding error below this share.
  real(rp), parameter :: NOISE = merge(1e-13_rp, 1e-6_rp, rp == dp)

contains

  subroutine remove_dependent_rows(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: count, rows_before
    logical :: ok

    if (take_reshaped_rows(model, SEARCH) == 0) return
    ok = .true.
    if (.not. affords(model, model%a%count)) return
    rows_before = model%rows_left
    call peel(model, count, ok)
    if (ok .and. count > 1) call eliminate(model, count, ok)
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

  ! The rows are the first `count` of model%news.
  subroutine eliminate(model, count, ok)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: count
    logical, intent(out) :: ok
    type(elimination) :: work
    real(rp), allocatable :: sums(:, :)
    integer(ip) :: row, entries, k
    integer :: failed

    entries = 0
    do row = 1, count
      entries = entries + length(model%a%rows, model%news(row))
    end do
    call start_elimination(work, count, size(model%columns, kind=ip), entries)
    do row = 1, merge(count, 0_ip, work%ok)
      do k = model%a%rows%lines(model%news(row))%first, model%a%rows%lines(model%news(row))%last
        call append_entry(work, model%a%rows%entries(k)%index, model%a%rows%entries(k)%value)
      end do
      call end_row(work)
    end do
    failed = 0
    do while (is_running(model) .and. work%ok)
      work%budget = model%budget(model%step)
      row = next_null_row(work)
      if (row /= 0) call trace_row(work, row, NOISE)
      model%budget(model%step) = max(work%budget, 0_long)
      if (row /= 0 .and. .not. allocated(sums)) allocate (sums(2, size(model%columns, kind=ip)), source=0.0_rp, stat=failed)
      if (row == 0 .or. failed /= 0) exit
      call remove_if_dependent(model, work, row, sums)
      if (model%budget(model%step) == 0) exit
    end do
    ok = work%ok .and. failed == 0
  end subroutine eliminate

  ! `all_sums` is zero between calls.
  subroutine remove_if_dependent(model, work, row, all_sums)
    type(model_type), intent(inout) :: model
    type(elimination), intent(in) :: work
    integer(ip), value :: row
    real(rp), intent(inout) :: all_sums(2, *)
    real(rp) :: weight, total, error, largest
    integer(ip) :: member, i, k, used
    logical :: cancels

    used = work%size
    largest = maxval(abs(work%weight(work%members(:used))))
    total = 0
    error = 0
    do member = 1, used
      i = model%news(work%members(member))
      weight = work%weight(work%members(member))
      total = total + weight * model%rows(i)%bound(LOWER)
      error = error + abs(weight) * (model%rows(i)%error(LOWER) + NOISE * abs(model%rows(i)%bound(LOWER)))
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (sums => all_sums(:, model%a%rows%entries(k)%index), term => weight * model%a%rows%entries(k)%value)
          sums = sums + [term, (NOISE + model%a%error(k)) * abs(term)]
        end associate
      end do
    end do
    cancels = .true.
    do member = 1, used
      i = model%news(work%members(member))
      if (.not. affords(model, length(model%a%rows, i))) call give_up(model)
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (sums => all_sums(:, model%a%rows%entries(k)%index))
          cancels = cancels .and. abs(sums(1)) <= sums(2)
          sums = 0
        end associate
      end do
    end do
    ! The solver's errors in the other rows reach this one, each times its weight.
    if (.not. cancels .or. largest > MOST_GAIN / 100) return

    i = model%news(row)
    if (is_conclusive(abs(total) / largest, error / largest)) then
      call find_infeasible(model, i, merge(LOWER, UPPER, total > 0), 'contradicts a combination of other equalities')
      do member = 1, used
        if (work%members(member) /= row) call add_to_conflict(model, model%news(work%members(member)), &
                                                              sign(1.0_rp, total) * work%weight(work%members(member)))
      end do
    else if (is_negligible(abs(total), error) .and. is_trusted(model%rows(i)%bound(LOWER), abs(total))) then
      if (.not. may_transform(model, 1_ip)) return
      call record(model, DEPENDENT_ROW, row=i)
      do member = 1, used
        if (work%members(member) == row) cycle
        call list_entry(model, model%news(work%members(member)), -work%weight(work%members(member)))
        call lose_multiplier(model, model%news(work%members(member)))
      end do
      call drop_row(model, i)
    end if
  end subroutine remove_if_dependent
end module dependent_rows
