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
  integer(ip_) :: i, k, previous

  is_canonical = .false.
  do i = 1, rows
    previous = 0
    do k = matrix%ptr(i), matrix%ptr(i + 1) - 1
      if (matrix%col(k) <= previous .or. matrix%val(k) == ZERO) return
      previous = matrix%col(k)
    end do
  end do
  is_canonical = .true.
end function is_canonical
