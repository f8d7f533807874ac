#include "variant.h"

module ext_apply
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_null_ptr, c_ptr
  use GALAHAD_KINDS_precision, only: ip_
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_apply, PRESOLVE_data_type
  use GALAHAD_PRESOL_precision_ciface, only: c_control => presolve_control_type, &
    c_inform => presolve_inform_type, full_data => f_presolve_full_data_type
  use ext_control, only: begin_call, end_call
  use ext_import, only: import_problem
  use ext_types, only: ext_options, ext_problem, out_of_memory, symbol_suffix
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
    call clear_counters(data%presolve_data)
    call begin_call(data, control, options)
    sense = merge(-1, 1, logical(options%maximize))
    call import_problem(problem, sense, data%presolve_control%infinity, data%prob, &
                        data%presolve_inform%status)
    if (data%presolve_inform%status == 0) call provide_column_sizes(data)
    if (data%presolve_inform%status == 0) then
#ifdef GALAHAD_CORRECTED
      data%presolve_data%stop_flag = options%stop_flag
#endif
      call PRESOLVE_apply(data%prob, data%presolve_control, data%presolve_inform, &
                          data%presolve_data)
#ifdef GALAHAD_CORRECTED
      data%presolve_data%stop_flag = c_null_ptr
#endif
    end if
    call end_call(data, options, inform)
  end subroutine apply

  ! GALAHAD reads some of these before it sets them, and leaves the others unset on some paths.
  subroutine clear_counters(s)
    type(PRESOLVE_data_type), intent(inout) :: s

    s%tt = 0
    s%tm = 0
    s%ts = 0
    s%max_tm = 0
    s%m_in_prob = 0
  end subroutine clear_counters

  ! With neither A nor H, GALAHAD uses this array without allocating it.
  subroutine provide_column_sizes(data)
    type(full_data), intent(inout) :: data
    integer :: stat

    if (data%prob%m > 0 .or. data%prob%H%ne > 0) return
    allocate (data%presolve_data%A_col_s(data%prob%n + 1), source=0_ip_, stat=stat)
    if (stat /= 0) data%presolve_inform%status = out_of_memory
  end subroutine provide_column_sizes
end module ext_apply
