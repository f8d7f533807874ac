! The problem while it is being reduced, and what may be asked of it. `edits` changes its rows, columns and bounds.
module models
  use kinds, only: LOWER, UPPER, bool, dp, ip, is_finite, long, rp, sp
  use histories, only: history_type
  use matrices, only: matrix_type
  use options, only: STEPS, options_type
  use points, only: point_type
  use statuses, only: LIMIT_REACHED, OK
  use tolerances, only: LARGEST_HAIR, LEAST_MISS, is_trusted
  use work_lists, only: work_list
  implicit none
  private
  public :: model_type, row_type, column_type, planned_entry
  public :: is_equality, is_running, may_transform, affords, give_up, is_worth_sampling, has_grown, may_fix, may_carry, halt
  public :: may_change_sign, may_vanish, is_hair

  ! Errors are bounds on absolute rounding errors, unless said otherwise. In the default build,
  ! a column fills one line of the cache.
  type :: column_type
    real(rp) :: bound(2), cost
    real(sp) :: error(2), cost_error
    real(sp) :: gain            ! the most that a variable which has gone moves when this one moves by 1
    real(sp) :: cost_origin     ! the size of the original cost that `cost` stands for
    integer(ip) :: locks(2)     ! how many rows could stop a move towards each side
    integer(ip) :: hinted(2)    ! how many of those have had a bound on their multiplier
    logical(bool) :: seems_implied(2)   ! a row once made this bound redundant
    logical(bool) :: alive, is_linear
  end type column_type

  type :: row_type
    real(rp) :: bound(2)
    real(rp) :: range(2)        ! the least and greatest value over the bounds on x, less infinite terms
    real(sp) :: error(2), range_error(2)
    integer(ip) :: infinite(2)  ! how many terms were left out of each
    real(sp) :: largest         ! no entry is larger in size
    real(sp) :: entry_error     ! nor has a larger relative error
    real(sp) :: gain            ! the most that a multiplier which has gone moves when this one moves by 1
    logical(bool) :: alive
    logical(bool) :: drifted    ! summing the range afresh would lower its error
    logical(bool) :: has_hinted(2)   ! this bound on its multiplier is counted in its columns' `hinted`
  end type row_type

  ! An entry of A as it would be after adding an equality to its row. `position` is 0 for a new one.
  type :: planned_entry
    integer(ip) :: row, column, position
    real(sp) :: error
    real(rp) :: value
  end type planned_entry

  type :: model_type
    type(options_type) :: options
    type(row_type), allocatable :: rows(:)
    type(column_type), allocatable :: columns(:)
    type(matrix_type) :: a
    type(matrix_type) :: h                    ! below the diagonal. Like that, absent from an LP
    real(rp), allocatable :: diagonal(:)
    ! By column, the relative errors of H: of its diagonal entry, and of the worst of the others.
    real(sp), allocatable :: diagonal_error(:), coupling_error(:)
    real(dp) :: constant = 0
    integer(ip) :: rows_left = 0, columns_left = 0, diagonal_left = 0

    logical :: has_spreads = .false.          ! some errors are ranges in which the caller's numbers may move

    ! Limits on what a reduction may make.
    integer(ip) :: most_entries = 0
    integer(ip), allocatable :: longest(:)    ! of each row, if fill is limited
    real(rp) :: largest_number = 0, largest_fixed = 0

    ! Whether a multiplier is still the original problem's. Absent unless the caller has bounds on it.
    logical(bool), allocatable :: same_y(:), same_z(:)

    type(history_type) :: history
    integer(ip) :: transformations = 0
    integer :: status = OK
    type(point_type) :: proof                 ! of a status that says that there is no solution
    logical :: is_proof_open = .false.        ! a later verdict of the same step must not add to it
    character(len=60) :: why = ''
    integer(ip) :: culprit = 0                ! the row, or minus the column, of which `why` speaks

    type(work_list) :: changed_rows, changed_columns
    integer :: step = 1                       ! the one that is running
    integer(long) :: budget(STEPS) = 0        ! the operations that each may still spend
    integer :: reward = 0                     ! what the running one earns with a transformation
    integer(ip), allocatable :: news(:)       ! what the running step has taken from a work list
    integer(ip), allocatable :: marks(:)      ! for any use within a step, and zero between uses
    type(planned_entry), allocatable :: plan(:)
    integer(ip) :: planned = 0
  end type model_type

