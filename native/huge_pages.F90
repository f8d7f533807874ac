! Linux only. The linker sends the library's own calls of malloc here, and large arrays ask for
! huge pages, as NumPy's do. Without them, page faults take a third of a large presolve. Arrays of
! some size also start at a line of the cache, so that a column's record lies in just one.
module huge_pages
  use, intrinsic :: iso_c_binding, only: c_int, c_null_ptr, c_ptr, c_size_t
  implicit none
  private
  public :: wrapped_malloc

  interface
    type(c_ptr) function real_malloc(size) bind(C, name='__real_malloc')
      import :: c_ptr, c_size_t
      integer(c_size_t), value, intent(in) :: size
    end function real_malloc

    integer(c_int) function posix_memalign(block, alignment, size) bind(C)
      import :: c_int, c_ptr, c_size_t
      type(c_ptr), intent(out) :: block
      integer(c_size_t), value, intent(in) :: alignment, size
    end function posix_memalign

    integer(c_int) function madvise(address, size, advice) bind(C)
      import :: c_int, c_ptr, c_size_t
      type(c_ptr), value, intent(in) :: address
      integer(c_size_t), value, intent(in) :: size
      integer(c_int), value, intent(in) :: advice
    end function madvise
  end interface

contains

  type(c_ptr) function wrapped_malloc(size) bind(C, name='__wrap_malloc') result(block)
    integer(c_size_t), value, intent(in) :: size
    integer(c_size_t), parameter :: CACHE_LINE = 64, HUGE_PAGE = 2**21, SMALL = 2**16
    integer(c_int), parameter :: MADV_HUGEPAGE = 14
    integer(c_int) :: refused   ! which does no harm

    if (size < SMALL) then
      block = real_malloc(size)
    else if (posix_memalign(block, merge(HUGE_PAGE, CACHE_LINE, size >= HUGE_PAGE), size) /= 0) then
      block = c_null_ptr
    else if (size >= HUGE_PAGE) then
      refused = madvise(block, size, MADV_HUGEPAGE)
    end if
  end function wrapped_malloc
end module huge_pages
