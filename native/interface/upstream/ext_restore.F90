#include "variant.h"

module ext_restore
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_ptr
  use GALAHAD_KINDS_precision, only: ip_, rp_
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_restore
  use GALAHAD_PRESOL_precision_ciface, only: c_control => presolve_control_type, &
    c_inform => presolve_inform_type, full_data => f_presolve_full_data_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use ext_control, only: begin_call, end_call
  use ext_engine, only: open_history
  use ext_export, only: export_values
  use ext_types, only: ext_options, ext_problem, symbol_suffix
  implicit none
  private
  public :: restore

contains

  subroutine restore(handle, control, options, given, restored, inform) &
      bind(C, name='presolve_ext_restore'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options
    type(ext_problem), intent(in) :: given, restored
    type(c_inform), intent(out) :: inform
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    call begin_call(data, control, options)
    call open_history(data, options)
    associate (prob => data%prob, own => data%presolve_control, &
               status => data%presolve_inform%status)
      ! A state read from an archive has never seen the controls that may not change after apply.
      data%presolve_data%prev_control = own
      ! This is how PRESOLVE is told not to trust the duals.
      if (.not. c_associated(given%y)) own%dual_transformations = .false.
      call set_values(given%x, prob%X(:prob%n))
      call set_values(given%y, prob%Y(:prob%m))
      call set_values(given%z, prob%Z(:prob%n))
      call set_values(given%c, prob%C(:prob%m))
      if (.not. c_associated(given%c)) call compute_constraints(prob)

      if (status == 0) call PRESOLVE_restore(prob, own, data%presolve_inform, data%presolve_data)
      if (status == 0) then
        call export_values(prob%X, restored%x)
        call export_values(prob%Y, restored%y)
        call export_values(prob%Z, restored%z)
      end if
    end associate
    call end_call(data, options, inform)
  end subroutine restore

  subroutine set_values(address, values)
    type(c_ptr), intent(in) :: address
    real(rp_), contiguous, intent(out) :: values(:)
    real(c_double), pointer, contiguous :: given(:)

    if (c_associated(address)) then
      call c_f_pointer(address, given, shape(values, ip_))
      values(:) = real(given, rp_)
    else
      values(:) = 0
    end if
  end subroutine set_values

  subroutine compute_constraints(prob)
    type(QPT_problem_type), intent(inout) :: prob
    integer(ip_) :: i, k
    real(rp_) :: total

    do i = 1, prob%m
      total = 0
      do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
        total = total + prob%A%val(k) * prob%X(prob%A%col(k))
      end do
      prob%C(i) = total
    end do
  end subroutine compute_constraints
end module ext_restore
