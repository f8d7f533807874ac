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
        if (.not. is_finite(s, row_bound(prob, i, side))) cycle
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
