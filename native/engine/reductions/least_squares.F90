! Condensing least squares. A residual is a free variable whose only entry in H is on the diagonal,
! and which is alone in one equality. Substituting for the residuals of the rows X adds X'DX to H.
! One such step would fill H, so rows that share variables are judged together: they all go if a
! dense triangle on their variables has fewer entries than they have.
!
! X'DX has the square of X's condition number. A bound keeps its variable from running along a weak
! direction, so only the variables without one must be either well apart or exactly dependent.
!
! The records are those of `substitution`.
module least_squares
  use kinds, only: EPS, dp, ip, is_finite, long, rp
  use agenda, only: take_changed_columns
  use edits, only: add_to_hessian
  use hessians, only: diagonal_of, partners
  use matrices, only: entry_type, length
  use models, only: affords, halt, has_grown, is_equality, may_transform, model_type
  use statuses, only: OUT_OF_MEMORY
  use substitution, only: A_RESIDUAL, substitute
  use tolerances, only: LARGEST_CHOICE
  implicit none
  private
  public :: condense_least_squares

  integer(ip), parameter :: MOST_VARIABLES = 2000
  ! The rows that are added to X'DX at once, so that it is read and written less often.
  integer, parameter :: AT_ONCE = 4

  ! model%marks has each variable's number within its group.
  type :: group_type
    integer(ip), allocatable :: residual(:)   ! by row: its residual, or 0. Negative once it is in a group
    integer(ip), allocatable :: rows(:), columns(:)
    integer(ip) :: height = 0, width = 0
    integer(long) :: entries = 0
  end type group_type

