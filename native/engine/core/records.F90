! The kinds of record in a history. Each reduction says what its own records hold.
!
! Archives store these numbers, so none may ever change its meaning.
module records
  use kinds, only: ip, rp
  implicit none
  private
  public :: record_type, record_shape, SHAPES, KINDS_OF_RECORD

  integer, parameter, public :: ROW_REMOVED = 1, SINGLETON_ROW = 2, FORCING_ROW = 3, SIDE_DROPPED = 4
  integer, parameter, public :: ROW_ACTIVE = 5, PARALLEL_ROW = 6, DEPENDENT_ROW = 7, ROWS_COMBINED = 8
  integer, parameter, public :: COLUMN_FIXED = 9, CURVATURE = 10, IDLE_COLUMN = 11, BOUND_DROPPED = 12
  integer, parameter, public :: PIVOT_ROW = 13, SUBSTITUTED_COLUMN = 14, BOUNDS_PASSED = 15
  integer, parameter, public :: SLACK_COLUMN = 16, MERGED_COLUMN = 17, REDUNDANT_COLUMN = 18
  integer, parameter, public :: SATISFIED_ROW = 19, MINIMISED_COLUMN = 20, TIGHTENING_ROW = 21
  integer, parameter, public :: BOUND_TIGHTENED = 22
  integer, parameter :: KINDS_OF_RECORD = 22

  ! A record as its undo sees it. `side` is LOWER, UPPER, both as their sum, or 0. `reason` tells
  ! apart the searches that make the same kind of record.
  type :: record_type
    integer :: kind, side, reason
    integer(ip) :: row, column
    real(rp), pointer, contiguous :: numbers(:), values(:)
    integer(ip), pointer, contiguous :: indices(:)
  end type record_type

  integer(ip), parameter :: NO = 0, YES = 1, ROWS = 1, COLUMNS = 2, ANY_LENGTH = -1

  ! All that a loaded record must satisfy for its undo to stay within the arrays.
  type, bind(C) :: record_shape
    integer(ip) :: has_row, has_column
    integer(ip) :: has_side         ! just one
    integer(ip) :: numbers
    integer(ip) :: lists, length    ! what its indices are, and how many
    integer(ip) :: counts           ! as a transformation, rather than only serving another record
  end type record_shape

  type(record_shape), parameter :: SHAPES(KINDS_OF_RECORD) = [ &
    record_shape(YES, NO, NO, 0, NO, 0, YES), &                     ! ROW_REMOVED
    record_shape(YES, YES, NO, 1, NO, 0, YES), &                    ! SINGLETON_ROW
    record_shape(YES, NO, YES, 0, COLUMNS, ANY_LENGTH, YES), &      ! FORCING_ROW
    record_shape(YES, NO, YES, 0, NO, 0, YES), &                    ! SIDE_DROPPED
    record_shape(YES, NO, YES, 0, NO, 0, YES), &                    ! ROW_ACTIVE
    record_shape(YES, NO, NO, 0, ROWS, 1, YES), &                   ! PARALLEL_ROW
    record_shape(YES, NO, NO, 0, ROWS, ANY_LENGTH, YES), &          ! DEPENDENT_ROW
    record_shape(YES, NO, NO, 0, ROWS, 1, YES), &                   ! ROWS_COMBINED
    record_shape(NO, YES, NO, 2, ROWS, ANY_LENGTH, YES), &          ! COLUMN_FIXED
    record_shape(NO, YES, NO, 0, COLUMNS, ANY_LENGTH, NO), &        ! CURVATURE
    record_shape(NO, YES, NO, 2, NO, 0, YES), &                     ! IDLE_COLUMN
    record_shape(NO, YES, YES, 0, NO, 0, YES), &                    ! BOUND_DROPPED
    record_shape(YES, YES, NO, 2, ROWS, ANY_LENGTH, NO), &          ! PIVOT_ROW
    record_shape(YES, YES, NO, 2, COLUMNS, ANY_LENGTH, YES), &      ! SUBSTITUTED_COLUMN
    record_shape(YES, YES, NO, 1, COLUMNS, 1, NO), &                ! BOUNDS_PASSED
    record_shape(YES, YES, NO, 6, COLUMNS, ANY_LENGTH, YES), &      ! SLACK_COLUMN
    record_shape(NO, YES, NO, 4, COLUMNS, 1, YES), &                ! MERGED_COLUMN
    record_shape(NO, YES, YES, 1, NO, 0, YES), &                    ! REDUNDANT_COLUMN
    record_shape(YES, YES, YES, 2, COLUMNS, ANY_LENGTH, YES), &     ! SATISFIED_ROW
    record_shape(NO, YES, NO, 2, COLUMNS, ANY_LENGTH, YES), &       ! MINIMISED_COLUMN
    record_shape(YES, NO, YES, 0, COLUMNS, ANY_LENGTH, NO), &       ! TIGHTENING_ROW
    record_shape(YES, YES, YES, 1, NO, 0, YES)]                     ! BOUND_TIGHTENED
end module records
