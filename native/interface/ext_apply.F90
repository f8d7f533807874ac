#include "variant.h"

module ext_apply
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_ptr
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_apply
  use GALAHAD_PRESOL_precision_ciface, only: c_control => presolve_control_type, &
    c_inform => presolve_inform_type, full_data => f_presolve_full_data_type
  use ext_control, only: begin_call, end_call
  use ext_engine, only: borrows_jacobian, prepare_apply
  use ext_import, only: import_jacobian, import_problem
  use ext_types, only: ext_options, ext_problem, symbol_suffix
  implicit none
  private
  public :: apply

contains

  subroutine apply(handle, control, options, problem, inform) &
      bind(C, name='presolve_ext_apply'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options
    type(ext_problem), intent(in) :: problem
    type(c_inform), intent(out) :: inform
    type(full_data), pointer :: data
    real(c_double) :: sense

    call c_f_pointer(handle, data)
    call begin_call(data, control, options)
    sense = merge(-1, 1, logical(options%maximize))
    call import_problem(problem, sense, data%presolve_control%infinity, data%prob, &
                        data%presolve_inform%status)
    if (.not. borrows_jacobian(data, problem)) call import_jacobian(problem, data%prob%A, data%presolve_inform%status)
    if (data%presolve_inform%status == 0) call prepare_apply(data, options)
    if (data%presolve_inform%status == 0) &
      call PRESOLVE_apply(data%prob, data%presolve_control, data%presolve_inform, data%presolve_data)
    call end_call(data, options, inform)
  end subroutine apply
end module ext_apply
