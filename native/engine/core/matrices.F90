! A sparse matrix by rows and by columns, in which any entry can be added or removed in constant
! time. The entries of a line are contiguous and in no order, and each knows where its copy is.
module matrices
  use kinds, only: ip, is_finite, long, rp, sp
  implicit none
  private
  public :: entry_type, line_type, store_type, matrix_type
  public :: start_matrix, copy_rows, link_entry, index_columns, length, find_entry, search_cost, mark_line, unmark_line
  public :: set_entry, insert_entry, delete_entry, clear_row, clear_column

  type :: entry_type
    real(rp) :: value
    integer(ip) :: index    ! the column in a row, and the row in a column
    integer(ip) :: mate     ! the position of the same entry in the other store
  end type entry_type

  type :: line_type
    integer(ip) :: first, last
    integer(ip) :: limit    ! the line can grow to here without moving
  end type line_type

  type :: store_type
    type(line_type), allocatable :: lines(:)
    type(entry_type), allocatable :: entries(:)
    integer(ip) :: used = 0
  end type store_type

  ! A position is one in `rows`, unless said otherwise.
  type :: matrix_type
    type(store_type) :: rows, columns
    real(sp), allocatable :: error(:)   ! by position: the relative error that arithmetic has added
    integer(ip) :: count = 0
  end type matrix_type

