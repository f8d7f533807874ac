! Columns with at most two entries in A, and the test for bounds that their rows make redundant.

subroutine analyse_special_columns(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: j
  integer :: most

  s%work%split_deferred = .false.
  do while (s%work%short_columns%size > 0)
    s%work%columns(pop(s%work%short_columns))%queued = .false.
  end do
  ! Singletons first, since they cause no fill. A column that shrinks comes back in the queue.
  do most = 1, 2
    do j = 1, prob%n
      if (prob%X_status(j) <= ELIMINATED .or. max(s%A_col_s(j), 1_ip_) /= most) cycle
      call analyse_special_column(prob, s, j)
      do while (s%work%short_columns%size > 0)
        associate (next => (pop(s%work%short_columns)))
          s%work%columns(next)%queued = .false.
          if (prob%X_status(next) > ELIMINATED .and. s%A_col_s(next) <= most) call analyse_special_column(prob, s, next)
        end associate
      end do
      if (s%outcome%status /= OK) return
    end do
  end do
end subroutine analyse_special_columns

subroutine analyse_special_column(prob, s, j)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: j

  if (s%A_col_s(j) == 0) then
    if (is_due(s, s%prev_control%unc_variables_freq)) call analyse_unconstrained(prob, s, j)
  else if (.not. is_linear(prob, s, j)) then
    return
  else if (s%A_col_s(j) == 1) then
    if (is_due(s, s%prev_control%singleton_columns_freq)) call analyse_singleton(prob, s, j)
  else
    if (is_due(s, s%prev_control%doubleton_columns_freq)) call analyse_doubleton(prob, s, j)
  end if
end subroutine analyse_special_column

pure logical function is_due(s, frequency)
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: frequency

  is_due = frequency == 1
  if (frequency > 1) is_due = mod(s%npass - 1, frequency) == 0
end function is_due

! Whether the row of entry k makes a hard bound of its variable redundant. A long row is asked by
! many columns, so its range is estimated once a pass, and summed afresh only to confirm.
logical function row_implies(prob, s, k, side) result(implies)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  integer, intent(in) :: side
  type(activity) :: rest
  real(rp_) :: own
  integer(ip_) :: i, j
  integer :: far

  i = s%A_row(k)
  j = prob%A%col(k)
  far = 3 - through(prob%A%val(k), side)
  implies = is_finite(s, merge(prob%C_u(i), prob%C_l(i), far == LO))
  if (.not. implies) return
  if (s%work%rows(i)%estimated /= s%npass) s%work%estimates(i) = row_activity(prob, s, i, .false., 0_ip_)
  s%work%rows(i)%estimated = s%npass
  rest = s%work%estimates(i)
  own = s%work%columns(j)%bound(3 - side)
  if (is_finite(s, own)) then
    rest%value(far) = rest%value(far) - prob%A%val(k) * own
  else
    rest%infinite(far) = rest%infinite(far) - 1
  end if
  implies = is_implied(prob, s, k, side, rest)
  if (.not. implies) return
  implies = is_implied(prob, s, k, side, row_activity(prob, s, i, .false., j))
  if (.not. implies) s%work%rows(i)%estimated = 0
end function row_implies

pure logical function is_implied(prob, s, k, side, rest)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k
  integer, intent(in) :: side
  type(activity), intent(in) :: rest
  real(rp_) :: value, error, excess

  call implied_bound(prob, s, k, side, rest, value, error)
  associate (column => s%work%columns(prob%A%col(k)))
    excess = OUTWARD(side) * (value - column%hard(side))
    is_implied = excess <= error + column%hard_error(side) .and. is_trusted(column%hard(side), excess + error)
  end associate
end function is_implied

! Make sure that what row_implies found stays true once the bound is gone.
subroutine rely_on_row(prob, s, k, side)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  integer, intent(in) :: side
  integer(ip_) :: i, j

  i = s%A_row(k)
  j = prob%A%col(k)
  if (is_implied(prob, s, k, side, row_activity(prob, s, i, .true., j))) return
  call harden_row(prob, s, i, 3 - through(prob%A%val(k), side), j)
end subroutine rely_on_row

! Whether the cost of the variable of entry k can safely be moved to the rest of its row.
pure logical function may_move_cost(prob, s, k)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k

  associate (largest => s%work%rows(s%A_row(k))%largest, pivot => prob%A%val(k))
    may_move_cost = is_stable(s, largest, pivot) .and. .not. has_grown(s, prob%G(prob%A%col(k)) / pivot * largest)
  end associate
end function may_move_cost

! Given that the row of entry k has this value, subtract g(j) / a(i,j) times it from the objective.
subroutine move_cost(prob, s, k, value)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: k
  real(rp_), intent(in) :: value
  real(rp_) :: y, error
  integer(ip_) :: l, count

  y = prob%G(prob%A%col(k)) / prob%A%val(k)
  if (y == ZERO) return
  error = s%work%columns(prob%A%col(k))%cost_error / abs(prob%A%val(k)) + entry_error(s, k) * abs(y)
  prob%f = prob%f + y * value
  call gather_row(prob, s, s%A_row(k), count)
  do l = 1, count
    associate (other => s%work%combined(l)%source)
      if (other /= k) call shift_cost(prob, s, prob%A%col(other), -y * prob%A%val(other), &
                                      abs(prob%A%val(other)) * (error + entry_error(s, other) * abs(y)))
    end associate
  end do
end subroutine move_cost
