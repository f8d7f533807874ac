#include "galahad_modules.h"

! Call PRESOLVE's Fortran interface directly, with none of the wrapper's code in between.
! docs/validation.md describes the arguments and the files.
program reference
  use, intrinsic :: iso_fortran_env, only: error_unit, output_unit
  use GALAHAD_KINDS_precision, only: ip_
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_apply, PRESOLVE_control_type, &
    PRESOLVE_data_type, PRESOLVE_inform_type, PRESOLVE_initialize, PRESOLVE_read_specfile, &
    PRESOLVE_restore, PRESOLVE_terminate
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use reference_problem_io, only: read_point, read_problem, write_reduced, write_restored
  use reference_records, only: open_records, write_record
  use reference_stack, only: fill_stack
  implicit none

  ! Static and so zero at the start, like those of the manual's example. PRESOLVE_apply relies on
  ! that: it reads its count of transformations before it sets it.
  type(QPT_problem_type), save :: problem
  type(PRESOLVE_control_type), save :: control
  type(PRESOLVE_inform_type), save :: inform
  type(PRESOLVE_data_type), save :: data
  namelist /controls/ control

  if (argument(1) == 'presolve' .and. any(command_argument_count() == [4, 5])) then
    call presolve(argument(2), argument(3), argument(4), argument(5))
  else if (argument(1) == 'specfile' .and. command_argument_count() == 2) then
    call show_specfile(argument(2))
  else
    write (error_unit, '(a)') 'usage: reference presolve CONTROLS PROBLEM RESULT [POINT]', &
      '       reference specfile SPECFILE'
    stop 2
  end if

contains

  subroutine presolve(controls_path, problem_path, result_path, point_path)
    character(*), intent(in) :: controls_path, problem_path, result_path, point_path
    integer :: unit

    ! Controls are set after initialize, except that infinity can be raised only before it.
    call read_controls(controls_path)
    control = PRESOLVE_control_type(infinity=control%infinity)
    call PRESOLVE_initialize(control, inform, data)
    call read_controls(controls_path)
    call read_problem(problem_path, control%infinity, problem)
    unit = open_records(result_path, 'write')

    call fill_stack()
    call PRESOLVE_apply(problem, control, inform, data)
    call write_record(unit, 'status', [inform%status])
    call write_record(unit, 'nbr_transforms', [inform%nbr_transforms])
    if (inform%status >= 0) then
      call write_reduced(unit, problem)
      if (point_path /= '') call restore(point_path, unit)
    end if
    close (unit)
    call PRESOLVE_terminate(control, inform, data)
  end subroutine presolve

  subroutine restore(point_path, unit)
    character(*), intent(in) :: point_path
    integer, intent(in) :: unit

    if (.not. read_point(point_path, problem)) return
    inform%status = 0
    call fill_stack()
    call PRESOLVE_restore(problem, control, inform, data)
    call write_record(unit, 'restore_status', [inform%status])
    if (inform%status == 0) call write_restored(unit, problem)
  end subroutine restore

  subroutine read_controls(path)
    character(*), intent(in) :: path
    integer :: unit

    open (newunit=unit, file=path, action='read', status='old')
    read (unit, nml=controls)
    close (unit)
  end subroutine read_controls

  subroutine show_specfile(path)
    character(*), intent(in) :: path
    integer(ip_), parameter :: device = 10

    call PRESOLVE_initialize(control, inform, data)
    open (device, file=path, action='read', status='old')
    call PRESOLVE_read_specfile(device, control, inform)
    close (device)
    write (output_unit, nml=controls)
  end subroutine show_specfile

  function argument(position) result(text)
    integer, intent(in) :: position
    character(:), allocatable :: text
    integer :: length

    call get_command_argument(position, length=length)
    allocate (character(length) :: text)
    if (length > 0) call get_command_argument(position, text)
  end function argument

end program reference
