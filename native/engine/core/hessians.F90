! A column of H, which is stored as a diagonal and the triangle below it.
module hessians
  use kinds, only: ip, rp
  use matrices, only: entry_type, find_entry, length
  use models, only: model_type
  implicit none
  private
  public :: partners, partner, diagonal_of, diagonal_error_of, find_coupling

contains

  ! The number of entries off the diagonal.
  pure integer(ip) function partners(model, j)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j

    partners = 0
    if (.not. model%columns(j)%is_linear) partners = length(model%h%rows, j) + length(model%h%columns, j)
  end function partners

  ! One of those, counted from 1.
  pure type(entry_type) function partner(model, j, number)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j, number

    if (number <= length(model%h%rows, j)) then
      partner = model%h%rows%entries(model%h%rows%lines(j)%first + number - 1)
    else
      partner = model%h%columns%entries(model%h%columns%lines(j)%first + number - 1 - length(model%h%rows, j))
    end if
  end function partner

  pure real(rp) function diagonal_of(model, j)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j

    diagonal_of = 0
    if (.not. model%columns(j)%is_linear) diagonal_of = model%diagonal(j)
  end function diagonal_of

  ! The absolute error of that.
  pure real(rp) function diagonal_error_of(model, j)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j

    diagonal_error_of = 0
    if (.not. model%columns(j)%is_linear) diagonal_error_of = model%diagonal_error(j) * abs(model%diagonal(j))
  end function diagonal_error_of

  ! The position in model%h of the entry that couples two different variables, or 0.
  pure integer(ip) function find_coupling(model, j, k)
    type(model_type), intent(in) :: model
    integer(ip), intent(in) :: j, k

    find_coupling = find_entry(model%h, max(j, k), min(j, k))
  end function find_coupling
end module hessians
