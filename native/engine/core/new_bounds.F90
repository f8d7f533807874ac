! Narrowing an interval by another, when both carry rounding errors.
module new_bounds
  use kinds, only: LOWER, OUTWARD, UPPER, is_finite, opposite, rp, sp, through
  use models, only: has_grown, is_hair, model_type
  use tolerances, only: cleaned, is_negligible, is_trusted
  implicit none
  private
  public :: interval_type, interval_of, divided, narrow, has_side

  ! The `reason` of a record whose reduction left the two bounds equal.
  integer, parameter, public :: NOW_EQUAL = 1

  type :: interval_type
    real(rp) :: bound(2), error(2)
  end type interval_type

contains

  pure type(interval_type) function interval_of(bounds, errors)
    real(rp), intent(in) :: bounds(2)
    real(sp), intent(in) :: errors(2)

    interval_of = interval_type(bounds, errors)
  end function interval_of

  ! `relative` is the divisor's relative error.
  pure type(interval_type) function divided(interval, divisor, relative)
    type(interval_type), intent(in) :: interval
    real(rp), intent(in) :: divisor, relative
    real(rp) :: value, error
    integer :: side

    do side = LOWER, UPPER
      value = interval%bound(through(divisor, side)) / divisor
      error = 0
      if (is_finite(value)) error = interval%error(through(divisor, side)) / abs(divisor) + relative * abs(value)
      divided%bound(side) = cleaned(value, error)
      divided%error(side) = error
    end do
  end function divided

  ! Whether a set of sides, written as their sum, holds this one.
  pure logical function has_side(sides, side)
    integer, intent(in) :: sides, side

    has_side = side /= 0 .and. iand(sides, side) /= 0
  end function has_side

  ! `other` is a row's interval divided by `entry`, and `sides` become those that it has narrowed. A bound
  ! that meets the opposite one, or passes it by a hair, is made equal to it. If the result is not safe to use,
  ! `excess` is how far one interval lies beyond the other, or 0; `error` is its error, and `sides`
  ! the side of `other` at fault.
  pure subroutine narrow(model, interval, other, entry, sides, is_safe, excess, error)
    type(model_type), intent(in) :: model
    type(interval_type), intent(inout) :: interval
    type(interval_type), intent(in) :: other
    real(rp), intent(in) :: entry
    integer, intent(out) :: sides
    logical, intent(out) :: is_safe
    real(rp), intent(out) :: excess, error
    type(interval_type) :: before
    integer :: side

    before = interval
    sides = 0
    is_safe = .true.
    excess = 0
    error = 0
    if (model%has_spreads) then
      if (varies(interval) .or. varies(other)) call narrow_varying(interval, other, sides)
      if (varies(before) .or. varies(other)) return
    end if
    do side = LOWER, UPPER
      if (.not. OUTWARD(side) * before%bound(side) > OUTWARD(side) * other%bound(side)) cycle
      ! A gain within the rounding error is none, and would cost the bound its exactness.
      if (abs(before%bound(side) - other%bound(side)) <= other%error(side) + before%error(side) &
          .and. is_trusted(before%bound(side), other%error(side))) cycle
      excess = OUTWARD(side) * (before%bound(opposite(side)) - other%bound(side))
      error = other%error(side) + before%error(opposite(side))
      is_safe = (is_negligible(excess, error) .or. is_hair(model, abs(entry) * excess, abs(entry) * error, entry)) &
                .and. is_trusted(other%bound(side), other%error(side)) .and. .not. has_grown(model, other%bound(side))
      if (.not. is_safe) then
        excess = max(excess, 0.0_rp)
        sides = side
        return
      end if
      sides = sides + side
      interval%bound(side) = merge(before%bound(opposite(side)), other%bound(side), excess >= -error)
      interval%error(side) = merge(before%error(opposite(side)), other%error(side), excess == 0)
    end do
    interval%bound(LOWER) = minval(interval%bound)
    excess = 0
  end subroutine narrow

  pure logical function varies(interval)
    type(interval_type), intent(in) :: interval

    varies = .not. (is_trusted(interval%bound(LOWER), interval%error(LOWER)) .and. is_trusted(interval%bound(UPPER), interval%error(UPPER)))
  end function varies

  ! Each new bound covers all that the tighter of the two may be in a replay. The two are equal only
  ! if those of one interval always are.
  pure subroutine narrow_varying(interval, other, sides)
    type(interval_type), intent(inout) :: interval
    type(interval_type), intent(in) :: other
    integer, intent(inout) :: sides
    real(rp) :: own(2), others(2), reach(2), overlap
    integer :: side

    if (interval%bound(LOWER) == interval%bound(UPPER)) return
    if (other%bound(LOWER) == other%bound(UPPER)) then
      interval = other
      sides = LOWER + UPPER
      return
    end if
    reach = min(OUTWARD * interval%bound + interval%error, OUTWARD * other%bound + other%error)
    do side = LOWER, UPPER
      own = OUTWARD(side) * interval%bound(side) + OUTWARD * interval%error(side)
      others = OUTWARD(side) * other%bound(side) + OUTWARD * other%error(side)
      if (others(LOWER) >= own(UPPER)) cycle
      sides = sides + side
      own = min(own, others)
      own(LOWER) = min(max(own(LOWER), -reach(opposite(side))), own(UPPER))   ! beyond that, they would cross
      interval%bound(side) = OUTWARD(side) * (own(LOWER) + own(UPPER)) / 2
      interval%error(side) = (own(UPPER) - own(LOWER)) * 0.50001_rp   ! errors are kept in single precision
    end do
    overlap = interval%bound(LOWER) - interval%bound(UPPER)
    if (overlap < 0) return
    side = maxloc(interval%error, 1)
    overlap = overlap + interval%error(side) / 8 + spacing(interval%bound(side))
    interval%bound(side) = interval%bound(side) + OUTWARD(side) * overlap
    interval%error(side) = interval%error(side) + overlap
    sides = ior(sides, side)
  end subroutine narrow_varying
end module new_bounds
