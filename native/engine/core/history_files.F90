! A history that outgrows its buffer goes to a file, in blocks: three counts, then the three arrays.
module history_files
  use kinds, only: long
  use histories, only: history_place, history_type, reserve
  use statuses, only: FILE_CORRUPTED, FILE_NOT_OPENED, FILE_NOT_WRITTEN, OK, OUT_OF_MEMORY
  implicit none
  private
  public :: is_on_file, save_block, finish_file, load_history, delete_file

contains

  pure logical function is_on_file(history)
    type(history_type), intent(in) :: history

    is_on_file = history%saved(1) > 0
  end function is_on_file

  ! Move the records in memory to the end of the file.
  subroutine save_block(history, status)
    type(history_type), intent(inout) :: history
    integer, intent(out) :: status
    integer(long) :: counts(3)
    integer :: failed

    status = FILE_NOT_OPENED
    if (history%unit == 0) then
      open (newunit=history%unit, file=history%path, access='stream', action='write', status='replace', iostat=failed)
      if (failed /= 0) history%unit = 0
      if (failed /= 0) return
    end if
    counts = [history%used%fields, history%used%indices, history%used%values]
    write (history%unit, iostat=failed) counts, history%fields(:counts(1)), history%indices(:counts(2)), &
      history%values(:counts(3))
    status = merge(OK, FILE_NOT_WRITTEN, failed == 0)
    history%checksum = with_block(history%checksum, history, history_place())
    history%saved = history%saved + counts
    history%saved_bytes = history%saved_bytes + (3 * storage_size(counts) + storage_size(history%values) * counts(3) &
                                                 + storage_size(history%fields) * sum(counts(:2))) / 8
    history%used = history_place()
  end subroutine save_block

  ! A history is either all in memory or all in the file, so complete a file once begun.
  subroutine finish_file(history, status)
    type(history_type), intent(inout) :: history
    integer, intent(out) :: status
    integer(long) :: bytes
    integer :: failed

    status = OK
    if (history%unit == 0) return
    call save_block(history, status)
    close (history%unit, iostat=failed)
    history%unit = 0
    ! Not every write that fails is reported.
    if (failed == 0) inquire (file=history%path, size=bytes, iostat=failed)
    if (failed /= 0) bytes = -1
    if (bytes /= history%saved_bytes) status = FILE_NOT_WRITTEN
  end subroutine finish_file

  ! Read a history that is in the file at `path` into the memory of another.
  subroutine load_history(history, path, whole, status)
    type(history_type), intent(in) :: history
    character(*), intent(in) :: path
    type(history_type), intent(out) :: whole
    integer, intent(out) :: status
    type(history_place) :: start
    integer(long) :: counts(3), filled(3), checksum
    integer :: unit, failed
    logical :: has_room

    status = OUT_OF_MEMORY
    call reserve(whole, history%saved(1), history%saved(2), history%saved(3), has_room)
    if (.not. has_room) return
    status = FILE_NOT_OPENED
    open (newunit=unit, file=path, access='stream', action='read', status='old', iostat=failed)
    if (failed /= 0) return
    filled = 0
    checksum = 0
    do while (filled(1) < history%saved(1))
      read (unit, iostat=failed) counts
      if (failed /= 0) exit
      if (any(counts < 0 .or. counts > history%saved - filled)) exit
      read (unit, iostat=failed) whole%fields(filled(1) + 1:filled(1) + counts(1)), &
        whole%indices(filled(2) + 1:filled(2) + counts(2)), whole%values(filled(3) + 1:filled(3) + counts(3))
      if (failed /= 0) exit
      start = whole%used
      filled = filled + counts
      whole%used = history_place(int(filled(1), kind(start%fields)), int(filled(2), kind(start%fields)), &
                                 int(filled(3), kind(start%fields)))
      checksum = with_block(checksum, whole, start)
    end do
    close (unit, iostat=failed)
    status = merge(OK, FILE_CORRUPTED, all(filled == history%saved) .and. checksum == history%checksum)
  end subroutine load_history

  subroutine delete_file(history)
    type(history_type), intent(in) :: history
    integer :: unit, failed

    if (.not. is_on_file(history)) return
    open (newunit=unit, file=history%path, status='old', iostat=failed)
    if (failed == 0) close (unit, status='delete', iostat=failed)
  end subroutine delete_file

  ! A checksum, continued over the records in memory from `start` on.
  pure integer(long) function with_block(before, history, start) result(checksum)
    integer(long), intent(in) :: before
    type(history_type), intent(in) :: history
    type(history_place), intent(in) :: start
    integer(long) :: k

    checksum = before
    do k = start%fields + 1, history%used%fields
      checksum = mixed(int(history%fields(k), long))
    end do
    do k = start%indices + 1, history%used%indices
      checksum = mixed(int(history%indices(k), long))
    end do
    do k = start%values + 1, history%used%values
      checksum = mixed(transfer(dble(history%values(k)), checksum))
    end do

  contains

    ! Marsaglia's xorshift, which is one to one.
    pure integer(long) function mixed(word)
      integer(long), intent(in) :: word

      mixed = ieor(checksum, word)
      mixed = ieor(mixed, ishft(mixed, 13))
      mixed = ieor(mixed, ishft(mixed, -7))
      mixed = ieor(mixed, ishft(mixed, 17))
    end function mixed
  end function with_block
end module history_files
