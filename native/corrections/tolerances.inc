! Every computed number carries a bound on its rounding error, and is judged against that alone.

! Whether a value with this error may become part of the reduced problem.
pure logical function is_trusted(value, error)
  real(rp_), intent(in) :: value, error
  real(rp_), parameter :: TRUSTED = merge(1e-9_rp_, 1e-4_rp_, rp_ == dp_)

  is_trusted = error <= TRUSTED * (ONE + abs(value))
end function is_trusted

! Whether a bound may be passed on to others. Whatever amplifies rounding errors along a chain of
! bounds amplifies the solver's errors too, so this test is the stricter one.
pure logical function may_propagate(value, error)
  real(rp_), intent(in) :: value, error
  real(rp_), parameter :: TRUSTED = merge(1e-11_rp_, 3e-5_rp_, rp_ == dp_)

  may_propagate = error <= TRUSTED * (ONE + abs(value))
end function may_propagate

! Whether a violation is mere rounding, ours or that of whoever computed the data.
pure logical function is_negligible(violation, error)
  real(rp_), intent(in) :: violation, error

  is_negligible = violation <= error + 1e-12_rp_
end function is_negligible

! Whether a violation proves infeasibility. One that is neither is left to the solver.
pure logical function is_conclusive(violation, error)
  real(rp_), intent(in) :: violation, error
  real(rp_), parameter :: MARGIN = merge(1e-7_rp_, 1e-4_rp_, rp_ == dp_)

  is_conclusive = violation > TEN * error + MARGIN
end function is_conclusive

! Whether restore may multiply the solver's errors by numerator / denominator.
pure logical function is_stable(s, numerator, denominator)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: numerator, denominator
  real(rp_), parameter :: LEAST_PIVOT = merge(1e-3_rp_, 1e-2_rp_, rp_ == dp_)

  is_stable = abs(denominator) >= max(LEAST_PIVOT, s%prev_control%pivot_tol) * abs(numerator)
end function is_stable

pure logical function is_finite(s, value)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: value

  is_finite = abs(value) < s%P_INFINITY
end function is_finite

! Whether a computed value exceeds max_growth_factor, or could be taken for infinite.
pure logical function has_grown(s, value)
  type(PRESOLVE_data_type), intent(in) :: s
  real(rp_), intent(in) :: value

  has_grown = .not. abs(value) <= min(s%max_growth, s%P_INFINITY / TEN)
end function has_grown

! Zero, if the value cannot be told from it.
pure real(rp_) function cleaned(value, error)
  real(rp_), intent(in) :: value, error

  cleaned = merge(ZERO, value, abs(value) <= error .and. is_trusted(ZERO, error))
end function cleaned

! The side of an interval at which coefficient * interval has its given side.
pure integer function through(coefficient, side)
  real(rp_), intent(in) :: coefficient
  integer, intent(in) :: side

  through = 1 + ieor(side - 1, merge(0, 1, coefficient > ZERO))
end function through
