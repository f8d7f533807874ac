! Which steps have to look at a row or a column that has changed. One sweep decides that for all of
! them, by the line's own record. A line may change again before its turn, so each step still makes
! its own exact test.
module agenda
  use kinds, only: LOWER, UPPER, ip, long
  use models, only: is_equality, model_type
  use options
  use work_lists, only: RESHAPED => SPARE, change_type, first_line, hand_to, has_waiting, next_change, take
  implicit none
  private
  public :: take_changed_rows, take_changed_columns, take_reshaped_columns, has_changed_columns

contains

  ! These put in model%news what concerns the running step since it last asked, and count it.
  integer(ip) function take_changed_rows(model) result(count)
    type(model_type), intent(inout) :: model

    call hand_out_rows(model)
    call take(model%changed_rows, model%step, model%news, count)
  end function take_changed_rows

  integer(ip) function take_changed_columns(model) result(count)
    type(model_type), intent(inout) :: model

    call hand_out_columns(model)
    call take(model%changed_columns, model%step, model%news, count)
  end function take_changed_columns

  ! Those with new entries. Only one step may ask.
  integer(ip) function take_reshaped_columns(model) result(count)
    type(model_type), intent(inout) :: model

    call hand_out_columns(model)
    call take(model%changed_columns, RESHAPED, model%news, count)
  end function take_reshaped_columns

  logical function has_changed_columns(model, step)
    type(model_type), intent(inout) :: model
    integer, intent(in) :: step

    call hand_out_columns(model)
    has_changed_columns = has_waiting(model%changed_columns, step)
  end function has_changed_columns

  ! Each word has the lines with one property. A `bounded` row has a finite end to its range, and a
  ! `confining` one has an end with at most one infinite term, so it may imply a bound.
  subroutine hand_out_rows(model)
    type(model_type), intent(inout) :: model
    type(change_type) :: change
    integer(long) :: left, short, pair, equal, bounded, confining
    integer(ip) :: word, width
    integer :: bit

    do while (next_change(model%changed_rows, word, change))
      short = 0
      pair = 0
      equal = 0
      bounded = 0
      confining = 0
      left = change%changed
      do while (left /= 0)
        bit = trailz(left)
        left = iand(left, left - 1)
        associate (row => model%rows(first_line(word) + bit), line => model%a%rows%lines(first_line(word) + bit))
          width = line%last - line%first + 1
          call put(short, bit, width <= 1)
          call put(pair, bit, width == 2)
          call put(equal, bit, is_equality(row))
          call put(bounded, bit, minval(row%infinite) == 0)
          call put(confining, bit, minval(row%infinite) <= 1)
        end associate
      end do
      associate (list => model%changed_rows, others => iand(change%changed, not(short)))
        call hand_to(list, SHORT_ROWS_STEP, word, short)
        call hand_to(list, ROW_RANGES_STEP, word, bounded)
        call hand_to(list, DOUBLETON_ROWS_STEP, word, iand(pair, equal))
        call hand_to(list, IMPLIED_BOUNDS_STEP, word, iand(others, ior(confining, iand(equal, change%reshaped))))
        call hand_to(list, SEPARABLE_ROWS_STEP, word, others)
        call hand_to(list, PARALLEL_ROWS_STEP, word, change%reshaped)
        call hand_to(list, SPARSIFICATION_STEP, word, iand(iand(others, equal), change%reshaped))
        call hand_to(list, DEPENDENT_ROWS_STEP, word, iand(equal, change%reshaped))
        call hand_to(list, IMPLIED_ROWS_STEP, word, change%changed)
        call hand_to(list, TIGHTENING_STEP, word, change%changed)
      end associate
    end do
  end subroutine hand_out_rows

  ! A column is `open` on a side where it needs no bound, and `loose` if no row stops it on some side. It
  ! is `hinted` if it may give a bound on a multiplier, or if every row that stops it has one.
  subroutine hand_out_columns(model)
    type(model_type), intent(inout) :: model
    type(change_type) :: change
    integer(long) :: left, empty, single, pair, open_below, open_above, loose, hinted
    integer(ip) :: word, height
    integer :: bit

    do while (next_change(model%changed_columns, word, change))
      empty = 0
      single = 0
      pair = 0
      open_below = 0
      open_above = 0
      loose = 0
      hinted = 0
      left = change%changed
      do while (left /= 0)
        bit = trailz(left)
        left = iand(left, left - 1)
        associate (column => model%columns(first_line(word) + bit), line => model%a%columns%lines(first_line(word) + bit))
          height = line%last - line%first + 1
          call put(empty, bit, height == 0)
          call put(single, bit, height == 1)
          call put(pair, bit, height == 2)
          call put(open_below, bit, logical(column%seems_implied(LOWER)))
          call put(open_above, bit, logical(column%seems_implied(UPPER)))
          call put(loose, bit, minval(column%locks) == 0)
          call put(hinted, bit, minval(column%locks - max(column%hinted, merge(1_ip, 0_ip, column%seems_implied))) <= 0)
        end associate
      end do
      associate (list => model%changed_columns, free => iand(open_below, open_above), &
                 open => iand(ior(open_below, open_above), not(empty)))
        call hand_to(list, UNCONSTRAINED_COLUMNS_STEP, word, empty)
        call hand_to(list, REDUNDANT_COLUMNS_STEP, word, iand(open, loose))
        call hand_to(list, SINGLETON_COLUMNS_STEP, word, iand(free, single))
        call hand_to(list, LEAST_SQUARES_STEP, word, iand(free, single))
        call hand_to(list, SLACK_COLUMNS_STEP, word, single)
        call hand_to(list, DOUBLETON_COLUMNS_STEP, word, iand(free, pair))
        call hand_to(list, FREE_COLUMNS_STEP, word, iand(free, not(ior(ior(empty, single), pair))))
        call hand_to(list, DUAL_BOUNDS_STEP, word, hinted)
        call hand_to(list, DOMINATED_COLUMNS_STEP, word, open)
        call hand_to(list, PARALLEL_COLUMNS_STEP, word, change%changed)
        call hand_to(list, RESHAPED, word, change%reshaped)
      end associate
    end do
  end subroutine hand_out_columns

  ! With no branch to mispredict.
  pure subroutine put(lines, bit, condition)
    integer(long), intent(inout) :: lines
    integer, value :: bit
    logical, value :: condition

    lines = ior(lines, shiftl(merge(1_long, 0_long, condition), iand(bit, 63)))
  end subroutine put
end module agenda
