! Finding columns that are multiples of each other in both A and H.
!
! Such columns have the same first row and the same fingerprint, so each row hashes the columns
! that it leads. Those with no entry in A form one more group.

subroutine analyse_dependent_variables(prob, s)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), parameter :: LAST = -1
  integer(ip_) :: i, j, members
  logical :: hessian_leads

  hessian_leads = .false.
  do j = 1, prob%n
    if (.not. s%work%reshaped(j)) cycle
    s%work%reshaped(j) = .false.
    if (prob%X_status(j) <= ELIMINATED) cycle
    call take_fingerprint(prob, s, j)
    i = s%work%shapes(j)%lead_row
    if (i == HESSIAN_ROW) hessian_leads = .true.
    if (i <= 0) cycle
    if (s%work%first_led(i) == 0) call push(s%work%leading_rows, i)
    s%work%first_led(i) = LAST
  end do
  if (s%work%leading_rows%size == 0 .and. .not. hessian_leads) return

  members = 0
  do j = prob%n, 1, -1
    i = s%work%shapes(j)%lead_row
    if (i > 0) then
      if (s%work%first_led(i) == 0) cycle
      s%work%next_led(j) = s%work%first_led(i)
      s%work%first_led(i) = j
    else if (i == HESSIAN_ROW .and. hessian_leads) then
      call add_member
    end if
  end do
  if (members > 1) call split_into_classes(prob, s, members)
  do while (s%work%leading_rows%size > 0)
    i = pop(s%work%leading_rows)
    j = s%work%first_led(i)
    s%work%first_led(i) = 0
    members = 0
    do while (j /= LAST)
      call add_member
      j = s%work%next_led(j)
    end do
    if (may_have_twins()) call split_into_classes(prob, s, members)
  end do

contains

  ! Removing one class can change the Hessian of another column, which then waits for the next pass.
  subroutine add_member
    if (s%work%reshaped(j)) return
    members = members + 1
    s%w_mn(members) = j
  end subroutine add_member

  ! Most groups are small, and have no two fingerprints alike.
  pure logical function may_have_twins()
    integer(long_) :: seen, bit
    integer(ip_) :: l

    may_have_twins = .true.
    seen = 0
    do l = 1, members
      bit = signature_bit(int(ishft(s%work%shapes(s%w_mn(l))%fingerprint * HASH_FACTOR, -36), ip_))
      if (iand(seen, bit) /= 0) return
      seen = ior(seen, bit)
    end do
    may_have_twins = .false.
  end function may_have_twins
end subroutine analyse_dependent_variables

! A weighted sum of the column's entries over its leading one, with the last digits cut off. The
! lead is minus a position in H if the column has none in A. Its row is 0 if it can have no parallel.
subroutine take_fingerprint(prob, s, j)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: j
  integer, parameter :: NOISY_BITS = merge(2, 9, rp_ == dp_)
  integer(ip_) :: l, count, lead, first
  real(rp_) :: total

  s%work%shapes(j)%lead_row = 0
  if (.not. is_linear(prob, s, j)) then
    if (s%H_str(j) > 0) return
  end if
  call weigh_column(s%A_col_f(j), s%A_col_n, s%A_row, prob%A%val, s%work%row_weight, total, lead, first)
  count = 0
  if (prob%H%ne > 0) call gather_hessian_row(prob, s, j, count)
  do l = 1, count
    total = total + hash_weight(-s%work%partner(l)) * prob%H%val(s%work%partner_entry(l))
    if (lead > 0 .or. s%work%partner(l) > first) cycle
    lead = -s%work%partner_entry(l)
    first = s%work%partner(l)
  end do
  if (lead == 0) return
  s%work%shapes(j)%lead = lead
  s%work%shapes(j)%lead_row = merge(first, HESSIAN_ROW, lead > 0)
  s%work%shapes(j)%fingerprint = ishft(transfer(real(total / leading_value(prob, s, j), sp_), 1_i4_), -NOISY_BITS)
end subroutine take_fingerprint

! A row that is gone weighs nothing. `lead` is the live entry of the first row, or 0.
pure subroutine weigh_column(k, next, row, val, weight, total, lead, first)
  integer(ip_), value :: k
  integer(ip_), intent(in) :: next(*), row(*)
  real(rp_), intent(in) :: val(*), weight(*)
  real(rp_), intent(out) :: total
  integer(ip_), intent(out) :: lead, first
  real(rp_) :: term

  total = ZERO
  lead = 0
  first = huge(first)
  do while (k /= END_OF_LIST)
    term = weight(row(k)) * val(k)
    total = total + term
    if (row(k) < first) then
      if (abs(term) > ZERO) then
        lead = k
        first = row(k)
      end if
    end if
    k = next(k)
  end do
end subroutine weigh_column

