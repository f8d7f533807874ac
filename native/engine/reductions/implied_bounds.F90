! Bounds on x that a row makes redundant.
!
! The model never takes on a bound that a row only implies: a basis with a variable at such a bound
! would be none of the original. So this search only marks columns, and whatever then relies on a
! mark asks is_implied again. A proof that needs a bound to be absent drops it, or a solver could
! put a multiplier on it.
!
! BOUND_DROPPED   nothing. `side` is the one dropped.
module implied_bounds
  use kinds, only: INFINITE, LOWER, OUTWARD, UPPER, ip, is_finite, rp, through
  use agenda, only: take_changed_rows
  use edits, only: revisit_column, set_column_bound
  use matrices, only: length
  use models, only: affords, is_equality, may_transform, model_type
  use points, only: AT, AT_ZERO, point_type
  use ranges, only: implies_bound, is_implied, sharpen_range, slack_error, slack_of
  use recording, only: record
  use records, only: BOUND_DROPPED, record_type
  use scenarios, only: scenario_type
  use tolerances, only: is_exact_enough
  implicit none
  private
  public :: mark_implied_bounds, is_made_free, undo_dropped_bound, replay_dropped_bound

contains

  subroutine mark_implied_bounds(model, is_first)
    type(model_type), intent(inout) :: model
    logical, intent(in) :: is_first   ! then the steps that substitute have yet to see every column
    integer(ip) :: k, i
    logical :: usable(2), may_serve

    do k = 1, take_changed_rows(model)
      i = model%news(k)
      if (length(model%a%rows, i) < 2) cycle
      associate (row => model%rows(i))
        usable = is_finite(row%bound) .and. [row%infinite(UPPER), row%infinite(LOWER)] <= 1 &
                 .and. row%infinite < length(model%a%rows, i)
        may_serve = is_equality(row) .and. .not. is_first
        if (.not. (any(usable) .or. may_serve)) cycle
        if (.not. affords(model, length(model%a%rows, i))) cycle
      end associate
      call mark_from_row(model, i, usable, may_serve)
    end do
  end subroutine mark_implied_bounds

  subroutine mark_from_row(model, i, usable, may_serve)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    logical, intent(in) :: usable(2), may_serve
    real(rp) :: least_slack
    integer(ip) :: k, j
    integer :: limit, side
    logical :: is_sharp

    associate (row => model%rows(i))
      ! A variable that cannot take up this much of the row has no bound that the row implies.
      least_slack = INFINITE
      do limit = LOWER, UPPER
        if (usable(limit)) least_slack = min(least_slack, slack_of(row, limit) - 4 * slack_error(row, limit), huge(least_slack))
      end do
      is_sharp = is_exact_enough(minval(abs(row%bound)), real(maxval(row%range_error), rp))
    end associate
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      j = model%a%rows%entries(k)%index
      associate (column => model%columns(j), a => model%a%rows%entries(k)%value)
        if (column%seems_implied(LOWER) .and. column%seems_implied(UPPER)) then
          ! An equality that has changed may now serve to substitute for a free column.
          if (may_serve) call revisit_column(model, j)
          cycle
        end if
        if (abs(a) * (column%bound(UPPER) - column%bound(LOWER)) < least_slack) cycle
        do limit = LOWER, UPPER
          if (.not. usable(limit)) cycle
          side = through(a, limit)
          if (column%seems_implied(side)) cycle
          if (.not. is_sharp) call sharpen_range(model, i)
          is_sharp = .true.
          if (.not. implies_bound(model%rows(i), a, column, side)) cycle
          column%seems_implied(side) = .true.
          call revisit_column(model, j)
        end do
      end associate
    end do
  end subroutine mark_from_row

  ! Whether the column has no bound on this side, once a redundant one has been dropped.
  logical function is_made_free(model, j, side)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side

    is_made_free = is_implied(model, j, side)
    if (.not. is_made_free .or. .not. is_finite(model%columns(j)%bound(side))) return
    is_made_free = may_transform(model, 1_ip)
    if (.not. is_made_free) return
    call record(model, BOUND_DROPPED, column=j, side=side)
    call set_column_bound(model, j, side, OUTWARD(side) * INFINITE, 0.0_rp)
  end function is_made_free

  ! A solver may leave a free variable nonbasic, which one with a bound cannot be.
  pure subroutine undo_dropped_bound(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    if (.not. point%has_basis) return
    if (point%column_status(step%column) == AT_ZERO) point%column_status(step%column) = AT(step%side)
  end subroutine undo_dropped_bound

  pure subroutine replay_dropped_bound(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    data%columns(step%side, step%column) = OUTWARD(step%side) * INFINITE
  end subroutine replay_dropped_bound
end module implied_bounds
