! A variable that costs nothing, and can move without end in a direction that relaxes each of its
! rows, goes together with those rows. Restore moves it as far as they need; all duals are zero.
!
! SATISFIED_ROW      the entry and the row's bound, on `side`; the rest of the row.
! REDUNDANT_COLUMN   the bound from which it starts. `side` is the one towards which it moves.
module redundant_columns
  use kinds, only: LOWER, OUTWARD, UPPER, dp, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_columns
  use edits, only: drop_column, drop_row
  use matrices, only: entry_type, length
  use models, only: may_transform, model_type
  use points, only: AT, AT_ZERO, BASIC, point_type, sum_over_x, weighted
  use recording, only: list_row, record
  use records, only: REDUNDANT_COLUMN, SATISFIED_ROW, record_type
  use scenarios, only: give_up_unless, is_same, scenario_type
  implicit none
  private
  public :: remove_redundant_columns, undo_redundant_column, undo_satisfied_row, replay_satisfied_row, replay_redundant_column

contains

  subroutine remove_redundant_columns(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, j
    integer :: side

    do k = 1, take_changed_columns(model)
      j = model%news(k)
      do side = LOWER, UPPER
        associate (column => model%columns(j))
          if (column%locks(side) > 0 .or. column%cost /= 0 .or. is_finite(column%bound(side))) cycle
          if (.not. column%is_linear .or. length(model%a%columns, j) == 0) cycle
        end associate
        if (may_transform(model, length(model%a%columns, j) + 1)) call remove_with_rows(model, j, side)
      end do
    end do
  end subroutine remove_redundant_columns

  subroutine remove_with_rows(model, j, side)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side
    type(entry_type) :: entry
    integer :: limit

    do while (length(model%a%columns, j) > 0)
      entry = model%a%columns%entries(model%a%columns%lines(j)%last)
      limit = through(entry%value, opposite(side))
      call record(model, SATISFIED_ROW, row=entry%index, column=j, side=limit, &
                  numbers=[entry%value, model%rows(entry%index)%bound(limit)])
      call list_row(model, entry%index, j)
      call drop_row(model, entry%index)
    end do
    call record(model, REDUNDANT_COLUMN, column=j, side=side, numbers=[model%columns(j)%bound(opposite(side))])
    call drop_column(model, j, 0.0_rp, 0.0_rp)
  end subroutine remove_with_rows

  pure subroutine undo_redundant_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (j => step%column, start => weighted(point, step%numbers(1)), has_bound => is_finite(step%numbers(1)))
      point%x(j) = OUTWARD(step%side) * max(0.0_dp, OUTWARD(step%side) * start)
      point%deciding_row = 0
      if (.not. point%has_basis) return
      point%column_status(j) = merge(AT(opposite(step%side)), AT_ZERO, has_bound)
      if (has_bound) point%x(j) = start
    end associate
  end subroutine undo_redundant_column

  ! The row that needs the most of the variable is the nonbasic one.
  pure subroutine undo_satisfied_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: room

    associate (j => step%column, a => step%numbers(1))
      room = weighted(point, step%numbers(2)) - sum_over_x(point, step)
      if (.not. OUTWARD(step%side) * (a * point%x(j) - room) > 0) return
      point%x(j) = room / a
      if (.not. point%has_basis) return
      if (point%deciding_row /= 0) point%row_status(point%deciding_row) = BASIC
      point%deciding_row = step%row
      point%row_status(step%row) = AT(step%side)
      point%column_status(j) = BASIC
    end associate
  end subroutine undo_satisfied_row

  subroutine replay_satisfied_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    step%numbers(2) = real(data%rows(step%side, step%row), rp)
  end subroutine replay_satisfied_row

  subroutine replay_redundant_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    call give_up_unless(data, is_same(data%cost(step%column), 0.0_dp))
    step%numbers(1) = real(data%columns(opposite(step%side), step%column), rp)
  end subroutine replay_redundant_column
end module redundant_columns
