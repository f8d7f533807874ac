! Reducing a class of parallel columns.
!
! Measure each variable in units of its leading entry. The columns are then equal, and their z
! differ by their unit costs alone. Columns of equal unit cost merge. If one can rise without end
! its z is not negative, so the dearer ones sit at their lower bounds; and likewise for falling.

subroutine reduce_class(prob, s, head)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: head
  integer(ip_) :: count, l, j, kept, endless(2), sorting
  integer :: side

  count = 0
  do while (head > 0)
    count = count + 1
    s%work%class(count) = s%w_mn(head)
    s%work%unit_cost(count) = unit_cost(s%w_mn(head))
    head = s%work%next_member(head)
  end do
  ! This leaves the dearest first.
  call SORT_heapsort_build(count, s%work%unit_cost, sorting, ix=s%work%class)
  do l = count, 2, -1
    call SORT_heapsort_smallest(l, s%work%unit_cost, sorting, ix=s%work%class)
  end do

  kept = s%work%class(1)
  do l = 2, count
    j = s%work%class(l)
    if (abs(unit_cost(j) - unit_cost(kept)) <= cost_error(j) + cost_error(kept)) call merge_columns(prob, s, j, kept)
    if (prob%X_status(j) > ELIMINATED) kept = j
  end do

  endless = 0
  do l = 1, count
    j = s%work%class(l)
    if (prob%X_status(j) <= ELIMINATED) cycle
    if (is_endless(j, UP)) endless(UP) = j
    if (is_endless(j, LO) .and. endless(LO) == 0) endless(LO) = j
  end do
  if (all(endless > 0)) then
    associate (gain => unit_cost(endless(LO)) - unit_cost(endless(UP)), &
               unit => min(abs(leading_value(prob, s, endless(LO))), abs(leading_value(prob, s, endless(UP)))))
      if (is_conclusive(unit * gain, unit * (cost_error(endless(LO)) + cost_error(endless(UP))))) call stop_analysis( &
        s, DUAL_INFEASIBLE, 'and a parallel column improve the objective without end', 'x', endless(UP))
      if (gain > ZERO) return
    end associate
  end if

  do side = LO, UP
    kept = endless(3 - side)
    if (kept == 0) cycle
    do l = 1, count
      j = s%work%class(l)
      if (prob%X_status(j) <= ELIMINATED .or. is_endless(j, side)) cycle
      if (OUTWARD(side) * (unit_cost(kept) - unit_cost(j)) <= ZERO) cycle
      if (.not. is_stable(s, leading_value(prob, s, j), leading_value(prob, s, kept))) cycle
      call relax_absent_bound(s, kept, through(leading_value(prob, s, kept), 3 - side))
      call fix_dominated(prob, s, j, through(leading_value(prob, s, j), side))
    end do
  end do

contains

  pure real(rp_) function unit_cost(j)
    integer(ip_), intent(in) :: j

    unit_cost = prob%G(j) / leading_value(prob, s, j)
  end function unit_cost

  pure real(rp_) function cost_error(j)
    integer(ip_), intent(in) :: j

    cost_error = s%work%columns(j)%cost_error / abs(leading_value(prob, s, j)) + lead_error(s, j) * abs(unit_cost(j))
  end function cost_error

  pure logical function is_endless(j, side)
    integer(ip_), intent(in) :: j
    integer, intent(in) :: side

    is_endless = .not. is_finite(s, s%work%columns(j)%hard(through(leading_value(prob, s, j), side)))
  end function is_endless
end subroutine reduce_class

! x(kept) stands for x(kept) + ratio x(j) from now on. Restore sets z(j) = ratio z(kept), and may
! split the sum in any way that respects the bounds: the complementarity gap is the same for all.
subroutine merge_columns(prob, s, j, kept)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j, kept
  type(activity) :: range
  real(rp_) :: ratio
  integer :: side

  ratio = leading_value(prob, s, j) / leading_value(prob, s, kept)
  if (.not. (is_stable(s, ratio, ONE) .and. is_stable(s, ONE, ratio))) return
  if (.not. is_trusted(prob%G(j), abs(prob%G(j) - ratio * prob%G(kept)))) return
  associate (column => s%work%columns(kept))
    range = activity()
    call add_term(s, range, ONE, EPSMACH, column%hard, column%hard_error)
    call add_term(s, range, ratio, lead_error(s, j) + lead_error(s, kept), s%work%columns(j)%hard, s%work%columns(j)%hard_error)
    if (has_grown(s, range%value(LO)) .or. has_grown(s, range%value(UP))) return
    if (.not. may_transform(s, 1_ip_)) return

    call record_transformation(s, X_MERGE, j, kept, ratio)
    do side = LO, UP
      call record_detail(s, merge(X_LOWER_UPDATED, X_UPPER_UPDATED, side == LO), kept, 0_ip_, column%hard(side))
      column%hard(side) = merge(cleaned(range%value(side), range%error(side)), OUTWARD(side) * s%INFINITY, &
                                range%infinite(side) == 0)
      column%hard_error(side) = real(range%error(side), sp_)
    end do
    column%hard(LO) = minval(column%hard)
  end associate
  do side = LO, UP
    call relax_bound(s, kept, side)
    call relax_bound(s, j, side)
  end do
  s%work%dual_stale(kept) = .true.
  call announce_bounds(s, kept)
  prob%X(kept) = prob%X(kept) + ratio * prob%X(j)
  call drop_column(prob, s, j, ZERO, ZERO)
end subroutine merge_columns
