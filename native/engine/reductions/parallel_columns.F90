! Columns that are multiples of each other in both A and H.
!
! Measured in units of one of them, the columns of a class are equal, and their z differ by their
! unit costs alone. Columns of equal unit cost merge: x(kept) stands for x(kept) + ratio x(j) from
! then on. Restore sets z(j) = ratio z(kept), and may split the sum in any way that respects the
! bounds. If a column can rise without end its z is not negative, so the dearer ones sit at their
! lower bounds; and likewise for falling.
!
! MERGED_COLUMN   its bounds and those of the column kept; that column and the ratio.
module parallel_columns
  use kinds, only: EPS, LOWER, OUTWARD, UPPER, byte, dp, ip, is_finite, opposite, rp, through
  use agenda, only: take_changed_columns, take_reshaped_columns
  use edits, only: drop_column, set_column_bound
  use fingerprints, only: file_line, fingerprint_table, is_multiple, link_twins, start_table, take_twins, weigh_entries, weigh_entry, &
                          weigh_line, withdraw_line
  use fixed_columns, only: DOMINATED_BY_COLUMN, fix_at_bound
  use hessians, only: diagonal_of, find_coupling, partner, partners
  use implied_bounds, only: is_made_free
  use matrices, only: entry_type, length, mark_line, unmark_line
  use models, only: affords, halt, has_grown, is_running, may_carry, may_transform, model_type
  use points, only: AT, AT_ZERO, BASIC, hand_on_side, nonbasic_side, point_type, weighted
  use ranges, only: is_implied
  use recording, only: list_entry, record
  use records, only: MERGED_COLUMN, record_type
  use scenarios, only: give_up_unless, is_same, scenario_type
  use slack_columns, only: fitting_value
  use sorting, only: sort_by_key
  use statuses, only: OUT_OF_MEMORY
  use tolerances, only: LARGEST_CHOICE, cleaned, is_conclusive, is_trusted, may_be_noise
  use verdicts, only: add_to_ray, find_unbounded
  implicit none
  private
  public :: reduce_parallel_columns, undo_merged_column, redo_merged_column, replay_merged_column

  ! The most that the entries of two columns may differ in size, for one to stand in for the other.
  real(rp), parameter :: MOST_RATIO = merge(1e3_rp, 1e2_rp, rp == dp)

  ! The members of a class, the cheapest first.
  type :: class_type
    integer(ip), allocatable :: members(:)
    real(rp), allocatable :: unit_cost(:)
    real(rp), allocatable :: scale(:)       ! by column: the multiple of the leader, or 0 until it is met
    integer(ip) :: count = 0
    real(rp) :: error = 0                   ! relative, of the scales
  end type class_type

