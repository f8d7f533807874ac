! Every computed number carries a bound on its rounding error, and is judged against that alone.
module tolerances
  use kinds, only: EPS, dp, long, rp
  implicit none
  private
  public :: is_trusted, is_exact_enough, is_negligible, is_conclusive, may_be_noise, given_error, cleaned
  public :: LEAST_MISS, LARGEST_HAIR, MOST_ENTRY_ERROR, MOST_CURVATURE_ERROR, MOST_GAIN, MOST_CHAIN_GAIN, LEAST_PIVOT, LEAST_ENTRY, LARGEST_CHOICE, MOST_SWELLING

  logical, parameter :: DOUBLE = rp == dp

  ! The relative error that an entry of A may have.
  real(rp), parameter :: MOST_ENTRY_ERROR = merge(1e-12_rp, 2e-5_rp, DOUBLE)
  ! And an entry of H.
  real(rp), parameter :: MOST_CURVATURE_ERROR = merge(1e-10_rp, 1e-4_rp, DOUBLE)
  ! The factor by which restore may magnify an error in a variable or a multiplier.
  real(rp), parameter :: MOST_GAIN = merge(1e4_rp, 1e2_rp, DOUBLE)
  ! And that for a chain in which several steps magnify. One step mostly just changes the units.
  real(rp), parameter :: MOST_CHAIN_GAIN = merge(3e2_rp, 1e2_rp, DOUBLE)
  ! The share that a pivot must have of the largest entry in its row, or else in its column.
  real(rp), parameter :: LEAST_PIVOT = 1e-2_rp
  ! A solver cannot tell a smaller entry, times a value near 1, from its own error.
  real(rp), parameter :: LEAST_ENTRY = 1e-5_rp
  ! Where many values are optimal, none larger is chosen: it would swamp the others in its rows.
  real(rp), parameter :: LARGEST_CHOICE = merge(1e6_rp, 1e3_rp, DOUBLE)
  ! Solvers err in proportion to the numbers that they see, so a bound or a cost may not grow by more.
  real(rp), parameter :: MOST_SWELLING = merge(1e6_rp, 1e4_rp, DOUBLE)
  ! No smaller violation of a row leads to a verdict. Rounded data or an earlier solver may have left it.
  real(rp), parameter :: LEAST_MISS = merge(1e-6_rp, 1e-4_rp, DOUBLE)
  ! Beside large terms they may leave this much. Only the caller, who sees the original rows, can tell.
  real(rp), parameter :: LARGEST_HAIR = 1e-3_rp

contains

  ! Whether a value with this error may become part of the reduced problem.
  pure logical function is_trusted(value, error)
    real(rp), intent(in) :: value, error

    is_trusted = error <= merge(1e-10_rp, 3e-5_rp, DOUBLE) * (1 + abs(value))
  end function is_trusted

  ! Whether a value with this error may be passed along a chain of deductions. Whatever magnifies
  ! rounding errors there magnifies the solver's errors too, so this test is the stricter one.
  pure logical function is_exact_enough(value, error)
    real(rp), intent(in) :: value, error

    is_exact_enough = error <= merge(1e-11_rp, 3e-5_rp, DOUBLE) * (1 + abs(value))
  end function is_exact_enough

  ! Whether a violation is mere rounding, ours or that of whoever computed the data.
  pure logical function is_negligible(violation, error)
    real(rp), intent(in) :: violation, error

    is_negligible = violation <= error + 1e-12_rp
  end function is_negligible

  ! Whether a violation proves that there is no solution.
  pure logical function is_conclusive(violation, error)
    real(rp), intent(in) :: violation, error

    is_conclusive = violation > 10 * error + LEAST_MISS
  end function is_conclusive

  ! Whether a slope could be what rounding has left of zero, in whatever computed the data. Such a
  ! slope must not be followed far.
  pure logical function may_be_noise(value, error)
    real(rp), intent(in) :: value, error

    may_be_noise = abs(value) <= merge(1000, 10, DOUBLE) * error
  end function may_be_noise

  ! The error of a number that was given, or of a product of two. A whole number, such as a big M,
  ! is exact.
  elemental real(rp) function given_error(value)
    real(rp), intent(in) :: value
    real(rp), parameter :: LARGEST_WHOLE = merge(1e12_rp, 1e6_rp, DOUBLE)

    given_error = merge(0.0_rp, EPS * abs(value), abs(value) == real(int(min(abs(value), LARGEST_WHOLE), long), rp))
  end function given_error

  ! Zero, if the value cannot be told from it.
  pure real(rp) function cleaned(value, error)
    real(rp), intent(in) :: value, error

    cleaned = merge(0.0_rp, value, abs(value) <= error .and. is_trusted(0.0_rp, abs(value)))
  end function cleaned
end module tolerances