contains

  subroutine condense_least_squares(model)
    type(model_type), intent(inout) :: model
    type(group_type) :: group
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
    allocate (group%residual(0:size(model%rows, kind=ip)), source=0_ip, stat=failed)
    if (failed == 0) allocate (group%rows(size(model%rows, kind=ip)), group%columns(size(model%columns, kind=ip)), stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    do j = 1, size(model%columns, kind=ip)
      group%residual(row_of_residual(model, j)) = j
    end do
    group%residual(0) = 0
    do k = 1, seeds
      if (group%residual(row_of_residual(model, model%news(k))) <= 0) cycle
      call gather(model, group, row_of_residual(model, model%news(k)))
      count = group%width
      if (count <= MOST_VARIABLES .and. count * (count + 1_long) / 2 < group%entries) call condense(model, group)
      model%marks(group%columns(:count)) = 0
      if (.not. affords(model, int(group%entries - group%height, ip))) return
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
  subroutine gather(model, group, seed)
    type(model_type), intent(inout) :: model
    type(group_type), intent(inout) :: group
    integer(ip), value :: seed
    integer(ip) :: visited, i, j, k, place

    group%height = 1
    group%width = 0
    group%entries = 0
    group%rows(1) = seed
    group%residual(seed) = -group%residual(seed)
    visited = 0
    do while (visited < group%height)
      visited = visited + 1
      i = group%rows(visited)
      group%entries = group%entries + length(model%a%rows, i) + 1
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        j = model%a%rows%entries(k)%index
        if (model%marks(j) /= 0 .or. j == -group%residual(i)) cycle
        group%width = group%width + 1
        group%columns(group%width) = j
        model%marks(j) = group%width
        do place = model%a%columns%lines(j)%first, model%a%columns%lines(j)%last
          associate (other => model%a%columns%entries(place)%index)
            if (group%residual(other) <= 0) cycle
            group%residual(other) = -group%residual(other)
            group%height = group%height + 1
            group%rows(group%height) = other
          end associate
        end do
      end do
    end do
  end subroutine gather

  subroutine condense(model, group)
    type(model_type), intent(inout) :: model
    type(group_type), intent(in) :: group
    real(dp), allocatable :: gram(:, :), factor(:, :), waiting(:, :)
    real(dp) :: error, size_of_terms
    integer(ip) :: k, j
    integer :: failed

    allocate (gram(group%width, group%width), factor(group%width, group%width), waiting(group%width, AT_ONCE), source=0.0_dp, &
              stat=failed)
    if (failed /= 0) call halt(model, OUT_OF_MEMORY)
    if (failed /= 0) return
    call multiply(model, group, gram, waiting)
    if (has_grown(model, real(min(maxval(gram), real(huge(1.0_rp), dp)), rp))) return
    if (.not. is_well_conditioned(model, group, gram, factor)) return
    if (.not. may_transform(model, group%height)) return

    error = 4 * maxval(model%rows(group%rows(:group%height))%entry_error) + epsilon(error) * sqrt(real(group%height, dp))
    do k = 1, group%height
      call substitute(model, group%rows(k), model%a%columns%entries(model%a%columns%lines(-group%residual(group%rows(k)))%first)%mate, &
                      A_RESIDUAL)
    end do
    do j = 1, group%width
      do k = 1, j
        size_of_terms = sqrt(gram(j, j) * gram(k, k))
        if (abs(gram(k, j)) <= EPS * size_of_terms) cycle
        call add_to_hessian(model, group%columns(j), group%columns(k), real(gram(k, j), rp), &
                            real(min(error * size_of_terms / abs(gram(k, j)), 0.5_dp), rp))
      end do
    end do
  end subroutine condense

  ! The upper triangle of X'DX. Long rows wait until there are enough of them to add at once.
  subroutine multiply(model, group, gram, waiting)
    type(model_type), intent(in) :: model
    type(group_type), intent(in) :: group
    real(dp), intent(inout) :: gram(group%width, group%width), waiting(group%width, AT_ONCE)
    type(entry_type) :: one, other
    real(dp) :: scale
    integer(ip) :: member, i, j, k, place
    integer :: held

    held = 0
    do member = 1, group%height
      i = group%rows(member)
      j = -group%residual(i)
      scale = sqrt(real(model%diagonal(j), dp)) / abs(model%a%columns%entries(model%a%columns%lines(j)%first)%value)
      if (4 * length(model%a%rows, i) > group%width) held = held + 1
      do k = model%a%rows%lines(i)%first, model%a%rows%lines(i)%last
        one = model%a%rows%entries(k)
        if (one%index == j) cycle
        if (4 * length(model%a%rows, i) > group%width) then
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
      if (held < AT_ONCE .and. member < group%height) cycle
      call add_products(group%width, waiting, gram)
      waiting = 0
      held = 0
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

  ! Cholesky's pivots, with the diagonal scaled to 1, must each be well above rounding or within it.
  logical function is_well_conditioned(model, group, gram, factor) result(is_safe)
    type(model_type), intent(in) :: model
    type(group_type), intent(in) :: group
    real(dp), intent(in) :: gram(group%width, group%width)
    real(dp), intent(inout) :: factor(group%width, group%width)
    real(dp), parameter :: LEAST_PIVOT = merge(1e-7_dp, 1e-3_dp, rp == dp), ROUNDING = merge(1e-13_dp, 0.0_dp, rp == dp)
    integer(ip) :: kept(group%width), count, j, k
    real(dp) :: whole, pivot

    is_safe = .false.
    count = 0
    do j = 1, group%width
      if (any(abs(model%columns(group%columns(j))%bound) <= LARGEST_CHOICE) .and. rp == dp) cycle
      whole = gram(j, j)
      if (partners(model, group%columns(j)) == 0) whole = whole + max(diagonal_of(model, group%columns(j)), 0.0_rp)
      associate (column => factor(:, count + 1))
        do k = 1, count
          column(k) = (gram(kept(k), j) - dot_product(factor(:k - 1, k), column(:k - 1))) / factor(k, k)
        end do
        pivot = whole - dot_product(column(:count), column(:count))
      end associate
      if (abs(pivot) < ROUNDING * whole) cycle
      if (.not. pivot >= LEAST_PIVOT * whole) return
      count = count + 1
      kept(count) = j
      factor(count, count) = sqrt(pivot)
    end do
    is_safe = .true.
  end function is_well_conditioned
end module least_squares
