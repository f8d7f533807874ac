#include "galahad_modules.h"

! GALAHAD's control as the engine's options, and the engine's outcome as GALAHAD's inform.
module bridge_control
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_inform_type
  use GALAHAD_SYMBOLS, only: FULL_PRESOLVE => GALAHAD_FULL_PRESOLVE
  use kinds, only: EPS, ip
  use bridge_problem, only: H_MISSPECIFIED
  use bridge_state, only: bridge_type
  use options
  use statuses
  implicit none
  private
  public :: options_of, report, print_banner

contains

  pure type(options_type) function options_of(control, bridge) result(chosen)
    type(PRESOLVE_control_type), intent(in) :: control
    type(bridge_type), intent(in) :: bridge
    integer, parameter :: DUAL_STEPS(*) = [SINGLETON_COLUMNS_STEP, SLACK_COLUMNS_STEP, DOUBLETON_COLUMNS_STEP, DOUBLETON_ROWS_STEP, &
                                           FREE_COLUMNS_STEP, DUAL_BOUNDS_STEP, DOMINATED_COLUMNS_STEP, SEPARABLE_ROWS_STEP, &
                                           LEAST_SQUARES_STEP, SYMMETRY_STEP]

    associate (frequency => chosen%frequency)
      frequency([SHORT_ROWS_STEP, ROW_RANGES_STEP, IMPLIED_ROWS_STEP, PROPAGATION_STEP, TIGHTENING_STEP]) = control%primal_constraints_freq
      frequency(REDUNDANT_COLUMNS_STEP) = merge(1, 0, control%redundant_xc)
      frequency(UNCONSTRAINED_COLUMNS_STEP) = control%unc_variables_freq
      frequency([SINGLETON_COLUMNS_STEP, SLACK_COLUMNS_STEP, SEPARABLE_ROWS_STEP]) = control%singleton_columns_freq
      frequency([DOUBLETON_COLUMNS_STEP, DOUBLETON_ROWS_STEP, FREE_COLUMNS_STEP]) = control%doubleton_columns_freq
      frequency([DUAL_BOUNDS_STEP, DOMINATED_COLUMNS_STEP]) = control%dual_constraints_freq
      frequency(PARALLEL_COLUMNS_STEP) = control%dependent_variables_freq
      frequency([SPARSIFICATION_STEP, PARALLEL_ROWS_STEP, DEPENDENT_ROWS_STEP]) = control%sparsify_rows_freq
      ! H may gain entries, and a caller of GALAHAD's functions may have no room for them.
      frequency(LEAST_SQUARES_STEP) = merge(control%singleton_columns_freq, 0_ip, bridge%is_lean)
      frequency(SYMMETRY_STEP) = 0
      frequency = merge(bridge%frequencies, frequency, bridge%frequencies >= 0)
      if (.not. control%dual_transformations) frequency(DUAL_STEPS) = 0
    end associate
    chosen%most_passes = control%max_nbr_passes
    chosen%most_transformations = max(control%max_nbr_transforms, 0_ip)
    chosen%until_no_change = control%termination == FULL_PRESOLVE
    chosen%gives_verdicts = bridge%gives_verdicts /= 0
    chosen%is_for_replay = bridge%is_for_replay /= 0
    chosen%wants_vertex = bridge%wants_vertex /= 0
    chosen%most_fill = control%max_fill
    chosen%final_bounds = merge(LOOSEST, int(control%final_x_bounds), chosen%is_for_replay)
    chosen%infinity = control%infinity
    chosen%least_pivot = control%pivot_tol
    chosen%least_improvement = max(100 * EPS, control%min_rel_improve)
    chosen%most_growth = control%max_growth_factor
    chosen%unit = int(control%out)
    chosen%level = int(control%print_level)
    chosen%stop_flag = bridge%stop_flag
  end function options_of

  ! `culprit` is the row, or minus the column, of which `why` speaks.
  subroutine report(inform, status, why, culprit)
    type(PRESOLVE_inform_type), intent(inout) :: inform
    integer, intent(in) :: status
    character(*), intent(in), optional :: why
    integer(ip), intent(in), optional :: culprit
    character(len=60) :: text

    inform%status = status
    inform%message = ''
    select case (status)
    case (OK)
      inform%message(1) = '  PRESOLVE: successful exit'
      return
    case (LIMIT_REACHED); text = 'the maximum number of transformations has been reached'
    case (PRIMAL_INFEASIBLE); text = 'the problem is primal infeasible'
    case (DUAL_INFEASIBLE); text = 'the problem is dual infeasible'
    case (OUT_OF_MEMORY); text = 'no memory is left'
    case (FILE_NOT_OPENED); text = 'the history file could not be opened'
    case (FILE_NOT_WRITTEN); text = 'the history file could not be written'
    case (FILE_CORRUPTED); text = 'the history file changed after it was written'
    case (NOT_CANONICAL); text = 'A has a bad index or value'
    case (H_MISSPECIFIED); text = 'H has an entry above its diagonal'
    case default; text = why
    end select
    inform%message(1) = ' PRESOLVE stopped: '//text
    if (status /= PRIMAL_INFEASIBLE .and. status /= DUAL_INFEASIBLE) return
    write (inform%message(2), '(3a, i0, 2a)') ' because ', merge('c', 'x', culprit > 0), '( ', abs(culprit), ' ) ', trim(why)
  end subroutine report

  subroutine print_banner(control, title)
    type(PRESOLVE_control_type), intent(in) :: control
    character(*), intent(in) :: title

    if (control%print_level >= TRACE) write (control%out, '(/, 1x, 3a, /)') '********** PRESOLVE: ', title, ' **********'
  end subroutine print_banner
end module bridge_control