contains

  subroutine reduce_parallel_columns(model, table)
    type(model_type), intent(inout) :: model
    type(fingerprint_table), intent(inout) :: table
    type(class_type) :: class
    integer(ip) :: k, found, n
    integer :: failed
    logical :: ok

    n = size(model%columns, kind=ip)
    call start_table(table, n, max(size(model%rows, kind=ip), merge(n, 0_ip, allocated(model%diagonal))), ok)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
    if (.not. ok) return
    do k = 1, take_reshaped_columns(model)
      call refile(model, table, model%news(k))
    end do
    found = take_changed_columns(model)
    if (found == 0) return
    if (.not. affords(model, n / 8)) return
    call link_twins(table, model%news, found, ok)
    if (.not. ok) call halt(model, OUT_OF_MEMORY)
    if (found == 0) return
    allocate (class%members(n), class%unit_cost(n), stat=failed)
    if (failed == 0) allocate (class%scale(n), source=0.0_rp, stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    do k = 1, found
      if (.not. is_running(model)) exit
      if (class%scale(model%news(k)) /= 0 .or. .not. model%columns(model%news(k))%alive) cycle
      call gather_class(model, table, model%news(k), class)
      if (class%count > 1) call merge_equal_costs(model, class)
      if (class%count > 1) call fix_dominated(model, class)
    end do
  end subroutine reduce_parallel_columns

  subroutine refile(model, table, j)
    type(model_type), intent(inout) :: model
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: j
    real(dp) :: sums(2)
    integer(ip) :: count
    logical :: has_twin

    count = partners(model, j)
    ! A column that is alone in its part of H has no multiple.
    has_twin = count > 0 .or. (length(model%a%columns, j) > 0 .and. model%columns(j)%is_linear)
    if (has_twin) has_twin = affords(model, length(model%a%columns, j) + count)
    if (.not. has_twin) then
      call withdraw_line(table, j)
      return
    end if
    sums = weigh_line(table, model%a%columns, j)
    if (count > 0) sums = sums + weigh_entry(table, j, diagonal_of(model, j)) + weigh_entries(table, model%h%rows, j) &
                          + weigh_entries(table, model%h%columns, j)
    call file_line(table, j, sums)
  end subroutine refile

  subroutine gather_class(model, table, leader, class)
    type(model_type), intent(inout) :: model
    type(fingerprint_table), intent(inout) :: table
    integer(ip), value :: leader
    type(class_type), intent(inout) :: class
    real(rp) :: ratio
    integer(ip) :: k, j, twins

    class%count = 0
    call take_twins(table, leader, class%members, twins)
    if (twins < 2) return
    if (.not. affords(model, length(model%a%columns, leader) + twins)) return
    class%error = EPS
    do k = model%a%columns%lines(leader)%first, model%a%columns%lines(leader)%last
      class%error = max(class%error, real(model%rows(model%a%columns%entries(k)%index)%entry_error, rp))
    end do
    call mark_line(model%a%columns, leader, model%marks)
    do k = 1, twins
      j = class%members(k)
      if (.not. model%columns(j)%alive .or. class%scale(j) /= 0) cycle
      if (.not. affords(model, length(model%a%columns, j) + 1)) exit
      if (.not. is_multiple(model%a%columns, j, leader, model%marks, 4 * class%error, ratio)) cycle
      if (.not. has_parallel_curvature(model, j, leader, ratio)) cycle
      class%count = class%count + 1
      class%members(class%count) = j
      class%unit_cost(class%count) = model%columns(j)%cost / ratio
      class%scale(j) = ratio
    end do
    call unmark_line(model%a%columns, leader, model%marks)
    call sort_by_key(class%count, class%unit_cost, class%members)
  end subroutine gather_class

  ! `ratio` is that in A, or 0 if the columns have no entry there.
  logical function has_parallel_curvature(model, j, leader, ratio) result(is_parallel)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j, leader
    real(rp), intent(inout) :: ratio
    type(entry_type) :: entry
    real(rp) :: other
    integer(ip) :: number, position

    if (j == leader) ratio = 1
    is_parallel = j == leader .or. (ratio /= 0 .and. model%columns(j)%is_linear .and. model%columns(leader)%is_linear)
    if (is_parallel .or. partners(model, j) /= partners(model, leader) .or. partners(model, j) == 0) return
    if ((diagonal_of(model, j) == 0) .neqv. (diagonal_of(model, leader) == 0)) return
    if (.not. affords(model, partners(model, j) * min(partners(model, j), 1000_ip))) return
    do number = merge(1, 0, diagonal_of(model, j) == 0), partners(model, j)
      entry = entry_type(diagonal_of(model, j), j, 0)
      if (number > 0) entry = partner(model, j, number)
      other = diagonal_of(model, leader)
      if (entry%index /= leader) then
        position = find_coupling(model, leader, entry%index)
        if (position == 0) return
        other = model%h%rows%entries(position)%value
      end if
      if (other == 0) return
      if (ratio == 0) ratio = entry%value / other
      if (abs(entry%value - ratio * other) > 8 * EPS * abs(entry%value)) return
    end do
    is_parallel = .true.
  end function has_parallel_curvature

  ! How far the unit cost of one column is above that of another, less the errors of both.
  pure subroutine compare_costs(model, class, j, other, difference, error)
    type(model_type), intent(in) :: model
    type(class_type), intent(in) :: class
    integer(ip), intent(in) :: j, other
    real(rp), intent(out) :: difference, error
    real(rp) :: costs(2)

    costs = [model%columns(j)%cost / class%scale(j), model%columns(other)%cost / class%scale(other)]
    difference = costs(1) - costs(2)
    error = model%columns(j)%cost_error / abs(class%scale(j)) + model%columns(other)%cost_error / abs(class%scale(other)) &
            + 2 * class%error * sum(abs(costs))
  end subroutine compare_costs

  pure logical function are_alike(class, j, other)
    type(class_type), intent(in) :: class
    integer(ip), intent(in) :: j, other

    are_alike = max(abs(class%scale(j)), abs(class%scale(other))) <= MOST_RATIO * min(abs(class%scale(j)), abs(class%scale(other)))
  end function are_alike

  ! Only the columns that are left stay in the class.
  subroutine merge_equal_costs(model, class)
    type(model_type), intent(inout) :: model
    type(class_type), intent(inout) :: class
    real(rp) :: difference, error
    integer(ip) :: k, j, left

    left = 1
    do k = 2, class%count
      j = class%members(k)
      associate (kept => class%members(left))
        call compare_costs(model, class, j, kept, difference, error)
        if (abs(difference) <= error .and. are_alike(class, j, kept)) &
          call merge_columns(model, j, kept, class%scale(j) / class%scale(kept), 2 * class%error)
      end associate
      if (.not. model%columns(j)%alive) cycle
      left = left + 1
      class%members(left) = j
    end do
    class%count = left
  end subroutine merge_equal_costs

  subroutine merge_columns(model, j, kept, ratio, ratio_error)
    type(model_type), intent(inout) :: model
    integer(ip), value :: j, kept
    real(rp), value :: ratio, ratio_error
    real(rp) :: bounds(2), errors(2)
    integer :: side

    associate (gone => model%columns(j), stays => model%columns(kept))
      if (.not. is_trusted(gone%cost, abs(gone%cost - ratio * stays%cost))) return
      do side = LOWER, UPPER
        associate (bound => gone%bound(through(ratio, side)))
          bounds(side) = stays%bound(side) + ratio * bound
          errors(side) = 0
          if (.not. is_finite(bounds(side))) cycle
          errors(side) = stays%error(side) + abs(ratio) * (gone%error(through(ratio, side)) + ratio_error * abs(bound)) &
                         + min(abs(ratio * bound), EPS * abs(bounds(side)))
        end associate
        bounds(side) = cleaned(bounds(side), errors(side))
        if (has_grown(model, bounds(side)) .or. .not. may_carry(model, bounds(side), errors(side))) return
      end do
      if (bounds(LOWER) >= bounds(UPPER)) return
      if (.not. may_transform(model, 1_ip)) return
      call record(model, MERGED_COLUMN, column=j, numbers=[gone%bound, stays%bound])
      call list_entry(model, kept, ratio)
      stays%gain = max(stays%gain, gone%gain / real(abs(ratio), kind(stays%gain)))
    end associate
    call drop_column(model, j, 0.0_rp, 0.0_rp)
    do side = LOWER, UPPER
      if (bounds(side) /= model%columns(kept)%bound(side)) call set_column_bound(model, kept, side, bounds(side), errors(side))
    end do
  end subroutine merge_columns

  subroutine fix_dominated(model, class)
    type(model_type), intent(inout) :: model
    type(class_type), intent(inout) :: class
    real(rp) :: difference, error
    integer(ip) :: k, j, endless, start, step
    integer :: towards, own

    ! First the cheapest column that can rise without end, then the dearest that can fall.
    do towards = UPPER, LOWER, -1
      start = merge(1_ip, class%count, towards == UPPER)
      step = merge(1, -1, towards == UPPER)
      endless = 0
      do k = start, class%count + 1 - start, step
        j = class%members(k)
        if (.not. model%columns(j)%alive) cycle
        if (endless == 0) then
          if (k == class%count + 1 - start) exit
          if (is_implied(model, j, through(class%scale(j), towards))) endless = j
          cycle
        end if
        call compare_costs(model, class, j, endless, difference, error)
        difference = OUTWARD(towards) * difference
        own = through(class%scale(j), opposite(towards))
        if (difference <= error .or. .not. are_alike(class, j, endless)) cycle
        if (is_finite(model%columns(j)%bound(own))) then
          if (may_be_noise(difference, error) .and. abs(model%columns(j)%bound(own)) > LARGEST_CHOICE) cycle
          if (is_made_free(model, endless, through(class%scale(endless), towards))) &
            call fix_at_bound(model, j, own, DOMINATED_BY_COLUMN)
        else if (is_conclusive(abs(class%scale(j)) * difference, abs(class%scale(j)) * error)) then
          if (.not. is_made_free(model, endless, through(class%scale(endless), towards))) cycle
          call find_unbounded(model, j, own, 'and a parallel column improve the objective without end')
          call add_to_ray(model, endless, -OUTWARD(own) * class%scale(j) / class%scale(endless))
          return
        end if
      end do
    end do
  end subroutine fix_dominated

  pure subroutine undo_merged_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    real(dp) :: bounds(2), others(2), wish
    integer :: side, near, met

    associate (j => step%column, kept => step%indices(1), ratio => step%values(1))
      bounds = [weighted(point, step%numbers(1)), weighted(point, step%numbers(2))]
      others = [weighted(point, step%numbers(3)), weighted(point, step%numbers(4))]
      near = merge(LOWER, UPPER, abs(bounds(LOWER)) <= abs(bounds(UPPER)))
      wish = 0
      if (point%has_basis .and. is_finite(step%numbers(near))) wish = bounds(near)
      call fitting_value(wish, bounds, point%x(kept), -real(ratio, dp), others, .true., point%x(j), met)
      point%x(kept) = point%x(kept) - ratio * point%x(j)
      point%z(j) = ratio * point%z(kept)
      if (.not. point%has_basis) return

      side = nonbasic_side(point%column_status(kept), point%z(kept), .false.)
      if (side /= 0) then
        point%column_status(j) = AT(through(ratio, side))
      else if (met /= 0 .and. point%column_status(kept) == BASIC) then
        point%column_status(kept) = AT(met)
      else
        point%column_status(j) = merge(AT(near), AT_ZERO, is_finite(step%numbers(near)))
        ! A sum that is free and nonbasic has parts that need not be free.
        side = merge(LOWER, UPPER, abs(others(LOWER)) <= abs(others(UPPER)))
        if (point%column_status(kept) == AT_ZERO .and. is_finite(step%numbers(2 + side))) point%column_status(kept) = AT(side)
      end if
    end associate
  end subroutine undo_merged_column

  pure subroutine redo_merged_column(point, step)
    type(point_type), intent(inout) :: point
    type(record_type), intent(in) :: step
    integer(byte) :: side

    point%x(step%indices(1)) = point%x(step%indices(1)) + step%values(1) * point%x(step%column)
    if (.not. point%has_basis) return
    ! The sum is at a bound only if both parts are at the same side.
    side = BASIC
    call hand_on_side(point%column_status(step%column), step%values(1), side)
    if (point%column_status(step%indices(1)) /= side) point%column_status(step%indices(1)) = BASIC
  end subroutine redo_merged_column

  subroutine replay_merged_column(data, step)
    type(scenario_type), intent(inout) :: data
    type(record_type), intent(inout) :: step

    associate (gone => data%columns(:, step%column), stays => data%columns(:, step%indices(1)), ratio => step%values(1))
      call give_up_unless(data, is_same(data%cost(step%column), ratio * data%cost(step%indices(1))))
      step%numbers = real([gone, stays], rp)
      stays = stays + ratio * [gone(through(ratio, LOWER)), gone(through(ratio, UPPER))]
    end associate
  end subroutine replay_merged_column
end module parallel_columns
