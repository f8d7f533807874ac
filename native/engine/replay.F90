! Taking new costs and bounds through the history. This changes the numbers in its records, so that
! restore then maps back a solution of the new reduced problem.
module replay
  use active_rows, only: replay_active_row
  use doubleton_rows, only: replay_passed_bounds
  use fixed_columns, only: replay_fixed_column
  use forcing_rows, only: replay_forcing_row
  use histories, only: history_place, history_type, read_record, rewrite_record, step_on
  use implied_bounds, only: replay_dropped_bound
  use parallel_columns, only: replay_merged_column
  use parallel_rows, only: replay_parallel_row
  use records
  use redundant_columns, only: replay_redundant_column, replay_satisfied_row
  use redundant_rows, only: replay_dropped_side, replay_removed_row
  use restore, only: undo_history
  use scenarios, only: give_up_unless, scenario_type
  use separable_rows, only: replay_separable_row
  use shifted_columns, only: replay_shifted_column
  use singleton_rows, only: replay_singleton_row
  use slack_columns, only: replay_slack_column
  use sparsification, only: replay_combined_rows
  use statuses, only: OK, PRIMAL_INFEASIBLE
  use substitution, only: replay_substituted_column
  use symmetry, only: replay_folded_column, replay_folded_row
  use unconstrained_columns, only: replay_idle_column, replay_minimised_column
  implicit none
  private
  public :: replay_history

contains

  ! If data%status becomes PRIMAL_INFEASIBLE, data%proof is for the original problem.
  subroutine replay_history(history, data)
    type(history_type), intent(inout), target :: history
    type(scenario_type), intent(inout) :: data
    type(history_place) :: place, next
    type(record_type) :: step

    do while (next%fields < history%used%fields .and. data%status == OK)
      place = next
      call read_record(history, place, step)
      call step_on(history, next)
      select case (step%kind)
      case (COLUMN_FIXED); call look_for_curvature(); call replay_fixed_column(data, step)
      case (PIVOT_ROW); call look_for_curvature(); data%pivot = step
      case (SUBSTITUTED_COLUMN); call replay_substituted_column(data, step)
      case (ROW_REMOVED); call replay_removed_row(data, step)
      case (SINGLETON_ROW); call replay_singleton_row(data, step)
      case (SIDE_DROPPED); call replay_dropped_side(data, step)
      case (ROW_ACTIVE); call replay_active_row(data, step)
      case (PARALLEL_ROW); call replay_parallel_row(data, step)
      case (ROWS_COMBINED); call replay_combined_rows(data, step)
      case (IDLE_COLUMN); call replay_idle_column(data, step)
      case (BOUND_DROPPED); call replay_dropped_bound(data, step)
      case (BOUNDS_PASSED); call replay_passed_bounds(data, step)
      case (SLACK_COLUMN); call replay_slack_column(data, step)
      case (MERGED_COLUMN); call replay_merged_column(data, step)
      case (REDUNDANT_COLUMN); call replay_redundant_column(data, step)
      case (SATISFIED_ROW); call replay_satisfied_row(data, step)
      case (MINIMISED_COLUMN); call replay_minimised_column(data, step)
      case (SEPARABLE_ROW); call replay_separable_row(data, step)
      case (FOLDED_COLUMN); call replay_folded_column(data, step)
      case (FOLDED_ROW); call replay_folded_row(data, step)
      case (COLUMN_SHIFTED); call look_for_curvature(); call replay_shifted_column(data, step)
      case (FORCING_ROW); call replay_forcing_row(data, step)
      case (BOUND_TIGHTENED); call give_up_unless(data, .false.)
      case (CURVATURE, DEPENDENT_ROW, TIGHTENING_ROW)
      case default; error stop 'galahad-presolve: a kind of record has no replay'
      end select
      call rewrite_record(history, place, step)
    end do
    if (data%status == PRIMAL_INFEASIBLE) call undo_history(history, data%proof, last=place)

  contains

    subroutine look_for_curvature()
      data%has_curvature = next%fields < history%used%fields
      if (data%has_curvature) data%has_curvature = history%fields(next%fields + 1) == CURVATURE
      if (data%has_curvature) call read_record(history, next, data%curvature)
    end subroutine look_for_curvature
  end subroutine replay_history
end module replay
