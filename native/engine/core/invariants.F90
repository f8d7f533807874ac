! What holds of the model between steps. The debug build recounts it all after each one.
module invariants
  use kinds, only: EPS, LOWER, UPPER, dp, ip, is_finite, through
  use edits, only: count_locks
  use matrices, only: length, matrix_type
  use models, only: column_type, model_type
  implicit none
  private
  public :: CHECKING, check_model

#ifdef ENGINE_CHECKS
  logical, parameter :: CHECKING = .true.
#else
  logical, parameter :: CHECKING = .false.
#endif

contains

  subroutine require(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what

    if (.not. condition) error stop 'the engine broke an invariant: '//what
  end subroutine require

  subroutine check_model(model)
    type(model_type), intent(in) :: model
    integer(ip) :: i, j

    call check_matrix(model%a)
    call require(model%a%count <= model%most_entries, 'A has no more entries than at first')
    call require(count(model%rows%alive, kind=ip) == model%rows_left, 'the count of rows')
    call require(count(model%columns%alive, kind=ip) == model%columns_left, 'the count of columns')
    call require(all(model%marks == 0), 'the marks are clear')
    if (allocated(model%diagonal)) then
      call check_matrix(model%h)
      call require(count(model%diagonal /= 0, kind=ip) == model%diagonal_left, 'the count of the diagonal')
    end if
    do i = 1, size(model%rows, kind=ip)
      if (model%rows(i)%alive) call check_row(model, i)
      call require(model%rows(i)%alive .or. length(model%a%rows, i) == 0, 'a row that has gone is empty')
    end do
    do j = 1, size(model%columns, kind=ip)
      if (model%columns(j)%alive) call check_column(model, j)
      call require(model%columns(j)%alive .or. length(model%a%columns, j) == 0, 'a column that has gone is empty')
    end do
  end subroutine check_model

  subroutine check_matrix(matrix)
    type(matrix_type), intent(in) :: matrix
    integer(ip) :: i, k, total

    total = 0
    do i = 1, size(matrix%rows%lines, kind=ip)
      do k = matrix%rows%lines(i)%first, matrix%rows%lines(i)%last
        associate (entry => matrix%rows%entries(k), copy => matrix%columns%entries(matrix%rows%entries(k)%mate))
          call require(copy%index == i .and. copy%mate == k .and. copy%value == entry%value, 'the two stores agree')
          call require(entry%mate >= matrix%columns%lines(entry%index)%first .and. &
                       entry%mate <= matrix%columns%lines(entry%index)%last, 'an entry lies in its column')
          call require(entry%value /= 0 .and. is_finite(entry%value), 'an entry is finite and not zero')
        end associate
        total = total + 1
      end do
    end do
    call require(total == matrix%count, 'the count of entries by rows')
    call require(total == sum(matrix%columns%lines%last - matrix%columns%lines%first + 1), 'the count of entries by columns')
  end subroutine check_matrix

  subroutine check_row(model, i)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i
    real(dp) :: total, magnitude, term
    integer(ip) :: k, infinite
    integer :: side

    associate (row => model%rows(i))
      call require(row%bound(LOWER) <= row%bound(UPPER), 'the bounds of a row are in order')
      if (allocated(model%longest)) call require(length(model%a%rows, i) <= model%longest(i), 'the limit on fill')
      do side = LOWER, UPPER
        total = 0
        magnitude = 0
        infinite = 0
        do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
          associate (a => model%a%rows%entries(k)%value, column => model%columns(model%a%rows%entries(k)%index))
            if (is_finite(column%bound(through(a, side)))) then
              term = a * column%bound(through(a, side))
              total = total + term
              magnitude = magnitude + abs(term)
            else
              infinite = infinite + 1
            end if
          end associate
        end do
        call require(infinite == row%infinite(side), 'the count of infinite terms')
        call require(.not. abs(total - row%range(side)) > 2 * row%range_error(side) + tiny(1.0) &
                     + length(model%a%rows, i) * EPS * magnitude, 'a range is within its error')
      end do
    end associate
  end subroutine check_row

  subroutine check_column(model, j)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j
    type(column_type) :: recounted
    integer(ip) :: k

    recounted = model%columns(j)
    recounted%locks = 0
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      call count_locks(recounted, model%a%columns%entries(k)%value, model%rows(model%a%columns%entries(k)%index), 1)
    end do
    call require(all(recounted%locks == model%columns(j)%locks), 'the count of locks')
    call require(recounted%bound(LOWER) <= recounted%bound(UPPER), 'the bounds of a column are in order')
    if (.not. allocated(model%diagonal)) return
    call require(logical(recounted%is_linear) .eqv. (model%diagonal(j) == 0 .and. &
                 length(model%h%rows, j) + length(model%h%columns, j) == 0), 'which columns are linear')
  end subroutine check_column
end module invariants
