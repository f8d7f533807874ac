! A row whose variables are all linear and in no other row is a continuous knapsack problem. Sorted
! by their costs for each unit of the row, the cheap ones are at the bounds that fill it most, and the
! dear ones at the others. The one in between is basic, and its unit cost is the row's multiplier.
! The row's own slack takes part, at no cost.
!
! SEPARABLE_ROW   the multiplier; the row. `side` is the one reached, or 0. Its variables are then fixed.
module separable_rows
  use kinds, only: EPS, LOWER, UPPER, dp, ip, rp, through
  use agenda, only: take_changed_rows
  use edits, only: drop_row
  use fixed_columns, only: IN_SEPARABLE_ROW, fix_column
  use matrices, only: length
  use models, only: affords, halt, may_fix, may_transform, may_vanish, model_type
  use points, only: AT, point_type, shift_multiplier
  use recording, only: list_row, record
  use records, only: SEPARABLE_ROW, record_type
  use scenarios, only: contradict_row, give_up_unless, scenario_type
  use sorting, only: sort_by_key
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: LARGEST_CHOICE, is_trusted
  implicit none
  private
  public :: solve_separable_rows, undo_separable_row, replay_separable_row

  type :: item_type
    real(dp) :: entry, cost, bound(2)
    real(dp) :: value = 0
    integer :: side = 0   ! of the bound that it is at, or 0 if it is basic
  end type item_type

  integer, parameter :: SOLVED = 0, UNBOUNDED = -1   ! or else the side of the row that cannot be met

