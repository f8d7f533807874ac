! Proving infeasibility by passing bounds along chains of rows. A row and the bounds of its other
! variables imply a bound on each variable, which other rows use in turn, until one cannot be met.
! The proof then goes back through these deductions: a weight that points at a deduced bound moves
! to the row that gave it, as in `tightening`.
!
! Every row and bound is first widened by a hair, so that a chain cannot magnify noise into a verdict.
! The new bounds live only during this search, so it changes nothing and leaves no record.
module propagation
  use kinds, only: LOWER, OUTWARD, UPPER, bool, dp, ip, is_finite, long, opposite, through
  use matrices, only: length
  use models, only: affords, halt, model_type
  use statuses, only: OUT_OF_MEMORY, PRIMAL_INFEASIBLE
  use tolerances, only: LARGEST_HAIR, LEAST_MISS
  use verdicts, only: find_infeasible
  implicit none
  private
  public :: propagate_bounds

  ! A new bound must gain the first share of the old one's size, or of the interval if that is less.
  ! If it gains the second, it is passed on without waiting for the next sweep.
  real(dp), parameter :: LEAST_GAIN = 1e-3_dp, URGENT_GAIN = 0.5_dp
  ! A longer row waits for the next sweep anyway, or it would be summed again for each link of a chain.
  integer(ip), parameter :: LONGEST_URGENT = 64

  ! The side `limit` of the row gave this bound to the column whose entry is at `position`.
  type :: deduction
    integer(ip) :: row, position
    integer :: limit
    real(dp) :: bound
  end type deduction

  ! Each end of a row's range over the box: the sum of its finite terms, the sum of their sizes, and how
  ! many are infinite. `widest` is the most that one variable can move the row.
  type :: row_range
    real(dp) :: total(2) = 0, magnitude(2) = 0, widest = 0
    integer(ip) :: infinite(2) = 0
  end type row_range

  type :: search_type
    real(dp), allocatable :: box(:, :)
    type(deduction), allocatable :: log(:)
    logical(bool), allocatable :: is_stale(:), is_queued(:)   ! by row. A stale one may give new bounds
    integer(ip), allocatable :: queue(:)                      ! a ring of the urgent rows
    integer(ip) :: logged = 0, front = 0, queued = 0
    logical :: goes_on = .true.
    real(dp) :: hair = 0                                      ! by which each row and bound is widened
    ! The conflict, if one is found: this row misses this side by this much.
    integer(ip) :: row = 0
    integer :: limit = 0
    real(dp) :: margin = 0
  end type search_type