contains

  ! Make room. The caller then calls copy_rows, or fills the rows and calls index_columns.
  subroutine start_matrix(matrix, rows, columns, entries, ok)
    type(matrix_type), intent(out) :: matrix
    integer(ip), intent(in) :: rows, columns, entries
    logical, intent(out) :: ok
    integer(ip) :: room
    integer :: failed

    room = entries + min(entries / 2 + 64, huge(room) - entries - 1)
    allocate (matrix%rows%lines(rows), matrix%columns%lines(columns), matrix%rows%entries(room), &
              matrix%columns%entries(room), matrix%error(room), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    matrix%error(:entries) = 0
    matrix%count = entries
    matrix%rows%used = entries
    matrix%columns%used = entries
  end subroutine start_matrix

  ! Fill the rows from compressed ones, whose indices start at `origin`, and make room in the columns.
  ! The caller then links each entry. `ok` is false if an index is out of range or a value is 0 or
  ! not finite. Each number is read once, since another thread may be writing them.
  pure subroutine copy_rows(m, n, count, start, column, value, origin, rows, entries, columns, ok)
    integer(ip), value :: m, n, count, origin
    integer(ip), intent(in) :: start(m + 1), column(count)
    real(rp), intent(in) :: value(count)
    type(line_type), intent(out) :: rows(m), columns(n)
    type(entry_type), intent(inout) :: entries(count)
    logical, intent(out) :: ok
    real(rp) :: a
    integer(ip) :: i, j, k, last, next

    ok = .false.
    last = 0
    do i = 1, m
      next = start(i + 1)
      if (next < last + origin .or. next - origin > count) return
      rows(i) = line_type(last + 1, next - origin, next - origin)
      last = next - origin
    end do
    if (start(1) /= origin .or. last /= count) return
    columns%limit = 0
    do k = 1, count
      a = value(k)
      j = column(k)
      if (j < origin .or. j >= n + origin .or. .not. (abs(a) > 0 .and. is_finite(a))) return
      j = j + 1_ip - origin
      entries(k)%value = a
      entries(k)%index = j
      columns(j)%limit = columns(j)%limit + 1
    end do
    call lay_out(n, columns)
    ok = .true.
  end subroutine copy_rows

  ! Each `limit` holds the number of entries that its line is to get.
  pure subroutine lay_out(n, lines)
    integer(ip), value :: n
    type(line_type), intent(inout) :: lines(n)
    integer(ip) :: j, place

    place = 0
    do j = 1, n
      lines(j) = line_type(place + 1, place, place + lines(j)%limit)
      place = lines(j)%limit
    end do
  end subroutine lay_out

  ! Append to its column the entry of row i that is at this position.
  pure subroutine link_entry(i, position, entry, column, by_columns)
    integer(ip), value :: i, position
    type(entry_type), intent(inout) :: entry, by_columns(*)
    type(line_type), intent(inout) :: column

    column%last = column%last + 1
    entry%mate = column%last
    by_columns(column%last) = entry_type(entry%value, i, position)
  end subroutine link_entry

  ! The rows must fill the start of their store without a gap.
  subroutine index_columns(matrix)
    type(matrix_type), intent(inout) :: matrix

    call link_all(size(matrix%rows%lines, kind=ip), size(matrix%columns%lines, kind=ip), matrix%count, matrix%rows%lines, &
                  matrix%rows%entries, matrix%columns%lines, matrix%columns%entries)
  end subroutine index_columns

  pure subroutine link_all(m, n, count, rows, by_rows, columns, by_columns)
    integer(ip), value :: m, n, count
    type(line_type), intent(in) :: rows(m)
    type(line_type), intent(inout) :: columns(n)
    type(entry_type), intent(inout) :: by_rows(count), by_columns(count)
    integer(ip) :: i, k

    columns%limit = 0
    do k = 1, count
      columns(by_rows(k)%index)%limit = columns(by_rows(k)%index)%limit + 1
    end do
    call lay_out(n, columns)
    do i = 1, m
      do k = rows(i)%first, rows(i)%last
        call link_entry(i, k, by_rows(k), columns(by_rows(k)%index), by_columns)
      end do
    end do
  end subroutine link_all

  pure integer(ip) function length(store, line)
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line

    length = store%lines(line)%last - store%lines(line)%first + 1
  end function length

  pure integer(ip) function search_cost(matrix, row, column)
    type(matrix_type), intent(in) :: matrix
    integer(ip), intent(in) :: row, column

    search_cost = 1 + min(length(matrix%rows, row), length(matrix%columns, column))
  end function search_cost

  ! The position of an entry, or 0.
  pure integer(ip) function find_entry(matrix, row, column) result(position)
    type(matrix_type), intent(in) :: matrix
    integer(ip), intent(in) :: row, column
    integer(ip) :: k

    if (length(matrix%rows, row) <= length(matrix%columns, column)) then
      do position = matrix%rows%lines(row)%first, matrix%rows%lines(row)%last
        if (matrix%rows%entries(position)%index == column) return
      end do
    else
      do k = matrix%columns%lines(column)%first, matrix%columns%lines(column)%last
        position = matrix%columns%entries(k)%mate
        if (matrix%columns%entries(k)%index == row) return
      end do
    end if
    position = 0
  end function find_entry

  ! Put the position of each of a line's entries in `marks`, by index.
  pure subroutine mark_line(store, line, marks)
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line
    integer(ip), intent(inout) :: marks(*)
    integer(ip) :: k

    do k = store%lines(line)%first, store%lines(line)%last
      marks(store%entries(k)%index) = k
    end do
  end subroutine mark_line

  pure subroutine unmark_line(store, line, marks)
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line
    integer(ip), intent(inout) :: marks(*)
    integer(ip) :: k

    do k = store%lines(line)%first, store%lines(line)%last
      marks(store%entries(k)%index) = 0
    end do
  end subroutine unmark_line

  pure subroutine set_entry(matrix, position, value, error)
    type(matrix_type), intent(inout) :: matrix
    integer(ip), value :: position
    real(rp), value :: value, error

    matrix%rows%entries(position)%value = value
    matrix%columns%entries(matrix%rows%entries(position)%mate)%value = value
    matrix%error(position) = real(error, sp)
  end subroutine set_entry

  ! This may move the row and the column. `ok` is false if memory has run out.
  subroutine insert_entry(matrix, row, column, value, error, ok)
    type(matrix_type), intent(inout) :: matrix
    integer(ip), value :: row, column
    real(rp), value :: value, error
    logical, intent(out) :: ok
    integer(ip) :: in_row, in_column

    ok = .true.
    if (matrix%rows%lines(row)%last == matrix%rows%lines(row)%limit) &
      call move_line(matrix%rows, matrix%columns, row, ok, matrix%error)
    if (ok .and. matrix%columns%lines(column)%last == matrix%columns%lines(column)%limit) &
      call move_line(matrix%columns, matrix%rows, column, ok)
    if (.not. ok) return
    in_row = matrix%rows%lines(row)%last + 1
    in_column = matrix%columns%lines(column)%last + 1
    matrix%rows%lines(row)%last = in_row
    matrix%columns%lines(column)%last = in_column
    matrix%rows%entries(in_row) = entry_type(value, column, in_column)
    matrix%columns%entries(in_column) = entry_type(value, row, in_row)
    matrix%error(in_row) = real(error, sp)
    matrix%count = matrix%count + 1
  end subroutine insert_entry

  ! Move a line to the end of its store, with room to grow by half.
  subroutine move_line(store, other, line, ok, error)
    type(store_type), intent(inout) :: store, other
    integer(ip), intent(in) :: line
    logical, intent(inout) :: ok
    real(sp), allocatable, intent(inout), optional :: error(:)
    integer(long) :: room
    integer(ip) :: k, place

    room = length(store, line) + length(store, line) / 2 + 2_long
    if (store%used + room > size(store%entries, kind=long)) call enlarge(store, room, ok, error)
    if (.not. ok) return
    place = store%used
    do k = store%lines(line)%first, store%lines(line)%last
      place = place + 1
      store%entries(place) = store%entries(k)
      other%entries(store%entries(k)%mate)%mate = place
      if (present(error)) error(place) = error(k)
    end do
    store%lines(line) = line_type(store%used + 1, place, store%used + int(room, ip))
    store%used = store%lines(line)%limit
  end subroutine move_line

  subroutine enlarge(store, room, ok, error)
    type(store_type), intent(inout) :: store
    integer(long), intent(in) :: room
    logical, intent(out) :: ok
    real(sp), allocatable, intent(inout), optional :: error(:)
    type(entry_type), allocatable :: entries(:)
    real(sp), allocatable :: errors(:)
    integer(long) :: capacity
    integer :: failed

    capacity = min(store%used + store%used / 2_long + room, huge(1_ip) - 1_long)
    ok = capacity >= store%used + room
    if (.not. ok) return
    allocate (entries(capacity), errors(merge(capacity, 0_long, present(error))), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    entries(:store%used) = store%entries(:store%used)
    call move_alloc(entries, store%entries)
    if (.not. present(error)) return
    errors(:store%used) = error(:store%used)
    call move_alloc(errors, error)
  end subroutine enlarge

  ! The last entries of the row and of the column take its places.
  pure subroutine delete_entry(matrix, position)
    type(matrix_type), intent(inout) :: matrix
    integer(ip), value :: position
    integer(ip) :: row, mate

    mate = matrix%rows%entries(position)%mate
    row = matrix%columns%entries(mate)%index
    call take_out(matrix%columns, matrix%rows, (matrix%rows%entries(position)%index), mate)
    matrix%error(position) = matrix%error(matrix%rows%lines(row)%last)
    call take_out(matrix%rows, matrix%columns, row, position)
    matrix%count = matrix%count - 1
  end subroutine delete_entry

  pure subroutine take_out(store, other, line, position)
    type(store_type), intent(inout) :: store, other
    integer(ip), value :: line, position
    integer(ip) :: last

    last = store%lines(line)%last
    store%lines(line)%last = last - 1
    if (last == position) return
    store%entries(position) = store%entries(last)
    other%entries(store%entries(position)%mate)%mate = position
  end subroutine take_out

  pure subroutine clear_row(matrix, row)
    type(matrix_type), intent(inout) :: matrix
    integer(ip), value :: row
    type(entry_type) :: entry
    integer(ip) :: k

    do k = matrix%rows%lines(row)%first, matrix%rows%lines(row)%last
      entry = matrix%rows%entries(k)
      call take_out(matrix%columns, matrix%rows, entry%index, entry%mate)
    end do
    matrix%count = matrix%count - length(matrix%rows, row)
    matrix%rows%lines(row)%last = matrix%rows%lines(row)%first - 1
  end subroutine clear_row

  pure subroutine clear_column(matrix, column)
    type(matrix_type), intent(inout) :: matrix
    integer(ip), value :: column
    type(entry_type) :: entry
    integer(ip) :: k

    do k = matrix%columns%lines(column)%first, matrix%columns%lines(column)%last
      entry = matrix%columns%entries(k)
      matrix%error(entry%mate) = matrix%error(matrix%rows%lines(entry%index)%last)
      call take_out(matrix%rows, matrix%columns, entry%index, entry%mate)
    end do
    matrix%count = matrix%count - length(matrix%columns, column)
    matrix%columns%lines(column)%last = matrix%columns%lines(column)%first - 1
  end subroutine clear_column
end module matrices