pure real(rp_) function hash_weight(index)
  integer(ip_), intent(in) :: index

  hash_weight = ONE + real(scrambled(int(index, long_)), rp_) / 2.0_rp_**31
end function hash_weight

! A hash of the low 31 bits of a number, from 0 to 2**31 - 1.
pure integer(long_) function scrambled(number)
  integer(long_), intent(in) :: number
  integer(long_), parameter :: MASK = 2_long_**31 - 1

  scrambled = iand(number, MASK) * HASH_FACTOR
  scrambled = iand(ieor(scrambled, ishft(scrambled, -29)), MASK) * 1597334677_long_
  scrambled = iand(ishft(scrambled, -24), MASK)
end function scrambled

pure real(rp_) function leading_value(prob, s, j)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j

  if (s%work%shapes(j)%lead > 0) then
    leading_value = prob%A%val(s%work%shapes(j)%lead)
  else
    leading_value = prob%H%val(-s%work%shapes(j)%lead)
  end if
end function leading_value

! Sort the columns s%w_mn(:members) into classes of parallel ones, and reduce each class.
subroutine split_into_classes(prob, s, members)
  type(QPT_problem_type), intent(inout) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: members
  integer, parameter :: MOST_PROBES = 16
  integer(ip_) :: l, slots, slot, head, j
  logical :: found
  integer :: probe

  slots = 4
  do while (slots < 3 * members)
    slots = 2 * slots
  end do
  found = .false.
  associate (table => s%work%table, next => s%work%next_member)
    table(:slots) = 0
    next(:members) = 0
    do l = 1, members
      j = s%w_mn(l)
      slot = int(iand(ishft(s%work%shapes(j)%fingerprint * HASH_FACTOR, -24), int(slots - 1, long_)), ip_)
      do probe = 1, MOST_PROBES
        head = table(slot + 1)
        if (head == 0) then
          table(slot + 1) = l
          exit
        else if (s%work%shapes(s%w_mn(head))%fingerprint == s%work%shapes(j)%fingerprint) then
          if (are_parallel(prob, s, j, s%w_mn(head))) then
            next(l) = next(head)
            next(head) = l
            found = .true.
            exit
          end if
        end if
        slot = iand(slot + 1, slots - 1)
      end do
    end do
    if (.not. found) return
    do slot = 1, slots
      if (table(slot) == 0) cycle
      if (next(table(slot)) > 0) call reduce_class(prob, s, table(slot))
    end do
  end associate
end subroutine split_into_classes

logical function are_parallel(prob, s, j, other) result(parallel)
  type(QPT_problem_type), intent(in) :: prob
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: j, other
  integer(ip_) :: k, twin, l, count, other_count
  real(rp_) :: ratio, error

  parallel = s%A_col_s(j) == s%A_col_s(other)
  if (prob%H%ne > 0) parallel = parallel .and. s%H_str(j) == s%H_str(other)
  if (.not. parallel) return
  ratio = leading_value(prob, s, j) / leading_value(prob, s, other)
  error = lead_error(s, j) + lead_error(s, other)

  k = live_from(prob, s, s%A_col_f(other))
  do while (k /= END_OF_LIST)
    s%w_m(s%A_row(k)) = k
    k = live_from(prob, s, s%A_col_n(k))
  end do
  k = live_from(prob, s, s%A_col_f(j))
  do while (k /= END_OF_LIST)
    twin = s%w_m(s%A_row(k))
    parallel = twin > 0
    if (parallel) parallel = prob%A%col(twin) == other .and. s%A_row(twin) == s%A_row(k) .and. &
      abs(prob%A%val(k) - ratio * prob%A%val(twin)) <= (error + entry_error(s, k) + entry_error(s, twin)) * abs(prob%A%val(k))
    if (.not. parallel) return
    k = live_from(prob, s, s%A_col_n(k))
  end do
  if (is_linear(prob, s, j)) return

  call gather_hessian_row(prob, s, other, other_count)
  s%w_n(s%work%partner(:other_count)) = s%work%partner_entry(:other_count)
  call gather_hessian_row(prob, s, j, count)
  parallel = count == other_count
  do l = 1, count
    twin = s%w_n(s%work%partner(l))
    parallel = parallel .and. twin > 0
    if (.not. parallel) exit
    associate (h => prob%H%val(s%work%partner_entry(l)))
      parallel = abs(h - ratio * prob%H%val(twin)) <= (error + 2 * EPSMACH) * abs(h)
    end associate
  end do
  call gather_hessian_row(prob, s, other, other_count)
  s%w_n(s%work%partner(:other_count)) = 0
end function are_parallel

pure real(rp_) function lead_error(s, j)
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: j

  lead_error = EPSMACH
  if (s%work%shapes(j)%lead > 0) lead_error = entry_error(s, s%work%shapes(j)%lead)
end function lead_error
