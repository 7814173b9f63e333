// What the libraries of these tests import. Their code is read and never run, so none of it need do anything.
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
API void malloc(void) {}
API void calloc(void) {}
API void realloc(void) {}
API void free(void) {}
API void memset(void) {}
API void strlen(void) {}
API void setjmp(void) {}
API void _setjmp(void) {}
API void _setjmpex(void) {}
API void longjmp(void) {}
