! Dominated columns and rows that must be active, from bounds on the multipliers.
!
! A variable without a hard upper bound has z(j) = g(j) + (Hx - A'y)(j) >= 0, and likewise below.
! That bounds y, and bounds on y decide the sign of other z(k) and y(i). Such a bound holds only
! while its column is in the problem as it is now, so all are derived afresh in each pass, and a
! column whose bound was used is pinned until the pass ends. Restore then finds the sign that was
! proved, and has nothing to repair.

subroutine analyse_dual_constraints(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  ! The bounds on y that longer columns give are too weak to pay for themselves.
  integer(ip_), parameter :: LONGEST_SOURCE = 3
  integer(ip_) :: i, j, l
  integer :: side, useful(2)

  call bound_multipliers_by_singletons(prob, s)
  do l = 1, merge(0_ip_, s%work%touched%size, s%npass == 1)   ! at first, all columns are stale
    if (s%work%multipliers(s%work%touched%item(l))%news) call mark_columns_stale(prob, s, s%work%touched%item(l))
  end do
  do j = 1, prob%n
    if (.not. s%work%dual_stale(j)) cycle
    s%work%dual_stale(j) = .false.
    if (prob%X_status(j) <= ELIMINATED) cycle
    ! Without a bound on a side, one infinite term still gives a bound on y.
    useful = 0
    if (s%A_col_s(j) > 1 .and. s%A_col_s(j) <= LONGEST_SOURCE) useful = merge(1, 0, abs(s%work%columns(j)%hard) >= s%P_INFINITY)
    if (is_promising(s%A_col_f(j), s%A_col_n, s%A_row, prob%A%val, s%work%open_ends, useful(LO), useful(UP))) &
      call analyse_column(prob, s, j, useful)
  end do

  do l = 1, s%work%touched%size
    i = s%work%touched%item(l)
    if (is_equality(prob, i)) cycle
    associate (y => s%work%multipliers(i))
      do side = LO, UP
        if (y%source(side) == 0 .or. y%sign_used) cycle
        if (.not. is_finite(s, merge(prob%C_l(i), prob%C_u(i), side == LO))) cycle
        if (-OUTWARD(side) * y%bound(side) <= y%error(side)) cycle
        call pin(s, y%source(side))
        call relax_pinned(s)
        call make_equality(prob, s, i, side)
        exit
      end do
    end associate
  end do
  call unpin_all(s)
end subroutine analyse_dual_constraints

subroutine mark_columns_stale(prob, s, i)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer(ip_) :: segment, k

  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      s%work%dual_stale(prob%A%col(k)) = .true.
    end do
    segment = s%conc(segment)
  end do
end subroutine mark_columns_stale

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
    y%bound(side) = merge(OUTWARD(side) * s%INFINITY, ZERO, &
                          is_finite(s, merge(prob%C_u(i), prob%C_l(i), side == LO)))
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

! Whether a side of the range of z(j) has at most so many infinite terms. Few columns pass.
pure logical function is_promising(k, next, row, val, open_ends, below, above)
  integer(ip_), value :: k
  integer(ip_), intent(in) :: next(*), row(*)
  real(rp_), intent(in) :: val(*)
  integer(c_int8_t), intent(in) :: open_ends(0:1, *)
  integer, value :: below, above
  integer :: own

  is_promising = .false.
  do while (k /= END_OF_LIST)
    if (abs(val(k)) > ZERO) then
      own = merge(1, 0, val(k) > ZERO)
      below = below - open_ends(own, row(k))
      above = above - open_ends(1 - own, row(k))
      if (iand(below, above) < 0) return
    end if
    k = next(k)
  end do
  is_promising = .true.
end function is_promising

subroutine analyse_column(prob, s, j, useful)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: useful(2)
  type(activity) :: range
  real(rp_) :: pull
  integer :: side

  if (s%outcome%status /= OK) return
  range = dual_activity(prob, s, j, useful)
  if (s%level >= DETAILS) write (s%out, '(a, i0, a, 2es12.4)') '    z(', j, ') ranges over', &
    merge(range%value, OUTWARD * s%INFINITY, range%infinite == 0)
  do side = LO, UP
    ! The least that the objective gains as x(j) moves towards this side.
    pull = -OUTWARD(side) * range%value(side)
    if (range%infinite(side) > 0 .or. pull < -range%error(side)) cycle
    if (is_finite(s, s%work%columns(j)%hard(side))) then
      if (.not. may_propagate(prob%G(j), range%error(side) - pull)) cycle
      call fix_by_multipliers(prob, s, j, side)
    else if (is_conclusive(pull, range%error(side))) then
      call stop_analysis(s, DUAL_INFEASIBLE, 'can improve the objective without end', 'x', j)
    end if
    if (prob%X_status(j) <= ELIMINATED .or. s%outcome%status /= OK) return
  end do
  do side = LO, UP
    if (useful(side) == 0 .or. range%infinite(side) > 1) cycle
    ! The first side's new bounds would replace those from which `range` was computed.
    if (side == UP .and. useful(LO) == 1) range = dual_activity(prob, s, j, useful)
    call bound_multipliers(prob, s, j, side, range)
  end do
end subroutine analyse_column

subroutine fix_by_multipliers(prob, s, j, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  integer(ip_) :: k
  integer :: own

  ! The proof must hold without column j.
  if (s%work%columns(j)%pinned) return
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    if (s%work%multipliers(s%A_row(k))%source(through(-prob%A%val(k), side)) == j) return
    k = live_from(prob, s, s%A_col_n(k))
  end do

  call pin_sources(prob, s, j, side)
  call relax_pinned(s)
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    do own = LO, UP
      if (s%work%multipliers(s%A_row(k))%source(own) == j) call reset_side(prob, s, s%A_row(k), own)
    end do
    k = live_from(prob, s, s%A_col_n(k))
  end do
  call fix_dominated(prob, s, j, side)
end subroutine fix_by_multipliers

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

! Pin whatever gave the bounds on y from which this side of the range of z(j) was computed.
subroutine pin_sources(prob, s, j, side)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  integer(ip_) :: k
  integer :: used

  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    used = through(-prob%A%val(k), side)
    associate (y => s%work%multipliers(s%A_row(k)))
      if (y%source(used) /= 0) then
        call pin(s, y%source(used))
      else if (y%bound(used) == ZERO) then
        y%sign_used = .true.
        call touch_multiplier(s, s%A_row(k))
      end if
    end associate
    k = live_from(prob, s, s%A_col_n(k))
  end do
end subroutine pin_sources

subroutine pin(s, source)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: source

  if (s%work%columns(source)%pinned) return
  s%work%columns(source)%pinned = .true.
  call push(s%work%pinned, source)
end subroutine pin

! A solver could put a multiplier on an implied bound that a proof took to be absent.
subroutine relax_pinned(s)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer :: side

  do while (s%work%relaxed < s%work%pinned%size)
    s%work%relaxed = s%work%relaxed + 1
    do side = LO, UP
      call relax_absent_bound(s, s%work%pinned%item(s%work%relaxed), side)
    end do
  end do
end subroutine relax_pinned

subroutine unpin_all(s)
  type(PRESOLVE_data_type), intent(inout) :: s

  do while (s%work%pinned%size > 0)
    s%work%columns(pop(s%work%pinned))%pinned = .false.
  end do
  s%work%relaxed = 0
end subroutine unpin_all

subroutine relax_absent_bound(s, j, side)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side

  if (is_finite(s, s%work%columns(j)%hard(side)) .or. .not. is_finite(s, s%work%columns(j)%bound(side))) return
  call relax_bound(s, j, side)
  call announce_bounds(s, j)
end subroutine relax_absent_bound
