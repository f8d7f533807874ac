! The order of the steps, and when to stop.
module passes
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int32_t
  use kinds, only: ip, long
  use agenda, only: has_changed_columns
  use dependent_rows, only: remove_dependent_rows
  use dominated_columns, only: fix_dominated_columns
  use doubleton_rows, only: remove_doubleton_rows
  use dual_bounds, only: analyse_dual_bounds, multiplier_hint
  use fingerprints, only: fingerprint_table
  use forcing_rows, only: analyse_row_ranges
  use free_columns, only: remove_doubleton_columns, remove_free_columns
  use given_bounds, only: check_given_bounds, multiplier_bounds, reach_standard_form, use_given_bounds
  use implied_bounds, only: mark_implied_bounds
  use implied_rows, only: remove_implied_rows
  use invariants, only: CHECKING, check_model
  use least_squares, only: condense_least_squares
  use models, only: halt, is_running, model_type
  use options
  use parallel_columns, only: reduce_parallel_columns
  use parallel_rows, only: merge_parallel_rows
  use printout, only: print_model, print_sizes
  use propagation, only: propagate_bounds
  use redundant_columns, only: remove_redundant_columns
  use separable_rows, only: solve_separable_rows
  use singleton_columns, only: remove_singleton_columns
  use singleton_rows, only: remove_short_rows
  use slack_columns, only: remove_slack_columns
  use sparsification, only: sparsify_rows
  use statuses, only: LIMIT_REACHED, OK
  use symmetry, only: fold_symmetry
  use tightening, only: tighten_bounds
  use unconstrained_columns, only: remove_unconstrained_columns
  implicit none
  private
  public :: run_passes

  ! A search starts with `work` operations for each entry, row and column, and earns `reward` more
  ! with each transformation. So one that finds nothing soon gives up, and the total stays linear.
  type :: step_type
    integer :: step
    real :: work
    integer :: reward
    character(len=48) :: title
  end type step_type

  type(step_type), parameter :: TABLE(STEPS) = [ &
    step_type(GIVEN_BOUNDS_STEP, 0, 0, 'checking bounds on x, y, z, and c'), &
    step_type(REDUNDANT_COLUMNS_STEP, 0, 0, 'redundant variables and constraints'), &
    step_type(SHORT_ROWS_STEP, 16, 0, 'removing empty and singleton rows'), &
    step_type(ROW_RANGES_STEP, 16, 0, 'analyzing primal constraints'), &
    step_type(UNCONSTRAINED_COLUMNS_STEP, 0, 0, 'analyzing unconstrained variables'), &
    step_type(IMPLIED_BOUNDS_STEP, 16, 0, 'looking for implied bounds'), &
    step_type(SINGLETON_COLUMNS_STEP, 16, 0, 'analyzing singleton columns'), &
    step_type(DOUBLETON_ROWS_STEP, 64, 0, 'analyzing doubleton equalities'), &
    step_type(DUAL_BOUNDS_STEP, 16, 0, 'analyzing dual constraints'), &
    step_type(DOUBLETON_COLUMNS_STEP, 16, 100, 'analyzing doubleton columns'), &
    step_type(FREE_COLUMNS_STEP, 1, 400, 'substituting for free columns'), &
    step_type(PARALLEL_COLUMNS_STEP, 16, 0, 'checking dependent variables'), &
    step_type(PARALLEL_ROWS_STEP, 16, 0, 'merging parallel rows'), &
    step_type(SPARSIFICATION_STEP, 4, 500, 'trying to make A sparser'), &
    step_type(IMPLIED_ROWS_STEP, 10, 0, 'looking for rows that others imply'), &
    step_type(DOMINATED_COLUMNS_STEP, 0.1, 200, 'looking for dominated columns'), &
    step_type(DEPENDENT_ROWS_STEP, 3, 200, 'looking for dependent equalities'), &
    step_type(SLACK_COLUMNS_STEP, 4, 0, 'moving slack columns into their rows'), &
    step_type(SEPARABLE_ROWS_STEP, 4, 0, 'solving rows that share no variable'), &
    step_type(LEAST_SQUARES_STEP, 3, 0, 'condensing least squares'), &
    step_type(SYMMETRY_STEP, 24, 0, 'folding symmetry'), &
    step_type(PROPAGATION_STEP, 3, 0, 'passing bounds along chains of rows'), &
    step_type(TIGHTENING_STEP, 16, 0, 'tightening the bounds on x')]
  ! By step, in whatever order the table is written.
  integer :: step_
  type(step_type), parameter :: ALL_STEPS(STEPS) = TABLE([(findloc(TABLE%step, step_, 1), step_=1, STEPS)])
  ! On a small problem, this much work is lost in the cost of the call itself.
  integer(long), parameter :: LEAST_WORK = 4000

  ! These cost no more than the changes that they follow, so a pass repeats them until they find nothing.
  integer, parameter :: QUICK_STEPS(*) = [SHORT_ROWS_STEP, ROW_RANGES_STEP, DOUBLETON_ROWS_STEP, REDUNDANT_COLUMNS_STEP, &
    UNCONSTRAINED_COLUMNS_STEP, IMPLIED_BOUNDS_STEP, SINGLETON_COLUMNS_STEP, DUAL_BOUNDS_STEP, SEPARABLE_ROWS_STEP]
  integer, parameter :: SEARCHES(*) = [LEAST_SQUARES_STEP, DOUBLETON_COLUMNS_STEP, FREE_COLUMNS_STEP]
  ! These wait until the others are nearly done, since they cost more or use up an equality.
  integer, parameter :: LATE_STEPS(*) = [PARALLEL_COLUMNS_STEP, PARALLEL_ROWS_STEP, IMPLIED_ROWS_STEP, SPARSIFICATION_STEP, &
    DOMINATED_COLUMNS_STEP, SLACK_COLUMNS_STEP, DEPENDENT_ROWS_STEP]
  integer(ip), parameter :: LATEST_START = 3

  ! What the searches keep from pass to pass, and the counts of the printout.
  type :: analysis_type
    type(multiplier_hint), allocatable :: hints(:)
    type(fingerprint_table) :: row_prints, column_prints
    logical :: has_run(STEPS) = .false.
    integer(ip) :: pass = 1
    integer(ip) :: made(STEPS) = -1   ! since the last printout, or -1 for a step that has not run
  end type analysis_type

