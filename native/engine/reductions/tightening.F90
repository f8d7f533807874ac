! The bounds on x that the rows imply, for a caller who asks for tight ones. This comes last.
!
! If z(j) points at a tightened bound, restore moves it to the row: y(i) grows by d = z(j) / a(i,j),
! and each z(k) falls by a(i,k) d. That keeps Hx + g = A'y + z, and splits z(j)'s complementarity gap
! among the row and the bounds that implied the new one, so it is right for every z(j), however inexact.
!
! TIGHTENING_ROW    the row. `side` is the one that gives the bounds of the records that follow.
! BOUND_TIGHTENED   the entry. `side` is the variable's.
module tightening
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, dp, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_rows
  use edits, only: set_column_bound
  use matrices, only: entry_type, length
  use models, only: affords, halt, has_grown, is_running, may_transform, model_type
  use options, only: NON_DEGENERATE
  use points, only: AT, BASIC, point_type, shift_multiplier
  use ranges, only: sharpen_range, slack_error, slack_of
  use recording, only: list_row, record
  use records, only: BOUND_TIGHTENED, TIGHTENING_ROW, record_type
  use statuses, only: OK, OUT_OF_MEMORY
  use tolerances, only: cleaned, is_conclusive, is_exact_enough
  use verdicts, only: find_infeasible
  implicit none
  private
  public :: tighten_bounds, undo_tightened_bound, undo_tightening_row

  integer, parameter :: MOST_ROUNDS = 4

contains

  subroutine tighten_bounds(model)
    type(model_type), intent(inout) :: model
    real(rp), allocatable :: previous(:, :)   ! each bound before it was last tightened
    integer(ip) :: k, j
    integer :: round, side, failed

    allocate (previous(2, size(model%columns, kind=ip)), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do j = 1, size(model%columns, kind=ip)
      previous(:, j) = model%columns(j)%bound
    end do
    do round = 1, MOST_ROUNDS
      do k = 1, take_changed_rows(model)
        do side = LOWER, UPPER
          if (is_running(model) .and. length(model%a%rows, model%news(k)) > 1) call tighten_by(model, model%news(k), side, previous)
        end do
      end do
    end do
    if (model%options%final_bounds /= NON_DEGENERATE .or. model%status < OK) return
    ! The bound before the last is strictly looser than an implied one, so never active.
    do j = 1, size(model%columns, kind=ip)
      do side = LOWER, UPPER
        if (previous(side, j) /= model%columns(j)%bound(side)) call set_column_bound(model, j, side, previous(side, j), 0.0_rp)
      end do
    end do
  end subroutine tighten_bounds

  ! No variable can move further from the bound at which it helps this side than the slack allows.
  subroutine tighten_by(model, i, limit, previous)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer, value :: limit
    real(rp), intent(inout) :: previous(2, *)
    ! Bounds that are huge, or nearly meet, only make a solver's work harder.
    real(rp), parameter :: LARGEST_BOUND = 1e7_rp, LEAST_WIDTH = merge(1e-4_rp, 1e-2_rp, rp == dp)
    type(entry_type) :: entry
    real(rp) :: slack, origin, value, error, gain
    integer(ip) :: k
    integer :: side
    logical :: is_recorded

    associate (row => model%rows(i))
      if (.not. is_finite(row%bound(limit)) .or. row%infinite(opposite(limit)) > 1) return
      if (.not. affords(model, length(model%a%rows, i))) return
      if (.not. is_exact_enough(0.0_rp, 100 * slack_error(row, limit))) call sharpen_range(model, i)
      slack = slack_of(row, limit)
      if (row%infinite(opposite(limit)) == 0 .and. is_conclusive(-slack, slack_error(row, limit))) &
        call find_infeasible(model, i, limit, 'cannot be met within the bounds that other rows imply')
      is_recorded = .false.
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        entry = model%a%rows%entries(k)
        side = through(entry%value, limit)
        associate (bound => model%columns(entry%index)%bound)
          origin = bound(opposite(side))
          if (row%infinite(opposite(limit)) /= merge(0, 1, is_finite(origin))) cycle
          if (.not. is_finite(origin)) origin = 0
          value = origin + OUTWARD(side) * slack / abs(entry%value)
          gain = OUTWARD(side) * (bound(side) - value)
          if (gain <= model%options%least_improvement * max(1.0_rp, abs(bound(side))) .and. is_finite(gain)) cycle
          if (abs(value) > LARGEST_BOUND .or. has_grown(model, value)) cycle
          if (OUTWARD(side) * (value - bound(opposite(side))) < LEAST_WIDTH * (1 + abs(value))) cycle
          error = (slack_error(row, limit) + EPS * row%largest) / abs(entry%value) + row%entry_error * abs(value - origin)
          if (gain <= 2 * error + model%columns(entry%index)%error(side) .or. .not. is_exact_enough(value, error)) cycle
          if (.not. affords(model, length(model%a%columns, entry%index))) cycle
          if (.not. may_transform(model, 1_ip)) return
          previous(side, entry%index) = bound(side)
        end associate
        if (.not. is_recorded) call record(model, TIGHTENING_ROW, row=i, side=limit)
        if (.not. is_recorded) call list_row(model, i, 0_ip)
        is_recorded = .true.
        call record(model, BOUND_TIGHTENED, row=i, column=entry%index, side=side, numbers=[entry%value])
        call set_column_bound(model, entry%index, side, cleaned(value, error), error)
      end do
    end associate
  end subroutine tighten_by

  ! The shifts that one row's bounds need add up, and the row is swept once.
  pure subroutine undo_tightened_bound(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (j => step%column, a => step%numbers(1))
      if (OUTWARD(step%side) * (point%z(j) - a * point%shift) < 0) point%shift = point%z(j) / a
      if (.not. point%has_basis) return
      if (point%column_status(j) == AT(step%side)) point%at_implied_bound = j
    end associate
  end subroutine undo_tightened_bound

  ! A variable at a bound that the row implied becomes basic. The row and all its other variables
  ! are then at their bounds. All are made nonbasic, and the basis may be short until it is completed.
  pure subroutine undo_tightening_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer(ip) :: k

    if (point%shift /= 0) call shift_multiplier(point, step, point%shift)
    point%shift = 0
    if (point%at_implied_bound == 0) return
    do k = 1, size(step%indices, kind=ip)
      point%column_status(step%indices(k)) = AT(through(step%values(k), opposite(step%side)))
    end do
    point%column_status(point%at_implied_bound) = BASIC
    point%row_status(step%row) = AT(step%side)
    point%at_implied_bound = 0
  end subroutine undo_tightening_row
end module tightening
