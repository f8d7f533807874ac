#include "variant.h"

! Controls for one call, with its printout and history on units that no other call shares.
module ext_control
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_f_pointer, c_null_char, c_ptr
  use GALAHAD_KINDS_precision, only: ip_
  use GALAHAD_PRESOL_precision_ciface, only: c_control => presolve_control_type, copy_control_in, &
    c_inform => presolve_inform_type, full_data => f_presolve_full_data_type
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_inform_type
  use ext_types, only: ext_options, not_opened
  implicit none
  private
  public :: begin_call, end_call, read_control, close_printout, write_inform, fortran_string

contains

  subroutine begin_call(data, control, options)
    type(full_data), intent(inout) :: data
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options

    associate (own => data%presolve_control, s => data%presolve_data)
      call read_control(control, options, own, data%presolve_inform%status)
      ! PRESOLVE silently ignores an infinity above the one that it was initialised with.
      s%prev_control%infinity = own%infinity
      own%transf_file_name = s%prev_control%transf_file_name
      ! PRESOLVE prints some lines before it looks at the controls, or on the units it had before.
      s%out = own%out
      s%prev_control%out = own%out
      s%prev_control%errout = own%errout
      s%level = own%print_level
    end associate
  end subroutine begin_call

  subroutine read_control(control, options, own, status)
    type(c_control), intent(in) :: control
    type(ext_options), intent(in) :: options
    type(PRESOLVE_control_type), intent(inout) :: own
    integer(ip_), intent(out) :: status

    call copy_control_in(control, own)
    own%get_y_bounds = options%get_y_bounds
    own%get_z_bounds = options%get_z_bounds
    status = 0
    call open_printout(options%out_path, own%out, status)
    own%errout = own%out
    call open_printout(options%errout_path, own%errout, status)
  end subroutine read_control

  subroutine end_call(data, options, inform)
    type(full_data), intent(inout) :: data
    type(ext_options), intent(in) :: options
    type(c_inform), intent(out) :: inform

    call close_printout(options)
    call close_file(options%history_path)
    ! Otherwise presolve_terminate would print on the unit just closed.
    data%presolve_data%level = 0
    call write_inform(data%presolve_inform, inform)
  end subroutine end_call

  subroutine close_printout(options)
    type(ext_options), intent(in) :: options

    call close_file(options%out_path)
    call close_file(options%errout_path)
  end subroutine close_printout

  ! Line after line, as the C header says. GALAHAD as released interleaves them.
  subroutine write_inform(own, inform)
    type(PRESOLVE_inform_type), intent(in) :: own
    type(c_inform), intent(out) :: inform

    inform%status = own%status
    inform%nbr_transforms = own%nbr_transforms
    inform%message = reshape(transfer(own%message//c_null_char, [c_null_char]), shape(inform%message))
  end subroutine write_inform

  subroutine open_printout(path, unit, status)
    type(c_ptr), intent(in) :: path
    integer(ip_), intent(inout) :: unit, status
    integer :: opened, stat

    if (.not. c_associated(path)) return
    open (newunit=opened, file=fortran_string(path), action='write', status='old', iostat=stat)
    if (stat == 0) unit = opened
    if (stat /= 0) status = not_opened
  end subroutine open_printout

  ! By name, since PRESOLVE may have closed the unit and another thread taken its number.
  subroutine close_file(path)
    type(c_ptr), intent(in) :: path
    integer :: unit, stat
    logical :: opened

    if (.not. c_associated(path)) return
    inquire (file=fortran_string(path), opened=opened, number=unit, iostat=stat)
    if (stat == 0 .and. opened) close (unit, iostat=stat)
  end subroutine close_file

  ! Blank-padded: gfortran keeps a deferred length in static memory, which threads would share.
  function fortran_string(address) result(text)
    type(c_ptr), intent(in) :: address
    character(len=4096) :: text
    character(kind=c_char), pointer :: characters(:)
    integer :: i

    call c_f_pointer(address, characters, [len(text)])
    text = ''
    do i = 1, len(text)
      if (characters(i) == c_null_char) exit
      text(i:i) = characters(i)
    end do
  end function fortran_string
end module ext_control
