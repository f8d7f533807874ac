! Adding a record to the history. Its list is a row, a column of A or H, one entry, or nothing.
module recording
  use kinds, only: ip, long, rp
  use hessians, only: diagonal_of, partner, partners
  use histories, only: FIELDS, reserve
  use history_files, only: save_block
  use matrices, only: entry_type, length, store_type
  use models, only: halt, model_type
  use options, only: ACTION
  use printout, only: print_record
  use records, only: SHAPES
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: record, list_entry, list_row, list_column, list_curvature

contains

  subroutine record(model, kind, row, column, side, reason, numbers)
    type(model_type), intent(inout) :: model
    integer, value :: kind
    integer(ip), intent(in), optional :: row, column
    integer, intent(in), optional :: side, reason
    real(rp), intent(in), optional :: numbers(SHAPES(kind)%numbers)
    integer(ip) :: own_row, own_column
    integer :: status, k

    own_row = 0
    own_column = 0
    if (present(row)) own_row = row
    if (present(column)) own_column = column
    ! The standard form needs some transformations even beyond the limit.
    model%transformations = model%transformations + min(SHAPES(kind)%counts, &
                                                        model%options%most_transformations - model%transformations)
    model%budget(model%step) = model%budget(model%step) + SHAPES(kind)%counts * model%reward
    if (model%options%level >= ACTION) call print_record(model%options%unit, model%transformations, kind, own_row, own_column)
    if (model%status < OK) return
    if (model%history%used%fields / FIELDS >= model%history%most_in_memory) then
      call save_block(model%history, status)
      call halt(model, status)
    end if
    if (.not. has_room(model, FIELDS, 0_ip, SHAPES(kind)%numbers)) return
    associate (used => model%history%used, header => model%history%fields(model%history%used%fields + 1:))
      header(1) = kind
      header(2) = own_row
      header(3) = own_column
      header(4:FIELDS) = 0
      if (present(side)) header(4) = side
      if (present(reason)) header(5) = reason
      used%fields = used%fields + FIELDS
      do k = 1, merge(int(SHAPES(kind)%numbers), 0, present(numbers))
        model%history%values(used%values + k) = numbers(k)
      end do
      used%values = used%values + SHAPES(kind)%numbers
    end associate
  end subroutine record

  logical function has_room(model, fields, indices, values)
    type(model_type), intent(inout) :: model
    integer(ip), value :: fields, indices, values

    associate (history => model%history, used => model%history%used)
      has_room = fields <= size(history%fields, kind=ip) - used%fields .and. &
                 indices <= size(history%indices, kind=ip) - used%indices .and. &
                 values <= size(history%values, kind=ip) - used%values
    end associate
    if (.not. has_room) call reserve(model%history, int(fields, long), int(indices, long), int(values, long), has_room)
    if (.not. has_room) call halt(model, OUT_OF_MEMORY)
    has_room = model%status >= OK
  end function has_room

  ! These add to the list of the latest record.
  subroutine list_entry(model, index, value)
    type(model_type), intent(inout) :: model
    integer(ip), value :: index
    real(rp), value :: value

    if (.not. has_room(model, 0_ip, 1_ip, 1_ip)) return
    associate (history => model%history, used => model%history%used)
      used%indices = used%indices + 1
      used%values = used%values + 1
      history%indices(used%indices) = index
      history%values(used%values) = value
      history%fields(used%fields) = history%fields(used%fields) + 1
    end associate
  end subroutine list_entry

  subroutine list_row(model, row, except)
    type(model_type), intent(inout) :: model
    integer(ip), value :: row, except

    if (.not. has_room(model, 0_ip, length(model%a%rows, row), length(model%a%rows, row))) return
    associate (history => model%history, used => model%history%used)
      call copy_line(model%a%rows, row, except, history%indices, history%values, used%indices, used%values, &
                     history%fields(used%fields))
    end associate
  end subroutine list_row

  subroutine list_column(model, column, except)
    type(model_type), intent(inout) :: model
    integer(ip), value :: column, except

    if (.not. has_room(model, 0_ip, length(model%a%columns, column), length(model%a%columns, column))) return
    associate (history => model%history, used => model%history%used)
      call copy_line(model%a%columns, column, except, history%indices, history%values, used%indices, used%values, &
                     history%fields(used%fields))
    end associate
  end subroutine list_column

  pure subroutine copy_line(store, line, except, indices, values, indices_used, values_used, listed)
    type(store_type), intent(in) :: store
    integer(ip), value :: line, except
    integer(ip), intent(inout) :: indices(*), indices_used, values_used, listed
    real(rp), intent(inout) :: values(*)
    integer(ip) :: k, count

    count = 0
    do k = store%lines(line)%first, store%lines(line)%last
      indices(indices_used + count + 1) = store%entries(k)%index
      values(values_used + count + 1) = store%entries(k)%value
      count = count + merge(0, 1, store%entries(k)%index == except)
    end do
    indices_used = indices_used + count
    values_used = values_used + count
    listed = listed + count
  end subroutine copy_line

  subroutine list_curvature(model, column, with_diagonal)
    type(model_type), intent(inout) :: model
    integer(ip), value :: column
    logical, intent(in) :: with_diagonal
    type(entry_type) :: entry
    integer(ip) :: k

    do k = 1, partners(model, column)
      entry = partner(model, column, k)
      call list_entry(model, entry%index, entry%value)
    end do
    if (with_diagonal .and. diagonal_of(model, column) /= 0) call list_entry(model, column, diagonal_of(model, column))
  end subroutine list_curvature
end module recording
