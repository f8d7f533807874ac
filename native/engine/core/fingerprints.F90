! Finding lines of a matrix that are multiples of each other.
!
! The ratio of two weighted sums of a line's entries does not change with its scale. That ratio, less
! its last digits, is the line's key, which is found anew only when the line changes. Few keys occur
! twice, so a sieve of bits, which stays in the cache, picks out the lines that are worth linking.
module fingerprints
  use kinds, only: EPS, byte, dp, ip, long, rp
  use matrices, only: length, store_type
  implicit none
  private
  public :: fingerprint_table, start_table, weigh_line, weigh_entries, weigh_entry, file_line, withdraw_line, link_twins, take_twins, is_multiple

  integer, parameter :: NO_KEY = 0
  integer, parameter :: LOW_BITS = 8

  type :: fingerprint_table
    private
    real(dp), allocatable :: weights(:, :)    ! for the low bits of an index, and then for its high bits
    integer, allocatable :: keys(:)
    integer(ip), allocatable :: suspects(:)   ! the lines that may have a twin
    integer(ip), allocatable :: next(:)       ! by suspect: the next one in its bucket
    integer(ip), allocatable :: buckets(:)
    integer :: mask = 0                       ! of a key, for its bucket
  end type fingerprint_table

contains

  ! For so many lines, whose entries have indices up to `indices`.
  subroutine start_table(table, lines, indices, ok)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), intent(in) :: lines, indices
    logical, intent(out) :: ok
    integer(long) :: state
    integer(ip) :: k
    integer :: failed

    ok = allocated(table%keys)
    if (ok) return
    allocate (table%weights(2, 0:2**LOW_BITS + shiftr(indices, LOW_BITS)), table%suspects(lines + 1), table%next(lines), &
              table%buckets(0:2_long * lines), stat=failed)
    if (failed == 0) allocate (table%keys(lines), source=NO_KEY, stat=failed)
    ok = failed == 0
    if (.not. ok) return
    state = 88172645463325252_long   ! Marsaglia's xorshift
    do k = 0, ubound(table%weights, 2, ip)
      state = ieor(state, ishft(state, 13))
      state = ieor(state, ishft(state, -7))
      state = ieor(state, ishft(state, 17))
      table%weights(:, k) = 1 + real([int(ibits(state, 8, 22)), int(ibits(state, 36, 22))], dp) / 2**22
    end do
  end subroutine start_table

  ! As a product, so that the table stays in the cache however large the model is.
  pure function weights_of(weights, index) result(pair)
    real(dp), intent(in) :: weights(2, 0:*)
    integer(ip), value :: index
    real(dp) :: pair(2)

    pair = weights(:, ibits(index, 0, LOW_BITS)) * weights(:, 2**LOW_BITS + shiftr(index, LOW_BITS))
  end function weights_of

  pure function weigh_line(table, store, line) result(sums)
    type(fingerprint_table), intent(in) :: table
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line
    real(dp) :: sums(2)
    integer(ip) :: k

    sums = 0
    do k = store%lines(line)%first, store%lines(line)%last
      sums = sums + real(store%entries(k)%value, dp) * weights_of(table%weights, store%entries(k)%index)
    end do
  end function weigh_line

  ! For an entry of another matrix, which continues the line.
  pure function weigh_entry(table, index, value) result(sums)
    type(fingerprint_table), intent(in) :: table
    integer(ip), intent(in) :: index
    real(rp), intent(in) :: value
    real(dp) :: sums(2)

    sums = weights_of(table%weights, index)
    sums = real(value, dp) * sums(2:1:-1)**2
  end function weigh_entry

  ! For a whole line of that matrix.
  pure function weigh_entries(table, store, line) result(sums)
    type(fingerprint_table), intent(in) :: table
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line
    real(dp) :: sums(2)
    integer(ip) :: k

    sums = 0
    do k = store%lines(line)%first, store%lines(line)%last
      sums = sums + weigh_entry(table, store%entries(k)%index, store%entries(k)%value)
    end do
  end function weigh_entries

  pure subroutine withdraw_line(table, line)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: line

    table%keys(line) = NO_KEY
  end subroutine withdraw_line

  pure subroutine file_line(table, line, sums)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: line
    real(dp), intent(in) :: sums(2)
    integer, parameter :: NOISY_BITS = merge(18, 38, rp == dp)
    integer(long) :: bits

    bits = 0
    if (sums(2) /= 0) bits = ishft(transfer(sums(1) / sums(2), bits), -NOISY_BITS)
    table%keys(line) = ibset(int(ibits(ieor(bits, ishft(bits, -30)), 0, 30)), 30)
  end subroutine file_line

  ! Prepare take_twins for the lines listed, and cut the list to those that may have a twin.
  ! This visits every key.
  pure subroutine link_twins(table, lines, count, ok)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), intent(inout) :: lines(*), count
    logical, intent(out) :: ok
    integer(byte), allocatable :: sieve(:)
    integer(ip) :: k, suspects, bucket, places
    integer :: failed

    places = min(size(table%keys, kind=ip), 8 * min(count, 2_ip**26))   ! few lines need only a small sieve
    allocate (sieve(0:2**min(30, bit_size(places) - leadz(places) + 3) - 1), stat=failed)
    ok = failed == 0
    if (.not. ok) count = 0
    if (.not. ok) return
    call sift(size(table%keys, kind=ip), table%keys, ubound(sieve, 1), sieve, lines, count, table%suspects, suspects)
    table%mask = int(2_long**min(30, bit_size(suspects) - leadz(suspects)) - 1)
    table%buckets(:table%mask) = 0
    do k = suspects, 1, -1
      bucket = iand(ishft(table%keys(table%suspects(k)), -3), table%mask)
      table%next(k) = table%buckets(bucket)
      table%buckets(bucket) = k
    end do
  end subroutine link_twins

  ! The loops have no branch to mispredict.
  pure subroutine sift(n, keys, mask, sieve, lines, count, suspects, found)
    integer(ip), value :: n
    integer, intent(in) :: keys(n)
    integer, value :: mask
    integer(byte), intent(out) :: sieve(0:mask)
    integer(ip), intent(inout) :: lines(*), count
    integer(ip), intent(out) :: suspects(n + 1), found
    integer(byte), parameter :: LISTED = 1, SEEN = 2, SEEN_AGAIN = 4, SUSPECT = LISTED + SEEN + SEEN_AGAIN
    integer(ip) :: k, line, near, kept
    integer :: place

    sieve = 0
    do k = 1, count
      sieve(iand(keys(lines(k)), mask)) = LISTED
    end do
    near = 0
    do line = 1, n
      suspects(near + 1) = line
      near = near + iand(int(sieve(iand(keys(line), mask))), ishft(keys(line), -30))
    end do
    do k = 1, near
      place = iand(keys(suspects(k)), mask)
      sieve(place) = iand(ior(ior(sieve(place), SEEN), 2_byte * sieve(place)), SUSPECT)
    end do
    found = 0
    do k = 1, near
      line = suspects(k)
      suspects(found + 1) = line
      found = found + ishft(sieve(iand(keys(line), mask)), -2)
    end do
    kept = 0
    do k = 1, count
      line = lines(k)
      lines(kept + 1) = line
      kept = kept + ishft(sieve(iand(keys(line), mask)), -2)
    end do
    count = kept
  end subroutine sift

  ! List the lines that have this one's key, itself among them, unless they have been taken already.
  pure subroutine take_twins(table, line, twins, count)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: line
    integer(ip), intent(inout) :: twins(*)
    integer(ip), intent(out) :: count
    integer(ip) :: bucket, k, following

    count = 0
    bucket = iand(ishft(table%keys(line), -3), table%mask)
    k = table%buckets(bucket)
    table%buckets(bucket) = 0
    do while (k /= 0)
      following = table%next(k)
      if (table%keys(table%suspects(k)) == table%keys(line)) then
        count = count + 1
        twins(count) = table%suspects(k)
      else
        table%next(k) = table%buckets(bucket)
        table%buckets(bucket) = k
      end if
      k = following
    end do
  end subroutine take_twins

  ! Whether a line is `ratio` times the leader, whose positions `marks` holds by index.
  logical function is_multiple(store, line, leader, marks, tolerance, ratio)
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line, leader, marks(*)
    real(rp), intent(in) :: tolerance
    real(rp), intent(out) :: ratio
    integer(ip) :: k, position

    ratio = 0
    is_multiple = length(store, line) == length(store, leader)
    do k = store%lines(line)%first, store%lines(line)%last
      position = marks(store%entries(k)%index)
      if (position == 0) is_multiple = .false.
      if (.not. is_multiple) return
      associate (own => store%entries(k)%value, other => store%entries(position)%value)
        if (ratio == 0) ratio = own / other
        is_multiple = abs(own - ratio * other) <= (tolerance + 2 * EPS) * abs(own)
      end associate
    end do
  end function is_multiple
end module fingerprints
