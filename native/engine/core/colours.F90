! Colour refinement. Rows and columns start with the same colour if their data are the same. A colour
! then splits whenever its members differ in the sum of their entries towards some other colour.
!
! Those sums are kept as one hash for each member, modulo a prime, in which a floating-point number
! has an exact and linear image. Only a member that changes colour is visited again, so the work
! follows the splits. A node is j for column j, and n + i for row i.
module colours
  use kinds, only: bool, dp, ip, long, rp
  use hessians, only: diagonal_of, partner, partners
  use matrices, only: entry_type, length
  use models, only: affords, halt, model_type
  use statuses, only: OUT_OF_MEMORY
  implicit none
  private
  public :: find_colours

  integer, parameter :: wide = selected_int_kind(38), BITS = 61
  integer(long), parameter :: PRIME = 2_long**BITS - 1
  ! Numbers that agree but for so many of their last bits count as equal.
  integer, parameter :: NOISY_BITS = 8

  type :: refinement
    integer(ip) :: nodes = 0, colours = 0, touches = 0
    integer(ip), allocatable :: colour(:), earlier(:), members(:)
    integer(long), allocatable :: change(:)      ! of each node's hash, in this round
    integer(long), allocatable :: weight(:)      ! by colour: numbers with no pattern among them, and 0 for none
    logical(bool), allocatable :: is_touched(:)
    integer(ip), allocatable :: touched(:), moved(:)
    ! A group is the touched members of one colour that have the same change. Its first is its name.
    integer(ip), allocatable :: table(:), group(:), group_size(:), largest(:), leaving(:)
  end type refinement