contains

  subroutine run_passes(model, given)
    type(model_type), intent(inout) :: model
    type(multiplier_bounds), intent(in) :: given
    type(analysis_type) :: analysis
    integer(ip) :: made_before, lines_before

    model%budget = int(ALL_STEPS%work * real(sum(sizes_of(model))), long) + LEAST_WORK
    call check_given_bounds(model, given)
    call heed_stop_flag(model)
    call say(model, TRACE, '============ starting problem analysis ============')
    if (is_running(model)) call use_given_bounds(model, given)
    analysis%made(GIVEN_BOUNDS_STEP) = model%transformations
    call run_step(model, analysis, REDUNDANT_COLUMNS_STEP)
    ! A substitution may break a symmetry, and other reductions may reveal one. Bounds do neither.
    if (is_due(model, analysis, SYMMETRY_STEP) .and. .not. model%options%wants_vertex) then
      call run_step(model, analysis, SHORT_ROWS_STEP)
      call run_step(model, analysis, SYMMETRY_STEP)
    end if
    call print_counts(model, analysis)

    lines_before = model%rows_left + model%columns_left
    call repeat_passes(model, analysis)
    if (model%rows_left + model%columns_left < lines_before - lines_before / 8 .or. model%options%wants_vertex) then
      made_before = model%transformations
      call run_step(model, analysis, SYMMETRY_STEP)
      if (model%transformations > made_before) call repeat_passes(model, analysis)
    end if
    call say(model, TRACE, '======== end of the main processing loop ========')

    analysis%pass = 1
    if (model%options%final_bounds /= LOOSEST .and. model%options%most_passes > 0) call run_step(model, analysis, TIGHTENING_STEP)
    call print_counts(model, analysis)
    if (model%transformations >= model%options%most_transformations) call halt(model, LIMIT_REACHED)
    if (model%status >= OK) call reach_standard_form(model)
    if (model%columns_left == 0) call say(model, TRACE, 'all variables and constraints have been eliminated!')
  end subroutine run_passes

  subroutine repeat_passes(model, analysis)
    type(model_type), intent(inout) :: model
    type(analysis_type), intent(inout) :: analysis
    integer(long) :: sizes_before(4)
    integer(ip) :: made_before

    do while (analysis%pass <= model%options%most_passes .and. is_running(model) .and. model%columns_left > 0)
      sizes_before = sizes_of(model)
      made_before = model%transformations
      call run_pass(model, analysis)
      if (model%transformations == made_before) exit
      if (all(sizes_of(model) >= sizes_before) .and. .not. model%options%until_no_change) exit
      analysis%pass = analysis%pass + 1
    end do
  end subroutine repeat_passes

  subroutine run_pass(model, analysis)
    type(model_type), intent(inout) :: model
    type(analysis_type), intent(inout) :: analysis
    integer(long) :: sizes_before(4)
    integer(ip) :: made_before
    integer :: k

    if (model%options%level >= TRACE) then
      write (model%options%unit, '(/, a, i0, a)') ' ============= main processing loop ', analysis%pass, ' ============='
      call print_sizes(model)
    end if
    ! A substitution can hide a chain, so this search comes first, once the rows that are bounds have gone.
    if (.not. analysis%has_run(PROPAGATION_STEP)) then
      call run_step(model, analysis, SHORT_ROWS_STEP)
      call run_step(model, analysis, PROPAGATION_STEP)
    end if
    do
      made_before = model%transformations
      do k = 1, size(QUICK_STEPS)
        call run_step(model, analysis, QUICK_STEPS(k))
      end do
      if (model%transformations > made_before) cycle
      ! New bounds on y are no transformation, but may lead to one.
      if (.not. is_due(model, analysis, DUAL_BOUNDS_STEP)) exit
      if (.not. has_changed_columns(model, DUAL_BOUNDS_STEP)) exit
    end do
    sizes_before = sizes_of(model)
    do k = 1, size(SEARCHES)
      call run_step(model, analysis, SEARCHES(k))
    end do
    do k = 1, size(LATE_STEPS)
      if (all(sizes_of(model) == sizes_before) .or. analysis%pass >= min(LATEST_START, model%options%most_passes)) &
        call run_step(model, analysis, LATE_STEPS(k))
    end do
    call print_counts(model, analysis)
  end subroutine run_pass

  pure logical function is_due(model, analysis, step)
    type(model_type), intent(in) :: model
    type(analysis_type), intent(in) :: analysis
    integer, intent(in) :: step

    is_due = is_running(model) .and. model%columns_left > 0 .and. model%options%frequency(step) > 0
    if (step == SYMMETRY_STEP) is_due = is_due .and. model%options%most_passes > 0
    if (is_due .and. model%options%frequency(step) > 1) is_due = mod(analysis%pass - 1, model%options%frequency(step)) == 0
  end function is_due

  subroutine run_step(model, analysis, step)
    type(model_type), intent(inout) :: model
    type(analysis_type), intent(inout) :: analysis
    integer, value :: step
    integer(ip) :: made_before

    if (.not. is_due(model, analysis, step)) return
    if (model%options%level >= DETAILS) call say(model, DETAILS, ' '//trim(ALL_STEPS(step)%title))
    made_before = model%transformations
    model%step = step
    model%reward = ALL_STEPS(step)%reward
    select case (step)
    case (REDUNDANT_COLUMNS_STEP); call remove_redundant_columns(model)
    case (SHORT_ROWS_STEP); call remove_short_rows(model)
    case (ROW_RANGES_STEP); call analyse_row_ranges(model)
    case (UNCONSTRAINED_COLUMNS_STEP); call remove_unconstrained_columns(model)
    case (IMPLIED_BOUNDS_STEP); call mark_implied_bounds(model, is_first=.not. analysis%has_run(step))
    case (SINGLETON_COLUMNS_STEP); call remove_singleton_columns(model)
    case (DOUBLETON_ROWS_STEP); call remove_doubleton_rows(model)
    case (DUAL_BOUNDS_STEP); call analyse_dual_bounds(model, analysis%hints)
    case (DOUBLETON_COLUMNS_STEP); call remove_doubleton_columns(model)
    case (FREE_COLUMNS_STEP); call remove_free_columns(model)
    case (PARALLEL_COLUMNS_STEP); call reduce_parallel_columns(model, analysis%column_prints)
    case (PARALLEL_ROWS_STEP); call merge_parallel_rows(model, analysis%row_prints)
    case (SPARSIFICATION_STEP); call sparsify_rows(model)
    case (IMPLIED_ROWS_STEP); call remove_implied_rows(model)
    case (DOMINATED_COLUMNS_STEP); call fix_dominated_columns(model)
    case (DEPENDENT_ROWS_STEP); call remove_dependent_rows(model)
    case (SLACK_COLUMNS_STEP); call remove_slack_columns(model)
    case (SEPARABLE_ROWS_STEP); call solve_separable_rows(model)
    case (LEAST_SQUARES_STEP); call condense_least_squares(model)
    case (SYMMETRY_STEP); call fold_symmetry(model)
    case (PROPAGATION_STEP); call propagate_bounds(model)
    case (TIGHTENING_STEP); call tighten_bounds(model)
    end select
    analysis%has_run(step) = .true.
    analysis%made(step) = max(analysis%made(step), 0_ip) + model%transformations - made_before
    call heed_stop_flag(model)
    if (model%transformations == made_before .or. model%status < OK) return
    if (model%options%level >= DEBUG) call print_model(model)
    if (CHECKING) call check_model(model)
  end subroutine run_step

  pure function sizes_of(model) result(sizes)
    type(model_type), intent(in) :: model
    integer(long) :: sizes(4)

    sizes = [model%rows_left, model%columns_left, model%a%count, model%h%count + model%diagonal_left]
  end function sizes_of

  subroutine heed_stop_flag(model)
    type(model_type), intent(inout) :: model
    integer(c_int32_t), pointer, volatile :: flag

    if (.not. c_associated(model%options%stop_flag)) return
    call c_f_pointer(model%options%stop_flag, flag)
    if (flag /= 0) call halt(model, LIMIT_REACHED)
  end subroutine heed_stop_flag

  subroutine say(model, level, line)
    type(model_type), intent(in) :: model
    integer, intent(in) :: level
    character(*), intent(in) :: line

    if (model%options%level >= level) write (model%options%unit, '(1x, a)') line
  end subroutine say

  subroutine print_counts(model, analysis)
    type(model_type), intent(in) :: model
    type(analysis_type), intent(inout) :: analysis
    integer :: step

    do step = 1, merge(STEPS, 0, model%options%level >= TRACE)
      if (analysis%made(step) < 0 .or. any(step == [IMPLIED_BOUNDS_STEP, PROPAGATION_STEP])) cycle
      write (model%options%unit, '(3x, 2a, i0, a)') trim(ALL_STEPS(step)%title), ': ', analysis%made(step), ' transformations'
    end do
    analysis%made = -1
  end subroutine print_counts
end module passes
