! Of rows that are multiples of each other, the one with the largest entries stays and takes on the
! bounds of the others. If its multiplier points at such a bound, restore moves it to that row.
!
! PARALLEL_ROW   the row that stays, and the multiple of it that went. `side` has the bounds taken on.
module parallel_rows
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, dp, ip, opposite, rp, through
  use agenda, only: take_changed_rows
  use edits, only: drop_row, lose_multiplier, set_row_bounds
  use fingerprints, only: file_line, fingerprint_table, is_multiple, link_twins, start_table, take_twins, weigh_line, &
                          withdraw_line
  use matrices, only: length, mark_line, unmark_line
  use models, only: affords, halt, is_equality, is_running, may_transform, model_type
  use new_bounds, only: NOW_EQUAL, divided, has_side, interval_of, interval_type, narrow
  use points, only: AT, BASIC, hand_on_side, nonbasic_side, point_type, side_of
  use recording, only: list_entry, record
  use records, only: PARALLEL_ROW, record_type
  use scenarios, only: contradict_row, divided_by, scenario_type, take_tighter
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: is_conclusive
  use verdicts, only: add_to_conflict, find_infeasible
  implicit none
  private
  public :: merge_parallel_rows, undo_parallel_row, redo_parallel_row, replay_parallel_row

contains

  subroutine merge_parallel_rows(model, table)
    type(model_type), intent(inout) :: model
    type(fingerprint_table), intent(inout) :: table
    integer(ip), allocatable :: twins(:)
    integer(ip) :: k, i, found
    integer :: failed
    logical :: ok

    call start_table(table, size(model%rows, kind=ip), size(model%columns, kind=ip), ok)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
    if (.not. ok) return
    found = 0
    do k = 1, take_changed_rows(model)
      i = model%news(k)
      ok = length(model%a%rows, i) > 1
      if (ok) ok = affords(model, length(model%a%rows, i))
      if (.not. ok) call withdraw_line(table, i)
      if (.not. ok) cycle
      call file_line(table, i, weigh_line(table, model%a%rows, i))
      found = found + 1
      model%news(found) = i
    end do
    if (found == 0) return
    if (.not. affords(model, size(model%rows, kind=ip) / 8)) return
    call link_twins(table, model%news, found, ok)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
    if (found == 0) return
    allocate (twins(size(model%rows, kind=ip)), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    do k = 1, found
      if (is_running(model) .and. model%rows(model%news(k))%alive) call merge_twins(model, table, model%news(k), twins)
    end do
  end subroutine merge_parallel_rows

  subroutine merge_twins(model, table, i, twins)
    type(model_type), intent(inout) :: model
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: i
    integer(ip), intent(inout) :: twins(*)
    real(rp) :: ratio, error
    integer(ip) :: k, count, kept

    call take_twins(table, i, twins, count)
    if (count < 2) return
    kept = i
    do k = 1, count
      if (length(model%a%rows, twins(k)) /= length(model%a%rows, i)) cycle
      if (model%rows(twins(k))%largest > model%rows(kept)%largest) kept = twins(k)
    end do
    call mark_line(model%a%rows, kept, model%marks)
    do k = 1, count
      if (twins(k) == kept .or. length(model%a%rows, twins(k)) /= length(model%a%rows, kept)) cycle
      if (.not. affords(model, length(model%a%rows, kept))) exit
      error = model%rows(kept)%entry_error + model%rows(twins(k))%entry_error
      if (.not. is_multiple(model%a%rows, twins(k), kept, model%marks, 2 * error, ratio)) cycle
      call merge_row(model, twins(k), kept, ratio, error)
    end do
    call unmark_line(model%a%rows, kept, model%marks)
  end subroutine merge_twins

  subroutine merge_row(model, i, kept, ratio, ratio_error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, kept
    real(rp), value :: ratio, ratio_error
    type(interval_type) :: bounds
    real(rp) :: excess, error
    integer :: sides
    logical :: is_safe

    ! A solver's error in the row that stays is magnified by the ratio in the one that goes.
    if (abs(ratio) > 100) return
    bounds = interval_of(model%rows(kept)%bound, model%rows(kept)%error)
    call narrow(model, bounds, divided(interval_of(model%rows(i)%bound, model%rows(i)%error), ratio, ratio_error + EPS), &
                ratio, sides, is_safe, excess, error)
    if (is_conclusive(abs(ratio) * excess, abs(ratio) * error)) then
      call find_infeasible(model, i, through(ratio, sides), 'contradicts a parallel row')
      call add_to_conflict(model, kept, -OUTWARD(opposite(sides)) * abs(ratio))
    end if
    if (.not. is_safe) return
    if (.not. may_transform(model, 1_ip)) return

    call record(model, PARALLEL_ROW, row=i, side=merge(LOWER + UPPER, sides, is_equality(model%rows(i)) .and. sides /= 0), &
                reason=merge(NOW_EQUAL, 0, bounds%bound(LOWER) == bounds%bound(UPPER)))
    call list_entry(model, kept, ratio)
    model%rows(kept)%gain = max(model%rows(kept)%gain, model%rows(i)%gain)
    call lose_multiplier(model, kept)
    call drop_row(model, i)
    if (sides /= 0) call set_row_bounds(model, kept, bounds%bound, bounds%error)
  end subroutine merge_row

  pure subroutine undo_parallel_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer :: side

    associate (i => step%row, kept => step%indices(1), ratio => step%values(1))
      if (point%has_basis) then
        side = nonbasic_side(point%row_status(kept), point%y(kept), step%reason == NOW_EQUAL)
        if (side /= 0) point%row_status(kept) = AT(side)
        if (has_side(step%side, side)) then
          point%row_status(kept) = BASIC
          point%row_status(i) = AT(through(ratio, side))
        end if
      end if
      if (.not. has_side(step%side, side_of(point%y(kept)))) return
      point%y(i) = point%y(kept) / ratio
      point%y(kept) = 0
    end associate
  end subroutine undo_parallel_row

  ! The rows listed take over the multiplier of one that is their combination.
  pure subroutine redo_parallel_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: multiplier
    integer(ip) :: k

    multiplier = point%y(step%row)
    do k = 1, size(step%indices, kind=ip)
      point%y(step%indices(k)) = point%y(step%indices(k)) + step%values(k) * multiplier
    end do
    if (point%has_basis .and. step%kind == PARALLEL_ROW) &
      call hand_on_side(point%row_status(step%row), step%values(1), point%row_status(step%indices(1)))
  end subroutine redo_parallel_row

  subroutine replay_parallel_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    integer :: crossing

    associate (row => data%rows(:, step%row), kept => data%rows(:, step%indices(1)), ratio => step%values(1))
      call take_tighter(kept, divided_by(row, ratio), step%side, crossing)
      if (step%side /= 0 .and. row(LOWER) == row(UPPER)) step%side = LOWER + UPPER
      step%reason = merge(NOW_EQUAL, 0, kept(LOWER) == kept(UPPER))
      if (crossing == 0) return
      call contradict_row(data, step%row, through(ratio, crossing), step%indices(:0), step%values(:0))
      if (allocated(data%proof%y)) data%proof%y(step%indices(1)) = -ratio * data%proof%y(step%row)
    end associate
  end subroutine replay_parallel_row
end module parallel_rows
