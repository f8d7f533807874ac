! The cheap test before the search of `implied_rows`: whether any of a sample of the inequalities is
! redundant by the bounds that single rows imply. It changes nothing, so it need not count errors.
module implied_row_samples
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, dp, ip, is_finite, opposite, rp, through
  use matrices, only: entry_type, length
  use models, only: give_up, is_equality, is_worth_sampling, model_type
  use ranges, only: slack_of
  implicit none
  private
  public :: sample_seems_implied

  integer(ip), parameter :: SAMPLES = 96, SLOTS = 256

  ! The bounds last found, since many rows may share a long column.
  type :: sample_type
    integer(ip) :: column(2, 0:SLOTS - 1)
    real(rp) :: furthest(2, 0:SLOTS - 1)
    integer(ip) :: work   ! that is left
  end type sample_type

contains

  ! Of the first `count` rows in model%news. A long one is likelier to be drawn. True too if it cannot
  ! tell. If the sample has none, the running step gives up.
  logical function sample_seems_implied(model, count) result(seems)
    type(model_type), intent(inout) :: model
    integer(ip), intent(in) :: count
    real(dp), parameter :: GOLDEN_RATIO = 1.618033988749895_dp   ! its multiples fall in with no period of a model
    type(sample_type) :: sample
    real(dp) :: spacing, passed, next, average
    integer(ip) :: k, i, inequalities, entries, drawn, size

    inequalities = 0
    entries = 0
    do k = 1, count
      i = model%news(k)
      size = merge(0_ip, length(model%a%rows, i), is_equality(model%rows(i)))
      model%news(inequalities + 1) = i
      inequalities = inequalities + min(size, 1_ip)
      entries = entries + size
    end do
    seems = entries > model%a%count / 32
    if (.not. (seems .and. is_worth_sampling(model))) return

    sample%column = 0
    sample%work = model%a%count / 2
    average = real(entries, dp) / inequalities
    spacing = 2.0_dp * entries / SAMPLES
    passed = 0
    next = 0
    do k = 1, inequalities
      passed = passed + length(model%a%rows, model%news(k)) + average
      if (passed < next) cycle
      seems = seems_redundant(model, sample, model%news(k), LOWER)
      if (.not. seems) seems = seems_redundant(model, sample, model%news(k), UPPER)
      if (seems) return
      drawn = int(passed / spacing, ip) + 1
      next = spacing * (drawn + modulo(drawn * GOLDEN_RATIO, 1.0_dp))
    end do
    call give_up(model)
  end function sample_seems_implied

  ! From the end of its range that is furthest from this side, each variable takes up what it can of
  ! the row's room. Most rows run out of it at their first or second.
  logical function seems_redundant(model, sample, i, side) result(seems)
    type(model_type), intent(in) :: model
    type(sample_type), intent(inout) :: sample
    integer(ip), value :: i
    integer, value :: side
    type(entry_type) :: entry
    real(rp) :: room, origin
    integer(ip) :: k
    integer :: own

    seems = is_finite(model%rows(i)%bound(side))
    if (.not. seems) return
    room = slack_of(model%rows(i), side)
    room = room + sqrt(EPS) * (1 + abs(room))
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      if (sample%work < 0) return
      entry = model%a%rows%entries(k)
      own = through(entry%value, side)
      origin = model%columns(entry%index)%bound(opposite(own))
      if (.not. is_finite(origin)) origin = 0
      room = room - abs(entry%value) * (furthest(model, sample, entry%index, own) - OUTWARD(own) * origin)
      if (room < 0 .and. (model%rows(i)%infinite(opposite(side)) == 0 .or. .not. is_finite(room))) exit
    end do
    seems = room >= 0
  end function seems_redundant

  ! How far outwards a variable can go, by its own bound and by each of its rows.
  real(rp) function furthest(model, sample, j, side)
    type(model_type), intent(in) :: model
    type(sample_type), intent(inout) :: sample
    integer(ip), value :: j
    integer, value :: side
    real(rp) :: origin
    integer(ip) :: k, infinite, slot
    integer :: limit

    slot = mod(j, SLOTS)
    if (sample%column(side, slot) == j) then
      furthest = sample%furthest(side, slot)
      return
    end if
    furthest = OUTWARD(side) * model%columns(j)%bound(side)
    origin = OUTWARD(side) * model%columns(j)%bound(opposite(side))
    infinite = merge(0, 1, is_finite(origin))
    if (infinite == 1) origin = 0
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k), row => model%rows(model%a%columns%entries(k)%index))
        limit = through(entry%value, side)
        if (row%infinite(opposite(limit)) == infinite) furthest = min(furthest, origin + slack_of(row, limit) / abs(entry%value))
      end associate
    end do
    sample%work = sample%work - length(model%a%columns, j)
    sample%column(side, slot) = j
    sample%furthest(side, slot) = furthest
  end function furthest
end module implied_row_samples
