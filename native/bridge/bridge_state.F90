! What the corrected engine adds to PRESOLVE's data.
module bridge_state
  use, intrinsic :: iso_c_binding, only: c_null_ptr, c_ptr
  use kinds, only: ip, rp
  use engine, only: presolved_type
  use given_bounds, only: multiplier_bounds
  use options, only: STEPS
  use problems, only: borrowed_rows, problem_type, spreads_type
  implicit none
  private
  public :: bridge_type

  type :: bridge_type
    ! Set by presolve_ext_* before a call. A negative frequency follows the nearest of GALAHAD's.
    integer(ip) :: frequencies(STEPS) = -1
    type(spreads_type) :: spreads
    type(borrowed_rows) :: borrowed           ! in place of the problem's A, for the next call alone
    integer(ip) :: is_for_replay = 0, wants_vertex = 0
    integer(ip) :: gives_verdicts = 1
    logical :: is_lean = .false.
    type(c_ptr) :: stop_flag = c_null_ptr
    character(len=:), allocatable :: history_path

    type(presolved_type) :: presolved
    type(problem_type) :: original            ! unless lean
    ! What the caller gave, if anything, for the reduced problem. The multipliers have the engine's signs.
    real(rp), allocatable :: start(:)
    type(multiplier_bounds) :: given
  end type bridge_type
end module bridge_state
