/* On Windows, gfortran's run-time library reads a path in the system's old code page, which lacks
 * most of the world's letters. The linker sends its calls here, where a path is read as UTF-8,
 * which is what Python passes. A path that is not UTF-8 is still read in the code page. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <sys/stat.h>
#include <windows.h>

/* The interface passes Fortran no longer path. */
enum { LONGEST = 4096 };

/* A path that is too long comes out empty, and so names no file. */
static const wchar_t *widened(const char *path, wchar_t wide[LONGEST]) {
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LONGEST)
        && !MultiByteToWideChar(CP_ACP, 0, path, -1, wide, LONGEST))
        wide[0] = 0;
    return wide;
}

/* Without _O_NOINHERIT, a process that Python starts meanwhile would keep the file open. */
int __wrap_open(const char *path, int flags, int mode) {
    wchar_t wide[LONGEST];
    return _wopen(widened(path, wide), flags | _O_NOINHERIT, mode & (_S_IREAD | _S_IWRITE));
}

int __wrap_access(const char *path, int mode) {
    wchar_t wide[LONGEST];
    return _waccess(widened(path, wide), mode);
}

int __wrap_remove(const char *path) {
    wchar_t wide[LONGEST];
    return _wremove(widened(path, wide));
}

static int stat_of(const char *path, struct _stat64 *status) {
    wchar_t wide[LONGEST];
    return _wstat64(widened(path, wide), status);
}

static HANDLE WINAPI create_file(const char *path, DWORD access, DWORD sharing,
                                 SECURITY_ATTRIBUTES *security, DWORD creation, DWORD flags,
                                 HANDLE model) {
    wchar_t wide[LONGEST];
    return CreateFileW(widened(path, wide), access, sharing, security, creation, flags, model);
}

/* These two are called through the pointers that an import library would provide. */
__typeof__(stat_of) *__wrap___imp__stat64 = stat_of;
__typeof__(create_file) *__wrap___imp_CreateFileA = create_file;
