! Sort the rows of a matrix, sum its duplicate entries and drop its zeros.

subroutine make_canonical(matrix, rows)
  type(SMT_type), intent(inout) :: matrix
  integer(ip_), intent(in) :: rows
  integer(ip_) :: i, k, first, last, next, sorting

  if (is_canonical(matrix, rows)) return
  next = 1
  do i = 1, rows
    first = matrix%ptr(i)
    last = matrix%ptr(i + 1) - 1
    matrix%ptr(i) = next
    if (last > first) call SORT_quicksort(last - first + 1, matrix%col(first:last), sorting, rx=matrix%val(first:last))
    do k = first, last
      if (k < last) then
        if (matrix%col(k + 1) == matrix%col(k)) then
          matrix%val(k + 1) = matrix%val(k + 1) + matrix%val(k)
          cycle
        end if
      end if
      if (matrix%val(k) == ZERO) cycle
      matrix%col(next) = matrix%col(k)
      matrix%val(next) = matrix%val(k)
      next = next + 1
    end do
  end do
  matrix%ptr(rows + 1) = next
  matrix%ne = next - 1
end subroutine make_canonical

pure logical function is_canonical(matrix, rows)
  type(SMT_type), intent(in) :: matrix
  integer(ip_), intent(in) :: rows
  integer(ip_) :: i, k, falls

  ! The columns may fall, or repeat, only from one row to the next.
  falls = count(matrix%col(2:matrix%ne) <= matrix%col(:matrix%ne - 1), kind=ip_)
  do i = 2, rows
    k = matrix%ptr(i)
    if (k == 1 .or. k == matrix%ptr(i + 1)) cycle
    falls = falls - merge(1, 0, matrix%col(k) <= matrix%col(k - 1))
  end do
  is_canonical = falls == 0 .and. count(matrix%val(:matrix%ne) == ZERO) == 0
end function is_canonical
