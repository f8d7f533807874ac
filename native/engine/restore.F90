! Taking a point through the history: back to the original problem, or on to the reduced one.
! This only reads the history, so any number of threads may do it at once.
module restore
  use active_rows, only: undo_active_row
  use doubleton_rows, only: undo_passed_bounds
  use fixed_columns, only: undo_curvature, undo_fixed_column
  use forcing_rows, only: undo_forcing_row
  use histories, only: history_place, history_type, read_record, step_back, step_on
  use implied_bounds, only: undo_dropped_bound
  use parallel_columns, only: redo_merged_column, undo_merged_column
  use parallel_rows, only: redo_parallel_row, undo_parallel_row
  use points, only: point_type
  use printout, only: print_undoing
  use records
  use redundant_columns, only: undo_redundant_column, undo_satisfied_row
  use separable_rows, only: undo_separable_row
  use shifted_columns, only: redo_shifted_column, undo_shifted_column
  use singleton_rows, only: redo_singleton_row, undo_singleton_row
  use slack_columns, only: redo_slack_column, undo_slack_column
  use sparsification, only: redo_combined_rows, undo_combined_rows
  use substitution, only: redo_substituted_column, undo_pivot_row, undo_substituted_column
  use symmetry, only: redo_folded_column, redo_folded_row, undo_folded_column, undo_folded_row
  use tightening, only: undo_tightened_bound, undo_tightening_row
  use unconstrained_columns, only: undo_idle_column, undo_minimised_column
  implicit none
  private
  public :: undo_history, redo_history

contains

  ! What has gone starts as basic, with all its values zero. So some records need no undo.
  subroutine undo_history(history, point, unit, last)
    type(history_type), intent(in), target :: history
    type(point_type), intent(inout) :: point
    integer, intent(in), optional :: unit   ! on which to print each step
    type(history_place), intent(in), optional :: last   ! where the records to undo end
    type(history_place) :: place
    type(record_type) :: step

    place = history%used
    if (present(last)) place = last
    do while (place%fields > 0)
      call step_back(history, place)
      call read_record(history, place, step)
      if (present(unit)) call print_undoing(unit, step%kind, step%row, step%column)
      select case (step%kind)
      case (SINGLETON_ROW); call undo_singleton_row(point, step)
      case (FORCING_ROW); call undo_forcing_row(point, step)
      case (ROW_ACTIVE); call undo_active_row(point, step)
      case (PARALLEL_ROW); call undo_parallel_row(point, step)
      case (ROWS_COMBINED); call undo_combined_rows(point, step)
      case (COLUMN_FIXED); call undo_fixed_column(point, step)
      case (CURVATURE); call undo_curvature(point, step)
      case (IDLE_COLUMN); call undo_idle_column(point, step)
      case (BOUND_DROPPED); call undo_dropped_bound(point, step)
      case (PIVOT_ROW); call undo_pivot_row(point, step)
      case (SUBSTITUTED_COLUMN); call undo_substituted_column(point, step)
      case (BOUNDS_PASSED); call undo_passed_bounds(point, step)
      case (SLACK_COLUMN); call undo_slack_column(point, step)
      case (MERGED_COLUMN); call undo_merged_column(point, step)
      case (REDUNDANT_COLUMN); call undo_redundant_column(point, step)
      case (SATISFIED_ROW); call undo_satisfied_row(point, step)
      case (MINIMISED_COLUMN); call undo_minimised_column(point, step)
      case (TIGHTENING_ROW); call undo_tightening_row(point, step)
      case (BOUND_TIGHTENED); call undo_tightened_bound(point, step)
      case (SEPARABLE_ROW); call undo_separable_row(point, step)
      case (FOLDED_COLUMN); call undo_folded_column(point, step)
      case (FOLDED_ROW); call undo_folded_row(point, step)
      case (COLUMN_SHIFTED); call undo_shifted_column(point, step)
      case (ROW_REMOVED, SIDE_DROPPED, DEPENDENT_ROW)
      case default; error stop 'galahad-presolve: a kind of record has no undo'
      end select
    end do
  end subroutine undo_history

  ! Change x, y and any basis as the rows and columns that stay were changed.
  subroutine redo_history(history, point)
    type(history_type), intent(in), target :: history
    type(point_type), intent(inout) :: point
    type(history_place) :: place
    type(record_type) :: step

    do while (place%fields < history%used%fields)
      call read_record(history, place, step)
      call step_on(history, place)
      select case (step%kind)
      case (SINGLETON_ROW); call redo_singleton_row(point, step)
      case (SUBSTITUTED_COLUMN); call redo_substituted_column(point, step)
      case (PARALLEL_ROW, DEPENDENT_ROW); call redo_parallel_row(point, step)
      case (ROWS_COMBINED); call redo_combined_rows(point, step)
      case (SLACK_COLUMN); call redo_slack_column(point, step)
      case (MERGED_COLUMN); call redo_merged_column(point, step)
      case (FOLDED_COLUMN); call redo_folded_column(point, step)
      case (FOLDED_ROW); call redo_folded_row(point, step)
      case (COLUMN_SHIFTED); call redo_shifted_column(point, step)
      end select
    end do
  end subroutine redo_history
end module restore
