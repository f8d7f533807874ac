#include "variant.h"

! GALAHAD's own restore uses a state up, so on upstream each works on a copy.
module ext_copy
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_int8_t, c_loc, c_null_ptr, c_ptr
  use GALAHAD_PRESOL_precision_ciface, only: full_data => f_presolve_full_data_type
  use ext_engine, only: words_in
  use ext_types, only: symbol_suffix
  implicit none
  private
  public :: copy

contains

  type(c_ptr) function copy(handle) bind(C, name='presolve_ext_copy'//symbol_suffix)
    type(c_ptr), value, intent(in) :: handle
    type(full_data), pointer :: data, duplicate
    integer :: stat

    copy = c_null_ptr
    call c_f_pointer(handle, data)
    if (.not. has_room_for(data)) return
    allocate (duplicate, stat=stat)
    if (stat /= 0) return
    duplicate = data
    copy = c_loc(duplicate)
  end function copy

  ! An assignment cannot report that memory ran out, so ask first for at least as much.
  logical function has_room_for(data)
    type(full_data), intent(in) :: data
    integer(c_int8_t), allocatable, volatile :: room(:)
    integer :: stat

    allocate (room(words_in(data) * max(storage_size(data%prob%n), storage_size(data%prob%f)) / 8), stat=stat)
    has_room_for = stat == 0
  end function has_room_for
end module ext_copy
