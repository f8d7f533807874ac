! Folding symmetry, after Grohe, Kersting, Mladenov and Selman, "Dimension reduction via colour
! refinement". Averaging x over each colour keeps it feasible, and does not raise a convex objective.
! So the columns of a colour become one variable, with their summed entries and costs, and one row of
! each colour stands for the rest. Restore copies x, and shares each multiplier equally.
!
! The restored point is seldom a vertex, so there is no basis.
!
! FOLDED_COLUMN, FOLDED_ROW   the one that stays, and how many it stands for from now on.
module symmetry
  use kinds, only: EPS, dp, ip, rp
  use asymmetry, only: has_more_colours
  use colours, only: find_colours
  use edits, only: add_entry, add_to_hessian, change_entry, drop_column, drop_curvature, drop_row, lose_multiplier, &
                   lose_reduced_cost, remove_entry, shift_cost
  use hessians, only: diagonal_of, partner, partners
  use matrices, only: entry_type, find_entry
  use models, only: halt, is_running, may_transform, model_type
  use points, only: point_type
  use recording, only: list_entry, record
  use records, only: FOLDED_COLUMN, FOLDED_ROW, record_type
  use scenarios, only: give_up_unless, is_same, scenario_type
  use statuses, only: OUT_OF_MEMORY
  implicit none
  private
  public :: fold_symmetry, undo_folded_column, undo_folded_row, redo_folded_column, redo_folded_row
  public :: replay_folded_column, replay_folded_row

  ! The share of the rows and columns that may be left. If a crossover must follow, the gain has to be
  ! larger, and the model large enough for the simplex method to take a while.
  real, parameter :: MOST_LEFT = 0.7, MOST_LEFT_FOR_VERTEX = 0.5
  integer(ip), parameter :: LEAST_ENTRIES_FOR_VERTEX = 4000

  type :: coupling_type
    integer(ip) :: first, second
    real(rp) :: value, error
  end type coupling_type

  ! Sums of entries by the column that stays, with their absolute errors. model%marks has their places.
  type :: folding
    integer(ip), allocatable :: leader(:), count(:)   ! by node: the one that stays, and how many it stands for
    type(coupling_type), allocatable :: sums(:)
    integer(ip) :: used = 0
  end type folding

