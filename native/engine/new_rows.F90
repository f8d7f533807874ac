! Rows that are added after presolve, written in the variables that it has left.
!
! A variable that was fixed, or solved for from an equality, is a constant plus a combination of
! those that were left at the time. Putting these in its place, in the order of the history, turns a
! row into a row of the reduced problem plus a constant. No other kind of removal allows that.
module new_rows
  use fixed_columns, only: BOUNDS_MEET, FORCED
  use histories, only: history_place, history_type, read_record, step_back, step_on
  use kinds, only: dp, ip, rp
  use records, only: COLUMN_FIXED, MERGED_COLUMN, SLACK_COLUMN, SUBSTITUTED_COLUMN, changes_column, record_type
  implicit none
  private
  public :: rewrite_rows, find_origin

contains

  ! rows(:, j) are the rows' entries in column j. Only those of the columns that stay have a meaning
  ! afterwards. False if a row has a variable that was removed in another way.
  logical function rewrite_rows(history, rows) result(is_possible)
    type(history_type), intent(in), target :: history
    real(dp), intent(inout) :: rows(:, :)
    type(history_place) :: place
    type(record_type) :: step
    real(dp) :: passed(size(rows, 1))
    integer(ip) :: k

    is_possible = .true.
    do while (place%fields < history%used%fields .and. is_possible)
      call read_record(history, place, step)
      call step_on(history, place)
      if (.not. changes_column(step%kind)) cycle
      if (step%kind == MERGED_COLUMN) is_possible = all(rows(:, step%indices(1)) == 0)   ! it stands for both now
      if (all(rows(:, step%column) == 0)) cycle
      if (is_solved_for(step)) then
        do k = 1, size(step%indices, kind=ip)
          passed = rows(:, step%column) * (step%values(k) / real(step%numbers(1), dp))
          associate (entries => rows(:, step%indices(k)))
            entries = merge(0.0_dp, entries - passed, abs(entries - passed) <= 4 * epsilon(1.0_rp) * abs(passed))
          end associate
        end do
      else
        is_possible = step%kind == COLUMN_FIXED .and. any(step%reason == [BOUNDS_MEET, FORCED])
      end if
    end do
  end function rewrite_rows

  ! The variables where all those of the reduced problem are 0. A row's value there is its constant.
  subroutine find_origin(history, x)
    type(history_type), intent(in), target :: history
    real(dp), intent(out) :: x(:)
    type(history_place) :: place
    type(record_type) :: step
    real(dp) :: value
    integer(ip) :: k

    x = 0
    place = history%used
    do while (place%fields > 0)
      call step_back(history, place)
      call read_record(history, place, step)
      if (step%kind == COLUMN_FIXED) x(step%column) = step%numbers(1)
      if (.not. is_solved_for(step)) cycle
      value = step%numbers(merge(3, 2, step%kind == SLACK_COLUMN))
      do k = 1, size(step%indices, kind=ip)
        value = value - step%values(k) * x(step%indices(k))
      end do
      x(step%column) = value / step%numbers(1)
    end do
  end subroutine find_origin

  pure logical function is_solved_for(step)
    type(record_type), intent(in) :: step

    is_solved_for = step%kind == SUBSTITUTED_COLUMN
    if (step%kind == SLACK_COLUMN) is_solved_for = step%numbers(3) == step%numbers(4)
  end function is_solved_for
end module new_rows
