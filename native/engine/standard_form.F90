! Writing the reduced problem, in the order of section 4 of the manual.
module standard_form
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, byte, dp, ip, is_finite, rp, sp
  use hessians, only: diagonal_of
  use matrices, only: entry_type, line_type, matrix_type
  use models, only: halt, is_equality, model_type
  use problems, only: compressed_rows, problem_type
  use statuses, only: OUT_OF_MEMORY
  implicit none
  private
  public :: ordering_type, write_standard_form, COLUMN_CLASSES, ROW_CLASSES

  ! Free, non-negative, lower, range, upper and non-positive, each first with a diagonal entry in H.
  integer, parameter :: COLUMN_CLASSES = 12
  ! Equality, lower, range and upper.
  integer, parameter :: ROW_CLASSES = 4

  type :: ordering_type
    integer(ip) :: rows = 0, columns = 0                     ! of the original problem
    integer(ip), allocatable :: kept_rows(:), kept_columns(:)
    integer(ip) :: column_ends(COLUMN_CLASSES) = 0, row_ends(ROW_CLASSES) = 0
  end type ordering_type

contains

  ! This uses the model up.
  subroutine write_standard_form(model, reduced, ordering)
    type(model_type), intent(inout) :: model
    type(problem_type), intent(out) :: reduced
    type(ordering_type), intent(out) :: ordering
    integer(byte), allocatable :: classes(:)
    integer(ip) :: m, n, k
    integer :: failed

    m = model%rows_left
    n = model%columns_left
    ordering%rows = size(model%rows, kind=ip)
    ordering%columns = size(model%columns, kind=ip)
    reduced%rows = m
    reduced%columns = n
    reduced%constant = real(model%constant, rp)
    deallocate (model%a%rows%entries, model%a%error, model%plan)
    allocate (classes(max(ordering%rows, ordering%columns)), ordering%kept_rows(m), ordering%kept_columns(n), &
              reduced%cost(n), reduced%column_lower(n), reduced%column_upper(n), reduced%row_lower(m), reduced%row_upper(m), &
              reduced%a%start(m + 1), reduced%a%column(model%a%count), reduced%a%value(model%a%count), reduced%h%start(n + 1), &
              reduced%h%column(model%h%count + model%diagonal_left), reduced%h%value(model%h%count + model%diagonal_left), &
              stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return

    do k = 1, ordering%columns
      classes(k) = column_class(model, k)
    end do
    call order_by_class(classes(:ordering%columns), ordering%kept_columns, ordering%column_ends)
    do k = 1, ordering%rows
      classes(k) = row_class(model, k)
    end do
    call order_by_class(classes(:ordering%rows), ordering%kept_rows, ordering%row_ends)

    do k = 1, n
      associate (column => model%columns(ordering%kept_columns(k)))
        reduced%cost(k) = column%cost
        reduced%column_lower(k) = final_bound(model, column%bound, column%error, LOWER)
        reduced%column_upper(k) = final_bound(model, column%bound, column%error, UPPER)
      end associate
    end do
    do k = 1, m
      associate (row => model%rows(ordering%kept_rows(k)))
        reduced%row_lower(k) = final_bound(model, row%bound, row%error, LOWER)
        reduced%row_upper(k) = final_bound(model, row%bound, row%error, UPPER)
      end associate
    end do
    call write_jacobian(m, n, ordering%kept_rows, ordering%kept_columns, model%a%rows%lines, model%a%columns%lines, &
                        model%a%columns%entries, model%marks, reduced%a%start, reduced%a%column, reduced%a%value)
    reduced%h%start = 1
    if (size(reduced%h%value) > 0) call write_hessian(model, ordering%kept_columns, reduced%h)
  end subroutine write_standard_form

  ! A bound whose error has grown enough for a solver to notice moves outwards by that error, or else
  ! bounds could contradict each other. In double precision that is rare.
  pure real(rp) function final_bound(model, bounds, errors, side) result(bound)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: bounds(2)
    real(sp), intent(in) :: errors(2)
    integer, intent(in) :: side

    bound = bounds(side)
    if (is_noticed(bound, errors(side))) bound = bound + OUTWARD(side) * errors(side)
    if (.not. is_finite(bound)) bound = OUTWARD(side) * 10 * model%options%infinity
  end function final_bound

  pure logical function is_noticed(bound, error)
    real(rp), intent(in) :: bound
    real(sp), intent(in) :: error

    is_noticed = error > merge(1e-9_rp, 5e-6_rp, rp == dp) + 8 * EPS * abs(bound) .or. (bound /= 0 .and. error >= abs(bound))
  end function is_noticed

  ! Class 0 is for what has gone.
  pure integer(byte) function column_class(model, j) result(class)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j
    logical :: is_zero(2), has(2)

    class = 0
    associate (column => model%columns(j))
      if (.not. column%alive) return
      has = is_finite(column%bound)
      is_zero = column%bound == 0 .and. .not. [is_noticed(0.0_rp, column%error(LOWER)), is_noticed(0.0_rp, column%error(UPPER))]
    end associate
    class = 2
    if (has(LOWER)) class = merge(4_byte, 6_byte, is_zero(LOWER))
    if (has(UPPER)) class = merge(12_byte, 10_byte, is_zero(UPPER))
    if (all(has)) class = 8
    if (diagonal_of(model, j) /= 0) class = class - 1_byte
  end function column_class

  pure integer(byte) function row_class(model, i) result(class)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i

    associate (row => model%rows(i))
      class = merge(merge(3_byte, 2_byte, is_finite(row%bound(UPPER))), 4_byte, is_finite(row%bound(LOWER)))
      if (is_equality(row) .and. .not. is_noticed(row%bound(LOWER), maxval(row%error))) class = 1
      if (.not. row%alive) class = 0
    end associate
  end function row_class

  pure subroutine order_by_class(classes, kept, ends)
    integer(byte), intent(in), contiguous :: classes(:)
    integer(ip), intent(out), contiguous :: kept(:), ends(:)
    integer(ip) :: counts(0:COLUMN_CLASSES), k
    integer :: class

    counts = 0
    do k = 1, size(classes, kind=ip)
      counts(classes(k)) = counts(classes(k)) + 1
    end do
    do class = 1, size(ends)
      ends(class) = sum(counts(1:class - 1))
    end do
    do k = 1, size(classes, kind=ip)
      if (classes(k) == 0) cycle
      ends(classes(k)) = ends(classes(k)) + 1
      kept(ends(classes(k))) = k
    end do
  end subroutine order_by_class

  ! Visiting the columns in their new order leaves every row sorted.
  pure subroutine write_jacobian(m, n, kept_rows, kept_columns, rows, columns, entries, next, start, column, value)
    integer(ip), value :: m, n
    integer(ip), intent(in) :: kept_rows(m), kept_columns(n)
    type(line_type), intent(in) :: rows(*), columns(*)
    type(entry_type), intent(in) :: entries(*)
    integer(ip), intent(inout) :: next(*), start(m + 1), column(*)
    real(rp), intent(inout) :: value(*)
    integer(ip) :: i, j, k, place

    start(1) = 1
    do i = 1, m
      next(kept_rows(i)) = start(i)
      start(i + 1) = start(i) + rows(kept_rows(i))%last - rows(kept_rows(i))%first + 1
    end do
    do j = 1, n
      do k = columns(kept_columns(j))%first, columns(kept_columns(j))%last
        place = next(entries(k)%index)
        next(entries(k)%index) = place + 1
        column(place) = j
        value(place) = entries(k)%value
      end do
    end do
  end subroutine write_jacobian

  pure subroutine write_hessian(model, kept, h)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: kept(:)
    type(compressed_rows), intent(inout) :: h
    integer(ip) :: j, n
    logical :: is_in_order

    n = size(kept, kind=ip)
    do j = 1, n
      model%marks(kept(j)) = j
    end do
    call copy_triangle(n, kept, model%marks, model%h%rows%lines, model%h%rows%entries, model%diagonal, h%start, h%column, h%value, &
                       is_in_order)
    if (.not. is_in_order) call sort_triangle(n, kept, model%marks, model%h, model%diagonal, model%news, h%start, h%column, h%value)
  end subroutine write_hessian

  ! This serves unless the variables or the entries have changed their order. `position` inverts `kept`.
  pure subroutine copy_triangle(n, kept, position, rows, entries, diagonal, start, column, value, is_in_order)
    integer(ip), value :: n
    integer(ip), intent(in) :: kept(n), position(*)
    type(line_type), intent(in) :: rows(*)
    type(entry_type), intent(in) :: entries(*)
    real(rp), intent(in) :: diagonal(*)
    integer(ip), intent(inout) :: start(n + 1), column(*)
    real(rp), intent(inout) :: value(*)
    logical, intent(out) :: is_in_order
    integer(ip) :: i, j, k, place, before

    is_in_order = .false.
    place = 1
    do i = 1, n
      before = 0
      do k = rows(kept(i))%first, rows(kept(i))%last
        j = position(entries(k)%index)
        if (j <= before .or. j > i) return
        column(place) = j
        value(place) = entries(k)%value
        place = place + 1
        before = j
      end do
      if (diagonal(kept(i)) /= 0) then
        column(place) = i
        value(place) = diagonal(kept(i))
        place = place + 1
      end if
      start(i + 1) = place
    end do
    is_in_order = .true.
  end subroutine copy_triangle

  ! Visiting the columns in their new order leaves every row sorted.
  pure subroutine sort_triangle(n, kept, position, h, diagonal, next, start, column, value)
    integer(ip), value :: n
    integer(ip), intent(in) :: kept(n), position(*)
    type(matrix_type), intent(in) :: h
    real(rp), intent(in) :: diagonal(*)
    integer(ip), intent(inout) :: next(n), start(n + 1), column(*)
    real(rp), intent(inout) :: value(*)
    integer(ip) :: i, j, k

    next = merge(1, 0, diagonal(kept) /= 0)
    do j = 1, n
      do k = h%rows%lines(kept(j))%first, h%rows%lines(kept(j))%last
        i = max(j, position(h%rows%entries(k)%index))
        next(i) = next(i) + 1
      end do
    end do
    do i = 1, n
      start(i + 1) = start(i) + next(i)
      next(i) = start(i)
    end do
    do j = 1, n
      if (diagonal(kept(j)) /= 0) then
        column(next(j)) = j
        value(next(j)) = diagonal(kept(j))
      end if
      call deal_out(j, h%rows%lines(kept(j)), h%rows%entries, position, next, column, value)
      call deal_out(j, h%columns%lines(kept(j)), h%columns%entries, position, next, column, value)
    end do
  end subroutine sort_triangle

  ! Append to its row each entry of the line that lies below the diagonal of column j.
  pure subroutine deal_out(j, line, entries, position, next, column, value)
    integer(ip), value :: j
    type(line_type), intent(in) :: line
    type(entry_type), intent(in) :: entries(*)
    integer(ip), intent(in) :: position(*)
    integer(ip), intent(inout) :: next(*), column(*)
    real(rp), intent(inout) :: value(*)
    integer(ip) :: i, k

    do k = line%first, line%last
      i = position(entries(k)%index)
      if (i < j) cycle
      column(next(i)) = j
      value(next(i)) = entries(k)%value
      next(i) = next(i) + 1
    end do
  end subroutine deal_out
end module standard_form
