! An equality whose columns all occur in another row cancels at least one entry of that row.
! Restore adds the factor times the other row's multiplier to the equality's.

subroutine sparsify_rows(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i

  do i = 1, prob%m
    if (.not. s%work%reshaped_row(i)) cycle
    s%work%reshaped_row(i) = .false.
    if (s%A_row_s(i) >= 2 .and. is_equality(prob, i)) call sparsify_with(prob, s, i)
    if (s%outcome%status /= OK) return
  end do
end subroutine sparsify_rows

subroutine sparsify_with(prob, s, equality)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: equality
  ! The rows to try are those of the equality's shortest column. This limit keeps the work linear.
  integer(ip_), parameter :: LONGEST_COLUMN = 100
  integer(ip_) :: count, l, j, k, shortest, other, missing
  integer(long_) :: signature

  call gather_row(prob, s, equality, count)
  signature = 0
  shortest = prob%A%col(s%work%combined(1)%source)
  do l = 1, count
    j = prob%A%col(s%work%combined(l)%source)
    signature = ior(signature, signature_bit(j))
    if (s%A_col_s(j) < s%A_col_s(shortest)) shortest = j
  end do
  if (s%A_col_s(shortest) > LONGEST_COLUMN) return

  k = live_from(prob, s, s%A_col_f(shortest))
  do while (k /= END_OF_LIST)
    other = s%A_row(k)
    if (other /= equality .and. s%A_row_s(other) >= count .and. &
        iand(signature, not(s%work%rows(other)%signature)) == 0) then
      if (may_contain(prob, s, count, other)) then
        call match_entries(prob, s, count, other, missing)
        if (missing == 0) call cancel_entries(prob, s, count, shortest)
      end if
    end if
    k = live_from(prob, s, s%A_col_n(k))
  end do
end subroutine sparsify_with

pure integer(long_) function signature_bit(j)
  integer(ip_), intent(in) :: j

  signature_bit = ishft(1_long_, int(iand(j, 63_ip_)))
end function signature_bit

! The signatures of long rows say little, so look a few of their entries up before all of them.
pure logical function may_contain(prob, s, count, other)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: count, other
  integer(ip_) :: l

  may_contain = .true.
  if (count < 16) return
  do l = count, 1, -count / 4
    may_contain = entry_at(prob, s, other, prob%A%col(s%work%combined(l)%source)) > 0
    if (.not. may_contain) return
  end do
end function may_contain

! Take the factor that cancels most entries if one does, and else shorten the shortest column.
subroutine cancel_entries(prob, s, count, shortest)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: count, shortest
  ! Changing many entries to remove one costs accuracy and memory, and gains nothing.
  integer(ip_), parameter :: MOST_CHANGED_PER_REMOVED = 64
  integer(ip_) :: candidates(2), l, votes, best, most, vanished, pivot, cancelled
  integer :: c

  votes = 0
  do l = 1, count
    if (prob%A%col(s%work%combined(l)%source) == shortest) candidates(2) = l
    if (votes == 0) candidates(1) = l
    votes = votes + merge(1, -1, abs(factor(l) - factor(candidates(1))) <= 16 * EPSMACH * abs(factor(l)))
  end do

  most = 0
  best = 0
  do c = 1, 2
    vanished = planned(candidates(c))
    if (vanished < max(most, 1_ip_)) cycle
    best = candidates(c)
    most = vanished
  end do
  if (most * MOST_CHANGED_PER_REMOVED < count) return
  if (best /= candidates(2)) most = planned(best)
  if (.not. may_transform(s, 1_ip_)) return

  pivot = s%work%combined(best)%source
  cancelled = s%work%combined(best)%target
  call record_transformation(s, A_ROWS_COMBINED, s%A_row(pivot), s%A_row(cancelled), factor(best))
  call apply_combination(prob, s, count, pivot, cancelled)
  call note_row_changed(s, s%A_row(cancelled))
  call forget_y_bounds(prob, s, s%A_row(pivot))

contains

  pure real(rp_) function factor(l)
    integer(ip_), intent(in) :: l

    factor = -prob%A%val(s%work%combined(l)%target) / prob%A%val(s%work%combined(l)%source)
  end function factor

  ! The factor multiplies the solver's error in the equality, and the equality's entries.
  integer(ip_) function planned(l)
    integer(ip_), intent(in) :: l
    integer(ip_) :: source, target

    source = s%work%combined(l)%source
    target = s%work%combined(l)%target
    planned = 0
    if (.not. is_stable(s, factor(l), ONE)) return
    if (.not. is_stable(s, factor(l) * s%work%rows(s%A_row(source))%largest, s%work%rows(s%A_row(target))%largest)) return
    planned = plan_combination(prob, s, count, source, target)
  end function planned
end subroutine cancel_entries
