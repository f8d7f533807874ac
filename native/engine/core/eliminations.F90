! Sparse Gaussian elimination that finds the combinations of rows which sum to zero.
!
! Sweeps over the columns take ever more costly pivots, which keeps the fill low without a heap. A
! row that becomes empty is a combination of pivot rows, whose weights the log of additions gives.
module eliminations
  use kinds, only: EPS, bool, ip, long, rp
  use matrices, only: clear_row, delete_entry, entry_type, find_entry, index_columns, insert_entry, length, line_type, &
                      matrix_type, search_cost, set_entry, start_matrix
  use sorting, only: sort_by_key
  implicit none
  private
  public :: elimination, start_elimination, append_entry, end_row, next_null_row, trace_row, clear_with

  ! `factor` times the row `pivot` was added to another, after the addition `earlier`.
  type :: addition
    integer(ip) :: pivot, earlier
    real(rp) :: factor
  end type addition

  type :: elimination
    type(matrix_type) :: matrix
    integer(long) :: budget = huge(1_long)     ! the operations left. It stops when they are spent
    logical :: ok = .true.                     ! false once memory has run out
    ! What trace_row finds: the rows of a combination, and by row their weights.
    integer(ip), allocatable :: members(:)
    real(rp), allocatable :: weight(:)
    integer(ip) :: size = 0

    integer(ip), private :: filled = 0, entries = 0, added = 0, turns = 0, emptied = 0
    integer(ip), private :: listed = 0, visited = 0, postponed = 0, singles = 0
    integer(long), private :: most_cost = 0
    integer(ip), allocatable, private :: latest(:)      ! the last addition to each row
    integer(ip), allocatable, private :: turn(:)        ! when each became a pivot row
    integer(ip), allocatable, private :: empty(:), columns(:), single(:)
    logical(bool), allocatable, private :: is_member(:)
    real(rp), allocatable, private :: order(:)
    type(addition), allocatable, private :: additions(:)
  end type elimination

