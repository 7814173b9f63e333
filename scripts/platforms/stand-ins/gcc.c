/* gcc.exe for Wine, where no compiler is installed: it hands its work to Linux's MinGW cross compiler. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <string.h>
#include <windows.h>

typedef LONG(WINAPI* SpawnUnix)(char* const argv[], int wait);
typedef char*(CDECL* UnixName)(const wchar_t* path);

static void* wineFunction(const char* dll, const char* name) { return GetProcAddress(GetModuleHandleA(dll), name); }

static char* unixName(const wchar_t* path) {
  return ((UnixName)wineFunction("kernel32", "wine_get_unix_file_name"))(path);
}

static char* utf8(const wchar_t* text) {
  int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
  char* bytes = malloc(size);
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
  return bytes;
}

/* Rewrites the path that an argument is or ends in. Wine's drive Z: is Linux's root. */
static char* unixArgument(wchar_t* argument) {
  if (wcsncmp(argument, L"-D", 2) == 0) return utf8(argument);
  for (wchar_t* at = argument; (at = wcschr(at, L'\\'));) *at = L'/';
  wchar_t* colon = wcsstr(argument, L":/");
  if (!colon || colon == argument) return utf8(argument);
  const char* path = colon[-1] == L'Z' ? utf8(colon + 1) : unixName(colon - 1);
  if (!path) return utf8(argument);
  colon[-1] = L'\0';
  const char* flag = utf8(argument);
  return strcat(strcpy(malloc(strlen(flag) + strlen(path) + 1), flag), path);
}

static void copy(FILE* from, FILE* to) {
  _setmode(_fileno(from), _O_BINARY);
  _setmode(_fileno(to), _O_BINARY);
  for (int byte; (byte = getc(from)) != EOF;) putc(byte, to);
  fclose(from);
  fclose(to);
}

int wmain(int count, wchar_t** arguments) {
  /* A Linux program cannot use Windows pipes, so the three streams go through files. */
  wchar_t folder[MAX_PATH], streams[3][MAX_PATH];
  char** line = calloc(count + 7, sizeof *line);
  line[0] = "/bin/sh";
  line[1] = "-c";
  line[2] = "exec <\"$1\" >\"$2\" 2>\"$3\"; shift 3; LC_ALL=C exec \"$0\" \"$@\"";
  line[3] = "x86_64-w64-mingw32-gcc";
  GetTempPathW(MAX_PATH, folder);
  for (int index = 0; index < 3; index++) {
    GetTempFileNameW(folder, L"gcc", 0, streams[index]);
    line[4 + index] = unixName(streams[index]);
  }
  for (int index = 1; index < count; index++) {
    line[6 + index] = unixArgument(arguments[index]);
    if (wcscmp(arguments[index], L"-") == 0) copy(stdin, _wfopen(streams[0], L"wb"));
  }

  int status = ((SpawnUnix)wineFunction("ntdll", "__wine_unix_spawnvp"))(line, TRUE);
  copy(_wfopen(streams[1], L"rb"), stdout);
  copy(_wfopen(streams[2], L"rb"), stderr);
  for (int index = 0; index < 3; index++) DeleteFileW(streams[index]);
  return status;
}
