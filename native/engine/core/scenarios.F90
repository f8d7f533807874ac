! What a replay carries through the history: new costs and bounds, in the original numbering.
!
! A replay does to them what each reduction did to the old ones, and writes the new numbers into the
! records. It does not ask whether a reduction is still right. The caller's check of the restored
! point finds that out. It stops only where it cannot go on, or has a proof of infeasibility.
module scenarios
  use kinds, only: LOWER, OUTWARD, UPPER, byte, dp, ip, opposite, rp, through
  use points, only: point_type, start_point
  use records, only: record_type
  use statuses, only: OK, OUT_OF_MEMORY, PRIMAL_INFEASIBLE
  implicit none
  private
  public :: scenario_type, STALE, give_up_unless, is_same, is_fixed, fix_in_scenario, take_tighter, divided_by, contradict_row
  public :: pass_cost

  ! The status of a history that does not fit the numbers.
  integer, parameter :: STALE = 1

  type :: scenario_type
    real(dp), allocatable :: cost(:), columns(:, :), rows(:, :)   ! bounds go by side, then by index
    real(dp) :: constant = 0
    integer :: status = OK
    type(point_type) :: proof
    ! What one record leaves for another of the same reduction.
    integer(byte), allocatable :: chosen_side(:)
    type(record_type) :: pivot, curvature
    logical :: has_curvature = .false.
  end type scenario_type

contains

  pure subroutine give_up_unless(data, holds)
    type(scenario_type), intent(inout) :: data
    logical, intent(in) :: holds

    if (.not. holds .and. data%status == OK) data%status = STALE
  end subroutine give_up_unless

  ! Up to the rounding of a long chain of steps.
  elemental logical function is_same(one, other)
    real(dp), intent(in) :: one, other

    is_same = one == other .or. abs(one - other) <= merge(1e-11_dp, 3e-5_dp, rp == dp) * (1 + min(abs(one), abs(other)))
  end function is_same

  pure logical function is_fixed(bounds)
    real(dp), intent(in) :: bounds(2)

    is_fixed = is_same(bounds(LOWER), bounds(UPPER)) .and. abs(bounds(LOWER)) <= huge(1.0_rp)
  end function is_fixed

  ! Take column j out at this value. `column` lists its rows, and data%curvature any entries of H.
  ! Returns the slope of the objective there, from its cost and its diagonal entry.
  real(dp) function fix_in_scenario(data, j, value, column) result(slope)
    type(scenario_type), intent(inout) :: data
    integer(ip), value :: j
    real(dp), value :: value
    type(record_type), intent(in) :: column
    integer(ip) :: k

    slope = data%cost(j)
    if (value == 0) return
    do k = 1, size(column%indices, kind=ip)
      data%rows(:, column%indices(k)) = data%rows(:, column%indices(k)) - column%values(k) * value
    end do
    if (data%has_curvature) then
      do k = 1, size(data%curvature%indices, kind=ip)
        associate (other => data%curvature%indices(k), pull => data%curvature%values(k) * value)
          if (other == j) slope = slope + pull
          if (other /= j) data%cost(other) = data%cost(other) + pull
        end associate
      end do
    end if
    data%constant = data%constant + value * (data%cost(j) + slope) / 2
  end function fix_in_scenario

  ! Take a multiple of the record's row off the costs. What cancels up to rounding is 0.
  pure subroutine pass_cost(data, step, multiplier)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step
    real(dp), value :: multiplier
    integer(ip) :: k

    do k = 1, merge(size(step%indices, kind=ip), 0_ip, multiplier /= 0)
      associate (cost => data%cost(step%indices(k)), passed => multiplier * step%values(k))
        cost = merge(0.0_dp, cost - passed, abs(cost - passed) <= 4 * epsilon(1.0_rp) * abs(passed))
      end associate
    end do
  end subroutine pass_cost

  pure function divided_by(bounds, divisor) result(quotient)
    real(dp), intent(in) :: bounds(2)
    real(rp), intent(in) :: divisor
    real(dp) :: quotient(2)

    quotient = [bounds(through(divisor, LOWER)), bounds(through(divisor, UPPER))] / divisor
  end function divided_by

  ! `sides` become those that `other` has narrowed, and `crossing` the one that cannot be met, or 0.
  pure subroutine take_tighter(bounds, other, sides, crossing)
    real(dp), intent(inout) :: bounds(2)
    real(dp), intent(in) :: other(2)
    integer, intent(out) :: sides, crossing
    integer :: side

    sides = 0
    crossing = 0
    do side = LOWER, UPPER
      if (.not. OUTWARD(side) * bounds(side) > OUTWARD(side) * other(side)) cycle
      sides = sides + side
      bounds(side) = other(side)
      if (bounds(LOWER) <= bounds(UPPER)) cycle
      if (.not. is_same(bounds(LOWER), bounds(UPPER))) crossing = side
      bounds(side) = bounds(opposite(side))
    end do
  end subroutine take_tighter

  ! The row, whose entries these are, cannot reach this side within the bounds on x.
  subroutine contradict_row(data, row, side, columns, entries)
    type(scenario_type), intent(inout) :: data
    integer(ip), intent(in) :: row, columns(:)
    integer, intent(in) :: side
    real(rp), intent(in) :: entries(:)
    logical :: has_room

    call start_point(data%proof, size(data%rows, 2, kind=ip), size(data%cost, kind=ip), .false., has_room)
    data%status = merge(PRIMAL_INFEASIBLE, OUT_OF_MEMORY, has_room)
    if (.not. has_room) return
    data%proof%weight = 0
    data%proof%y(row) = -OUTWARD(side)
    data%proof%z(columns) = OUTWARD(side) * entries
  end subroutine contradict_row
end module scenarios
