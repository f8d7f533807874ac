! An equality with two entries makes one variable a copy of the other, up to scale and shift. The
! copy passes its bounds on, and is substituted for, whatever its rows and its entries in H. If z(k)
! then points at a bound that was passed on, restore moves it through the row to the copy.
!
! BOUNDS_PASSED   the copy's entry; the other entry. `side` has the bounds that the other took on.
module doubleton_rows
  use kinds, only: EPS, LOWER, UPPER, dp, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_rows
  use edits, only: set_column_bound
  use hessians, only: diagonal_of, find_coupling, partners
  use matrices, only: entry_type, length
  use models, only: affords, has_grown, is_equality, is_running, may_transform, model_type
  use new_bounds, only: divided, has_side, interval_of, interval_type, narrow
  use points, only: AT, BASIC, nonbasic_side, point_type, side_of
  use recording, only: list_entry, record
  use records, only: BOUNDS_PASSED, record_type
  use scenarios, only: contradict_row, divided_by, give_up_unless, is_fixed, scenario_type, take_tighter
  use substitution, only: BY_DOUBLETON_ROW, plan_substitution, substitute
  implicit none
  private
  public :: remove_doubleton_rows, undo_passed_bounds, replay_passed_bounds

contains

  subroutine remove_doubleton_rows(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, i, count, first, last, pivot

    do while (is_running(model))
      count = take_changed_rows(model)
      if (count == 0) exit
      do k = 1, count
        i = model%news(k)
        if (length(model%a%rows, i) /= 2) cycle
        if (.not. is_equality(model%rows(i))) cycle
        first = model%a%rows%lines(i)%first
        last = first + 1
        pivot = merge(first, last, is_better_copy(model, i, model%a%rows%entries(first), model%a%rows%entries(last)))
        call remove_copy(model, i, pivot, first + last - pivot)
        if (model%rows(i)%alive) call remove_copy(model, i, first + last - pivot, pivot)
      end do
    end do
  end subroutine remove_doubleton_rows

  ! The larger coefficient goes, so that restore shrinks errors. Between like ones the shorter column
  ! goes, so that a chain takes n log n steps, and before that one whose shift costs no accuracy.
  pure logical function is_better_copy(model, i, one, other) result(is_better)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i
    type(entry_type), intent(in) :: one, other
    real(rp) :: lengths(2), ratio

    lengths = real([length(model%a%columns, one%index) + partners(model, one%index), &
                    length(model%a%columns, other%index) + partners(model, other%index)], rp)
    ratio = abs(one%value / other%value)
    if (max(ratio, 1 / ratio) > 100) then
      is_better = ratio > 1
    else if (maxval(lengths) > 4 * minval(lengths) + 32) then
      is_better = lengths(1) < lengths(2)
    else if (model%rows(i)%bound(LOWER) /= 0 .and. (model%columns(one%index)%is_linear .neqv. &
                                                    model%columns(other%index)%is_linear)) then
      is_better = model%columns(one%index)%is_linear
    else
      is_better = ratio > 1 .or. (ratio == 1 .and. lengths(1) <= lengths(2))
    end if
  end function is_better_copy

  subroutine remove_copy(model, i, pivot, staying)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, pivot, staying
    type(entry_type) :: copy, other
    type(interval_type) :: bounds, rest
    real(rp) :: excess, error
    integer :: side, sides
    logical :: is_safe

    copy = model%a%rows%entries(pivot)
    other = model%a%rows%entries(staying)
    do side = LOWER, UPPER
      associate (bound => model%columns(copy%index)%bound(through(copy%value, opposite(side))), &
                 bound_error => model%columns(copy%index)%error(through(copy%value, opposite(side))))
        rest%bound(side) = model%rows(i)%bound(LOWER) - copy%value * bound
        rest%error(side) = 0
        if (is_finite(bound)) rest%error(side) = model%rows(i)%error(LOWER) &
          + abs(copy%value) * (bound_error + (EPS + model%a%error(pivot)) * abs(bound))
      end associate
    end do
    bounds = interval_of(model%columns(other%index)%bound, model%columns(other%index)%error)
    call narrow(model, bounds, divided(rest, other%value, EPS + model%a%error(staying)), other%value, sides, is_safe, excess, error)
    ! Bounds that meet or cross are a matter for the analysis of the row's range.
    if (.not. is_safe .or. bounds%bound(LOWER) == bounds%bound(UPPER)) return
    if (sides /= 0) is_safe = affords(model, length(model%a%columns, other%index) + partners(model, other%index))
    if (is_safe .and. .not. model%columns(copy%index)%is_linear) is_safe = may_pass_curvature(model, i, copy, other)
    if (is_safe) is_safe = plan_substitution(model, i, pivot, 0_ip)
    if (is_safe) is_safe = may_transform(model, 1_ip)
    if (.not. is_safe) return

    if (sides /= 0 .or. model%options%is_for_replay) then
      call record(model, BOUNDS_PASSED, row=i, column=copy%index, side=sides, numbers=[copy%value])
      call list_entry(model, other%index, other%value)
    end if
    call substitute(model, i, pivot, BY_DOUBLETON_ROW)
    do side = LOWER, UPPER
      if (has_side(sides, side)) call set_column_bound(model, other%index, side, bounds%bound(side), bounds%error(side))
    end do
  end subroutine remove_copy

  logical function may_pass_curvature(model, i, copy, other) result(may)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: i
    type(entry_type), intent(in) :: copy, other
    ! The shift leaves a constant, which the objective may all but cancel. Solvers judge their
    ! progress without it, and so lose its digits.
    real(rp), parameter :: LARGEST_CONSTANT = merge(1e3_rp, 1e2_rp, rp == dp)
    ! What cancellation leaves on the diagonal may be rounding error, and make H indefinite.
    real(rp), parameter :: LEAST_REMAINDER = merge(1e-4_rp, 1e-2_rp, rp == dp)
    ! Like a cost, a curvature must not shrink to what solvers take for zero.
    real(rp), parameter :: LEAST_CURVATURE = 1e-4_rp
    real(rp) :: ratio, terms(3)
    integer(ip) :: position, count

    count = partners(model, copy%index)
    may = affords(model, count * min(1 + partners(model, other%index), 64_ip))
    if (.not. may) return
    ratio = -other%value / copy%value
    terms = [diagonal_of(model, other%index), ratio * ratio * diagonal_of(model, copy%index), 0.0_rp]
    position = find_coupling(model, copy%index, other%index)
    if (position /= 0) terms(3) = 2 * ratio * model%h%rows%entries(position)%value
    may = abs(sum(terms)) >= LEAST_REMAINDER * sum(abs(terms)) .and. .not. has_grown(model, sum(terms)) &
          .and. abs(sum(terms)) >= LEAST_CURVATURE * min(1.0_rp, abs(diagonal_of(model, copy%index))) &
          .and. abs(diagonal_of(model, copy%index)) * (model%rows(i)%bound(LOWER) / copy%value)**2 <= LARGEST_CONSTANT
  end function may_pass_curvature

  pure subroutine undo_passed_bounds(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: shift
    integer :: side

    associate (copy => step%column, a => step%numbers(1), other => step%indices(1), b => step%values(1))
      if (point%has_basis) then
        side = nonbasic_side(point%column_status(other), point%z(other), .false.)
        if (has_side(step%side, side)) then
          point%column_status(other) = BASIC
          point%column_status(copy) = AT(through(-a, through(b, side)))
        end if
      end if
      if (.not. has_side(step%side, side_of(point%z(other)))) return
      shift = point%z(other) / b
      point%y(step%row) = point%y(step%row) + shift
      point%z(copy) = -a * shift
      point%z(other) = 0
    end associate
  end subroutine undo_passed_bounds

  subroutine replay_passed_bounds(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    integer :: crossing

    associate (row => data%rows(:, step%row), copy => data%columns(:, step%column), a => step%numbers(1), b => step%values(1))
      call give_up_unless(data, is_fixed(row))
      if (.not. is_fixed(row)) return
      call take_tighter(data%columns(:, step%indices(1)), &
                        divided_by(row(LOWER) - a * [copy(through(a, UPPER)), copy(through(a, LOWER))], b), step%side, crossing)
      if (crossing /= 0) call contradict_row(data, step%row, through(b, crossing), [step%column, step%indices(1)], [a, b])
    end associate
  end subroutine replay_passed_bounds
end module doubleton_rows
