! A problem as it goes into the engine and comes out:
!
!   minimise constant + cost'x + x'Hx/2  subject to  row bounds on Ax, and column bounds on x
module problems
  use kinds, only: ip, rp
  implicit none
  private
  public :: borrowed_rows, compressed_rows, problem_type, spreads_type, entries_in_a

  ! Row i is at start(i) to start(i + 1) - 1, with no zero and no column twice.
  type :: compressed_rows
    integer(ip), allocatable :: start(:), column(:)
    real(rp), allocatable :: value(:)
  end type compressed_rows

  ! The same in the caller's own arrays, with indices from 0 and rising columns. The engine checks that.
  type :: borrowed_rows
    integer(ip), pointer, contiguous :: start(:) => null(), column(:) => null()
    real(rp), pointer, contiguous :: value(:) => null()
  end type borrowed_rows

  ! How far each number of a problem may move in a replay. The engine treats that as its error.
  type :: spreads_type
    real(rp), allocatable :: cost(:), column_lower(:), column_upper(:), row_lower(:), row_upper(:)
  end type spreads_type

  ! Going in, a bound is infinite if it reaches the option `infinity`. Coming out, it is then ten
  ! times that, and the columns of each row rise.
  type :: problem_type
    integer(ip) :: rows = 0, columns = 0
    real(rp) :: constant = 0
    real(rp), allocatable :: cost(:), column_lower(:), column_upper(:), row_lower(:), row_upper(:)
    type(compressed_rows) :: a, h   ! h is the lower triangle
    type(borrowed_rows) :: borrowed ! going in, it may stand for a
  end type problem_type

contains

  pure integer(ip) function entries_in_a(problem) result(entries)
    type(problem_type), intent(in) :: problem

    entries = problem%a%start(problem%rows + 1) - 1
    if (associated(problem%borrowed%value)) entries = size(problem%borrowed%value, kind=ip)
  end function entries_in_a
end module problems
