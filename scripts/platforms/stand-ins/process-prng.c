/* bcryptprimitives.dll, which Wine 8 lacks. Addons written in Rust import this one function from it. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE* bytes, SIZE_T size) { return RtlGenRandom(bytes, (ULONG)size); }
