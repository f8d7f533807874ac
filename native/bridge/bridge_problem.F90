#include "galahad_modules.h"

! GALAHAD's problem, to and from the engine's. The arrays move, and are not copied.
module bridge_problem
  use GALAHAD_QPT_precision, only: QPT_problem_type, QPT_A_from_C_to_S, QPT_A_from_D_to_S, QPT_H_from_C_to_S, &
                                   QPT_H_from_D_to_S, QPT_H_from_Di_to_S
  use GALAHAD_SMT_precision, only: SMT_get, SMT_put, SMT_type
  use kinds, only: ip, rp
  use problems, only: compressed_rows, problem_type
  use standard_form, only: ordering_type
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: take_problem, give_problem, copy_problem, describe_order, H_MISSPECIFIED

  integer, parameter :: H_MISSPECIFIED = -47

contains

  ! Unless the matrices are known to be canonical, this sums their duplicates and drops their zeros.
  subroutine take_problem(prob, is_canonical, problem, status)
    type(QPT_problem_type), intent(inout) :: prob
    logical, intent(in) :: is_canonical
    type(problem_type), intent(out) :: problem
    integer(ip), intent(inout) :: status
    integer(ip) :: j

    if (.not. is_canonical) call store_by_rows(prob, status)
    if (status /= OK) return
    problem%rows = prob%m
    problem%columns = prob%n
    problem%constant = prob%f
    call move_alloc(prob%G, problem%cost)
    call move_alloc(prob%X_l, problem%column_lower)
    call move_alloc(prob%X_u, problem%column_upper)
    call move_alloc(prob%C_l, problem%row_lower)
    call move_alloc(prob%C_u, problem%row_upper)
    if (.not. allocated(problem%row_lower)) allocate (problem%row_lower(0), problem%row_upper(0))
    call take_matrix(prob%A, prob%m, problem%a, status)
    call take_matrix(prob%H, prob%n, problem%h, status)
    if (is_canonical .or. status /= OK) return
    call sum_duplicates(problem%a, prob%m, prob%n, status)
    call sum_duplicates(problem%h, prob%n, prob%n, status)
    do j = 1, merge(prob%n, 0_ip, status == OK)
      if (any(problem%h%column(problem%h%start(j):problem%h%start(j + 1) - 1) > j)) status = H_MISSPECIFIED
    end do
  end subroutine take_problem

  subroutine store_by_rows(prob, status)
    type(QPT_problem_type), intent(inout) :: prob
    integer(ip), intent(inout) :: status

    if (prob%m == 0) then
      call clear(prob%A)
    else if (SMT_get(prob%A%type) == 'COORDINATE') then
      if (prob%A%ne > 0) call QPT_A_from_C_to_S(prob, status)
      if (prob%A%ne == 0) call clear(prob%A)
    else if (SMT_get(prob%A%type) == 'DENSE') then
      call QPT_A_from_D_to_S(prob, status)
    end if
    if (status /= OK) return
    select case (SMT_get(prob%H%type))
    case ('COORDINATE')
      if (prob%H%ne > 0) call QPT_H_from_C_to_S(prob, status)
      if (prob%H%ne == 0) call clear(prob%H)
    case ('DENSE'); call QPT_H_from_D_to_S(prob, status)
    case ('DIAGONAL'); call QPT_H_from_Di_to_S(prob, status)
    case ('ZERO'); call clear(prob%H)
    end select
  end subroutine store_by_rows

  subroutine clear(matrix)
    type(SMT_type), intent(out) :: matrix

    matrix%ne = 0
  end subroutine clear

  subroutine take_matrix(given, rows, matrix, status)
    type(SMT_type), intent(inout) :: given
    integer(ip), intent(in) :: rows
    type(compressed_rows), intent(out) :: matrix
    integer(ip), intent(inout) :: status
    integer :: failed

    failed = 0
    if (allocated(given%ptr) .and. allocated(given%col) .and. allocated(given%val)) then
      call move_alloc(given%ptr, matrix%start)
      call move_alloc(given%col, matrix%column)
      call move_alloc(given%val, matrix%value)
    else
      allocate (matrix%column(0), matrix%value(0))
      allocate (matrix%start(rows + 1), source=1_ip, stat=failed)
    end if
    if (allocated(given%row)) deallocate (given%row)
    if (failed /= 0) status = OUT_OF_MEMORY
  end subroutine take_matrix

  subroutine sum_duplicates(matrix, rows, columns, status)
    type(compressed_rows), intent(inout) :: matrix
    integer(ip), intent(in) :: rows, columns
    integer(ip), intent(inout) :: status
    real(rp), allocatable :: sums(:)
    integer(ip) :: i, j, k, first, next
    integer :: failed

    allocate (sums(columns), source=0.0_rp, stat=failed)
    if (failed /= 0) status = OUT_OF_MEMORY
    if (failed /= 0) return
    next = 1
    do i = 1, rows
      first = matrix%start(i)
      matrix%start(i) = next
      do k = first, matrix%start(i + 1) - 1
        sums(matrix%column(k)) = sums(matrix%column(k)) + matrix%value(k)
      end do
      do k = first, matrix%start(i + 1) - 1
        j = matrix%column(k)
        if (sums(j) == 0) cycle
        matrix%column(next) = j
        matrix%value(next) = sums(j)
        sums(j) = 0
        next = next + 1
      end do
    end do
    matrix%start(rows + 1) = next
  end subroutine sum_duplicates

  subroutine give_problem(problem, prob)
    type(problem_type), intent(inout) :: problem
    type(QPT_problem_type), intent(inout) :: prob

    prob%m = problem%rows
    prob%n = problem%columns
    prob%f = problem%constant
    prob%gradient_kind = -1
    call move_alloc(problem%cost, prob%G)
    call move_alloc(problem%column_lower, prob%X_l)
    call move_alloc(problem%column_upper, prob%X_u)
    call move_alloc(problem%row_lower, prob%C_l)
    call move_alloc(problem%row_upper, prob%C_u)
    call give_matrix(problem%a, prob%m, prob%n, prob%A)
    call give_matrix(problem%h, prob%n, prob%n, prob%H)
  end subroutine give_problem

  subroutine give_matrix(matrix, rows, columns, given)
    type(compressed_rows), intent(inout) :: matrix
    integer(ip), intent(in) :: rows, columns
    type(SMT_type), intent(inout) :: given
    integer(ip) :: failed

    given%m = rows
    given%n = columns
    given%ne = matrix%start(rows + 1) - 1
    call move_alloc(matrix%start, given%ptr)
    call move_alloc(matrix%column, given%col)
    call move_alloc(matrix%value, given%val)
    if (allocated(given%type)) deallocate (given%type)
    call SMT_put(given%type, 'SPARSE_BY_ROWS', failed)
  end subroutine give_matrix

  ! An assignment could not report that memory ran out.
  subroutine copy_problem(problem, copy, status)
    type(problem_type), intent(in) :: problem
    type(problem_type), intent(out) :: copy
    integer(ip), intent(inout) :: status
    integer :: failed

    copy%rows = problem%rows
    copy%columns = problem%columns
    copy%constant = problem%constant
    failed = 0
    call copy_reals(problem%cost, copy%cost)
    call copy_reals(problem%column_lower, copy%column_lower)
    call copy_reals(problem%column_upper, copy%column_upper)
    call copy_reals(problem%row_lower, copy%row_lower)
    call copy_reals(problem%row_upper, copy%row_upper)
    call copy_matrix(problem%a, copy%a)
    call copy_matrix(problem%h, copy%h)
    if (failed /= 0) status = OUT_OF_MEMORY

  contains

    subroutine copy_reals(from, to)
      real(rp), intent(in) :: from(:)
      real(rp), allocatable, intent(out) :: to(:)

      if (failed == 0) allocate (to, source=from, stat=failed)
    end subroutine copy_reals

    subroutine copy_matrix(from, to)
      type(compressed_rows), intent(in) :: from
      type(compressed_rows), intent(out) :: to

      if (failed == 0) allocate (to%start, source=from%start, stat=failed)
      if (failed == 0) allocate (to%column, source=from%column, stat=failed)
      call copy_reals(from%value, to%value)
    end subroutine copy_matrix
  end subroutine copy_problem

  ! Where each class of the standard form lies.
  pure subroutine describe_order(ordering, prob)
    type(ordering_type), intent(in) :: ordering
    type(QPT_problem_type), intent(inout) :: prob

    associate (ends => ordering%column_ends)
      prob%h_diag_end_free = ends(1)
      prob%x_free = ends(2)
      prob%h_diag_end_nonneg = ends(3)
      prob%x_l_start = ends(4) + 1
      prob%h_diag_end_lower = ends(5)
      prob%x_u_start = ends(6) + 1
      prob%h_diag_end_range = ends(7)
      prob%x_l_end = ends(8)
      prob%h_diag_end_upper = ends(9)
      prob%x_u_end = ends(10)
      prob%h_diag_end_nonpos = ends(11)
    end associate
    prob%c_equality = ordering%row_ends(1)
    prob%c_u_start = ordering%row_ends(2) + 1
    prob%c_l_end = ordering%row_ends(3)
    prob%c_u_end = ordering%row_ends(4)
  end subroutine describe_order
end module bridge_problem
