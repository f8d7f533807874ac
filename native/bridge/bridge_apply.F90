#include "galahad_modules.h"

! The analysis of PRESOLVE_apply, done by the engine.
module bridge_apply
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_inform_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use kinds, only: LOWER, UPPER, ip, rp, through
  use bridge_control, only: options_of, print_banner, report
  use bridge_problem, only: copy_problem, describe_order, give_problem, take_problem
  use bridge_start, only: complete_problem
  use bridge_state, only: bridge_type
  use engine, only: map_on, presolve, presolved_type
  use given_bounds, only: multiplier_bounds
  use history_files, only: is_on_file
  use options, only: TRACE
  use points, only: point_type, start_point
  use problems, only: borrowed_rows, entries_in_a, problem_type
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: apply, drop_derived_parts

contains

  subroutine apply(prob, control, inform, bridge)
    type(QPT_problem_type), intent(inout) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(PRESOLVE_inform_type), intent(inout) :: inform
    type(bridge_type), intent(inout) :: bridge
    type(problem_type) :: problem
    integer(ip) :: status
    logical :: has_room

    call print_banner(control, 'problem analysis')
    status = OK
    call take_multiplier_bounds(prob, control, bridge%given, status)
    call move_alloc(prob%X, bridge%start)
    call drop_derived_parts(prob)
    if (status == OK) call take_problem(prob, .not. prob%new_problem_structure, problem, status)
    if (.not. prob%new_problem_structure) problem%borrowed = bridge%borrowed
    bridge%borrowed = borrowed_rows()
    if (status == OK .and. .not. bridge%is_lean) call copy_problem(problem, bridge%original, status)
    call report(inform, int(status), '')
    if (status /= OK) return
    if (control%print_level >= TRACE) write (control%out, '(4(a, i0))') '   problem dimensions : n = ', problem%columns, &
      ', m = ', problem%rows, ', a_ne = ', entries_in_a(problem), ', h_ne = ', problem%h%start(problem%columns + 1) - 1

    bridge%presolved = presolved_type()
    associate (presolved => bridge%presolved)
      presolved%history%most_in_memory = max(control%transf_buffer_size, 1_ip)
      presolved%history%path = trim(control%transf_file_name)
      if (allocated(bridge%history_path)) presolved%history%path = bridge%history_path
      call presolve(problem, bridge%spreads, bridge%given, options_of(control, bridge), presolved)
      call report(inform, presolved%status, presolved%why, presolved%culprit)
      inform%nbr_transforms = presolved%transformations
      if (presolved%status < OK) return
      call give_problem(problem, prob)
      call describe_order(presolved%ordering, prob)
    end associate
    has_room = .true.
    if (allocated(bridge%start)) call map_start(bridge, has_room)
    if (has_room .and. .not. bridge%is_lean) call complete_problem(prob, control, bridge, has_room)
    if (.not. has_room) call report(inform, OUT_OF_MEMORY)
  end subroutine apply

  subroutine drop_derived_parts(prob)
    type(QPT_problem_type), intent(inout) :: prob

    call drop(prob%X)
    call drop(prob%C)
    call drop(prob%Y)
    call drop(prob%Z)
    call drop(prob%Y_l)
    call drop(prob%Y_u)
    call drop(prob%Z_l)
    call drop(prob%Z_u)

  contains

    subroutine drop(array)
      real(rp), allocatable, intent(inout) :: array(:)

      if (allocated(array)) deallocate (array)
    end subroutine drop
  end subroutine drop_derived_parts

  ! They stay absent unless one of them is finite.
  subroutine take_multiplier_bounds(prob, control, given, status)
    type(QPT_problem_type), intent(in) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(multiplier_bounds), intent(out) :: given
    integer(ip), intent(inout) :: status
    integer :: failed

    if (.not. (any_finite(prob%Y_l) .or. any_finite(prob%Y_u) .or. any_finite(prob%Z_l) .or. any_finite(prob%Z_u))) return
    allocate (given%y(2, prob%m), given%z(2, prob%n), stat=failed)
    if (failed /= 0) status = OUT_OF_MEMORY
    if (failed /= 0) return
    call take(prob%Y_l, prob%Y_u, real(control%y_sign, rp), given%y)
    call take(prob%Z_l, prob%Z_u, real(control%z_sign, rp), given%z)

  contains

    pure logical function any_finite(bounds)
      real(rp), allocatable, intent(in) :: bounds(:)

      any_finite = allocated(bounds)
      if (any_finite) any_finite = any(abs(bounds) < control%infinity)
    end function any_finite

    pure subroutine take(lower_bounds, upper_bounds, convention, bounds)
      real(rp), allocatable, intent(in) :: lower_bounds(:), upper_bounds(:)
      real(rp), intent(in) :: convention
      real(rp), intent(out) :: bounds(:, :)

      bounds(LOWER, :) = -control%infinity
      bounds(UPPER, :) = control%infinity
      if (allocated(lower_bounds)) bounds(through(convention, LOWER), :) = convention * lower_bounds(:size(bounds, 2))
      if (allocated(upper_bounds)) bounds(through(convention, UPPER), :) = convention * upper_bounds(:size(bounds, 2))
    end subroutine take
  end subroutine take_multiplier_bounds

  subroutine map_start(bridge, ok)
    type(bridge_type), intent(inout) :: bridge
    logical, intent(out) :: ok
    type(point_type) :: point
    integer(ip) :: k
    integer :: failed

    associate (ordering => bridge%presolved%ordering)
      call start_point(point, ordering%rows, ordering%columns, .false., ok)
      if (.not. ok) return
      point%x(:) = bridge%start(:ordering%columns)
      if (.not. is_on_file(bridge%presolved%history)) call map_on(bridge%presolved%history, point)
      deallocate (bridge%start)
      allocate (bridge%start(size(ordering%kept_columns)), stat=failed)
      ok = failed == 0
      do k = 1, merge(size(ordering%kept_columns, kind=ip), 0_ip, ok)
        bridge%start(k) = real(point%x(ordering%kept_columns(k)), rp)
      end do
    end associate
  end subroutine map_start
end module bridge_apply
