! Columns with at most two entries in A, and the test for bounds that their rows make redundant.

subroutine analyse_special_columns(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: j, l, most, count

  call mark_announced_rows(prob, s)
  do while (s%work%short_columns%size > 0)
    j = pop(s%work%short_columns)
    s%work%columns(j)%queued = .false.
    call note_first_row_changed(prob, s, j)
  end do
  ! Singletons first, since they cause no fill. A column that shrinks comes back in the queue.
  do most = 1, 2
    call select_between(prob%n, s%A_col_s, 2 * most - 2, most, s%work%listed, count)
    do l = 1, count
      j = s%work%listed(l)
      if (prob%X_status(j) <= ELIMINATED .or. max(s%A_col_s(j), 1_ip_) /= most) cycle
      if (has_news(prob, s, j)) call analyse_special_column(prob, s, j)
      do while (s%work%short_columns%size > 0)
        associate (next => (pop(s%work%short_columns)))
          s%work%columns(next)%queued = .false.
          if (s%A_col_s(next) > most) then
            call note_first_row_changed(prob, s, next)
          else if (prob%X_status(next) > ELIMINATED) then
            call analyse_special_column(prob, s, next)
          end if
        end associate
      end do
      if (s%outcome%status /= OK) return
    end do
  end do
  if (is_due(s, s%prev_control%singleton_columns_freq) .and. is_due(s, s%prev_control%doubleton_columns_freq)) &
    s%work%special_pass = s%npass
end subroutine analyse_special_columns

! A column that has shrunk needs another look, as if one of its rows had changed.
subroutine note_first_row_changed(prob, s, j)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j

  if (s%A_col_s(j) > 0) s%work%rows(s%A_row(live_from(prob, s, s%A_col_f(j))))%changed = s%npass
end subroutine note_first_row_changed

! Whether column j is in no row, or in one that has changed since its last turn.
pure logical function has_news(prob, s, j)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j
  integer(ip_) :: k

  has_news = s%A_col_s(j) == 0 .or. s%work%special_pass == 0
  k = s%A_col_f(j)
  do while (k /= END_OF_LIST .and. .not. has_news)
    has_news = s%work%rows(s%A_row(k))%changed >= s%work%special_pass .and. prob%C_status(s%A_row(k)) > ELIMINATED
    k = s%A_col_n(k)
  end do
end function has_news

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
  integer(ip_), value :: k
  integer, value :: side
  real(rp_) :: limit, own, reach
  integer(ip_) :: i, j
  integer :: far

  implies = .false.
  i = s%A_row(k)
  far = 3 - through(prob%A%val(k), side)
  limit = row_bound(prob, i, 3 - far)
  if (.not. is_finite(s, limit)) return
  associate (row => s%work%rows(i))
    if (row%estimated(far) /= s%npass) call estimate_range(prob, s, i, far)
    if (row%unbounded(far) > 1) return
    j = prob%A%col(k)
    own = s%work%columns(j)%bound(3 - side)
    if (is_finite(s, own) .and. row%unbounded(far) > 0) return
    if (.not. is_finite(s, own)) own = ZERO

    ! With x(j) at its bound, the rest of the row must fall short of the limit.
    own = prob%A%val(k) * own
    reach = row%estimate(far) - own + prob%A%val(k) * s%work%columns(j)%hard(side)
    if (OUTWARD(far) * (reach - limit) > HUNDRED * EPSMACH * (abs(limit) + abs(own)) + row%error(3 - far)) return
    implies = is_implied(prob, s, k, side, partial_activity(prob, s, i, .false., j))
    if (.not. implies .and. row%span > 64) row%unbounded(far) = 2   ! once misled is enough
  end associate
end function row_implies

subroutine estimate_range(prob, s, i, side)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: i
  integer, value :: side

  associate (row => s%work%rows(i))
    call sum_side(prob%A%ptr, prob%A%col, prob%A%val, s%work%summands, row%estimate(side), row%unbounded(side))
    row%estimated(side) = s%npass
  end associate

contains

  pure subroutine sum_side(ptr, col, val, summands, total, unbounded)
    integer(ip_), intent(in) :: ptr(*), col(*)
    real(rp_), intent(in) :: val(*)
    type(summand), intent(in) :: summands(2, *)
    real(rp_), intent(out) :: total
    integer(ip_), intent(out) :: unbounded
    integer(ip_) :: segment, k

    total = ZERO
    unbounded = 0
    segment = i
    do while (segment /= END_OF_LIST)
      do k = ptr(segment), ptr(segment + 1) - 1
        if (.not. abs(val(k)) > ZERO) cycle
        associate (bound => summands(through(val(k), side), col(k)))
          total = total + val(k) * bound%value
          unbounded = unbounded + bound%infinite
        end associate
        if (unbounded > 1) return
      end do
      segment = s%conc(segment)
    end do
  end subroutine sum_side
end subroutine estimate_range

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
  if (is_implied(prob, s, k, side, partial_activity(prob, s, i, .true., j))) return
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
