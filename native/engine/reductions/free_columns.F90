! Linear variables in two or more rows that need no bounds, because they have none or because rows
! imply them. Each is substituted for through its shortest equality, those with the least fill first.
module free_columns
  use kinds, only: LOWER, UPPER, ip, rp
  use agenda, only: take_changed_columns
  use matrices, only: entry_type, length
  use models, only: affords, halt, is_equality, may_transform, model_type
  use ranges, only: is_implied
  use sorting, only: sort_by_key
  use statuses, only: OUT_OF_MEMORY
  use substitution, only: IN_MANY_ROWS, plan_substitution, substitute
  implicit none
  private
  public :: remove_doubleton_columns, remove_free_columns

  ! The most entries that A may gain by one substitution.
  integer(ip), parameter :: MOST_FILL = 5

contains

  subroutine remove_doubleton_columns(model)
    type(model_type), intent(inout) :: model

    call remove_columns(model, 2_ip, 2_ip)
  end subroutine remove_doubleton_columns

  subroutine remove_free_columns(model)
    type(model_type), intent(inout) :: model

    call remove_columns(model, 3_ip, huge(1_ip))
  end subroutine remove_free_columns

  subroutine remove_columns(model, shortest, longest)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: shortest, longest
    real(rp), allocatable :: fill(:)
    integer(ip) :: k, j, count, found, place
    integer :: failed

    count = 0
    do k = 1, take_changed_columns(model)
      j = model%news(k)
      if (length(model%a%columns, j) < shortest .or. length(model%a%columns, j) > longest) cycle
      if (.not. (all(model%columns(j)%seems_implied) .and. model%columns(j)%is_linear)) cycle
      count = count + 1
      model%news(count) = j
    end do
    if (count == 0) return
    allocate (fill(count), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return

    found = 0
    do k = 1, count
      j = model%news(k)
      place = next_equality(model, j, 0_ip)
      if (place == 0) cycle
      found = found + 1
      model%news(found) = j
      ! Long rows are alike to the sort, so that a large model is still visited in order.
      fill(found) = real(min(length(model%a%rows, model%a%columns%entries(place)%index), 32_ip) - 2, rp) &
                    * real(length(model%a%columns, j) - 2, rp)
    end do
    call sort_by_key(found, fill, model%news)
    do k = 1, found
      if (length(model%a%columns, model%news(k)) > 1) call remove_if_free(model, model%news(k))
    end do
  end subroutine remove_columns

  ! The place in column j of its shortest equality, or of the next one after that at `tried`. Or 0.
  integer(ip) function next_equality(model, j, tried) result(best)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j, tried
    integer(ip) :: k

    best = 0
    if (.not. affords(model, length(model%a%columns, j))) return
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      if (.not. is_equality(model%rows(model%a%columns%entries(k)%index))) cycle
      if (tried /= 0) then
        if (.not. precedes(tried, k)) cycle
      end if
      if (best == 0) best = k
      if (precedes(k, best)) best = k
    end do

  contains

    pure logical function precedes(one, other)
      integer(ip), intent(in) :: one, other

      associate (difference => length(model%a%rows, model%a%columns%entries(one)%index) &
                 - length(model%a%rows, model%a%columns%entries(other)%index))
        precedes = difference < 0 .or. (difference == 0 .and. one < other)
      end associate
    end function precedes
  end function next_equality

  subroutine remove_if_free(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    type(entry_type) :: entry
    integer(ip) :: place
    integer :: attempt

    if (.not. is_implied(model, j, LOWER)) return
    if (.not. is_implied(model, j, UPPER)) return
    place = 0
    do attempt = 1, 2
      place = next_equality(model, j, place)
      if (place == 0) return
      entry = model%a%columns%entries(place)
      if (.not. plan_substitution(model, entry%index, entry%mate, MOST_FILL)) cycle
      if (may_transform(model, 1_ip)) call substitute(model, entry%index, entry%mate, IN_MANY_ROWS)
      return
    end do
  end subroutine remove_if_free
end module free_columns
