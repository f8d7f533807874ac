! The bounds on y that columns give, and the range of z over them. dual_constraints.inc uses them.

! Start from the signs of y and the columns with one entry, which depend on no other bound.
subroutine bound_multipliers_by_singletons(prob, s)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  type(activity) :: range
  real(rp_) :: value, error
  integer(ip_) :: i, j, k, l, count
  integer :: side

  do while (s%work%touched%size > 0)
    i = pop(s%work%touched)
    if (s%work%multipliers(i)%opened .and. prob%C_status(i) > ELIMINATED) call mark_columns_stale(prob, s, i)
    call reset_multiplier(prob, s, i)
  end do
  call select_between(prob%n, s%A_col_s, 1_ip_, 1_ip_, s%work%listed, count)
  do l = 1, count
    j = s%work%listed(l)
    if (all(abs(s%work%columns(j)%hard) < s%P_INFINITY)) cycle
    if (is_linear(prob, s, j)) then
      k = live_from(prob, s, s%A_col_f(j))
      value = prob%G(j) / prob%A%val(k)
      error = (s%work%columns(j)%cost_error + EPSMACH) / abs(prob%A%val(k)) + entry_error(s, k) * abs(value)
      do side = LO, UP
        if (is_finite(s, s%work%columns(j)%hard(side))) cycle
        if (is_better(s, s%work%multipliers(s%A_row(k)), through(prob%A%val(k), side), value, error)) &
          call bound_multiplier(s, s%A_row(k), through(prob%A%val(k), side), value, error, j)
      end do
    else
      range = dual_activity(prob, s, j, [1, 1])
      do side = LO, UP
        call bound_multipliers(prob, s, j, side, range)
      end do
    end if
  end do
end subroutine bound_multipliers_by_singletons

subroutine touch_multiplier(s, i)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i

  if (s%work%multipliers(i)%touched) return
  s%work%multipliers(i)%touched = .true.
  call push(s%work%touched, i)
end subroutine touch_multiplier

subroutine reset_multiplier(prob, s, i)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i

  s%work%multipliers(i) = multiplier_state(ZERO, 0, 0, .false., .false., .false., .false.)
  s%work%open_ends(:, i) = 0
  if (prob%C_status(i) <= ELIMINATED) return
  call reset_side(prob, s, i, LO)
  call reset_side(prob, s, i, UP)
end subroutine reset_multiplier

subroutine reset_side(prob, s, i, side)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side

  associate (y => s%work%multipliers(i))
    y%bound(side) = merge(OUTWARD(side) * s%INFINITY, ZERO, is_finite(s, row_bound(prob, i, 3 - side)))
    s%work%open_ends(side, i) = merge(0_c_int8_t, 1_c_int8_t, y%bound(side) == ZERO)
    y%error(side) = 0
    y%source(side) = 0
  end associate
end subroutine reset_side

! The range of z(j) over the bounds on x and y. The sum stops once both sides have more infinite
! terms than the caller can use.
type(activity) function dual_activity(prob, s, j, useful) result(range)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: useful(2)
  integer(ip_) :: k, l, count

  range = activity(prob%G(j), real(s%work%columns(j)%cost_error, rp_), 0)
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    associate (y => s%work%multipliers(s%A_row(k)))
      call add_term(s, range, -prob%A%val(k), entry_error(s, k), y%bound, y%error)
    end associate
    if (all(range%infinite > useful)) return
    k = live_from(prob, s, s%A_col_n(k))
  end do
  if (is_linear(prob, s, j)) return
  call gather_hessian_row(prob, s, j, count)
  do l = 1, count
    associate (x => s%work%columns(s%work%partner(l)))
      call add_term(s, range, prob%H%val(s%work%partner_entry(l)), EPSMACH, x%bound, x%error)
    end associate
  end do
end function dual_activity

! If x(j) has no hard bound on this side, z(j) cannot point there. Bound y by that.
subroutine bound_multipliers(prob, s, j, side, range)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  type(activity), intent(in) :: range
  real(rp_) :: a, origin, value, error
  logical :: pinned
  integer(ip_) :: k
  integer :: used, own

  if (range%infinite(side) > 1 .or. is_finite(s, s%work%columns(j)%hard(side))) return
  pinned = s%A_col_s(j) == 1
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    a = prob%A%val(k)
    used = through(-a, side)
    own = 3 - used
    associate (y => s%work%multipliers(s%A_row(k)))
      if (is_finite(s, y%bound(used)) .eqv. range%infinite(side) == 0) then
        origin = merge(y%bound(used), ZERO, range%infinite(side) == 0)
        value = origin + range%value(side) / a
        error = (range%error(side) + EPSMACH) / abs(a) + entry_error(s, k) * abs(value - origin)
        if (is_better(s, y, own, value, error)) then
          if (.not. pinned) call pin_sources(prob, s, j, side)
          pinned = .true.
          call bound_multiplier(s, s%A_row(k), own, value, error, j)
        end if
      end if
    end associate
    k = live_from(prob, s, s%A_col_n(k))
  end do
end subroutine bound_multipliers

pure logical function is_better(s, y, side, value, error)
  type(PRESOLVE_data_type), intent(in) :: s
  type(multiplier_state), intent(in) :: y
  integer, intent(in) :: side
  real(rp_), intent(in) :: value, error

  is_better = OUTWARD(side) * (y%bound(side) - value) > error + s%mrbi * max(ONE, abs(value)) &
              .and. OUTWARD(side) * (value - y%bound(3 - side)) >= -error &
              .and. may_propagate(value, error) .and. .not. has_grown(s, value)
end function is_better

subroutine bound_multiplier(s, i, side, value, error, source)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i, source
  integer, intent(in) :: side
  real(rp_), intent(in) :: value, error

  associate (y => s%work%multipliers(i))
    y%bound(side) = cleaned(value, error)
    y%error(side) = real(error, sp_)
    y%source(side) = source
    y%news = y%news .or. s%work%dual_stale(source)
  end associate
  s%work%open_ends(side, i) = 0
  call touch_multiplier(s, i)
end subroutine bound_multiplier
