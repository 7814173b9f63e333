// Stand-ins for the C library's headers, for a machine that has none for the target. They give what is certain.
import type { Target } from "../../c/target.js";
import { defines, each, guarded } from "./defines.js";
import { ERROR_NUMBERS, factFor, libcTypes } from "./libc-facts.js";
import { APPLE, POSIX, SEEK } from "./posix-headers.js";
import { WINDOWS } from "./windows-headers.js";

export const LIBC_DIR = "<built-in>/libc";

export interface StandIn {
  types?: string;
  includes?: string;
  text?: (target: Target) => string;
}

function time({ os }: Target): string {
  const zone = os === "win32" ? "" : `long tm_gmtoff; ${os === "linux" ? "const " : ""}char *tm_zone;`;
  return `struct timespec { time_t tv_sec; long tv_nsec; };
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; ${zone} };`;
}

function jumpBuffer({ os, arch }: Target): string {
  const x64 = arch === "x64";
  if (os === "linux") return `typedef struct __jmp_buf_tag { long words[${x64 ? 25 : 39}]; } jmp_buf[1];`;
  if (os === "darwin") return `typedef int jmp_buf[${x64 ? 37 : 48}];`;
  if (!x64) return "typedef unsigned long long jmp_buf[24];";
  return "typedef struct _SETJMP_FLOAT128 { _Alignas(16) unsigned long long Part[2]; } jmp_buf[16];";
}

function formats({ os, environment }: Target): string {
  const word = os === "win32" ? "ll" : "l";
  const wide = os === "linux" ? "l" : "ll";
  const narrow = (length: string) => (os === "darwin" || environment === "msvc" ? length : "");
  const lengths = { 8: narrow("hh"), 16: narrow("h"), 32: "", 64: wide, MAX: os === "darwin" ? "j" : word, PTR: word };
  // MinGW's spelling depends on which `printf` is chosen.
  if (os === "win32" && environment === "gnu") return "";
  return Object.entries(lengths)
    .map(([size, length]) => each("d i o u x X", (letter) => `#define PRI${letter}${size} "${length}${letter}"`))
    .join("");
}

const errors = (target: Target) =>
  defines(Object.fromEntries(Object.entries(ERROR_NUMBERS).map(([name, fact]) => [name, factFor(fact, target)])));

const STANDARD: Record<string, StandIn> = {
  "assert.h": { text: () => defines({ "assert(condition)": "((void)0)", static_assert: "_Static_assert" }) },
  "complex.h": { text: () => defines({ complex: "_Complex" }) },
  "errno.h": { types: "errno_t", text: errors },
  "inttypes.h": { includes: "stdint.h", text: formats },
  "math.h": {
    types: "float_t double_t",
    text: () =>
      defines({ HUGE_VAL: "(__builtin_huge_val())", INFINITY: "(__builtin_inff())", NAN: '(__builtin_nanf(""))' }),
  },
  "setjmp.h": { text: jumpBuffer },
  "signal.h": { types: "sig_atomic_t pid_t" },
  "stdio.h": { types: "FILE off_t ssize_t", includes: "stdarg.h", text: () => SEEK + defines({ EOF: "(-1)" }) },
  "stdlib.h": { includes: "sys/types.h", text: () => defines({ EXIT_SUCCESS: 0, EXIT_FAILURE: 1 }) },
  "time.h": { types: "time_t __time64_t clock_t", text: time },
  "uchar.h": { types: "char16_t char32_t" },
  "wchar.h": { types: "wint_t FILE", includes: "stdarg.h" },
  "wctype.h": { types: "wint_t" },
  "fcntl.h": { includes: "sys/types.h" },
  "sys/stat.h": { includes: "sys/types.h time.h" },
  "sys/types.h": {
    types:
      "ssize_t off_t time_t __time64_t clock_t suseconds_t useconds_t pid_t uid_t gid_t mode_t dev_t ino_t pthread_t u_char u_short u_int u_long",
    text: ({ os }) =>
      os === "win32"
        ? ""
        : each(
            "8 16 32 64",
            (bits) => `typedef __INT${bits}_TYPE__ int${bits}_t; typedef __UINT${bits}_TYPE__ u_int${bits}_t;`,
          ),
  },
  ...Object.fromEntries("ctype fenv locale memory string tgmath".split(" ").map((name) => [`${name}.h`, {}])),
};

export const LIBC_HEADER_NAMES = Object.keys({ ...STANDARD, ...POSIX, ...APPLE, ...WINDOWS });

export function libcHeader(name: string, target: Target): string | undefined {
  const ofSystem: Record<string, StandIn> = { linux: POSIX, darwin: { ...POSIX, ...APPLE }, win32: WINDOWS }[target.os];
  const standIn = LIBC_HEADER_NAMES.includes(name) && (STANDARD[name] ?? ofSystem[name]);
  if (!standIn) return undefined;
  const known = libcTypes(target);
  const typedef = (type: string) => {
    const definition = factFor(known[type] ?? "", target);
    return definition && guarded(`__GEN_FACADE_HAS_${type}`, `typedef ${definition} ${type};`);
  };
  const includes = each(`stddef.h ${standIn.includes ?? ""}`, (header) => `#include <${header}>`);
  const text = includes + each(standIn.types ?? "", typedef) + (standIn.text?.(target) ?? "");
  return guarded(`__GEN_FACADE_${name.replace(/\W/g, "_")}`, text);
}

const LIBC_FOLDERS = /^(?:arpa|asm|asm-generic|bits|gnu|linux|net|netinet|netpacket|sys)\//;
const LIBC_NAMES =
  `aio alloca byteswap dirent dlfcn elf endian err execinfo features float fnmatch getopt glob grp iconv
  ifaddrs langinfo libgen libintl limits link malloc mqueue netdb paths poll pwd regex resolv sched search semaphore spawn
  stdc-predef stddef stdint syslog termios threads ucontext utime utmp wordexp`.split(/\s+/);

/** Whether it is a header of the system, as opposed to one of a library that is installed beside it. */
export function belongsToLibc(name: string): boolean {
  return LIBC_FOLDERS.test(name) || Object.hasOwn(POSIX, name) || LIBC_NAMES.includes(name.slice(0, -".h".length));
}

const SDK_FOLDERS =
  /^(?:architecture|arm|CommonCrypto|dispatch|i386|libkern|mach|mach-o|machine|malloc|netinet6|objc|os|secure|xlocale)\//;
const SDK_NAMES =
  `argp conio crtdbg direct error fts ftw intrin mntent mswsock objbase process pty syscall tchar termio wait
  winapifamily winbase wincrypt windef winerror winnt winsock xlocale`.split(/\s+/);

/** The same for the headers of all three systems, of which a machine has only its own. */
export function belongsToAnySystem(name: string): boolean {
  const stem = name.slice(0, -".h".length).toLowerCase();
  return belongsToLibc(name) || LIBC_HEADER_NAMES.includes(name) || SDK_FOLDERS.test(name) || SDK_NAMES.includes(stem);
}
