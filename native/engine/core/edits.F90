! The only code that changes the model's entries, costs and bounds. A reduction sets only what merely
! guides the searches, such as `gain` and `seems_implied`. Each edit keeps the ranges, the locks, the
! counts and the work lists right. None records anything: that is for the reduction.
module edits
  use kinds, only: EPS, LOWER, UPPER, ip, is_finite, rp, sp, through
  use hessians, only: diagonal_error_of, diagonal_of, find_coupling, partner, partners
  use matrices, only: clear_column, clear_row, delete_entry, entry_type, insert_entry, length, set_entry
  use models, only: column_type, halt, model_type, row_type
  use options, only: DUAL_BOUNDS_STEP
  use ranges, only: add_term, remove_term
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: cleaned, given_error
  use work_lists, only: hand_line_to, note, note_reshaped
  implicit none
  private
  public :: drop_row, drop_column, set_row_bounds, shift_row, set_column_bound, shift_cost, shift_constant
  public :: move_origin, change_entry, add_entry, remove_entry, add_to_hessian, drop_curvature
  public :: revisit_column, lose_multiplier, lose_reduced_cost, count_locks

contains

  pure subroutine revisit_column(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j

    call note(model%changed_columns, j)
  end subroutine revisit_column

  pure subroutine reshape_column(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j

    call note_reshaped(model%changed_columns, j)
  end subroutine reshape_column

  pure subroutine reshape_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i

    call note_reshaped(model%changed_rows, i)
  end subroutine reshape_row

  ! The multiplier of this row may no longer be the original's, nor then are those of its columns.
  pure subroutine lose_multiplier(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    integer(ip) :: k

    if (.not. allocated(model%same_y)) return
    if (.not. model%same_y(i)) return
    model%same_y(i) = .false.
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      model%same_z(model%a%rows%entries(k)%index) = .false.
    end do
  end subroutine lose_multiplier

  pure subroutine lose_reduced_cost(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j

    if (allocated(model%same_z)) model%same_z(j) = .false.
  end subroutine lose_reduced_cost

  pure subroutine count_locks(column, coefficient, row, change)
    type(column_type), intent(inout) :: column
    real(rp), value :: coefficient
    type(row_type), intent(in) :: row
    integer, value :: change
    integer :: side

    do side = LOWER, UPPER
      column%locks(side) = column%locks(side) + merge(change, 0, is_finite(row%bound(through(coefficient, side))))
    end do
  end subroutine count_locks

  pure subroutine drop_row(model, i)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    type(entry_type) :: entry
    integer(ip) :: k

    call lose_multiplier(model, i)
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      entry = model%a%rows%entries(k)
      call count_locks(model%columns(entry%index), entry%value, model%rows(i), -1)
      call reshape_column(model, entry%index)
    end do
    call clear_row(model%a, i)
    model%rows(i)%alive = .false.
    model%rows_left = model%rows_left - 1
  end subroutine drop_row

  ! Take a column out, as if its variable had this value.
  pure subroutine drop_column(model, j, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: value, error
    type(entry_type) :: entry
    integer(ip) :: k

    call shift_constant(model, value * (model%columns(j)%cost + diagonal_of(model, j) * value / 2))
    if (.not. model%columns(j)%is_linear) call drop_from_hessian(model, j, value, error)
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      call remove_term(model%rows(entry%index), entry%value, model%columns(j))
      if (value /= 0 .or. error /= 0) call shift_row(model, entry%index, -entry%value * value, &
        given_error(entry%value * value) + abs(entry%value) * (error + model%a%error(entry%mate) * abs(value)))
      call reshape_row(model, entry%index)
    end do
    call clear_column(model%a, j)
    model%columns(j)%locks = 0
    model%columns(j)%alive = .false.
    model%columns_left = model%columns_left - 1
  end subroutine drop_column

  ! From now on the variable is measured from this value, which is exact.
  pure subroutine move_origin(model, j, origin)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: origin
    type(column_type) :: before
    type(entry_type) :: entry
    integer(ip) :: k

    before = model%columns(j)
    call shift_constant(model, origin * (before%cost + diagonal_of(model, j) * origin / 2))
    call shift_cost(model, j, diagonal_of(model, j) * origin, diagonal_error_of(model, j) * abs(origin))
    do k = 1, partners(model, j)
      entry = partner(model, j, k)
      call shift_cost(model, entry%index, entry%value * origin, model%coupling_error(j) * abs(entry%value * origin))
    end do
    associate (column => model%columns(j))
      column%bound = before%bound - origin
      where (is_finite(before%bound)) column%error = before%error + real(min(abs(before%bound), EPS / 2 * abs(column%bound)), sp)
    end associate
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      call remove_term(model%rows(entry%index), entry%value, before)
      call add_term(model%rows(entry%index), entry%value, model%columns(j))
      call shift_row(model, entry%index, -entry%value * origin, (EPS + model%a%error(entry%mate)) * abs(entry%value * origin))
    end do
  end subroutine move_origin

  ! Clear a column of H, and its row.
  pure subroutine drop_curvature(model, j)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j

    if (.not. model%columns(j)%is_linear) call drop_from_hessian(model, j, 0.0_rp, 0.0_rp)
    call reshape_column(model, j)
  end subroutine drop_curvature

  pure subroutine drop_from_hessian(model, j, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: value, error
    type(entry_type) :: entry
    integer(ip) :: k

    do k = 1, partners(model, j)
      entry = partner(model, j, k)
      if (value /= 0 .or. error /= 0) &
        call shift_cost(model, entry%index, entry%value * value, abs(entry%value) * (error + model%coupling_error(j) * abs(value)))
      if (partners(model, entry%index) == 1 .and. model%diagonal(entry%index) == 0) model%columns(entry%index)%is_linear = .true.
      call reshape_column(model, entry%index)
    end do
    call clear_row(model%h, j)
    call clear_column(model%h, j)
    if (model%diagonal(j) /= 0) model%diagonal_left = model%diagonal_left - 1
    model%diagonal(j) = 0
    model%columns(j)%is_linear = .true.
  end subroutine drop_from_hessian

  pure subroutine set_row_bounds(model, i, bounds, errors)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    real(rp), intent(in) :: bounds(2), errors(2)
    type(row_type) :: before
    type(entry_type) :: entry
    integer(ip) :: k

    before = model%rows(i)
    model%rows(i)%bound = bounds
    model%rows(i)%error = real(merge(errors, 0.0_rp, is_finite(bounds)), sp)
    if (bounds(LOWER) == bounds(UPPER)) model%rows(i)%error = real(maxval(errors), sp)
    call reshape_row(model, i)
    if (all(is_finite(bounds) .eqv. is_finite(before%bound)) .and. bounds(LOWER) < bounds(UPPER)) return
    if (all(bounds == before%bound)) return
    call hand_line_to(model%changed_rows, DUAL_BOUNDS_STEP, i)   ! the sides give the sign of y
    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      entry = model%a%rows%entries(k)
      call count_locks(model%columns(entry%index), entry%value, before, -1)
      call count_locks(model%columns(entry%index), entry%value, model%rows(i), 1)
      call revisit_column(model, entry%index)
    end do
  end subroutine set_row_bounds

  ! Add to both bounds of a row.
  pure subroutine shift_row(model, i, amount, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i
    real(rp), value :: amount, error
    real(rp) :: moved, total
    integer :: side

    associate (row => model%rows(i))
      do side = LOWER, UPPER
        if (.not. is_finite(row%bound(side))) cycle
        moved = row%bound(side) + amount
        total = row%error(side) + error + min(abs(amount), EPS / 2 * abs(moved))
        row%error(side) = real(total, sp)
        row%bound(side) = cleaned(moved, total)
      end do
      row%bound(LOWER) = minval(row%bound)
    end associate
    call note(model%changed_rows, i)
  end subroutine shift_row

  ! This visits the whole column, which the caller should be able to afford.
  pure subroutine set_column_bound(model, j, side, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    integer, value :: side
    real(rp), value :: value, error
    type(column_type) :: before
    type(entry_type) :: entry
    integer(ip) :: k

    before = model%columns(j)
    model%columns(j)%bound(side) = value
    model%columns(j)%error(side) = real(error, sp)
    model%columns(j)%seems_implied(side) = .not. is_finite(value)
    call lose_reduced_cost(model, j)
    do k = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
      entry = model%a%columns%entries(k)
      call move_term(model%rows(entry%index), through(entry%value, side))
      call note(model%changed_rows, entry%index)
    end do
    call revisit_column(model, j)
    do k = 1, partners(model, j)
      entry = partner(model, j, k)
      call revisit_column(model, entry%index)
    end do

  contains

    pure subroutine move_term(row, far)
      type(row_type), intent(inout) :: row
      integer, intent(in) :: far
      real(rp) :: lost

      lost = 0
      if (is_finite(before%bound(side))) then
        row%range(far) = row%range(far) - entry%value * before%bound(side)
        lost = EPS * abs(row%range(far))
      else
        row%infinite(far) = row%infinite(far) - 1
      end if
      if (is_finite(value)) then
        row%range(far) = row%range(far) + entry%value * value
        lost = lost + abs(entry%value) * (error + row%entry_error * abs(value)) + EPS * abs(row%range(far))
      else
        row%infinite(far) = row%infinite(far) + 1
      end if
      row%range_error(far) = row%range_error(far) + real(lost, sp)
      row%drifted = .true.
    end subroutine move_term
  end subroutine set_column_bound

  pure subroutine shift_cost(model, j, amount, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j
    real(rp), value :: amount, error
    real(rp) :: total

    associate (column => model%columns(j))
      total = column%cost_error + error + EPS / 2 * abs(column%cost + amount)
      column%cost_error = real(total, sp)
      column%cost = cleaned(column%cost + amount, total)
    end associate
    call revisit_column(model, j)
  end subroutine shift_cost

  pure subroutine shift_constant(model, amount)
    type(model_type), intent(inout) :: model
    real(rp), value :: amount

    model%constant = model%constant + amount
  end subroutine shift_constant

  ! Bring an entry that A has gained into its row's range and its column's locks. `error` is relative.
  pure subroutine enter(model, i, j, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, j
    real(rp), value :: value, error

    associate (row => model%rows(i))
      row%largest = max(row%largest, real(abs(value), sp))
      row%entry_error = max(row%entry_error, real(EPS + error, sp))
    end associate
    call add_term(model%rows(i), value, model%columns(j))
    call count_locks(model%columns(j), value, model%rows(i), 1)
    call reshape_row(model, i)
    call reshape_column(model, j)
  end subroutine enter

  pure subroutine leave(model, i, position)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, position
    type(entry_type) :: entry

    entry = model%a%rows%entries(position)
    call remove_term(model%rows(i), entry%value, model%columns(entry%index))
    call count_locks(model%columns(entry%index), entry%value, model%rows(i), -1)
    call reshape_row(model, i)
    call reshape_column(model, entry%index)
  end subroutine leave

  pure subroutine change_entry(model, i, position, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, position
    real(rp), value :: value, error

    call leave(model, i, position)
    call set_entry(model%a, position, value, error)
    call enter(model, i, (model%a%rows%entries(position)%index), value, error)
  end subroutine change_entry

  subroutine add_entry(model, i, j, value, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, j
    real(rp), value :: value, error
    logical :: ok

    call insert_entry(model%a, i, j, value, error, ok)
    if (ok) call enter(model, i, j, value, error)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
  end subroutine add_entry

  pure subroutine remove_entry(model, i, position)
    type(model_type), intent(inout) :: model
    integer(ip), value :: i, position

    call leave(model, i, position)
    call delete_entry(model%a, position)
  end subroutine remove_entry

  ! Add to H(j, k), and to its mirror image. `error` is the amount's, and relative. An entry that
  ! cancels up to its error goes.
  subroutine add_to_hessian(model, j, k, amount, error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j, k
    real(rp), value :: amount, error
    real(rp) :: total
    real(sp) :: total_error
    integer(ip) :: position
    logical :: ok

    if (amount == 0) return
    if (j == k) then
      call add(model%diagonal(j), model%diagonal_error(j))
      model%diagonal_left = model%diagonal_left + merge(1, 0, total /= 0) - merge(1, 0, model%diagonal(j) /= 0)
      model%diagonal(j) = total
      model%diagonal_error(j) = total_error
    else
      position = find_coupling(model, j, k)
      if (position == 0) then
        call add(0.0_rp, 0.0_sp)
        call insert_entry(model%h, max(j, k), min(j, k), total, 0.0_rp, ok)
        if (.not. ok) call halt(model, OUT_OF_MEMORY)
      else
        call add(model%h%rows%entries(position)%value, min(model%coupling_error(j), model%coupling_error(k)))
        if (total == 0) call delete_entry(model%h, position)
        if (total /= 0) call set_entry(model%h, position, total, 0.0_rp)
      end if
      model%coupling_error([j, k]) = max(model%coupling_error([j, k]), total_error)
    end if
    call settle(j)
    call settle(k)

  contains

    subroutine add(before, before_error)
      real(rp), intent(in) :: before
      real(sp), intent(in) :: before_error
      real(rp) :: lost

      total = before + amount
      lost = before_error * abs(before) + error * abs(amount)
      if (abs(total) <= lost) total = 0
      total_error = real(EPS, sp)
      if (total /= 0) total_error = real(EPS / 2 + lost / abs(total), sp)
    end subroutine add

    subroutine settle(column)
      integer(ip), value :: column

      model%columns(column)%is_linear = model%diagonal(column) == 0 &
                                        .and. length(model%h%rows, column) + length(model%h%columns, column) == 0
      call reshape_column(model, column)
    end subroutine settle
  end subroutine add_to_hessian
end module edits
