/* MinGW's strtod misreads some numbers of more than 17 digits, a few by a factor of 2^52. The linker
 * sends its calls to that of Windows' Universal C Runtime, which Python needs too. */
#include <windows.h>

static double (*exact_strtod)(const char *text, char **end);

/* The library does not load without it. */
BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *reserved) {
    (void)library, (void)reserved;
    if (reason != DLL_PROCESS_ATTACH) return TRUE;
    HMODULE runtime = GetModuleHandleW(L"ucrtbase.dll");
    void (*found)(void) = runtime ? (void (*)(void))GetProcAddress(runtime, "strtod") : NULL;
    exact_strtod = (double (*)(const char *, char **))found;
    return found != NULL;
}

double __wrap___mingw_strtod(const char *text, char **end) { return exact_strtod(text, end); }
