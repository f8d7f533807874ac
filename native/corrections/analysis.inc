! The beginning and the end of an analysis, and what follows each of its steps.

subroutine begin_analysis(prob, control, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_control_type), intent(in) :: control
  type(PRESOLVE_data_type), intent(inout) :: s
  real(rp_) :: lower, upper
  real(sp_) :: errors(2)
  integer(ip_) :: j

  s%prev_control = control
  s%outcome = PRESOLVE_inform_type()
  s%max_tm = control%transf_buffer_size
  s%mrbi = max(HUNDRED * EPSMACH, control%min_rel_improve)
  s%a_ne_original = prob%A%ne
  s%h_ne_original = prob%H%ne
  call allocate_workspace(prob, s)
  call resize_history(s, min(s%max_tm, prob%n + prob%m))
  if (s%outcome%status /= OK) return

  do j = 1, prob%n
    lower = max(-s%INFINITY, min(s%INFINITY, prob%X_l(j)))
    upper = max(-s%INFINITY, min(s%INFINITY, prob%X_u(j)))
    errors = real(EPSMACH * abs([lower, upper]), sp_)
    s%work%columns(j) = column_state([lower, upper], [lower, upper], errors, errors, real(EPSMACH * abs(prob%G(j)), sp_), &
                                     queued=.false., is_slack=.false., pinned=.false., announced=.false.)
    s%work%shapes(j) = column_shape(0, 0, 0)
    s%work%summands(LO, j) = summand_of(s, lower, errors(LO))
    s%work%summands(UP, j) = summand_of(s, upper, errors(UP))
    if (prob%X_status(j) <= ELIMINATED) s%work%summands(:, j) = summand(ZERO, 0, 0)
  end do
  call index_jacobian(prob, s)
  s%max_growth = max(s%max_growth, control%max_growth_factor * s%a_max)
end subroutine begin_analysis

! Link the entries of each column, and describe each row, in one sweep over A.
subroutine index_jacobian(prob, s)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: i, count
  integer(long_) :: signature
  real(rp_) :: largest

  s%A_col_f(:prob%n) = END_OF_LIST
  do i = prob%m, 1, -1
    call link_row(i, prob%C_status(i), prob%A%ptr(i), prob%A%ptr(i + 1) - 1, prob%A%col, prob%A%val, prob%X_status, &
                  s%A_row, s%A_col_f, s%A_col_n, s%A_col_s, count, largest, signature)
    s%A_row_s(i) = count
    s%a_ne_active = s%a_ne_active + count
    s%a_max = max(s%a_max, largest)
    s%work%rows(i) = row_state(error=EPSMACH * abs([prob%C_l(i), prob%C_u(i)]), largest=largest, signature=signature, &
                               span=prob%A%ptr(i + 1) - prob%A%ptr(i), last=i, ulps=0, changed=0, estimated=0, &
                               unbounded=0, estimate=ZERO, queued=.false.)
    s%work%row_weight(i) = merge(hash_weight(i), ZERO, prob%C_status(i) > ELIMINATED)
    call reset_multiplier(prob, s, i)
    call note_row_changed(s, i)
  end do
end subroutine index_jacobian

pure subroutine link_row(i, status, first, last, col, val, column_status, row, head, next, length, count, largest, signature)
  integer(ip_), value :: i, status, first, last
  integer(ip_), intent(in) :: col(*), column_status(*)
  real(rp_), intent(in) :: val(*)
  integer(ip_), intent(inout) :: row(*), head(*), next(*), length(*)
  integer(ip_), intent(out) :: count
  real(rp_), intent(out) :: largest
  integer(long_), intent(out) :: signature
  integer(ip_) :: j, k

  count = 0
  largest = ZERO
  signature = 0
  do k = first, last
    j = col(k)
    row(k) = i
    next(k) = head(j)
    head(j) = k
    largest = max(largest, abs(val(k)))
    signature = ior(signature, signature_bit(j))
    if (status <= ELIMINATED .or. column_status(j) <= ELIMINATED) cycle
    length(j) = length(j) + 1
    count = count + 1
  end do
end subroutine link_row

