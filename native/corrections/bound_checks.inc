! What the bounds alone decide: crossed bounds, fixed variables, free rows, and whatever the
! user's bounds on y and z force. Later reductions deal at once with any such case that they make.

subroutine check_given_bounds(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i, j
  integer :: side

  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    side = forced_side(s, 'c', i, [prob%C_l(i), prob%C_u(i)], [prob%Y_l(i), prob%Y_u(i)])
    if (side /= 0 .and. .not. is_equality(prob, i)) call make_equality(prob, s, i, side)
    if (.not. is_free_row(prob, s, i)) cycle
    if (may_transform(s, 1_ip_)) call remove_row(prob, s, i, ZERO)
  end do
  do j = 1, prob%n
    if (prob%X_l(j) < prob%X_u(j) .and. .not. s%work%has_z_bounds) then
      if (prob%X_l(j) < s%P_INFINITY .and. prob%X_u(j) > s%M_INFINITY) cycle
    end if
    if (prob%X_status(j) <= ELIMINATED) cycle
    side = forced_side(s, 'x', j, [prob%X_l(j), prob%X_u(j)], [prob%Z_l(j), prob%Z_u(j)])
    if (prob%X_l(j) == prob%X_u(j)) then
      if (may_transform(s, 1_ip_)) call fix_if_bounds_meet(prob, s, j)
    else if (side /= 0) then
      call fix_dominated(prob, s, j, side)
    end if
  end do
end subroutine check_given_bounds

! The side to which a multiplier's bounds force a value, or 0. Stops if the bounds are at odds.
integer function forced_side(s, letter, index, bounds, multiplier) result(side)
  type(PRESOLVE_data_type), intent(inout) :: s
  character, intent(in) :: letter
  integer(ip_), intent(in) :: index
  real(rp_), intent(in) :: bounds(2), multiplier(2)

  side = 0
  if (multiplier(LO) > ZERO) side = LO
  if (multiplier(UP) < ZERO) side = UP
  if (bounds(LO) > bounds(UP) .or. bounds(LO) >= s%P_INFINITY .or. bounds(UP) <= s%M_INFINITY) then
    call stop_analysis(s, PRIMAL_INFEASIBLE, 'has bounds that no value meets', letter, index)
  else if (multiplier(LO) > multiplier(UP)) then
    call stop_analysis(s, DUAL_INFEASIBLE, 'has a multiplier whose bounds cross', letter, index)
  else if (side /= 0) then
    if (.not. is_finite(s, bounds(side))) &
      call stop_analysis(s, DUAL_INFEASIBLE, 'has a multiplier that points at no bound', letter, index)
  end if
end function forced_side

! The standard form has no fixed variable and no free row, even if a limit stopped the analysis.
subroutine reach_standard_form(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i, j

  do j = 1, prob%n
    if (s%work%columns(j)%bound(LO) /= s%work%columns(j)%bound(UP)) cycle
    if (prob%X_status(j) > ELIMINATED) call fix_if_bounds_meet(prob, s, j)
  end do
  do i = 1, prob%m
    if (prob%C_status(i) <= ELIMINATED) cycle
    if (s%n_active == 0) then
      call remove_empty_row(prob, s, i)
    else if (is_free_row(prob, s, i)) then
      call remove_row(prob, s, i, ZERO)
    end if
  end do
end subroutine reach_standard_form
