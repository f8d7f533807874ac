! Empty, singleton, redundant and forcing rows, and the bounds on x that the other rows imply.

! Removing one of these often makes another, so follow the chain to its end.
subroutine remove_short_rows(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i, k, count

  do while (s%work%short_rows%size > 0 .and. s%outcome%status == OK)
    i = pop(s%work%short_rows)
    s%work%rows(i)%queued = .false.
    if (prob%C_status(i) <= ELIMINATED .or. s%A_row_s(i) > 1) cycle
    if (s%A_row_s(i) == 0) then
      if (may_transform(s, 1_ip_)) call remove_empty_row(prob, s, i)
    else if (may_transform(s, 4_ip_)) then
      call gather_row(prob, s, i, count)
      k = s%work%combined(1)%source
      if (.not. bounds_imposed(prob, s, k, activity())) cycle
      call remove_row(prob, s, i, ZERO)
      call fix_if_bounds_meet(prob, s, prob%A%col(k))
    end if
  end do
end subroutine remove_short_rows

subroutine remove_empty_row(prob, s, i)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i

  if (is_conclusive(prob%C_l(i), s%work%rows(i)%error(LO)) .or. &
      is_conclusive(-prob%C_u(i), s%work%rows(i)%error(UP))) then
    call stop_analysis(s, PRIMAL_INFEASIBLE, 'is violated, and has no variable left', 'c', i)
  else
    call remove_row(prob, s, i, ZERO)
  end if
end subroutine remove_empty_row

subroutine analyse_primal_constraints(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i

  call mark_announced_rows(prob, s)
  do i = 1, prob%m
    if (.not. s%work%stale_row(i)) cycle
    if (s%A_row_s(i) > 0) call analyse_row(prob, s, i)
    s%work%stale_row(i) = .false.
    if (s%outcome%status /= OK) return
  end do
  call remove_short_rows(prob, s)
end subroutine analyse_primal_constraints

subroutine analyse_row(prob, s, i)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  type(activity) :: range
  real(rp_) :: bounds(2), slack(2), error(2), widest
  logical :: bounded(2), redundant(2), usable(2)
  integer(ip_) :: lone(2)
  integer :: side

  bounds = row_bounds(prob, i)
  bounded = abs(bounds) < s%P_INFINITY
  call sum_row(prob, s, i, [merge(1, 0, bounded(UP)), merge(1, 0, bounded(LO))], range, widest)
  if (s%level >= DETAILS) write (s%out, '(a, i0, a, 2es12.4)') '    c(', i, ') ranges over', &
    merge(range%value, OUTWARD * s%INFINITY, range%infinite == 0)
  if (range%infinite(LO) > 1 .and. range%infinite(UP) > 1) return
  do side = LO, UP
    slack(side) = OUTWARD(side) * (bounds(side) - range%value(3 - side))
    error(side) = s%work%rows(i)%error(side) + range%error(3 - side)
    redundant(side) = is_redundant(prob, s, i, side, range)
    if (.not. bounded(side) .or. range%infinite(3 - side) > 0 .or. slack(side) > error(side)) cycle
    if (is_conclusive(-slack(side), error(side))) then
      call stop_analysis(s, PRIMAL_INFEASIBLE, 'cannot be met within the bounds on x', 'c', i)
    else if (is_negligible(-slack(side), error(side))) then
      call force_row(prob, s, i, side, error(side))
    end if
    return
  end do

  if (any(redundant .and. bounded)) then
    call drop_redundant_sides(prob, s, i, redundant)
    if (prob%C_status(i) <= ELIMINATED) return
  end if
  ! If one variable alone can take a side's sum to infinity, only it gains a bound.
  do side = LO, UP
    usable(side) = .not. redundant(side) .and. range%infinite(3 - side) == 0
    if (range%infinite(side) == 0 .and. widest <= slack(side)) usable(side) = .false.
    lone(side) = 0
    if (.not. redundant(side) .and. range%infinite(3 - side) == 1) lone(side) = unbounded_entry(prob, s, i, 3 - side)
  end do
  if (any(usable)) call tighten_from_row(prob, s, i, usable, slack, error)
  do side = LO, UP
    if (lone(side) > 0) &
      call propose_bound(prob, s, lone(side), through(prob%A%val(lone(side)), side), ZERO, slack(side), error(side))
  end do
end subroutine analyse_row

! Whether every value in `range` respects the given side of row i.
pure logical function is_redundant(prob, s, i, side, range)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side
  type(activity), intent(in) :: range
  real(rp_) :: limit, excess

  limit = row_bound(prob, i, side)
  is_redundant = .not. is_finite(s, limit)
  if (is_redundant .or. range%infinite(side) > 0) return
  excess = OUTWARD(side) * (range%value(side) - limit)
  is_redundant = excess <= s%work%rows(i)%error(side) + range%error(side) &
                 .and. may_propagate(limit, excess)
end function is_redundant

! A side that only the current bounds make redundant goes at the price of hardening them, which
! is worth it if the whole row goes. The multiplier of a side that is gone is zero.
subroutine drop_redundant_sides(prob, s, i, redundant)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  logical, intent(in) :: redundant(2)
  type(activity) :: hard_range
  real(rp_) :: bounds(2)
  integer(ip_) :: l, count
  integer :: side

  if (.not. all(redundant) .and. is_equality(prob, i)) return
  hard_range = partial_activity(prob, s, i, .true., 0_ip_)
  if (all(redundant)) then
    if (.not. may_transform(s, 1_ip_)) return
    do side = LO, UP
      if (.not. is_redundant(prob, s, i, side, hard_range)) call harden_row(prob, s, i, side, 0_ip_)
    end do
    call remove_row(prob, s, i, ZERO)
    return
  end if

  side = merge(LO, UP, redundant(LO))
  if (.not. is_redundant(prob, s, i, side, hard_range)) return
  if (.not. may_transform(s, 1_ip_)) return
  bounds = row_bounds(prob, i)
  call record_transformation(s, merge(C_LOWER_UPDATED, C_UPPER_UPDATED, side == LO), i, 0_ip_, bounds(side))
  bounds(side) = OUTWARD(side) * s%INFINITY
  call set_row_bounds(prob, s, i, bounds)
  call forget_y_bounds(prob, s, i)
  if (.not. s%work%has_z_bounds) return
  call gather_row(prob, s, i, count)
  do l = 1, count
    call forget_z_bounds(prob, s, prob%A%col(s%work%combined(l)%source))
  end do
end subroutine drop_redundant_sides

! Row i reaches the given side only with every variable at a bound. Restore gives it the multiplier
! nearest to zero with which every z(j) points at the bound where x(j) is.
subroutine force_row(prob, s, i, side, error)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side
  real(rp_), intent(in) :: error
  integer(ip_) :: l, k, count
  integer :: own

  ! A variable with a tiny coefficient could move far within the row's rounding error.
  call gather_row(prob, s, i, count)
  do l = 1, count
    k = s%work%combined(l)%source
    associate (value => s%work%columns(prob%A%col(k))%bound(through(prob%A%val(k), 3 - side)))
      if (.not. (is_trusted(value, error / abs(prob%A%val(k))) .and. may_fix(s, value))) return
    end associate
  end do
  if (.not. may_transform(s, count + 1)) return

  call record_transformation(s, merge(C_REMOVED_FL, C_REMOVED_FU, side == LO), i, 0_ip_, ZERO)
  call drop_row(prob, s, i)
  do l = 1, count
    k = s%work%combined(l)%source
    own = through(prob%A%val(k), 3 - side)
    associate (column => s%work%columns(prob%A%col(k)))
      call fix_variable(prob, s, prob%A%col(k), column%bound(own), real(column%error(own), rp_), 0)
    end associate
  end do
end subroutine force_row

! The first entry of row i that makes the given side of its range infinite.
pure integer(ip_) function unbounded_entry(prob, s, i, side) result(k)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side
  integer(ip_) :: segment

  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      if (s%work%summands(through(prob%A%val(k), side), prob%A%col(k))%infinite == 0) cycle
      if (prob%A%val(k) /= ZERO) return
    end do
    segment = s%conc(segment)
  end do
  k = 0
end function unbounded_entry

! No variable can move further from the bound at which it helps a side of row i than that side's
! slack allows.
subroutine tighten_from_row(prob, s, i, usable, slack, slack_error)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: i
  logical, intent(in) :: usable(2)
  real(rp_), intent(in) :: slack(2), slack_error(2)
  integer(ip_) :: segment, k, l, count
  real(rp_) :: bounds(2)
  integer :: side, own

  count = 0
  segment = i
  do while (segment /= END_OF_LIST)
    call list_wide_entries(prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1, prob%A%col, prob%A%val, s%work%summands, &
                           minval(merge(slack, huge(slack), usable)), s%work%listed, count)
    segment = s%conc(segment)
  end do
  do l = 1, count
    k = s%work%listed(l)
    bounds = s%work%columns(prob%A%col(k))%bound   ! as the slacks saw them
    do side = LO, UP
      if (.not. usable(side)) cycle
      own = through(prob%A%val(k), side)
      call propose_bound(prob, s, k, own, bounds(3 - own), slack(side), slack_error(side))
    end do
  end do
end subroutine tighten_from_row

! Add to a list the entries whose variable can move the row by more than `slack`.
pure subroutine list_wide_entries(first, last, col, val, summands, slack, list, count)
  integer(ip_), value :: first, last
  integer(ip_), intent(in) :: col(*)
  real(rp_), intent(in) :: val(*)
  type(summand), intent(in) :: summands(2, *)
  real(rp_), value :: slack
  integer(ip_), intent(inout) :: list(*), count
  integer(ip_) :: k

  do k = first, last
    if (.not. abs(val(k)) > ZERO) cycle
    list(count + 1) = k
    associate (lower => summands(LO, col(k)), upper => summands(UP, col(k)))
      count = count + ior(ior(lower%infinite, upper%infinite), merge(1, 0, abs(val(k)) * (upper%value - lower%value) > slack))
    end associate
  end do
end subroutine list_wide_entries

! Accept origin + slack / |a|, outwards, as a bound on the variable of entry k if it is worth having.
subroutine propose_bound(prob, s, k, side, origin, slack, slack_error)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: k
  integer, value :: side
  real(rp_), value :: origin, slack, slack_error
  ! Bounds that are huge, or nearly meet, only make a solver's work harder.
  real(rp_), parameter :: LARGEST_BOUND = 1e7_rp_
  real(rp_), parameter :: LEAST_WIDTH = merge(1e-4_rp_, 1e-2_rp_, rp_ == dp_)
  real(rp_) :: value, gain, error

  associate (column => s%work%columns(prob%A%col(k)))
    value = origin + OUTWARD(side) * slack / abs(prob%A%val(k))
    gain = OUTWARD(side) * (column%bound(side) - value)
    if (gain <= s%mrbi * max(ONE, abs(column%bound(side))) .and. is_finite(s, column%bound(side))) return
    if (abs(value) > LARGEST_BOUND .or. has_grown(s, value)) return
    if (OUTWARD(side) * (value - column%bound(3 - side)) < LEAST_WIDTH * (ONE + abs(value))) return
    error = (slack_error + EPSMACH * s%work%rows(s%A_row(k))%largest) / abs(prob%A%val(k)) &
            + entry_error(s, k) * abs(value - origin)
    if (gain <= 2 * error + column%error(side) .or. .not. may_propagate(value, error)) return
  end associate
  if (may_transform(s, 1_ip_)) call tighten_bound(prob, s, k, side, merge(ZERO, value, abs(value) <= error), error)
end subroutine propose_bound
