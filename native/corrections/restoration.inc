! Undoing the records in memory, last first. Each reduction states its rule where it is made.
!
! No step compares a multiplier with a tolerance, and x never depends on y or z. Each keeps the
! dual residual of every column, and the sum of the complementarity gaps, as the solver left them.
! An eliminated column still has the cost and bounds that it had then, and a row its bounds.

subroutine undo_records(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: l, i, j, kind, shifted_row, shifted_column
  real(rp_) :: r, shift

  shifted_row = 0
  shift = ZERO
  do l = s%tm, 1, -1
    kind = s%hist_type(l)
    i = s%hist_i(l)
    j = s%hist_j(l)
    r = s%hist_r(l)
    if (s%level >= ACTION) write (s%out, '(a, 3(1x, i0), es12.4)') '   undoing the record', kind, i, j, r
    if (kind == X_LOWER_UPDATED_P .or. kind == X_UPPER_UPDATED_P) then
      call undo_tightening(merge(LO, UP, kind == X_LOWER_UPDATED_P))
      cycle
    end if
    call apply_shift

    select case (kind)
    case (X_LOWER_UPDATED); prob%X_l(i) = r
    case (X_UPPER_UPDATED); prob%X_u(i) = r
    case (C_LOWER_UPDATED); prob%C_l(i) = r
    case (C_UPPER_UPDATED); prob%C_u(i) = r
    case (A_ENTRY_CHANGED); prob%A%val(i) = r
    case (A_ROWS_JOINED); call undo_join(prob, s, i, j)
    case (A_ROWS_COMBINED); prob%Y(i) = prob%Y(i) + r * prob%Y(j)
    case (C_REMOVED_YV)
      prob%C_status(i) = ACTIVE
      prob%Y(i) = r
    case (C_REMOVED_FL); call undo_forcing(prob, s, i, LO)
    case (C_REMOVED_FU); call undo_forcing(prob, s, i, UP)
    case (X_FIXED_DF)
      call reactivate(prob, i, r, ZERO)
      prob%Z(i) = reduced_cost(prob, s, i)
      if (j == LO) prob%Z(i) = max(prob%Z(i), ZERO)
      if (j == UP) prob%Z(i) = min(prob%Z(i), ZERO)
    case (X_SUBSTITUTED)
      call reactivate(prob, i, solved_from_row(prob, s, j, [r, r], ZERO), ZERO)
    case (X_BOUNDS_TO_C)
      associate (row => s%A_row(i), a => prob%A%val(i))
        call reactivate(prob, j, solved_from_row(prob, s, i, row_bounds(prob, row), ZERO), -a * prob%Y(row))
        prob%Y(row) = prob%Y(row) + prob%G(j) / a
      end associate
    case (A_ROWS_MERGED)
      call reactivate(prob, prob%A%col(i), solved_from_row(prob, s, i, [r, r], prob%A%val(j)), ZERO)
      prob%Y(s%A_row(i)) = (prob%G(prob%A%col(i)) - prob%A%val(j) * prob%Y(s%A_row(j))) / prob%A%val(i)
    case (X_MERGE); call undo_merge(prob, s, i, j, r)
    case (X_REDUCTION); call undo_redundant(prob, s, j, merge(LO, UP, i < 0))
    case (H_ELIMINATION); call undo_hessian_elimination(prob, s, i, j, r)
    end select
  end do
  call apply_shift

contains

  ! One visit to a row tightens many bounds. Their shifts add up, and the row is swept once.
  subroutine undo_tightening(side)
    integer, intent(in) :: side
    real(rp_) :: z

    if (side == LO) prob%X_l(i) = r
    if (side == UP) prob%X_u(i) = r
    if (s%A_row(j) /= shifted_row) call apply_shift
    z = prob%Z(i) - prob%A%val(j) * shift
    if (OUTWARD(side) * z >= ZERO) return
    shifted_row = s%A_row(j)
    shifted_column = i
    shift = prob%Z(i) / prob%A%val(j)
  end subroutine undo_tightening

  subroutine apply_shift
    if (shifted_row == 0) return
    call shift_multiplier(prob, s, shifted_row, shift)
    prob%Z(shifted_column) = ZERO
    shifted_row = 0
    shift = ZERO
  end subroutine apply_shift
end subroutine undo_records

subroutine reactivate(prob, j, x, z)
  type(QPT_problem_type), intent(inout) :: prob
  integer(ip_), value :: j
  real(rp_), value :: x, z

  prob%X_status(j) = ACTIVE
  prob%X(j) = x
  prob%Z(j) = z
end subroutine reactivate

! Add to y(i), and keep Hx + g = A'y + z.
subroutine shift_multiplier(prob, s, i, amount)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  real(rp_), intent(in) :: amount
  integer(ip_) :: segment, k, j

  prob%Y(i) = prob%Y(i) + amount
  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      j = prob%A%col(k)
      if (prob%X_status(j) > ELIMINATED) prob%Z(j) = prob%Z(j) - prob%A%val(k) * amount
    end do
    segment = s%conc(segment)
  end do
end subroutine shift_multiplier

! g(j) + (Hx - A'y)(j), over what is active.
pure real(rp_) function reduced_cost(prob, s, j) result(z)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j
  integer(ip_) :: k

  z = prob%G(j)
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    z = z - prob%A%val(k) * prob%Y(s%A_row(k))
    k = live_from(prob, s, s%A_col_n(k))
  end do
  if (prob%H%ne == 0) return
  do k = prob%H%ptr(j), prob%H%ptr(j + 1) - 1
    if (prob%X_status(prob%H%col(k)) > ELIMINATED) z = z + prob%H%val(k) * prob%X(prob%H%col(k))
  end do
  k = s%H_col_f(j)
  do while (k /= END_OF_LIST)
    if (prob%X_status(s%H_row(k)) > ELIMINATED) z = z + prob%H%val(k) * prob%X(s%H_row(k))
    k = s%H_col_n(k)
  end do
end function reduced_cost

pure real(rp_) function row_value(prob, s, i) result(c)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  integer(ip_) :: segment, k

  c = ZERO
  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      if (prob%X_status(prob%A%col(k)) > ELIMINATED) c = c + prob%A%val(k) * prob%X(prob%A%col(k))
    end do
    segment = s%conc(segment)
  end do
end function row_value

! The t nearest to zero with rest + a t within `allowed` and t within `bounds`. If the solver's
! errors leave none, `bounds_first` says which of the two to respect.
pure real(rp_) function fitting_value(s, rest, a, allowed, bounds, bounds_first) result(t)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: rest, a, allowed(2), bounds(2)
  logical, intent(in) :: bounds_first
  integer :: side

  t = min(max(ZERO, bounds(LO)), bounds(UP))
  do side = LO, UP
    if (.not. is_finite(s, allowed(side))) cycle
    if (OUTWARD(side) * (rest + a * t - allowed(side)) > ZERO) t = (allowed(side) - rest) / a
  end do
  if (bounds_first) t = min(max(t, bounds(LO)), bounds(UP))
end function fitting_value

! The value of the eliminated variable of entry k that puts its row within `allowed`. An error of
! the solver's goes where it is smaller: to the bound, or to the rows. `also` is the variable's
! coefficient in a second row.
pure real(rp_) function solved_from_row(prob, s, k, allowed, also)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k
  real(rp_), intent(in) :: allowed(2), also

  associate (a => prob%A%val(k), j => prob%A%col(k))
    solved_from_row = fitting_value(s, row_value(prob, s, s%A_row(k)), a, allowed, [prob%X_l(j), prob%X_u(j)], &
                                    bounds_first=max(abs(a), abs(also)) < ONE)
  end associate
end function solved_from_row

subroutine undo_join(prob, s, last, i)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: last, i
  integer(ip_) :: segment

  s%conc(last) = END_OF_LIST
  segment = i
  do while (segment /= END_OF_LIST)
    s%A_row(prob%A%ptr(segment):prob%A%ptr(segment + 1) - 1) = i
    segment = s%conc(segment)
  end do
end subroutine undo_join

subroutine undo_forcing(prob, s, i, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side
  integer(ip_) :: segment, k, j, deciding
  real(rp_) :: y

  y = ZERO
  deciding = 0
  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      j = prob%A%col(k)
      if (prob%X_status(j) <= ELIMINATED .or. prob%A%val(k) == ZERO) cycle
      if (OUTWARD(side) * (prob%Z(j) / prob%A%val(k) - y) >= ZERO) cycle
      y = prob%Z(j) / prob%A%val(k)
      deciding = j
    end do
    segment = s%conc(segment)
  end do
  prob%C_status(i) = ACTIVE
  prob%Y(i) = ZERO
  if (deciding == 0) return
  call shift_multiplier(prob, s, i, y)
  prob%Z(deciding) = ZERO
end subroutine undo_forcing

subroutine undo_merge(prob, s, j, kept, ratio)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j, kept
  real(rp_), intent(in) :: ratio

  call reactivate(prob, j, fitting_value(s, prob%X(kept), -ratio, [prob%X_l(kept), prob%X_u(kept)], &
                                         [prob%X_l(j), prob%X_u(j)], bounds_first=.true.), ratio * prob%Z(kept))
  prob%X(kept) = prob%X(kept) - ratio * prob%X(j)
end subroutine undo_merge

subroutine undo_redundant(prob, s, j, side)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  real(rp_) :: x, needed
  integer(ip_) :: k

  x = min(max(ZERO, prob%X_l(j)), prob%X_u(j))
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    needed = solved_from_row(prob, s, k, row_bounds(prob, s%A_row(k)), ZERO)
    if (OUTWARD(side) * (needed - x) > ZERO) x = needed
    k = live_from(prob, s, s%A_col_n(k))
  end do
  call reactivate(prob, j, x, ZERO)
end subroutine undo_redundant

subroutine undo_hessian_elimination(prob, s, j, k, old_diagonal)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j, k
  real(rp_), intent(in) :: old_diagonal
  integer(ip_) :: p

  p = merge(s%H_row(k), prob%H%col(k), prob%H%col(k) == j)
  if (p < 1) return
  if (prob%H%ptr(p + 1) == prob%H%ptr(p) .or. prob%H%ptr(j + 1) == prob%H%ptr(j)) return
  prob%H%val(prob%H%ptr(p + 1) - 1) = old_diagonal
  call reactivate(prob, j, -(prob%G(j) + prob%H%val(k) * prob%X(p)) / prob%H%val(prob%H%ptr(j + 1) - 1), ZERO)
end subroutine undo_hessian_elimination

! Copies, rather than arithmetic done backwards, give the original data back exactly.
subroutine give_back_data(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s

  prob%f = s%f_original
  if (allocated(s%g_original)) prob%G(:prob%n) = s%g_original
  prob%Z_l(:prob%n) = s%M_INFINITY
  prob%Z_u(:prob%n) = s%P_INFINITY
  if (allocated(s%z_l2)) prob%Z_l(:prob%n) = s%z_l2
  if (allocated(s%z_u2)) prob%Z_u(:prob%n) = s%z_u2
  if (prob%m == 0) return
  prob%C_l(:prob%m) = s%c_l2
  prob%C_u(:prob%m) = s%c_u2
  if (allocated(s%y_l2)) prob%Y_l(:prob%m) = s%y_l2
  if (allocated(s%y_u2)) prob%Y_u(:prob%m) = s%y_u2
end subroutine give_back_data
