#include "variant.h"

! Mapping points between the two problems. These only read the state.
module ext_restore
  use, intrinsic :: iso_c_binding, only: c_associated, c_double, c_f_pointer, c_null_ptr, c_ptr
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_inform_type
  use GALAHAD_PRESOL_precision_ciface, only: c_control => presolve_control_type, &
    c_inform => presolve_inform_type, full_data => f_presolve_full_data_type
  use kinds, only: byte, ip
  use bridge_control, only: report
  use bridge_restore, only: restore_point, subtract_transposed
  use completion, only: complete_basis
  use engine, only: map_back, map_on
  use ext_control, only: close_printout, read_control, write_inform
  use ext_types, only: ext_options, ext_problem, symbol_suffix
  use points, only: point_type, start_point
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: restore_solution, restore_basis, restore_certificate, advance, advance_basis, complete

  integer, parameter :: NOT_PRESOLVED = -46

contains

  subroutine restore_solution(handle, control, options, given, restored, inform) &
      bind(C, name='presolve_ext_restore'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options
    type(ext_problem), intent(in) :: given, restored
    type(c_inform), intent(out) :: inform

    call restore_basis(handle, control, options, given, restored, c_null_ptr, c_null_ptr, inform)
  end subroutine restore_solution

  subroutine restore_basis(handle, control, options, given, restored, given_basis, restored_basis, inform) &
      bind(C, name='presolve_ext_restore_basis'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, given_basis, restored_basis
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options
    type(ext_problem), intent(in) :: given, restored
    type(c_inform), intent(out) :: inform
    type(full_data), pointer :: data
    type(PRESOLVE_control_type) :: own
    type(PRESOLVE_inform_type) :: outcome
    type(point_type) :: point
    real(c_double), pointer, contiguous :: c(:)
    integer(byte), pointer, contiguous :: basis(:)
    logical :: has_duals, has_room

    call c_f_pointer(handle, data)
    call read_control(control, options, own, outcome%status)
    outcome%nbr_transforms = data%presolve_data%bridge%presolved%transformations
    associate (ordering => data%presolve_data%bridge%presolved%ordering, n => data%prob%n, m => data%prob%m)
      call start_point(point, ordering%rows, ordering%columns, c_associated(given_basis), has_room)
      if (.not. has_room) call report(outcome, OUT_OF_MEMORY)
      if (.not. allocated(ordering%kept_columns)) call report(outcome, NOT_PRESOLVED, 'no problem has been presolved')
      if (outcome%status == OK) then
        has_duals = c_associated(given%y) .and. own%dual_transformations
        call scatter(given%x, ordering%kept_columns, point%x)
        if (has_duals) call scatter(given%y, ordering%kept_rows, point%y)
        if (has_duals) call scatter(given%z, ordering%kept_columns, point%z)
        if (point%has_basis) then
          call c_f_pointer(given_basis, basis, [n + m])
          point%column_status(ordering%kept_columns) = basis(:n)
          point%row_status(ordering%kept_rows) = basis(n + 1:)
        end if
        nullify (c)
        if (c_associated(given%c)) call c_f_pointer(given%c, c, [m])
        call restore_point(data%prob, own, data%presolve_data%bridge, has_duals, point, outcome, c)
      end if
      if (outcome%status == OK) call export_point(point, restored)
      if (outcome%status == OK .and. point%has_basis) then
        call c_f_pointer(restored_basis, basis, [ordering%columns + ordering%rows])
        basis(:ordering%columns) = point%column_status
        basis(ordering%columns + 1:) = point%row_status
      end if
    end associate
    if (own%print_level > 0 .and. outcome%status == OK) write (own%out, '(/, a, //, a, /)') &
      '  Problem successfully restored.', ' ********** Bye **********'
    if (own%print_level > 0 .and. outcome%status /= OK) write (own%errout, '(a)') trim(outcome%message(1))
    call close_printout(options)
    call write_inform(outcome, inform)
  end subroutine restore_basis

  integer(ip) function restore_certificate(handle, given, restored) bind(C, name='presolve_ext_restore_certificate'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(ext_problem), intent(in) :: given, restored
    type(full_data), pointer :: data
    type(point_type) :: point
    integer :: status
    logical :: has_room

    call c_f_pointer(handle, data)
    restore_certificate = OUT_OF_MEMORY
    associate (bridge => data%presolve_data%bridge, ordering => data%presolve_data%bridge%presolved%ordering)
      call start_point(point, ordering%rows, ordering%columns, .false., has_room)
      if (.not. has_room) return
      point%weight = 0
      call scatter(given%x, ordering%kept_columns, point%x)
      call scatter(given%y, ordering%kept_rows, point%y)
      if (c_associated(given%y)) call subtract_transposed(data%prob, bridge, point%y, point%z)
      call map_back(bridge%presolved%history, point, status)
    end associate
    if (status == OK) call export_point(point, restored)
    restore_certificate = status
  end function restore_certificate

  integer(ip) function advance(handle, given) bind(C, name='presolve_ext_advance'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(ext_problem), intent(in) :: given

    advance = advance_basis(handle, given, c_null_ptr)
  end function advance

  integer(ip) function advance_basis(handle, given, statuses) bind(C, name='presolve_ext_advance_basis'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, statuses
    type(ext_problem), intent(in) :: given
    integer(byte), pointer, contiguous :: basis(:)
    type(full_data), pointer :: data
    type(point_type) :: point
    real(c_double), pointer, contiguous :: values(:)
    logical :: has_room

    call c_f_pointer(handle, data)
    associate (presolved => data%presolve_data%bridge%presolved)
      call start_point(point, presolved%ordering%rows, presolved%ordering%columns, c_associated(statuses), has_room)
      advance_basis = merge(OK, OUT_OF_MEMORY, has_room)
      if (.not. has_room) return
      call c_f_pointer(given%x, values, shape(point%x, ip))
      point%x(:) = values
      call c_f_pointer(given%y, values, shape(point%y, ip))
      point%y(:) = values
      if (point%has_basis) then
        call c_f_pointer(statuses, basis, [size(point%x, kind=ip) + size(point%y, kind=ip)])
        point%column_status(:) = basis(:size(point%x))
        point%row_status(:) = basis(size(point%x) + 1:)
        call map_on(presolved%history, point)
        basis(:size(point%x)) = point%column_status
        basis(size(point%x) + 1:) = point%row_status
      else
        call map_on(presolved%history, point)
      end if
    end associate
    call export_point(point, given)
  end function advance_basis

  integer(ip) function complete(problem, statuses, multipliers) bind(C, name='presolve_ext_complete_basis'//symbol_suffix)
    type(ext_problem), intent(in) :: problem
    integer(byte), intent(inout) :: statuses(problem%n + problem%m)
    real(c_double), intent(inout) :: multipliers(problem%n + problem%m)
    integer(ip), pointer, contiguous :: start(:), column(:)
    real(c_double), pointer, contiguous :: value(:)

    call c_f_pointer(problem%a_ptr, start, [problem%m + 1])
    call c_f_pointer(problem%a_col, column, [problem%a_ne])
    call c_f_pointer(problem%a_val, value, [problem%a_ne])
    complete = complete_basis(problem%m, problem%n, start, column, value, statuses, multipliers)
  end function complete

  subroutine scatter(address, kept, whole)
    type(c_ptr), intent(in) :: address
    integer(ip), intent(in) :: kept(:)
    real(c_double), intent(inout) :: whole(:)
    real(c_double), pointer, contiguous :: values(:)
    integer(ip) :: k

    if (.not. c_associated(address)) return
    call c_f_pointer(address, values, shape(kept, ip))
    do k = 1, size(kept, kind=ip)
      whole(kept(k)) = values(k)
    end do
  end subroutine scatter

  subroutine export_point(point, destination)
    type(point_type), intent(in) :: point
    type(ext_problem), intent(in) :: destination

    call export(point%x, destination%x)
    call export(point%y, destination%y)
    call export(point%z, destination%z)

  contains

    subroutine export(values, address)
      real(c_double), intent(in) :: values(:)
      type(c_ptr), intent(in) :: address
      real(c_double), pointer, contiguous :: copy(:)

      if (.not. c_associated(address)) return
      call c_f_pointer(address, copy, shape(values, ip))
      copy(:) = values + 0   ! which turns -0 into 0
    end subroutine export
  end subroutine export_point
end module ext_restore
