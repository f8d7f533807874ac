#include "variant.h"

! The structs of presolve_ext.h, which documents their members.
module ext_types
  use, intrinsic :: iso_c_binding, only: c_bool, c_double, c_ptr
  use GALAHAD_KINDS_precision, only: ipc_
  implicit none
  private
  public :: ext_problem, ext_options, symbol_suffix, out_of_memory, not_opened, not_canonical

  character(len=*), parameter :: symbol_suffix = VARIANT_SUFFIX

  integer(ipc_), parameter :: out_of_memory = -1, not_opened = -2, not_canonical = -900

  type, bind(C) :: ext_problem
    integer(ipc_) :: n, m, a_ne, h_ne
    real(c_double) :: f, q
    type(c_ptr) :: a_ptr, a_col, a_val, h_ptr, h_col, h_val
    type(c_ptr) :: g, c_l, c_u, x_l, x_u
    type(c_ptr) :: x, c, y, z, y_l, y_u, z_l, z_u
    type(c_ptr) :: row_map, column_map
  end type ext_problem

  type, bind(C) :: ext_options
    logical(c_bool) :: maximize, get_y_bounds, get_z_bounds
    type(c_ptr) :: out_path, errout_path, history_path, stop_flag
  end type ext_options
end module ext_types
