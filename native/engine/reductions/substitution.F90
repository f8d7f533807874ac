! Solving an equality for a variable that needs no bounds, and putting the result in the other rows
! and in the objective. The row and the column go. Restore solves the row for x(j), sets z(j) = 0,
! and solves the column for y(i). Four searches lead here, and `reason` says which.
!
! PIVOT_ROW            the pivot and the cost; the rest of the column.
! SUBSTITUTED_COLUMN   the pivot and the row's value; the rest of the row.
module substitution
  use kinds, only: EPS, LOWER, dp, ip, long, rp
  use combinations, only: carry_out_plan, plan_combination
  use edits, only: add_to_hessian, drop_column, drop_row
  use hessians, only: diagonal_error_of, diagonal_of, partner, partners
  use magnification, only: may_solve_for, solve_for
  use matrices, only: entry_type, length, mark_line, unmark_line
  use models, only: affords, may_fix, model_type
  use points, only: AT, BASIC, hand_on_side, point_type, side_of, sum_over_x, sum_over_y
  use recording, only: list_column, list_curvature, list_row, record
  use records, only: CURVATURE, PIVOT_ROW, SUBSTITUTED_COLUMN, record_type
  use scenarios, only: fix_in_scenario, give_up_unless, is_fixed, pass_cost, scenario_type
  implicit none
  private
  public :: plan_substitution, substitute, undo_substituted_column, undo_pivot_row, replay_substituted_column, redo_substituted_column

  integer, parameter, public :: IN_ONE_ROW = 0, BY_DOUBLETON_ROW = 1, IN_MANY_ROWS = 2, A_RESIDUAL = 3

