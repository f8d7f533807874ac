! The engine as its callers see it: a problem goes in, and the reduced one comes out with all that
! is needed to map its solutions back.
module engine
  use kinds, only: LOWER, UPPER, bool, dp, ip, rp
  use given_bounds, only: multiplier_bounds
  use histories, only: history_type, move_history
  use history_files, only: finish_file, is_on_file, load_history
  use loading, only: load_model, load_spreads
  use models, only: halt, is_running, model_type
  use options, only: options_type
  use passes, only: run_passes
  use points, only: point_type
  use problems, only: problem_type, spreads_type
  use restore, only: redo_history, undo_history
  use standard_form, only: ordering_type, write_standard_form
  use statuses, only: OK, OUT_OF_MEMORY, PRIMAL_INFEASIBLE
  implicit none
  private
  public :: presolved_type, presolve, map_back, map_on

  type :: presolved_type
    type(history_type) :: history
    type(ordering_type) :: ordering
    integer :: status = OK
    integer(ip) :: transformations = 0
    ! If there is no solution: why, of which row or of minus which column, and y or a ray as proof.
    character(len=60) :: why = ''
    integer(ip) :: culprit = 0
    real(dp), allocatable :: certificate(:)
  end type presolved_type

contains

  ! Replace the problem, and any bounds on its multipliers, by the reduced ones. If the history is
  ! to go to a file, presolved%history must say so beforehand.
  subroutine presolve(problem, spreads, given, choices, presolved)
    type(problem_type), intent(inout) :: problem
    type(spreads_type), intent(in) :: spreads
    type(multiplier_bounds), intent(inout) :: given
    type(options_type), intent(in) :: choices
    type(presolved_type), intent(inout) :: presolved
    type(model_type) :: model
    integer :: status

    model%options = choices
    call move_history(presolved%history, model%history)
    call load_model(model, problem)
    if (is_running(model) .and. allocated(spreads%cost)) call load_spreads(model, spreads)
    if (is_running(model) .and. allocated(given%y)) then
      allocate (model%same_y(size(model%rows, kind=ip)), model%same_z(size(model%columns, kind=ip)), source=.true._bool, &
                stat=status)
      if (status /= 0) call halt(model, OUT_OF_MEMORY)
    end if
    if (is_running(model)) call run_passes(model, given)
    call finish_file(model%history, status)
    call halt(model, status)
    if (model%status >= OK) call write_standard_form(model, problem, presolved%ordering)
    if (model%status >= OK .and. allocated(given%y)) then
      call keep_bounds(given%y, model%same_y, presolved%ordering%kept_rows)
      call keep_bounds(given%z, model%same_z, presolved%ordering%kept_columns)
    end if
    call move_history(model%history, presolved%history)
    presolved%status = model%status
    presolved%transformations = model%transformations
    presolved%why = model%why
    presolved%culprit = model%culprit
    if (.not. allocated(model%proof%x) .or. status /= OK) return
    call map_back(presolved%history, model%proof, status)
    if (status /= OK) return
    if (model%status == PRIMAL_INFEASIBLE) call move_alloc(model%proof%y, presolved%certificate)
    if (model%status /= PRIMAL_INFEASIBLE) call move_alloc(model%proof%x, presolved%certificate)

  contains

    ! A bound on a multiplier lapses when a reduction may have changed that multiplier.
    subroutine keep_bounds(bounds, is_same, kept)
      real(rp), allocatable, intent(inout) :: bounds(:, :)
      logical(bool), intent(in) :: is_same(:)
      integer(ip), intent(in) :: kept(:)
      real(rp), allocatable :: reduced(:, :)
      integer(ip) :: k
      integer :: failed

      allocate (reduced(2, size(kept, kind=ip)), stat=failed)
      if (failed /= 0) call halt(model, OUT_OF_MEMORY)
      if (failed /= 0) return
      do k = 1, size(kept, kind=ip)
        reduced(LOWER, k) = merge(bounds(LOWER, kept(k)), -10 * choices%infinity, is_same(kept(k)))
        reduced(UPPER, k) = merge(bounds(UPPER, kept(k)), 10 * choices%infinity, is_same(kept(k)))
      end do
      call move_alloc(reduced, bounds)
    end subroutine keep_bounds
  end subroutine presolve

  ! Take a point, in the original numbering, from the reduced problem to the original.
  subroutine map_back(history, point, status, unit)
    type(history_type), intent(in) :: history
    type(point_type), intent(inout) :: point
    integer, intent(out) :: status
    integer, intent(in), optional :: unit
    type(history_type) :: whole

    status = OK
    if (is_on_file(history)) then
      call load_history(history, history%path, whole, status)
      if (status == OK) call undo_history(whole, point, unit)
    else
      call undo_history(history, point, unit)
    end if
  end subroutine map_back

  ! And x and y the other way. The history must be in memory.
  subroutine map_on(history, point)
    type(history_type), intent(in) :: history
    type(point_type), intent(inout) :: point

    call redo_history(history, point)
  end subroutine map_on
end module engine
