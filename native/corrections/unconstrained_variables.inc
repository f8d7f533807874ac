! Variables that are in no row.

subroutine analyse_unconstrained(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j

  if (is_linear(prob, s, j)) then
    call minimise_separable(prob, s, j, ZERO)
  else if (s%H_str(j) > 0) then
    call minimise_separable(prob, s, j, prob%H%val(s%H_str(j)))
  else if (s%H_str(j) == -1 .and. .not. any(abs(s%work%columns(j)%hard) < s%P_INFINITY)) then
    call eliminate_through_hessian(prob, s, j)
  end if
end subroutine analyse_unconstrained

! Minimise g x + h x**2 / 2 over the bounds. Restore sets z(j) = g + h x.
subroutine minimise_separable(prob, s, j, h)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  real(rp_), value :: h
  real(rp_) :: g, bounds(2), best
  integer :: side

  g = prob%G(j)
  bounds = s%work%columns(j)%hard
  if (h < ZERO) then
    side = merge(LO, UP, g + HALF * h * sum(bounds) > ZERO)
    if (.not. is_finite(s, bounds(3 - side))) side = 3 - side
  else
    side = merge(LO, UP, g > ZERO)
  end if

  if (h > ZERO) then
    best = -g / h
  else if (h == ZERO .and. is_negligible(abs(g), real(s%work%columns(j)%cost_error, rp_)) &
           .and. (g == ZERO .or. .not. is_finite(s, bounds(side)))) then
    best = prob%X(j)
  else if (is_finite(s, bounds(side))) then
    best = bounds(side)
  else
    if (is_conclusive(merge(-h, abs(g), h < ZERO), real(s%work%columns(j)%cost_error, rp_))) &
      call stop_analysis(s, DUAL_INFEASIBLE, 'is in no row, and improves the objective without end', 'x', j)
    return
  end if
  best = min(max(best, bounds(LO)), bounds(UP))
  if (has_grown(s, best)) return
  if (may_transform(s, 1_ip_)) call fix_variable(prob, s, j, best, ZERO, 0)
end subroutine minimise_separable

! A free x(j) that is coupled to x(p) alone is least at x(j) = -(g(j) + H(p,j) x(p)) / H(j,j),
! provided that H(j,j) > 0. Otherwise that point is no minimum, and x(j) stays. z(j) is zero.
subroutine eliminate_through_hessian(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  real(rp_), parameter :: LEAST_REMAINDER = merge(1e-4_rp_, 1e-2_rp_, rp_ == dp_)
  real(rp_) :: pivot, coupling, ratio, before, after
  integer(ip_) :: count, l, p, k, own

  own = diagonal_entry(prob, j)
  if (own == 0) return
  call gather_hessian_row(prob, s, j, count)
  l = merge(2, 1, s%work%partner(1) == j)
  p = s%work%partner(l)
  k = diagonal_entry(prob, p)
  if (k == 0) return

  pivot = prob%H%val(own)
  coupling = prob%H%val(s%work%partner_entry(l))
  if (pivot < ZERO .or. .not. is_stable(s, coupling, pivot)) return
  ratio = coupling / pivot
  before = prob%H%val(k)
  after = before - ratio * coupling
  if (abs(after) <= 4 * EPSMACH * abs(before)) then
    after = ZERO
  else if (abs(after) < LEAST_REMAINDER * abs(before)) then
    return   ! what is left may be rounding error, of either sign
  end if
  if (has_grown(s, after) .or. has_grown(s, ratio * prob%G(j)) .or. has_grown(s, prob%G(j) / pivot)) return
  if (.not. may_transform(s, 1_ip_)) return

  call record_transformation(s, H_ELIMINATION, j, s%work%partner_entry(l), before)
  prob%f = prob%f - HALF * prob%G(j) * (prob%G(j) / pivot)
  call shift_cost(prob, s, p, -ratio * prob%G(j), &
                  abs(ratio) * (s%work%columns(j)%cost_error + 2 * EPSMACH * abs(prob%G(j))))
  prob%H%val(k) = after
  if (after == ZERO) s%h_ne_active = s%h_ne_active - 1
  call drop_column(prob, s, j, ZERO, ZERO)
end subroutine eliminate_through_hessian
