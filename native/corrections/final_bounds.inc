! The bounds on x, y and z that the reduced problem gets.

subroutine write_final_bounds(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  real(rp_) :: bounds(2)
  integer(ip_) :: i, j
  integer :: side

  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    bounds(LO) = prob%C_l(i) - allowance(prob%C_l(i), s%work%rows(i)%error(LO))
    bounds(UP) = prob%C_u(i) + allowance(prob%C_u(i), s%work%rows(i)%error(UP))
    if (bounds(LO) < prob%C_l(i) .or. bounds(UP) > prob%C_u(i)) call set_row_bounds(prob, s, i, bounds)
  end do
  call write_multiplier_bounds(prob, s)
  do j = 1, prob%n
    associate (column => s%work%columns(j))
      bounds = column%bound
      if (prob%X_status(j) > ELIMINATED) then
        if (s%prev_control%final_x_bounds /= TIGHTEST) bounds = column%hard
        do side = LO, UP
          ! The bound before the last is strictly looser than an implied one, so never active.
          if (allocated(s%work%previous) .and. column%bound(side) /= column%hard(side)) &
            bounds(side) = OUTWARD(side) * min(OUTWARD(side) * s%work%previous(side, j), OUTWARD(side) * bounds(side))
          bounds(side) = bounds(side) + OUTWARD(side) * allowance(bounds(side), real(column%error(side), rp_))
        end do
      end if
    end associate
    prob%X_l(j) = bounds(LO)
    prob%X_u(j) = bounds(UP)
  end do
end subroutine write_final_bounds

! Bounds whose errors have grown enough for a solver to notice move outwards by those errors, or
! else they could contradict each other. In double precision that is rare.
pure real(rp_) function allowance(bound, error)
  real(rp_), intent(in) :: bound, error
  real(rp_), parameter :: NOTICED = merge(1e-9_rp_, 5e-6_rp_, rp_ == dp_)

  allowance = merge(error, ZERO, error > NOTICED + 8 * EPSMACH * abs(bound))
end function allowance

! Some optimal multipliers lie within these bounds: those that are zero on every implied bound on x.
subroutine write_multiplier_bounds(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  type(activity) :: range
  real(rp_) :: least, most
  integer(ip_) :: i, j

  call bound_multipliers_by_singletons(prob, s)
  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    if (s%prev_control%final_y_bounds == TIGHTEST) then
      least = s%work%multipliers(i)%bound(LO)
      most = s%work%multipliers(i)%bound(UP)
    else
      call take_signs(prob%C_l(i), prob%C_u(i))
    end if
    call intersect(prob%Y_l(i), prob%Y_u(i))
  end do
  do j = 1, prob%n
    if (prob%X_status(j) <= ELIMINATED) cycle
    call take_signs(s%work%columns(j)%hard(LO), s%work%columns(j)%hard(UP))
    if (s%prev_control%final_z_bounds == TIGHTEST .and. s%A_col_s(j) <= 1) then
      range = dual_activity(prob, s, j, [0, 0])
      if (range%infinite(LO) == 0) least = max(least, range%value(LO))
      if (range%infinite(UP) == 0) most = min(most, range%value(UP))
    end if
    call intersect(prob%Z_l(j), prob%Z_u(j))
  end do

contains

  subroutine take_signs(lower, upper)
    real(rp_), intent(in) :: lower, upper

    least = merge(-s%INFINITY, ZERO, is_finite(s, upper))
    most = merge(s%INFINITY, ZERO, is_finite(s, lower))
  end subroutine take_signs

  subroutine intersect(lower, upper)
    real(rp_), intent(inout) :: lower, upper

    upper = min(upper, most)
    lower = min(max(lower, least), upper)
  end subroutine intersect
end subroutine write_multiplier_bounds
