! Making the model of a problem.
module loading
  use kinds, only: EPS, INFINITE, LOWER, UPPER, ip, is_finite, long, rp, sp, through
  use histories, only: FIELDS, reserve
  use matrices, only: copy_rows, entry_type, index_columns, length, line_type, link_entry, start_matrix
  use models, only: column_type, halt, is_running, model_type, row_type
  use problems, only: compressed_rows, entries_in_a, problem_type, spreads_type
  use ranges, only: sum_range
  use statuses, only: NOT_CANONICAL, OUT_OF_MEMORY
  use tolerances, only: given_error
  use work_lists, only: start_list
  implicit none
  private
  public :: load_model, load_spreads

contains

  ! The model must have its options. The problem's arrays are freed as soon as they have been read.
  subroutine load_model(model, problem)
    type(model_type), intent(inout) :: model
    type(problem_type), intent(inout) :: problem
    real(rp) :: largest_entry, largest_other
    integer(ip) :: m, n, entries
    integer :: failed
    logical :: ok, is_borrowed

    m = problem%rows
    n = problem%columns
    is_borrowed = associated(problem%borrowed%start)
    entries = entries_in_a(problem)
    largest_entry = 0
    largest_other = 0
    allocate (model%rows(m), model%columns(n), stat=failed)
    ok = failed == 0
    if (ok) call start_matrix(model%a, m, n, entries, ok)
    if (ok) then
      if (is_borrowed) call load_jacobian(problem%borrowed%start, problem%borrowed%column, problem%borrowed%value, 0_ip)
      if (.not. is_borrowed) call load_jacobian(problem%a%start, problem%a%column, problem%a%value, 1_ip)
      if (.not. is_running(model)) return
      problem%a = compressed_rows()
      deallocate (problem%cost, problem%column_lower, problem%column_upper)
      if (problem%h%start(n + 1) > 1) call load_hessian(model, problem%h, largest_entry, ok)
    end if
    if (ok) call start_list(model%changed_rows, m, ok)
    if (ok) call start_list(model%changed_columns, n, ok)
    ! Enough for a model of which nothing is left. Pages that are not used cost nothing, but growing needs a copy.
    if (ok) call reserve(model%history, FIELDS * (min(m + 3_long * n / 2, shiftr(int(huge(m), long), 3)) + 8), entries + 8_long, &
                         min(entries + 4_long * n + 8, huge(m) - 1_long), ok)
    if (ok) allocate (model%news(max(m, n) + 1), model%plan(max(m, n, 1024_ip)), stat=failed)
    if (ok .and. failed == 0) allocate (model%marks(max(m, n)), source=0_ip, stat=failed)
    if (ok .and. failed == 0 .and. model%options%most_fill >= 0) call limit_fill(model, failed)
    if (.not. ok .or. failed /= 0) call halt(model, OUT_OF_MEMORY)

    model%constant = problem%constant
    model%rows_left = m
    model%columns_left = n
    model%most_entries = entries
    associate (room => model%options%infinity / 10)
      model%largest_number = min(room, model%options%most_growth * min(room, max(largest_entry, largest_other)))
      model%largest_fixed = room / max(1.0_rp, largest_entry)
    end associate
    problem = problem_type()

  contains

    subroutine load_jacobian(start, column, value, origin)
      integer(ip), intent(in) :: start(*), column(*), origin
      real(rp), intent(in) :: value(*)
      integer(ip) :: falls
      logical :: is_valid

      associate (a => model%a, infinity => model%options%infinity)
        call copy_rows(m, n, entries, start, column, value, origin, a%rows%lines, a%rows%entries, a%columns%lines, is_valid)
        if (is_valid) then
          call load_columns(n, problem%cost, problem%column_lower, problem%column_upper, infinity, model%columns, largest_other)
          call load_rows(m, n, problem%row_lower, problem%row_upper, infinity, model%rows, model%columns, a%rows%lines, &
                         a%rows%entries, a%columns%lines, a%columns%entries, largest_entry, largest_other, falls)
          is_valid = falls == 0 .or. .not. is_borrowed
        end if
      end associate
      if (.not. is_valid) call halt(model, NOT_CANONICAL)
    end subroutine load_jacobian
  end subroutine load_model

  subroutine load_spreads(model, spreads)
    type(model_type), intent(inout) :: model
    type(spreads_type), intent(in) :: spreads
    integer(ip) :: k

    model%has_spreads = .true.
    do k = 1, size(model%columns, kind=ip)
      associate (column => model%columns(k))
        column%error = column%error + real([spreads%column_lower(k), spreads%column_upper(k)], sp)
        column%cost_error = column%cost_error + real(spreads%cost(k), sp)
      end associate
    end do
    do k = 1, size(model%rows, kind=ip)
      model%rows(k)%error = model%rows(k)%error + real([spreads%row_lower(k), spreads%row_upper(k)], sp)
      call sum_range(model, k)
    end do
  end subroutine load_spreads

  pure subroutine read_bounds(lower_given, upper_given, infinity, bounds, errors, largest)
    real(rp), value :: lower_given, upper_given, infinity
    real(rp), intent(out) :: bounds(2)
    real(sp), intent(out) :: errors(2)
    real(rp), intent(inout) :: largest
    real(rp) :: sizes(2)

    bounds = [lower_given, upper_given]
    sizes = merge(abs(bounds), 0.0_rp, abs(bounds) < infinity)
    bounds = merge(bounds, sign(INFINITE, bounds), abs(bounds) < infinity)
    errors = real(given_error(sizes), sp)
    largest = max(largest, sizes(LOWER), sizes(UPPER))
  end subroutine read_bounds

  pure subroutine load_columns(n, cost, lower_given, upper_given, infinity, columns, largest)
    integer(ip), value :: n
    real(rp), intent(in) :: cost(n), lower_given(n), upper_given(n)
    real(rp), value :: infinity
    type(column_type), intent(out) :: columns(n)
    real(rp), intent(inout) :: largest
    integer(ip) :: j

    do j = 1, n
      associate (column => columns(j))
        call read_bounds(lower_given(j), upper_given(j), infinity, column%bound, column%error, largest)
        largest = max(largest, abs(cost(j)))
        column%cost = cost(j)
        column%cost_error = real(EPS * abs(cost(j)), sp)
        column%cost_origin = real(min(1.0_rp, abs(cost(j))), sp)
        column%gain = 0
        column%locks = 0
        column%hinted = 0
        column%seems_implied = .not. is_finite(column%bound)
        column%bound = merge(sign(0.0_rp, column%bound), column%bound, column%seems_implied)   ! until the ranges have been summed
        column%alive = .true.
        column%is_linear = .true.
      end associate
    end do
  end subroutine load_columns

  ! One sweep links the entries into their columns, sums the ranges and counts the locks. `falls` counts
  ! the places at which the columns of a row do not rise.
  pure subroutine load_rows(m, n, lower_given, upper_given, infinity, rows, columns, row_lines, by_rows, column_lines, by_columns, &
                            largest_entry, largest_bound, falls)
    integer(ip), value :: m, n
    real(rp), intent(in) :: lower_given(m), upper_given(m)
    real(rp), value :: infinity
    type(row_type), intent(out) :: rows(m)
    type(column_type), intent(inout) :: columns(n)
    type(line_type), intent(in) :: row_lines(m)
    type(line_type), intent(inout) :: column_lines(*)
    type(entry_type), intent(inout) :: by_rows(*), by_columns(*)
    real(rp), intent(inout) :: largest_entry, largest_bound
    integer(ip), intent(out) :: falls
    real(rp) :: a, term(2), total(2), magnitude(2), largest
    integer(ip) :: i, j, k, before, infinites(2), locks(2, 2)
    integer :: own

    falls = 0
    do i = 1, m
      associate (row => rows(i), first => row_lines(i)%first, last => row_lines(i)%last)
        call read_bounds(lower_given(i), upper_given(i), infinity, row%bound, row%error, largest_bound)
        locks(:, LOWER) = merge(1, 0, is_finite(row%bound))
        locks(:, UPPER) = locks(UPPER:LOWER:-1, LOWER)
        total = 0
        magnitude = 0
        infinites = 0
        largest = 0
        before = 0
        do k = first, last
          a = by_rows(k)%value
          j = by_rows(k)%index
          falls = falls + merge(1, 0, j <= before)
          before = j
          call link_entry(i, k, by_rows(k), column_lines(j), by_columns)
          largest = max(largest, abs(a))
          own = through(a, LOWER)
          columns(j)%locks = columns(j)%locks + locks(:, own)
          infinites = infinites + merge(1, 0, [columns(j)%seems_implied(own), columns(j)%seems_implied(3 - own)])
          term = a * [columns(j)%bound(own), columns(j)%bound(3 - own)]
          total = total + term
          magnitude = magnitude + abs(term)
        end do
        row%range = total
        row%infinite = infinites
        row%range_error = real(EPS * magnitude * real(2 + (last - first + 1) / 2, rp), sp)
        row%largest = real(largest, sp)
        row%entry_error = real(EPS, sp)
        row%gain = 0
        row%alive = .true.
        row%drifted = .true.
        row%has_hinted = .false.
      end associate
      largest_entry = max(largest_entry, largest)
    end do
    do j = 1, n
      columns(j)%bound = merge(sign(INFINITE, columns(j)%bound), columns(j)%bound, columns(j)%seems_implied)
    end do
  end subroutine load_rows

  subroutine load_hessian(model, given, largest, ok)
    type(model_type), intent(inout) :: model
    type(compressed_rows), intent(inout) :: given
    real(rp), intent(inout) :: largest
    logical, intent(out) :: ok
    integer(ip) :: n, j
    integer :: failed

    n = size(model%columns, kind=ip)
    do j = 1, n
      model%diagonal_left = model%diagonal_left + count(given%column(given%start(j):given%start(j + 1) - 1) == j, kind=ip)
    end do
    allocate (model%diagonal(n), source=0.0_rp, stat=failed)
    if (failed == 0) allocate (model%diagonal_error(n), model%coupling_error(n), source=real(EPS, sp), stat=failed)
    ok = failed == 0
    if (ok) call start_matrix(model%h, n, n, given%start(n + 1) - 1 - model%diagonal_left, ok)
    if (.not. ok) return
    call split_triangle(n, given%start, given%column, given%value, model%diagonal, model%h%rows%lines, model%h%rows%entries, largest)
    deallocate (given%column, given%value)
    call index_columns(model%h)
    do j = 1, n
      model%columns(j)%is_linear = model%diagonal(j) == 0 .and. length(model%h%rows, j) + length(model%h%columns, j) == 0
    end do
  end subroutine load_hessian

  pure subroutine split_triangle(n, start, column, value, diagonal, rows, entries, largest)
    integer(ip), value :: n
    integer(ip), intent(in) :: start(n + 1), column(*)
    real(rp), intent(in) :: value(*)
    real(rp), intent(inout) :: diagonal(n), largest
    type(line_type), intent(out) :: rows(n)
    type(entry_type), intent(inout) :: entries(*)
    integer(ip) :: j, k, first, place

    place = 0
    do j = 1, n
      first = place + 1
      do k = start(j), start(j + 1) - 1
        if (abs(value(k)) > largest) largest = abs(value(k))
        if (column(k) == j) then
          diagonal(j) = value(k)
        else
          place = place + 1
          entries(place) = entry_type(value(k), column(k), 0)
        end if
      end do
      rows(j) = line_type(first, place, place)
    end do
  end subroutine split_triangle

  subroutine limit_fill(model, failed)
    type(model_type), intent(inout) :: model
    integer, intent(out) :: failed
    integer(ip) :: i

    allocate (model%longest(size(model%rows, kind=ip)), stat=failed)
    if (failed /= 0) return
    do i = 1, size(model%rows, kind=ip)
      model%longest(i) = int(min(length(model%a%rows, i) * (100_long + model%options%most_fill) / 100, int(huge(i), long)), ip)
    end do
  end subroutine limit_fill
end module loading
