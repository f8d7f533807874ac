! The least and the greatest value that a row can take, with their rounding errors.

! The range of row i over the current bounds, and the most that one bounded variable moves it.
! The sum stops once both sides have more infinite terms than the caller can use.
pure subroutine sum_row(prob, s, i, useful, range, widest)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), value :: i
  integer, intent(in) :: useful(2)
  type(activity), intent(out) :: range
  real(rp_), intent(out) :: widest

  call sum_segments(prob%A%ptr, prob%A%col, prob%A%val, s%work%summands, useful(LO), useful(UP), range, widest)

contains

  pure subroutine sum_segments(ptr, col, val, summands, useful_below, useful_above, range, widest)
    integer(ip_), intent(in) :: ptr(*), col(*)
    real(rp_), intent(in) :: val(*)
    type(summand), intent(in) :: summands(0:1, *)
    integer, value :: useful_below, useful_above
    type(activity), intent(out) :: range
    real(rp_), intent(out) :: widest
    real(rp_) :: a, least, most, low, high, low_error, high_error, relative, width
    integer(ip_) :: segment, k, below, above
    integer :: turned

    relative = EPSMACH * real(s%work%rows(i)%ulps + 1, rp_)
    low = ZERO
    high = ZERO
    low_error = ZERO
    high_error = ZERO
    width = ZERO
    below = useful_below
    above = useful_above
    segment = i
    entries: do while (segment /= END_OF_LIST)
      do k = ptr(segment), ptr(segment + 1) - 1
        a = val(k)
        if (.not. abs(a) > ZERO) cycle
        turned = merge(1, 0, a < ZERO)
        associate (lower => summands(turned, col(k)), upper => summands(1 - turned, col(k)))
          below = below - lower%infinite
          above = above - upper%infinite
          if (iand(below, above) < 0) exit entries
          least = a * lower%value
          most = a * upper%value
          low = low + least
          high = high + most
          low_error = low_error + (abs(a) * lower%error + relative * abs(least))
          high_error = high_error + (abs(a) * upper%error + relative * abs(most))
          width = max(width, most - least)
        end associate
      end do
      segment = s%conc(segment)
    end do entries
    range = activity([low, high], [low_error, high_error], [useful_below - below, useful_above - above])
    widest = width
  end subroutine sum_segments
end subroutine sum_row

pure type(summand) function summand_of(s, bound, error)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: bound
  real(sp_), intent(in) :: error

  summand_of = summand(ZERO, 0, 1)
  if (is_finite(s, bound)) summand_of = summand(bound, error, 0)
end function summand_of

! The range of row i without column `except`, over the current or the hard bounds.
pure type(activity) function partial_activity(prob, s, i, hard, except) result(range)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: i, except
  logical, intent(in) :: hard
  integer(ip_) :: segment, k, j
  real(rp_) :: relative

  range = activity()
  relative = EPSMACH * real(s%work%rows(i)%ulps + 1, rp_)
  segment = i
  do while (segment /= END_OF_LIST)
    do k = prob%A%ptr(segment), prob%A%ptr(segment + 1) - 1
      j = prob%A%col(k)
      if (prob%X_status(j) <= ELIMINATED .or. prob%A%val(k) == ZERO .or. j == except) cycle
      associate (column => s%work%columns(j))
        if (hard) then
          call add_term(s, range, prob%A%val(k), relative, column%hard, column%hard_error)
        else
          call add_term(s, range, prob%A%val(k), relative, column%bound, column%error)
        end if
      end associate
    end do
    segment = s%conc(segment)
  end do
end function partial_activity

! Add coefficient * interval to a range. `relative` is the relative error of the coefficient.
pure subroutine add_term(s, range, coefficient, relative, interval, errors)
  type(PRESOLVE_data_type), intent(in) :: s
  type(activity), intent(inout) :: range
  real(rp_), intent(in) :: coefficient, relative, interval(2)
  real(sp_), intent(in) :: errors(2)
  integer :: side, own

  !GCC$ unroll 2
  do side = LO, UP
    own = through(coefficient, side)
    if (is_finite(s, interval(own))) then
      range%value(side) = range%value(side) + coefficient * interval(own)
      range%error(side) = range%error(side) + abs(coefficient) * (errors(own) + relative * abs(interval(own)))
    else
      range%infinite(side) = range%infinite(side) + 1
    end if
  end do
end subroutine add_term
