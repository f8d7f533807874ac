! What `summary` and the fates say of each kind of record, by its reason.
module phrases
  use fixed_columns, only: DOMINATED_BY_COLUMN
  use records
  use redundant_rows, only: EMPTY, FREE, WITHIN_BOUNDS
  use substitution, only: A_RESIDUAL, BY_DOUBLETON_ROW, IN_ONE_ROW
  implicit none
  private
  public :: phrase_of, PHRASE_LENGTH

  integer, parameter :: PHRASE_LENGTH = 80

contains

  pure character(len=PHRASE_LENGTH) function phrase_of(kind, reason) result(phrase)
    integer, intent(in) :: kind, reason

    phrase = ''
    select case (kind)
    case (ROW_REMOVED)
      phrase = 'constraint removed as other constraints imply it'
      if (reason == EMPTY) phrase = 'constraint removed as it is empty'
      if (reason == WITHIN_BOUNDS) phrase = 'constraint removed as redundant'
      if (reason == FREE) phrase = 'constraint removed as it has no bound'
    case (COLUMN_FIXED)
      phrase = 'variable fixed'
      if (reason == DOMINATED_BY_COLUMN) phrase = 'variable fixed as another dominates it'
    case (SUBSTITUTED_COLUMN)
      phrase = 'variable substituted out of several constraints'
      if (reason == IN_ONE_ROW) phrase = 'variable substituted out'
      if (reason == BY_DOUBLETON_ROW) phrase = 'variable replaced by the other one in its equality'
      if (reason == A_RESIDUAL) phrase = 'variable substituted out as a residual of least squares'
    case (SINGLETON_ROW); phrase = 'constraint turned into a bound on its one variable'
    case (FORCING_ROW); phrase = 'constraint removed after forcing its variables to their bounds'
    case (SIDE_DROPPED); phrase = 'redundant bound on a constraint dropped'
    case (ROW_ACTIVE); phrase = 'constraint made an equality as it must be active'
    case (PARALLEL_ROW); phrase = 'constraint merged with a parallel one'
    case (DEPENDENT_ROW); phrase = 'equality removed as it depends on others'
    case (ROWS_COMBINED); phrase = 'equality added to a constraint to cancel entries'
    case (IDLE_COLUMN); phrase = 'variable removed as it has no effect'
    case (BOUND_DROPPED); phrase = 'redundant bound on a variable dropped'
    case (PIVOT_ROW); phrase = 'constraint removed after a variable was substituted out with it'
    case (SLACK_COLUMN); phrase = 'variable turned into the slack of its constraint'
    case (MERGED_COLUMN); phrase = 'variable merged with a parallel one'
    case (REDUNDANT_COLUMN); phrase = 'variable removed as it can satisfy its constraints'
    case (SATISFIED_ROW); phrase = 'constraint removed with a variable that can satisfy it'
    case (MINIMISED_COLUMN); phrase = 'variable eliminated through H'
    case (BOUND_TIGHTENED); phrase = 'bound on a variable changed'
    case (SEPARABLE_ROW); phrase = 'constraint removed after it was solved on its own'
    case (FOLDED_COLUMN); phrase = 'variable merged with a symmetric one'
    case (FOLDED_ROW); phrase = 'constraint merged with a symmetric one'
    case (COLUMN_SHIFTED); phrase = 'variable measured from its value in a fit'
    end select
  end function phrase_of
end module phrases
