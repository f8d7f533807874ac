! Files of named arrays. A record is a name of 16 characters, a 64-bit count, and that many 64-bit
! reals, in the machine's byte order. That holds every number of every variant exactly.
module reference_records
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64, int32, iostat_end
  implicit none
  private
  public :: name_length, open_records, read_record, write_record

  integer, parameter :: name_length = 16

  interface write_record
    module procedure write_real64, write_real32, write_int64, write_int32
  end interface write_record

contains

  integer function open_records(path, action) result(unit)
    character(*), intent(in) :: path, action

    if (action == 'read') then
      open (newunit=unit, file=path, access='stream', action=action, status='old')
    else
      open (newunit=unit, file=path, access='stream', action=action, status='replace')
    end if
  end function open_records

  ! False at the end of the file.
  logical function read_record(unit, name, values) result(found)
    integer, intent(in) :: unit
    character(name_length), intent(out) :: name
    real(real64), allocatable, intent(out) :: values(:)
    integer(int64) :: count
    integer :: status

    read (unit, iostat=status) name, count
    found = status /= iostat_end
    if (.not. found) return
    if (status /= 0 .or. count < 0) error stop 'a record is damaged'
    allocate (values(count))
    read (unit) values
  end function read_record

  ! Flushed, so that a later crash leaves what was found before it.
  subroutine write_real64(unit, name, values)
    integer, intent(in) :: unit
    character(*), intent(in) :: name
    real(real64), intent(in) :: values(:)
    character(name_length) :: padded

    padded = name
    write (unit) padded, size(values, kind=int64), values
    flush (unit)
  end subroutine write_real64

  subroutine write_real32(unit, name, values)
    integer, intent(in) :: unit
    character(*), intent(in) :: name
    real(real32), intent(in) :: values(:)

    call write_real64(unit, name, real(values, real64))
  end subroutine write_real32

  subroutine write_int64(unit, name, values)
    integer, intent(in) :: unit
    character(*), intent(in) :: name
    integer(int64), intent(in) :: values(:)

    call write_real64(unit, name, real(values, real64))
  end subroutine write_int64

  subroutine write_int32(unit, name, values)
    integer, intent(in) :: unit
    character(*), intent(in) :: name
    integer(int32), intent(in) :: values(:)

    call write_real64(unit, name, real(values, real64))
  end subroutine write_int32

end module reference_records
