#include "galahad_modules.h"

! The parts of the reduced problem that follow from the rest: bounds on its multipliers, and a
! starting point. Few callers want them, so a lean one gets them only on asking.
module bridge_start
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use kinds, only: LOWER, OUTWARD, UPPER, ip, opposite, rp, through
  use bridge_state, only: bridge_type
  use options, only: TIGHTEST
  implicit none
  private
  public :: complete_problem, compute_values

contains

  subroutine complete_problem(prob, control, bridge, ok)
    type(QPT_problem_type), intent(inout) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(bridge_type), intent(in) :: bridge
    logical, intent(out) :: ok
    real(rp), allocatable :: y(:, :), z(:, :)
    integer :: failed

    ok = allocated(prob%X)
    if (ok) return
    allocate (y(2, prob%m), z(2, prob%n), prob%C(prob%m), prob%Y(prob%m), prob%Y_l(prob%m), prob%Y_u(prob%m), &
              prob%Z(prob%n), prob%Z_l(prob%n), prob%Z_u(prob%n), prob%X(prob%n), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    call take_signs(prob%C_l, prob%C_u, control%infinity, y, prob%Y)
    call take_signs(prob%X_l, prob%X_u, control%infinity, z, prob%Z)
    call use_singletons(prob, control, y, z, ok)
    if (control%final_y_bounds /= TIGHTEST) call take_signs(prob%C_l, prob%C_u, control%infinity, y, prob%Y)
    if (allocated(bridge%given%y)) call intersect(y, bridge%given%y)
    if (allocated(bridge%given%z)) call intersect(z, bridge%given%z)
    call write_multipliers(y, control%y_sign, prob%Y, prob%Y_l, prob%Y_u)
    call write_multipliers(z, control%z_sign, prob%Z, prob%Z_l, prob%Z_u)
    prob%X(:) = 0
    if (allocated(bridge%start)) prob%X(:) = bridge%start
    prob%X(:) = min(max(prob%X, prob%X_l), prob%X_u)
    call compute_values(prob)
  end subroutine complete_problem

  ! The guess is 1 or -1 where there is just one bound, and else 0.
  pure subroutine take_signs(lower_bounds, upper_bounds, infinity, bounds, guess)
    real(rp), intent(in) :: lower_bounds(:), upper_bounds(:), infinity
    real(rp), intent(out) :: bounds(:, :), guess(:)

    bounds(LOWER, :) = merge(-10 * infinity, 0.0_rp, upper_bounds < infinity)
    bounds(UPPER, :) = merge(10 * infinity, 0.0_rp, lower_bounds > -infinity)
    guess = (bounds(LOWER, :) + bounds(UPPER, :)) / (10 * infinity)
  end subroutine take_signs

  ! A linear variable that is in one row has z(j) = g(j) - a(i,j) y(i), so each bounds the other.
  subroutine use_singletons(prob, control, y, z, ok)
    type(QPT_problem_type), intent(in) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    real(rp), intent(inout) :: y(:, :), z(:, :)
    logical, intent(out) :: ok
    integer(ip), allocatable :: entries(:)
    real(rp) :: a, limit
    integer(ip) :: i, j, k
    integer :: failed, side, sweep

    allocate (entries(prob%n), source=0_ip, stat=failed)
    ok = failed == 0
    if (.not. ok) return
    do k = 1, prob%A%ptr(prob%m + 1) - 1
      entries(prob%A%col(k)) = entries(prob%A%col(k)) + 1
    end do
    do j = 1, prob%n
      do k = prob%H%ptr(j), prob%H%ptr(j + 1) - 1
        entries(j) = 0
        entries(prob%H%col(k)) = 0
      end do
    end do
    do sweep = 1, merge(2, 1, control%final_z_bounds == TIGHTEST)
      do i = 1, prob%m
        do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
          j = prob%A%col(k)
          a = prob%A%val(k)
          do side = LOWER, merge(UPPER, 0, entries(j) == 1)
            if (sweep == 1 .and. z(side, j) == 0) call tighten(y(:, i), through(-a, side), prob%G(j) / a)
            limit = y(through(-a, side), i)
            if (sweep == 2 .and. abs(limit) < control%infinity) call tighten(z(:, j), side, prob%G(j) - a * limit)
          end do
        end do
      end do
    end do
  end subroutine use_singletons

  pure subroutine tighten(bounds, side, value)
    real(rp), intent(inout) :: bounds(:)
    integer, intent(in) :: side
    real(rp), intent(in) :: value

    bounds(side) = OUTWARD(side) * max(min(OUTWARD(side) * value, OUTWARD(side) * bounds(side)), &
                                       OUTWARD(side) * bounds(opposite(side)))
  end subroutine tighten

  pure subroutine intersect(bounds, given)
    real(rp), intent(inout) :: bounds(:, :)
    real(rp), intent(in) :: given(:, :)

    bounds(UPPER, :) = min(bounds(UPPER, :), given(UPPER, :))
    bounds(LOWER, :) = min(max(bounds(LOWER, :), given(LOWER, :)), bounds(UPPER, :))
  end subroutine intersect

  pure subroutine write_multipliers(bounds, convention, guess, lower_bounds, upper_bounds)
    real(rp), intent(in) :: bounds(:, :)
    integer(ip), intent(in) :: convention
    real(rp), intent(inout) :: guess(:), lower_bounds(:), upper_bounds(:)

    associate (factor => real(convention, rp))
      guess = 0 + factor * min(max(guess, bounds(LOWER, :)), bounds(UPPER, :))
      lower_bounds = 0 + factor * bounds(through(factor, LOWER), :)
      upper_bounds = 0 + factor * bounds(through(factor, UPPER), :)
    end associate
  end subroutine write_multipliers

  ! Ax, and the objective.
  pure subroutine compute_values(prob)
    type(QPT_problem_type), intent(inout) :: prob
    integer(ip) :: i, k

    do i = 1, prob%m
      prob%C(i) = 0
      do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
        prob%C(i) = prob%C(i) + prob%A%val(k) * prob%X(prob%A%col(k))
      end do
    end do
    prob%q = prob%f
    do i = 1, prob%n
      prob%q = prob%q + prob%G(i) * prob%X(i)
      do k = prob%H%ptr(i), prob%H%ptr(i + 1) - 1
        prob%q = prob%q + prob%H%val(k) * prob%X(i) * prob%X(prob%H%col(k)) / merge(2, 1, prob%H%col(k) == i)
      end do
    end do
  end subroutine compute_values
end module bridge_start
