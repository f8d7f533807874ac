#include "variant.h"

! Giving a presolved problem new costs, bounds and rows.
module ext_replay
  use, intrinsic :: iso_c_binding, only: c_bool, c_double, c_f_pointer, c_ptr
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use kinds, only: LOWER, UPPER, ip, rp
  use ext_types, only: ext_problem, symbol_suffix
  use new_rows, only: find_origin, rewrite_rows
  use replay, only: replay_history
  use scenarios, only: scenario_type
  use statuses, only: OK, OUT_OF_MEMORY, PRIMAL_INFEASIBLE
  implicit none
  private
  public :: replay_data, rewrite, origin

contains

  integer(ip) function replay_data(handle, given, reduced) bind(C, name='presolve_ext_replay'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(ext_problem), intent(in) :: given
    type(ext_problem), intent(inout) :: reduced
    type(full_data), pointer :: state
    type(scenario_type) :: data
    integer :: failed

    call c_f_pointer(handle, state)
    replay_data = OUT_OF_MEMORY
    associate (presolved => state%presolve_data%bridge%presolved, ordering => state%presolve_data%bridge%presolved%ordering, &
               prob => state%prob)
      allocate (data%cost(ordering%columns), data%columns(2, ordering%columns), data%chosen_side(ordering%columns), &
                data%rows(2, ordering%rows), stat=failed)
      if (failed /= 0) return
      data%constant = given%f
      call take(given%g, data%cost)
      call take(given%x_l, data%columns(LOWER, :))
      call take(given%x_u, data%columns(UPPER, :))
      call take(given%c_l, data%rows(LOWER, :))
      call take(given%c_u, data%rows(UPPER, :))
      call replay_history(presolved%history, data)
      replay_data = data%status
      if (data%status == PRIMAL_INFEASIBLE) call move_alloc(data%proof%y, presolved%certificate)
      if (data%status /= OK) return
      reduced%f = data%constant
      call give(data%cost, ordering%kept_columns, reduced%g, prob%G)
      call give(data%columns(LOWER, :), ordering%kept_columns, reduced%x_l, prob%X_l)
      call give(data%columns(UPPER, :), ordering%kept_columns, reduced%x_u, prob%X_u)
      call give(data%rows(LOWER, :), ordering%kept_rows, reduced%c_l, prob%C_l)
      call give(data%rows(UPPER, :), ordering%kept_rows, reduced%c_u, prob%C_u)
    end associate
  end function replay_data

  logical(c_bool) function rewrite(handle, count, address) bind(C, name='presolve_ext_rewrite'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, address
    integer(ip), value, intent(in) :: count
    type(full_data), pointer :: state
    real(c_double), pointer, contiguous :: rows(:, :)

    call c_f_pointer(handle, state)
    associate (presolved => state%presolve_data%bridge%presolved)
      call c_f_pointer(address, rows, [count, presolved%ordering%columns])
      rewrite = rewrite_rows(presolved%history, rows)
    end associate
  end function rewrite

  subroutine origin(handle, address) bind(C, name='presolve_ext_origin'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, address
    type(full_data), pointer :: state
    real(c_double), pointer, contiguous :: x(:)

    call c_f_pointer(handle, state)
    associate (presolved => state%presolve_data%bridge%presolved)
      call c_f_pointer(address, x, [presolved%ordering%columns])
      call find_origin(presolved%history, x)
    end associate
  end subroutine origin

  subroutine take(address, copy)
    type(c_ptr), intent(in) :: address
    real(c_double), intent(out) :: copy(:)
    real(c_double), pointer, contiguous :: values(:)

    call c_f_pointer(address, values, shape(copy, ip))
    copy(:) = values
  end subroutine take

  ! To the caller, and to the reduced problem on which restore may check a point.
  subroutine give(whole, kept, address, own)
    real(c_double), intent(in) :: whole(:)
    integer(ip), intent(in) :: kept(:)
    type(c_ptr), intent(in) :: address
    real(rp), intent(inout) :: own(:)
    real(c_double), pointer, contiguous :: values(:)
    integer(ip) :: k

    call c_f_pointer(address, values, shape(kept, ip))
    do k = 1, size(kept, kind=ip)
      values(k) = whole(kept(k))
      own(k) = real(values(k), rp)
    end do
  end subroutine give
end module ext_replay
