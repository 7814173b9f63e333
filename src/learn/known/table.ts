// What the C and C++ run times and GLib's allocators do. Their code is never read: it differs between platforms, and
// is often not on this machine. Names are without the `_` that Windows adds and the `__…_chk` of fortified forms.
import type { Description } from "./describe.js";

type Row = [names: string, description: Description];

const FRESH: Description["gives"] = ["fresh"];
/** A made-up offset for a GObject's count, so that no other library's count is taken for one. */
const OBJECT_COUNT = 0xffff8;

const MEMORY: Row[] = [
  ["malloc calloc valloc pvalloc memalign aligned_alloc malloc_type_malloc malloc_type_calloc", { gives: FRESH }],
  ["strdup strndup wcsdup canonicalize_file_name tempnam", { args: "r", gives: FRESH }],
  ["get_current_dir_name", { gives: FRESH }],
  ["realloc reallocarray reallocf recalloc malloc_type_realloc", { args: "f", gives: FRESH, resizes: true }],
  ["free cfree", { args: "f" }],
  ["posix_memalign", { args: "o", out: FRESH }],
  ["asprintf vasprintf", { args: "o*", out: FRESH }],
  ["getline getdelim", { args: "o*", out: FRESH }],
  ["realpath", { args: "r?", gives: ["fresh", "1"] }],
  ["getcwd", { args: "?", gives: ["fresh", "0"] }],
  [
    "fopen fopen64 wfopen fdopen popen tmpfile tmpfile64 opendir fdopendir dlopen iconv_open newlocale",
    { args: "??", gives: FRESH, family: "system" },
  ],
  [
    "mmap mmap64 aligned_malloc HeapAlloc LocalAlloc GlobalAlloc VirtualAlloc CoTaskMemAlloc",
    { gives: FRESH, family: "system" },
  ],
  [
    "fclose pclose closedir dlclose iconv_close freelocale munmap freeaddrinfo freeifaddrs",
    { args: "f", family: "system" },
  ],
  ["aligned_free LocalFree GlobalFree VirtualFree CoTaskMemFree", { args: "f", family: "system" }],
  ["HeapFree", { args: "--f", family: "system" }],
  ["getaddrinfo", { args: "???o", out: FRESH, family: "system" }],
];

const CXX: Row[] = [
  [
    "Znwm Znam Znwy Znay ZnwmRKSt9nothrow_t ZnamRKSt9nothrow_t ZnwyRKSt9nothrow_t ZnwmSt11align_val_t",
    { gives: FRESH, family: "new" },
  ],
  ["??2@YAPEAX_K@Z ??_U@YAPEAX_K@Z", { gives: FRESH, family: "new" }],
  [
    "ZdlPv ZdaPv ZdlPvm ZdaPvm ZdlPvy ZdaPvy ZdlPvRKSt9nothrow_t ZdlPvSt11align_val_t ZdlPvmSt11align_val_t",
    { args: "f", family: "new" },
  ],
  ["??3@YAXPEAX@Z ??3@YAXPEAX_K@Z ??_V@YAXPEAX@Z", { args: "f", family: "new" }],
  ["dynamic_cast", { args: "r", gives: ["0"] }],
  ["cxa_guard_acquire cxa_guard_release cxa_guard_abort cxa_end_catch cxa_free_exception", {}],
  ["cxa_allocate_exception cxa_begin_catch", { gives: ["unknown"] }],
  [
    "cxa_throw cxa_rethrow cxa_bad_cast cxa_bad_typeid cxa_throw_bad_array_new_length Unwind_Resume CxxThrowException",
    { ends: "stop" },
  ],
  ["ZSt9terminatev ZSt17__throw_bad_allocv ZSt19__throw_logic_errorPKc ZSt20__throw_length_errorPKc", { ends: "stop" }],
];

const GLIB: Row[] = [
  [
    "g_malloc g_malloc0 g_malloc_n g_malloc0_n g_try_malloc g_try_malloc0 g_try_malloc_n g_try_malloc0_n",
    { gives: FRESH, family: "glib" },
  ],
  ["g_strdup g_strndup g_memdup g_memdup2", { args: "?", gives: FRESH, family: "glib" }],
  ["g_strdup_printf g_strdup_vprintf g_strconcat", { args: "*", gives: FRESH, family: "glib" }],
  ["g_realloc g_realloc_n g_try_realloc g_try_realloc_n", { args: "f", gives: FRESH, family: "glib", resizes: true }],
  ["g_free", { args: "f", family: "glib" }],
  ["g_slice_alloc g_slice_alloc0", { gives: FRESH, family: "slice" }],
  ["g_slice_copy", { args: "-r", gives: FRESH, family: "slice" }],
  ["g_slice_free1 g_slice_free_chain_with_offset", { args: "-f", family: "slice" }],
  ["g_type_create_instance", { gives: FRESH, family: "object" }],
  ["g_type_free_instance", { args: "f", family: "object" }],
  [
    "g_object_new g_object_newv g_object_new_valist g_object_new_with_properties",
    { args: "--xxxxxxxxxx", gives: FRESH, family: "object" },
  ],
  ["g_object_ref", { args: "-", gives: ["0"], counts: { offset: OBJECT_COUNT, by: 1 } }],
  ["g_object_unref", { args: "f", family: "object", counts: { offset: OBJECT_COUNT, by: -1 } }],
];

