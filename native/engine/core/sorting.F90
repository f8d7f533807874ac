! Quicksort, which suits the cache, with heapsort for short ranges and for its bad cases. Neither needs memory.
module sorting
  use kinds, only: ip, rp
  implicit none
  private
  public :: sort_by_key

contains

  ! Put the keys in rising order, and the items with them. Equal keys go by their items.
  pure subroutine sort_by_key(count, keys, items)
    integer(ip), value :: count
    real(rp), intent(inout) :: keys(count)
    integer(ip), intent(inout) :: items(count)
    integer(ip) :: k

    do k = 2, count
      if (precedes(keys(k), items(k), keys(k - 1), items(k - 1))) exit
    end do
    if (k <= count) call quicksort(count, keys, items, 2 * int(bit_size(count) - leadz(count)))
  end subroutine sort_by_key

  pure recursive subroutine quicksort(count, keys, items, depth)
    integer(ip), value :: count
    real(rp), intent(inout) :: keys(count)
    integer(ip), intent(inout) :: items(count)
    integer, value :: depth   ! that is left
    real(rp) :: pivot, key
    integer(ip) :: k, below, pivot_item, item

    if (count <= 8 .or. depth == 0) then
      call heapsort(count, keys, items)
      return
    end if
    k = 1 + int(0.382 * real(count), ip)   ! not the middle, which a periodic order could make the least each time
    pivot = keys(k)
    pivot_item = items(k)
    keys(k) = keys(count)
    items(k) = items(count)
    below = 0
    do k = 1, count - 1   ! every element is swapped, so there is no branch to mispredict
      key = keys(k)
      item = items(k)
      keys(k) = keys(below + 1)
      items(k) = items(below + 1)
      keys(below + 1) = key
      items(below + 1) = item
      below = below + merge(1, 0, key < pivot) + iand(merge(1, 0, key == pivot), merge(1, 0, item < pivot_item))
    end do
    keys(count) = keys(below + 1)
    items(count) = items(below + 1)
    keys(below + 1) = pivot
    items(below + 1) = pivot_item
    call quicksort(below, keys, items, depth - 1)
    call quicksort(count - below - 1, keys(below + 2:), items(below + 2:), depth - 1)
  end subroutine quicksort

  pure subroutine heapsort(count, keys, items)
    integer(ip), value :: count
    real(rp), intent(inout) :: keys(count)
    integer(ip), intent(inout) :: items(count)
    real(rp) :: key
    integer(ip) :: k, item

    do k = count / 2, 1, -1
      call sift(keys, items, k, count, (keys(k)), (items(k)))
    end do
    do k = count, 2, -1
      key = keys(k)
      item = items(k)
      keys(k) = keys(1)
      items(k) = items(1)
      call sift(keys, items, 1_ip, k - 1, key, item)
    end do
  end subroutine heapsort

  pure logical function precedes(key, item, other_key, other_item)
    real(rp), intent(in) :: key, other_key
    integer(ip), intent(in) :: item, other_item

    precedes = key < other_key .or. (key == other_key .and. item < other_item)
  end function precedes

  pure subroutine sift(keys, items, place, last, key, item)
    real(rp), intent(inout) :: keys(*)
    integer(ip), intent(inout) :: items(*)
    integer(ip), value :: place, last, item
    real(rp), value :: key
    integer(ip) :: child

    do while (place <= last / 2)
      child = 2 * place
      if (child < last) then
        if (precedes(keys(child), items(child), keys(child + 1), items(child + 1))) child = child + 1
      end if
      if (.not. precedes(key, item, keys(child), items(child))) exit
      keys(place) = keys(child)
      items(place) = items(child)
      place = child
    end do
    keys(place) = key
    items(place) = item
  end subroutine sift
end module sorting
