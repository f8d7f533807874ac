! Dominated columns, and rows that must be active, from bounds on the multipliers.
!
! The sides of a row give the sign of its y. A linear variable that can rise without end has
! z(j) = g(j) - (A'y)(j) >= 0, and rows that do not stop it only lower that. So if at most row i stops
! it, a(i,j) y(i) <= g(j). Such bounds may decide the sign of another z(k), or of y(i) itself.
!
! The bounds kept here are only hints. Each is derived again from its source column when a proof
! uses it, and that column stays in the model. So restore finds the signs that were proved.
module dual_bounds
  use kinds, only: EPS, INFINITE, LOWER, OUTWARD, UPPER, ip, is_finite, opposite, rp, through
  use active_rows, only: make_equality
  use agenda, only: take_changed_columns, take_changed_rows
  use fixed_columns, only: DOMINATED, fix_at_bound
  use hessians, only: diagonal_of, partner, partners
  use implied_bounds, only: is_made_free
  use matrices, only: entry_type, find_entry, length, search_cost
  use models, only: affords, halt, has_grown, is_equality, may_change_sign, may_transform, may_vanish, model_type
  use ranges, only: is_implied
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: LARGEST_CHOICE, MOST_GAIN, is_conclusive, may_be_noise
  use verdicts, only: add_to_ray, find_unbounded
  use work_lists, only: NEW_HINTS => SPARE, hand_line_to, take
  implicit none
  private
  public :: multiplier_hint, analyse_dual_bounds

  type :: multiplier_hint
    real(rp) :: bound(2)
    integer(ip) :: source(2)   ! the column that gave each bound, or 0 if the row's sides did
  end type multiplier_hint

  ! A sum, with a bound on its rounding error.
  type :: estimate
    real(rp) :: value, error
  end type estimate

contains

  subroutine analyse_dual_bounds(model, hints)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), allocatable, intent(inout) :: hints(:)
    integer(ip) :: k, j, count
    integer :: side, failed

    if (.not. allocated(hints)) then
      allocate (hints(size(model%rows, kind=ip)), stat=failed)
      if (failed /= 0) call halt(model, OUT_OF_MEMORY)
      if (failed /= 0) return
      do k = 1, size(hints, kind=ip)
        do side = LOWER, UPPER
          call take_sign(model, hints, k, side)
        end do
      end do
    end if
    do k = 1, take_changed_rows(model)
      do side = LOWER, UPPER
        if (hints(model%news(k))%source(side) == 0) call take_sign(model, hints, model%news(k), side)
      end do
    end do
    do k = 1, take_changed_columns(model)
      j = model%news(k)
      if (length(model%a%columns, j) == 0 .and. model%columns(j)%is_linear) cycle
      do side = LOWER, UPPER
        if (.not. model%columns(j)%alive) exit
        if (model%columns(j)%locks(side) > model%columns(j)%hinted(side)) cycle
        if (is_promising(model, hints, j, side)) call fix_if_dominated(model, hints, j, side)
      end do
      do side = LOWER, UPPER
        associate (column => model%columns(j))
          if (column%locks(side) > 1 .or. .not. (column%seems_implied(side) .and. column%is_linear)) cycle
        end associate
        call offer_bounds(model, hints, j, side)
      end do
    end do
    call take(model%changed_rows, NEW_HINTS, model%news, count)
    do k = 1, count
      call announce_hints(model, hints(model%news(k)), model%news(k))
    end do
  end subroutine analyse_dual_bounds

  pure subroutine take_sign(model, hints, i, side)
    type(model_type), intent(in) :: model
    type(multiplier_hint), intent(inout) :: hints(*)
    integer(ip), intent(in) :: i
    integer, intent(in) :: side

    hints(i)%bound(side) = merge(OUTWARD(side) * INFINITE, 0.0_rp, is_finite(model%rows(i)%bound(opposite(side))))
    hints(i)%source(side) = 0
  end subroutine take_sign

  ! Column j can move without end towards `side`, and at most one row stops it.
  subroutine offer_bounds(model, hints, j, side)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(inout) :: hints(*)
    integer(ip), value :: j
    integer, value :: side
    type(entry_type) :: entry
    real(rp) :: bound
    integer(ip) :: k, i
    integer :: own
    logical :: stops

    if (.not. affords(model, length(model%a%columns, j))) return
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      i = entry%index
      own = through(entry%value, side)
      stops = is_finite(model%rows(i)%bound(own))
      if (model%columns(j)%locks(side) /= merge(1, 0, stops)) cycle
      bound = model%columns(j)%cost / entry%value
      if (has_grown(model, bound) .or. model%rows(i)%largest > MOST_GAIN * abs(entry%value)) cycle
      if (stops .and. OUTWARD(own) * bound <= 0 .and. .not. is_equality(model%rows(i))) then
        call activate_row(model, entry, j, side)
        if (is_equality(model%rows(i)) .and. hints(i)%source(opposite(own)) == 0) call take_sign(model, hints, i, opposite(own))
      end if
      if (.not. OUTWARD(own) * bound < OUTWARD(own) * hints(i)%bound(own)) cycle
      hints(i)%bound(own) = bound
      hints(i)%source(own) = j
      call hand_line_to(model%changed_rows, NEW_HINTS, i)
    end do
  end subroutine offer_bounds

  ! Column j moves until the row of `entry` stops it, and loses nothing by that.
  subroutine activate_row(model, entry, j, side)
    type(model_type), intent(inout) :: model
    type(entry_type), intent(in) :: entry
    integer(ip), value :: j
    integer, value :: side

    associate (row => model%rows(entry%index), own => through(entry%value, side))
      if (may_change_sign(model, model%columns(j)%cost, real(model%columns(j)%cost_error, rp))) return
      if (may_be_noise(model%columns(j)%cost, real(model%columns(j)%cost_error, rp))) then
        ! It gains nothing either, so it must not go far.
        if (abs(row%bound(own)) > LARGEST_CHOICE * abs(entry%value)) return
        if (length(model%a%columns, j) == 1) return
      end if
      if (may_vanish(model, row%error(own))) return
      if (.not. is_made_free(model, j, side)) return
      if (may_transform(model, 1_ip)) call make_equality(model, entry%index, own)
    end associate
  end subroutine activate_row

  ! Only a column whose every lock has a hint needs another look.
  subroutine announce_hints(model, hint, i)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(in) :: hint
    integer(ip), value :: i
    logical :: counts
    integer(ip) :: k
    integer :: own, side

    if (.not. affords(model, length(model%a%rows, i))) return
    do own = LOWER, UPPER
      if (hint%source(own) == 0) cycle
      ! A bound on y(i) where the row's sides give one already is no news to the count.
      counts = is_finite(model%rows(i)%bound(opposite(own))) .and. .not. model%rows(i)%has_hinted(own)
      model%rows(i)%has_hinted(own) = model%rows(i)%has_hinted(own) .or. counts
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        associate (entry => model%a%rows%entries(k), column => model%columns(model%a%rows%entries(k)%index))
          side = through(-entry%value, own)
          column%hinted(side) = column%hinted(side) + merge(1, 0, counts)
          if (column%locks(side) <= column%hinted(side)) call hand_line_to(model%changed_columns, model%step, entry%index)
        end associate
      end do
    end do
  end subroutine announce_hints

  subroutine revisit_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer(ip) :: k

    if (.not. affords(model, length(model%a%rows, i))) return
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      call hand_line_to(model%changed_columns, model%step, model%a%rows%entries(k)%index)
    end do
  end subroutine revisit_row

  ! Whether, by the hints, the objective loses nothing as x(j) moves towards `side`. Few columns
  ! get past their first entry.
  logical function is_promising(model, hints, j, side)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(in) :: hints(*)
    integer(ip), value :: j
    integer, value :: side
    real(rp) :: slope, size, term
    integer(ip) :: k
    integer :: own

    is_promising = .false.
    slope = model%columns(j)%cost
    size = abs(slope)
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k))
        own = through(-entry%value, side)
        term = entry%value * hints(entry%index)%bound(own)
        if (hints(entry%index)%source(own) == j) term = merge(INFINITE, 0.0_rp, &
          is_finite(model%rows(entry%index)%bound(opposite(own))))
      end associate
      if (.not. is_finite(term)) exit
      slope = slope - term
      size = size + abs(term)
    end do
    if (k - model%a%columns%lines(j)%first > 8) then
      if (.not. affords(model, k - model%a%columns%lines(j)%first)) return
    end if
    if (k <= model%a%columns%lines(j)%last) return
    is_promising = OUTWARD(side) * slope <= 100 * EPS * size .or. .not. model%columns(j)%is_linear
  end function is_promising

  subroutine fix_if_dominated(model, hints, j, side)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(inout) :: hints(*)
    integer(ip), value :: j
    integer, value :: side
    type(estimate) :: slope   ! the most that z(j) can be on the side at which it would stop the move
    real(rp) :: gain, bound

    slope = estimate(model%columns(j)%cost, model%columns(j)%cost_error)
    if (.not. affords(model, length(model%a%columns, j) + partners(model, j))) return
    if (.not. model%columns(j)%is_linear) call add_curvature(model, j, side, slope)
    if (.not. is_finite(slope%value)) return
    if (.not. add_rows(model, hints, j, side, slope, commits=.false.)) return
    gain = -OUTWARD(side) * slope%value
    if (gain < -slope%error) return
    bound = model%columns(j)%bound(side)
    if (is_finite(bound)) then
      ! A slope that cannot be told from zero must not be followed far, nor with too few digits.
      if (may_be_noise(gain, slope%error) .and. abs(bound) > LARGEST_CHOICE) return
      if (gain <= slope%error .and. slope%error > 1e3 * EPS * (1 + abs(model%columns(j)%cost))) return
      if (add_rows(model, hints, j, side, slope, commits=.true.)) call fix_at_bound(model, j, side, DOMINATED)
    else if (is_conclusive(gain, slope%error)) then
      if (add_rows(model, hints, j, side, slope, commits=.true.)) call prove_unbounded(model, hints, j, side)
    end if
  end subroutine fix_if_dominated

  pure subroutine add_curvature(model, j, side, slope)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j
    integer, intent(in) :: side
    type(estimate), intent(inout) :: slope
    type(entry_type) :: entry
    real(rp) :: relative
    integer(ip) :: number
    integer :: own

    do number = 0, partners(model, j)
      entry = entry_type(diagonal_of(model, j), j, 0)
      if (number > 0) entry = partner(model, j, number)
      if (entry%value == 0) cycle
      own = through(entry%value, side)
      associate (other => model%columns(entry%index))
        slope%value = slope%value + entry%value * other%bound(own)
        if (.not. is_finite(slope%value)) return
        relative = 2 * EPS + merge(model%diagonal_error(j), model%coupling_error(j), number == 0)
        slope%error = slope%error + abs(entry%value) * (other%error(own) + relative * abs(other%bound(own))) + EPS * abs(slope%value)
      end associate
    end do
  end subroutine add_curvature

  ! Take A'y from the slope, with each bound derived afresh. False if one no longer holds. With
  ! `commits`, the redundant bounds that the sources must not have are dropped.
  logical function add_rows(model, hints, j, side, slope, commits) result(holds)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(inout) :: hints(*)
    integer(ip), value :: j
    integer, value :: side
    type(estimate), intent(inout) :: slope
    logical, intent(in) :: commits
    type(entry_type) :: entry
    real(rp) :: factor
    integer(ip) :: k, source, position
    integer :: own

    holds = .true.
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      own = through(-entry%value, side)
      source = hints(entry%index)%source(own)
      if (source == 0 .or. source == j) then
        holds = .not. is_finite(model%rows(entry%index)%bound(opposite(own)))
        if (holds) cycle
        return
      end if
      position = source_entry(model, entry%index, source, own, commits)
      holds = position /= 0
      if (.not. holds) then
        call take_sign(model, hints, entry%index, own)
        call revisit_row(model, entry%index)   ! for another source
        return
      end if
      hints(entry%index)%bound(own) = model%columns(source)%cost / model%a%rows%entries(position)%value
      factor = entry%value / model%a%rows%entries(position)%value
      slope%value = slope%value - factor * model%columns(source)%cost
      slope%error = slope%error + EPS * abs(slope%value) + abs(factor) * (model%columns(source)%cost_error &
                    + 2 * model%rows(entry%index)%entry_error * abs(model%columns(source)%cost))
    end do
  end function add_rows

  ! The position of the entry through which a column still bounds y(i) on this side, or 0.
  integer(ip) function source_entry(model, i, source, side, commits) result(position)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, source
    integer, value :: side
    logical, intent(in) :: commits
    integer :: towards
    logical :: holds

    position = 0
    if (.not. model%columns(source)%is_linear) return
    if (affords(model, search_cost(model%a, i, source))) position = find_entry(model%a, i, source)
    if (position == 0) return
    towards = through(model%a%rows%entries(position)%value, side)
    holds = model%columns(source)%locks(towards) == merge(1, 0, is_finite(model%rows(i)%bound(side)))
    if (holds .and. commits) then
      holds = is_made_free(model, source, towards)
    else if (holds) then
      holds = is_implied(model, source, towards)
    end if
    if (.not. holds) position = 0
  end function source_entry

  ! Along the ray, each source undoes what column j does to its row.
  subroutine prove_unbounded(model, hints, j, side)
    type(model_type), intent(inout) :: model
    type(multiplier_hint), intent(in) :: hints(*)
    integer(ip), value :: j
    integer, value :: side
    type(entry_type) :: entry
    integer(ip) :: k, source

    call find_unbounded(model, j, side, 'can improve the objective without end')
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      source = hints(entry%index)%source(through(-entry%value, side))
      if (source == 0 .or. source == j) cycle
      call add_to_ray(model, source, &
                      -OUTWARD(side) * entry%value / model%a%rows%entries(find_entry(model%a, entry%index, source))%value)
    end do
  end subroutine prove_unbounded
end module dual_bounds