const TEXT: Row[] = [
  ["memset bzero explicit_bzero", { args: "w", gives: ["0"] }],
  ["memcpy memmove", { args: "wr", gives: ["0"], size: 2 }],
  ["strcpy strncpy wcscpy wcsncpy wmemcpy wmemmove", { args: "wr", gives: ["0"] }],
  ["strcat strncat wcscat wcsncat", { args: "?r", gives: ["0"] }],
  ["stpcpy stpncpy mempcpy memccpy", { args: "wr", gives: ["in0"] }],
  ["strlcpy strxfrm mbstowcs wcstombs", { args: "wr" }],
  [
    "strchr strrchr strchrnul index rindex memchr memrchr rawmemchr memmem wcschr wcsrchr wmemchr",
    { args: "r", gives: ["in0"] },
  ],
  ["strstr strcasestr strpbrk wcsstr", { args: "rr", gives: ["in0"] }],
  ["basename dirname xpg_basename strtok strtok_r", { args: "???", gives: ["in0", "library"] }],
  ["strlen strnlen wcslen wcsnlen atoi atol atoll atof puts perror", { args: "r" }],
  [
    "strcmp strncmp strcasecmp strncasecmp stricmp strnicmp strcoll memcmp bcmp strspn strcspn wcscmp wcsncmp fputs",
    { args: "rr" },
  ],
  [
    "strtol strtoul strtoll strtoull strtod strtof strtold strtoimax strtoumax strtoi64 strtoui64",
    { args: "ro", out: ["in0"] },
  ],
  ["sprintf snprintf vsprintf vsnprintf swprintf vswprintf strftime fread", { args: "w*" }],
  ["fgets", { args: "w-?", gives: ["0"] }],
  ["read pread pread64 recv", { args: "-w" }],
  ["write pwrite pwrite64 send", { args: "-r" }],
  ["fwrite", { args: "r--?" }],
  ["bsearch lfind", { args: "??--?", gives: ["in1"] }],
  ["gettext dgettext dcgettext ngettext dngettext dcngettext", { args: "???", gives: ["library"] }],
  ["printf fprintf dprintf vprintf vfprintf scanf sscanf fscanf vsscanf syslog qsort strlcat", { args: "*" }],
  ["stdio_common_vsprintf stdio_common_vfprintf stdio_common_vsscanf", { args: "*" }],
  ["putc fputc getc fgetc ungetc fflush fseek ftell feof ferror fileno open stat fstat lstat time", { args: "???" }],
  ["toupper tolower putchar close abs rand", {}],
];

const PROCESS: Row[] = [
  [
    "getenv secure_getenv strerror strsignal gai_strerror setlocale nl_langinfo localeconv dlerror",
    { args: "??", gives: ["library"] },
  ],
  [
    "localtime gmtime ctime asctime getpwnam getpwuid getgrnam getgrgid gethostbyname inet_ntoa ttyname",
    { args: "?", gives: ["library"] },
  ],
  ["pthread_getspecific TlsGetValue tls_get_addr emutls_get_address", { gives: ["library"] }],
  [
    "errno_location errno error_location ctype_b_loc ctype_tolower_loc ctype_toupper_loc acrt_iob_func iob_func",
    { gives: ["unknown"] },
  ],
  [
    "pthread_mutex_init pthread_mutex_destroy pthread_mutex_lock pthread_mutex_trylock pthread_mutex_unlock",
    { args: "?" },
  ],
  ["InitializeCriticalSection DeleteCriticalSection EnterCriticalSection LeaveCriticalSection", { args: "?" }],
  ["putenv atexit openlog fmemopen fopencookie tsearch insque", { args: "k", gives: ["unknown"] }],
  ["open_memstream", { args: "ok", out: FRESH, gives: ["unknown"] }],
  ["setbuf setvbuf setbuffer pthread_setspecific TlsSetValue signal", { args: "?k", gives: ["unknown"] }],
  ["cxa_atexit on_exit", { args: "kk" }],
  ["pthread_create CreateThread beginthreadex", { args: "??kk" }],
  ["thrd_create", { args: "?kk" }],
  ["abort exit Exit quick_exit pthread_exit ExitProcess err errx verr verrx", { ends: "stop" }],
  ["assert_fail assert_rtn assert wassert stack_chk_fail chk_fail fortify_fail", { ends: "stop" }],
  ["longjmp siglongjmp", { ends: "jump" }],
  ["setjmp setjmpex sigsetjmp intrinsic_setjmp intrinsic_setjmpex", { args: "?", catches: true }],
];

export const KNOWN: Row[] = [...MEMORY, ...CXX, ...GLIB, ...TEXT, ...PROCESS];

/** Any other function of the C library keeps and frees nothing that it is given. */
export const OTHER_C: Description = { args: "*", gives: ["unknown"] };

/** The files of the C library. */
export const C_LIBRARY =
  /^(lib(c|m|dl|rt|pthread|util|resolv|gcc_s|System(\.B)?|system_\w+)\.|libc\.musl|ld-(linux|musl)|(msvcrt|ucrtbase|vcruntime\d+|kernel32|ntdll|ws2_32)\.|api-ms-win-)/i;

/** What only a library of this table exports. */
export const RUN_TIME_MARKS = ["__errno_location", "__cxa_throw", "g_malloc", "g_object_unref"];
