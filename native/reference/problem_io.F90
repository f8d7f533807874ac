#include "galahad_modules.h"

! GALAHAD's problem type to and from records. Indices start at 1, and H is its lower triangle.
module reference_problem_io
  use, intrinsic :: iso_fortran_env, only: real64
  use GALAHAD_KINDS_precision, only: ip_, rp_
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use GALAHAD_SMT_precision, only: SMT_put, SMT_type
  use reference_records, only: name_length, open_records, read_record, write_record
  implicit none
  private
  public :: read_problem, write_reduced, read_point, write_restored

contains

  subroutine read_problem(path, infinity, problem)
    character(*), intent(in) :: path
    real(rp_), intent(in) :: infinity
    type(QPT_problem_type), intent(inout) :: problem
    character(name_length) :: name
    real(real64), allocatable :: values(:)
    integer :: unit
    integer(ip_) :: status

    unit = open_records(path, 'read')
    do while (read_record(unit, name, values))
      select case (name)
      case ('f'); problem%f = real(values(1), rp_)
      case ('g'); problem%G = real(values, rp_)
      case ('x_l'); problem%X_l = as_bound(values, infinity)
      case ('x_u'); problem%X_u = as_bound(values, infinity)
      case ('c_l'); problem%C_l = as_bound(values, infinity)
      case ('c_u'); problem%C_u = as_bound(values, infinity)
      case ('A_ptr'); problem%A%ptr = int(values, ip_)
      case ('A_col'); problem%A%col = int(values, ip_)
      case ('A_val'); problem%A%val = real(values, rp_)
      case ('H_ptr'); problem%H%ptr = int(values, ip_)
      case ('H_col'); problem%H%col = int(values, ip_)
      case ('H_val'); problem%H%val = real(values, rp_)
      case default; error stop 'unknown record in the problem: '//name
      end select
    end do
    close (unit)

    problem%n = size(problem%G, kind=ip_)
    problem%m = size(problem%C_l, kind=ip_)
    ! These are PRESOLVE's defaults. Left to itself, it never sets C, and copies the bounds before
    ! it has allocated them if final_y_bounds or final_z_bounds is not TIGHTEST.
    allocate (problem%C(problem%m), source=0.0_rp_)
    allocate (problem%Y_l(problem%m), problem%Z_l(problem%n), source=-infinity)
    allocate (problem%Y_u(problem%m), problem%Z_u(problem%n), source=infinity)
    problem%gradient_kind = 2
    problem%new_problem_structure = .true.
    problem%A%ne = size(problem%A%val, kind=ip_)
    problem%H%ne = size(problem%H%val, kind=ip_)
    call SMT_put(problem%A%type, 'SPARSE_BY_ROWS', status)
    call SMT_put(problem%H%type, 'SPARSE_BY_ROWS', status)
  end subroutine read_problem

  ! An absent bound is ten times control%infinity, as in the manual's example.
  elemental real(rp_) function as_bound(value, infinity)
    real(real64), intent(in) :: value
    real(rp_), intent(in) :: infinity

    if (abs(value) >= infinity) then
      as_bound = merge(10*infinity, -10*infinity, value > 0)
    else
      as_bound = real(value, rp_)
    end if
  end function as_bound

  subroutine write_reduced(unit, problem)
    integer, intent(in) :: unit
    type(QPT_problem_type), intent(in) :: problem

    associate (n => problem%n, m => problem%m)
      call write_record(unit, 'size', [n, m])
      call write_record(unit, 'f', [problem%f])
      if (n == 0) return
      call write_record(unit, 'q', [problem%q])
      call write_record(unit, 'g', problem%G(:n))
      call write_record(unit, 'x_l', problem%X_l(:n))
      call write_record(unit, 'x_u', problem%X_u(:n))
      call write_record(unit, 'z_l', problem%Z_l(:n))
      call write_record(unit, 'z_u', problem%Z_u(:n))
      call write_record(unit, 'x', problem%X(:n))
      call write_record(unit, 'z', problem%Z(:n))
      call write_record(unit, 'X_status', problem%X_status)
      call write_matrix(unit, 'H', n, problem%H)
      if (m == 0) return
      call write_record(unit, 'c_l', problem%C_l(:m))
      call write_record(unit, 'c_u', problem%C_u(:m))
      call write_record(unit, 'y_l', problem%Y_l(:m))
      call write_record(unit, 'y_u', problem%Y_u(:m))
      call write_record(unit, 'c', problem%C(:m))
      call write_record(unit, 'y', problem%Y(:m))
      call write_record(unit, 'C_status', problem%C_status)
      call write_matrix(unit, 'A', m, problem%A)
    end associate
  end subroutine write_reduced

  subroutine write_matrix(unit, name, rows, matrix)
    integer, intent(in) :: unit
    character(*), intent(in) :: name
    integer(ip_), intent(in) :: rows
    type(SMT_type), intent(in) :: matrix

    call write_record(unit, name//'_ptr', matrix%ptr(:rows + 1))
    call write_record(unit, name//'_col', matrix%col(:matrix%ptr(rows + 1) - 1))
    call write_record(unit, name//'_val', matrix%val(:matrix%ptr(rows + 1) - 1))
  end subroutine write_matrix

  ! Put a solution into the reduced problem. False if it has other sizes.
  logical function read_point(path, problem) result(fits)
    character(*), intent(in) :: path
    type(QPT_problem_type), intent(inout) :: problem
    character(name_length) :: name
    real(real64), allocatable :: values(:)
    integer :: unit

    fits = .true.
    unit = open_records(path, 'read')
    do while (read_record(unit, name, values))
      fits = size(values, kind=ip_) == merge(problem%n, problem%m, name == 'x' .or. name == 'z')
      if (.not. fits) exit
      if (size(values) == 0) cycle
      select case (name)
      case ('x'); problem%X(:problem%n) = real(values, rp_)
      case ('z'); problem%Z(:problem%n) = real(values, rp_)
      case ('c'); problem%C(:problem%m) = real(values, rp_)
      case ('y'); problem%Y(:problem%m) = real(values, rp_)
      case default; error stop 'unknown record in the point: '//name
      end select
    end do
    close (unit)
  end function read_point

  subroutine write_restored(unit, problem)
    integer, intent(in) :: unit
    type(QPT_problem_type), intent(in) :: problem

    call write_record(unit, 'restored_x', problem%X)
    call write_record(unit, 'restored_z', problem%Z)
    if (problem%m > 0) call write_record(unit, 'restored_y', problem%Y)
  end subroutine write_restored

end module reference_problem_io
