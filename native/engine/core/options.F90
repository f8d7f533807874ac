! What the caller chooses, and the steps that a pass is made of.
module options
  use, intrinsic :: iso_c_binding, only: c_null_ptr, c_ptr
  use kinds, only: ip, rp
  implicit none
  private :: c_null_ptr, c_ptr, ip, rp

  enum, bind(C)
    enumerator :: GIVEN_BOUNDS_STEP = 1, REDUNDANT_COLUMNS_STEP, SHORT_ROWS_STEP, ROW_RANGES_STEP
    enumerator :: UNCONSTRAINED_COLUMNS_STEP, IMPLIED_BOUNDS_STEP, SINGLETON_COLUMNS_STEP, SEPARABLE_ROWS_STEP
    enumerator :: DOUBLETON_ROWS_STEP, DUAL_BOUNDS_STEP, LEAST_SQUARES_STEP, DOUBLETON_COLUMNS_STEP, FREE_COLUMNS_STEP
    enumerator :: PARALLEL_COLUMNS_STEP, PARALLEL_ROWS_STEP, SPARSIFICATION_STEP, IMPLIED_ROWS_STEP
    enumerator :: DOMINATED_COLUMNS_STEP, DEPENDENT_ROWS_STEP, SLACK_COLUMNS_STEP, SYMMETRY_STEP, TIGHTENING_STEP
    enumerator :: PROPAGATION_STEP, END_OF_STEPS
  end enum
  integer, parameter :: STEPS = END_OF_STEPS - 1

  ! The manual's levels of printout, and its kinds of final bound.
  integer, parameter :: SILENT = 0, TRACE = 1, ACTION = 2, DETAILS = 3, DEBUG = 4, CRAZY = 5
  integer, parameter :: TIGHTEST = 0, NON_DEGENERATE = 1, LOOSEST = 2

  type :: options_type
    integer(ip) :: frequency(STEPS) = 1       ! a step runs in every so many passes, or never if 0
    integer(ip) :: most_passes = 25
    integer(ip) :: most_transformations = huge(1_ip)
    logical :: until_no_change = .false.      ! or else until a pass makes nothing smaller
    logical :: gives_verdicts = .true.        ! or else what has no solution is left to the solver
    logical :: is_for_replay = .false.        ! the history is to serve other costs and bounds too
    logical :: wants_vertex = .false.         ! so a fold must be worth a crossover
    integer(ip) :: most_fill = -1             ! percent of a row's first length; negative for any
    integer :: final_bounds = LOOSEST
    real(rp) :: infinity = 1e19_rp
    real(rp) :: least_pivot = 0
    real(rp) :: least_improvement = 0
    real(rp) :: most_growth = 1e8_rp
    integer :: unit = 6, level = SILENT       ! of the printout
    type(c_ptr) :: stop_flag = c_null_ptr     ! a 32-bit integer that another thread may set
  end type options_type
end module options
