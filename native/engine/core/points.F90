! What restore carries through the history, in the original numbering and always in double precision.
!
! The conditions are Hx + g = A'y + z, with each multiplier positive at a lower bound. A ray is a
! point x, and a proof of infeasibility a point (y, z), of the problem whose costs and finite bounds
! are all zero. So one undo serves for all three, given a weight of 1 or 0 for those data.
module points
  use kinds, only: LOWER, UPPER, byte, dp, ip, is_finite, rp, through
  use records, only: record_type
  implicit none
  private
  public :: point_type, start_point, weighted, sum_over_x, sum_over_y, shift_multiplier, side_of
  public :: BASIC, AT, AT_ZERO, nonbasic_side, hand_on_side

  ! The statuses of a basis, in HiGHS's numbers.
  integer(byte), parameter :: BASIC = 1, AT(2) = [0_byte, 2_byte], AT_ZERO = 3

  type :: point_type
    real(dp), allocatable :: x(:), y(:), z(:)
    real(dp) :: weight = 1
    logical :: has_basis = .false.
    integer(byte), allocatable :: column_status(:), row_status(:)
    ! What one record leaves for the next of the same reduction.
    real(dp) :: curvature = 0, shift = 0
    integer(ip) :: deciding_row = 0, at_implied_bound = 0
  end type point_type

contains

  subroutine start_point(point, rows, columns, has_basis, ok)
    type(point_type), intent(out) :: point
    integer(ip), intent(in) :: rows, columns
    logical, intent(in) :: has_basis
    logical, intent(out) :: ok
    integer :: failed

    point%has_basis = has_basis
    allocate (point%x(columns), point%y(rows), point%z(columns), source=0.0_dp, stat=failed)
    if (failed == 0 .and. has_basis) allocate (point%column_status(columns), point%row_status(rows), source=BASIC, stat=failed)
    ok = failed == 0
  end subroutine start_point

  ! A cost or a bound, as it counts for this point.
  pure real(dp) function weighted(point, number)
    type(point_type), intent(in) :: point
    real(rp), intent(in) :: number

    weighted = number
    if (is_finite(number)) weighted = point%weight * number
  end function weighted

  ! The record's list of columns, times x.
  pure real(dp) function sum_over_x(point, record) result(total)
    type(point_type), intent(in) :: point
    type(record_type), intent(in) :: record
    integer(ip) :: k

    total = 0
    do k = 1, size(record%indices, kind=ip)
      total = total + record%values(k) * point%x(record%indices(k))
    end do
  end function sum_over_x

  ! The record's list of rows, times y.
  pure real(dp) function sum_over_y(point, record) result(total)
    type(point_type), intent(in) :: point
    type(record_type), intent(in) :: record
    integer(ip) :: k

    total = 0
    do k = 1, size(record%indices, kind=ip)
      total = total + record%values(k) * point%y(record%indices(k))
    end do
  end function sum_over_y

  ! Add to the multiplier of the record's row, whose entries it lists, and keep Hx + g = A'y + z.
  pure subroutine shift_multiplier(point, record, amount)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: record
    real(dp), value :: amount
    integer(ip) :: k

    point%y(record%row) = point%y(record%row) + amount
    do k = 1, size(record%indices, kind=ip)
      point%z(record%indices(k)) = point%z(record%indices(k)) - record%values(k) * amount
    end do
  end subroutine shift_multiplier

  ! The side at which a multiplier points.
  pure integer function side_of(multiplier)
    real(dp), intent(in) :: multiplier

    side_of = merge(UPPER, LOWER, multiplier < 0)
  end function side_of

  ! The side at which a nonbasic row or column is, or 0. If its bounds meet, the multiplier decides.
  pure integer function nonbasic_side(status, multiplier, bounds_meet) result(side)
    integer(byte), intent(in) :: status
    real(dp), intent(in) :: multiplier
    logical, intent(in) :: bounds_meet

    side = findloc(AT, status, 1)
    if (side /= 0 .and. bounds_meet) side = side_of(multiplier)
  end function nonbasic_side

  ! `other` is `factor` times a value with this status, or shifted from that. If the one is at a
  ! bound, so is the other.
  pure subroutine hand_on_side(status, factor, other)
    integer(byte), intent(in) :: status
    real(rp), intent(in) :: factor
    integer(byte), intent(inout) :: other

    if (any(status == AT)) other = AT(through(factor, findloc(AT, status, 1)))
  end subroutine hand_on_side
end module points
