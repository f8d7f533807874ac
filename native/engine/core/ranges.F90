! The least and the greatest value of each row, kept up to date with honest bounds on their errors.
module ranges
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, dp, ip, is_finite, opposite, rp, sp, through
  use matrices, only: length
  use models, only: affords, column_type, model_type, row_type
  use tolerances, only: MOST_GAIN, is_trusted
  implicit none
  private
  public :: add_term, remove_term, sum_range, sharpen_range, slack_of, slack_error, implies_bound, is_implied

contains

  pure subroutine add_term(row, coefficient, column)
    type(row_type), intent(inout) :: row
    real(rp), value :: coefficient
    type(column_type), intent(in) :: column
    real(rp) :: term
    integer :: side, own

    do side = LOWER, UPPER
      own = through(coefficient, side)
      term = coefficient * column%bound(own)
      if (is_finite(column%bound(own))) then
        row%range(side) = row%range(side) + term
        row%range_error(side) = row%range_error(side) + real(abs(coefficient) * column%error(own) &
          + row%entry_error * abs(term) + min(abs(term), EPS * abs(row%range(side))), sp)
      else
        row%infinite(side) = row%infinite(side) + 1
      end if
    end do
    row%drifted = .true.
  end subroutine add_term

  pure subroutine remove_term(row, coefficient, column)
    type(row_type), intent(inout) :: row
    real(rp), value :: coefficient
    type(column_type), intent(in) :: column
    real(rp) :: bound
    integer :: side

    do side = LOWER, UPPER
      bound = column%bound(through(coefficient, side))
      if (is_finite(bound)) then
        row%range(side) = row%range(side) - coefficient * bound
        row%range_error(side) = row%range_error(side) + real(min(abs(coefficient * bound), EPS * abs(row%range(side))), sp)
      else
        row%infinite(side) = row%infinite(side) - 1
      end if
    end do
    row%drifted = .true.
  end subroutine remove_term

  ! Sum afresh, with Knuth's compensation, so that the error does not grow with the row's length.
  pure subroutine sum_range(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: i
    real(dp) :: total, lost, error, term, next, part
    real(rp) :: largest
    integer(ip) :: k
    integer :: side, own

    associate (row => model%rows(i))
      largest = 0
      do side = LOWER, UPPER
        total = 0
        lost = 0
        error = 0
        row%infinite(side) = 0
        do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
          associate (a => model%a%rows%entries(k)%value, column => model%columns(model%a%rows%entries(k)%index))
            largest = max(largest, abs(a))
            own = through(a, side)
            if (.not. is_finite(column%bound(own))) then
              row%infinite(side) = row%infinite(side) + 1
              cycle
            end if
            term = a * column%bound(own)
            error = error + abs(a) * column%error(own) + (EPS + model%a%error(k)) * abs(term)
          end associate
          next = total + term
          part = next - total
          lost = lost + ((total - (next - part)) + (term - part))
          total = next
        end do
        row%range(side) = real(total + lost, rp)
        row%range_error(side) = real(error + EPS * abs(row%range(side)), sp)
      end do
      row%largest = real(largest, sp)
      row%drifted = .false.
    end associate
  end subroutine sum_range

  ! For a decision that hangs on the error of the range.
  subroutine sharpen_range(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i

    if (.not. model%rows(i)%drifted) return
    if (affords(model, 2 * length(model%a%rows, i))) call sum_range(model, i)
  end subroutine sharpen_range

  ! How far the finite terms of a row can rise from their least before they reach its upper bound,
  ! or likewise fall.
  pure real(rp) function slack_of(row, side)
    type(row_type), intent(in) :: row
    integer, intent(in) :: side

    slack_of = OUTWARD(side) * (row%bound(side) - row%range(opposite(side)))
  end function slack_of

  pure real(rp) function slack_error(row, side)
    type(row_type), intent(in) :: row
    integer, intent(in) :: side

    slack_error = row%error(side) + row%range_error(opposite(side))
  end function slack_error

  ! Whether the row and the bounds of its other variables make a finite bound of this one redundant.
  ! A solver's error in the row then reaches that bound, magnified, so the entry must not be small.
  pure logical function implies_bound(row, coefficient, column, side) result(implies)
    type(row_type), intent(in) :: row
    real(rp), intent(in) :: coefficient
    type(column_type), intent(in) :: column
    integer, intent(in) :: side
    real(rp) :: origin, excess, error
    integer :: limit

    implies = .false.
    limit = through(coefficient, side)
    origin = column%bound(opposite(side))
    if (row%infinite(opposite(limit)) /= merge(0, 1, is_finite(origin))) return
    if (.not. is_finite(origin)) origin = 0
    excess = slack_of(row, limit) - abs(coefficient) * OUTWARD(side) * (column%bound(side) - origin)
    error = slack_error(row, limit) + abs(coefficient) * column%error(side)
    if (.not. excess <= error) return
    implies = is_trusted(column%bound(side), (excess + error) / abs(coefficient)) &
              .and. row%largest * max(1.0_sp, column%gain) <= MOST_GAIN * abs(coefficient)
  end function implies_bound

  ! Whether the problem would be the same without this bound. That is so if it is infinite.
  logical function is_implied(model, j, side)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side
    integer(ip) :: k

    is_implied = .not. is_finite(model%columns(j)%bound(side))
    if (is_implied .or. .not. model%columns(j)%seems_implied(side)) return
    if (.not. affords(model, length(model%a%columns, j))) return
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k))
        is_implied = implies_bound(model%rows(entry%index), entry%value, model%columns(j), side)
      end associate
      if (is_implied) return
    end do
    model%columns(j)%seems_implied(side) = .false.
  end function is_implied
end module ranges
