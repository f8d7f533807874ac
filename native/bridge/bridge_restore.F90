#include "galahad_modules.h"

! Restoring a solution of the reduced problem under GALAHAD's controls. Nothing here changes the
! problem or the data, so threads may share them.
module bridge_restore
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_inform_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use GALAHAD_SYMBOLS, only: BASIC => GALAHAD_BASIC, FORCE_TO_ZERO => GALAHAD_FORCE_TO_ZERO, SEVERE => GALAHAD_SEVERE
  use kinds, only: dp, ip, rp
  use bridge_control, only: print_banner, report
  use bridge_state, only: bridge_type
  use engine, only: map_back
  use options, only: ACTION, TRACE
  use points, only: point_type
  use problems, only: problem_type
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  private
  public :: restore_point, subtract_transposed

  integer, parameter :: X_NOT_FEASIBLE = -57, Z_NOT_FEASIBLE = -58

contains

  ! The point holds the reduced solution in the original numbering, and in the caller's signs. `c`,
  ! in the reduced numbering, is what the caller takes Ax to be.
  subroutine restore_point(prob, control, bridge, has_duals, point, inform, c)
    type(QPT_problem_type), intent(in) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(bridge_type), intent(in) :: bridge
    logical, intent(in) :: has_duals
    type(point_type), intent(inout) :: point
    type(PRESOLVE_inform_type), intent(inout) :: inform
    real(dp), intent(in), optional :: c(:)
    integer :: status

    call print_banner(control, 'problem restoration')
    call report(inform, OK)
    call turn_signs(control, point)
    if (control%check_primal_feasibility >= BASIC) call check_rows(prob, control, bridge, point, inform, c)
    if (control%check_dual_feasibility >= BASIC .and. has_duals .and. inform%status == OK) &
      call check_columns(prob, control, bridge, point, inform)
    if (inform%status /= OK) return

    if (control%print_level >= ACTION) then
      call map_back(bridge%presolved%history, point, status, int(control%out))
    else
      call map_back(bridge%presolved%history, point, status)
    end if
    call report(inform, status)
    if (status == OK .and. .not. bridge%is_lean) call clear_inactive(bridge%original, control, point)
    call turn_signs(control, point)
  end subroutine restore_point

  pure subroutine turn_signs(control, point)
    type(PRESOLVE_control_type), intent(in) :: control
    type(point_type), intent(inout) :: point

    if (control%y_sign < 0) point%y(:) = 0 - point%y
    if (control%z_sign < 0) point%z(:) = 0 - point%z
  end subroutine turn_signs

  subroutine check_rows(prob, control, bridge, point, inform, c)
    type(QPT_problem_type), intent(in) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(bridge_type), intent(in) :: bridge
    type(point_type), intent(in) :: point
    type(PRESOLVE_inform_type), intent(inout) :: inform
    real(dp), intent(in), optional :: c(:)
    real(dp) :: value, violation, worst
    integer(ip) :: i, k

    worst = 0
    do i = 1, prob%m
      value = 0
      do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
        value = value + prob%A%val(k) * point%x(bridge%presolved%ordering%kept_columns(prob%A%col(k)))
      end do
      if (present(c)) value = c(i)
      violation = max(prob%C_l(i) - value, value - prob%C_u(i))
      worst = max(worst, violation)
      if (violation > control%c_accuracy .and. control%print_level >= ACTION) &
        write (control%out, '(a, i0, a, es12.4)') '   c(', i, ') misses its bounds by', violation
    end do
    call conclude(control, 'primal', worst, control%c_accuracy, control%check_primal_feasibility, X_NOT_FEASIBLE, inform)
  end subroutine check_rows

  subroutine check_columns(prob, control, bridge, point, inform)
    type(QPT_problem_type), intent(in) :: prob
    type(PRESOLVE_control_type), intent(in) :: control
    type(bridge_type), intent(in) :: bridge
    type(point_type), intent(in) :: point
    type(PRESOLVE_inform_type), intent(inout) :: inform
    real(dp), allocatable :: residual(:)
    integer(ip) :: j, k
    integer :: failed

    allocate (residual(size(point%x)), source=0.0_dp, stat=failed)
    if (failed /= 0) call report(inform, OUT_OF_MEMORY)
    if (failed /= 0) return
    call subtract_transposed(prob, bridge, point%y, residual)
    associate (kept => bridge%presolved%ordering%kept_columns)
      do j = 1, prob%n
        residual(kept(j)) = residual(kept(j)) + prob%G(j) - point%z(kept(j))
        do k = prob%H%ptr(j), prob%H%ptr(j + 1) - 1
          associate (other => kept(prob%H%col(k)))
            residual(kept(j)) = residual(kept(j)) + prob%H%val(k) * point%x(other)
            if (other /= kept(j)) residual(other) = residual(other) + prob%H%val(k) * point%x(kept(j))
          end associate
        end do
      end do
      do j = 1, merge(prob%n, 0_ip, control%print_level >= ACTION)
        if (abs(residual(kept(j))) > control%z_accuracy) &
          write (control%out, '(a, i0, a, es12.4)') '   z(', j, ') is off by', residual(kept(j))
      end do
    end associate
    call conclude(control, 'dual', maxval(abs(residual)), control%z_accuracy, control%check_dual_feasibility, Z_NOT_FEASIBLE, inform)
  end subroutine check_columns

  ! Take A'y of the reduced problem from z, both in the original numbering.
  pure subroutine subtract_transposed(prob, bridge, y, z)
    type(QPT_problem_type), intent(in) :: prob
    type(bridge_type), intent(in) :: bridge
    real(dp), intent(in) :: y(:)
    real(dp), intent(inout) :: z(:)
    integer(ip) :: i, k

    associate (rows => bridge%presolved%ordering%kept_rows, columns => bridge%presolved%ordering%kept_columns)
      do i = 1, prob%m
        do k = prob%A%ptr(i), prob%A%ptr(i + 1) - 1
          z(columns(prob%A%col(k))) = z(columns(prob%A%col(k))) - prob%A%val(k) * y(rows(i))
        end do
      end do
    end associate
  end subroutine subtract_transposed

  subroutine conclude(control, kind, worst, accuracy, severity, status, inform)
    type(PRESOLVE_control_type), intent(in) :: control
    character(*), intent(in) :: kind
    real(dp), intent(in) :: worst
    real(rp), intent(in) :: accuracy
    integer(ip), intent(in) :: severity
    integer, intent(in) :: status
    type(PRESOLVE_inform_type), intent(inout) :: inform

    if (control%print_level >= TRACE .and. worst <= accuracy) &
      write (control%out, '(3a)') '   the point given is ', kind, ' feasible'
    if (control%print_level >= TRACE .and. worst > accuracy) &
      write (control%out, '(3a, es12.4)') '   PRESOLVE WARNING: the point given is ', kind, ' infeasible by', worst
    if (worst > accuracy .and. severity >= SEVERE) call report(inform, status, 'the point given is not feasible')
  end subroutine conclude

  ! What is inactive is judged by c_accuracy, which is how well the solver met the bounds.
  pure subroutine clear_inactive(original, control, point)
    type(problem_type), intent(in) :: original
    type(PRESOLVE_control_type), intent(in) :: control
    type(point_type), intent(inout) :: point
    real(dp) :: value
    integer(ip) :: i, k

    do i = 1, merge(original%columns, 0_ip, control%inactive_z == FORCE_TO_ZERO .and. control%get_x_bounds)
      if (is_inside(point%x(i), original%column_lower(i), original%column_upper(i))) point%z(i) = 0
    end do
    do i = 1, merge(original%rows, 0_ip, control%inactive_y == FORCE_TO_ZERO .and. control%get_c_bounds)
      value = 0
      do k = original%a%start(i), original%a%start(i + 1) - 1
        value = value + original%a%value(k) * point%x(original%a%column(k))
      end do
      if (is_inside(value, original%row_lower(i), original%row_upper(i))) point%y(i) = 0
    end do

  contains

    pure logical function is_inside(value, lower, upper)
      real(dp), intent(in) :: value
      real(rp), intent(in) :: lower, upper

      is_inside = min(value - lower, upper - value) > control%c_accuracy * max(1.0_dp, abs(value))
    end function is_inside
  end subroutine clear_inactive
end module bridge_restore
