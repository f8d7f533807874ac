! A quick proof that a model has too little symmetry, which is so for nine models in ten.
!
! A few sweeps of colour refinement are made in floating point, with a random number for a colour.
! The colours are never sorted into classes. Only their count is needed, and a sieve bounds that.
module asymmetry
  use kinds, only: byte, dp, ip, long, rp, sp
  use hessians, only: diagonal_of
  use matrices, only: entry_type, line_type
  use models, only: model_type
  implicit none
  private
  public :: has_more_colours

  integer, parameter :: MOST_SWEEPS = 6

contains

  ! False proves nothing.
  logical function has_more_colours(model, most)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: most
    real(dp), allocatable :: of_rows(:), of_columns(:), sums(:)
    integer(byte), allocatable :: sieve(:)
    integer(ip) :: m, n, k, rows, columns, before
    integer :: sweep, failed

    has_more_colours = .false.
    m = size(model%rows, kind=ip)
    n = size(model%columns, kind=ip)
    allocate (of_rows(m), of_columns(n), sums(max(m, n)), sieve(0:2_long**min(24, bit_size(n) - leadz(max(m, n)) + 2) - 1), stat=failed)
    if (failed /= 0) return
    do k = 1, n
      associate (column => model%columns(k))
        of_columns(k) = colour(colour(1.0_dp, column%cost + 0.7_dp * diagonal_of(model, k)), mix_of(column%bound))
        if (.not. column%alive) of_columns(k) = 1
      end associate
    end do
    columns = distinct(of_columns, sieve)
    do k = 1, m
      of_rows(k) = merge(colour(1.0_dp, mix_of(model%rows(k)%bound)), 1.0_dp, model%rows(k)%alive)
    end do
    rows = 0
    do sweep = 1, MOST_SWEEPS
      before = rows + columns
      sums(:m) = 0
      call add_sums(m, model%a%rows%lines, model%a%rows%entries, of_columns, sums)
      of_rows(:) = colour(of_rows, sums(:m))
      rows = distinct(of_rows, sieve)
      has_more_colours = rows + columns > most
      if (has_more_colours) return
      sums(:n) = 0
      call add_sums(n, model%a%columns%lines, model%a%columns%entries, of_rows, sums)
      if (model%h%count > 0) call add_sums(n, model%h%rows%lines, model%h%rows%entries, of_columns, sums)
      if (model%h%count > 0) call add_sums(n, model%h%columns%lines, model%h%columns%entries, of_columns, sums)
      of_columns(:) = colour(of_columns, sums(:n))
      columns = distinct(of_columns, sieve)
      has_more_colours = rows + columns > most
      ! If the count grows slowly, the search that follows only the splits is the cheaper.
      if (has_more_colours .or. rows + columns < before + before / 8) return
    end do
  end function has_more_colours

  pure subroutine add_sums(count, lines, entries, colours, sums)
    integer(ip), value :: count
    type(line_type), intent(in) :: lines(count)
    type(entry_type), intent(in) :: entries(*)
    real(dp), intent(in) :: colours(*)
    real(dp), intent(inout) :: sums(count)
    real(dp) :: total
    integer(ip) :: line, k

    do line = 1, count
      total = sums(line)
      do k = lines(line)%first, lines(line)%last
        total = total + entries(k)%value * colours(entries(k)%index)
      end do
      sums(line) = total
    end do
  end subroutine add_sums

  pure real(dp) function mix_of(bounds)
    real(rp), intent(in) :: bounds(2)

    mix_of = max(real(bounds(1), dp), -1234.5678_dp - 1e-9_dp * min(abs(real(bounds(1), dp)), 1e15_dp)) &
             + 0.618_dp * min(real(bounds(2), dp), 987654.321_dp)
  end function mix_of

  ! From 1 to 2. The number is rounded, so that the order of a sum does not matter.
  elemental real(dp) function colour(old, number)
    real(dp), intent(in) :: old, number
    integer(long), parameter :: LOW = 2_long**31 - 1
    integer(long) :: bits

    bits = iand(ieor(int(transfer(real(number + 0.00314_dp, sp), 0), long), shiftr(transfer(old, bits), 21)), 2 * LOW + 1)
    bits = bits * 1597334677_long
    colour = 1 + real(iand(shiftr(bits, 24), LOW), dp) / 2.0_dp**31
  end function colour

  ! At least so many of the colours differ, not counting that of what has gone.
  integer(ip) function distinct(colours, sieve) result(found)
    real(dp), intent(in), contiguous :: colours(:)
    integer(byte), intent(out), contiguous :: sieve(0:)
    integer(ip) :: k
    integer(long) :: place

    sieve = 0
    found = -1
    do k = 1, size(colours, kind=ip)
      place = iand(shiftr(transfer(colours(k), place), 21), ubound(sieve, 1, long))
      found = found + 1 - sieve(place)
      sieve(place) = 1
    end do
  end function distinct
end module asymmetry
