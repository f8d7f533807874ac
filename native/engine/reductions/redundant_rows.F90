! Rows, and sides of rows, that cannot be violated. Restore leaves such a row basic, with y(i) = 0.
!
! ROW_REMOVED, SIDE_DROPPED   nothing.
module redundant_rows
  use kinds, only: INFINITE, LOWER, OUTWARD, UPPER, dp, ip, is_finite, rp
  use edits, only: drop_row, lose_multiplier, set_row_bounds
  use models, only: is_equality, is_hair, may_transform, model_type, row_type
  use recording, only: record
  use records, only: ROW_REMOVED, SIDE_DROPPED, record_type
  use scenarios, only: contradict_row, is_same, scenario_type
  use tolerances, only: is_conclusive, is_exact_enough
  use verdicts, only: find_infeasible
  implicit none
  private
  public :: remove_row, remove_empty_row, drop_redundant_sides, drop_sides, replay_removed_row, replay_dropped_side

  integer, parameter, public :: EMPTY = 0, WITHIN_BOUNDS = 1, FREE = 2, IMPLIED_BY_ROWS = 3

contains

  ! Takes one transformation, for which the caller has asked.
  subroutine remove_row(model, i, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer, value :: reason

    call record(model, ROW_REMOVED, row=i, reason=reason)
    call drop_row(model, i)
  end subroutine remove_row

  subroutine remove_empty_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer :: side

    do side = LOWER, UPPER
      associate (miss => -OUTWARD(side) * model%rows(i)%bound(side), error => real(model%rows(i)%error(side), rp))
        if (is_hair(model, miss, error, 1.0_rp) .or. .not. is_conclusive(miss, error)) cycle
      end associate
      call find_infeasible(model, i, side, 'is violated, and has no variable left')
      return
    end do
    call remove_row(model, i, EMPTY)
  end subroutine remove_empty_row

  ! Whether the row respects this side all over the bounds on x.
  pure logical function is_redundant(row, side)
    type(row_type), intent(in) :: row
    integer, intent(in) :: side
    real(rp) :: excess, error

    is_redundant = .not. is_finite(row%bound(side))
    if (is_redundant .or. row%infinite(side) > 0) return
    excess = OUTWARD(side) * (row%range(side) - row%bound(side))
    error = row%error(side) + row%range_error(side)
    is_redundant = excess <= error .and. is_exact_enough(row%bound(side), excess + error)
  end function is_redundant

  subroutine drop_redundant_sides(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i

    call drop_sides(model, i, [is_redundant(model%rows(i), LOWER), is_redundant(model%rows(i), UPPER)], WITHIN_BOUNDS)
  end subroutine drop_redundant_sides

  ! The row goes too if it has no other side. An equality keeps both or neither.
  subroutine drop_sides(model, i, redundant, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    logical, intent(in) :: redundant(2)
    integer, value :: reason
    real(rp) :: bounds(2)
    integer :: side

    bounds = model%rows(i)%bound
    if (all(redundant .or. .not. is_finite(bounds))) then
      if (may_transform(model, 1_ip)) call remove_row(model, i, merge(reason, FREE, any(is_finite(bounds))))
    else if (any(redundant .and. is_finite(bounds)) .and. .not. is_equality(model%rows(i))) then
      if (.not. may_transform(model, 1_ip)) return
      side = merge(LOWER, UPPER, redundant(LOWER))
      call record(model, SIDE_DROPPED, row=i, side=side)
      bounds(side) = OUTWARD(side) * INFINITE
      call lose_multiplier(model, i)
      call set_row_bounds(model, i, bounds, real(model%rows(i)%error, rp))
    end if
  end subroutine drop_sides

  subroutine replay_removed_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step
    integer :: side

    do side = LOWER, merge(UPPER, 0, step%reason == EMPTY)
      associate (bound => data%rows(side, step%row))
        if (OUTWARD(side) * bound < 0 .and. .not. is_same(bound, 0.0_dp)) call contradict_row(data, step%row, side, step%indices, step%values)
      end associate
    end do
  end subroutine replay_removed_row

  pure subroutine replay_dropped_side(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    data%rows(step%side, step%row) = OUTWARD(step%side) * INFINITE
  end subroutine replay_dropped_side
end module redundant_rows
