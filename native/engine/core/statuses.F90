! How a call ends. The numbers are those of PRESOLVE's source.
module statuses
  implicit none
  private

  integer, parameter, public :: OK = 0, LIMIT_REACHED = 1
  integer, parameter, public :: OUT_OF_MEMORY = -1, FILE_NOT_OPENED = -2, FILE_NOT_WRITTEN = -3
  integer, parameter, public :: PRIMAL_INFEASIBLE = -21, DUAL_INFEASIBLE = -22, FILE_CORRUPTED = -48
  integer, parameter, public :: NOT_CANONICAL = -900   ! our own, for an index or a value of A that cannot be
end module statuses
