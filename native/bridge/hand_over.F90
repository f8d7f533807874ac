#include "galahad_modules.h"

! The two routines that GALAHAD's module calls; see vendor/corrections/hand-over.fix.

subroutine hand_over_apply(prob, control, inform, s)
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_data_type, PRESOLVE_inform_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use bridge_apply, only: apply
  implicit none
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_control_type), intent(in) :: control
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s

  s%n_original = prob%n
  s%m_original = prob%m
  call apply(prob, control, inform, s%bridge)
  s%tt = inform%nbr_transforms
end subroutine hand_over_apply

! As the manual has it, the problem becomes the original again, with its solution.
subroutine hand_over_restore(prob, control, inform, s)
  use GALAHAD_PRESOLVE_precision, only: PRESOLVE_control_type, PRESOLVE_data_type, PRESOLVE_inform_type
  use GALAHAD_QPT_precision, only: QPT_problem_type
  use GALAHAD_SYMBOLS, only: GALAHAD_DELETE
  use kinds, only: dp, rp
  use bridge_apply, only: drop_derived_parts
  use bridge_control, only: report
  use bridge_problem, only: give_problem
  use bridge_restore, only: restore_point
  use bridge_start, only: compute_values
  use history_files, only: delete_file
  use points, only: point_type, start_point
  use statuses, only: OK, OUT_OF_MEMORY
  implicit none
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_control_type), intent(in) :: control
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s
  type(point_type) :: point
  integer :: failed
  logical :: has_room

  associate (ordering => s%bridge%presolved%ordering)
    call start_point(point, ordering%rows, ordering%columns, .false., has_room)
    if (.not. has_room) call report(inform, OUT_OF_MEMORY)
    if (.not. has_room) return
    point%x(ordering%kept_columns) = prob%X
    if (control%dual_transformations) point%y(ordering%kept_rows) = prob%Y
    if (control%dual_transformations) point%z(ordering%kept_columns) = prob%Z
  end associate
  call restore_point(prob, control, s%bridge, control%dual_transformations, point, inform, real(prob%C, dp))
  if (inform%status /= OK) return
  if (control%transf_file_status == GALAHAD_DELETE) call delete_file(s%bridge%presolved%history)

  call drop_derived_parts(prob)
  call give_problem(s%bridge%original, prob)
  allocate (prob%X(prob%n), prob%Z(prob%n), prob%C(prob%m), prob%Y(prob%m), stat=failed)
  if (failed /= 0) call report(inform, OUT_OF_MEMORY)
  if (failed /= 0) return
  prob%X(:) = real(point%x, rp)
  prob%Y(:) = real(point%y, rp)
  prob%Z(:) = real(point%z, rp)
  call compute_values(prob)
end subroutine hand_over_restore
