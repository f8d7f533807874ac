! Building the reduced problem, and going back from it.
!
! X_status and C_status hold each variable's and each row's new position. The matrices that the
! analysis worked on are set aside as they are, and the reduced ones are written afresh. Visiting
! the columns in their new order leaves every row sorted.

subroutine build_reduced_problem(prob, inform, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i, j, k
  real(rp_) :: c
  integer :: failed

  call set_aside(prob%A, s%A_kept, prob%m, s%m_active, s%a_ne_active, failed)
  if (failed == 0) call set_aside(prob%H, s%H_kept, prob%n, s%n_active, s%h_ne_active, failed)
  if (failed == 0) call permute_vectors(prob, .true., failed)
  if (failed /= 0) then
    inform%status = MEMORY_FULL
    inform%message(1) = ' PRESOLVE ERROR: no memory is left for the reduced problem'
    return
  end if

  do j = 1, prob%n
    s%w_n(prob%X_status(j)) = j
  end do
  do i = 1, prob%m
    if (prob%C_status(i) <= s%m_active) prob%A%ptr(prob%C_status(i) + 1) = s%A_row_s(i)
  end do
  call write_reduced_jacobian(prob, s)
  if (s%h_ne_active > 0) call write_reduced_hessian(prob, s)
  if (s%h_ne_active == 0) prob%H%ptr = 1
  prob%n = s%n_active
  prob%m = s%m_active
  do i = 1, prob%m
    c = ZERO
    do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
      c = c + prob%A%val(k) * prob%X(prob%A%col(k))
    end do
    prob%C(i) = c
  end do
  deallocate (s%h_perm, s%w_n, s%w_m, s%w_mn, s%A_col_s, s%A_row_s)
  if (allocated(s%H_str)) deallocate (s%H_str)
end subroutine build_reduced_problem

subroutine set_aside(matrix, kept, rows, new_rows, new_entries, failed)
  type(SMT_type), intent(inout) :: matrix
  type(SMT_type), intent(out) :: kept
  integer(ip_), intent(in) :: rows, new_rows, new_entries
  integer, intent(out) :: failed

  call move_entries(matrix, kept)
  failed = 0
  if (matrix%ne == 0) then   ! its arrays may be missing
    call discard(kept)
    allocate (kept%ptr(rows + 1), source=1_ip_, stat=failed)
    allocate (kept%col(0), kept%val(0))
  end if
  if (failed == 0) allocate (matrix%ptr(new_rows + 1), matrix%col(new_entries), matrix%val(new_entries), stat=failed)
  matrix%ne = new_entries
end subroutine set_aside

subroutine discard(matrix)
  type(SMT_type), intent(out) :: matrix

  matrix%ne = 0
end subroutine discard

subroutine move_entries(from, to)
  type(SMT_type), intent(inout) :: from, to

  call move_alloc(from%ptr, to%ptr)
  call move_alloc(from%col, to%col)
  call move_alloc(from%val, to%val)
end subroutine move_entries

! Turn the size of each row i, in ptr(i + 1), into its start. Filling the row then moves that to
! its end, where ptr(i + 1) belongs.
pure subroutine start_rows(ptr)
  integer(ip_), intent(inout) :: ptr(:)
  integer(ip_) :: i, next, length

  ptr(1) = 1
  next = 1
  do i = 2, size(ptr, kind=ip_)
    length = ptr(i)
    ptr(i) = next
    next = next + length
  end do
end subroutine start_rows

pure subroutine append_entry(matrix, i, j, value)
  type(SMT_type), intent(inout) :: matrix
  integer(ip_), value :: i, j
  real(rp_), value :: value
  integer(ip_) :: k

  k = matrix%ptr(i + 1)
  matrix%ptr(i + 1) = k + 1
  matrix%col(k) = j
  matrix%val(k) = value
end subroutine append_entry

! s%w_n holds the old index of each new column.
subroutine write_reduced_jacobian(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s

  call start_rows(prob%A%ptr)
  if (prob%A%ne > 0) &
    call scatter(s%A_col_n, s%A_row, s%A_kept%val, prob%C_status, s%m_active, prob%A%ptr(2:), prob%A%col, prob%A%val)

contains

  pure subroutine scatter(next, row, old, position, rows, free, col, val)
    integer(ip_), intent(in) :: next(*), row(*), position(*)
    real(rp_), intent(in) :: old(*)
    integer(ip_), value :: rows
    integer(ip_), intent(inout) :: free(*), col(*)
    real(rp_), intent(inout) :: val(*)
    integer(ip_) :: i, j, k

    do j = 1, s%n_active
      k = s%A_col_f(s%w_n(j))
      do while (k /= END_OF_LIST)
        i = position(row(k))
        if (i <= rows .and. abs(old(k)) > ZERO) then
          col(free(i)) = j
          val(free(i)) = old(k)
          free(i) = free(i) + 1
        end if
        k = next(k)
      end do
    end do
  end subroutine scatter
end subroutine write_reduced_jacobian

subroutine write_reduced_hessian(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_) :: i, j, k, old

  prob%H%ptr = 0
  do old = 1, prob%n
    do k = s%H_kept%ptr(old), s%H_kept%ptr(old + 1) - 1
      i = max(prob%X_status(old), prob%X_status(s%H_kept%col(k)))
      if (i <= s%n_active .and. s%H_kept%val(k) /= ZERO) prob%H%ptr(i + 1) = prob%H%ptr(i + 1) + 1
    end do
  end do
  call start_rows(prob%H%ptr)
  do j = 1, s%n_active
    old = s%w_n(j)
    do k = s%H_kept%ptr(old), s%H_kept%ptr(old + 1) - 1
      call place(prob%X_status(s%H_kept%col(k)))
    end do
    k = s%H_col_f(old)
    do while (k /= END_OF_LIST)
      call place(prob%X_status(s%H_row(k)))
      k = s%H_col_n(k)
    end do
  end do

contains

  subroutine place(row)
    integer(ip_), intent(in) :: row

    if (row >= j .and. row <= s%n_active .and. s%H_kept%val(k) /= ZERO) call append_entry(prob%H, row, j, s%H_kept%val(k))
  end subroutine place
end subroutine write_reduced_hessian

subroutine permute_vectors(prob, forward, failed)
  type(QPT_problem_type), intent(inout) :: prob
  logical, intent(in) :: forward
  integer, intent(out) :: failed
  real(rp_), allocatable :: copy(:)

  allocate (copy(max(prob%n, prob%m)), stat=failed)
  if (failed /= 0) return
  call permute(prob%n, prob%X_status, prob%G, copy)
  call permute(prob%n, prob%X_status, prob%X, copy)
  call permute(prob%n, prob%X_status, prob%X_l, copy)
  call permute(prob%n, prob%X_status, prob%X_u, copy)
  call permute(prob%n, prob%X_status, prob%Z, copy)
  if (forward) call permute(prob%n, prob%X_status, prob%Z_l, copy)
  if (forward) call permute(prob%n, prob%X_status, prob%Z_u, copy)
  if (prob%m == 0) return
  call permute(prob%m, prob%C_status, prob%C_l, copy)
  call permute(prob%m, prob%C_status, prob%C_u, copy)
  call permute(prob%m, prob%C_status, prob%Y, copy)
  if (.not. forward) return   ! restore sets the others anew
  call permute(prob%m, prob%C_status, prob%Y_l, copy)
  call permute(prob%m, prob%C_status, prob%Y_u, copy)

contains

  subroutine permute(length, position, values, old)
    integer(ip_), intent(in) :: length, position(length)
    real(rp_), intent(inout) :: values(length), old(length)
    integer(ip_) :: l

    old = values
    if (forward) then
      do l = 1, length
        values(position(l)) = old(l)
      end do
    else
      do l = 1, length
        values(l) = old(position(l))
      end do
    end if
  end subroutine permute
end subroutine permute_vectors

! Go back to the problem as the analysis left it, with the solution in the original numbering.
subroutine unbuild_reduced_problem(prob, inform, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s
  integer :: failed

  call permute_vectors(prob, .false., failed)
  if (failed /= 0) then
    inform%status = MEMORY_FULL
    inform%message(1) = ' PRESOLVE ERROR: no memory is left to restore the problem'
    return
  end if
  call move_entries(s%A_kept, prob%A)
  call move_entries(s%H_kept, prob%H)
  prob%X_status(:prob%n) = status_at(prob%X_status(:prob%n), s%n_active, s%n_in_prob)
  if (prob%m > 0) prob%C_status(:prob%m) = status_at(prob%C_status(:prob%m), s%m_active, s%m_in_prob)

contains

  elemental integer(ip_) function status_at(position, last_active, last_eliminated)
    integer(ip_), intent(in) :: position, last_active, last_eliminated

    status_at = merge(ACTIVE, merge(ELIMINATED, INACTIVE, position <= last_eliminated), position <= last_active)
  end function status_at
end subroutine unbuild_reduced_problem
