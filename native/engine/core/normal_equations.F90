! The normal equations of a fit, X'X w = X'y: whether they can stand for it, and roughly what solves them.
!
! X'X has the square of X's condition number. A column of X is *weak* if it is nearly a combination of
! those before it. X'X then cannot tell how far w should go along that combination. That does no harm
! if the column is such a combination exactly, or if bounds keep w from going far.
module normal_equations
  use kinds, only: EPS, LOWER, UPPER, dp, ip, rp
  use fits, only: AT_ONCE, fit_type, measure, multiply
  use hessians, only: diagonal_of, partners
  use models, only: model_type
  implicit none
  private
  public :: normal_type, form_equations, is_faithful, rough_solution

  ! A column is weak if its pivot is below this share of its diagonal entry.
  real(dp), parameter :: LEAST_PIVOT = merge(1e-7_dp, 1e-3_dp, rp == dp)
  ! A bound holds its variable if, there, the variable's column is at most so many times as long as y.
  real(dp), parameter :: REACH = 100

  type :: normal_type
    real(dp), allocatable :: gram(:, :), products(:)   ! X'X and X'y
    real(dp) :: squares = 0                            ! y'y
    real(dp), allocatable :: ridge(:), lengths(:)      ! a variable's own curvature, and its column's length with that
    logical, allocatable :: is_held(:, :), is_weak(:)
    ! Cholesky's factor of the columns that are not weak. The first `free` of those have no bound that holds.
    real(dp), allocatable :: factor(:, :)
    integer(ip), allocatable :: strong(:)
    integer(ip) :: rank = 0, free = 0
  end type normal_type

