! Elementary changes to the problem. Each keeps the counts and the queues of pending work right.

pure subroutine push(stack, item)
  type(index_stack), intent(inout) :: stack
  integer(ip_), intent(in) :: item

  stack%size = stack%size + 1
  stack%item(stack%size) = item
end subroutine push

integer(ip_) function pop(stack)
  type(index_stack), intent(inout) :: stack

  pop = stack%item(stack%size)
  stack%size = stack%size - 1
end function pop

subroutine note_row_changed(s, i)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i

  associate (row => s%work%rows(i))
    s%work%stale_row(i) = .true.
    s%work%reshaped_row(i) = .true.
    row%changed = s%npass
    if (s%A_row_s(i) > 1 .or. row%queued) return
    row%queued = .true.
  end associate
  call push(s%work%short_rows, i)
end subroutine note_row_changed

subroutine note_column_changed(s, j)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j

  s%work%dual_stale(j) = .true.
  s%work%reshaped(j) = .true.
  if (s%A_col_s(j) > 2) return
  if (s%work%columns(j)%queued) return
  s%work%columns(j)%queued = .true.
  call push(s%work%short_columns, j)
end subroutine note_column_changed

subroutine set_row_bounds(prob, s, i, bounds)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  real(rp_), intent(in) :: bounds(2)

  if (is_equality(prob, i)) s%m_eq_active = s%m_eq_active - 1
  call note_side(prob%C_l(i), bounds(LO))
  call note_side(prob%C_u(i), bounds(UP))
  prob%C_l(i) = min(bounds(LO), bounds(UP))
  prob%C_u(i) = bounds(UP)
  if (is_equality(prob, i)) s%m_eq_active = s%m_eq_active + 1

contains

  subroutine note_side(old, new)
    real(rp_), intent(in) :: old, new

    if (is_finite(s, old) .eqv. is_finite(s, new)) return
    call touch_multiplier(s, i)
    if (is_finite(s, old)) s%work%multipliers(i)%opened = .true.
  end subroutine note_side
end subroutine set_row_bounds

! Add `amount` to the finite bounds of row i.
subroutine shift_row(prob, s, i, amount, error)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  real(rp_), intent(in) :: amount, error
  real(rp_) :: bounds(2)
  integer :: side

  bounds = row_bounds(prob, i)
  associate (errors => s%work%rows(i)%error)
    do side = LO, UP
      if (.not. is_finite(s, bounds(side))) cycle
      errors(side) = errors(side) + error
      if (amount == ZERO) cycle
      errors(side) = errors(side) + HALF * EPSMACH * abs(bounds(side) + amount)
      bounds(side) = cleaned(bounds(side) + amount, errors(side))
    end do
  end associate
  call set_row_bounds(prob, s, i, bounds)
end subroutine shift_row

subroutine shift_cost(prob, s, j, amount, error)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  real(rp_), intent(in) :: amount, error
  real(rp_) :: total

  total = s%work%columns(j)%cost_error + error + HALF * EPSMACH * abs(prob%G(j) + amount)
  s%work%columns(j)%cost_error = real(total, sp_)
  s%work%dual_stale(j) = .true.
  prob%G(j) = cleaned(prob%G(j) + amount, total)
end subroutine shift_cost

! Take column j out, as if x(j) had the given value. Its cost and bounds stay as they are now,
! which is how restore needs them.
subroutine drop_column(prob, s, j, value, error)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  real(rp_), intent(in) :: value, error
  integer(ip_) :: k, i, p, l, count
  real(rp_) :: a
  logical :: moves

  moves = value /= ZERO .or. error /= ZERO
  prob%f = prob%f + value * prob%G(j)
  call gather_hessian_row(prob, s, j, count)
  do l = 1, count
    p = s%work%partner(l)
    a = prob%H%val(s%work%partner_entry(l))
    if (p == j) then
      prob%f = prob%f + HALF * a * value * value
    else
      if (moves) call shift_cost(prob, s, p, a * value, abs(a) * (error + EPSMACH * abs(value)))
      s%H_str(p) = s%H_str(p) + 1
      if (s%H_str(p) == EMPTY) s%H_str(p) = diagonal_entry(prob, p)
      call note_column_changed(s, p)
    end if
  end do
  if (count > 0) s%H_str(j) = EMPTY
  s%h_ne_active = s%h_ne_active - count

  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    i = s%A_row(k)
    a = prob%A%val(k)
    if (moves) call shift_row(prob, s, i, -a * value, abs(a) * (error + entry_error(s, k) * abs(value)))
    s%A_row_s(i) = s%A_row_s(i) - 1
    call note_row_changed(s, i)
    k = live_from(prob, s, s%A_col_n(k))
  end do
  s%a_ne_active = s%a_ne_active - s%A_col_s(j)
  s%A_col_s(j) = 0
  s%n_active = s%n_active - 1
  prob%X_status(j) = ELIMINATED
  s%work%shapes(j)%lead_row = 0
  s%work%summands(:, j) = summand(ZERO, 0, 0)
