! Linear variables that are in one row.

subroutine analyse_singleton(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  ! Restore sums the row for each column that it gives back to an inequality.
  integer(ip_), parameter :: LONGEST_INEQUALITY = 200
  logical :: bounded(2), free
  integer(ip_) :: i, k
  integer :: side

  k = live_from(prob, s, s%A_col_f(j))
  i = s%A_row(k)
  bounded = abs(s%work%columns(j)%hard) < s%P_INFINITY
  if (prob%G(j) /= ZERO .and. .not. may_move_cost(prob, s, k)) return

  free = .not. any(bounded) .or. is_stable(s, s%work%rows(i)%largest, prob%A%val(k))
  do side = LO, UP
    if (free .and. bounded(side)) free = row_implies(prob, s, k, side)
  end do
  if (free) then
    call substitute_singleton(prob, s, k)
  else if (.not. is_equality(prob, i)) then
    if (prob%G(j) == ZERO .and. s%work%rows(i)%span <= LONGEST_INEQUALITY) call move_into_row(prob, s, k)
  else if (s%A_row_s(i) <= 2) then
    call move_into_row(prob, s, k)
  else if (.not. s%work%columns(j)%is_slack) then
    s%work%columns(j)%is_slack = .true.
    call push(s%work%slacks, j)
  end if
end subroutine analyse_singleton

! This waits for the end of the pass, since the other reductions have more use for an equality.
subroutine move_slacks_into_rows(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: l, j, k

  do l = 1, s%work%slacks%size
    j = s%work%slacks%item(l)
    s%work%columns(j)%is_slack = .false.
    if (s%A_col_s(j) /= 1) cycle
    k = live_from(prob, s, s%A_col_f(j))
    if (.not. is_equality(prob, s%A_row(k))) cycle
    if (prob%G(j) == ZERO .or. may_move_cost(prob, s, k)) call move_into_row(prob, s, k)
  end do
  s%work%slacks%size = 0
end subroutine move_slacks_into_rows

! A variable without bounds has z(j) = 0, so y(i) = g(j) / a(i,j), and the row is at the side to
! which that points. Restore solves the row for x(j).
subroutine substitute_singleton(prob, s, k)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  real(rp_) :: bounds(2), y, error
  integer(ip_) :: i, j
  integer :: side, active

  i = s%A_row(k)
  j = prob%A%col(k)
  bounds = row_bounds(prob, i)
  y = prob%G(j) / prob%A%val(k)
  active = merge(LO, UP, y > ZERO)
  if (y == ZERO) active = minloc(abs(bounds), 1)
  if (.not. is_finite(s, bounds(active))) then
    error = s%work%columns(j)%cost_error
    if (is_conclusive(abs(prob%G(j)), error)) &
      call stop_analysis(s, DUAL_INFEASIBLE, 'can improve the objective without end', 'x', j)
    return
  end if
  if (.not. may_transform(s, 2_ip_)) return

  do side = LO, UP
    if (is_finite(s, s%work%columns(j)%hard(side))) call rely_on_row(prob, s, k, side)
    call relax_bound(s, j, side)
  end do
  call record_transformation(s, X_SUBSTITUTED, j, k, bounds(active))
  call move_cost(prob, s, k, bounds(active))
  call drop_column(prob, s, j, ZERO, ZERO)
  call remove_row(prob, s, i, y)
end subroutine substitute_singleton

! The variable becomes the slack of its row, which is an equality unless the variable costs nothing.
! Restore sets z(j) = -a(i,j) y(i), and then adds g(j) / a(i,j) to y(i).
subroutine move_into_row(prob, s, k)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  real(rp_) :: before(2), after(2), errors(2), a
  integer(ip_) :: i, j
  integer :: side, own

  i = s%A_row(k)
  j = prob%A%col(k)
  a = prob%A%val(k)
  before = row_bounds(prob, i)
  errors = s%work%rows(i)%error
  do side = LO, UP
    own = through(a, 3 - side)
    associate (hard => s%work%columns(j)%hard(own))
      after(side) = OUTWARD(side) * s%INFINITY
      if (.not. (is_finite(s, before(side)) .and. is_finite(s, hard))) cycle
      errors(side) = errors(side) + abs(a) * (s%work%columns(j)%hard_error(own) + entry_error(s, k) * abs(hard))
      after(side) = cleaned(before(side) - a * hard, errors(side))
      if (has_grown(s, after(side))) return
    end associate
  end do
  if (.not. may_transform(s, 2_ip_)) return

  do side = LO, UP
    call relax_bound(s, j, side)
  end do
  call record_transformation(s, X_BOUNDS_TO_C, k, j, ZERO)
  call record_detail(s, C_LOWER_UPDATED, i, 1_ip_, before(LO))
  call record_detail(s, C_UPPER_UPDATED, i, 1_ip_, before(UP))
  call move_cost(prob, s, k, before(LO))
  call drop_column(prob, s, j, ZERO, ZERO)
  call set_row_bounds(prob, s, i, after)
  s%work%rows(i)%error = errors
  s%work%rows(i)%estimated = 0
  call forget_y_bounds(prob, s, i)
  if (is_free_row(prob, s, i)) call remove_row(prob, s, i, ZERO)
end subroutine move_into_row
