! A variable that costs nothing, and can move without end in a direction that relaxes each of its
! rows, goes together with those rows. Restore moves it as far as they need; all duals are zero.

subroutine remove_redundant_variables(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: j, k
  integer :: side

  do j = 1, prob%n
    if (prob%X_status(j) <= ELIMINATED .or. prob%G(j) /= ZERO .or. s%A_col_s(j) == 0) cycle
    if (.not. is_linear(prob, s, j)) cycle
    do side = LO, UP
      if (.not. relaxes_all_rows(prob, s, j, side)) cycle
      if (.not. may_transform(s, s%A_col_s(j) + 1)) return
      call record_transformation(s, X_REDUCTION, merge(-1_ip_, 1_ip_, side == LO), j, ZERO)
      call drop_column(prob, s, j, ZERO, ZERO)
      k = live_from(prob, s, s%A_col_f(j))
      do while (k /= END_OF_LIST)
        call remove_row(prob, s, s%A_row(k), ZERO)
        k = live_from(prob, s, s%A_col_n(k))
      end do
      exit
    end do
  end do
end subroutine remove_redundant_variables

pure logical function relaxes_all_rows(prob, s, j, side) result(relaxes)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j
  integer, intent(in) :: side
  integer(ip_) :: k

  relaxes = .not. is_finite(s, s%work%columns(j)%hard(side))
  if (.not. relaxes) return
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    relaxes = .not. is_finite(s, row_bound(prob, s%A_row(k), through(prob%A%val(k), side)))
    if (.not. relaxes) return
    k = live_from(prob, s, s%A_col_n(k))
  end do
end function relaxes_all_rows
