! What solving a row for one of its variables does to errors and to costs, over the whole chain of
! such steps. A step with a good pivot is still declined if the chain has gone too far.
!
! If x(j) = r x(k) + ..., then x(j) moves by r for each unit of x(k), and whatever was solved for in
! terms of x(j) moves by r times its gain, on top of what x(k) does to it directly. The multiplier of
! the row depends in the same way on those of the column's other rows.
module magnification
  use kinds, only: EPS, ip, rp, sp
  use edits, only: shift_constant, shift_cost
  use matrices, only: entry_type
  use models, only: has_grown, model_type
  use tolerances, only: LEAST_PIVOT, MOST_CHAIN_GAIN, MOST_GAIN, MOST_SWELLING
  implicit none
  private
  public :: may_solve_for, solve_for, gain_after, gains_too_much

  ! Solvers take a cost for zero if it is small enough, however far its variable can move. So a cost
  ! that is passed on must keep this share of what it was at first, or of 1.
  real(rp), parameter :: LEAST_COST_SHARE = 1e-4_rp

contains

  pure real(sp) function gain_after(own, passed, ratio)
    real(sp), intent(in) :: own, passed
    real(rp), intent(in) :: ratio

    gain_after = real(max(abs(ratio), own + passed * abs(ratio)), sp)
  end function gain_after

  pure logical function gains_too_much(own, passed, ratio)
    real(sp), intent(in) :: own, passed
    real(rp), intent(in) :: ratio

    gains_too_much = gain_after(own, passed, ratio) > MOST_GAIN .or. (passed > 1 .and. passed * abs(ratio) > MOST_CHAIN_GAIN)
  end function gains_too_much

  ! Whether row i may be solved for the variable of the entry at `pivot`. This visits the row and
  ! the column. A variable that keeps its bounds, as a slack does, needs no good pivot.
  pure logical function may_solve_for(model, i, pivot, keeps_bounds) result(may)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i, pivot
    logical, intent(in) :: keeps_bounds
    real(rp) :: inverse, ratio, passed, in_row, in_column
    integer(ip) :: j, k

    may = .false.
    j = model%a%rows%entries(pivot)%index
    inverse = 1 / abs(model%a%rows%entries(pivot)%value)
    in_row = 1
    associate (solved => model%columns(j))
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        if (k == pivot) cycle
        ratio = abs(model%a%rows%entries(k)%value) * inverse
        in_row = max(in_row, ratio)
        associate (other => model%columns(model%a%rows%entries(k)%index))
          if (gains_too_much(other%gain, solved%gain, ratio)) return
          passed = ratio * abs(solved%cost)
          if (passed < LEAST_COST_SHARE * solved%cost_origin .and. passed > abs(other%cost)) return
          if (passed > MOST_SWELLING * (1 + abs(other%cost))) return
        end associate
      end do
      if (has_grown(model, solved%cost * in_row) .or. has_grown(model, solved%cost * inverse)) return
    end associate
    if (in_row * model%options%least_pivot > 1) return

    in_column = 1
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k))
        if (entry%index == i) cycle
        ratio = abs(entry%value) * inverse
        in_column = max(in_column, ratio)
        if (gains_too_much(model%rows(entry%index)%gain, model%rows(i)%gain, ratio)) return
      end associate
    end do
    may = keeps_bounds .or. min(in_row, in_column) * LEAST_PIVOT <= 1
  end function may_solve_for

  ! Pass the variable's gain and its cost on to the rest of the row, which has the given value.
  ! `cost` and `error` are the variable's.
  pure subroutine solve_for(model, i, pivot, value, cost, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, pivot
    real(rp), value :: value, cost, error
    type(entry_type) :: entry
    real(rp) :: inverse, multiplier, multiplier_error
    integer(ip) :: j, k

    j = model%a%rows%entries(pivot)%index
    inverse = 1 / abs(model%a%rows%entries(pivot)%value)
    multiplier = cost / model%a%rows%entries(pivot)%value
    multiplier_error = error * inverse + (EPS + model%a%error(pivot)) * abs(multiplier)
    if (multiplier /= 0) call shift_constant(model, multiplier * value)
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      if (k == pivot) cycle
      entry = model%a%rows%entries(k)
      associate (other => model%columns(entry%index))
        other%gain = gain_after(other%gain, model%columns(j)%gain, entry%value * inverse)
        if (multiplier == 0) cycle
        if (abs(multiplier * entry%value) > abs(other%cost)) other%cost_origin = model%columns(j)%cost_origin
      end associate
      call shift_cost(model, entry%index, -multiplier * entry%value, &
                      abs(entry%value) * (multiplier_error + (EPS + model%a%error(k)) * abs(multiplier)))
    end do
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      if (entry%index /= i) &
        model%rows(entry%index)%gain = gain_after(model%rows(entry%index)%gain, model%rows(i)%gain, entry%value * inverse)
    end do
  end subroutine solve_for
end module magnification
