! The kinds of record in a history. Each reduction says what its own records hold.
!
! Archives store these numbers, so none may ever change its meaning. Python reads all that it needs
! to know of a kind from the table here and from `phrase_of`.
module records
  use kinds, only: ip, rp
  implicit none
  private
  public :: record_type, record_shape, SHAPES, KINDS_OF_RECORD, changes_column

  integer, parameter, public :: ROW_REMOVED = 1, SINGLETON_ROW = 2, FORCING_ROW = 3, SIDE_DROPPED = 4
  integer, parameter, public :: ROW_ACTIVE = 5, PARALLEL_ROW = 6, DEPENDENT_ROW = 7, ROWS_COMBINED = 8
  integer, parameter, public :: COLUMN_FIXED = 9, CURVATURE = 10, IDLE_COLUMN = 11, BOUND_DROPPED = 12
  integer, parameter, public :: PIVOT_ROW = 13, SUBSTITUTED_COLUMN = 14, BOUNDS_PASSED = 15
  integer, parameter, public :: SLACK_COLUMN = 16, MERGED_COLUMN = 17, REDUNDANT_COLUMN = 18
  integer, parameter, public :: SATISFIED_ROW = 19, MINIMISED_COLUMN = 20, TIGHTENING_ROW = 21
  integer, parameter, public :: BOUND_TIGHTENED = 22, SEPARABLE_ROW = 23, FOLDED_COLUMN = 24, FOLDED_ROW = 25
  integer, parameter, public :: COLUMN_SHIFTED = 26

  ! A record as its undo sees it. `side` is LOWER, UPPER, both as their sum, or 0. `reason` tells
  ! apart the searches that make the same kind of record.
  type :: record_type
    integer :: kind, side, reason
    integer(ip) :: row, column
    real(rp), pointer, contiguous :: numbers(:), values(:)
    integer(ip), pointer, contiguous :: indices(:)
  end type record_type

  integer(ip), parameter :: NO = 0, YES = 1, ROWS = 1, COLUMNS = 2, ANY_LENGTH = -1
  integer(ip), parameter :: ITS_VALUE = 1, ITS_TWIN = 2, ITS_SHIFT = 3

  ! The first seven are all that a loaded record must satisfy for its undo to stay within the arrays.
  type :: record_shape
    integer :: kind
    integer(ip) :: has_row = NO, has_column = NO
    integer(ip) :: has_side = NO                  ! just one
    integer(ip) :: numbers = 0
    integer(ip) :: lists = NO, length = 0         ! what its indices are, and how many
    integer(ip) :: counts = YES                   ! as a transformation, rather than only serving another record
    integer(ip) :: removes = NO                   ! its row, or its column
    integer(ip) :: shows = NO                     ! in a fate: its first number, the one that it lists, or a part of a later value
    integer(ip) :: keeps_basis = YES
    character(len=40) :: printed = ''             ! `c` and `x` after a % stand for its row and column
  end type record_shape

  type(record_shape), parameter :: TABLE(*) = [ &
    record_shape(ROW_REMOVED, has_row=YES, removes=ROWS, printed='removing %c'), &
    record_shape(SINGLETON_ROW, YES, YES, numbers=1, removes=ROWS, printed='turning %c into bounds on %x'), &
    record_shape(FORCING_ROW, YES, has_side=YES, lists=COLUMNS, length=ANY_LENGTH, removes=ROWS, printed='removing the forcing %c'), &
    record_shape(SIDE_DROPPED, YES, has_side=YES, printed='dropping a redundant side of %c'), &
    record_shape(ROW_ACTIVE, YES, has_side=YES, printed='making %c an equality'), &
    record_shape(PARALLEL_ROW, YES, lists=ROWS, length=1, removes=ROWS, shows=ITS_TWIN, printed='merging %c into a parallel row'), &
    record_shape(DEPENDENT_ROW, YES, lists=ROWS, length=ANY_LENGTH, removes=ROWS, printed='removing the dependent %c'), &
    record_shape(ROWS_COMBINED, YES, lists=ROWS, length=1, printed='adding an equality to %c'), &
    record_shape(COLUMN_FIXED, NO, YES, numbers=2, lists=ROWS, length=ANY_LENGTH, removes=COLUMNS, shows=ITS_VALUE, &
                 printed='fixing %x'), &
    record_shape(CURVATURE, NO, YES, lists=COLUMNS, length=ANY_LENGTH, counts=NO), &
    record_shape(IDLE_COLUMN, NO, YES, numbers=2, removes=COLUMNS, printed='removing %x, which has no effect'), &
    record_shape(BOUND_DROPPED, NO, YES, has_side=YES, printed='dropping a redundant bound on %x'), &
    record_shape(PIVOT_ROW, YES, YES, numbers=2, lists=ROWS, length=ANY_LENGTH, counts=NO, removes=ROWS), &
    record_shape(SUBSTITUTED_COLUMN, YES, YES, numbers=2, lists=COLUMNS, length=ANY_LENGTH, removes=COLUMNS, &
                 printed='substituting for %x from %c'), &
    record_shape(BOUNDS_PASSED, YES, YES, numbers=1, lists=COLUMNS, length=1, counts=NO), &
    record_shape(SLACK_COLUMN, YES, YES, numbers=6, lists=COLUMNS, length=ANY_LENGTH, removes=COLUMNS, &
                 printed='moving %x into the bounds of %c'), &
    record_shape(MERGED_COLUMN, NO, YES, numbers=4, lists=COLUMNS, length=1, removes=COLUMNS, shows=ITS_TWIN, &
                 printed='merging %x into a parallel column'), &
    record_shape(REDUNDANT_COLUMN, NO, YES, has_side=YES, numbers=1, removes=COLUMNS, printed='removing the redundant %x'), &
    record_shape(SATISFIED_ROW, YES, YES, has_side=YES, numbers=2, lists=COLUMNS, length=ANY_LENGTH, removes=ROWS, &
                 printed='removing %c, which %x can satisfy'), &
    record_shape(MINIMISED_COLUMN, NO, YES, numbers=2, lists=COLUMNS, length=ANY_LENGTH, removes=COLUMNS, &
                 printed='eliminating %x through the Hessian'), &
    record_shape(TIGHTENING_ROW, YES, has_side=YES, lists=COLUMNS, length=ANY_LENGTH, counts=NO), &
    record_shape(BOUND_TIGHTENED, YES, YES, has_side=YES, numbers=1, printed='tightening a bound on %x by %c'), &
    record_shape(SEPARABLE_ROW, YES, numbers=1, lists=COLUMNS, length=ANY_LENGTH, removes=ROWS, printed='solving %c on its own'), &
    record_shape(FOLDED_COLUMN, NO, YES, lists=COLUMNS, length=1, removes=COLUMNS, shows=ITS_TWIN, keeps_basis=NO, &
                 printed='folding %x into a symmetric column'), &
    record_shape(FOLDED_ROW, YES, lists=ROWS, length=1, removes=ROWS, shows=ITS_TWIN, keeps_basis=NO, &
                 printed='folding %c into a symmetric row'), &
    record_shape(COLUMN_SHIFTED, NO, YES, numbers=1, lists=ROWS, length=ANY_LENGTH, shows=ITS_SHIFT, printed='moving the origin of %x')]
  integer, parameter :: KINDS_OF_RECORD = size(TABLE)

  ! By kind, in whatever order the table is written.
  integer :: kind_
  type(record_shape), parameter :: SHAPES(KINDS_OF_RECORD) = TABLE([(findloc(TABLE%kind, kind_, 1), kind_=1, KINDS_OF_RECORD)])

contains

  ! Whether a record of this kind removes its column, or gives the variable another meaning.
  pure logical function changes_column(kind)
    integer, intent(in) :: kind

    changes_column = SHAPES(kind)%removes == COLUMNS .or. SHAPES(kind)%shows == ITS_SHIFT
  end function changes_column
end module records