contains

  pure logical function is_equality(row)
    type(row_type), intent(in) :: row

    is_equality = row%bound(LOWER) == row%bound(UPPER)
  end function is_equality

  pure logical function is_running(model)
    type(model_type), intent(in) :: model

    is_running = model%status == OK
  end function is_running

  ! End the analysis. The first error stands.
  pure subroutine halt(model, status)
    type(model_type), intent(inout) :: model
    integer, intent(in) :: status

    if (model%status >= OK .and. status /= OK) model%status = status
  end subroutine halt

  ! Whether so many more transformations are allowed. A reduction asks before it changes anything,
  ! so that none is left half done.
  logical function may_transform(model, count)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: count

    if (count > model%options%most_transformations - model%transformations) call halt(model, LIMIT_REACHED)
    may_transform = is_running(model)
  end function may_transform

  ! Charge the running step for work that it is about to do, unless that is more than it has left.
  logical function affords(model, operations)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: operations

    affords = operations <= model%budget(model%step)
    if (affords) model%budget(model%step) = model%budget(model%step) - operations
  end function affords

  ! The running step will not search again.
  pure subroutine give_up(model)
    type(model_type), intent(inout) :: model

    model%budget(model%step) = 0
  end subroutine give_up

  ! Whether a search should try a sample first. Not if it would be quick anyway, since the model is small
  ! or little is left of it, nor if the caller wants all that can be found.
  pure logical function is_worth_sampling(model)
    type(model_type), intent(in) :: model

    is_worth_sampling = model%a%count >= max(4000_ip, model%most_entries / 6) .and. .not. model%options%until_no_change
  end function is_worth_sampling

  ! Whether a computed value is beyond the growth allowed, or could be taken for infinite.
  pure logical function has_grown(model, value)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: value

    has_grown = .not. abs(value) <= model%largest_number
  end function has_grown

  ! Whether a bound with this error may go into the model. A replay computes one that varies afresh.
  pure logical function may_carry(model, value, error)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: value, error

    may_carry = is_trusted(value, error) .or. model%has_spreads
  end function may_carry

  ! Whether a row that misses by so much may be moved until it is met, so that the reduced problem has
  ! a solution. The variable with this `entry` must not have to move further to make up for it, so a
  ! row in tiny units gets less room. A caller who wants no verdict has been told of a miss, and has found
  ! it to be a hair. A replay would meet the miss again, so its history takes up none.
  pure logical function is_hair(model, miss, error, entry)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: miss, error, entry

    is_hair = .false.
    if (model%options%is_for_replay) return
    is_hair = miss <= error + merge(LEAST_MISS, LARGEST_HAIR, model%options%gives_verdicts) * min(1.0_rp, abs(entry))
  end function is_hair

  ! Whether a replay may bring this number with either sign.
  pure logical function may_change_sign(model, value, error)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: value, error

    may_change_sign = model%has_spreads
    if (may_change_sign) may_change_sign = abs(value) <= error .and. .not. is_trusted(value, error)
  end function may_change_sign

  ! Whether a replay may bring an infinite bound in place of the one with this error.
  pure logical function may_vanish(model, error)
    type(model_type), intent(in) :: model
    real(sp), intent(in) :: error

    may_vanish = model%has_spreads .and. error > 1e8_sp
  end function may_vanish

  ! Whether a variable can take this value without turning any other number infinite.
  pure logical function may_fix(model, value)
    type(model_type), intent(in) :: model
    real(rp), intent(in) :: value

    may_fix = is_finite(value) .and. abs(value) < model%largest_fixed
  end function may_fix
end module models
