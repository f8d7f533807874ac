! A row with one entry is a pair of bounds on its variable. If z(j) points at a bound that came from
! the row, restore moves it there: y(i) = z(j) / a(i,j).
!
! SINGLETON_ROW   the entry. `side` has the variable's bounds that came from the row.
module singleton_rows
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, ip, rp, through
  use agenda, only: take_changed_rows
  use edits, only: drop_row, set_column_bound
  use fixed_columns, only: BOUNDS_MEET, fix_column
  use matrices, only: entry_type, length
  use models, only: affords, is_equality, is_running, may_fix, may_transform, model_type
  use new_bounds, only: NOW_EQUAL, divided, has_side, interval_of, interval_type, narrow
  use points, only: AT, BASIC, hand_on_side, nonbasic_side, point_type, side_of
  use recording, only: record
  use records, only: SINGLETON_ROW, record_type
  use redundant_rows, only: remove_empty_row
  use scenarios, only: contradict_row, divided_by, is_fixed, scenario_type, take_tighter
  use tolerances, only: is_conclusive
  use verdicts, only: find_infeasible
  implicit none
  private
  public :: remove_short_rows, undo_singleton_row, replay_singleton_row, redo_singleton_row

  integer(ip), parameter :: LONG_COLUMN = 32
  integer, parameter :: AN_EQUALITY = NOW_EQUAL + 1

contains

  ! Removing one often makes another, so this follows the chain to its end.
  subroutine remove_short_rows(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, count, i

    do while (is_running(model))
      count = take_changed_rows(model)
      if (count == 0) exit
      do k = 1, count
        i = model%news(k)
        if (length(model%a%rows, i) > 1) cycle
        if (length(model%a%rows, i) == 1) call remove_singleton_row(model, i, looks_around=.true.)
        if (length(model%a%rows, i) > 0 .or. .not. model%rows(i)%alive) cycle
        if (may_transform(model, 1_ip)) call remove_empty_row(model, i)
      end do
    end do
  end subroutine remove_short_rows

  recursive subroutine remove_singleton_row(model, i, looks_around)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    logical, intent(in) :: looks_around
    type(entry_type) :: entry
    type(interval_type) :: bounds
    real(rp) :: excess, error
    integer(ip) :: j, position
    integer :: side, sides, reason
    logical :: is_safe

    position = model%a%rows%lines(i)%first
    entry = model%a%rows%entries(position)
    j = entry%index
    bounds = interval_of(model%columns(j)%bound, model%columns(j)%error)
    call narrow(model, bounds, divided(interval_of(model%rows(i)%bound, model%rows(i)%error), entry%value, &
                                       EPS + model%a%error(position)), entry%value, sides, is_safe, excess, error)
    if (is_conclusive(abs(entry%value) * excess, abs(entry%value) * error)) &
      call find_infeasible(model, i, through(entry%value, sides), 'contradicts the bounds on its variable')
    if (.not. is_safe) return

    if (sides /= 0 .and. length(model%a%columns, j) > LONG_COLUMN) then
      if (.not. affords(model, length(model%a%columns, j))) return
      if (looks_around) then
        ! Each new bound costs a visit to the whole column, so take its tightest rows first.
        do side = LOWER, UPPER
          if (has_side(sides, side)) position = tightest_row(model, j, side)
          if (has_side(sides, side) .and. position /= 0) call remove_singleton_row(model, position, .false.)
        end do
        if (length(model%a%rows, i) == 1) call remove_singleton_row(model, i, .false.)
        return
      end if
    end if
    if (.not. may_transform(model, 2_ip)) return

    reason = merge(NOW_EQUAL, 0, bounds%bound(LOWER) == bounds%bound(UPPER))
    if (is_equality(model%rows(i))) reason = AN_EQUALITY
    call record(model, SINGLETON_ROW, row=i, column=j, side=sides, reason=reason, numbers=[entry%value])
    call drop_row(model, i)
    if (bounds%bound(LOWER) == bounds%bound(UPPER) .and. may_fix(model, bounds%bound(LOWER))) then
      call fix_column(model, j, bounds%bound(LOWER), maxval(bounds%error), 0, BOUNDS_MEET)
      return
    end if
    do side = LOWER, UPPER
      if (has_side(sides, side)) call set_column_bound(model, j, side, bounds%bound(side), bounds%error(side))
    end do
  end subroutine remove_singleton_row

  ! Of the column's rows with one entry, that which bounds it most on this side, or 0.
  pure integer(ip) function tightest_row(model, j, side) result(best)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j
    integer, intent(in) :: side
    real(rp) :: bound, least
    integer(ip) :: k

    best = 0
    least = huge(least)
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k))
        if (length(model%a%rows, entry%index) /= 1) cycle
        bound = OUTWARD(side) * model%rows(entry%index)%bound(through(entry%value, side)) / entry%value
        if (bound < least) best = entry%index
        least = min(least, bound)
      end associate
    end do
  end function tightest_row

  pure subroutine undo_singleton_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer :: side, sides

    associate (i => step%row, j => step%column, a => step%numbers(1))
      sides = step%side
      if (point%has_basis) then
        ! Here an equality answers for both bounds, so that it is never basic.
        if (step%reason == AN_EQUALITY) sides = LOWER + UPPER
        side = nonbasic_side(point%column_status(j), point%z(j), step%reason >= NOW_EQUAL)
        if (side /= 0) point%column_status(j) = AT(side)
        if (has_side(sides, side)) then
          point%column_status(j) = BASIC
          point%row_status(i) = AT(through(a, side))
        end if
      end if
      if (.not. has_side(sides, side_of(point%z(j)))) return
      point%y(i) = point%z(j) / a
      point%z(j) = 0
    end associate
  end subroutine undo_singleton_row

  pure subroutine redo_singleton_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    if (point%has_basis) call hand_on_side(point%row_status(step%row), step%numbers(1), point%column_status(step%column))
  end subroutine redo_singleton_row

  subroutine replay_singleton_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    integer :: crossing

    associate (row => data%rows(:, step%row), column => data%columns(:, step%column), a => step%numbers(1))
      call take_tighter(column, divided_by(row, a), step%side, crossing)
      step%reason = merge(AN_EQUALITY, merge(NOW_EQUAL, 0, is_fixed(column)), row(LOWER) == row(UPPER))
      if (crossing /= 0) call contradict_row(data, step%row, through(a, crossing), [step%column], [a])
    end associate
  end subroutine replay_singleton_row
end module singleton_rows