end subroutine drop_column

! Whether x(j) can take this value without turning any other number infinite.
pure logical function may_fix(s, value)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: value

  may_fix = abs(value) < s%P_INFINITY / (TEN * max(ONE, s%a_max, s%h_max))
end function may_fix

! Restore sets z(j) = g(j) + (Hx - A'y)(j). `side` is the bound that z(j) is known to point at, or 0.
subroutine fix_variable(prob, s, j, value, error, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: j
  real(rp_), value :: value, error
  integer, intent(in) :: side

  call record_transformation(s, X_FIXED_DF, j, int(side, ip_), value)
  call drop_column(prob, s, j, value, error)
end subroutine fix_variable

! Fix x(j) at a hard bound to which the objective drives it.
subroutine fix_dominated(prob, s, j, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: j
  integer, intent(in) :: side

  if (.not. may_fix(s, s%work%columns(j)%hard(side))) return
  if (.not. may_transform(s, 1_ip_)) return
  call fix_variable(prob, s, j, s%work%columns(j)%hard(side), &
                    real(s%work%columns(j)%hard_error(side), rp_), side)
end subroutine fix_dominated

subroutine drop_row(prob, s, i)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer(ip_) :: segment, k, j

  segment = i
  do while (segment /= END_OF_LIST .and. s%A_row_s(i) > 0)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      j = prob%A%col(k)
      if (prob%X_status(j) <= ELIMINATED .or. prob%A%val(k) == ZERO) cycle
      s%A_col_s(j) = s%A_col_s(j) - 1
      call note_column_changed(s, j)
      if (s%work%has_z_bounds) call forget_z_bounds(prob, s, j)
    end do
    segment = s%conc(segment)
  end do
  if (is_equality(prob, i)) s%m_eq_active = s%m_eq_active - 1
  s%a_ne_active = s%a_ne_active - s%A_row_s(i)
  s%A_row_s(i) = 0
  s%m_active = s%m_active - 1
  s%work%open_ends(:, i) = 0
  s%work%row_weight(i) = ZERO
  prob%C_status(i) = ELIMINATED
end subroutine drop_row

subroutine remove_row(prob, s, i, multiplier)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: i
  real(rp_), intent(in) :: multiplier

  call record_transformation(s, C_REMOVED_YV, i, 0_ip_, multiplier)
  call drop_row(prob, s, i)
end subroutine remove_row

! Make row i an equality at the given side, to which its multiplier is known to point.
subroutine make_equality(prob, s, i, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side
  real(rp_) :: bounds(2)

  if (.not. may_transform(s, 1_ip_)) return
  bounds = row_bounds(prob, i)
  call record_transformation(s, merge(C_UPPER_UPDATED, C_LOWER_UPDATED, side == LO), i, 0_ip_, bounds(3 - side))
  call set_row_bounds(prob, s, i, [bounds(side), bounds(side)])
  s%work%rows(i)%error(3 - side) = s%work%rows(i)%error(side)
  call note_row_changed(s, i)
end subroutine make_equality

! The user's bounds on a multiplier lapse when a transformation may change it.
subroutine forget_y_bounds(prob, s, i)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i

  prob%Y_l(i) = s%M_INFINITY
  prob%Y_u(i) = s%P_INFINITY
end subroutine forget_y_bounds

subroutine forget_z_bounds(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j

  prob%Z_l(j) = s%M_INFINITY
  prob%Z_u(j) = s%P_INFINITY
end subroutine forget_z_bounds
