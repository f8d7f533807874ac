#include "variant.h"

! What the C functions need of GALAHAD as released.
module ext_engine
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int64_t, c_ptr
  use GALAHAD_KINDS_precision, only: ip_, ipc_, rp_
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use ext_control, only: fortran_string
  use ext_types, only: ext_options, ext_problem, not_opened, out_of_memory
  implicit none
  private
  public :: borrows_jacobian, prepare_apply, open_history, export_maps, has_start, words_in

contains

  logical function borrows_jacobian(data, given) result(borrows)
    type(full_data), intent(in) :: data
    type(ext_problem), intent(in) :: given

    associate (unused => data, also_unused => given)
      borrows = .false.   ! GALAHAD changes A in place
    end associate
  end function borrows_jacobian

  subroutine prepare_apply(data, options)
    type(full_data), intent(inout) :: data
    type(ext_options), intent(in) :: options
    integer :: stat

    associate (prob => data%prob, s => data%presolve_data, infinity => data%presolve_control%infinity)
      ! GALAHAD reads some of these before it sets them, and leaves the others unset on some paths.
      s%tt = 0
      s%tm = 0
      s%ts = 0
      s%max_tm = 0
      s%m_in_prob = 0
      stat = 0
      call provide(prob%C, prob%m, 0.0_rp_)
      call provide(prob%Y, prob%m, 0.0_rp_)
      call provide(prob%Z, prob%n, 0.0_rp_)
      call provide(prob%Y_l, prob%m, -infinity)
      call provide(prob%Y_u, prob%m, infinity)
      call provide(prob%Z_l, prob%n, -infinity)
      call provide(prob%Z_u, prob%n, infinity)
      ! With neither A nor H, GALAHAD uses this array without allocating it.
      if (stat == 0 .and. prob%m == 0 .and. prob%H%ne == 0) allocate (s%A_col_s(prob%n + 1), source=0_ip_, stat=stat)
    end associate
    if (stat /= 0) data%presolve_inform%status = out_of_memory
    call open_history(data, options)

  contains

    subroutine provide(array, length, value)
      real(rp_), allocatable, intent(inout) :: array(:)
      integer(ip_), intent(in) :: length
      real(rp_), intent(in) :: value

      if (stat == 0 .and. .not. allocated(array)) allocate (array(length), source=value, stat=stat)
    end subroutine provide
  end subroutine prepare_apply

  ! PRESOLVE uses a unit that is already open, which frees the path from its 30 characters.
  subroutine open_history(data, options)
    type(full_data), intent(inout) :: data
    type(ext_options), intent(in) :: options
    integer :: unit, stat

    if (.not. c_associated(options%history_path)) return
    open (newunit=unit, file=fortran_string(options%history_path), access='direct', &
          recl=data%presolve_data%recl, status='old', iostat=stat)
    if (stat == 0) data%presolve_control%transf_file_nbr = unit
    if (stat /= 0) data%presolve_inform%status = not_opened
  end subroutine open_history

  subroutine export_maps(data, reduced)
    type(full_data), intent(in) :: data
    type(ext_problem), intent(in) :: reduced

    if (data%prob%n > 0) call export_map(data%prob%X_status, data%prob%n, reduced%column_map)
    if (data%prob%m > 0) call export_map(data%prob%C_status, data%prob%m, reduced%row_map)
  end subroutine export_maps

  ! After the permutation, a status holds the new position of its row or column.
  subroutine export_map(position, kept, address)
    integer(ip_), intent(in) :: position(:), kept
    type(c_ptr), intent(in) :: address
    integer(ipc_), pointer, contiguous :: origin(:)
    integer(ip_) :: i

    if (.not. c_associated(address)) return
    call c_f_pointer(address, origin, [kept])
    do i = 1, size(position, kind=ip_)
      if (position(i) >= 1 .and. position(i) <= kept) origin(position(i)) = i - 1
    end do
  end subroutine export_map

  ! Whether the starting point and the bounds on the multipliers are there.
  logical function has_start(data)
    type(full_data), intent(in) :: data

    has_start = allocated(data%prob%X)
  end function has_start

  ! At least as many integers and reals as the state holds.
  pure integer(c_int64_t) function words_in(data) result(words)
    type(full_data), intent(in) :: data

    associate (s => data%presolve_data)
      words = 24_c_int64_t * s%n_original + 20_c_int64_t * s%m_original &
              + 5_c_int64_t * s%a_ne_original + 5_c_int64_t * s%h_ne_original
      if (allocated(s%hist_r)) words = words + 4 * size(s%hist_r, kind=c_int64_t)
    end associate
  end function words_in
end module ext_engine
