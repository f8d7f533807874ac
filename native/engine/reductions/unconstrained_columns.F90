! Variables that are in no row.
!
! IDLE_COLUMN        the bounds of a variable that costs nothing.
! MINIMISED_COLUMN   the cost and H(j,j); the rest of the column of H.
module unconstrained_columns
  use kinds, only: EPS, LOWER, UPPER, dp, ip, is_finite, opposite, rp
  use agenda, only: take_changed_columns
  use edits, only: add_to_hessian, drop_column
  use fixed_columns, only: IN_NO_ROW, fix_column
  use hessians, only: diagonal_error_of, diagonal_of, partner, partners
  use magnification, only: gain_after, gains_too_much
  use matrices, only: entry_type, length
  use models, only: has_grown, is_running, may_transform, may_vanish, model_type
  use points, only: AT, AT_ZERO, point_type, sum_over_x, weighted
  use recording, only: list_curvature, record
  use records, only: IDLE_COLUMN, MINIMISED_COLUMN, record_type
  use scenarios, only: give_up_unless, is_same, scenario_type
  use tolerances, only: LARGEST_CHOICE, MOST_CURVATURE_ERROR, is_conclusive, is_negligible, is_trusted, may_be_noise
  use verdicts, only: find_unbounded
  implicit none
  private
  public :: remove_unconstrained_columns, undo_idle_column, undo_minimised_column, replay_idle_column, replay_minimised_column

contains

  subroutine remove_unconstrained_columns(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, j, count

    do while (is_running(model))
      count = take_changed_columns(model)
      if (count == 0) exit
      do k = 1, count
        j = model%news(k)
        if (length(model%a%columns, j) > 0) cycle
        if (.not. model%columns(j)%alive) cycle
        if (partners(model, j) == 0) then
          call minimise_alone(model, j)
        else if (partners(model, j) == 1 .and. .not. any(is_finite(model%columns(j)%bound))) then
          call minimise_with_partner(model, j)
        end if
      end do
    end do
  end subroutine remove_unconstrained_columns

  ! Minimise g x + h x**2 / 2 over the bounds.
  subroutine minimise_alone(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp) :: g, h, bounds(2), best, error
    integer :: side
    logical :: is_idle

    g = model%columns(j)%cost
    h = diagonal_of(model, j)
    bounds = model%columns(j)%bound
    error = model%columns(j)%cost_error
    side = merge(LOWER, UPPER, g > 0)
    if (h < 0 .and. all(is_finite(bounds))) side = merge(LOWER, UPPER, g + h * sum(bounds) / 2 > 0)
    if (h < 0 .and. .not. is_finite(bounds(opposite(side)))) side = opposite(side)

    is_idle = g == 0 .or. (abs(bounds(side)) > LARGEST_CHOICE .and. may_be_noise(g, error))
    if (.not. is_finite(bounds(side))) is_idle = is_idle .or. is_negligible(abs(g), error)
    if (h == 0 .and. is_idle .and. (is_trusted(g, error) .or. .not. model%has_spreads)) then
      if (.not. may_transform(model, 1_ip)) return
      call record(model, IDLE_COLUMN, column=j, numbers=bounds)
      call drop_column(model, j, 0.0_rp, 0.0_rp)
      return
    else if (h > 0) then
      best = min(max(-g / h, bounds(LOWER)), bounds(UPPER))
    else if (is_finite(bounds(side))) then
      if (may_vanish(model, maxval(model%columns(j)%error))) return
      best = bounds(side)
    else
      if (is_conclusive(merge(-h, abs(g), h < 0), error)) &
        call find_unbounded(model, j, side, 'is in no row, and improves the objective without end')
      return
    end if
    if (has_grown(model, best)) return
    if (may_transform(model, 1_ip)) call fix_column(model, j, best, 0.0_rp, merge(side, 0, h == 0), IN_NO_ROW)
  end subroutine minimise_alone

  ! A free x(j) that is coupled to x(p) alone is least at x(j) = -(g(j) + H(p,j) x(p)) / H(j,j),
  ! provided that H(j,j) > 0. Otherwise that point is no minimum, and x(j) stays. z(j) is zero.
  subroutine minimise_with_partner(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), parameter :: LEAST_REMAINDER = merge(1e-4_rp, 1e-2_rp, rp == dp)
    type(entry_type) :: coupling
    real(rp) :: pivot, ratio, before, after, at_zero, error

    coupling = partner(model, j, 1_ip)
    pivot = diagonal_of(model, j)
    before = diagonal_of(model, coupling%index)
    if (pivot <= 0 .or. before == 0) return
    ratio = coupling%value / pivot
    if (gains_too_much(model%columns(coupling%index)%gain, model%columns(j)%gain, ratio)) return
    if (abs(ratio) * model%options%least_pivot > 1) return
    ! The remainder must be zero up to its error, or else have enough digits left.
    after = before - ratio * coupling%value
    error = 2 * model%coupling_error(j) + model%diagonal_error(j) + EPS
    associate (lost => diagonal_error_of(model, coupling%index) + error * abs(ratio * coupling%value))
      if (abs(after) > lost .and. (abs(after) < LEAST_REMAINDER * abs(before) .or. lost > MOST_CURVATURE_ERROR * abs(after))) return
    end associate
    at_zero = -model%columns(j)%cost / pivot
    if (has_grown(model, after) .or. has_grown(model, at_zero) .or. has_grown(model, at_zero * coupling%value)) return
    if (.not. may_transform(model, 1_ip)) return

    call record(model, MINIMISED_COLUMN, column=j, numbers=[model%columns(j)%cost, pivot])
    call list_curvature(model, j, with_diagonal=.false.)
    model%columns(coupling%index)%gain = gain_after(model%columns(coupling%index)%gain, model%columns(j)%gain, ratio)
    call drop_column(model, j, at_zero, model%columns(j)%cost_error / pivot + (EPS + model%diagonal_error(j)) * abs(at_zero))
    call add_to_hessian(model, coupling%index, coupling%index, -ratio * coupling%value, error)
  end subroutine minimise_with_partner

  ! The value nearest to zero, but for a basis a bound.
  pure subroutine undo_idle_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer :: side

    associate (j => step%column, bounds => step%numbers)
      point%x(j) = min(max(0.0_dp, weighted(point, bounds(LOWER))), weighted(point, bounds(UPPER)))
      if (.not. point%has_basis) return
      side = merge(LOWER, UPPER, abs(bounds(LOWER)) <= abs(bounds(UPPER)))
      point%column_status(j) = merge(AT(side), AT_ZERO, is_finite(bounds(side)))
      if (is_finite(bounds(side))) point%x(j) = bounds(side)
    end associate
  end subroutine undo_idle_column

  pure subroutine undo_minimised_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (cost => step%numbers(1), pivot => step%numbers(2))
      point%x(step%column) = -(point%weight * cost + sum_over_x(point, step)) / pivot
    end associate
  end subroutine undo_minimised_column

  subroutine replay_idle_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    call give_up_unless(data, is_same(data%cost(step%column), 0.0_dp))
    step%numbers = real(data%columns(:, step%column), rp)
  end subroutine replay_idle_column

  subroutine replay_minimised_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    associate (cost => data%cost(step%column), pivot => step%numbers(2))
      step%numbers(1) = real(cost, rp)
      data%constant = data%constant - cost**2 / (2 * pivot)
      data%cost(step%indices) = data%cost(step%indices) - step%values * cost / pivot
    end associate
  end subroutine replay_minimised_column
end module unconstrained_columns
