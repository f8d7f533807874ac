#include "variant.h"

! What the C functions need of our engine, and those that only set or read its state.
module ext_engine
  use, intrinsic :: iso_c_binding, only: c_associated, c_bool, c_char, c_f_pointer, c_loc, c_null_ptr, c_ptr
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use kinds, only: dp, ip, long, rp
  use bridge_start, only: complete_problem
  use ext_control, only: fortran_string
  use ext_types, only: ext_options, ext_problem, symbol_suffix
  use histories, only: history_type, move_history
  use history_files, only: is_on_file, load_history
  use options, only: DEPENDENT_ROWS_STEP, DOMINATED_COLUMNS_STEP, DOUBLETON_ROWS_STEP, FREE_COLUMNS_STEP, PARALLEL_ROWS_STEP
  use phrases, only: PHRASE_LENGTH, phrase_of
  use problems, only: borrowed_rows
  use records, only: KINDS_OF_RECORD, SHAPES
  use statuses, only: OK
  implicit none
  private
  public :: borrows_jacobian, prepare_apply, export_maps, has_start, words_in
  public :: tune, certificate, record_shapes, describe_record, history_is_on_file, read_history

contains

  ! Whether the engine will read A from the caller's arrays. It can if no copy is to be kept or rounded.
  logical function borrows_jacobian(data, given) result(borrows)
    type(full_data), intent(inout) :: data
    type(ext_problem), intent(in) :: given

    associate (bridge => data%presolve_data%bridge)
      bridge%borrowed = borrowed_rows()
      borrows = rp == dp .and. bridge%is_lean .and. given%m >= 0 .and. given%a_ne > 0
      if (.not. borrows) return
      call c_f_pointer(given%a_ptr, bridge%borrowed%start, [given%m + 1])
      call c_f_pointer(given%a_col, bridge%borrowed%column, [given%a_ne])
      call c_f_pointer(given%a_val, bridge%borrowed%value, [given%a_ne])
    end associate
  end function borrows_jacobian

  subroutine prepare_apply(data, options)
    type(full_data), intent(inout) :: data
    type(ext_options), intent(in) :: options

    ! The import has checked it all, but rounding to single precision may have left zeros.
    data%prob%new_problem_structure = rp /= dp
    if (rp /= dp) data%prob%new_problem_structure = any(data%prob%A%val == 0) .or. any(data%prob%H%val == 0)
    data%presolve_data%bridge%stop_flag = options%stop_flag
    if (c_associated(options%history_path)) data%presolve_data%bridge%history_path = trim(fortran_string(options%history_path))
  end subroutine prepare_apply

  subroutine export_maps(data, reduced)
    type(full_data), intent(in) :: data
    type(ext_problem), intent(in) :: reduced

    call export_map(data%presolve_data%bridge%presolved%ordering%kept_columns, reduced%column_map)
    call export_map(data%presolve_data%bridge%presolved%ordering%kept_rows, reduced%row_map)
  end subroutine export_maps

  subroutine export_map(kept, address)
    integer(ip), intent(in) :: kept(:)
    type(c_ptr), intent(in) :: address
    integer(ip), pointer, contiguous :: origin(:)

    if (.not. c_associated(address)) return
    call c_f_pointer(address, origin, shape(kept, ip))
    origin(:) = kept - 1
  end subroutine export_map

  ! Whether the starting point and the bounds on the multipliers are there, once made.
  logical function has_start(data)
    type(full_data), intent(inout) :: data

    call complete_problem(data%prob, data%presolve_control, data%presolve_data%bridge, has_start)
  end function has_start

  ! At least as many integers and reals as the state holds.
  pure integer(long) function words_in(data) result(words)
    type(full_data), intent(in) :: data

    associate (bridge => data%presolve_data%bridge)
      words = 18_long * (int(bridge%presolved%ordering%rows, long) + bridge%presolved%ordering%columns)
      if (allocated(data%prob%A%val)) words = words + 2 * (size(data%prob%A%val, kind=long) + size(data%prob%H%val, kind=long))
      if (allocated(bridge%original%a%value)) &
        words = words + 2 * (size(bridge%original%a%value, kind=long) + size(bridge%original%h%value, kind=long))
      if (allocated(bridge%presolved%history%values)) words = words + size(bridge%presolved%history%fields, kind=long) &
        + size(bridge%presolved%history%indices, kind=long) + size(bridge%presolved%history%values, kind=long)
    end associate
  end function words_in

  subroutine tune(handle, frequencies, is_lean) bind(C, name='presolve_ext_tune'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    integer(ip), intent(in) :: frequencies(5)
    logical(c_bool), value, intent(in) :: is_lean
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    data%presolve_data%bridge%frequencies([DOUBLETON_ROWS_STEP, FREE_COLUMNS_STEP, PARALLEL_ROWS_STEP, DEPENDENT_ROWS_STEP, &
                                           DOMINATED_COLUMNS_STEP]) = frequencies
    data%presolve_data%bridge%is_lean = is_lean
  end subroutine tune

  type(c_ptr) function certificate(handle) bind(C, name='presolve_ext_certificate'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    certificate = c_null_ptr
    if (allocated(data%presolve_data%bridge%presolved%certificate)) &
      certificate = c_loc(data%presolve_data%bridge%presolved%certificate)
  end function certificate

  integer(ip) function record_shapes(copy, room) bind(C, name='presolve_ext_record_shapes'//symbol_suffix)
    integer(ip), value, intent(in) :: room
    integer(ip), intent(out) :: copy(7, room)
    integer :: kind

    record_shapes = KINDS_OF_RECORD
    do kind = 1, merge(KINDS_OF_RECORD, 0, room >= KINDS_OF_RECORD)
      associate (own => SHAPES(kind))
        copy(:, kind) = [own%has_row, own%has_column, own%has_side, own%numbers, own%lists, own%length, own%counts]
      end associate
    end do
  end function record_shapes

  subroutine describe_record(kind, reason, effects, phrase) bind(C, name='presolve_ext_describe_record'//symbol_suffix)
    integer(ip), value, intent(in) :: kind, reason
    integer(ip), intent(out) :: effects(3)
    character(kind=c_char), intent(out) :: phrase(PHRASE_LENGTH)

    effects = [SHAPES(kind)%removes, SHAPES(kind)%shows, SHAPES(kind)%keeps_basis]
    phrase = transfer(phrase_of(int(kind), int(reason)), phrase)
  end subroutine describe_record

  logical(c_bool) function history_is_on_file(handle) bind(C, name='presolve_ext_is_on_file'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(full_data), pointer :: data

    call c_f_pointer(handle, data)
    history_is_on_file = is_on_file(data%presolve_data%bridge%presolved%history)
  end function history_is_on_file

  integer(ip) function read_history(handle, path) bind(C, name='presolve_ext_load_history'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle, path
    type(full_data), pointer :: data
    type(history_type) :: whole
    integer :: status

    call c_f_pointer(handle, data)
    associate (history => data%presolve_data%bridge%presolved%history)
      call load_history(history, trim(fortran_string(path)), whole, status)
      if (status == OK) call move_history(whole, history)
    end associate
    read_history = status
  end function read_history
end module ext_engine
