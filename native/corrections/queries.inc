! Looking things up in the problem as it is now.
!
! An entry of A is live if it is not zero and both its row and its column are active. The entries
! of row i lie in the segments i, conc(i), conc(conc(i)), ... of A%ptr.

! List the positions at which `values` lies in a range. There is no branch to mispredict.
pure subroutine select_between(length, values, least, most, list, count)
  integer(ip_), value :: length, least, most
  integer(ip_), intent(in) :: values(length)
  integer(ip_), intent(inout) :: list(length)
  integer(ip_), intent(out) :: count
  integer(ip_) :: l

  count = 0
  do l = 1, length
    list(count + 1) = l
    count = count + merge(1, 0, ble(values(l) - least, most - least))
  end do
end subroutine select_between

! The first live entry at or after position k in a column's list, or END_OF_LIST.
pure integer(ip_) function live_from(prob, s, k) result(live)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k

  live = k
  do while (live /= END_OF_LIST)
    if (prob%C_status(s%A_row(live)) > ELIMINATED .and. prob%A%val(live) /= ZERO) return
    live = s%A_col_n(live)
  end do
end function live_from

! List the live entries of row i as the sources of s%work%combined.
subroutine gather_row(prob, s, i, count)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: i
  integer(ip_), intent(out) :: count
  integer(ip_) :: segment, k

  count = 0
  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      if (prob%X_status(prob%A%col(k)) <= ELIMINATED .or. prob%A%val(k) == ZERO) cycle
      count = count + 1
      s%work%combined(count)%source = k
    end do
    segment = s%conc(segment)
  end do
end subroutine gather_row

! List the live entries of row j of the whole of H, the diagonal one included.
subroutine gather_hessian_row(prob, s, j, count)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer(ip_), intent(out) :: count
  integer(ip_) :: k

  count = 0
  if (is_linear(prob, s, j)) return
  do k = prob%H%ptr(j), prob%H%ptr(j + 1) - 1
    call add(prob%H%col(k))
  end do
  k = s%H_col_f(j)
  do while (k /= END_OF_LIST)
    call add(s%H_row(k))
    k = s%H_col_n(k)
  end do

contains

  subroutine add(p)
    integer(ip_), intent(in) :: p

    if (prob%X_status(p) <= ELIMINATED .or. prob%H%val(k) == ZERO) return
    count = count + 1
    s%work%partner(count) = p
    s%work%partner_entry(count) = k
  end subroutine add
end subroutine gather_hessian_row

pure logical function is_linear(prob, s, j)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j

  is_linear = .true.
  if (prob%H%ne > 0) is_linear = s%H_str(j) == EMPTY
end function is_linear

! The position of H(j, j), or 0 if it is zero.
pure integer(ip_) function diagonal_entry(prob, j) result(k)
  type(QPT_problem_type), intent(in) :: prob
  integer(ip_), intent(in) :: j

  k = prob%H%ptr(j + 1) - 1
  if (k < prob%H%ptr(j)) then
    k = 0
  else if (prob%H%col(k) /= j .or. prob%H%val(k) == ZERO) then
    k = 0
  end if
end function diagonal_entry

pure function row_bounds(prob, i)
  type(QPT_problem_type), intent(in) :: prob
  integer(ip_), intent(in) :: i
  real(rp_) :: row_bounds(2)

  row_bounds = [prob%C_l(i), prob%C_u(i)]
end function row_bounds

pure real(rp_) function row_bound(prob, i, side)
  type(QPT_problem_type), intent(in) :: prob
  integer(ip_), intent(in) :: i
  integer, intent(in) :: side

  row_bound = merge(prob%C_l(i), prob%C_u(i), side == LO)
end function row_bound

pure logical function is_free_row(prob, s, i)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i

  is_free_row = .not. (is_finite(s, prob%C_l(i)) .or. is_finite(s, prob%C_u(i)))
end function is_free_row

pure logical function is_equality(prob, i)
  type(QPT_problem_type), intent(in) :: prob
  integer(ip_), intent(in) :: i

  is_equality = prob%C_l(i) == prob%C_u(i)
end function is_equality

! The relative error of entry k of A.
pure real(rp_) function entry_error(s, k)
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: k

  entry_error = EPSMACH * real(s%work%entry_ulps(k) + 1, rp_)
end function entry_error
