// What cases.c imports.
#ifdef _WIN32
#define API __declspec(dllexport)
#else
#define API
#endif
API long long shared;
API void see(void) {}
API void see_last(void) {}
API void touch(void) {}
API void abort(void) { for (;;) {} }
API void memcpy(void) {}
API void __chkstk(void) {}
