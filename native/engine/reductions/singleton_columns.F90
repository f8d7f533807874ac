! A linear variable that is in one row, and needs no bounds. Then z(j) = 0, so y(i) = g(j) / a(i,j),
! and the row is at the side to which that points. The variable is substituted for, with no fill.
module singleton_columns
  use kinds, only: LOWER, UPPER, ip, is_finite, rp
  use active_rows, only: make_equality
  use agenda, only: take_changed_columns
  use matrices, only: entry_type, length
  use models, only: is_equality, is_running, may_change_sign, may_transform, may_vanish, model_type
  use ranges, only: is_implied
  use substitution, only: IN_ONE_ROW, plan_substitution, substitute
  use tolerances, only: LARGEST_CHOICE, is_conclusive, may_be_noise
  use verdicts, only: find_unbounded
  implicit none
  private
  public :: remove_singleton_columns

contains

  subroutine remove_singleton_columns(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: k, j, count

    do while (is_running(model))
      count = take_changed_columns(model)
      if (count == 0) exit
      do k = 1, count
        j = model%news(k)
        if (length(model%a%columns, j) /= 1) cycle
        if (.not. (all(model%columns(j)%seems_implied) .and. model%columns(j)%is_linear)) cycle
        if (.not. is_implied(model, j, LOWER)) cycle
        if (is_implied(model, j, UPPER)) call remove_free_singleton(model, j)
      end do
    end do
  end subroutine remove_singleton_columns

  subroutine remove_free_singleton(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    type(entry_type) :: entry
    real(rp) :: cost, bounds(2)
    integer :: active

    entry = model%a%columns%entries(model%a%columns%lines(j)%first)
    cost = model%columns(j)%cost
    bounds = model%rows(entry%index)%bound
    active = merge(LOWER, UPPER, cost > 0 .eqv. entry%value > 0)
    if (may_change_sign(model, cost, real(model%columns(j)%cost_error, rp)) .and. bounds(LOWER) < bounds(UPPER)) return
    if (may_be_noise(cost, real(model%columns(j)%cost_error, rp))) then
      ! Any value of the row will do. Without bounds the variable is a slack, which leaves the choice to restore.
      if (cost == 0) active = minloc(abs(bounds), 1)
      if (.not. is_equality(model%rows(entry%index)) .and. abs(bounds(active)) > LARGEST_CHOICE * abs(entry%value)) return
    else if (.not. is_finite(bounds(active))) then
      if (is_conclusive(abs(cost), real(model%columns(j)%cost_error, rp))) &
        call find_unbounded(model, j, merge(LOWER, UPPER, cost > 0), 'can improve the objective without end')
      return
    end if
    if (may_vanish(model, model%rows(entry%index)%error(active)) .and. bounds(LOWER) < bounds(UPPER)) return
    if (.not. plan_substitution(model, entry%index, entry%mate, 0_ip)) return
    if (.not. may_transform(model, 2_ip)) return
    if (.not. is_equality(model%rows(entry%index))) call make_equality(model, entry%index, active)
    call substitute(model, entry%index, entry%mate, IN_ONE_ROW)
  end subroutine remove_free_singleton
end module singleton_columns
