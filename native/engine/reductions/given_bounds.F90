! What the bounds alone decide: crossed bounds, fixed variables, free rows, and whatever the caller's
! bounds on y and z force. Later reductions deal at once with any such case that they make.
module given_bounds
  use kinds, only: INFINITE, LOWER, UPPER, ip, is_finite, rp
  use active_rows, only: make_equality
  use fixed_columns, only: DOMINATED, fix_at_bound, fix_if_bounds_meet
  use models, only: is_equality, is_running, may_transform, model_type
  use redundant_rows, only: FREE, remove_empty_row, remove_row
  use verdicts, only: find_infeasible, find_unbounded
  use statuses, only: OK
  implicit none
  private
  public :: multiplier_bounds, check_given_bounds, use_given_bounds, reach_standard_form

  ! The caller's, by side and then by row or column. They are absent, or else both there.
  type :: multiplier_bounds
    real(rp), allocatable :: y(:, :), z(:, :)
  end type multiplier_bounds

contains

  ! No combination of rows proves what is found here, so the verdicts come with no proof.
  subroutine check_given_bounds(model, given)
    type(model_type), intent(inout) :: model
    type(multiplier_bounds), intent(in) :: given
    character(*), parameter :: EMPTY = 'has bounds that no value meets', POINTLESS = 'has a multiplier that no bound allows'
    integer(ip) :: i, j

    do i = 1, size(model%rows, kind=ip)
      if (is_empty(model%rows(i)%bound)) call find_infeasible(model, i, 0, EMPTY)
    end do
    do j = 1, size(model%columns, kind=ip)
      if (is_empty(model%columns(j)%bound)) call find_infeasible(model, -j, 0, EMPTY)
    end do
    if (.not. allocated(given%y)) return
    do i = 1, size(model%rows, kind=ip)
      if (is_impossible(given%y(:, i), model%rows(i)%bound)) call find_unbounded(model, -i, 0, POINTLESS)
    end do
    do j = 1, size(model%columns, kind=ip)
      if (is_impossible(given%z(:, j), model%columns(j)%bound)) call find_unbounded(model, j, 0, POINTLESS)
    end do
  end subroutine check_given_bounds

  pure logical function is_empty(bounds)
    real(rp), intent(in) :: bounds(2)

    is_empty = bounds(LOWER) > bounds(UPPER) .or. bounds(LOWER) == INFINITE .or. bounds(UPPER) == -INFINITE
  end function is_empty

  pure logical function is_impossible(multiplier, bounds)
    real(rp), intent(in) :: multiplier(2), bounds(2)

    is_impossible = multiplier(LOWER) > multiplier(UPPER)
    if (forced_side(multiplier) /= 0) is_impossible = is_impossible .or. .not. is_finite(bounds(forced_side(multiplier)))
  end function is_impossible

  ! The side to which a multiplier's bounds force a value, or 0.
  pure integer function forced_side(multiplier) result(side)
    real(rp), intent(in) :: multiplier(2)

    side = 0
    if (multiplier(LOWER) > 0) side = LOWER
    if (multiplier(UPPER) < 0) side = UPPER
  end function forced_side

  subroutine use_given_bounds(model, given)
    type(model_type), intent(inout) :: model
    type(multiplier_bounds), intent(in) :: given
    integer(ip) :: i, j

    do i = 1, size(model%rows, kind=ip)
      if (.not. any(is_finite(model%rows(i)%bound))) then
        if (may_transform(model, 1_ip)) call remove_row(model, i, FREE)
      else if (allocated(given%y)) then
        if (forced_side(given%y(:, i)) == 0 .or. is_equality(model%rows(i))) cycle
        if (may_transform(model, 1_ip)) call make_equality(model, i, forced_side(given%y(:, i)))
      end if
    end do
    do j = 1, size(model%columns, kind=ip)
      if (model%columns(j)%bound(LOWER) == model%columns(j)%bound(UPPER)) then
        if (may_transform(model, 1_ip)) call fix_if_bounds_meet(model, j)
      else if (allocated(given%z)) then
        if (forced_side(given%z(:, j)) /= 0) call fix_at_bound(model, j, forced_side(given%z(:, j)), DOMINATED)
      end if
    end do
  end subroutine use_given_bounds

  ! The standard form has no fixed variable and no free row, even if a limit stopped the analysis.
  subroutine reach_standard_form(model)
    type(model_type), intent(inout) :: model
    integer(ip) :: i, j

    do j = 1, merge(0_ip, size(model%columns, kind=ip), is_running(model))
      if (model%columns(j)%alive) call fix_if_bounds_meet(model, j)
    end do
    if (is_running(model) .and. model%columns_left > 0) return
    do i = 1, size(model%rows, kind=ip)
      if (.not. model%rows(i)%alive .or. model%status < OK) cycle
      if (model%columns_left == 0) then
        call remove_empty_row(model, i)
      else if (.not. any(is_finite(model%rows(i)%bound))) then
        call remove_row(model, i, FREE)
      end if
    end do
  end subroutine reach_standard_form
end module given_bounds
