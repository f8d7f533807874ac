! Measuring a variable from another origin: x(j) = s + its new value. This removes nothing, but keeps
! large terms that would cancel out of the objective. Restore adds s, and no multiplier changes.
!
! COLUMN_SHIFTED   s. For a replay, the column of A, and that of H in a CURVATURE record.
module shifted_columns
  use kinds, only: dp, ip, rp
  use edits, only: move_origin
  use models, only: model_type
  use points, only: point_type
  use recording, only: list_column, list_curvature, record
  use records, only: COLUMN_SHIFTED, CURVATURE, record_type
  use scenarios, only: fix_in_scenario, scenario_type
  implicit none
  private
  public :: shift_column, undo_shifted_column, redo_shifted_column, replay_shifted_column

contains

  ! Takes one transformation, for which the caller has asked.
  subroutine shift_column(model, j, shift)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: shift

    call record(model, COLUMN_SHIFTED, column=j, numbers=[shift])
    if (model%options%is_for_replay) call list_column(model, j, 0_ip)
    if (model%options%is_for_replay .and. .not. model%columns(j)%is_linear) then
      call record(model, CURVATURE, column=j)
      call list_curvature(model, j, with_diagonal=.true.)
    end if
    call move_origin(model, j, shift)
  end subroutine shift_column

  pure subroutine undo_shifted_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%x(step%column) = point%x(step%column) + point%weight * step%numbers(1)
    point%curvature = 0
  end subroutine undo_shifted_column

  pure subroutine redo_shifted_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%x(step%column) = point%x(step%column) - step%numbers(1)
  end subroutine redo_shifted_column

  ! Any origin is right, so the old one stays.
  subroutine replay_shifted_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step
    real(dp) :: slope

    slope = fix_in_scenario(data, step%column, real(step%numbers(1), dp), step)
    data%cost(step%column) = slope
    data%columns(:, step%column) = data%columns(:, step%column) - step%numbers(1)
  end subroutine replay_shifted_column
end module shifted_columns
