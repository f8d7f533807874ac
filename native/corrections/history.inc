! The history of transformations, and the ways in which an analysis ends early.

! Whether `count` more transformations are allowed. A reduction asks before it changes anything,
! so that none is left half done.
logical function may_transform(s, count)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: count

  if (s%outcome%status == OK .and. count > s%prev_control%max_nbr_transforms - s%tt) &
    call stop_analysis(s, MAX_NBR_TRANSF, 'the maximum number of transformations has been reached')
  may_transform = s%outcome%status == OK
end function may_transform

subroutine record_transformation(s, kind, i, j, r)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: kind, i, j
  real(rp_), value :: r

  if (s%tt < s%prev_control%max_nbr_transforms) s%tt = s%tt + 1
  if (s%level >= ACTION) call describe_record(s, kind, i, j, r)
  call record_detail(s, kind, i, j, r)
end subroutine record_transformation

! Keep something that restore needs, without counting it as a transformation.
subroutine record_detail(s, kind, i, j, r)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: kind, i, j
  real(rp_), value :: r

  if (s%tm >= size(s%hist_type, kind=ip_)) then
    if (s%outcome%status < OK) return
    if (s%tm >= s%max_tm) then
      call spill_history(s)
    else
      call resize_history(s, s%tm + min(s%tm, s%max_tm - s%tm))
    end if
    if (s%outcome%status < OK) return
  end if
  s%tm = s%tm + 1
  s%hist_type(s%tm) = kind
  s%hist_i(s%tm) = i
  s%hist_j(s%tm) = j
  s%hist_r(s%tm) = r
end subroutine record_detail

subroutine resize_history(s, capacity)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), value :: capacity
  real(rp_), allocatable :: reals(:)
  integer :: failed

  allocate (reals(capacity), stat=failed)
  if (failed == 0) then
    if (s%tm > 0) reals(:s%tm) = s%hist_r(:s%tm)
    call move_alloc(reals, s%hist_r)
    call resize(s%hist_i)
    call resize(s%hist_j)
    call resize(s%hist_type)
  end if
  if (failed /= 0) call stop_analysis(s, MEMORY_FULL, 'no memory is left for the history')

contains

  subroutine resize(array)
    integer(ip_), allocatable, intent(inout) :: array(:)
    integer(ip_), allocatable :: larger(:)

    if (failed == 0) allocate (larger(capacity), stat=failed)
    if (failed /= 0) return
    if (s%tm > 0) larger(:s%tm) = array(:s%tm)
    call move_alloc(larger, array)
  end subroutine resize
end subroutine resize_history

! Move the records in memory to the file, whose first record is its header.
subroutine spill_history(s)
  type(PRESOLVE_data_type), intent(inout) :: s
  type(PRESOLVE_control_type) :: control
  type(PRESOLVE_inform_type) :: opening
  integer(ip_) :: l
  integer :: failed

  control = s%prev_control
  call PRESOLVE_open_h('REPLACE', control, opening, s)
  if (opening%status /= OK) then
    s%outcome = opening
    return
  end if
  failed = 0
  do l = 1, s%tm
    write (control%transf_file_nbr, rec=s%ts + l + 1, iostat=failed) &
      s%hist_type(l), s%hist_i(l), s%hist_j(l), s%hist_r(l)
    if (failed /= 0) exit
  end do
  if (failed == 0) flush (control%transf_file_nbr, iostat=failed)
  if (failed /= 0) call stop_analysis(s, COULD_NOT_WRITE, 'the history file could not be written')
  s%ts = s%ts + s%tm
  s%tm = 0
end subroutine spill_history

! Restore reads the history either from memory or from the file, so complete a file once begun.
subroutine close_history(s)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer :: failed

  if (s%ts == 0) return
  if (s%outcome%status >= OK) call spill_history(s)
  close (s%prev_control%transf_file_nbr, iostat=failed)
  if (failed /= 0) call stop_analysis(s, COULD_NOT_WRITE, 'the history file could not be closed')
end subroutine close_history

! The first error stands. `letter` and `index` name the variable or constraint that shows it.
subroutine stop_analysis(s, status, reason, letter, index)
  type(PRESOLVE_data_type), intent(inout) :: s
  integer(ip_), intent(in) :: status
  character(*), intent(in) :: reason
  character, intent(in), optional :: letter
  integer(ip_), intent(in), optional :: index

  if (s%outcome%status < OK) return
  s%outcome%status = status
  s%outcome%message = ''
  select case (status)
  case (PRIMAL_INFEASIBLE, DUAL_INFEASIBLE)
    s%outcome%message(1) = ' PRESOLVE analysis stopped: the problem is ' // &
      trim(merge('primal', 'dual  ', status == PRIMAL_INFEASIBLE)) // ' infeasible'
    write (s%outcome%message(2), '(3a, i0, 2a)') ' because ', letter, '( ', index, ' ) ', reason
  case default
    s%outcome%message(1) = ' PRESOLVE analysis stopped: ' // reason
  end select
end subroutine stop_analysis

subroutine describe_record(s, kind, i, j, r)
  type(PRESOLVE_data_type), intent(in) :: s
  integer(ip_), intent(in) :: kind, i, j
  real(rp_), intent(in) :: r

  select case (kind)
  case (X_LOWER_UPDATED_P); call say('tightening the lower bound on x(', i, ') from')
  case (X_UPPER_UPDATED_P); call say('tightening the upper bound on x(', i, ') from')
  case (C_LOWER_UPDATED); call say('changing the lower bound on c(', i, ') from')
  case (C_UPPER_UPDATED); call say('changing the upper bound on c(', i, ') from')
  case (X_FIXED_DF); call say('fixing x(', i, ') to')
  case (X_MERGE); call say('merging x(', i, ') into a parallel column, with factor')
  case (X_SUBSTITUTED); call say('substituting for x(', i, ') from its row, of value')
  case (X_BOUNDS_TO_C); call say('moving x(', j, ') into the bounds of its row')
  case (X_REDUCTION); call say('removing the redundant x(', j, ')')
  case (H_ELIMINATION); call say('eliminating x(', i, ') through the Hessian')
  case (C_REMOVED_FL, C_REMOVED_FU); call say('removing the forcing c(', i, ')')
  case (C_REMOVED_YV); call say('removing c(', i, '), with multiplier')
  case (A_ROWS_COMBINED); call say('adding an equality to c(', j, '), with factor')
  case (A_ROWS_MERGED); call say('substituting for a doubleton column in c(', s%A_row(j), ')')
  end select

contains

  subroutine say(before, index, after)
    character(*), intent(in) :: before, after
    integer(ip_), intent(in) :: index

    select case (kind)
    case (X_BOUNDS_TO_C, X_REDUCTION, H_ELIMINATION, C_REMOVED_FL, C_REMOVED_FU, A_ROWS_MERGED)
      write (s%out, '(a, i0, 2a, i0, a)') '   [', s%tt, '] ', before, index, after
    case default
      write (s%out, '(a, i0, 2a, i0, a, es12.4)') '   [', s%tt, '] ', before, index, after, r
    end select
  end subroutine say
end subroutine describe_record
