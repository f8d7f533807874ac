! Condensing least squares. A residual is a free variable whose only entry in H is on the diagonal,
! and which is alone in one equality. Substituting for the residuals of the rows X adds X'DX to H.
! One such step would fill H, so rows that share variables are judged together: they all go if a
! dense triangle on their variables has fewer entries than they have.
!
! That is done only if `normal_equations` finds that X'DX keeps what matters of X. The substitution also
! leaves the constant y'Dy / 2, which a good fit all but cancels. Solvers judge their progress without
! the constant, and so lose its digits. The variables of such a fit are first measured from a point
! that fits well.
!
! The records are those of `shifted_columns` and `substitution`.
module least_squares
  use kinds, only: EPS, dp, ip, is_finite, long, rp
  use agenda, only: take_changed_columns
  use edits, only: add_to_hessian
  use fits, only: fit_type
  use hessians, only: diagonal_of, partner, partners
  use matrices, only: entry_type, length
  use models, only: affords, halt, has_grown, is_equality, may_fix, may_transform, model_type
  use normal_equations, only: form_equations, is_faithful, normal_type, rough_solution
  use shifted_columns, only: shift_column
  use statuses, only: OUT_OF_MEMORY
  use substitution, only: A_RESIDUAL, substitute
  implicit none
  private
  public :: condense_least_squares

  integer(ip), parameter :: MOST_VARIABLES = 2000
  ! Solvers stop at a relative gap of about 1e-8, and the check allows 1e-6.
  real(dp), parameter :: MOST_CANCELLATION = 100

contains

  subroutine condense_least_squares(model)
    type(model_type), intent(inout) :: model
    type(fit_type) :: fit
    integer(ip) :: k, j, count, seeds
    integer :: failed

    if (model%diagonal_left == 0) return
    seeds = 0
    do k = 1, take_changed_columns(model)
      model%news(seeds + 1) = model%news(k)
      seeds = seeds + merge(1, 0, row_of_residual(model, model%news(k)) /= 0)
    end do
    if (seeds == 0) return
    if (.not. affords(model, size(model%columns, kind=ip))) return
    allocate (fit%residual(0:size(model%rows, kind=ip)), source=0_ip, stat=failed)
    if (failed == 0) allocate (fit%rows(size(model%rows, kind=ip)), fit%columns(size(model%columns, kind=ip)), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do j = 1, size(model%columns, kind=ip)
      fit%residual(row_of_residual(model, j)) = j
    end do
    fit%residual(0) = 0
    do k = 1, seeds
      if (fit%residual(row_of_residual(model, model%news(k))) <= 0) cycle
      call gather(model, fit, row_of_residual(model, model%news(k)))
      count = fit%width
      if (count <= MOST_VARIABLES .and. count * (count + 1_long) / 2 < fit%entries) call condense(model, fit)
      model%marks(fit%columns(:count)) = 0
      if (.not. affords(model, int(fit%entries - fit%height, ip))) return
    end do
  end subroutine condense_least_squares

  ! 0 if the column is no residual. A row of two entries is left to `doubleton_rows`.
  pure integer(ip) function row_of_residual(model, j) result(i)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j

    i = 0
    if (length(model%a%columns, j) /= 1 .or. .not. diagonal_of(model, j) > 0) return
    if (partners(model, j) > 0 .or. any(is_finite(model%columns(j)%bound))) return
    i = model%a%columns%entries(model%a%columns%lines(j)%first)%index
    if (length(model%a%rows, i) < 3 .or. .not. is_equality(model%rows(i))) i = 0
  end function row_of_residual

  ! The rows with a residual that are linked to this one through their other variables.
  subroutine gather(model, fit, seed)
    type(model_type), intent(inout) :: model
    type(fit_type), intent(inout) :: fit
    integer(ip), value :: seed
    integer(ip) :: visited, i, j, k, place

    fit%height = 1
    fit%width = 0
    fit%entries = 0
    fit%rows(1) = seed
    fit%residual(seed) = -fit%residual(seed)
    visited = 0
    do while (visited < fit%height)
      visited = visited + 1
      i = fit%rows(visited)
      fit%entries = fit%entries + length(model%a%rows, i) + 1
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        if (model%marks(j) /= 0 .or. j == -fit%residual(i)) cycle
        fit%width = fit%width + 1
        fit%columns(fit%width) = j
        model%marks(j) = fit%width
        do place = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
          associate (other => model%a%columns%entries(place)%index)
            if (fit%residual(other) <= 0) cycle
            fit%residual(other) = -fit%residual(other)
            fit%height = fit%height + 1
            fit%rows(fit%height) = other
          end associate
        end do
      end do
    end do
  end subroutine gather

  subroutine condense(model, fit)
    type(model_type), intent(inout) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type) :: normal
    real(rp) :: origin(fit%width)
    real(dp) :: error, size_of_terms
    integer(ip) :: k, j
    logical :: has_room

    call form_equations(model, fit, normal, has_room)
    if (.not. has_room) call halt(model, OUT_OF_MEMORY)
    if (.not. has_room) return
    if (has_grown(model, real(min(maxval(normal%gram), real(huge(1.0_rp), dp)), rp))) return
    if (.not. is_faithful(model, fit, normal)) return
    origin = origin_for(model, fit, normal)
    if (.not. may_transform(model, fit%height + count(origin /= 0, kind=ip))) return

    do j = 1, fit%width
      if (origin(j) /= 0) call shift_column(model, fit%columns(j), origin(j))
    end do
    error = 4 * maxval(model%rows(fit%rows(:fit%height))%entry_error) + epsilon(error) * sqrt(real(fit%height, dp))
    do k = 1, fit%height
      call substitute(model, fit%rows(k), model%a%columns%entries(model%a%columns%lines(-fit%residual(fit%rows(k)))%first)%mate, &
                      A_RESIDUAL)
    end do
    associate (gram => normal%gram)
      do j = 1, fit%width
        do k = 1, j
          size_of_terms = sqrt(gram(j, j) * gram(k, k))
          if (abs(gram(k, j)) <= EPS * size_of_terms) cycle
          call add_to_hessian(model, fit%columns(j), fit%columns(k), real(gram(k, j), rp), &
                              real(min(error * size_of_terms / abs(gram(k, j)), 0.5_dp), rp))
        end do
      end do
    end associate
  end subroutine condense

  ! The point from which to measure the variables. It is 0 unless a good fit would cancel too much of
  ! the constant, and the variables' other terms in the objective would not make as large a one.
  function origin_for(model, fit, normal) result(origin)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type), intent(in) :: normal
    real(rp) :: origin(fit%width)
    type(entry_type) :: coupling
    real(dp) :: w(fit%width), misfit, others, slope
    integer(ip) :: k, j, number

    origin = 0
    w = rough_solution(model, fit, normal)
    misfit = normal%squares / 2
    others = 0
    do k = 1, fit%width
      if (.not. may_fix(model, real(min(abs(w(k)), real(huge(origin), dp)), rp))) return
      misfit = misfit + w(k) * (dot_product(normal%gram(:, k), w) / 2 - normal%products(k))
      j = fit%columns(k)
      slope = model%columns(j)%cost + diagonal_of(model, j) * w(k) / 2
      do number = 1, partners(model, j)
        coupling = partner(model, j, number)
        if (model%marks(coupling%index) /= 0) slope = slope + coupling%value * w(model%marks(coupling%index)) / 2
      end do
      others = others + slope * w(k)
    end do
    if (MOST_CANCELLATION * (misfit + abs(others)) < normal%squares / 2) origin = real(w, rp)
  end function origin_for
end module least_squares
