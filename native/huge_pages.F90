! Linux only. The linker sends the library's own calls of malloc here, and large arrays ask for
! huge pages, as NumPy's do. Without them, page faults take a third of a large presolve.
module huge_pages
  use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_intptr_t, c_ptr, c_size_t
  implicit none
  private
  public :: wrapped_malloc

  interface
    type(c_ptr) function real_malloc(size) bind(C, name='__real_malloc')
      import :: c_ptr, c_size_t
      integer(c_size_t), value, intent(in) :: size
    end function real_malloc

    integer(c_int) function madvise(address, size, advice) bind(C)
      import :: c_int, c_intptr_t, c_size_t
      integer(c_intptr_t), value, intent(in) :: address
      integer(c_size_t), value, intent(in) :: size
      integer(c_int), value, intent(in) :: advice
    end function madvise
  end interface

contains

  type(c_ptr) function wrapped_malloc(size) bind(C, name='__wrap_malloc') result(block)
    integer(c_size_t), value, intent(in) :: size
    integer(c_size_t), parameter :: LARGE = 2**22, LARGEST_PAGE = 2**16
    integer(c_int), parameter :: MADV_HUGEPAGE = 14
    integer(c_intptr_t) :: start, gap
    integer(c_int) :: refused   ! which does no harm

    block = real_malloc(size)
    if (size < LARGE .or. .not. c_associated(block)) return
    start = transfer(block, start)
    gap = modulo(-start, LARGEST_PAGE)
    refused = madvise(start + gap, size - gap, MADV_HUGEPAGE)
  end function wrapped_malloc
end module huge_pages
