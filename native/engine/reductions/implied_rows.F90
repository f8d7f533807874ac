! Inequalities that the other rows make redundant, through the bounds that those imply on x.
!
! The implied bounds live only during this search, so restore has nothing to do. A row must not go
! on the strength of a bound that it gave itself. If one that seems redundant has given any, the
! bounds are found again without all such rows. Most large models have none, so there a sample of
! the inequalities is tried first.
module implied_rows
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, bool, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_rows
  use implied_row_samples, only: sample_seems_implied
  use matrices, only: entry_type, length
  use models, only: affords, give_up, halt, is_equality, model_type
  use redundant_rows, only: IMPLIED_BY_ROWS, drop_sides
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: is_exact_enough
  implicit none
  private
  public :: remove_implied_rows

  ! Stands for the solver's error in a row, so that a chain which magnifies it is cut short.
  real(rp), parameter :: ROW_ERROR = 16 * EPS

  type :: limit_type
    real(rp) :: value, error
  end type limit_type

  type :: row_state
    logical(bool) :: has_given(2), is_redundant(2)
  end type row_state

contains

  subroutine remove_implied_rows(model)
    type(model_type), intent(inout) :: model
    type(limit_type), allocatable :: box(:, :)
    type(row_state), allocatable :: states(:)
    integer(ip) :: i, changed, made_before
    integer :: failed
    logical :: is_circular

    changed = take_changed_rows(model)
    if (changed <= model%rows_left / 16) return
    if (.not. affords(model, model%rows_left)) return
    if (.not. sample_seems_implied(model, changed)) return
    allocate (box(2, size(model%columns, kind=ip)), states(size(model%rows, kind=ip)), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do i = 1, size(states, kind=ip)
      states(i)%is_redundant = .false.
    end do
    made_before = model%transformations
    call start_box(model, box, states)
    ! Where one round finds nothing a second seldom does, and a third adds nothing.
    call narrow_box(model, box, states)
    if (finds_redundant(model, box, states)) then
      call narrow_box(model, box, states)
      is_circular = finds_redundant(model, box, states)
      if (is_circular) is_circular = any(states%is_redundant(LOWER) .and. states%has_given(LOWER)) &
                                     .or. any(states%is_redundant(UPPER) .and. states%has_given(UPPER))
      if (is_circular) then
        call start_box(model, box, states)
        call narrow_box(model, box, states)
        call narrow_box(model, box, states)
      end if
      do i = 1, size(states, kind=ip)
        if (.not. any(states(i)%is_redundant)) cycle
        if (is_circular) states(i)%is_redundant = states(i)%is_redundant .and. redundant_sides(model, box, i)
        call drop_sides(model, i, logical(states(i)%is_redundant), IMPLIED_BY_ROWS)
      end do
    end if
    if (model%transformations - made_before <= model%rows_left / 64) call give_up(model)
  end subroutine remove_implied_rows

  logical function finds_redundant(model, box, states) result(finds)
    type(model_type), intent(in) :: model
    type(limit_type), intent(in) :: box(2, *)
    type(row_state), intent(inout) :: states(size(model%rows))
    integer(ip) :: i

    finds = .false.
    do i = 1, size(states, kind=ip)
      if (length(model%a%rows, i) == 0 .or. is_equality(model%rows(i))) cycle
      states(i)%is_redundant = redundant_sides(model, box, i)
      finds = finds .or. any(states(i)%is_redundant)
    end do
  end function finds_redundant

  pure subroutine start_box(model, box, states)
    type(model_type), intent(in) :: model
    type(limit_type), intent(out) :: box(2, size(model%columns))
    type(row_state), intent(inout) :: states(size(model%rows))
    integer(ip) :: i, j
    integer :: side

    do j = 1, size(model%columns, kind=ip)
      do side = LOWER, UPPER
        box(side, j) = limit_type(model%columns(j)%bound(side), model%columns(j)%error(side))
      end do
    end do
    do i = 1, size(states, kind=ip)
      states(i)%has_given = .false.
    end do
  end subroutine start_box

  subroutine narrow_box(model, box, states)
    type(model_type), intent(inout) :: model
    type(limit_type), intent(inout) :: box(2, *)
    type(row_state), intent(inout) :: states(size(model%rows))
    integer(ip) :: i
    integer :: side

    do i = 1, size(states, kind=ip)
      if (length(model%a%rows, i) == 0) cycle
      if (.not. affords(model, length(model%a%rows, i))) return
      do side = LOWER, UPPER
        if (is_finite(model%rows(i)%bound(side)) .and. .not. states(i)%is_redundant(side)) &
          call narrow_by_row(model, box, i, side, states(i))
      end do
    end do
  end subroutine narrow_box

  ! One end of a row's range over the box, less the infinite terms. It stops when they are too many.
  pure subroutine sum_over_box(model, box, i, side, most_infinite, total, infinite)
    type(model_type), intent(in) :: model
    type(limit_type), intent(in) :: box(2, *)
    integer(ip), value :: i
    integer, value :: side, most_infinite
    type(limit_type), intent(out) :: total
    integer, intent(out) :: infinite
    type(limit_type) :: limit
    real(rp) :: a, magnitude
    integer(ip) :: k

    total = limit_type(0, 0)
    magnitude = 0
    infinite = 0
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      a = model%a%rows%entries(k)%value
      limit = box(through(a, side), model%a%rows%entries(k)%index)
      if (is_finite(limit%value)) then
        total%value = total%value + a * limit%value
        total%error = total%error + abs(a) * limit%error
        magnitude = magnitude + abs(a * limit%value) + abs(total%value)
      else
        infinite = infinite + 1
        if (infinite > most_infinite) return
      end if
    end do
    total%error = total%error + model%rows(i)%entry_error * magnitude
  end subroutine sum_over_box

  pure subroutine narrow_by_row(model, box, i, limit, state)
    type(model_type), intent(in) :: model
    type(limit_type), intent(inout) :: box(2, *)
    integer(ip), value :: i
    integer, value :: limit
    type(row_state), intent(inout) :: state
    type(limit_type) :: rest, new
    type(entry_type) :: entry
    real(rp) :: slack, origin, width, inverse
    integer(ip) :: k
    integer :: infinite, side

    call sum_over_box(model, box, i, opposite(limit), 1, rest, infinite)
    slack = OUTWARD(limit) * (model%rows(i)%bound(limit) - rest%value)
    rest%error = rest%error + model%rows(i)%error(limit) + ROW_ERROR
    if (infinite > 1 .or. (infinite == 0 .and. slack < -rest%error)) return
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      entry = model%a%rows%entries(k)
      side = through(entry%value, limit)
      origin = box(opposite(side), entry%index)%value
      width = OUTWARD(side) * (box(side, entry%index)%value - origin)
      if (infinite == 0 .and. slack >= 0.999_rp * abs(entry%value) * width) cycle
      if (infinite == 1 .and. is_finite(origin)) cycle
      if (infinite == 1) origin = 0
      inverse = 1 / abs(entry%value)
      new%value = origin + OUTWARD(side) * slack * inverse
      new%error = rest%error * inverse + 2 * model%rows(i)%entry_error * abs(new%value - origin)
      if (OUTWARD(side) * (box(side, entry%index)%value - new%value) <= new%error) cycle
      if (.not. is_exact_enough(new%value, new%error)) cycle
      box(side, entry%index) = new
      state%has_given(limit) = .true.
    end do
  end subroutine narrow_by_row

  pure function redundant_sides(model, box, i) result(is_redundant)
    type(model_type), intent(in) :: model
    type(limit_type), intent(in) :: box(2, *)
    integer(ip), intent(in) :: i
    logical(bool) :: is_redundant(2)
    type(limit_type) :: reach
    real(rp) :: excess, error
    integer :: side, infinite

    is_redundant = .false.
    do side = LOWER, UPPER
      if (.not. is_finite(model%rows(i)%bound(side))) cycle
      call sum_over_box(model, box, i, side, 0, reach, infinite)
      excess = OUTWARD(side) * (reach%value - model%rows(i)%bound(side))
      error = reach%error + model%rows(i)%error(side)
      is_redundant(side) = infinite == 0 .and. excess <= error .and. is_exact_enough(model%rows(i)%bound(side), excess + error)
    end do
  end function redundant_sides
end module implied_rows
