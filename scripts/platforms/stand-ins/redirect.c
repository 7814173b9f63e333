/* Runs the rest of its command line with the files in %STREAMS_FOLDER% as standard streams. A stream that Wine has
   inherited from Linux is only half a Windows handle, which Node.js cannot use. */
#include <stdio.h>
#include <windows.h>

#include <shlwapi.h>

static HANDLE openStream(const wchar_t* name) {
  wchar_t path[MAX_PATH];
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  PathCombineW(path, _wgetenv(L"STREAMS_FOLDER"), name);
  return CreateFileW(path, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited, OPEN_EXISTING,
                     FILE_ATTRIBUTE_NORMAL, NULL);
}

int main(void) {
  STARTUPINFOW start = {.cb = sizeof start,
                        .dwFlags = STARTF_USESTDHANDLES,
                        .hStdInput = openStream(L"stdin"),
                        .hStdOutput = openStream(L"stdout"),
                        .hStdError = openStream(L"stderr")};

  /* The program ends when this one is killed. */
  HANDLE job = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);

  PROCESS_INFORMATION child;
  DWORD status, written;
  if (CreateProcessW(NULL, PathGetArgsW(GetCommandLineW()), NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) {
    AssignProcessToJobObject(job, child.hProcess);
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
  } else {
    status = HRESULT_FROM_WIN32(GetLastError());
  }
  if (status <= 255) return status;

  /* Linux keeps one byte of a status, and would show 0xC0000005 as 5. */
  char text[40];
  WriteFile(start.hStdError, text, sprintf(text, "Ended with 0x%08lX\n", status), &written, NULL);
  return 255;
}
