! The rows, or the columns, that have changed, and for each step those that it has yet to look at. So
! a step's work follows the number of changes and not the size of the problem.
!
! A set has a bit for each line, in words of 64, and a list of the words that are not 0. It stays in
! the cache, and gives its lines in runs that lie together in memory.
module work_lists
  use kinds, only: ip, long
  use options, only: STEPS
  implicit none
  private
  public :: work_list, change_type, start_list, note, note_reshaped, next_change, hand_to, hand_line_to, take, has_waiting
  public :: first_line

  ! Beside the steps' sets, each list has one for another use.
  integer, parameter, public :: SPARE = 0

  ! The lines of one word that have changed, and of those the ones with new entries or new sides.
  type :: change_type
    integer(long) :: changed, reshaped
  end type change_type

  type :: work_list
    private
    type(change_type), allocatable :: changes(:)
    integer(ip), allocatable :: changed_words(:)
    integer(ip) :: changed = 0, handed_on = 0
    integer(long), allocatable :: waiting(:, :)
    integer(ip), allocatable :: waiting_words(:, :)
    integer(ip) :: size(SPARE:STEPS) = 0
  end type work_list

contains

  ! At first, every line is new.
  subroutine start_list(list, count, ok)
    type(work_list), intent(out) :: list
    integer(ip), intent(in) :: count
    logical, intent(out) :: ok
    integer(long) :: lines
    integer(ip) :: word, last
    integer :: failed

    last = word_of(count)
    allocate (list%changes(0:last), list%changed_words(last + 1), list%waiting_words(last + 1, SPARE:STEPS), stat=failed)
    if (failed == 0) allocate (list%waiting(0:last, SPARE:STEPS), source=0_long, stat=failed)
    ok = failed == 0
    if (.not. ok) return
    do word = 0, last
      lines = merge(maskr(int(count - first_line(last)) + 1, long), -1_long, word == last)
      if (word == 0) lines = ibclr(lines, 0)
      list%changes(word) = change_type(lines, lines)
      list%changed_words(word + 1) = word
    end do
    list%changed = merge(last + 1, 0_ip, count > 0)
  end subroutine start_list

  pure integer(ip) function word_of(line)
    integer(ip), value :: line

    word_of = shiftr(line, 6)
  end function word_of

  pure integer(long) function bit_of(line)
    integer(ip), value :: line

    bit_of = shiftl(1_long, iand(line, 63_ip))
  end function bit_of

  ! The line of a word's bit 0.
  pure integer(ip) function first_line(word)
    integer(ip), value :: word

    first_line = shiftl(word, 6)
  end function first_line

  pure integer(ip) function lowest_line(word, lines)
    integer(ip), value :: word
    integer(long), value :: lines

    lowest_line = first_line(word) + trailz(lines)
  end function lowest_line

  pure subroutine note(list, line)
    type(work_list), intent(inout) :: list
    integer(ip), value :: line

    associate (changed => list%changes(word_of(line))%changed)
      if (changed == 0) then
        list%changed = list%changed + 1
        list%changed_words(list%changed) = word_of(line)
      end if
      changed = ior(changed, bit_of(line))
    end associate
  end subroutine note

  pure subroutine note_reshaped(list, line)
    type(work_list), intent(inout) :: list
    integer(ip), value :: line

    call note(list, line)
    associate (reshaped => list%changes(word_of(line))%reshaped)
      reshaped = ior(reshaped, bit_of(line))
    end associate
  end subroutine note_reshaped

  ! Take the next word of changes, if there is one. Nothing may be noted until there is none.
  logical function next_change(list, word, change) result(found)
    type(work_list), intent(inout) :: list
    integer(ip), intent(out) :: word
    type(change_type), intent(out) :: change

    found = list%handed_on < list%changed
    list%handed_on = merge(list%handed_on + 1, 0_ip, found)
    if (.not. found) list%changed = 0
    if (.not. found) return
    word = list%changed_words(list%handed_on)
    change = list%changes(word)
    list%changes(word) = change_type(0, 0)
  end function next_change

  pure subroutine hand_to(list, step, word, lines)
    type(work_list), intent(inout) :: list
    integer, value :: step
    integer(ip), value :: word
    integer(long), value :: lines

    if (lines == 0) return
    if (list%waiting(word, step) == 0) then
      list%size(step) = list%size(step) + 1
      list%waiting_words(list%size(step), step) = word
    end if
    list%waiting(word, step) = ior(list%waiting(word, step), lines)
  end subroutine hand_to

  pure subroutine hand_line_to(list, step, line)
    type(work_list), intent(inout) :: list
    integer, value :: step
    integer(ip), value :: line

    call hand_to(list, step, word_of(line), bit_of(line))
  end subroutine hand_line_to

  pure logical function has_waiting(list, step)
    type(work_list), intent(in) :: list
    integer, intent(in) :: step

    has_waiting = list%size(step) > 0
  end function has_waiting

  ! All that has been handed to this step since it last asked, once each.
  pure subroutine take(list, step, news, count)
    type(work_list), intent(inout) :: list
    integer, intent(in) :: step
    integer(ip), intent(inout) :: news(*)
    integer(ip), intent(out) :: count
    integer(long) :: lines
    integer(ip) :: k, word, found

    found = 0
    do k = 1, list%size(step)
      word = list%waiting_words(k, step)
      lines = list%waiting(word, step)
      list%waiting(word, step) = 0
      do while (lines /= 0)
        found = found + 1
        news(found) = lowest_line(word, lines)
        lines = iand(lines, lines - 1)
      end do
    end do
    count = found
    list%size(step) = 0
  end subroutine take
end module work_lists
