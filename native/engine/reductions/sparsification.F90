! An equality whose columns all occur in another row cancels at least one entry of that row. Restore
! adds the factor times the other row's multiplier to the equality's.
!
! ROWS_COMBINED   the equality, and the factor by which it was added to the record's row.
module sparsification
  use kinds, only: EPS, LOWER, ip, rp
  use agenda, only: take_changed_rows
  use combinations, only: carry_out_plan, plan_combination, shift_by_combination
  use edits, only: lose_multiplier, remove_entry
  use magnification, only: gain_after, gains_too_much
  use matrices, only: find_entry, length, search_cost
  use models, only: affords, is_equality, is_running, may_transform, model_type
  use points, only: AT, BASIC, point_type, side_of
  use recording, only: list_entry, record
  use records, only: ROWS_COMBINED, record_type
  use scenarios, only: give_up_unless, is_fixed, scenario_type
  use tolerances, only: MOST_GAIN
  implicit none
  private
  public :: sparsify_rows, undo_combined_rows, redo_combined_rows, replay_combined_rows

  ! The rows to try are those of the equality's shortest column, if it has no more entries than this.
  integer(ip), parameter :: LONGEST_COLUMN = 100

contains

  subroutine sparsify_rows(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, i

    do k = 1, take_changed_rows(model)
      i = model%news(k)
      if (length(model%a%rows, i) < 2 .or. .not. is_running(model)) cycle
      if (is_equality(model%rows(i))) call sparsify_with(model, i)
    end do
  end subroutine sparsify_rows

  subroutine sparsify_with(model, equality)
    type(model_type), intent(inout) :: model
    integer(ip), value :: equality
    integer(ip) :: rows(LONGEST_COLUMN), count, k, j, shortest, next, least, size

    if (.not. affords(model, length(model%a%rows, equality))) return
    least = huge(least)
    shortest = 0
    next = 0
    do k = model%a%rows%lines(equality)%first, model%a%rows%lines(equality)%last
      j = model%a%rows%entries(k)%index
      size = length(model%a%columns, j)
      if (size == 1) return
      if (size < least .or. next == 0) next = merge(shortest, j, size < least)
      if (size < least) shortest = j
      least = min(least, size)
    end do
    if (least > LONGEST_COLUMN) return
    if (.not. affords(model, least)) return

    count = 0
    do k = model%a%columns%lines(shortest)%first, model%a%columns%lines(shortest)%last
      associate (row => model%a%columns%entries(k)%index)
        if (row == equality .or. length(model%a%rows, row) < length(model%a%rows, equality)) cycle
        if (.not. affords(model, search_cost(model%a, row, next))) return
        if (find_entry(model%a, row, next) == 0) cycle
        count = count + 1
        rows(count) = row
      end associate
    end do
    do k = 1, count
      call cancel_entries(model, equality, rows(k), shortest)
    end do
  end subroutine sparsify_with

  ! Take the factor that cancels most entries if one does, and else shorten the shortest column.
  subroutine cancel_entries(model, equality, row, shortest)
    type(model_type), intent(inout) :: model
    integer(ip), value :: equality, row, shortest
    ! Changing many entries to remove one costs accuracy and memory, and gains nothing.
    integer(ip), parameter :: MOST_CHANGED_PER_REMOVED = 64
    real(rp) :: factor, leading
    integer(ip) :: pivots(2), k, position, votes, removed, most, best, column
    integer :: choice

    pivots = 0
    votes = 0
    leading = 0
    do k = model%a%rows%lines(equality)%first, model%a%rows%lines(equality)%last
      column = model%a%rows%entries(k)%index
      if (.not. affords(model, search_cost(model%a, row, column))) return
      position = find_entry(model%a, row, column)
      if (position == 0) return
      if (column == shortest) pivots(2) = k
      factor = model%a%rows%entries(position)%value / model%a%rows%entries(k)%value
      if (votes == 0) pivots(1) = k   ! Boyer and Moore's majority vote
      if (votes == 0) leading = factor
      votes = votes + merge(1, -1, abs(factor - leading) <= 16 * EPS * abs(factor))
    end do

    most = 0
    best = 0
    do choice = merge(2, 1, pivots(1) == pivots(2)), 2
      removed = planned(pivots(choice))
      if (removed < max(most, 1_ip)) cycle
      best = pivots(choice)
      most = removed
    end do
    if (most < (length(model%a%rows, equality) - 1) / MOST_CHANGED_PER_REMOVED + 1) return
    if (best /= pivots(2)) most = planned(best)
    if (most == 0) return
    if (.not. may_transform(model, 1_ip)) return

    call record(model, ROWS_COMBINED, row=row)
    call list_entry(model, equality, factor)
    model%rows(row)%gain = gain_after(model%rows(row)%gain, model%rows(equality)%gain, factor)
    call lose_multiplier(model, equality)
    call shift_by_combination(model, equality, best, row, position)
    call carry_out_plan(model, changes=.true.)
    call remove_entry(model, row, position)
    call carry_out_plan(model, changes=.false.)

  contains

    ! How many entries go, or 0 if it is unsafe. This sets `position` and `factor`, which multiplies
    ! the solver's error in the equality, and the equality's entries.
    integer(ip) function planned(pivot)
      integer(ip), intent(in) :: pivot
      real(rp), parameter :: LARGEST_FACTOR = MOST_GAIN / 10
      integer(ip) :: growth

      planned = 0
      position = find_entry(model%a, row, model%a%rows%entries(pivot)%index)
      factor = -model%a%rows%entries(position)%value / model%a%rows%entries(pivot)%value
      associate (growth_in_size => max(abs(factor), abs(factor) * model%rows(equality)%largest / model%rows(row)%largest))
        if (growth_in_size > LARGEST_FACTOR .or. growth_in_size * model%options%least_pivot > 1) return
      end associate
      if (gains_too_much(model%rows(row)%gain, model%rows(equality)%gain, factor)) return
      growth = 0
      model%planned = 0
      if (plan_combination(model, equality, pivot, row, position, growth, 0_ip)) planned = 1 - growth
    end function planned
  end subroutine cancel_entries

  ! If the sum was nonbasic and the equality basic, only a factorisation can tell which of the two
  ! rows must be nonbasic now. Both are made so, and the basis is one short until it is completed.
  pure subroutine undo_combined_rows(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (equality => step%indices(1))
      point%y(equality) = point%y(equality) + step%values(1) * point%y(step%row)
      if (.not. point%has_basis) return
      if (point%row_status(step%row) /= BASIC) point%row_status(equality) = AT(side_of(point%y(equality)))
    end associate
  end subroutine undo_combined_rows

  pure subroutine redo_combined_rows(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%y(step%indices(1)) = point%y(step%indices(1)) - step%values(1) * point%y(step%row)
  end subroutine redo_combined_rows

  pure subroutine replay_combined_rows(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    associate (equality => data%rows(:, step%indices(1)))
      call give_up_unless(data, is_fixed(equality))
      data%rows(:, step%row) = data%rows(:, step%row) + step%values(1) * equality(LOWER)
    end associate
  end subroutine replay_combined_rows
end module sparsification
