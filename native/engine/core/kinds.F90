#include "galahad_modules.h"

! The kinds of number, and the two sides of an interval.
module kinds
  use, intrinsic :: iso_c_binding, only: bool => c_bool, byte => c_int8_t
  use, intrinsic :: iso_fortran_env, only: long => int64, sp => real32, dp => real64
  use GALAHAD_KINDS_precision, only: ip => ipc_, rp => rp_
  implicit none
  private
  public :: bool, byte, ip, long, sp, dp, rp
  public :: LOWER, UPPER, OUTWARD, INFINITE, EPS, is_finite, opposite, through

  integer, parameter :: LOWER = 1, UPPER = 2
  real(rp), parameter :: OUTWARD(2) = [-1, 1]
  real(rp), parameter :: EPS = epsilon(1.0_rp)
  ! From its bits: using ieee_arithmetic would save and restore the FPU's state on every call.
#ifdef REAL_32
  real(rp), parameter :: INFINITE = transfer(int(z'7F800000'), 1.0_rp)
#else
  real(rp), parameter :: INFINITE = transfer(int(z'7FF0000000000000', long), 1.0_rp)
#endif

contains

  elemental logical function is_finite(value)
    real(rp), intent(in) :: value

    is_finite = abs(value) <= huge(value)
  end function is_finite

  pure integer function opposite(side)
    integer, intent(in) :: side

    opposite = LOWER + UPPER - side
  end function opposite

  ! The side of an interval at which coefficient * interval has the given side.
  pure integer function through(coefficient, side)
    real(rp), intent(in) :: coefficient
    integer, intent(in) :: side

    through = 1 + ieor(side - 1, merge(0, 1, coefficient > 0))
  end function through
end module kinds
