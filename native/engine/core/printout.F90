! What the engine prints at each of the manual's levels.
module printout
  use kinds, only: ip
  use hessians, only: diagonal_of, partner, partners
  use matrices, only: entry_type
  use models, only: model_type
  use options, only: CRAZY
  use records, only: SHAPES
  implicit none
  private
  public :: print_record, print_undoing, print_sizes, print_model

contains

  subroutine print_record(unit, number, kind, row, column)
    integer, intent(in) :: unit, kind
    integer(ip), intent(in) :: number, row, column

    if (SHAPES(kind)%counts /= 0) write (unit, '(a, i0, 2a)') '   [', number, '] ', trim(phrase(kind, row, column))
  end subroutine print_record

  subroutine print_undoing(unit, kind, row, column)
    integer, intent(in) :: unit, kind
    integer(ip), intent(in) :: row, column

    if (SHAPES(kind)%counts /= 0) write (unit, '(2a)') '   undoing: ', trim(phrase(kind, row, column))
  end subroutine print_undoing

  pure character(len=128) function phrase(kind, row, column) result(text)
    integer, intent(in) :: kind
    integer(ip), intent(in) :: row, column
    character(len=32) :: name
    integer :: at

    text = SHAPES(kind)%printed
    do
      at = index(text, '%')
      if (at == 0) exit
      write (name, '(2a, i0, a)') text(at + 1:at + 1), '(', merge(row, column, text(at + 1:at + 1) == 'c'), ')'
      text = text(:at - 1)//trim(name)//text(at + 2:)
    end do
  end function phrase

  subroutine print_sizes(model)
    type(model_type), intent(in) :: model

    write (model%options%unit, '(5(a, i0))') '   ( n = ', model%columns_left, ', m = ', model%rows_left, &
      ', a_ne = ', model%a%count, ', h_ne = ', model%h%count + model%diagonal_left, ' )'
  end subroutine print_sizes

  ! The bounds and costs, and at the highest level the entries too.
  subroutine print_model(model)
    type(model_type), intent(in) :: model
    character(*), parameter :: ONE_ENTRY = '(6x, 2(a, i0), a, es12.4)'
    type(entry_type) :: entry
    integer(ip) :: i, j, k

    associate (unit => model%options%unit, with_entries => model%options%level >= CRAZY)
      do j = 1, size(model%columns, kind=ip)
        if (.not. model%columns(j)%alive) cycle
        write (unit, '(4x, a, i0, a, 2es12.4, a, es12.4)') 'x(', j, ') in', model%columns(j)%bound, ', cost', model%columns(j)%cost
        if (.not. with_entries) cycle
        if (diagonal_of(model, j) /= 0) write (unit, ONE_ENTRY) 'H(', j, ', ', j, ') =', diagonal_of(model, j)
        do k = 1, partners(model, j)
          entry = partner(model, j, k)
          if (entry%index < j) write (unit, ONE_ENTRY) 'H(', j, ', ', entry%index, ') =', entry%value
        end do
      end do
      do i = 1, size(model%rows, kind=ip)
        if (.not. model%rows(i)%alive) cycle
        write (unit, '(4x, a, i0, a, 2es12.4)') 'c(', i, ') in', model%rows(i)%bound
        if (.not. with_entries) cycle
        do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
          write (unit, ONE_ENTRY) 'A(', i, ', ', model%a%rows%entries(k)%index, ') =', model%a%rows%entries(k)%value
        end do
      end do
    end associate
  end subroutine print_model
end module printout
