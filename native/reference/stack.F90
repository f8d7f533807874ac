! In a file of its own, because it would fill the wrong part of the stack if it were inlined.
module reference_stack
  use, intrinsic :: iso_fortran_env, only: int8
  implicit none
  private
  public :: fill_stack

contains

  ! Give PRESOLVE's unset local variables the byte that glibc gives to new heap memory.
  subroutine fill_stack()
    integer(int8), volatile :: area(2**18)
    character(8) :: text
    integer :: perturbation, status

    call get_environment_variable('MALLOC_PERTURB_', text)
    read (text, *, iostat=status) perturbation
    if (status == 0) area = int(modulo(not(perturbation) + 128, 256) - 128, int8)
  end subroutine fill_stack

end module reference_stack