contains

  ! The caller then gives every row in turn, with so many entries in all.
  subroutine start_elimination(work, rows, columns, entries)
    type(elimination), intent(out) :: work
    integer(ip), intent(in) :: rows, columns, entries
    integer :: failed

    allocate (work%latest(rows), work%turn(rows), source=0_ip, stat=failed)
    if (failed == 0) allocate (work%weight(rows), source=0.0_rp, stat=failed)
    if (failed == 0) allocate (work%is_member(rows), source=.false._bool, stat=failed)
    if (failed == 0) allocate (work%additions(rows + 8), work%members(rows), work%order(rows), work%empty(rows), &
                               work%columns(columns), work%single(columns), stat=failed)
    work%ok = failed == 0
    if (work%ok) call start_matrix(work%matrix, rows, columns, entries, work%ok)
  end subroutine start_elimination

  pure subroutine append_entry(work, column, value)
    type(elimination), intent(inout) :: work
    integer(ip), value :: column
    real(rp), value :: value

    work%entries = work%entries + 1
    work%matrix%rows%entries(work%entries) = entry_type(value, column, 0)
  end subroutine append_entry

  subroutine end_row(work)
    type(elimination), intent(inout) :: work
    integer(ip) :: first, j

    first = 1
    if (work%filled > 0) first = work%matrix%rows%lines(work%filled)%last + 1
    work%filled = work%filled + 1
    work%matrix%rows%lines(work%filled) = line_type(first, work%entries, work%entries)
    if (first > work%entries) call note_empty(work, work%filled)
    if (work%filled < size(work%turn, kind=ip)) return
    call index_columns(work%matrix)
    do j = 1, size(work%columns, kind=ip)
      work%columns(work%listed + 1) = j
      work%listed = work%listed + merge(1, 0, length(work%matrix%columns, j) > 0)
    end do
  end subroutine end_row

  pure subroutine note_empty(work, row)
    type(elimination), intent(inout) :: work
    integer(ip), value :: row

    work%emptied = work%emptied + 1
    work%empty(work%emptied) = row
  end subroutine note_empty

  ! Eliminate until a row is empty, and give it. 0 if none is left, or the budget is spent.
  integer(ip) function next_null_row(work) result(row)
    type(elimination), intent(inout) :: work

    do while (work%emptied == 0 .and. work%matrix%count > 0 .and. work%budget > 0 .and. work%ok)
      if (work%singles > 0) then
        work%singles = work%singles - 1
        if (tried_column(work, (work%single(work%singles + 1)))) continue
      else if (work%visited < work%listed) then
        work%visited = work%visited + 1
        if (tried_column(work, (work%columns(work%visited)))) cycle
        work%postponed = work%postponed + 1
        work%columns(work%postponed) = work%columns(work%visited)
      else
        work%listed = work%postponed
        work%visited = 0
        work%postponed = 0
        work%most_cost = max(8_long, 4 * work%most_cost)
      end if
    end do
    row = 0
    if (work%emptied == 0 .or. .not. work%ok) return
    row = work%empty(work%emptied)
    work%emptied = work%emptied - 1
  end function next_null_row

  ! The pivot is in the shortest row among those whose entry is not small. False if it costs too much.
  logical function tried_column(work, j) result(is_done)
    type(elimination), intent(inout) :: work
    integer(ip), value :: j
    real(rp) :: largest
    integer(ip) :: k, least, best

    is_done = length(work%matrix%columns, j) == 0
    if (is_done) return
    associate (matrix => work%matrix, first => work%matrix%columns%lines(j)%first, last => work%matrix%columns%lines(j)%last)
      largest = maxval(abs(matrix%columns%entries(first:last)%value))
      best = first
      least = huge(least)
      do k = first, last
        if (10 * abs(matrix%columns%entries(k)%value) < largest) cycle
        if (length(matrix%rows, matrix%columns%entries(k)%index) >= least) cycle
        least = length(matrix%rows, matrix%columns%entries(k)%index)
        best = k
      end do
      work%budget = work%budget - (last - first + 1)
      is_done = (last - first) * (least - 1_long) <= work%most_cost
    end associate
    if (is_done) call clear_with(work, (work%matrix%columns%entries(best)%mate))
  end function tried_column

  ! Clear the column of the entry at `position` with its row, which then goes.
  subroutine clear_with(work, position)
    type(elimination), intent(inout) :: work
    integer(ip), value :: position
    type(entry_type) :: pivot, other
    integer(ip) :: row, k, j

    pivot = work%matrix%rows%entries(position)
    row = work%matrix%columns%entries(pivot%mate)%index
    work%turns = work%turns + 1
    work%turn(row) = work%turns
    call delete_entry(work%matrix, position)
    do while (length(work%matrix%columns, pivot%index) > 0 .and. work%budget > 0 .and. work%ok)
      other = work%matrix%columns%entries(work%matrix%columns%lines(pivot%index)%last)
      call delete_entry(work%matrix, other%mate)
      call add_row(work, row, other%index, -other%value / pivot%value)
    end do
    do k = work%matrix%rows%lines(row)%first, work%matrix%rows%lines(row)%last
      j = work%matrix%rows%entries(k)%index
      if (length(work%matrix%columns, j) /= 2 .or. work%singles == size(work%single, kind=ip)) cycle
      work%singles = work%singles + 1
      work%single(work%singles) = j
    end do
    call clear_row(work%matrix, row)
  end subroutine clear_with

  subroutine add_row(work, source, row, factor)
    type(elimination), intent(inout) :: work
    integer(ip), value :: source, row
    real(rp), value :: factor
    type(addition), allocatable :: longer(:)
    type(entry_type) :: entry
    real(rp) :: term, total
    integer(ip) :: k, position
    integer :: failed

    do k = work%matrix%rows%lines(source)%first, work%matrix%rows%lines(source)%last
      entry = work%matrix%rows%entries(k)
      work%budget = work%budget - 2 - search_cost(work%matrix, row, entry%index) / 4
      position = find_entry(work%matrix, row, entry%index)
      term = factor * entry%value
      if (position == 0) then
        call insert_entry(work%matrix, row, entry%index, term, 0.0_rp, work%ok)
        if (.not. work%ok) return
        cycle
      end if
      total = term + work%matrix%rows%entries(position)%value
      if (abs(total) > 1000 * EPS * abs(term)) call set_entry(work%matrix, position, total, 0.0_rp)
      if (abs(total) <= 1000 * EPS * abs(term)) call delete_entry(work%matrix, position)
    end do
    if (work%added == size(work%additions, kind=ip)) then
      allocate (longer(min(2_long * work%added, huge(k) - 1_long)), stat=failed)
      work%ok = failed == 0 .and. work%added < huge(k) - 1
      if (.not. work%ok) return
      longer(:work%added) = work%additions
      call move_alloc(longer, work%additions)
    end if
    work%added = work%added + 1
    work%additions(work%added) = addition(source, work%latest(row), factor)
    work%latest(row) = work%added
    if (length(work%matrix%rows, row) == 0) call note_empty(work, row)
  end subroutine add_row

  ! Find the weights with which an empty row and the pivot rows sum to zero. Its own is 1. Rows
  ! whose weight is below this share of the largest are left out.
  subroutine trace_row(work, row, noise)
    type(elimination), intent(inout) :: work
    integer(ip), value :: row
    real(rp), value :: noise
    integer(ip) :: count, k, step

    work%weight(work%members(:work%size)) = 0
    work%turn(row) = work%turns + 1
    count = 1
    work%members(1) = row
    k = 0
    do while (k < count)
      k = k + 1
      work%order(k) = -real(work%turn(work%members(k)), rp)
      step = work%latest(work%members(k))
      do while (step /= 0)
        work%budget = work%budget - 1
        if (.not. work%is_member(work%additions(step)%pivot)) then
          count = count + 1
          work%members(count) = work%additions(step)%pivot
          work%is_member(work%members(count)) = .true.
        end if
        step = work%additions(step)%earlier
      end do
    end do
    ! A row that was added to others had had all its own additions by then.
    call sort_by_key(count, work%order, work%members)
    work%weight(row) = 1
    do k = 1, count
      work%is_member(work%members(k)) = .false.
      step = work%latest(work%members(k))
      do while (step /= 0)
        associate (added => work%additions(step))
          work%weight(added%pivot) = work%weight(added%pivot) + added%factor * work%weight(work%members(k))
          step = added%earlier
        end associate
      end do
    end do
    noise = noise * maxval(abs(work%weight(work%members(:count))))
    work%size = 0
    do k = 1, count
      if (abs(work%weight(work%members(k))) <= noise) work%weight(work%members(k)) = 0
      if (work%weight(work%members(k)) == 0) cycle
      work%size = work%size + 1
      work%members(work%size) = work%members(k)
    end do
  end subroutine trace_row
end module eliminations
