! What the range of a row decides. A row that reaches a side only with every variable at a bound
! fixes them there. Restore gives it the multiplier nearest to zero with which every z(j) points at
! the bound where x(j) is.
!
! FORCING_ROW   the row. `side` is the one reached.
module forcing_rows
  use kinds, only: LOWER, OUTWARD, UPPER, dp, ip, opposite, rp, through
  use agenda, only: take_changed_rows
  use edits, only: drop_row
  use fixed_columns, only: FORCED, fix_column
  use matrices, only: entry_type, length
  use models, only: affords, is_equality, is_hair, is_running, may_fix, may_transform, model_type, row_type
  use new_bounds, only: NOW_EQUAL
  use points, only: AT, BASIC, point_type, shift_multiplier
  use ranges, only: sharpen_range, slack_error, slack_of
  use recording, only: list_row, record
  use records, only: FORCING_ROW, record_type
  use redundant_rows, only: drop_redundant_sides
  use scenarios, only: contradict_row, give_up_unless, is_same, scenario_type
  use tolerances, only: is_conclusive, is_exact_enough, is_negligible, is_trusted
  use verdicts, only: find_infeasible
  implicit none
  private
  public :: analyse_row_ranges, analyse_row, undo_forcing_row, replay_forcing_row

contains

  subroutine analyse_row_ranges(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, count, i

    do while (is_running(model))
      count = take_changed_rows(model)
      if (count == 0) exit
      do k = 1, count
        i = model%news(k)
        if (all(model%rows(i)%infinite > 0) .or. length(model%a%rows, i) == 0) cycle
        call analyse_row(model, i)
      end do
    end do
  end subroutine analyse_row_ranges

  subroutine analyse_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    real(rp) :: slack, error
    integer :: side

    if (hangs_on_error(model%rows(i))) call sharpen_range(model, i)
    do side = LOWER, UPPER
      if (model%rows(i)%infinite(opposite(side)) > 0) cycle
      slack = slack_of(model%rows(i), side)
      error = slack_error(model%rows(i), side)
      if (slack > error) cycle
      if (is_negligible(-slack, error) .or. is_hair(model, -slack, error, 1.0_rp)) then
        call force_row(model, i, side, -slack, error)
      else if (is_conclusive(-slack, error)) then
        call find_infeasible(model, i, side, 'cannot be met within the bounds on x')
      end if
      return
    end do
    call drop_redundant_sides(model, i)
  end subroutine analyse_row

  ! Whether an end of the range is near a bound, and too uncertain to tell how near.
  pure logical function hangs_on_error(row) result(hangs)
    type(row_type), intent(in) :: row
    integer :: side

    hangs = .false.
    do side = LOWER, UPPER
      if (row%infinite(side) > 0 .or. is_exact_enough(0.0_rp, 100 * real(row%range_error(side), rp))) cycle
      hangs = hangs .or. minval(abs(row%bound - row%range(side))) <= 10 * row%range_error(side) + maxval(row%error)
    end do
  end function hangs_on_error

  ! Unless the row reaches its side exactly, the values inherit its error. Along a chain of rows the
  ! multipliers grow as that error does, so it ends the chain before they swamp the duals.
  subroutine force_row(model, i, side, miss, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer, value :: side
    real(rp), value :: miss, error
    type(entry_type) :: entry
    integer(ip) :: k, first, last
    integer :: own

    if (.not. affords(model, length(model%a%rows, i))) return
    first = model%a%rows%lines(i)%first
    last = model%a%rows%lines(i)%last
    ! A variable with a tiny coefficient could move far within the row's rounding error, or its miss.
    do k = first, last
      entry = model%a%rows%entries(k)
      associate (value => model%columns(entry%index)%bound(through(entry%value, opposite(side))))
        if (.not. (is_trusted(value, error / abs(entry%value)) .and. may_fix(model, value))) return
      end associate
      if (.not. (is_negligible(miss, error) .or. is_hair(model, miss, error, entry%value))) return
    end do
    if (.not. may_transform(model, last - first + 2)) return

    call record(model, FORCING_ROW, row=i, side=side, reason=merge(NOW_EQUAL, 0, is_equality(model%rows(i))))
    call list_row(model, i, 0_ip)
    call drop_row(model, i)
    do k = first, last   ! nothing is inserted meanwhile, so the row's entries still lie there
      entry = model%a%rows%entries(k)
      own = through(entry%value, opposite(side))
      call fix_column(model, entry%index, model%columns(entry%index)%bound(own), &
                      max(real(model%columns(entry%index)%error(own), rp), merge(0.0_rp, error / abs(entry%value), miss == 0)), &
                      own, FORCED)
    end do
  end subroutine force_row

  pure subroutine undo_forcing_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: multiplier, needed
    integer(ip) :: k, deciding
    logical :: takes_any

    ! The multiplier of an equality may have either sign, so the row need not be basic.
    takes_any = point%has_basis .and. step%reason == NOW_EQUAL
    multiplier = 0
    deciding = 0
    do k = 1, size(step%indices, kind=ip)
      needed = point%z(step%indices(k)) / step%values(k)
      if (OUTWARD(step%side) * (needed - multiplier) >= 0 .and. .not. (takes_any .and. k == 1)) cycle
      multiplier = needed
      deciding = step%indices(k)
    end do
    if (deciding == 0) return
    call shift_multiplier(point, step, multiplier)
    point%z(deciding) = 0
    if (.not. point%has_basis) return
    point%column_status(deciding) = BASIC
    point%row_status(step%row) = AT(step%side)
  end subroutine undo_forcing_row

  subroutine replay_forcing_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    real(dp) :: reach, size_of_terms, term
    integer(ip) :: k

    reach = 0
    size_of_terms = 0
    do k = 1, size(step%indices, kind=ip)
      term = step%values(k) * data%columns(through(step%values(k), opposite(step%side)), step%indices(k))
      reach = reach + term
      size_of_terms = size_of_terms + abs(term)
    end do
    associate (row => data%rows(:, step%row))
      step%reason = merge(NOW_EQUAL, 0, row(LOWER) == row(UPPER))
      if (is_same(size_of_terms + (reach - row(step%side)), size_of_terms) .and. size_of_terms <= huge(reach)) return
      if (OUTWARD(step%side) * (reach - row(step%side)) > 0) call contradict_row(data, step%row, step%side, step%indices, step%values)
      call give_up_unless(data, .false.)
    end associate
  end subroutine replay_forcing_row
end module forcing_rows
