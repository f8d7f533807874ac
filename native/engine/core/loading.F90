! Making the model of a problem.
module loading
  use kinds, only: EPS, INFINITE, LOWER, UPPER, ip, is_finite, long, rp, sp
  use edits, only: ALL_SEARCHES
  use histories, only: FIELDS, reserve
  use matrices, only: entry_type, index_columns, length, line_type, start_matrix
  use models, only: column_type, halt, model_type, row_type
  use problems, only: compressed_rows, problem_type, spreads_type
  use ranges, only: sum_range
  use statuses, only: OUT_OF_MEMORY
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
    logical :: ok

    m = problem%rows
    n = problem%columns
    entries = problem%a%start(m + 1) - 1
    largest_entry = 0
    largest_other = 0
    allocate (model%rows(m), model%columns(n), stat=failed)
    ok = failed == 0
    if (ok) call start_matrix(model%a, m, n, entries, ok)
    if (ok) then
      call load_columns(n, problem%cost, problem%column_lower, problem%column_upper, model%options%infinity, &
                        model%columns, largest_other)
      call load_rows(m, problem%a%start, problem%a%column, problem%a%value, problem%row_lower, problem%row_upper, &
                     model%options%infinity, model%rows, model%columns, model%a%rows%lines, model%a%rows%entries, &
                     largest_entry, largest_other)
      deallocate (problem%a%column, problem%a%value, problem%cost, problem%column_lower, problem%column_upper)
      call index_columns(model%a)
      if (problem%h%start(n + 1) > 1) call load_hessian(model, problem%h, largest_entry, ok)
    end if
    if (ok) call start_list(model%changed_rows, m, ok)
    if (ok) call start_list(model%changed_columns, n, ok)
    if (ok) call reserve(model%history, FIELDS * (min(int(m, long) + n, shiftr(int(huge(m), long), 3)) + 8), entries + 8_long, &
                         min(entries + 2_long * n + 8, huge(m) - 1_long), ok)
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
        column%alive = .true.
        column%is_linear = .true.
        column%reshaped = ALL_SEARCHES
      end associate
    end do
  end subroutine load_columns

  ! One sweep copies the entries, sums the ranges and counts the locks.
  pure subroutine load_rows(m, start, column, value, lower_given, upper_given, infinity, rows, columns, lines, entries, &
                            largest_entry, largest_bound)
    integer(ip), value :: m
    integer(ip), intent(in) :: start(m + 1), column(*)
    real(rp), intent(in) :: value(*), lower_given(m), upper_given(m)
    real(rp), value :: infinity
    type(row_type), intent(out) :: rows(m)
    type(column_type), intent(inout) :: columns(*)
    type(line_type), intent(out) :: lines(m)
    type(entry_type), intent(inout) :: entries(*)
    real(rp), intent(inout) :: largest_entry, largest_bound
    real(rp) :: a, term(2), total(2), magnitude(2), largest
    integer(ip) :: i, j, k, infinite(2), locks(2)
    integer :: own

    do i = 1, m
      associate (row => rows(i))
        call read_bounds(lower_given(i), upper_given(i), infinity, row%bound, row%error, largest_bound)
        lines(i) = line_type(start(i), start(i + 1) - 1, start(i + 1) - 1)
        locks = merge(1, 0, is_finite(row%bound))
        total = 0
        magnitude = 0
        infinite = 0
        largest = 0
        do k = start(i), start(i + 1) - 1
          a = value(k)
          j = column(k)
          entries(k)%value = a
          entries(k)%index = j
          largest = max(largest, abs(a))
          own = merge(LOWER, UPPER, a > 0)
          columns(j)%locks(own) = columns(j)%locks(own) + locks(LOWER)
          columns(j)%locks(3 - own) = columns(j)%locks(3 - own) + locks(UPPER)
          term = [columns(j)%bound(own), columns(j)%bound(3 - own)]
          infinite = infinite + merge(0, 1, is_finite(term))
          term = merge(a * term, 0.0_rp, is_finite(term))
          total = total + term
          magnitude = magnitude + abs(term)
        end do
        row%range = total
        row%infinite = infinite
        row%range_error = real(EPS * magnitude * real(2 + (start(i + 1) - start(i)) / 2, rp), sp)
        row%largest = real(largest, sp)
        row%entry_error = real(EPS, sp)
        row%gain = 0
        row%alive = .true.
        row%drifted = .true.
        row%reshaped = ALL_SEARCHES
      end associate
      largest_entry = max(largest_entry, largest)
    end do
  end subroutine load_rows

  subroutine load_hessian(model, given, largest, ok)
    type(model_type), intent(inout) :: model
    type(compressed_rows), intent(inout) :: given
    real(rp), intent(inout) :: largest
    logical, intent(out) :: ok
    integer(ip) :: n, j, k, place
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
    place = 0
    do j = 1, n
      model%h%rows%lines(j)%first = place + 1
      do k = given%start(j), given%start(j + 1) - 1
        largest = max(largest, abs(given%value(k)))
        model%columns(j)%is_linear = .false.
        model%columns(given%column(k))%is_linear = .false.
        if (given%column(k) == j) then
          model%diagonal(j) = given%value(k)
        else
          place = place + 1
          model%h%rows%entries(place) = entry_type(given%value(k), given%column(k), 0)
        end if
      end do
      model%h%rows%lines(j)%last = place
      model%h%rows%lines(j)%limit = place
    end do
    deallocate (given%column, given%value)
    call index_columns(model%h)
  end subroutine load_hessian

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
