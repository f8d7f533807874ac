! Adding multiples of an equality to other rows: first as a plan, which may be declined, then for real.
module combinations
  use kinds, only: EPS, LOWER, ip, rp, sp
  use edits, only: add_entry, change_entry, remove_entry, shift_row
  use matrices, only: find_entry, length, search_cost
  use models, only: affords, has_grown, may_carry, model_type, planned_entry
  use tolerances, only: LEAST_ENTRY, MOST_ENTRY_ERROR, MOST_SWELLING
  implicit none
  private
  public :: plan_combination, shift_by_combination, carry_out_plan

contains

  ! Add to the plan what becomes of a row when its entry at `cancelled` is cancelled by the equality's
  ! entry at `pivot`. `growth` rises by the number of the row's other entries that come, and falls by
  ! those that go. False if that could not end within `most_growth`, or a number would be unsafe.
  logical function plan_combination(model, equality, pivot, row, cancelled, growth, most_growth) result(is_safe)
    type(model_type), intent(inout) :: model
    integer(ip), value :: equality, pivot, row, cancelled, most_growth
    integer(ip), intent(inout) :: growth
    real(rp) :: factor, factor_error, value, error, smallest
    integer(ip) :: k, column, position, grown

    is_safe = .false.
    if (length(model%a%rows, equality) > size(model%plan, kind=ip) - model%planned) return
    call find_shift(model, equality, pivot, cancelled, value, error)
    if (has_grown(model, value) .or. .not. may_carry(model, minval(abs(model%rows(row)%bound + value)), error)) return
    if (abs(value) > MOST_SWELLING * (1 + minval(abs(model%rows(row)%bound)))) return

    factor = -model%a%rows%entries(cancelled)%value / model%a%rows%entries(pivot)%value
    factor_error = 2 * EPS + model%a%error(cancelled) + model%a%error(pivot)
    smallest = min(LEAST_ENTRY, abs(model%a%rows%entries(cancelled)%value))
    grown = 0
    do k = model%a%rows%lines(equality)%first, model%a%rows%lines(equality)%last
      if (k == pivot) cycle
      column = model%a%rows%entries(k)%index
      if (.not. affords(model, search_cost(model%a, row, column))) return
      position = find_entry(model%a, row, column)
      value = factor * model%a%rows%entries(k)%value
      error = (factor_error + EPS + model%a%error(k)) * abs(value)
      if (position == 0) then
        grown = grown + 1
        if (growth + grown > most_growth) return
      else
        error = error + (EPS + model%a%error(position)) * abs(model%a%rows%entries(position)%value)
        value = value + model%a%rows%entries(position)%value
      end if
      if (position /= 0 .and. abs(value) <= error) then
        value = 0
        grown = grown - 1
      else if (error >= MOST_ENTRY_ERROR * abs(value) .or. abs(value) < smallest .or. has_grown(model, value)) then
        return
      else
        error = max(0.0_rp, error / abs(value) - EPS)
        if (is_exact(model, k, position, pivot, cancelled, value)) error = 0
      end if
      model%planned = model%planned + 1
      model%plan(model%planned) = planned_entry(row, column, position, real(error, sp), value)
    end do
    if (allocated(model%longest)) then
      if (length(model%a%rows, row) + grown - 1 > model%longest(row)) return
    end if
    growth = growth + grown
    is_safe = .true.
  end function plan_combination

  ! Small whole numbers stay exact, however long the chain: networks and time steps are made of them.
  pure logical function is_exact(model, source, target, pivot, cancelled, value)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: source, target, pivot, cancelled
    real(rp), intent(in) :: value

    is_exact = abs(model%a%rows%entries(pivot)%value) == 1 .and. abs(value) < 1000
    if (is_exact) is_exact = is_whole(pivot) .and. is_whole(cancelled) .and. is_whole(source)
    if (is_exact .and. target /= 0) is_exact = is_whole(target)

  contains

    pure logical function is_whole(position)
      integer(ip), intent(in) :: position

      associate (entry => model%a%rows%entries(position)%value)
        is_whole = model%a%error(position) == 0 .and. abs(entry) < 1000
        if (is_whole) is_whole = entry == real(int(entry), rp)
      end associate
    end function is_whole
  end function is_exact

  ! What the combination adds to the row's bounds.
  pure subroutine find_shift(model, equality, pivot, cancelled, amount, error)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: equality, pivot, cancelled
    real(rp), intent(out) :: amount, error
    real(rp) :: factor

    factor = -model%a%rows%entries(cancelled)%value / model%a%rows%entries(pivot)%value
    amount = factor * model%rows(equality)%bound(LOWER)
    error = abs(factor) * model%rows(equality)%error(LOWER) &
            + abs(amount) * (2 * EPS + model%a%error(cancelled) + model%a%error(pivot))
  end subroutine find_shift

  pure subroutine shift_by_combination(model, equality, pivot, row, cancelled)
    type(model_type), intent(inout) :: model
    integer(ip), value :: equality, pivot, row, cancelled
    real(rp) :: amount, error

    call find_shift(model, equality, pivot, cancelled, amount, error)
    call shift_row(model, row, amount, error)
  end subroutine shift_by_combination

  ! Give the planned entries their values. The changes come first, while their positions hold.
  ! Between the two calls, the caller removes what it has cancelled, which makes room.
  subroutine carry_out_plan(model, changes)
    type(model_type), intent(inout) :: model
    logical, intent(in) :: changes
    type(planned_entry) :: entry
    integer(ip) :: k

    do k = 1, model%planned
      entry = model%plan(k)
      if (changes .neqv. (entry%position /= 0 .and. entry%value /= 0)) cycle
      if (changes) then
        call change_entry(model, entry%row, entry%position, entry%value, real(entry%error, rp))
      else if (entry%position == 0) then
        call add_entry(model, entry%row, entry%column, entry%value, real(entry%error, rp))
      else
        call remove_entry(model, entry%row, find_entry(model%a, entry%row, entry%column))
      end if
    end do
  end subroutine carry_out_plan
end module combinations
