! Ending the analysis with a proof that there is no solution. The proof is made for the model as it
! is, and restore then takes it back to the original.
module verdicts
  use kinds, only: OUTWARD, ip, rp
  use models, only: halt, model_type
  use points, only: start_point
  use statuses, only: DUAL_INFEASIBLE, OK, OUT_OF_MEMORY, PRIMAL_INFEASIBLE
  implicit none
  private
  public :: find_infeasible, find_unbounded, add_to_conflict, add_to_ray

contains

  ! The row cannot reach this side. With a side of 0, there is a verdict but no proof.
  subroutine find_infeasible(model, row, side, why)
    type(model_type), intent(inout) :: model
    integer(ip), value :: row
    integer, intent(in) :: side
    character(*), intent(in) :: why

    model%is_proof_open = may_conclude(model, side)
    if (.not. model%is_proof_open) return
    call conclude(model, PRIMAL_INFEASIBLE, row, why, side /= 0)
    if (side /= 0) call add_to_conflict(model, row, -OUTWARD(side))
  end subroutine find_infeasible

  ! The objective falls without end as the column moves towards this side.
  subroutine find_unbounded(model, column, side, why)
    type(model_type), intent(inout) :: model
    integer(ip), value :: column
    integer, intent(in) :: side
    character(*), intent(in) :: why

    model%is_proof_open = may_conclude(model, side)
    if (.not. model%is_proof_open) return
    call conclude(model, DUAL_INFEASIBLE, -column, why, side /= 0)
    if (side /= 0) call add_to_ray(model, column, OUTWARD(side))
  end subroutine find_unbounded

  pure logical function may_conclude(model, side)
    type(model_type), intent(in) :: model
    integer, intent(in) :: side

    may_conclude = model%status >= OK .and. (model%options%gives_verdicts .or. side == 0)
  end function may_conclude

  subroutine conclude(model, status, culprit, why, has_proof)
    type(model_type), intent(inout) :: model
    integer, intent(in) :: status
    integer(ip), intent(in) :: culprit
    character(*), intent(in) :: why
    logical, intent(in) :: has_proof
    logical :: has_room

    has_room = .true.
    if (has_proof) call start_point(model%proof, size(model%rows, kind=ip), size(model%columns, kind=ip), .false., has_room)
    model%proof%weight = 0
    model%culprit = culprit
    model%why = why
    call halt(model, merge(status, OUT_OF_MEMORY, has_room))
  end subroutine conclude

  ! These two complete a proof that needs more than one row or column.
  pure subroutine add_to_conflict(model, row, multiplier)
    type(model_type), intent(inout) :: model
    integer(ip), value :: row
    real(rp), value :: multiplier
    integer(ip) :: k

    if (model%status /= PRIMAL_INFEASIBLE .or. .not. model%is_proof_open) return
    model%proof%y(row) = model%proof%y(row) + multiplier
    do k = model%a%rows%lines(row)%first, model%a%rows%lines(row)%last
      associate (entry => model%a%rows%entries(k))
        model%proof%z(entry%index) = model%proof%z(entry%index) - entry%value * multiplier
      end associate
    end do
  end subroutine add_to_conflict

  pure subroutine add_to_ray(model, column, amount)
    type(model_type), intent(inout) :: model
    integer(ip), value :: column
    real(rp), value :: amount

    if (model%status == DUAL_INFEASIBLE .and. model%is_proof_open) model%proof%x(column) = model%proof%x(column) + amount
  end subroutine add_to_ray
end module verdicts