contains

  subroutine form_equations(model, fit, normal, ok)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type), intent(out) :: normal
    logical, intent(out) :: ok
    real(dp), allocatable :: waiting(:, :)
    integer(ip) :: n, j
    integer :: failed

    n = fit%width
    allocate (normal%gram(n, n), normal%factor(n, n), waiting(n, AT_ONCE), normal%products(n), normal%ridge(n), &
              normal%lengths(n), source=0.0_dp, stat=failed)
    if (failed == 0) allocate (normal%is_held(2, n), normal%is_weak(n), normal%strong(n), stat=failed)
    ok = failed == 0
    if (.not. ok) return
    call multiply(model, fit, normal%gram, waiting)
    call measure(model, fit, normal%squares, normal%products)
    do j = 1, n
      if (partners(model, fit%columns(j)) == 0) normal%ridge(j) = max(diagonal_of(model, fit%columns(j)), 0.0_rp)
      normal%lengths(j) = max(sqrt(normal%gram(j, j) + normal%ridge(j)), tiny(1.0_dp))
      normal%is_held(:, j) = abs(model%columns(fit%columns(j))%bound) * normal%lengths(j) <= REACH * sqrt(normal%squares)
    end do
    do j = 1, n
      if (.not. any(normal%is_held(:, j))) call add_to_factor(normal, j)
    end do
    normal%free = normal%rank
    do j = 1, n
      if (any(normal%is_held(:, j))) call add_to_factor(normal, j)
    end do
  end subroutine form_equations

  pure subroutine add_to_factor(normal, j)
    type(normal_type), intent(inout) :: normal
    integer(ip), intent(in) :: j
    real(dp) :: column(normal%rank), pivot

    column = forwards(normal, normal%gram(:, j), normal%rank)
    pivot = normal%lengths(j)**2 - dot_product(column, column)
    normal%is_weak(j) = .not. pivot > LEAST_PIVOT * normal%lengths(j)**2
    if (normal%is_weak(j)) return
    normal%rank = normal%rank + 1
    normal%strong(normal%rank) = j
    normal%factor(:normal%rank, normal%rank) = [column, sqrt(pivot)]
  end subroutine add_to_factor

  ! The first half of solving the equations of the first `count` strong columns, with this right-hand side.
  pure function forwards(normal, products, count) result(half)
    type(normal_type), intent(in) :: normal
    real(dp), intent(in) :: products(:)
    integer(ip), intent(in) :: count
    real(dp) :: half(count)
    integer(ip) :: k

    do k = 1, count
      half(k) = (products(normal%strong(k)) - dot_product(normal%factor(:k - 1, k), half(:k - 1))) / normal%factor(k, k)
    end do
  end function forwards

  ! Both halves. The other columns get 0. Where a value is cut to its bounds, those before it make up for that.
  pure function solution(normal, products, count, bounds) result(w)
    type(normal_type), intent(in) :: normal
    real(dp), intent(in) :: products(:)
    integer(ip), intent(in) :: count
    real(dp), intent(in), optional :: bounds(:, :)
    real(dp) :: w(size(products)), half(count)
    integer(ip) :: k

    w = 0
    half = forwards(normal, products, count)
    do k = count, 1, -1
      associate (j => normal%strong(k))
        w(j) = half(k) / normal%factor(k, k)
        if (present(bounds)) w(j) = min(max(w(j), bounds(LOWER, j)), bounds(UPPER, j))
        half(:k - 1) = half(:k - 1) - w(j) * normal%factor(:k - 1, k)
      end associate
    end do
  end function solution

  ! A point that fits about as well as the bounds allow.
  pure function rough_solution(model, fit, normal) result(w)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type), intent(in) :: normal
    real(dp) :: w(fit%width), bounds(2, fit%width)
    integer(ip) :: j

    do j = 1, fit%width
      bounds(:, j) = model%columns(fit%columns(j))%bound
    end do
    w = solution(normal, normal%products, normal%rank, bounds)
  end function rough_solution

  ! In single precision, rounding X'X would make even an exact combination inexact.
  pure logical function is_faithful(model, fit, normal)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type), intent(in) :: normal

    is_faithful = .not. any(normal%is_weak)
    if (is_faithful .or. rp /= dp) return
    if (are_held_by_bounds(normal)) &
      is_faithful = are_combinations(model, fit, normal, normal%is_weak .and. .not. any(normal%is_held, 1), normal%free)
    if (.not. is_faithful) is_faithful = are_combinations(model, fit, normal, normal%is_weak, normal%rank)
  end function is_faithful

  ! Whether the chosen columns are combinations of the first `count` strong ones, up to the rounding of X.
  ! One mixture of them, with weights that follow no pattern, tests them all.
  pure logical function are_combinations(model, fit, normal, is_chosen, count)
    type(model_type), intent(in) :: model
    type(fit_type), intent(in) :: fit
    type(normal_type), intent(in) :: normal
    logical, intent(in) :: is_chosen(:)
    integer(ip), intent(in) :: count
    real(dp) :: w(fit%width), products(fit%width), squares
    integer(ip) :: j
    integer :: round

    are_combinations = .not. any(is_chosen)
    if (are_combinations) return
    w = merge([(1 + modulo(1000 * sqrt(j + 0.1_dp), 1.0_dp), j=1, fit%width)] / normal%lengths, 0.0_dp, is_chosen)
    products = times_gram(normal, w)
    ! The second round mends the error that X'X has left in the first.
    do round = 1, 2
      w = w - solution(normal, products, count)
      call measure(model, fit, squares, products, w)
      products = products + normal%ridge * w
    end do
    are_combinations = sqrt(squares + sum(normal%ridge * w**2)) <= 100 * EPS * norm2(w * normal%lengths)
  end function are_combinations

  ! A variable that is held on one side can leave its bound in only one way. If the columns of all such
  ! variables, signed by that way, lean towards one vector, then no move of theirs can cancel another's.
  ! The vector tried is their sum, less what the free columns can cancel of it.
  pure logical function are_held_by_bounds(normal) result(are_held)
    type(normal_type), intent(in) :: normal
    real(dp), parameter :: LEAST_COSINE = 1e-2_dp
    real(dp), dimension(size(normal%lengths)) :: ways, w, products

    ways = (merge(1, 0, normal%is_held(LOWER, :)) - merge(1, 0, normal%is_held(UPPER, :))) / normal%lengths
    w = ways - solution(normal, times_gram(normal, ways), normal%free)
    products = times_gram(normal, w)
    are_held = all(ways == 0 .or. ways * products > LEAST_COSINE * sqrt(max(dot_product(w, products), LEAST_COSINE**2)))
  end function are_held_by_bounds

  pure function times_gram(normal, w) result(products)
    type(normal_type), intent(in) :: normal
    real(dp), intent(in) :: w(:)
    real(dp) :: products(size(w))
    integer(ip) :: j

    do j = 1, size(w, kind=ip)
      products(j) = dot_product(normal%gram(:, j), w) + normal%ridge(j) * w(j)
    end do
  end function times_gram
end module normal_equations
