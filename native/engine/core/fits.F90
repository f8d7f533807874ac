! A fit: rows of the model that each have a residual, and so add |Xw - y|^2 / 2 to the objective. Each
! row of X and entry of y is scaled here by its residual's weight.
module fits
  use kinds, only: LOWER, dp, ip, long
  use matrices, only: entry_type, length
  use models, only: model_type
  implicit none
  private
  public :: fit_type, multiply, measure, AT_ONCE

  ! The rows that are added to X'X at once, so that it is read and written less often.
  integer, parameter :: AT_ONCE = 4

  ! model%marks has each variable's number within its fit.
  type :: fit_type
    integer(ip), allocatable :: residual(:)   ! by row: its residual, or 0. Negative once it is in a fit
    integer(ip), allocatable :: rows(:), columns(:)
    integer(ip) :: height = 0, width = 0
    integer(long) :: entries = 0
  end type fit_type

contains

  pure real(dp) function weight_of(model, residual)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: residual

    weight_of = sqrt(real(model%diagonal(residual), dp)) / abs(model%a%columns%entries(model%a%columns%lines(residual)%first)%value)
  end function weight_of

  ! X'X, in `gram`. Long rows wait until there are enough of them to add at once. Both must start as 0.
  subroutine multiply(model, fit, gram, waiting)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    real(dp), intent(inout) :: gram(fit%width, fit%width), waiting(fit%width, AT_ONCE)
    type(entry_type) :: one, other
    real(dp) :: scale
    integer(ip) :: member, i, j, k, place
    integer :: held

    held = 0
    do member = 1, fit%height
      i = fit%rows(member)
      j = -fit%residual(i)
      scale = weight_of(model, j)
      if (4 * length(model%a%rows, i) > fit%width) held = held + 1
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        one = model%a%rows%entries(k)
        if (one%index == j) cycle
        if (4 * length(model%a%rows, i) > fit%width) then
          waiting(model%marks(one%index), held) = scale * one%value
          cycle
        end if
        do place = model%a%rows%lines(i)%first, k
          other = model%a%rows%entries(place)
          if (other%index == j) cycle
          associate (a => model%marks(one%index), b => model%marks(other%index))
            gram(min(a, b), max(a, b)) = gram(min(a, b), max(a, b)) + (scale * one%value) * (scale * other%value)
          end associate
        end do
      end do
      if (held < AT_ONCE .and. member < fit%height) cycle
      call add_products(fit%width, waiting, gram)
      waiting = 0
      held = 0
    end do
    do j = 1, fit%width
      gram(j, :j - 1) = gram(:j - 1, j)
    end do
  end subroutine multiply

  pure subroutine add_products(n, rows, gram)
    integer(ip), value :: n
    real(dp), intent(in) :: rows(n, AT_ONCE)
    real(dp), intent(inout) :: gram(n, n)
    integer(ip) :: j

    do j = 1, n
      gram(:j, j) = gram(:j, j) + ((rows(j, 1) * rows(:j, 1) + rows(j, 2) * rows(:j, 2)) &
                                   + (rows(j, 3) * rows(:j, 3) + rows(j, 4) * rows(:j, 4)))
    end do
  end subroutine add_products

  ! The sum of the squares of a vector, and X' times it. The vector is Xw, or y if w is absent. These
  ! come from the rows themselves, so they keep the digits that X'X loses.
  pure subroutine measure(model, fit, squares, products, w)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    real(dp), intent(out) :: squares, products(fit%width)
    real(dp), intent(in), optional :: w(fit%width)
    real(dp) :: value, weighted
    integer(ip) :: member, k

    squares = 0
    products = 0
    do member = 1, fit%height
      associate (line => model%a%rows%lines(fit%rows(member)), residual => -fit%residual(fit%rows(member)), &
                 entries => model%a%rows%entries)
        value = model%rows(fit%rows(member))%bound(LOWER)
        if (present(w)) then
          value = 0
          do k = line%first, line%last
            if (entries(k)%index /= residual) value = value + entries(k)%value * w(model%marks(entries(k)%index))
          end do
        end if
        weighted = value * weight_of(model, residual)**2
        squares = squares + value * weighted
        do k = line%first, line%last
          if (entries(k)%index == residual) cycle
          products(model%marks(entries(k)%index)) = products(model%marks(entries(k)%index)) + entries(k)%value * weighted
        end do
      end associate
    end do
  end subroutine measure
end module fits
