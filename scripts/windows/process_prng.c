/* Clarabel and Polars, like all programs in Rust, take random bytes from bcryptprimitives.dll.
 * Windows 10 has it and Wine 8 has not, so the tests' Wine gets this in its place. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
