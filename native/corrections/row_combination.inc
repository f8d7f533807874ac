! Adding a multiple of an equality to another row, for doubleton columns and sparsification.
! The equality's live entries are the first `count` sources of s%work%combined.

! Find each of the equality's columns in row `other`, and count those that it lacks. The count is
! negative if the search would take too long.
subroutine match_entries(prob, s, count, other, missing)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: count, other
  integer(ip_), intent(out) :: missing
  integer(ip_) :: l, k, segment

  missing = count
  associate (combined => s%work%combined)
    if (s%work%rows(other)%span > 8 * count + 16) then
      do l = 1, count
        combined(l)%target = entry_at(prob, s, other, prob%A%col(combined(l)%source))
        if (combined(l)%target > 0) missing = missing - 1
        if (combined(l)%target >= 0) cycle
        missing = -1
        return
      end do
      return
    end if

    do l = 1, count
      combined(l)%target = 0
      s%w_n(prob%A%col(combined(l)%source)) = l
    end do
    segment = other
    do while (segment /= END_OF_LIST)
      do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
        l = s%w_n(prob%A%col(k))
        if (l == 0 .or. prob%A%val(k) == ZERO) cycle
        combined(l)%target = k
        missing = missing - 1
      end do
      segment = s%conc(segment)
    end do
    do l = 1, count
      s%w_n(prob%A%col(combined(l)%source)) = 0
    end do
  end associate
end subroutine match_entries

! The position of a(i,j), 0 if it is zero, or -1 if neither row nor column can be searched quickly.
pure integer(ip_) function entry_at(prob, s, i, j) result(k)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i, j
  integer(ip_), parameter :: LONGEST_SEARCH = 256
  integer(ip_) :: first, last, appended, segment

  first = prob%A%ptr(i)
  last = prob%A%ptr(i + 1) - 1
  appended = s%work%rows(i)%span - (last - first + 1)
  if (s%A_col_s(j) <= min(max(appended, 4_ip_), LONGEST_SEARCH)) then
    k = s%A_col_f(j)
    do while (k /= END_OF_LIST)
      if (s%A_row(k) == i .and. prob%A%val(k) /= ZERO) return
      k = s%A_col_n(k)
    end do
    k = 0
    return
  end if

  ! The row's own segment is sorted.
  do while (first <= last)
    k = first + (last - first) / 2
    if (prob%A%col(k) == j .and. prob%A%val(k) /= ZERO) return
    if (prob%A%col(k) < j) then
      first = k + 1
    else
      last = k - 1
    end if
  end do
  k = -1
  if (appended > LONGEST_SEARCH) return
  segment = s%conc(i)
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      if (prob%A%col(k) == j .and. prob%A%val(k) /= ZERO) return
    end do
    segment = s%conc(segment)
  end do
  k = 0
end function entry_at

! Compute the entries of the other row once its entry `cancelled` is cancelled by the equality's
! entry `pivot`. Returns how many vanish, or 0 if one would keep too few correct digits.
integer(ip_) function plan_combination(prob, s, count, pivot, cancelled) result(vanished)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: count, pivot, cancelled
  real(rp_), parameter :: MOST_ERROR = merge(1e-12_rp_, 2e-5_rp_, rp_ == dp_)
  real(rp_) :: factor, factor_error, term, error
  integer(ip_) :: l, found

  vanished = 0
  found = 0
  factor = -prob%A%val(cancelled) / prob%A%val(pivot)
  factor_error = entry_error(s, cancelled) + entry_error(s, pivot)
  call find_shift(prob, s, pivot, cancelled, term, error)
  if (has_grown(s, term) .or. .not. may_shift_row(prob, s, s%A_row(cancelled), term, error)) return
  do l = 1, count
    associate (entry => s%work%combined(l))
      term = factor * prob%A%val(entry%source)
      entry%value = term
      error = (factor_error + entry_error(s, entry%source)) * abs(term)
      if (entry%target > 0) then
        entry%value = term + prob%A%val(entry%target)
        error = error + entry_error(s, entry%target) * abs(prob%A%val(entry%target))
      end if
      if (entry%source == pivot .or. (entry%target > 0 .and. abs(entry%value) <= error)) then
        entry%value = ZERO
        entry%ulps = 0
        found = found + 1
      else if (error >= MOST_ERROR * abs(entry%value) .or. has_grown(s, entry%value)) then
        return
      else
        entry%ulps = int(error / abs(entry%value) / EPSMACH, ip_)
      end if
    end associate
  end do
  vanished = found
end function plan_combination

! What the combination adds to the other row's bounds.
pure subroutine find_shift(prob, s, pivot, cancelled, amount, error)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: pivot, cancelled
  real(rp_), intent(out) :: amount, error
  real(rp_) :: factor

  factor = -prob%A%val(cancelled) / prob%A%val(pivot)
  amount = factor * prob%C_l(s%A_row(pivot))
  error = abs(factor) * s%work%rows(s%A_row(pivot))%error(LO) + abs(amount) * (entry_error(s, cancelled) + entry_error(s, pivot))
end subroutine find_shift

! Whether the bounds of row i would still be accurate after this shift.
pure logical function may_shift_row(prob, s, i, amount, error) result(may)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i
  real(rp_), intent(in) :: amount, error
  real(rp_), parameter :: MOST_ERROR = merge(1e-9_rp_, 1e-5_rp_, rp_ == dp_)

  may = error <= MOST_ERROR * (ONE + min(abs(prob%C_l(i) + amount), abs(prob%C_u(i) + amount)))
end function may_shift_row

! Carry out the plan for the other row's bounds, and for the entries that it already has.
subroutine apply_combination(prob, s, count, pivot, cancelled)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: count, pivot, cancelled
  real(rp_) :: amount, error
  integer(ip_) :: l, j, other

  other = s%A_row(cancelled)
  call find_shift(prob, s, pivot, cancelled, amount, error)
  call shift_row(prob, s, other, amount, error)
  do l = 1, count
    associate (entry => s%work%combined(l))
      j = prob%A%col(entry%source)
      if (entry%target == 0 .or. prob%X_status(j) <= ELIMINATED) cycle
      call change_entry(prob, s, entry%target, entry%value, entry%ulps)
      if (entry%value == ZERO) then
        s%A_row_s(other) = s%A_row_s(other) - 1
        s%A_col_s(j) = s%A_col_s(j) - 1
        s%a_ne_active = s%a_ne_active - 1
      end if
      call note_column_changed(s, j)
    end associate
  end do
  s%work%rows(other)%estimated = 0
end subroutine apply_combination

! Restore puts the old value back, so that no rounding error is left in A.
subroutine change_entry(prob, s, k, value, ulps)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: k, ulps
  real(rp_), value :: value

  call record_detail(s, A_ENTRY_CHANGED, k, 0_ip_, prob%A%val(k))
  prob%A%val(k) = value
  s%work%entry_ulps(k) = ulps
  associate (row => s%work%rows(s%A_row(k)))
    row%largest = max(row%largest, abs(value))
    row%ulps = max(row%ulps, ulps)
  end associate
end subroutine change_entry
