#include "variant.h"

! Copy the caller's problem into GALAHAD's, refusing whatever PRESOLVE could not take safely.
module ext_import
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_ptr
  use GALAHAD_KINDS_precision, only: ip_, ipc_, rp_
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use GALAHAD_SMT_precision, only: SMT_put, SMT_type
  use ext_types, only: ext_problem, not_canonical, out_of_memory
  implicit none
  private
  public :: import_problem, import_jacobian

  real(c_double), parameter :: largest = real(huge(1.0_rp_), c_double)

contains

  ! All but A.
  subroutine import_problem(given, sense, infinity, prob, status)
    type(ext_problem), intent(in) :: given
    real(c_double), intent(in) :: sense  ! -1 negates the objective
    real(rp_), intent(in) :: infinity
    type(QPT_problem_type), intent(inout) :: prob
    integer(ip_), intent(inout) :: status
    integer(ip_) :: n, m

    n = given%n
    m = given%m
    prob%n = n
    prob%m = m
    prob%new_problem_structure = .true.
    prob%gradient_kind = -1
    if (n < 0 .or. m < 0 .or. .not. abs(given%f) <= largest) status = not_canonical
    if (status /= 0) return
    prob%f = real(sense * given%f, rp_)

    call import_values(given%g, n, sense, prob%G, status)
    if (c_associated(given%c)) call import_values(given%c, m, 1.0_c_double, prob%C, status)
    if (c_associated(given%y)) call import_values(given%y, m, 1.0_c_double, prob%Y, status)
    if (c_associated(given%z)) call import_values(given%z, n, 1.0_c_double, prob%Z, status)
    if (c_associated(given%x)) call import_values(given%x, n, 1.0_c_double, prob%X, status)
    ! The manual wants infinite bounds beyond infinity, but defaults the duals' to infinity itself.
    call import_bounds(given%x_l, given%x_u, n, infinity, 10 * infinity, prob%X_l, prob%X_u, status)
    call import_bounds(given%c_l, given%c_u, m, infinity, 10 * infinity, prob%C_l, prob%C_u, status)
    if (c_associated(given%y_l)) call import_bounds(given%y_l, given%y_u, m, infinity, infinity, prob%Y_l, prob%Y_u, status)
    if (c_associated(given%z_l)) call import_bounds(given%z_l, given%z_u, n, infinity, infinity, prob%Z_l, prob%Z_u, status)
    call import_hessian(given, sense, prob%H, status)
  end subroutine import_problem

  subroutine import_values(address, length, factor, copy, status)
    type(c_ptr), intent(in) :: address
    integer(ip_), intent(in) :: length
    real(c_double), intent(in) :: factor
    real(rp_), allocatable, intent(out) :: copy(:)
    integer(ip_), intent(inout) :: status
    real(c_double), pointer, contiguous :: values(:)
    integer :: stat

    if (status /= 0) return
    allocate (copy(length), stat=stat)
    if (stat /= 0) then
      status = out_of_memory
    else if (c_associated(address)) then
      call c_f_pointer(address, values, [length])
      if (count(abs(values) <= largest, kind=ip_) < length) status = not_canonical
      if (status == 0) copy(:) = real(factor * values, rp_)
    else
      copy(:) = 0
    end if
  end subroutine import_values

  subroutine import_bounds(lower_address, upper_address, length, infinity, absent, lower, upper, &
                           status)
    type(c_ptr), intent(in) :: lower_address, upper_address
    integer(ip_), intent(in) :: length
    real(rp_), intent(in) :: infinity, absent
    real(rp_), allocatable, intent(out) :: lower(:), upper(:)
    integer(ip_), intent(inout) :: status
    real(c_double), pointer, contiguous :: low(:), high(:)
    integer(ip_) :: i
    integer :: stat

    if (status /= 0) return
    allocate (lower(length), upper(length), stat=stat)
    if (stat /= 0) then
      status = out_of_memory
    else if (c_associated(lower_address) .and. c_associated(upper_address)) then
      call c_f_pointer(lower_address, low, [length])
      call c_f_pointer(upper_address, high, [length])
      do i = 1, length
        if (.not. (low(i) <= high(i) .and. low(i) < infinity .and. high(i) > -infinity)) then
          status = not_canonical
          return
        end if
        lower(i) = real(merge(real(-absent, c_double), low(i), low(i) <= -infinity), rp_)
        upper(i) = real(merge(real(absent, c_double), high(i), high(i) >= infinity), rp_)
      end do
    else
      lower(:) = -absent
      upper(:) = absent
    end if
  end subroutine import_bounds

  subroutine import_jacobian(given, A, status)
    type(ext_problem), intent(in) :: given
    type(SMT_type), intent(inout) :: A
    integer(ip_), intent(inout) :: status
    integer(ipc_), pointer, contiguous :: ptr(:), col(:)
    real(c_double), pointer, contiguous :: val(:)

    if (status /= 0) return
    call c_f_pointer(given%a_ptr, ptr, [given%m + 1])
    call c_f_pointer(given%a_col, col, [given%a_ne])
    call c_f_pointer(given%a_val, val, [given%a_ne])
    if (.not. is_canonical(given%m, given%n, given%a_ne, ptr, col, val)) status = not_canonical
    call allocate_matrix(given%m, given%n, given%a_ne, A, status)
    if (status /= 0) return
    A%ptr(:) = ptr + 1
    A%col(:) = col + 1
    A%val(:) = real(val, rp_)
  end subroutine import_jacobian

  ! The caller holds all of H; GALAHAD takes its lower triangle.
  subroutine import_hessian(given, sense, H, status)
    type(ext_problem), intent(in) :: given
    real(c_double), intent(in) :: sense
    type(SMT_type), intent(inout) :: H
    integer(ip_), intent(inout) :: status
    integer(ipc_), pointer, contiguous :: ptr(:), col(:)
    real(c_double), pointer, contiguous :: val(:)
    integer(ip_) :: i, diagonal

    if (status /= 0) return
    call c_f_pointer(given%h_ptr, ptr, [given%n + 1])
    call c_f_pointer(given%h_col, col, [given%h_ne])
    call c_f_pointer(given%h_val, val, [given%h_ne])
    if (.not. is_canonical(given%n, given%n, given%h_ne, ptr, col, val)) status = not_canonical
    if (status /= 0) return

    diagonal = 0
    do i = 1, merge(given%n, 0_ip_, given%h_ne > 0)
      diagonal = diagonal + count(col(ptr(i) + 1:ptr(i + 1)) == i - 1, kind=ip_)
    end do
    call allocate_matrix(given%n, given%n, diagonal + (given%h_ne - diagonal) / 2, H, status)
    if (status /= 0) return
    H%ptr(:) = 1
    if (given%h_ne > 0) call take_triangle(given%n, H%ne, ptr, col, val, sense, H%ptr, H%col, H%val, status)
  end subroutine import_hessian

  subroutine allocate_matrix(rows, columns, entries, matrix, status)
    integer(ip_), intent(in) :: rows, columns, entries
    type(SMT_type), intent(inout) :: matrix
    integer(ip_), intent(inout) :: status
    integer(ip_) :: stat

    if (status /= 0) return
    matrix%m = rows
    matrix%n = columns
    matrix%ne = entries
    allocate (matrix%ptr(rows + 1), matrix%col(entries), matrix%val(entries), stat=stat)
    if (stat == 0) call SMT_put(matrix%type, 'SPARSE_BY_ROWS', stat)
    if (stat /= 0) status = out_of_memory
  end subroutine allocate_matrix

  ! Rows in order, columns in range and rising, values finite and not zero.
  pure logical function is_canonical(rows, columns, entries, ptr, col, val)
    integer(ip_), intent(in) :: rows, columns, entries
    integer(ipc_), intent(in) :: ptr(rows + 1), col(entries)
    real(c_double), intent(in) :: val(entries)
    integer(ip_) :: i, k, falls

    is_canonical = .false.
    if (ptr(1) /= 0 .or. ptr(rows + 1) /= entries) return
    if (count(ptr(2:) < ptr(:rows), kind=ip_) > 0) return
    is_canonical = entries == 0
    if (is_canonical) return
    if (count(col < 0 .or. col >= columns, kind=ip_) > 0) return
    if (count(abs(val) <= largest .and. abs(val) > 0, kind=ip_) < entries) return
    ! Counting, unlike a loop for each row, has no branch to mispredict.
    falls = count(col(2:) <= col(:entries - 1), kind=ip_)
    do i = 2, rows
      k = ptr(i)
      if (k == 0 .or. k == ptr(i + 1)) cycle
      falls = falls - merge(1, 0, col(k + 1) <= col(k))
    end do
    is_canonical = falls == 0
  end function is_canonical

  ! The matrix must be symmetric. Going through the rows in order meets the entries below the diagonal
  ! of each column in order too, so each is compared with the next one above the diagonal of its mirror row.
  pure subroutine take_triangle(n, room, ptr, col, val, sense, start, column, value, status)
    integer(ip_), value :: n, room
    integer(ipc_), intent(in) :: ptr(n + 1), col(*)
    real(c_double), intent(in) :: val(*), sense
    integer(ip_), intent(inout) :: start(n + 1), column(room), status
    real(rp_), intent(inout) :: value(room)
    integer(ip_), allocatable :: mirror(:)
    integer(ip_) :: i, j, k, kept
    integer :: stat

    allocate (mirror(n), stat=stat)
    status = merge(not_canonical, out_of_memory, stat == 0)
    if (stat /= 0) return
    kept = 0
    do i = 1, n
      do k = ptr(i) + 1, ptr(i + 1)
        j = col(k) + 1
        if (j > i) exit
        if (kept == room) return
        kept = kept + 1
        column(kept) = j
        value(kept) = real(sense * val(k), rp_)
        if (j == i) cycle
        mirror(j) = mirror(j) + 1
        if (mirror(j) > ptr(j + 1)) return
        if (col(mirror(j)) /= i - 1 .or. val(mirror(j)) /= val(k)) return
      end do
      mirror(i) = k - 1
      start(i + 1) = kept + 1
    end do
    if (all(mirror == ptr(2:))) status = 0
  end subroutine take_triangle
end module ext_import