contains

  ! The coarsest colouring, or none if it has more than `most` colours or takes too long to find.
  subroutine find_colours(model, most, colour)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: most
    integer(ip), allocatable, intent(out) :: colour(:)
    type(refinement) :: work
    integer(ip) :: k, count, n
    integer :: failed

    n = size(model%columns, kind=ip)
    count = n + size(model%rows, kind=ip)
    work%nodes = model%rows_left + model%columns_left
    allocate (work%colour(count), work%earlier(count), work%change(count), work%touched(work%nodes + 1), &
              work%moved(work%nodes), work%table(0:4_long * work%nodes), work%group(work%nodes), work%group_size(work%nodes), &
              work%members(work%nodes + 2), work%weight(0:work%nodes + 2), stat=failed)
    if (failed == 0) allocate (work%largest(work%nodes + 2), work%leaving(work%nodes + 2), source=0_ip, stat=failed)
    if (failed == 0) allocate (work%is_touched(count), source=.false._bool, stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return

    call colour_by_data(model, work)
    count = work%touches
    work%moved(:count) = work%touched(:count)
    call split_groups(work, count, is_first=.true.)
    do while (count > 0)
      if (work%colours > most) return
      do k = 1, count
        if (.not. announced(model, work, work%moved(k), n)) return
      end do
      call split_groups(work, count, is_first=.false.)
    end do
    if (work%colours <= most) call move_alloc(work%colour, colour)
  end subroutine find_colours

  subroutine colour_by_data(model, work)
    type(model_type), intent(in) :: model
    type(refinement), intent(inout) :: work
    integer(ip) :: node, n

    n = size(model%columns, kind=ip)
    work%colours = 2
    work%weight(:2) = mixed(mixed([0_long, 1_long, 2_long]))
    work%members(:2) = [model%columns_left, model%rows_left]
    work%colour = 0
    work%earlier = 0
    work%change = 0
    do node = 1, size(work%colour, kind=ip)
      if (node <= n) then
        if (.not. model%columns(node)%alive) cycle
        work%change(node) = hash_of([model%columns(node)%bound, model%columns(node)%cost, diagonal_of(model, node)])
      else
        if (.not. model%rows(node - n)%alive) cycle
        work%change(node) = hash_of(model%rows(node - n)%bound)
      end if
      work%colour(node) = merge(1, 2, node <= n)
      work%touches = work%touches + 1
      work%touched(work%touches) = node
    end do
  end subroutine colour_by_data

  ! Tell a node's neighbours of its new colour. False if that cannot be afforded.
  logical function announced(model, work, node, n)
    type(model_type), intent(inout) :: model
    type(refinement), intent(inout) :: work
    integer(ip), value :: node, n
    type(entry_type) :: entry
    real(rp) :: last_size   ! symmetric models have few sizes of entry, so the last product often serves again
    integer(long) :: weight, term
    integer(ip) :: k

    last_size = 0
    term = 0
    weight = sum_of(work%weight(work%colour(node)), PRIME - work%weight(work%earlier(node)))
    if (node > n) then
      announced = affords(model, 1 + length(model%a%rows, node - n))
      do k = model%a%rows%lines(node - n)%first, model%a%rows%lines(node - n)%last
        call touch(model%a%rows%entries(k)%index, model%a%rows%entries(k)%value)
      end do
    else
      announced = affords(model, 1 + length(model%a%columns, node) + partners(model, node))
      do k = model%a%columns%lines(node)%first, model%a%columns%lines(node)%last
        call touch(n + model%a%columns%entries(k)%index, model%a%columns%entries(k)%value)
      end do
      do k = 1, partners(model, node)
        entry = partner(model, node, k)
        call touch(entry%index, entry%value)
      end do
    end if

  contains

    subroutine touch(other, value)
      integer(ip), value :: other
      real(rp), value :: value

      if (abs(value) /= last_size) term = reduced(int(image_of(abs(value)), wide) * weight)
      last_size = abs(value)
      work%change(other) = sum_of(work%change(other), merge(term, PRIME - term, value > 0))
      work%touched(work%touches + 1) = other
      work%touches = work%touches + merge(0, 1, work%is_touched(other))
      work%is_touched(other) = .true.
    end subroutine touch
  end function announced

  ! Give each group a new colour, but for one that can keep the old. The `count` nodes that changed
  ! colour are then in work%moved. At first that holds them all already.
  subroutine split_groups(work, count, is_first)
    type(refinement), intent(inout) :: work
    integer(ip), intent(inout) :: count
    logical, intent(in) :: is_first
    integer(ip) :: k, node, old, group

    call form_groups(work)
    if (.not. is_first) count = 0
    do k = 1, work%touches
      node = work%touched(k)
      group = work%group(k)
      old = work%colour(node)
      work%change(node) = 0
      if (group == k) then   ! from here on, its size is replaced by its colour
        if (work%leaving(old) == work%members(old) .and. work%largest(old) == k) then
          work%group_size(k) = old
        else
          work%colours = work%colours + 1
          work%weight(work%colours) = mixed(mixed(int(work%colours, long)))
          work%members(work%colours) = work%group_size(k)
          work%group_size(k) = work%colours
        end if
      end if
      work%table(k) = old
      if (work%group_size(group) == old) cycle
      work%colour(node) = work%group_size(group)
      if (is_first) cycle
      count = count + 1
      work%moved(count) = node
      work%earlier(node) = old
    end do
    do k = 1, work%touches
      old = work%table(k)
      if (work%colour(work%touched(k)) /= old) work%members(old) = work%members(old) - 1
      work%leaving(old) = 0
      work%largest(old) = 0
    end do
    work%touches = 0
  end subroutine split_groups

  ! A node whose hash has not changed after all is dropped from the touched.
  subroutine form_groups(work)
    type(refinement), intent(inout) :: work
    integer(long) :: slot, mask
    integer(ip) :: k, kept, node, first, old

    mask = 2_long**(bit_size(k) - leadz(work%touches) + 1) - 1
    work%table(:mask) = 0
    kept = 0
    do k = 1, work%touches
      node = work%touched(k)
      work%is_touched(node) = .false.
      if (work%change(node) == 0) cycle
      kept = kept + 1
      work%touched(kept) = node
      old = work%colour(node)
      slot = iand(ieor(work%change(node), shiftr(work%change(node), 29)) + 40503_long * old, mask)
      do
        if (work%table(slot) == 0) work%group_size(kept) = 0
        if (work%table(slot) == 0) work%table(slot) = kept
        first = work%table(slot)
        if (work%change(work%touched(first)) == work%change(node) .and. work%colour(work%touched(first)) == old) exit
        slot = iand(slot + 1, mask)
      end do
      work%group(kept) = first
      work%group_size(first) = work%group_size(first) + 1
      work%leaving(old) = work%leaving(old) + 1
      if (work%largest(old) == 0) work%largest(old) = first
      if (work%group_size(first) > work%group_size(work%largest(old))) work%largest(old) = first
    end do
    work%touches = kept
  end subroutine form_groups

  pure integer(long) function reduced(number)
    integer(wide), intent(in) :: number

    reduced = sum_of(sum_of(int(iand(number, int(PRIME, wide)), long), int(shiftr(number, BITS), long)), 0_long)
  end function reduced

  pure integer(long) function sum_of(one, other) result(total)
    integer(long), value :: one, other

    total = one + other
    total = total - iand(PRIME, shifta(PRIME - 1 - total, 63))   ! with no branch
  end function sum_of

  ! Of a positive number. A power of two is a rotation of the bits, modulo this prime.
  pure integer(long) function image_of(value) result(image)
    real(rp), intent(in) :: value
    integer(long) :: pattern
    integer :: turn

    pattern = shiftr(transfer(real(value, dp), pattern) + 2_long**(NOISY_BITS - 1), NOISY_BITS)
    image = ibset(ibits(pattern, 0, 52 - NOISY_BITS), 52 - NOISY_BITS)
    turn = mod(int(shiftr(pattern, 52 - NOISY_BITS)), BITS)
    image = ior(iand(shiftl(image, turn), PRIME), shiftr(image, BITS - turn))
  end function image_of

  elemental integer(long) function mixed(number)
    integer(long), intent(in) :: number

    mixed = reduced(int(ieor(number, shiftr(number, 31)), wide) * 1181783497276652981_long)
  end function mixed

  pure integer(long) function hash_of(numbers) result(hash)
    real(rp), intent(in) :: numbers(:)
    integer :: k

    hash = 1
    do k = 1, size(numbers)
      hash = mixed(ieor(hash, shiftr(shiftr(transfer(real(numbers(k), dp) + 0, hash), 1) + 2_long**(NOISY_BITS - 2) &
                                     - 2_long**62, NOISY_BITS - 1)))
    end do
  end function hash_of
end module colours