contains

  subroutine fold_symmetry(model)
    type(model_type), intent(inout) :: model
    type(folding) :: work
    integer(ip), allocatable :: first(:)
    integer(ip) :: node, n, k, most
    integer :: failed

    n = size(model%columns, kind=ip)
    if (model%options%wants_vertex .and. model%a%count < LEAST_ENTRIES_FOR_VERTEX) return
    most = int(merge(MOST_LEFT_FOR_VERTEX, MOST_LEFT, model%options%wants_vertex) * real(model%rows_left + model%columns_left), ip)
    if (has_more_colours(model, most)) return
    call find_colours(model, most, work%leader)
    if (.not. allocated(work%leader)) return
    if (.not. may_transform(model, model%rows_left + model%columns_left)) return
    allocate (first(0:maxval(work%leader)), work%count(size(work%leader)), source=0_ip, stat=failed)
    if (failed == 0) allocate (work%sums(n + 2 * model%h%count), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do node = 1, size(work%leader, kind=ip)
      if (work%leader(node) == 0) cycle
      if (first(work%leader(node)) == 0) first(work%leader(node)) = node
      work%leader(node) = first(work%leader(node))
      work%count(work%leader(node)) = work%count(work%leader(node)) + 1
      if (work%leader(node) /= node) call note_member(model, node, work%leader(node), work%count(work%leader(node)))
    end do

    do node = n + 1, size(work%leader, kind=ip)
      if (work%leader(node) == node .and. is_running(model)) call fold_row(model, work, node - n)
    end do
    do node = 1, n
      if (work%leader(node) == node) call sum_curvature(model, work, node)
    end do
    do node = 1, n
      if (work%leader(node) == node) call drop_curvature(model, node)
      if (work%leader(node) /= node .and. work%leader(node) /= 0) call drop_column(model, node, 0.0_rp, 0.0_rp)
    end do
    do k = 1, work%used
      associate (total => work%sums(k))
        if (abs(total%value) > total%error) call add_to_hessian(model, total%first, total%second, &
                                                                work%count(total%first) * total%value, total%error / abs(total%value))
      end associate
    end do
  end subroutine fold_symmetry

  ! A row goes at once. A column goes when its entries have been summed.
  subroutine note_member(model, node, leader, count)
    type(model_type), intent(inout) :: model
    integer(ip), value :: node, leader, count
    integer(ip) :: n

    n = size(model%columns, kind=ip)
    if (node > n) then
      call record(model, FOLDED_ROW, row=node - n)
      call list_entry(model, leader - n, real(count, rp))
      call lose_multiplier(model, leader - n)
      call drop_row(model, node - n)
    else
      call record(model, FOLDED_COLUMN, column=node)
      call list_entry(model, leader, real(count, rp))
      call lose_reduced_cost(model, leader)
      call shift_cost(model, leader, model%columns(node)%cost, real(model%columns(node)%cost_error, rp))
    end if
  end subroutine note_member

  subroutine add_to_sum(model, work, first, j, value, error)
    type(model_type), intent(inout) :: model
    type(folding), intent(inout) :: work
    integer(ip), value :: first, j
    real(rp), value :: value, error

    j = work%leader(j)
    if (model%marks(j) == 0) then
      work%used = work%used + 1
      work%sums(work%used) = coupling_type(first, j, 0, 0)
      model%marks(j) = work%used
    end if
    associate (total => work%sums(model%marks(j)))
      total%error = total%error + error * abs(value) + min(abs(total%value), EPS * abs(total%value + value))
      total%value = total%value + value
    end associate
  end subroutine add_to_sum

  subroutine fold_row(model, work, i)
    type(model_type), intent(inout) :: model
    type(folding), intent(inout) :: work
    integer(ip), value :: i
    integer(ip) :: k, position

    do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
      call add_to_sum(model, work, i, model%a%rows%entries(k)%index, model%a%rows%entries(k)%value, EPS + model%a%error(k))
    end do
    do k = 1, work%used
      associate (total => work%sums(k))
        model%marks(total%second) = 0
        if (work%count(total%second) == 1) cycle
        position = find_entry(model%a, i, total%second)
        if (abs(total%value) <= total%error) then
          if (position /= 0) call remove_entry(model, i, position)
        else if (position == 0) then
          call add_entry(model, i, total%second, total%value, total%error / abs(total%value) - EPS)
        else
          call change_entry(model, i, position, total%value, total%error / abs(total%value) - EPS)
        end if
      end associate
    end do
    work%used = 0
  end subroutine fold_row

  ! Every member of a colour has the same sums, so those of the first serve. One triangle is enough.
  subroutine sum_curvature(model, work, j)
    type(model_type), intent(inout) :: model
    type(folding), intent(inout) :: work
    integer(ip), value :: j
    type(entry_type) :: entry
    integer(ip) :: number, before

    if (model%columns(j)%is_linear) return
    before = work%used
    call add_to_sum(model, work, j, j, diagonal_of(model, j), real(model%diagonal_error(j), rp))
    do number = 1, partners(model, j)
      entry = partner(model, j, number)
      if (work%leader(entry%index) <= j) call add_to_sum(model, work, j, entry%index, entry%value, real(model%coupling_error(j), rp))
    end do
    model%marks(work%sums(before + 1:work%used)%second) = 0
  end subroutine sum_curvature

  pure subroutine share(multipliers, member, step)
    real(dp), intent(inout) :: multipliers(:)
    integer(ip), intent(in) :: member
    type(record_type), intent(in) :: step

    multipliers(member) = multipliers(step%indices(1)) / step%values(1)
    multipliers(step%indices(1)) = multipliers(step%indices(1)) - multipliers(member)
  end subroutine share

  pure subroutine undo_folded_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%x(step%column) = point%x(step%indices(1))
    call share(point%z, step%column, step)
  end subroutine undo_folded_column

  pure subroutine undo_folded_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    call share(point%y, step%row, step)
  end subroutine undo_folded_row

  ! The one that stays takes the mean.
  pure subroutine redo_folded_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    associate (mean => point%x(step%indices(1)))
      mean = mean + (point%x(step%column) - mean) / step%values(1)
    end associate
  end subroutine redo_folded_column

  pure subroutine redo_folded_row(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step

    point%y(step%indices(1)) = point%y(step%indices(1)) + point%y(step%row)
  end subroutine redo_folded_row

  pure subroutine replay_folded_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    associate (j => step%column, kept => step%indices(1))
      call give_up_unless(data, all(is_same(data%columns(:, j), data%columns(:, kept))) &
                          .and. is_same((step%values(1) - 1) * data%cost(j), data%cost(kept)))
      data%cost(kept) = data%cost(kept) + data%cost(j)
    end associate
  end subroutine replay_folded_column

  pure subroutine replay_folded_row(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(in) :: step

    call give_up_unless(data, all(is_same(data%rows(:, step%row), data%rows(:, step%indices(1)))))
  end subroutine replay_folded_row
end module symmetry
