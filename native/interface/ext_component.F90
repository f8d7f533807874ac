#include "variant.h"

! The parts of the state that restore reads, by name, for histories and archives.
module ext_component
  use, intrinsic :: iso_c_binding, only: c_bool, c_f_pointer, c_loc, c_null_ptr, c_ptr
  use GALAHAD_KINDS_precision, only: ip_, ipc_, rp_
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use ext_control, only: fortran_string
  use ext_types, only: symbol_suffix
#ifdef GALAHAD_CORRECTED
  use options
#endif
  implicit none
  private
  public :: component

contains

  subroutine component(handle, name, new_length, address, length, is_real) &
      bind(C, name='presolve_ext_component'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, name
    integer(ipc_), value, intent(in) :: new_length
    type(c_ptr), intent(out) :: address
    integer(ipc_), intent(out) :: length
    logical(c_bool), intent(out) :: is_real
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    call expose(c_null_ptr, -1_ip_, .false.)
    associate (prob => data%prob, s => data%presolve_data)
      select case (trim(fortran_string(name)))
      case ('n'); call integer_scalar(prob%n)
      case ('m'); call integer_scalar(prob%m)
      case ('c_equality'); call integer_scalar(prob%c_equality)
      case ('stage'); call integer_scalar(s%stage)
      case ('n_original'); call integer_scalar(s%n_original)
      case ('m_original'); call integer_scalar(s%m_original)
      case ('a_ne_original'); call integer_scalar(s%a_ne_original)
      case ('h_ne_original'); call integer_scalar(s%h_ne_original)
      case ('n_in_prob'); call integer_scalar(s%n_in_prob)
      case ('m_in_prob'); call integer_scalar(s%m_in_prob)
      case ('a_type'); call integer_scalar(s%a_type)
      case ('h_type'); call integer_scalar(s%h_type)
      case ('a_type_original'); call integer_scalar(s%a_type_original)
      case ('h_type_original'); call integer_scalar(s%h_type_original)
      case ('lfx_f'); call integer_scalar(s%lfx_f)
      case ('max_tm'); call integer_scalar(s%max_tm)
      case ('tt'); call integer_scalar(s%tt)
      case ('tm'); call integer_scalar(s%tm)
      case ('ts'); call integer_scalar(s%ts)
      case ('needs'); call expose(c_loc(data%presolve_data%needs), 60_ip_, .false.)
      case ('f'); call real_scalar(prob%f)
      case ('q'); call real_scalar(prob%q)
      case ('accuracy'); call real_scalar(s%ACCURACY)
      case ('p_infinity'); call real_scalar(s%P_INFINITY)
      case ('a_ptr'); call integer_array(prob%A%ptr)
      case ('a_col'); call integer_array(prob%A%col)
      case ('h_ptr'); call integer_array(prob%H%ptr)
      case ('h_col'); call integer_array(prob%H%col)
      case ('x_status'); call integer_array(prob%X_status)
      case ('c_status'); call integer_array(prob%C_status)
      case ('a_col_f'); call integer_array(s%A_col_f)
      case ('a_col_n'); call integer_array(s%A_col_n)
      case ('a_row'); call integer_array(s%A_row)
      case ('a_row_s'); call integer_array(s%A_row_s)
      case ('conc'); call integer_array(s%conc)
      case ('a_perm'); call integer_array(s%a_perm)
      case ('h_col_f'); call integer_array(s%H_col_f)
      case ('h_col_n'); call integer_array(s%H_col_n)
      case ('h_row'); call integer_array(s%H_row)
      case ('h_perm'); call integer_array(s%h_perm)
      case ('w_n'); call integer_array(s%w_n)
      case ('w_m'); call integer_array(s%w_m)
      case ('w_mn'); call integer_array(s%w_mn)
      case ('hist_type'); call integer_array(s%hist_type)
      case ('hist_i'); call integer_array(s%hist_i)
      case ('hist_j'); call integer_array(s%hist_j)
      case ('a_val'); call real_array(prob%A%val)
      case ('h_val'); call real_array(prob%H%val)
      case ('g'); call real_array(prob%G)
      case ('x'); call real_array(prob%X)
      case ('x_l'); call real_array(prob%X_l)
      case ('x_u'); call real_array(prob%X_u)
      case ('z'); call real_array(prob%Z)
      case ('z_l'); call real_array(prob%Z_l)
      case ('z_u'); call real_array(prob%Z_u)
      case ('c'); call real_array(prob%C)
      case ('c_l'); call real_array(prob%C_l)
      case ('c_u'); call real_array(prob%C_u)
      case ('y'); call real_array(prob%Y)
      case ('y_l'); call real_array(prob%Y_l)
      case ('y_u'); call real_array(prob%Y_u)
      case ('hist_r'); call real_array(s%hist_r)
      case ('x_l2'); call real_array(s%x_l2)
      case ('x_u2'); call real_array(s%x_u2)
      case ('z_l2'); call real_array(s%z_l2)
      case ('z_u2'); call real_array(s%z_u2)
      case ('c_l2'); call real_array(s%c_l2)
      case ('c_u2'); call real_array(s%c_u2)
      case ('y_l2'); call real_array(s%y_l2)
      case ('y_u2'); call real_array(s%y_u2)
#ifdef GALAHAD_CORRECTED
      case ('history_fields'); call history_integers(s%bridge%presolved%history%fields, s%bridge%presolved%history%used%fields)
      case ('history_indices'); call history_integers(s%bridge%presolved%history%indices, s%bridge%presolved%history%used%indices)
      case ('history_values')
        call real_array(s%bridge%presolved%history%values)
        call limit_to(s%bridge%presolved%history%used%values)
      case ('kept_rows'); call integer_array(s%bridge%presolved%ordering%kept_rows)
      case ('kept_columns'); call integer_array(s%bridge%presolved%ordering%kept_columns)
      case ('original_rows'); call integer_scalar(s%bridge%presolved%ordering%rows)
      case ('original_columns'); call integer_scalar(s%bridge%presolved%ordering%columns)
      case ('infinity'); call real_scalar(data%presolve_control%infinity)
      case ('y_sign'); call integer_scalar(data%presolve_control%y_sign)
      case ('z_sign'); call integer_scalar(data%presolve_control%z_sign)
      case ('final_y_bounds'); call integer_scalar(data%presolve_control%final_y_bounds)
      case ('final_z_bounds'); call integer_scalar(data%presolve_control%final_z_bounds)
      case ('gives_verdicts'); call integer_scalar(s%bridge%gives_verdicts)
      case ('is_for_replay'); call integer_scalar(s%bridge%is_for_replay)
      case ('wants_vertex'); call integer_scalar(s%bridge%wants_vertex)
      case ('spread_g'); call real_array(s%bridge%spreads%cost)
      case ('spread_x_l'); call real_array(s%bridge%spreads%column_lower)
      case ('spread_x_u'); call real_array(s%bridge%spreads%column_upper)
      case ('spread_c_l'); call real_array(s%bridge%spreads%row_lower)
      case ('spread_c_u'); call real_array(s%bridge%spreads%row_upper)
      case ('doubleton_rows_freq'); call integer_scalar(s%bridge%frequencies(DOUBLETON_ROWS_STEP))
      case ('free_columns_freq'); call integer_scalar(s%bridge%frequencies(FREE_COLUMNS_STEP))
      case ('parallel_rows_freq'); call integer_scalar(s%bridge%frequencies(PARALLEL_ROWS_STEP))
      case ('dependent_rows_freq'); call integer_scalar(s%bridge%frequencies(DEPENDENT_ROWS_STEP))
      case ('dominated_columns_freq'); call integer_scalar(s%bridge%frequencies(DOMINATED_COLUMNS_STEP))
      case ('separable_rows_freq'); call integer_scalar(s%bridge%frequencies(SEPARABLE_ROWS_STEP))
      case ('least_squares_freq'); call integer_scalar(s%bridge%frequencies(LEAST_SQUARES_STEP))
      case ('symmetry_freq'); call integer_scalar(s%bridge%frequencies(SYMMETRY_STEP))
      case ('given_x'); call real_array(s%bridge%start)
      case ('given_y_bounds'); call real_pairs(s%bridge%given%y)
      case ('given_z_bounds'); call real_pairs(s%bridge%given%z)
#endif
      end select
    end associate

  contains

    subroutine expose(start, entries, holds_reals)
      type(c_ptr), intent(in) :: start
      integer(ip_), intent(in) :: entries
      logical, intent(in) :: holds_reals

      address = start
      length = entries
      is_real = holds_reals
    end subroutine expose

    subroutine integer_scalar(value)
      integer(ip_), target, intent(inout) :: value

      call expose(c_loc(value), 1_ip_, .false.)
    end subroutine integer_scalar

    subroutine integer_array(array)
      integer(ip_), allocatable, target, intent(inout) :: array(:)
      integer :: stat

      if (new_length >= 0) then
        if (allocated(array)) deallocate (array)
        allocate (array(new_length), stat=stat)
      end if
      is_real = .false.
      if (.not. allocated(array)) return
      length = size(array, kind=ip_)
      if (length > 0) address = c_loc(array)
    end subroutine integer_array

    subroutine real_scalar(value)
      real(rp_), target, intent(inout) :: value

      call expose(c_loc(value), 1_ip_, .true.)
    end subroutine real_scalar

    subroutine real_array(array)
      real(rp_), allocatable, target, intent(inout) :: array(:)
      integer :: stat

      if (new_length >= 0) then
        if (allocated(array)) deallocate (array)
        allocate (array(new_length), stat=stat)
      end if
      is_real = .true.
      if (.not. allocated(array)) return
      length = size(array, kind=ip_)
      if (length > 0) address = c_loc(array)
    end subroutine real_array
#ifdef GALAHAD_CORRECTED

    subroutine history_integers(array, used)
      integer(ip_), allocatable, target, intent(inout) :: array(:)
      integer(ip_), intent(inout) :: used

      call integer_array(array)
      call limit_to(used)
    end subroutine history_integers

    ! The arrays of a history have room to spare.
    subroutine limit_to(used)
      integer(ip_), intent(inout) :: used

      if (new_length >= 0) used = max(length, 0_ip_)
      length = min(length, used)
    end subroutine limit_to

    subroutine real_pairs(array)
      real(rp_), allocatable, target, intent(inout) :: array(:, :)
      integer :: stat

      if (new_length >= 0) then
        if (allocated(array)) deallocate (array)
        allocate (array(2, new_length / 2), stat=stat)
      end if
      is_real = .true.
      if (.not. allocated(array)) return
      length = size(array, kind=ip_)
      if (length > 0) address = c_loc(array)
    end subroutine real_pairs
#endif
  end subroutine component
end module ext_component
