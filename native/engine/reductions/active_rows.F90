! An inequality whose multiplier is known to point at one side becomes an equality there. Restore
! finds the sign that was proved, and has only the basis to mend.
!
! ROW_ACTIVE   nothing. `side` is the one kept.
module active_rows
  use kinds, only: ip, rp
  use edits, only: set_row_bounds
  use models, only: model_type
  use points, only: AT, BASIC, point_type
  use recording, only: record
  use records, only: ROW_ACTIVE, record_type
  use scenarios, only: give_up_unless, is_fixed, scenario_type
  implicit none
  private
  public :: make_equality, undo_active_row, replay_active_row

contains

  ! Takes one transformation, for which the caller has asked.
  subroutine make_equality(model, i, side)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer, value :: side
    real(rp) :: bound, error

    bound = model%rows(i)%bound(side)
    error = model%rows(i)%error(side)
    call record(model, ROW_ACTIVE, row=i, side=side)
    call set_row_bounds(model, i, [bound, bound], [error, error])
  end subroutine make_equality

  pure subroutine undo_active_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    if (.not. point%has_basis) return
    if (point%row_status(step%row) /= BASIC) point%row_status(step%row) = AT(step%side)
  end subroutine undo_active_row

  pure subroutine replay_active_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    data%rows(:, step%row) = data%rows(step%side, step%row)
    call give_up_unless(data, is_fixed(data%rows(:, step%row)))
  end subroutine replay_active_row
end module active_rows