contains

  subroutine solve_separable_rows(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: number, i, k

    do number = 1, take_changed_rows(model)
      i = model%news(number)
      if (length(model%a%rows, i) < 2) cycle
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (j => model%a%rows%entries(k)%index)
          if (length(model%a%columns, j) > 1) exit
          if (.not. model%columns(j)%is_linear) exit
        end associate
      end do
      if (.not. affords(model, k - model%a%rows%lines(i)%first)) return
      if (k > model%a%rows%lines(i)%last) call solve_row(model, i)
    end do
  end subroutine solve_separable_rows

  subroutine solve_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    type(item_type), allocatable :: items(:)
    real(dp) :: multiplier, error
    integer(ip) :: k, first, count
    integer :: failed

    first = model%a%rows%lines(i)%first - 1
    count = length(model%a%rows, i)
    allocate (items(count + 1), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do k = 1, count
      associate (entry => model%a%rows%entries(first + k), column => model%columns(model%a%rows%entries(first + k)%index))
        if (may_vanish(model, maxval(column%error))) return
        items(k) = item_type(entry%value, column%cost, column%bound)
      end associate
    end do
    items(count + 1) = item_type(-1, 0, model%rows(i)%bound)
    if (knapsack(items, multiplier) /= SOLVED) return
    error = model%rows(i)%entry_error * sum(abs(items%entry * items%value))
    do k = 1, count + 1
      associate (item => items(k))
        if (item%side == 0 .and. .not. is_trusted(real(item%value, rp), real(error / abs(item%entry), rp))) return
        if (.not. may_fix(model, real(item%value, rp))) return
        ! A gain that may be rounding must not be followed far.
        if (abs(item%value) > LARGEST_CHOICE .and. item%side /= 0 .and. item%bound(LOWER) < item%bound(UPPER) .and. &
            abs(item%cost - multiplier * item%entry) <= sqrt(EPS) * (1 + abs(item%cost))) return
      end associate
    end do
    if (.not. may_transform(model, count + 1)) return

    call record(model, SEPARABLE_ROW, row=i, side=items(count + 1)%side, numbers=[real(multiplier, rp)])
    call list_row(model, i, 0_ip)
    call drop_row(model, i)
    do k = 1, count   ! nothing is inserted meanwhile, so the row's entries still lie there
      call fix_column(model, model%a%rows%entries(first + k)%index, real(items(k)%value, rp), 0.0_rp, items(k)%side, IN_SEPARABLE_ROW)
    end do
  end subroutine solve_row

  ! Minimise the cost, with the sum of entry times value at 0.
  integer function knapsack(items, multiplier) result(outcome)
    type(item_type), intent(inout) :: items(:)
    real(dp), intent(out) :: multiplier
    real(dp), allocatable :: least_after(:)
    real(rp), allocatable :: keys(:)
    integer(ip), allocatable :: order(:)
    real(dp) :: most_before, needed
    integer(ip) :: k, count, start, basic
    integer :: failed

    multiplier = 0
    outcome = UNBOUNDED
    count = size(items, kind=ip)
    allocate (least_after(0:count), keys(count), order(count), stat=failed)
    if (failed /= 0) return
    do k = 1, count
      keys(k) = real(items(k)%cost / items(k)%entry, rp)
      order(k) = k
    end do
    call sort_by_key(count, keys, order)
    least_after(count) = 0
    do start = count, 1, -1
      if (start == 1 .or. .not. abs(term(start, LOWER)) <= huge(needed)) exit
      least_after(start - 1) = least_after(start) + term(start, LOWER)
    end do
    most_before = 0
    needed = 0
    do basic = 1, count
      if (.not. most_before <= huge(needed)) return
      if (basic >= start) needed = -(most_before + least_after(basic))
      if (basic >= start .and. needed <= term(basic, UPPER)) exit
      most_before = most_before + term(basic, UPPER)
    end do
    outcome = LOWER
    if (basic > count) return
    outcome = UPPER
    if (basic == start .and. needed < term(basic, LOWER)) return

    outcome = SOLVED
    do k = 1, count
      associate (item => items(order(k)))
        item%side = merge(0, through(real(item%entry, rp), merge(UPPER, LOWER, k < basic)), k == basic)
        if (k /= basic) item%value = item%bound(item%side)
        if (k == basic) item%value = min(max(needed / item%entry, item%bound(LOWER)), item%bound(UPPER))
        if (k == basic) multiplier = item%cost / item%entry
      end associate
    end do

  contains

    pure real(dp) function term(place, side)
      integer(ip), intent(in) :: place
      integer, intent(in) :: side

      term = items(order(place))%entry * items(order(place))%bound(through(real(items(order(place))%entry, rp), side))
    end function term
  end function knapsack

  pure subroutine undo_separable_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer(ip) :: k

    call shift_multiplier(point, step, point%weight * step%numbers(1))
    do k = 1, size(step%indices, kind=ip)
      associate (z => point%z(step%indices(k)))
        if (abs(z) <= 2 * EPS * abs(step%values(k) * step%numbers(1)) * point%weight) z = 0
      end associate
    end do
    if (point%has_basis .and. any(step%side == [LOWER, UPPER])) point%row_status(step%row) = AT(step%side)
  end subroutine undo_separable_row

  ! The row is solved afresh, so this relies on none of its numbers.
  subroutine replay_separable_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step
    type(item_type), allocatable :: items(:)
    real(dp) :: multiplier
    integer(ip) :: k, count
    integer :: outcome

    count = size(step%indices, kind=ip)
    allocate (items(count + 1), stat=outcome)
    call give_up_unless(data, outcome == 0)
    if (outcome /= 0) return
    do k = 1, count
      items(k) = item_type(step%values(k), data%cost(step%indices(k)), data%columns(:, step%indices(k)))
    end do
    items(count + 1) = item_type(-1, 0, data%rows(:, step%row))
    outcome = knapsack(items, multiplier)
    call give_up_unless(data, outcome /= UNBOUNDED)
    if (outcome > 0) call contradict_row(data, step%row, outcome, step%indices, step%values)
    if (outcome /= SOLVED) return
    step%numbers(1) = real(multiplier, rp)
    step%side = items(count + 1)%side
    do k = 1, count
      data%columns(:, step%indices(k)) = items(k)%value
      data%chosen_side(step%indices(k)) = int(items(k)%side, kind(data%chosen_side))
    end do
  end subroutine replay_separable_row
end module separable_rows