! Also keeps the data that restore gives back, but that no record holds.
subroutine allocate_workspace(prob, s)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_) :: n, m
  integer :: failed

  n = prob%n
  m = prob%m
  s%work = workspace()
  associate (w => s%work)
    allocate (w%columns(n), w%summands(2, n), w%shapes(n), w%dual_stale(n), w%reshaped(n), w%combined(n), &
              w%partner(n), w%partner_entry(n), w%table(6 * int(n, long_)), w%next_led(n), w%next_member(n), &
              w%class(n), w%unit_cost(n), w%short_columns%item(n), w%tightened%item(n), w%pinned%item(n), &
              w%slacks%item(n), w%rows(m), w%multipliers(m), w%row_weight(m), w%open_ends(2, m), w%stale_row(m), &
              w%reshaped_row(m), w%first_led(m), w%leading_rows%item(m), w%short_rows%item(m), w%touched%item(m), &
              w%listed(n + 1), stat=failed)
    if (failed == 0 .and. s%prev_control%final_x_bounds == NON_DEGENERATE) allocate (w%previous(2, n), stat=failed)
    call move_alloc(s%a_perm, w%entry_ulps)   ! all zero
    w%has_z_bounds = any(prob%Z_l(:n) > s%M_INFINITY) .or. any(prob%Z_u(:n) < s%P_INFINITY)
  end associate
  if (failed == 0 .and. m == 0) then
    allocate (s%A_col_f(n), stat=failed)
    if (failed == 0) allocate (s%A_col_n(0), s%A_row(0), s%A_row_s(0), s%conc(0), s%w_m(1))
    if (failed == 0 .and. .not. allocated(s%A_col_s)) allocate (s%A_col_s(n), source=0_ip_, stat=failed)
  end if

  if (allocated(s%z_l2)) deallocate (s%z_l2, s%z_u2)
  s%f_original = prob%f
  call keep(s%g_original, prob%G(:n))
  if (m > 0) then
    call keep(s%c_l2, prob%C_l(:m))
    call keep(s%c_u2, prob%C_u(:m))
    call keep(s%y_l2, prob%Y_l(:m))
    call keep(s%y_u2, prob%Y_u(:m))
  else
    call keep(s%c_l2, prob%G(:0))
    call keep(s%c_u2, prob%G(:0))
  end if
  if (s%work%has_z_bounds) then
    call keep(s%z_l2, prob%Z_l(:n))
    call keep(s%z_u2, prob%Z_u(:n))
  end if
  if (failed /= 0) then
    call stop_analysis(s, MEMORY_FULL, 'no memory is left for the workspace')
  else
    s%work%dual_stale = .true.
    s%work%reshaped = .true.
    s%work%first_led = 0
    s%w_n = 0
    s%w_m = 0
  end if

contains

  subroutine keep(copy, values)
    real(rp_), allocatable, intent(out) :: copy(:)
    real(rp_), intent(in) :: values(:)

    if (failed == 0) allocate (copy, source=values, stat=failed)
  end subroutine keep
end subroutine allocate_workspace

! Report how a step ended, and stop if the caller has asked for that meanwhile.
subroutine end_step(prob, inform, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(i4_), pointer, volatile :: flag

  if (c_associated(s%stop_flag) .and. s%outcome%status == OK) then
    call c_f_pointer(s%stop_flag, flag)
    if (flag /= 0) call stop_analysis(s, MAX_NBR_TRANSF, 'the caller interrupted it')
  end if
  if (s%outcome%status /= OK) inform = s%outcome
  if (s%level < DEBUG .or. s%outcome%status /= OK) return
  prob%X_l(:prob%n) = s%work%columns%bound(LO)
  prob%X_u(:prob%n) = s%work%columns%bound(UP)
end subroutine end_step

subroutine end_analysis(prob, inform, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_inform_type), intent(inout) :: inform
  type(PRESOLVE_data_type), intent(inout) :: s

  if (inform%status < OK .and. s%outcome%status >= OK) s%outcome = inform
  if (s%outcome%status >= OK) call reach_standard_form(prob, s)
  if (s%outcome%status >= OK) call write_final_bounds(prob, s)
  if (s%outcome%status == OK .and. s%tt >= s%prev_control%max_nbr_transforms) &
    call stop_analysis(s, MAX_NBR_TRANSF, 'the maximum number of transformations has been reached')
  if (s%level >= TRACE .and. s%n_active == 0) write (s%out, *) '  all variables and constraints have been eliminated!'
  call close_history(s)
  if (s%outcome%status /= OK) inform = s%outcome
  s%work = workspace()
end subroutine end_analysis
