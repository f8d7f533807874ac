! A linear variable that is in one row becomes the slack of that row, whose bounds widen by what it
! can take up. Unless it costs nothing, the row must be an equality, which then takes its cost.
! Restore sets z(j) = -a(i,j) y(i), and then adds g(j) / a(i,j) to y(i).
!
! SLACK_COLUMN   the entry, the cost, the row's bounds and the variable's; the rest of the row.
module slack_columns
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, dp, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_columns
  use edits, only: drop_column, lose_multiplier, set_row_bounds
  use magnification, only: may_solve_for, solve_for
  use matrices, only: entry_type, length
  use models, only: affords, has_grown, is_equality, may_carry, may_transform, model_type
  use points, only: AT, AT_ZERO, BASIC, hand_on_side, point_type, sum_over_x, weighted
  use recording, only: list_row, record
  use records, only: SLACK_COLUMN, record_type
  use redundant_rows, only: FREE, remove_row
  use scenarios, only: give_up_unless, is_fixed, pass_cost, scenario_type
  use tolerances, only: cleaned
  implicit none
  private
  public :: remove_slack_columns, undo_slack_column, redo_slack_column, fitting_value, replay_slack_column

contains

  subroutine remove_slack_columns(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, j

    do k = 1, take_changed_columns(model)
      j = model%news(k)
      if (length(model%a%columns, j) /= 1) cycle
      if (model%columns(j)%is_linear) call move_into_row(model, j)
    end do
  end subroutine remove_slack_columns

  subroutine move_into_row(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    type(entry_type) :: entry
    real(rp) :: before(2), after(2), errors(2), cost
    integer(ip) :: i
    integer :: side, own
    logical :: passes_on

    entry = model%a%columns%entries(model%a%columns%lines(j)%first)
    i = entry%index
    cost = model%columns(j)%cost
    if (cost /= 0 .and. .not. is_equality(model%rows(i))) return
    before = model%rows(i)%bound
    do side = LOWER, UPPER
      own = through(entry%value, opposite(side))
      associate (bound => model%columns(j)%bound(own))
        after(side) = before(side) - entry%value * bound
        errors(side) = 0
        if (.not. is_finite(after(side))) cycle
        errors(side) = model%rows(i)%error(side) &
                       + abs(entry%value) * (model%columns(j)%error(own) + (EPS + model%a%error(entry%mate)) * abs(bound))
      end associate
      after(side) = cleaned(after(side), errors(side))
      if (has_grown(model, after(side)) .or. .not. may_carry(model, after(side), errors(side))) return
    end do
    if (after(LOWER) >= after(UPPER)) return
    ! The record lists the row, so this limits the history too.
    if (.not. affords(model, length(model%a%rows, i))) return
    if (is_penalty(model, i, entry%mate, cost)) return
    passes_on = cost /= 0 .or. model%columns(j)%gain > 0
    if (passes_on) then
      if (.not. may_solve_for(model, i, entry%mate, keeps_bounds=.true.)) return
    end if
    if (.not. may_transform(model, 2_ip)) return

    call record(model, SLACK_COLUMN, row=i, column=j, numbers=[entry%value, cost, before, model%columns(j)%bound])
    call list_row(model, i, j)
    if (passes_on) call solve_for(model, i, entry%mate, before(LOWER), cost, real(model%columns(j)%cost_error, rp))
    call lose_multiplier(model, i)
    call drop_column(model, j, 0.0_rp, 0.0_rp)
    call set_row_bounds(model, i, after, errors)
    if (.not. any(is_finite(after))) call remove_row(model, i, FREE)
  end subroutine move_into_row

  ! Whether the cost would swamp that of another variable in the row, or turn one far, or many at all,
  ! towards a side with no bound. The simplex method starts with the slack basic, so it would then
  ! start far from dual feasibility, and take more steps. So it does with one of two columns that price
  ! a miss to either side, as in a fit: many small costs add up on a column that the rows share.
  pure logical function is_penalty(model, i, pivot, cost)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i, pivot
    real(rp), intent(in) :: cost
    real(rp), parameter :: SWAMPS = 300, TURNS = 10
    integer(ip), parameter :: LONG_COLUMN = 100, MOST_TURNED = 30
    real(rp) :: passed
    integer(ip) :: k, turned
    logical :: has_twin, is_shared

    is_penalty = .false.
    turned = 0
    has_twin = .false.
    is_shared = .false.
    do k = model%a%rows%lines(i)%first, merge(model%a%rows%lines(i)%last, 0_ip, cost /= 0)
      associate (entry => model%a%rows%entries(k), other => model%columns(model%a%rows%entries(k)%index))
        passed = -cost * entry%value / model%a%rows%entries(pivot)%value
        is_penalty = min(abs(cost), abs(passed)) > SWAMPS * (1 + abs(other%cost))
        if (passed * other%cost < 0 .and. .not. is_finite(other%bound(through(passed, LOWER)))) then
          if (abs(passed) > abs(other%cost)) turned = turned + 1
          is_penalty = is_penalty .or. abs(passed) > TURNS * (1 + abs(other%cost)) .or. turned > MOST_TURNED
        end if
        if (k /= pivot .and. .not. all(is_finite(other%bound))) then
          has_twin = has_twin .or. (length(model%a%columns, entry%index) == 1 .and. passed * other%cost > 0)
          is_shared = is_shared .or. length(model%a%columns, entry%index) > LONG_COLUMN
        end if
      end associate
      is_penalty = is_penalty .or. (has_twin .and. is_shared)
      if (is_penalty) return
    end do
  end function is_penalty

  ! The t nearest to `wish` with t within `bounds` and rest + a t within `allowed`. If the solver's
  ! errors leave none, `bounds_first` says which to respect. `side` is that of `allowed` met, or 0.
  pure subroutine fitting_value(wish, bounds, rest, a, allowed, bounds_first, t, side)
    real(dp), intent(in) :: wish, bounds(2), rest, a, allowed(2)
    logical, intent(in) :: bounds_first
    real(dp), intent(out) :: t
    integer, intent(out) :: side
    integer :: limit

    t = min(max(wish, bounds(LOWER)), bounds(UPPER))
    side = 0
    do limit = LOWER, UPPER
      if (.not. OUTWARD(limit) * (rest + a * t - allowed(limit)) > 0) cycle
      t = (allowed(limit) - rest) / a
      side = limit
    end do
    if (bounds_first) t = min(max(t, bounds(LOWER)), bounds(UPPER))
  end subroutine fitting_value

  pure subroutine undo_slack_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: allowed(2), bounds(2), wish, rest, within
    integer :: side, near

    associate (i => step%row, j => step%column, a => step%numbers(1))
      allowed = [weighted(point, step%numbers(3)), weighted(point, step%numbers(4))]
      bounds = [weighted(point, step%numbers(5)), weighted(point, step%numbers(6))]
      near = minloc(abs(bounds), 1)
      if (near /= UPPER) near = LOWER
      wish = 0
      if (point%has_basis .and. is_finite(step%numbers(4 + near))) wish = bounds(near)
      rest = sum_over_x(point, step)
      call fitting_value(wish, bounds, rest, real(a, dp), allowed, .false., point%x(j), side)
      ! An error of the solver's goes where it matters less: to the bound, or to the row.
      within = min(max(point%x(j), bounds(LOWER)), bounds(UPPER))
      if (abs(a) * (1 + abs(within)) <= 1 + abs(rest) + abs(a * within)) point%x(j) = within
      point%z(j) = -a * point%y(i)
      point%y(i) = point%y(i) + point%weight * step%numbers(2) / a
      if (.not. point%has_basis) return

      if (allowed(LOWER) == allowed(UPPER)) side = LOWER
      if (point%row_status(i) /= BASIC) then
        point%column_status(j) = AT(through(a, merge(UPPER, LOWER, point%row_status(i) == AT(LOWER))))
      else if (side /= 0) then
        point%row_status(i) = AT(side)
      else
        point%column_status(j) = merge(AT(near), AT_ZERO, is_finite(step%numbers(4 + near)))
      end if
    end associate
  end subroutine undo_slack_column

  pure subroutine redo_slack_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%y(step%row) = point%y(step%row) - step%numbers(2) / real(step%numbers(1), dp)
    if (.not. point%has_basis) return
    if (point%row_status(step%row) == BASIC) return
    point%row_status(step%row) = BASIC
    call hand_on_side(point%column_status(step%column), -step%numbers(1), point%row_status(step%row))
  end subroutine redo_slack_column

  subroutine replay_slack_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    associate (row => data%rows(:, step%row), bounds => data%columns(:, step%column), cost => data%cost(step%column), &
               a => step%numbers(1))
      call give_up_unless(data, cost == 0 .or. is_fixed(row))
      step%numbers(2:) = real([cost, row, bounds], rp)
      if (cost /= 0) data%constant = data%constant + cost / a * row(LOWER)
      call pass_cost(data, step, cost / a)
      row = row - a * [bounds(through(a, UPPER)), bounds(through(a, LOWER))]
    end associate
  end subroutine replay_slack_column
end module slack_columns
