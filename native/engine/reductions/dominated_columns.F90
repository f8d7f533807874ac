! A linear column that can move without end dominates another if it costs no more, and does at
! least as well in every row. Its z has a known sign, and the other's lies beyond it, so the other
! is fixed at a bound. Columns are compared as they are, or in the ratio that an equality requires.
module dominated_columns
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_columns
  use fixed_columns, only: DOMINATED_BY_COLUMN, fix_at_bound
  use implied_bounds, only: is_made_free
  use matrices, only: entry_type, length, mark_line, unmark_line
  use models, only: affords, give_up, is_running, is_worth_sampling, may_change_sign, model_type
  use tolerances, only: LARGEST_CHOICE
  implicit none
  private
  public :: fix_dominated_columns

  ! Candidates are the columns of one row, which must not be longer than this.
  integer(ip), parameter :: LONGEST_ROW = 64
  ! About so many columns from all over the model are tried first. If none dominates another, the search ends.
  integer(ip), parameter :: SAMPLES = 64

contains

  subroutine fix_dominated_columns(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, j, count, stride, start, made_before

    if (model%budget(model%step) == 0) return
    count = take_changed_columns(model)
    stride = ior(count / SAMPLES, 1_ip)   ! odd, since columns often come in pairs
    made_before = model%transformations
    start = 0
    if (stride > 1 .and. is_worth_sampling(model)) then
      do start = 0, count - stride, stride
        call try_column(model, model%news(start + stride))
        if (model%transformations > made_before) exit
      end do
      if (model%transformations == made_before) call give_up(model)
    end if
    ! From where the sample succeeded, so that the search earns its work before it spends it.
    do k = 0, count - 1
      j = model%news(1 + mod(start + k, count))
      if (model%budget(model%step) < length(model%a%columns, j)) return
      call try_column(model, j)
    end do
  end subroutine fix_dominated_columns

  subroutine try_column(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer :: side

    do side = LOWER, UPPER
      associate (column => model%columns(j))
        if (.not. (column%seems_implied(side) .and. column%is_linear) .or. column%locks(side) == 0) cycle
      end associate
      if (.not. is_running(model)) return
      if (affords(model, length(model%a%columns, j))) call fix_those_dominated(model, j, side)
    end do
  end subroutine try_column

  ! Whatever column j dominates must be in each row that stops j.
  subroutine fix_those_dominated(model, j, side)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side
    type(entry_type) :: stopping, candidates(LONGEST_ROW)
    real(rp) :: ratio
    integer(ip) :: k, count, least
    integer :: towards
    logical :: is_marked

    least = LONGEST_ROW + 1
    stopping = entry_type(0, 0, 0)
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      associate (entry => model%a%columns%entries(k))
        if (length(model%a%rows, entry%index) >= least) cycle
        if (.not. is_finite(model%rows(entry%index)%bound(through(entry%value, side)))) cycle
        least = length(model%a%rows, entry%index)
        stopping = entry
      end associate
    end do
    if (stopping%index == 0) return
    if (.not. affords(model, least)) return
    count = least
    candidates(:count) = model%a%rows%entries(model%a%rows%lines(stopping%index)%first:model%a%rows%lines(stopping%index)%last)

    is_marked = .false.
    do k = 1, count
      associate (other => model%columns(candidates(k)%index), own => model%columns(j))
        ! As x(j) moves by 1 towards `side`, the other moves back by |ratio|, from `towards`.
        ratio = stopping%value / candidates(k)%value
        towards = through(ratio, side)
        if (other%locks(towards) < own%locks(side) .or. other%locks(opposite(towards)) > own%locks(opposite(side))) cycle
        if (.not. all(is_finite(model%rows(stopping%index)%bound))) then
          if (abs(ratio) > 1) cycle
          ratio = sign(1.0_rp, ratio)
        end if
        if (OUTWARD(side) * (own%cost - ratio * other%cost) > 0) cycle
        if (may_change_sign(model, own%cost - ratio * other%cost, own%cost_error + abs(ratio) * other%cost_error)) cycle
        if (candidates(k)%index == j .or. .not. (other%is_linear .and. other%alive)) cycle
        if (abs(other%bound(opposite(towards))) > LARGEST_CHOICE .or. max(abs(ratio), 1 / abs(ratio)) > 100) cycle
      end associate
      if (.not. affords(model, length(model%a%columns, candidates(k)%index))) exit
      if (.not. is_marked) call mark_line(model%a%columns, j, model%marks)
      is_marked = .true.
      if (.not. does_no_worse(model, j, side, candidates(k)%index, ratio)) cycle
      if (.not. is_made_free(model, j, side)) exit
      call fix_at_bound(model, candidates(k)%index, opposite(towards), DOMINATED_BY_COLUMN)
    end do
    if (is_marked) call unmark_line(model%a%columns, j, model%marks)
  end subroutine fix_those_dominated

  ! Whether no row stops a move along column j less `ratio` times the other. Column j is marked.
  pure logical function does_no_worse(model, j, side, other, ratio)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j, other
    integer, intent(in) :: side
    real(rp), intent(in) :: ratio
    real(rp) :: own, change
    integer(ip) :: k, shared_stops

    does_no_worse = .false.
    shared_stops = 0
    do k = model%a%columns%lines(other)%first, model%a%columns%lines(other)%last
      associate (entry => model%a%columns%entries(k), row => model%rows(model%a%columns%entries(k)%index))
        own = 0
        if (model%marks(entry%index) /= 0) own = model%a%columns%entries(model%marks(entry%index))%value
        if (own /= 0 .and. is_finite(row%bound(through(own, side)))) shared_stops = shared_stops + 1
        change = own - ratio * entry%value
        if (abs(change) > 2 * EPS * abs(own) .and. is_finite(row%bound(through(change, side)))) return
      end associate
    end do
    does_no_worse = shared_stops == model%columns(j)%locks(side)
  end function does_no_worse
end module dominated_columns
