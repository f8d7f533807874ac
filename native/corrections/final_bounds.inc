! The bounds on x, y and z that the reduced problem gets.

subroutine write_final_bounds(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  real(rp_) :: bounds(2)
  integer(ip_) :: i, j
  integer :: side

  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    call set_row_bounds(prob, s, i, enclosure(row_bounds(prob, i), s%work%rows(i)%error))
  end do
  call write_multiplier_bounds(prob, s)
  do j = 1, prob%n
    associate (column => s%work%columns(j))
      bounds = column%hard
      do side = LO, UP
        if (column%bound(side) == column%hard(side)) cycle
        if (prob%X_status(j) <= ELIMINATED .or. s%prev_control%final_x_bounds == TIGHTEST) then
          bounds(side) = column%bound(side)
        else if (s%prev_control%final_x_bounds == NON_DEGENERATE) then
          ! Strictly looser than an implied bound, so never active.
          if (OUTWARD(side) * (s%work%previous(side, j) - bounds(side)) < ZERO) bounds(side) = s%work%previous(side, j)
        end if
      end do
      if (prob%X_status(j) > ELIMINATED) bounds = enclosure(bounds, real(column%error, rp_))
    end associate
    prob%X_l(j) = bounds(LO)
    prob%X_u(j) = bounds(UP)
  end do
end subroutine write_final_bounds

! Bounds whose errors have grown enough for a solver to notice move outwards by those errors, or
! else they could contradict each other. In double precision that is rare.
pure function enclosure(bounds, errors)
  real(rp_), intent(in) :: bounds(2), errors(2)
  real(rp_) :: enclosure(2)
  real(rp_), parameter :: NOTICED = merge(1e-9_rp_, 5e-6_rp_, rp_ == dp_)

  enclosure = bounds + merge(OUTWARD * errors, ZERO, errors > NOTICED + 8 * EPSMACH * abs(bounds))
end function enclosure

! Some optimal multipliers lie within these bounds: those that are zero on every implied bound on x.
subroutine write_multiplier_bounds(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  type(activity) :: range
  real(rp_) :: bounds(2)
  integer(ip_) :: i, j

  call bound_multipliers_by_singletons(prob, s)
  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    associate (y => s%work%multipliers(i))
      bounds = signs(row_bounds(prob, i))
      if (s%prev_control%final_y_bounds == TIGHTEST) bounds = y%bound
    end associate
    call intersect(prob%Y_l(i), prob%Y_u(i))
  end do
  do j = 1, prob%n
    if (prob%X_status(j) <= ELIMINATED) cycle
    bounds = signs(s%work%columns(j)%hard)
    if (s%prev_control%final_z_bounds == TIGHTEST .and. s%A_col_s(j) <= 1) then
      range = dual_activity(prob, s, j, [0, 0])
      if (range%infinite(LO) == 0) bounds(LO) = max(bounds(LO), range%value(LO))
      if (range%infinite(UP) == 0) bounds(UP) = min(bounds(UP), range%value(UP))
    end if
    call intersect(prob%Z_l(j), prob%Z_u(j))
  end do

contains

  pure function signs(primal)
    real(rp_), intent(in) :: primal(2)
    real(rp_) :: signs(2)

    signs = merge(OUTWARD * s%INFINITY, ZERO, abs([primal(UP), primal(LO)]) < s%P_INFINITY)
  end function signs

  subroutine intersect(lower, upper)
    real(rp_), intent(inout) :: lower, upper

    upper = min(upper, bounds(UP))
    lower = min(max(lower, bounds(LO)), upper)
  end subroutine intersect
end subroutine write_multiplier_bounds
