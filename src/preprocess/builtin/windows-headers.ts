// The little of the Windows SDK that portable libraries use in their own headers.
import { defines, each } from "./defines.js";

const SIZED = `typedef long long INT_PTR, LONG_PTR, SSIZE_T, INT64, LONG64;
typedef unsigned long long UINT_PTR, ULONG_PTR, DWORD_PTR, SIZE_T, UINT64, ULONG64, DWORD64;
typedef signed char INT8; typedef short INT16; typedef int INT32;
typedef unsigned char UINT8; typedef unsigned short UINT16; typedef unsigned int UINT32;`;

const BASIC = `typedef int BOOL, INT; typedef unsigned int UINT; typedef long LONG, HRESULT; typedef unsigned long DWORD, ULONG;
typedef unsigned char BYTE, UCHAR; typedef short SHORT; typedef unsigned short WORD, USHORT;
typedef long long LONGLONG; typedef unsigned long long ULONGLONG;
typedef char CHAR, *LPSTR; typedef const char *LPCSTR; typedef wchar_t WCHAR, *LPWSTR; typedef const wchar_t *LPCWSTR;
typedef void *HANDLE, *PVOID, *LPVOID; typedef const void *LPCVOID;
typedef struct HWND__ *HWND; typedef struct HINSTANCE__ *HINSTANCE, *HMODULE;
`;

const ANNOTATIONS = `_In_ _In_opt_ _In_z_ _In_opt_z_ _Out_ _Out_opt_ _Inout_ _Inout_opt_ _Outptr_ _Outptr_opt_
  _Outptr_result_maybenull_ _Ret_maybenull_ _Ret_notnull_ _Ret_z_ _Check_return_ _Must_inspect_result_ _Frees_ptr_
  _Frees_ptr_opt_ _Printf_format_string_ _Use_decl_annotations_ _Success_(x) _Return_type_success_(x) _Field_size_(x)`;
const BUFFERS = "In_reads Out_writes Inout_updates";

const annotations = () =>
  each(ANNOTATIONS, (name) => `#define ${name}`) +
  each(BUFFERS, (kind) => each("_ _opt_ _z_ _bytes_ _bytes_opt_", (form) => `#define _${kind}${form}(size)`));

export const WINDOWS = {
  "sal.h": { text: annotations },
  "basetsd.h": { text: () => SIZED },
  "BaseTsd.h": { includes: "basetsd.h" },
  "io.h": { includes: "sys/types.h" },
  "windows.h": {
    includes: "basetsd.h sal.h stdarg.h",
    text: () =>
      BASIC +
      defines({ WINAPI: "__stdcall", APIENTRY: "__stdcall", CALLBACK: "__stdcall", MAX_PATH: 260, TRUE: 1, FALSE: 0 }),
  },
  "Windows.h": { includes: "windows.h" },
  "winsock2.h": { includes: "windows.h", text: () => "typedef UINT_PTR SOCKET;\n#define INVALID_SOCKET (SOCKET)(~0)" },
  "ws2tcpip.h": { includes: "winsock2.h", text: () => "typedef int socklen_t;" },
};