contains

  ! The first conflict that a search meets may be so slight that the caller takes it for a hair. So a
  ! second search, with wider rows, looks for one that is beyond doubt.
  subroutine propagate_bounds(model)
    type(model_type), intent(inout) :: model
    type(search_type) :: first, second
    integer(long) :: budget

    if (.not. model%options%gives_verdicts .or. model%rows_left < 2) return
    budget = model%budget(model%step)
    call seek_conflict(model, first, LEAST_MISS / 10.0_dp)
    if (first%row == 0) return
    model%budget(model%step) = 2 * budget
    call seek_conflict(model, second, 4.0_dp * LARGEST_HAIR)
    if (second%row /= 0) call prove(model, second)
    if (second%row == 0) call prove(model, first)
  end subroutine propagate_bounds

  ! Sweeps run forwards and backwards in turn, since the rows of a chain are mostly written in order.
  ! The queue follows a chain whose rows are not.
  subroutine seek_conflict(model, search, hair)
    type(model_type), intent(inout) :: model
    type(search_type), intent(out) :: search
    real(dp), intent(in) :: hair
    integer(ip) :: m, i, k, logged_before
    logical :: is_forwards

    m = size(model%rows, kind=ip)
    search%hair = hair
    call start_search(model, search)
    is_forwards = .true.
    do while (search%goes_on)
      logged_before = search%logged
      do k = 1, m
        i = merge(k, m + 1_ip - k, is_forwards)
        if (search%is_stale(i) .and. search%goes_on) call visit_row(model, search, i)
      end do
      do while (search%queued > 0 .and. search%goes_on)
        i = search%queue(search%front)
        search%front = merge(0_ip, search%front + 1_ip, search%front == m - 1)
        search%queued = search%queued - 1
        search%is_queued(i) = .false.
        if (search%is_stale(i)) call visit_row(model, search, i)
      end do
      if (search%logged == logged_before) exit
      if (.not. affords(model, m / 8)) exit
      is_forwards = .not. is_forwards
    end do
  end subroutine seek_conflict

  subroutine start_search(model, search)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    integer(ip) :: m, i, j
    integer :: failed

    m = size(model%rows, kind=ip)
    allocate (search%box(2, size(model%columns, kind=ip)), search%log(model%columns_left + 16), search%is_stale(m), &
              search%is_queued(m), search%queue(0:m - 1), stat=failed)
    search%goes_on = failed == 0
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do j = 1, size(model%columns, kind=ip)
      search%box(:, j) = model%columns(j)%bound + OUTWARD * (10.0_dp * model%columns(j)%error + search%hair)
    end do
    do i = 1, m
      associate (row => model%rows(i))
        search%is_stale(i) = row%alive .and. any(is_finite(row%bound) .and. row%infinite(UPPER:LOWER:-1) <= 1)
      end associate
    end do
    search%is_queued = .false.
  end subroutine start_search

  subroutine visit_row(model, search, i)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    integer(ip), value :: i
    type(row_range) :: range
    real(dp) :: slack
    integer(ip) :: summed_at
    integer :: limit, far

    search%is_stale(i) = .false.
    search%goes_on = affords(model, length(model%a%rows, i))
    summed_at = -1
    do limit = LOWER, UPPER
      if (.not. (search%goes_on .and. is_finite(model%rows(i)%bound(limit)))) cycle
      if (summed_at /= search%logged) range = range_of(model, search%box, i)
      summed_at = search%logged
      far = opposite(limit)
      if (range%infinite(far) > 1) cycle
      slack = OUTWARD(limit) * (model%rows(i)%bound(limit) - range%total(far)) + search%hair &
              + 10 * error_of(model, i, limit, range%magnitude(far))
      if (range%infinite(far) == 0 .and. slack < 0) then
        if (-slack <= LEAST_MISS) cycle
        search%row = i
        search%limit = limit
        search%margin = -slack
        search%goes_on = .false.
      else if (slack < range%widest) then
        call deduce(model, search, i, limit, slack, range%infinite(far) == 1)
      end if
    end do
  end subroutine visit_row

  pure type(row_range) function range_of(model, box, i) result(range)
    type(model_type), intent(in) :: model
    real(dp), intent(in) :: box(2, *)
    integer(ip), intent(in) :: i
    real(dp) :: terms(2)
    integer(ip) :: k

    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      terms = model%a%rows%entries(k)%value * box(:, model%a%rows%entries(k)%index)
      terms = [min(terms(1), terms(2)), max(terms(1), terms(2))]
      range%widest = max(range%widest, terms(UPPER) - terms(LOWER))
      range%infinite = range%infinite + merge(0, 1, abs(terms) <= huge(terms))
      terms = merge(terms, 0.0_dp, abs(terms) <= huge(terms))
      range%total = range%total + terms
      range%magnitude = range%magnitude + abs(terms)
    end do
  end function range_of

  ! That of a side of the row less the sum of its terms, whose sizes add up to `magnitude`.
  pure real(dp) function error_of(model, i, limit, magnitude) result(error)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: i
    integer, intent(in) :: limit
    real(dp), intent(in) :: magnitude

    error = model%rows(i)%error(limit) + (model%rows(i)%entry_error + epsilon(error) * length(model%a%rows, i)) * magnitude
  end function error_of

  ! No variable can move further from the bound at which it helps this side than the slack allows.
  ! If one has no such bound, only that one gets a new bound.
  subroutine deduce(model, search, i, limit, slack, has_infinite_term)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    integer(ip), value :: i
    integer, value :: limit
    real(dp), value :: slack
    logical, value :: has_infinite_term
    real(dp) :: origin, old, new, width, gain
    integer(ip) :: k, j
    integer :: side

    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      j = model%a%rows%entries(k)%index
      associate (a => model%a%rows%entries(k)%value)
        side = through(a, limit)
        origin = search%box(opposite(side), j)
        old = search%box(side, j)
        width = OUTWARD(side) * (old - origin)
        if (has_infinite_term .eqv. abs(origin) <= huge(origin)) cycle
        if (slack >= abs(a) * width) cycle
        new = merge(0.0_dp, origin, has_infinite_term) + OUTWARD(side) * slack / abs(a)
      end associate
      if (.not. abs(new) < model%options%infinity) cycle
      gain = 1
      if (abs(old) <= huge(old)) gain = OUTWARD(side) * (old - new) / max(min(width, abs(old) + abs(new)), tiny(old))
      if (gain < LEAST_GAIN) cycle
      search%goes_on = affords(model, length(model%a%columns, j))
      if (search%goes_on) call add_to_log(model, search, deduction(i, k, limit, new))
      if (.not. search%goes_on) return
      search%box(side, j) = new
      call wake_rows(model, search, j, side, i, is_urgent=gain >= URGENT_GAIN)
    end do
  end subroutine deduce

  subroutine add_to_log(model, search, latest)
    type(model_type), intent(inout) :: model
    type(search_type), intent(inout) :: search
    type(deduction), intent(in) :: latest
    type(deduction), allocatable :: longer(:)
    integer :: failed

    if (search%logged == size(search%log, kind=ip)) then
      failed = 1
      if (search%logged < shiftr(huge(1_ip), 1)) allocate (longer(2 * search%logged), stat=failed)
      search%goes_on = failed == 0
      if (failed /= 0) call halt(model, OUT_OF_MEMORY)
      if (failed /= 0) return
      longer(:search%logged) = search%log
      call move_alloc(longer, search%log)
    end if
    search%logged = search%logged + 1
    search%log(search%logged) = latest
  end subroutine add_to_log

  ! The rows in which the column's new bound leaves less slack, other than the one that gave it.
  pure subroutine wake_rows(model, search, j, side, source, is_urgent)
    type(model_type), intent(in) :: model
    type(search_type), intent(inout) :: search
    integer(ip), value :: j, source
    integer, value :: side
    logical, value :: is_urgent
    integer(ip) :: k, i, room

    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      i = model%a%columns%entries(k)%index
      if (i == source .or. .not. is_finite(model%rows(i)%bound(through(model%a%columns%entries(k)%value, opposite(side))))) cycle
      search%is_stale(i) = .true.
      if (.not. is_urgent .or. search%is_queued(i) .or. length(model%a%rows, i) > LONGEST_URGENT) cycle
      search%is_queued(i) = .true.
      room = size(search%queue, kind=ip) - search%front
      search%queue(merge(search%front + search%queued, search%queued - room, search%queued < room)) = i
      search%queued = search%queued + 1
    end do
  end subroutine wake_rows

  ! The deductions that one visit made share their row's weight.
  subroutine prove(model, search)
    type(model_type), intent(inout) :: model
    type(search_type), intent(in) :: search
    real(dp) :: spare, weight
    integer(ip) :: k, place

    call find_infeasible(model, search%row, search%limit, 'cannot be met within the bounds that other rows imply')
    if (model%status /= PRIMAL_INFEASIBLE) return
    spare = search%margin / 8
    weight = 0
    do k = search%logged, 1, -1
      associate (step => search%log(k), y => model%proof%y, z => model%proof%z)
        weight = max(weight, weight_needed(model, step, spare))
        if (k > 1) then
          if (search%log(k - 1)%row == step%row .and. search%log(k - 1)%limit == step%limit) cycle
        end if
        if (weight == 0) cycle
        weight = -OUTWARD(step%limit) * weight
        y(step%row) = y(step%row) + weight
        do place = model%a%rows%lines(step%row)%first, model%a%rows%lines(step%row)%last
          associate (j => model%a%rows%entries(place)%index, term => model%a%rows%entries(place)%value * weight)
            z(j) = merge(0.0_dp, z(j) - term, abs(z(j) - term) <= 4 * epsilon(term) * abs(term))
          end associate
        end do
        weight = 0
      end associate
    end do
  end subroutine prove

  ! The weight of a deduction's row with which the proof no longer rests on the deduced bound. It is 0
  ! if the variable's own bound costs only a little of the `spare` margin, which keeps the proof small.
  real(dp) function weight_needed(model, step, spare) result(weight)
    type(model_type), intent(in) :: model
    type(deduction), intent(in) :: step
    real(dp), intent(inout) :: spare
    ! Weights fade along a chain with losses, and must not underflow. One that is larger than needed
    ! leans on the variable's other bound instead, too lightly to matter.
    real(dp), parameter :: LEAST_WEIGHT = 1e-40_dp
    real(dp) :: pull, cost
    integer :: side

    weight = 0
    associate (a => model%a%rows%entries(step%position)%value, j => model%a%rows%entries(step%position)%index)
      side = through(a, step%limit)
      pull = -OUTWARD(side) * model%proof%z(j)
      if (.not. pull > 0) return
      cost = pull * abs(model%columns(j)%bound(side) - step%bound)
      if (cost <= spare / 16) then
        spare = spare - cost
        return
      end if
      weight = pull / abs(a)
      if (is_finite(model%columns(j)%bound(opposite(side)))) weight = max(weight, LEAST_WEIGHT)
    end associate
  end function weight_needed
end module propagation
