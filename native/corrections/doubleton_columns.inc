! Linear variables that are in two rows, one of them an equality.
!
! If x(j) needs no bounds, the equality replaces it in the other row and the objective, and goes.
! Restore solves the equality for x(j), sets z(j) = 0, and solves column j for the equality's y.

subroutine analyse_doubleton(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  ! A row that stays is summed for each column that relies on it.
  integer(ip_), parameter :: LONGEST_WITNESS = 200
  integer(ip_) :: k(2), rows(2), witness(2)
  logical :: equality(2), free
  integer :: side, l

  k(1) = live_from(prob, s, s%A_col_f(j))
  k(2) = live_from(prob, s, s%A_col_n(k(1)))
  if (.not. (is_equality(prob, s%A_row(k(1))) .or. is_equality(prob, s%A_row(k(2))))) return
  ! The equality's entries move, so prefer the shorter row: a chain then takes n log n steps.
  if (s%work%rows(s%A_row(k(2)))%span < s%work%rows(s%A_row(k(1)))%span) k = [k(2), k(1)]
  rows = [s%A_row(k(1)), s%A_row(k(2))]
  equality = [is_equality(prob, rows(1)), is_equality(prob, rows(2))]
  if (equality(1) .and. s%work%rows(rows(2))%span > 4 * s%work%rows(rows(1))%span + 64) equality(2) = .false.

  ! An equality with two entries can hand the bounds of x(j) to its other variable.
  witness = 0
  do l = 1, 2
    if (equality(l) .and. s%A_row_s(rows(l)) == 2) call substitute_doubleton(prob, s, k(l), k(3 - l), witness)
    if (prob%X_status(j) <= ELIMINATED) return
  end do

  do side = LO, UP
    free = .not. is_finite(s, s%work%columns(j)%hard(side))
    do l = 1, 2
      if (free .or. (s%work%rows(rows(l))%span > LONGEST_WITNESS .and. l /= merge(1, 2, equality(1)))) cycle
      free = row_implies(prob, s, k(l), side)
      if (free) witness(side) = k(l)
    end do
    if (.not. free) return
  end do
  do l = 1, 2
    if (equality(l) .and. s%A_row_s(rows(l)) /= 2) call substitute_doubleton(prob, s, k(l), k(3 - l), witness)
    if (prob%X_status(j) <= ELIMINATED) return
  end do
end subroutine analyse_doubleton

! `witness` holds, for each side, the entry whose row implies that bound of x(j), or 0.
subroutine substitute_doubleton(prob, s, pivot, cancelled, witness)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: pivot, cancelled, witness(2)
  integer(ip_) :: j, equality, other, count, fill, partner
  logical :: shifts
  integer :: side

  j = prob%A%col(pivot)
  equality = s%A_row(pivot)
  other = s%A_row(cancelled)
  shifts = s%A_row_s(equality) == 2
  if (.not. may_move_cost(prob, s, pivot)) return
  call gather_row(prob, s, equality, count)
  call match_entries(prob, s, count, other, fill)
  if (fill < 0) return
  if (fill > 0 .and. real(s%A_row_s(other) + fill - 1, rp_) > &
      s%max_fill_prop * real(prob%A%ptr(other + 1) - prob%A%ptr(other), rp_)) return
  if (plan_combination(prob, s, count, pivot, cancelled) == 0) return
  if (.not. may_transform(s, 5_ip_)) return

  do side = LO, UP
    if (witness(side) > 0) call rely_on_row(prob, s, witness(side), side)
    call relax_bound(s, j, side)
  end do
  if (shifts) then
    partner = s%work%combined(1)%source + s%work%combined(2)%source - pivot
    if (.not. bounds_imposed(prob, s, partner, partial_activity(prob, s, equality, .true., prob%A%col(partner)))) return
  end if

  call record_transformation(s, A_ROWS_MERGED, pivot, cancelled, prob%C_l(equality))
  call move_cost(prob, s, pivot, prob%C_l(equality))
  call drop_column(prob, s, j, ZERO, ZERO)
  call apply_combination(prob, s, count, pivot, cancelled)
  call remove_row(prob, s, equality, ZERO)
  if (fill > 0) call append_fill(prob, s, count, equality, other)
  call note_row_changed(s, other)
  if (shifts) call fix_if_bounds_meet(prob, s, prob%A%col(partner))
end subroutine substitute_doubleton

! The entries that the other row lacks stay where the equality had them, and become part of it.
subroutine append_fill(prob, s, count, equality, other)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: count, equality, other
  integer(ip_) :: l, j

  associate (row => s%work%rows(other), gone => s%work%rows(equality))
    call record_detail(s, A_ROWS_JOINED, row%last, equality, ZERO)
    s%conc(row%last) = equality
    row%last = gone%last
    row%span = row%span + gone%span
    row%signature = ior(row%signature, gone%signature)
  end associate
  do l = 1, count
    associate (entry => s%work%combined(l))
      j = prob%A%col(entry%source)
      if (prob%X_status(j) <= ELIMINATED) cycle
      if (entry%target > 0) then
        call change_entry(prob, s, entry%source, ZERO, 0_ip_)
      else
        s%A_row(entry%source) = other
        call change_entry(prob, s, entry%source, entry%value, entry%ulps)
        s%A_row_s(other) = s%A_row_s(other) + 1
        s%A_col_s(j) = s%A_col_s(j) + 1
        s%a_ne_active = s%a_ne_active + 1
      end if
    end associate
  end do
end subroutine append_fill
