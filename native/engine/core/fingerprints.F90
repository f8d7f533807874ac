! Finding lines of a matrix that are multiples of each other.
!
! The ratio of two weighted sums of a line's entries does not change with its scale. Lines are kept
! in a hash table by that ratio, less its last digits, and only those that change are entered anew.
module fingerprints
  use kinds, only: EPS, dp, ip, long, rp, sp
  use matrices, only: length, store_type
  implicit none
  private
  public :: fingerprint_table, start_table, weigh_line, weigh_entry, file_line, withdraw_line, gather_twins, is_multiple

  type :: filed_line
    integer(ip) :: next = 0, previous = 0   ! in its bucket; minus the bucket for the first
    integer :: key = 0
  end type filed_line

  type :: fingerprint_table
    private
    real(sp), allocatable :: weights(:, :)
    integer(ip), allocatable :: buckets(:)
    type(filed_line), allocatable :: lines(:)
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

    ok = allocated(table%lines)
    if (ok) return
    allocate (table%weights(2, indices), stat=failed)
    if (failed == 0) allocate (table%buckets(0:2_long**min(30, bit_size(lines) - leadz(lines)) - 1), source=0_ip, stat=failed)
    if (failed == 0) allocate (table%lines(lines), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    state = 88172645463325252_long   ! Marsaglia's xorshift
    do k = 1, indices
      state = ieor(state, ishft(state, 13))
      state = ieor(state, ishft(state, -7))
      state = ieor(state, ishft(state, 17))
      table%weights(:, k) = 1 + real([int(ibits(state, 8, 22)), int(ibits(state, 36, 22))], sp) / 2**22
    end do
  end subroutine start_table

  pure function weigh_line(table, store, line) result(sums)
    type(fingerprint_table), intent(in) :: table
    type(store_type), intent(in) :: store
    integer(ip), intent(in) :: line
    real(dp) :: sums(2)
    integer(ip) :: k

    sums = 0
    do k = store%lines(line)%first, store%lines(line)%last
      sums = sums + real(store%entries(k)%value, dp) * table%weights(:, store%entries(k)%index)
    end do
  end function weigh_line

  ! For an entry of another matrix, which continues the line.
  pure function weigh_entry(table, index, value) result(sums)
    type(fingerprint_table), intent(in) :: table
    integer(ip), intent(in) :: index
    real(rp), intent(in) :: value
    real(dp) :: sums(2)

    sums = real(value, dp) * real(table%weights(2:1:-1, index), dp)**2
  end function weigh_entry

  pure subroutine withdraw_line(table, line)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: line
    type(filed_line) :: filed

    filed = table%lines(line)
    if (filed%previous == 0) return
    if (filed%previous > 0) table%lines(filed%previous)%next = filed%next
    if (filed%previous < 0) table%buckets(-filed%previous - 1) = filed%next
    if (filed%next /= 0) table%lines(filed%next)%previous = filed%previous
    table%lines(line) = filed_line()
  end subroutine withdraw_line

  ! Enter a line anew. `has_twin` says whether another has the same key.
  pure subroutine file_line(table, line, sums, has_twin)
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: line
    real(dp), intent(in) :: sums(2)
    logical, intent(out) :: has_twin
    integer, parameter :: NOISY_BITS = merge(18, 38, rp == dp)
    integer(long) :: bits
    integer(ip) :: bucket, other
    integer :: key

    call withdraw_line(table, line)
    bits = 0
    if (sums(2) /= 0) bits = ishft(transfer(sums(1) / sums(2), bits), -NOISY_BITS)
    key = int(ibits(ieor(bits, ishft(bits, -31)), 0, 31))
    bucket = iand(int(key, ip), ubound(table%buckets, 1, ip))
    other = table%buckets(bucket)
    table%lines(line) = filed_line(other, -bucket - 1, key)
    table%buckets(bucket) = line
    if (other /= 0) table%lines(other)%previous = line
    has_twin = .true.
    do while (other /= 0)
      if (table%lines(other)%key == key) return
      other = table%lines(other)%next
    end do
    has_twin = .false.
  end subroutine file_line

  ! List the lines that have this one's key, itself among them. `visited` is the work that took.
  pure subroutine gather_twins(table, line, twins, count, visited)
    type(fingerprint_table), intent(in) :: table
    integer(ip), value :: line
    integer(ip), intent(inout) :: twins(*)
    integer(ip), intent(out) :: count, visited
    integer(ip) :: other

    count = 0
    visited = 0
    if (table%lines(line)%previous == 0) return
    other = table%buckets(iand(int(table%lines(line)%key, ip), ubound(table%buckets, 1, ip)))
    do while (other /= 0)
      visited = visited + 1
      if (table%lines(other)%key == table%lines(line)%key) then
        count = count + 1
        twins(count) = other
      end if
      other = table%lines(other)%next
    end do
  end subroutine gather_twins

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
