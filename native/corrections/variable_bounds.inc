! Tightening, hardening and relaxing the bounds on x (see workspace.inc), and what rows imply.
!
! Restore undoes a tightening by row i as follows. If z(j) points at the tightened bound, it moves
! to the row: y(i) grows by d = z(j) / a(i,j), and each z(k) falls by a(i,k) d. That keeps Hx + g
! = A'y + z, and splits z(j)'s complementarity gap among the row and the bounds that implied the
! new one, so it is right for every z(j), however inexact.

subroutine set_current_bound(s, j, side, value, error)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  real(rp_), value :: value
  real(sp_), value :: error

  s%work%columns(j)%bound(side) = value
  s%work%columns(j)%error(side) = error
  s%work%summands(side, j) = summand_of(s, value, error)
end subroutine set_current_bound

! Harden the bounds at which row i, less column `except`, takes the given side of its range.
subroutine harden_row(prob, s, i, side, except)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i, except
  integer, intent(in) :: side
  integer(ip_) :: segment, k, j
  integer :: own

  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      j = prob%A%col(k)
      if (prob%X_status(j) <= ELIMINATED .or. prob%A%val(k) == ZERO .or. j == except) cycle
      own = through(prob%A%val(k), side)
      s%work%columns(j)%hard(own) = s%work%columns(j)%bound(own)
      s%work%columns(j)%hard_error(own) = s%work%columns(j)%error(own)
    end do
    segment = s%conc(segment)
  end do
end subroutine harden_row

! Needs no record: multipliers for the looser bound are multipliers for the tighter one.
subroutine relax_bound(s, j, side)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side

  call set_current_bound(s, j, side, s%work%columns(j)%hard(side), s%work%columns(j)%hard_error(side))
end subroutine relax_bound

! Tighten a current bound of the variable of entry k to what the row of that entry implies.
subroutine tighten_bound(prob, s, k, side, value, error)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  integer, intent(in) :: side
  real(rp_), intent(in) :: value, error
  ! A small gain is kept, but does not by itself send the analysis back to the column's rows.
  real(rp_), parameter :: NOTABLE_GAIN = 0.25_rp_
  integer(ip_) :: j

  j = prob%A%col(k)
  associate (bound => s%work%columns(j)%bound)
    if (abs(bound(side) - value) >= NOTABLE_GAIN * min(bound(UP) - bound(LO), max(ONE, abs(value)))) &
      call announce_bounds(s, j)
  end associate
  call record_transformation(s, merge(X_LOWER_UPDATED_P, X_UPPER_UPDATED_P, side == LO), j, k, &
                             s%work%columns(j)%bound(side))
  if (allocated(s%work%previous)) s%work%previous(side, j) = s%work%columns(j)%bound(side)
  call set_current_bound(s, j, side, value, real(error, sp_))
end subroutine tighten_bound

! Note that the rows of column j need another look. A dense column may be tightened by each of its
! rows, so they are marked later, once.
subroutine announce_bounds(s, j)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j

  if (s%work%columns(j)%announced) return
  s%work%columns(j)%announced = .true.
  call push(s%work%tightened, j)
end subroutine announce_bounds

subroutine mark_announced_rows(prob, s)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: j, k
  logical :: all_rows

  all_rows = s%work%tightened%size > s%m_active
  do while (s%work%tightened%size > 0)
    j = pop(s%work%tightened)
    s%work%columns(j)%announced = .false.
    if (all_rows .or. prob%X_status(j) <= ELIMINATED) cycle
    k = s%A_col_f(j)
    do while (k /= END_OF_LIST)
      s%work%stale_row(s%A_row(k)) = .true.
      s%work%rows(s%A_row(k))%changed = s%npass
      k = s%A_col_n(k)
    end do
  end do
  if (.not. all_rows) return
  s%work%stale_row = .true.
  s%work%rows%changed = s%npass
end subroutine mark_announced_rows

! Turn the row of entry k into hard bounds on that entry's variable, given the range of the rest
! of the row. Takes up to two transformations. False if it is unsafe; nothing has then changed.
logical function bounds_imposed(prob, s, k, rest) result(imposed)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  type(activity), intent(in) :: rest
  real(rp_) :: value(2), error(2), a, excess, tolerance
  logical :: binds(2)
  integer :: side

  imposed = .false.
  a = abs(prob%A%val(k))
  associate (column => s%work%columns(prob%A%col(k)))
    do side = LO, UP
      call implied_bound(prob, s, k, side, rest, value(side), error(side))
      binds(side) = OUTWARD(side) * (column%hard(side) - value(side)) > ZERO
      if (.not. binds(side)) cycle
      if (has_grown(s, value(side)) .or. .not. is_trusted(value(side), error(side))) return

      ! A bound that meets the opposite one up to rounding fixes the variable.
      excess = OUTWARD(side) * (column%bound(3 - side) - value(side))
      tolerance = error(side) + column%error(3 - side)
      if (is_conclusive(a * excess, a * tolerance)) call stop_analysis(s, PRIMAL_INFEASIBLE, &
        'contradicts the bounds on its variables', 'c', s%A_row(k))
      if (.not. is_negligible(excess, tolerance)) return
      if (excess >= -tolerance) then
        value(side) = column%bound(3 - side)
        error(side) = column%error(3 - side)
      end if
    end do
    if (all(binds)) value(LO) = min(value(LO), value(UP))

    do side = LO, UP
      if (.not. binds(side)) cycle
      if (OUTWARD(side) * (column%bound(side) - value(side)) > ZERO) then
        call tighten_bound(prob, s, k, side, value(side), error(side))
        call announce_bounds(s, prob%A%col(k))
      end if
      column%hard(side) = value(side)
      column%hard_error(side) = real(error(side), sp_)
    end do
  end associate
  imposed = .true.
end function bounds_imposed

! The bound that the row of entry k puts on its variable, given the range of the rest of the row.
! It is huge if there is none.
pure subroutine implied_bound(prob, s, k, side, rest, value, error)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k
  integer, intent(in) :: side
  type(activity), intent(in) :: rest
  real(rp_), intent(out) :: value, error
  real(rp_) :: a, limit
  integer :: row_side

  a = prob%A%val(k)
  row_side = through(a, side)
  limit = row_bound(prob, s%A_row(k), row_side)
  value = OUTWARD(side) * huge(value) * HALF
  error = ZERO
  if (rest%infinite(3 - row_side) > 0 .or. .not. is_finite(s, limit)) return
  value = (limit - rest%value(3 - row_side)) / a
  error = (s%work%rows(s%A_row(k))%error(row_side) + rest%error(3 - row_side)) / abs(a) &
          + entry_error(s, k) * abs(value)
  value = cleaned(value, error)
end subroutine implied_bound

! Takes one transformation, for which the caller has asked.
subroutine fix_if_bounds_meet(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: j

  associate (column => s%work%columns(j))
    if (column%bound(LO) /= column%bound(UP) .or. .not. may_fix(s, column%bound(LO))) return
    call fix_variable(prob, s, j, column%bound(LO), real(maxval(column%error), rp_), 0)
  end associate
end subroutine fix_if_bounds_meet
