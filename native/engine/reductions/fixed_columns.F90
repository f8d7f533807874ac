! Fixing a variable. Restore gives it its value, and z(j) = g(j) + (Hx - A'y)(j) over what was in
! the model then.
!
! COLUMN_FIXED   the value and the cost at that value; the column of A. `side` is the bound, if one.
! CURVATURE      the column of H. It is undone just before the record that it serves.
module fixed_columns
  use kinds, only: LOWER, OUTWARD, UPPER, ip, rp
  use edits, only: drop_column
  use hessians, only: diagonal_of, partners
  use models, only: may_fix, may_transform, model_type
  use points, only: AT, point_type, side_of, sum_over_x, sum_over_y
  use recording, only: list_column, list_curvature, record
  use records, only: COLUMN_FIXED, CURVATURE, record_type
  implicit none
  private
  public :: fix_column, fix_at_bound, fix_if_bounds_meet, undo_fixed_column, undo_curvature

  ! The reasons. From DOMINATED on, z(j) is known to point at the bound.
  integer, parameter, public :: BOUNDS_MEET = 0, FORCED = 1, IN_NO_ROW = 2, DOMINATED = 3, DOMINATED_BY_COLUMN = 4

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
    if (partners(model, j) > 0) then
      call record(model, CURVATURE, column=j)
      call list_curvature(model, j, with_diagonal=.false.)
    end if
    call drop_column(model, j, value, error)
  end subroutine fix_column

  subroutine fix_at_bound(model, j, side, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side, reason

    if (.not. may_fix(model, model%columns(j)%bound(side))) return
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
      if (step%reason >= DOMINATED .and. OUTWARD(side) * point%z(j) > 0) point%z(j) = 0
      if (point%has_basis) point%column_status(j) = AT(side)
    end associate
  end subroutine undo_fixed_column
end module fixed_columns
