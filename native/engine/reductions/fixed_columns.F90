! Fixing a variable. Restore gives it its value, and z(j) = g(j) + (Hx - A'y)(j) over what was in
! the model then.
!
! COLUMN_FIXED   the value and the cost at that value; the column of A. `side` is the bound, if one.
! CURVATURE      the column of H. It is undone just before the record that it serves.
module fixed_columns
  use kinds, only: LOWER, OUTWARD, UPPER, dp, ip, rp
  use edits, only: drop_column
  use hessians, only: diagonal_of, partners
  use models, only: may_fix, may_transform, may_vanish, model_type
  use points, only: AT, BASIC, point_type, side_of, sum_over_x, sum_over_y
  use recording, only: list_column, list_curvature, record
  use records, only: COLUMN_FIXED, CURVATURE, record_type
  use scenarios, only: fix_in_scenario, give_up_unless, is_fixed, scenario_type
  implicit none
  private
  public :: fix_column, fix_at_bound, fix_if_bounds_meet, undo_fixed_column, undo_curvature, replay_fixed_column

  ! The reasons. For the two that are dominated, z(j) is known to point at the bound.
  integer, parameter, public :: BOUNDS_MEET = 0, FORCED = 1, IN_NO_ROW = 2, DOMINATED = 3, DOMINATED_BY_COLUMN = 4
  integer, parameter, public :: IN_SEPARABLE_ROW = 5   ! where a variable that is at no bound is basic

contains

  ! Takes one transformation, for which the caller has asked.
  subroutine fix_column(model, j, value, error, side, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: value, error
    integer, value :: side, reason

    call record(model, COLUMN_FIXED, column=j, side=side, reason=reason, &
                numbers=[value, model%columns(j)%cost + diagonal_of(model, j) * value])
    call list_column(model, j, 0_ip)
    ! Only a replay needs the diagonal. Restore meets it while x(j) is still 0.
    if (partners(model, j) > 0 .or. (model%options%is_for_replay .and. .not. model%columns(j)%is_linear)) then
      call record(model, CURVATURE, column=j)
      call list_curvature(model, j, with_diagonal=model%options%is_for_replay)
    end if
    call drop_column(model, j, value, error)
  end subroutine fix_column

  subroutine fix_at_bound(model, j, side, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side, reason

    if (.not. may_fix(model, model%columns(j)%bound(side)) .or. may_vanish(model, model%columns(j)%error(side))) return
    if (may_transform(model, 1_ip)) &
      call fix_column(model, j, model%columns(j)%bound(side), real(model%columns(j)%error(side), rp), side, reason)
  end subroutine fix_at_bound

  ! Takes one transformation, for which the caller has asked.
  subroutine fix_if_bounds_meet(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j

    associate (column => model%columns(j))
      if (column%bound(LOWER) /= column%bound(UPPER) .or. .not. may_fix(model, column%bound(LOWER))) return
      call fix_column(model, j, column%bound(LOWER), real(maxval(column%error), rp), 0, BOUNDS_MEET)
    end associate
  end subroutine fix_if_bounds_meet

  pure subroutine undo_curvature(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%curvature = point%weight * sum_over_x(point, step)
  end subroutine undo_curvature

  pure subroutine undo_fixed_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer :: side

    associate (j => step%column, value => step%numbers(1), cost => step%numbers(2))
      point%x(j) = point%weight * value
      point%z(j) = point%weight * cost + point%curvature - sum_over_y(point, step)
      point%curvature = 0
      side = step%side
      if (side /= LOWER .and. side /= UPPER) side = side_of(point%z(j))
      ! A wrong sign is the solver's error, which a far bound would make a large gap of.
      if (any(step%reason == [DOMINATED, DOMINATED_BY_COLUMN]) .and. OUTWARD(side) * point%z(j) > 0) point%z(j) = 0
      if (point%has_basis) point%column_status(j) = merge(BASIC, AT(side), step%reason == IN_SEPARABLE_ROW .and. step%side == 0)
    end associate
  end subroutine undo_fixed_column

  subroutine replay_fixed_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    real(dp) :: value, slope, h

    associate (j => step%column, bounds => data%columns(:, step%column))
      select case (step%reason)
      case (BOUNDS_MEET)
        call give_up_unless(data, is_fixed(bounds))
        value = bounds(LOWER)
      case (IN_SEPARABLE_ROW)
        step%side = data%chosen_side(j)
        value = bounds(LOWER)
      case (IN_NO_ROW)
        h = 0
        if (data%has_curvature) h = data%curvature%values(1)
        if (h == 0 .and. data%cost(j) /= 0) step%side = side_of(data%cost(j))
        value = step%numbers(1)
        if (h == 0) value = bounds(step%side)
        if (h > 0) value = min(max(-data%cost(j) / h, bounds(LOWER)), bounds(UPPER))
      case default
        value = bounds(step%side)
      end select
      call give_up_unless(data, abs(value) <= huge(1.0_rp))
      if (.not. abs(value) <= huge(1.0_rp)) return
      slope = fix_in_scenario(data, j, value, step)
      step%numbers = real([value, slope], rp)
    end associate
  end subroutine replay_fixed_column
end module fixed_columns
