! The records of one presolve, in three flat arrays that an archive stores as they are.
module histories
  use kinds, only: ip, long, rp
  use records, only: SHAPES, record_type
  implicit none
  private
  public :: history_type, history_place, FIELDS, reserve, move_history, read_record, rewrite_record, step_back, step_on

  ! Of each record: its kind, row, column, side, reason, and the length of its list.
  integer(ip), parameter :: FIELDS = 6

  ! How much of each array lies before a record.
  type :: history_place
    integer(ip) :: fields = 0, indices = 0, values = 0
  end type history_place

  type :: history_type
    integer(ip), allocatable :: fields(:)
    integer(ip), allocatable :: indices(:)
    real(rp), allocatable :: values(:)        ! a record's numbers, then the values of its list
    type(history_place) :: used
    ! Records beyond this many go to the file at `path`; see history_files.
    integer(ip) :: most_in_memory = huge(1_ip)
    character(len=:), allocatable :: path
    integer :: unit = 0
    integer(long) :: saved(3) = 0, saved_bytes = 0, checksum = 0
  end type history_type

contains

  ! Make room for so many more of each.
  subroutine reserve(history, fields, indices, values, ok)
    type(history_type), intent(inout) :: history
    integer(long), intent(in) :: fields, indices, values
    logical, intent(out) :: ok
    real(rp), allocatable :: larger(:)
    integer :: failed

    ok = .true.
    if (.not. allocated(history%values)) allocate (history%fields(0), history%indices(0), history%values(0))
    call grow(history%fields, history%used%fields, fields)
    call grow(history%indices, history%used%indices, indices)
    if (history%used%values + values <= size(history%values, kind=long)) return
    allocate (larger(capacity(history%used%values, values)), stat=failed)
    ok = ok .and. failed == 0
    if (.not. ok) return
    larger(:history%used%values) = history%values(:history%used%values)
    call move_alloc(larger, history%values)

  contains

    subroutine grow(array, used, more)
      integer(ip), allocatable, intent(inout) :: array(:)
      integer(ip), intent(in) :: used
      integer(long), intent(in) :: more
      integer(ip), allocatable :: longer(:)

      if (used + more <= size(array, kind=long)) return
      allocate (longer(capacity(used, more)), stat=failed)
      ok = ok .and. failed == 0
      if (.not. ok) return
      longer(:used) = array(:used)
      call move_alloc(longer, array)
    end subroutine grow

    integer(long) function capacity(used, more)
      integer(ip), intent(in) :: used
      integer(long), intent(in) :: more

      capacity = min(2_long * used + more, huge(used) - 1_long)
      if (capacity < used + more) ok = .false.
      if (.not. ok) capacity = 0
    end function capacity
  end subroutine reserve

  subroutine move_history(from, to)
    type(history_type), intent(inout) :: from
    type(history_type), intent(out) :: to
    type(history_type) :: arrays

    call move_arrays(from, arrays)
    to = from
    call move_arrays(arrays, to)

  contains

    subroutine move_arrays(source, destination)
      type(history_type), intent(inout) :: source, destination

      call move_alloc(source%fields, destination%fields)
      call move_alloc(source%indices, destination%indices)
      call move_alloc(source%values, destination%values)
    end subroutine move_arrays
  end subroutine move_history

  ! The record that starts at a place.
  subroutine read_record(history, place, record)
    type(history_type), intent(in), target :: history
    type(history_place), intent(in) :: place
    type(record_type), intent(out) :: record
    integer(ip) :: length, listed

    record%kind = int(history%fields(place%fields + 1))
    record%row = history%fields(place%fields + 2)
    record%column = history%fields(place%fields + 3)
    record%side = int(history%fields(place%fields + 4))
    record%reason = int(history%fields(place%fields + 5))
    length = history%fields(place%fields + FIELDS)
    listed = place%values + SHAPES(record%kind)%numbers
    record%numbers => history%values(place%values + 1:listed)
    record%values => history%values(listed + 1:listed + length)
    record%indices => history%indices(place%indices + 1:place%indices + length)
  end subroutine read_record

  ! Its numbers were changed in place.
  pure subroutine rewrite_record(history, place, record)
    type(history_type), intent(inout) :: history
    type(history_place), intent(in) :: place
    type(record_type), intent(in) :: record

    history%fields(place%fields + 4) = record%side
    history%fields(place%fields + 5) = record%reason
  end subroutine rewrite_record

  pure subroutine step_back(history, place)
    type(history_type), intent(in) :: history
    type(history_place), intent(inout) :: place
    integer(ip) :: length

    length = history%fields(place%fields)
    place%fields = place%fields - FIELDS
    place%indices = place%indices - length
    place%values = place%values - length - SHAPES(history%fields(place%fields + 1))%numbers
  end subroutine step_back

  pure subroutine step_on(history, place)
    type(history_type), intent(in) :: history
    type(history_place), intent(inout) :: place
    integer(ip) :: length

    length = history%fields(place%fields + FIELDS)
    place%indices = place%indices + length
    place%values = place%values + length + SHAPES(history%fields(place%fields + 1))%numbers
    place%fields = place%fields + FIELDS
  end subroutine step_on
end module histories
