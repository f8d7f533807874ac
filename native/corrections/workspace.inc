! The types and constants that the corrected reductions share.
!
! A variable has two sets of bounds. Its hard bounds are constraints. Its current bounds may be
! tighter, but only by what the constraints imply, so both sets give the same feasible region.
! Every reduction keeps that true: one that relies on a current bound hardens it, and one that
! relies on the absence of a bound first relaxes the current bound to the hard one.

! The two sides of an interval. The side opposite to `side` is `3 - side`.
integer, parameter :: LO = 1, UP = 2
real(rp_), parameter :: OUTWARD(2) = [-ONE, ONE]

! The leading row of a column that has entries in H alone.
integer(ip_), parameter :: HESSIAN_ROW = -1

! A prime near 2**32 over the golden ratio, which spreads a number over the bits of its product.
integer(long_), parameter :: HASH_FACTOR = 2654435761_long_

type :: column_state
  real(rp_) :: bound(2), hard(2)
  real(sp_) :: error(2), hard_error(2), cost_error   ! absolute rounding errors
  logical(c_bool) :: is_slack                        ! waits for the end of the pass
  logical(c_bool) :: pinned                          ! a bound on y that was used came from it
  logical(c_bool) :: queued                          ! waits among the special columns
  logical(c_bool) :: announced                       ! its rows are yet to hear of a new bound
end type column_state

! A current bound as a row's sum needs it. All of it is zero once the column is gone.
type :: summand
  real(rp_) :: value                                 ! zero if the bound is infinite
  real(sp_) :: error
  integer(i4_) :: infinite
end type summand

type :: column_shape
  integer(i4_) :: fingerprint                        ! equal for parallel columns
  integer(ip_) :: lead, lead_row                     ! its first entry; see take_fingerprint
end type column_shape

! The least and greatest value of a sum of terms that each lie in an interval.
type :: activity
  real(rp_) :: value(2) = ZERO, error(2) = ZERO      ! of the finite terms
  integer(ip_) :: infinite(2) = 0                    ! the number of infinite terms
end type activity

type :: row_state
  real(rp_) :: error(2)                              ! of the row's bounds
  real(rp_) :: largest                               ! no entry is larger in magnitude
  integer(long_) :: signature                        ! has a bit set for each of its columns
  integer(ip_) :: span, last                         ! entries stored, dead ones too; last segment
  integer(ip_) :: ulps                               ! the largest entry_ulps of the row
  integer(ip_) :: changed                            ! the last pass that changed it or its bounds on x
  integer(ip_) :: estimated(2)                       ! the pass that set each side of `estimate`
  integer(ip_) :: unbounded(2)                       ! the number of infinite terms left out of it
  real(rp_) :: estimate(2)                           ! of the row's range
  logical(c_bool) :: queued                          ! waits among the short rows
end type row_state

type :: multiplier_state
  real(rp_) :: bound(2)
  real(sp_) :: error(2)
  integer(ip_) :: source(2)                          ! the column that gave each bound, or 0
  logical(c_bool) :: sign_used                       ! a bound on another y relies on its sign
  logical(c_bool) :: news                            ! a column that has changed gave it a bound
  logical(c_bool) :: opened                          ! its row lost a side since the last dual analysis
  logical(c_bool) :: touched                         ! may differ from what the row's sides alone give
end type multiplier_state

type :: index_stack
  integer(ip_), allocatable :: item(:)
  integer(ip_) :: size = 0
end type index_stack

! One entry of an equality, as it is added to another row.
type :: combined_entry
  integer(ip_) :: source, target   ! positions in A; target is 0 for fill
  integer(ip_) :: ulps
  real(rp_) :: value
end type combined_entry

type :: workspace
  type(column_state), allocatable :: columns(:)
  type(summand), allocatable :: summands(:, :)
  type(column_shape), allocatable :: shapes(:)
  type(row_state), allocatable :: rows(:)
  type(multiplier_state), allocatable :: multipliers(:)
  type(combined_entry), allocatable :: combined(:)
  integer(ip_), allocatable :: entry_ulps(:)         ! relative error gained by each entry of A
  integer(c_int8_t), allocatable :: open_ends(:, :)  ! 1 where a multiplier has no bound
  logical(c_bool), allocatable :: reshaped(:)        ! columns whose fingerprint is out of date
  logical(c_bool), allocatable :: dual_stale(:)      ! columns that the dual analysis must revisit
  logical(c_bool), allocatable :: stale_row(:)       ! changed since the primal analysis saw it
  logical(c_bool), allocatable :: reshaped_row(:)    ! not tried in this shape for sparsification
  integer(ip_), allocatable :: first_led(:)          ! starts the list of the columns that a row leads
  integer(ip_), allocatable :: listed(:)             ! what a step is about to visit
  integer(ip_), allocatable :: partner(:), partner_entry(:)   ! one row of H
  integer(ip_), allocatable :: next_led(:), table(:), next_member(:), class(:)   ! for parallel columns
  real(rp_), allocatable :: unit_cost(:), row_weight(:)
  real(rp_), allocatable :: previous(:, :)           ! each bound before it was last tightened
  type(index_stack) :: short_rows, short_columns, tightened, pinned, leading_rows, slacks, touched
  integer(ip_) :: special_pass = 0                   ! the last pass to try every kind of special column
  integer(ip_) :: relaxed = 0                        ! how many of the pinned columns have been
  logical :: has_z_bounds = .false.                  ! the user bounded some dual variable
end type workspace
