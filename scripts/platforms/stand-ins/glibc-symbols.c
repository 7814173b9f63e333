/* Lets Debian's libstdc++.a link against musl. Nothing here is exported: a program still sees only what musl has. */
#define _GNU_SOURCE
#include <stdint.h>
#include <sys/random.h>
#include <time.h>

#define HIDDEN __attribute__((visibility("hidden")))

HIDDEN char __libc_single_threaded = 0;

HIDDEN size_t __strftime_l(char* text, size_t size, const char* format, const struct tm* time, locale_t locale) {
  return strftime_l(text, size, format, time, locale);
}

HIDDEN uint32_t arc4random(void) {
  uint32_t value = 0;
  getrandom(&value, sizeof value, 0);
  return value;
}

/* The destructors of thread-local objects never run. */
HIDDEN int __cxa_thread_atexit_impl(void (*destroy)(void*), void* object, void* library) { return 0; }

/* No unwind table is ever found, so a C++ exception ends the process. */
HIDDEN int _dl_find_object(void* address, void* found) { return -1; }
