! The rows, or the columns, that have changed. Each step reads the list at its own pace, so that
! its work follows the number of changes and not the size of the problem.
module work_lists
  use kinds, only: ip, long
  use options, only: STEPS
  implicit none
  private
  public :: work_list, start_list, note, take, is_unread

  type :: work_list
    private
    integer(ip), allocatable :: items(:)      ! in the order of their changes, with repeats
    integer(ip), allocatable :: place(:)      ! where each was listed last
    integer(ip) :: size = 0
    integer(ip) :: cursor(STEPS) = 0          ! how far each step has read
    integer(ip) :: furthest = 0
  end type work_list

contains

  ! At first, everything is new to every step.
  subroutine start_list(list, count, ok)
    type(work_list), intent(out) :: list
    integer(ip), intent(in) :: count
    logical, intent(out) :: ok
    integer(ip) :: item
    integer :: failed

    allocate (list%items(min(2_long * count + 64, huge(count) - 1_long)), list%place(count), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    do item = 1, count
      list%items(item) = item
      list%place(item) = item
    end do
    list%size = count
  end subroutine start_list

  pure subroutine note(list, item)
    type(work_list), intent(inout) :: list
    integer(ip), value :: item

    if (list%place(item) > list%furthest) return
    if (list%size == size(list%items, kind=ip)) call drop_repeats(list)
    list%size = list%size + 1
    list%items(list%size) = item
    list%place(item) = list%size
  end subroutine note

  pure subroutine drop_repeats(list)
    type(work_list), intent(inout) :: list
    integer(ip) :: k, kept, item, cursor(STEPS), next

    cursor = list%cursor
    next = minval(cursor, cursor > 0)
    kept = 0
    do k = 1, list%size
      item = list%items(k)
      if (list%place(item) == k) then
        kept = kept + 1
        list%items(kept) = item
        list%place(item) = kept
      end if
      if (k /= next) cycle
      where (cursor == k) list%cursor = kept
      next = minval(cursor, cursor > k)
    end do
    list%size = kept
    list%furthest = maxval(list%cursor)
  end subroutine drop_repeats

  pure logical function is_unread(list, step)
    type(work_list), intent(in) :: list
    integer, intent(in) :: step

    is_unread = list%cursor(step) < list%size
  end function is_unread

  ! All that has changed since this step last asked, once each. `news` needs one place to spare.
  pure subroutine take(list, step, news, count)
    type(work_list), intent(inout) :: list
    integer, intent(in) :: step
    integer(ip), intent(inout) :: news(*)
    integer(ip), intent(out) :: count
    integer(ip) :: k, item, found

    found = 0
    do k = list%cursor(step) + 1, list%size
      item = list%items(k)
      news(found + 1) = item
      found = found + merge(1, 0, list%place(item) == k)
    end do
    count = found
    list%cursor(step) = list%size
    list%furthest = list%size
  end subroutine take
end module work_lists