contains

  ! Whether row i may be solved for the entry at `pivot`, with at most so many more entries in A.
  ! If its column has other entries, the row must be an equality already.
  logical function plan_substitution(model, i, pivot, most_fill) result(is_safe)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, pivot, most_fill
    type(entry_type) :: entry
    integer(ip) :: j, k, removed, growth, most_growth

    j = model%a%rows%entries(pivot)%index
    removed = length(model%a%rows, i) + length(model%a%columns, j) - 1
    is_safe = affords(model, removed)
    most_growth = removed + min(most_fill, model%most_entries - model%a%count)
    if (is_safe) is_safe = may_fit(model, i, j, most_growth)
    if (is_safe) is_safe = may_solve_for(model, i, pivot, keeps_bounds=.false.)
    if (is_safe) is_safe = may_fix(model, minval(abs(model%rows(i)%bound)) / model%a%rows%entries(pivot)%value)
    growth = 0
    model%planned = 0
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      if (.not. is_safe) return
      entry = model%a%columns%entries(k)
      if (entry%index /= i) is_safe = plan_combination(model, i, pivot, entry%index, entry%mate, growth, most_growth)
    end do
  end function plan_substitution

  ! Whether the column's other rows have enough entries in common with row i. This only counts.
  logical function may_fit(model, i, j, most_growth)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, j, most_growth
    integer(ip) :: k, row, place, width, growth, shared

    width = length(model%a%rows, i)
    may_fit = (width - 1_long) * (length(model%a%columns, j) - 1) <= most_growth
    if (may_fit) return
    growth = 0
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      growth = growth + max(0_ip, width - length(model%a%rows, model%a%columns%entries(k)%index))
      if (growth > most_growth) return
    end do
    call mark_line(model%a%rows, i, model%marks)
    growth = 0
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      row = model%a%columns%entries(k)%index
      if (row == i .or. length(model%a%rows, row) > 16 * width) cycle   ! the plan searches a long row faster
      if (.not. affords(model, length(model%a%rows, row) / 4)) growth = most_growth + width
      shared = 0
      do place = model%a%rows%lines(row)%first, model%a%rows%lines(row)%last
        shared = shared + merge(1, 0, model%marks(model%a%rows%entries(place)%index) /= 0)
      end do
      growth = growth + width - shared
      if (growth > most_growth) exit
    end do
    call unmark_line(model%a%rows, i, model%marks)
    may_fit = growth <= most_growth
  end function may_fit

  ! Carry out the plan, which takes one transformation. A variable in H needs a row of two entries,
  ! unless it is a residual. That needs no plan, and the caller adds to H what it leaves there.
  subroutine substitute(model, i, pivot, reason)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, pivot
    integer, value :: reason
    real(rp) :: a, value, error, pull
    integer(ip) :: j

    j = model%a%rows%entries(pivot)%index
    a = model%a%rows%entries(pivot)%value
    call record(model, PIVOT_ROW, row=i, column=j, reason=reason, numbers=[a, model%columns(j)%cost])
    call list_column(model, j, i)
    if (.not. model%columns(j)%is_linear) then
      call record(model, CURVATURE, column=j)
      call list_curvature(model, j, with_diagonal=.true.)
    end if
    call record(model, SUBSTITUTED_COLUMN, row=i, column=j, reason=reason, numbers=[a, model%rows(i)%bound(LOWER)])
    call list_row(model, i, j)

    ! x(j) is this value, less multiples of the row's other variables.
    value = model%rows(i)%bound(LOWER) / a
    error = model%rows(i)%error(LOWER) / abs(a) + (EPS / 2 + model%a%error(pivot)) * abs(value)
    pull = diagonal_of(model, j) * value
    if (reason == A_RESIDUAL) model%planned = 0
    call carry_out_plan(model, changes=.true.)
    call solve_for(model, i, pivot, 0.0_rp, model%columns(j)%cost + pull, &
                   model%columns(j)%cost_error + abs(diagonal_of(model, j)) * error + diagonal_error_of(model, j) * abs(value) + EPS * abs(pull))
    if (.not. model%columns(j)%is_linear .and. reason /= A_RESIDUAL) call pass_curvature(model, i, pivot)
    call drop_row(model, i)
    call drop_column(model, j, value, error)
    call carry_out_plan(model, changes=.false.)
  end subroutine substitute

  ! With x(j) = r x(k) + a constant, column k of H gains r times column j, and row k likewise.
  subroutine pass_curvature(model, i, pivot)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, pivot
    type(entry_type) :: other, coupling
    real(rp) :: ratio, ratio_error, error
    integer(ip) :: j, number

    j = model%a%rows%entries(pivot)%index
    other = model%a%rows%entries(model%a%rows%lines(i)%first + model%a%rows%lines(i)%last - pivot)
    ratio = -other%value / model%a%rows%entries(pivot)%value
    ratio_error = merge(0.0_rp, 2 * real(model%rows(i)%entry_error, rp), abs(ratio) == 1 .and. model%rows(i)%entry_error <= EPS)
    error = model%coupling_error(j) + ratio_error
    call add_to_hessian(model, other%index, other%index, ratio * ratio * diagonal_of(model, j), &
                        model%diagonal_error(j) + 2 * ratio_error)
    do number = 1, partners(model, j)
      coupling = partner(model, j, number)
      call add_to_hessian(model, other%index, coupling%index, merge(2, 1, coupling%index == other%index) * ratio * coupling%value, &
                          error)
    end do
  end subroutine pass_curvature

  pure subroutine undo_substituted_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (pivot => step%numbers(1), value => step%numbers(2))
      point%x(step%column) = (point%weight * value - sum_over_x(point, step)) / pivot
    end associate
  end subroutine undo_substituted_column

  pure subroutine undo_pivot_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (pivot => step%numbers(1), cost => step%numbers(2))
      point%y(step%row) = (point%weight * cost + point%curvature - sum_over_y(point, step)) / pivot
    end associate
    point%curvature = 0
    if (point%has_basis) point%row_status(step%row) = AT(side_of(point%y(step%row)))
  end subroutine undo_pivot_row

  ! In a row of two, the other variable is at a bound if this one was.
  pure subroutine redo_substituted_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    if (.not. point%has_basis .or. size(step%indices) /= 1) return
    if (point%row_status(step%row) /= BASIC) &
      call hand_on_side(point%column_status(step%column), -step%numbers(1) / step%values(1), point%column_status(step%indices(1)))
  end subroutine redo_substituted_column

  subroutine replay_substituted_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    real(dp) :: slope

    associate (row => data%rows(:, step%row), j => step%column, pivot => step%numbers(1))
      call give_up_unless(data, is_fixed(row))
      if (.not. is_fixed(row)) return
      step%numbers(2) = real(row(LOWER), rp)
      data%pivot%numbers(2) = real(data%cost(j), rp)
      slope = fix_in_scenario(data, j, row(LOWER) / pivot, data%pivot)
      call pass_cost(data, step, slope / pivot)
    end associate
  end subroutine replay_substituted_column
end module substitution
