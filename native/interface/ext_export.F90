#include "variant.h"

! Copy the reduced problem out, with indices from 0, true infinities and both triangles of H.
module ext_export
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_int64_t, c_ptr
  use GALAHAD_KINDS_precision, only: ip_, ipc_, rp_
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use GALAHAD_SMT_precision, only: SMT_type
  use ext_engine, only: export_maps, has_start
  use ext_types, only: ext_problem, symbol_suffix
  implicit none
  private
  public :: sizes, export, export_values

  ! From its bits: using ieee_arithmetic would save and restore the FPU state on every call.
  real(c_double), parameter :: plus_infinity = &
    transfer(int(z'7FF0000000000000', c_int64_t), 1.0_c_double)

contains

  subroutine sizes(handle, reduced) bind(C, name='presolve_ext_sizes'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(ext_problem), intent(inout) :: reduced
    type(full_data), pointer :: data
    integer(ip_) :: i

    call c_f_pointer(handle, data)
    associate (prob => data%prob)
      reduced%n = prob%n
      reduced%m = prob%m
      reduced%f = prob%f
      reduced%q = prob%f
      if (prob%n > 0 .and. allocated(prob%X)) reduced%q = prob%q
      reduced%a_ne = prob%A%ptr(prob%m + 1) - 1
      reduced%h_ne = 0
      if (prob%H%ptr(prob%n + 1) == 1) return
      do i = 1, prob%n
        associate (columns => prob%H%col(prob%H%ptr(i):prob%H%ptr(i + 1) - 1))
          reduced%h_ne = reduced%h_ne + size(columns, kind=ip_) + count(columns /= i, kind=ip_)
        end associate
      end do
    end associate
  end subroutine sizes

  subroutine export(handle, reduced) bind(C, name='presolve_ext_export'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(ext_problem), intent(in) :: reduced
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    call export_maps(data, reduced)
    associate (prob => data%prob, n => data%prob%n, m => data%prob%m, &
               infinity => data%presolve_data%P_INFINITY)
      call export_values(prob%G(:n), reduced%g)
      call export_bounds(prob%X_l(:n), infinity, reduced%x_l)
      call export_bounds(prob%X_u(:n), infinity, reduced%x_u)
      call export_bounds(prob%C_l(:m), infinity, reduced%c_l)
      call export_bounds(prob%C_u(:m), infinity, reduced%c_u)
      if (c_associated(reduced%a_ptr)) call export_jacobian(prob%A, reduced)
      if (c_associated(reduced%h_ptr)) call export_hessian(prob%H, reduced)
      if (.not. (any_given([reduced%x, reduced%c, reduced%y, reduced%z, reduced%y_l, reduced%y_u, reduced%z_l, reduced%z_u]))) return
      if (.not. has_start(data)) return
      call export_values(prob%X(:n), reduced%x)
      call export_values(prob%Z(:n), reduced%z)
      call export_values(prob%C(:m), reduced%c)
      call export_values(prob%Y(:m), reduced%y)
      call export_bounds(prob%Z_l(:n), infinity, reduced%z_l)
      call export_bounds(prob%Z_u(:n), infinity, reduced%z_u)
      call export_bounds(prob%Y_l(:m), infinity, reduced%y_l)
      call export_bounds(prob%Y_u(:m), infinity, reduced%y_u)
    end associate
  end subroutine export

  logical function any_given(addresses)
    type(c_ptr), intent(in) :: addresses(:)
    integer :: k

    any_given = any([(c_associated(addresses(k)), k = 1, size(addresses))])
  end function any_given

  subroutine export_values(values, address)
    real(rp_), contiguous, intent(in) :: values(:)
    type(c_ptr), intent(in) :: address
    real(c_double), pointer, contiguous :: copy(:)

    if (.not. c_associated(address)) return
    call c_f_pointer(address, copy, shape(values, ip_))
    copy(:) = values
  end subroutine export_values

  subroutine export_bounds(bounds, infinity, address)
    real(rp_), contiguous, intent(in) :: bounds(:)
    real(rp_), intent(in) :: infinity
    type(c_ptr), intent(in) :: address
    real(c_double), pointer, contiguous :: copy(:)
    integer(ip_) :: i

    if (.not. c_associated(address)) return
    call c_f_pointer(address, copy, shape(bounds, ip_))
    do i = 1, size(bounds, kind=ip_)
      copy(i) = bounds(i)
      if (abs(bounds(i)) >= infinity) copy(i) = sign(plus_infinity, copy(i))
    end do
  end subroutine export_bounds

  subroutine export_jacobian(A, reduced)
    type(SMT_type), intent(in) :: A
    type(ext_problem), intent(in) :: reduced
    integer(ipc_), pointer, contiguous :: ptr(:), col(:)

    call c_f_pointer(reduced%a_ptr, ptr, [reduced%m + 1])
    call c_f_pointer(reduced%a_col, col, [reduced%a_ne])
    ptr(:) = A%ptr(:reduced%m + 1) - 1
    col(:) = A%col(:reduced%a_ne) - 1
    call export_values(A%val(:reduced%a_ne), reduced%a_val)
  end subroutine export_jacobian

  subroutine export_hessian(H, reduced)
    type(SMT_type), intent(in) :: H
    type(ext_problem), intent(in) :: reduced
    integer(ipc_), pointer, contiguous :: ptr(:), col(:)
    real(c_double), pointer, contiguous :: val(:)

    call c_f_pointer(reduced%h_ptr, ptr, [reduced%n + 1])
    call c_f_pointer(reduced%h_col, col, [reduced%h_ne])
    call c_f_pointer(reduced%h_val, val, [reduced%h_ne])
    ptr(:) = 0
    if (reduced%h_ne > 0) call mirror(reduced%n, H%ptr, H%col, H%val, ptr, col, val)
  end subroutine export_hessian

  ! A row receives its own entries before the mirrored ones of later rows, so it stays sorted.
  pure subroutine mirror(n, start, column, value, ptr, col, val)
    integer(ip_), value :: n
    integer(ip_), intent(in) :: start(n + 1), column(*)
    real(rp_), intent(in) :: value(*)
    integer(ipc_), intent(inout) :: ptr(0:n), col(*)
    real(c_double), intent(inout) :: val(*)
    integer(ip_) :: i, j, k, filled, length

    do i = 1, n
      do k = start(i), start(i + 1) - 1
        ptr(column(k)) = ptr(column(k)) + merge(1, 0, column(k) /= i)
      end do
    end do
    ! ptr(i) now moves from the start of row i to its end.
    filled = 0
    do i = 1, n
      length = ptr(i) + start(i + 1) - start(i)
      ptr(i) = filled
      filled = filled + length
    end do
    do i = 1, n
      length = start(i + 1) - start(i)
      col(ptr(i) + 1:ptr(i) + length) = column(start(i):start(i + 1) - 1) - 1
      val(ptr(i) + 1:ptr(i) + length) = value(start(i):start(i + 1) - 1)
      ptr(i) = ptr(i) + length
      do k = start(i), start(i + 1) - 1
        j = column(k)
        if (j == i) cycle
        ptr(j) = ptr(j) + 1
        col(ptr(j)) = i - 1
        val(ptr(j)) = value(k)
      end do
    end do
  end subroutine mirror
end module ext_export
