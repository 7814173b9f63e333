const STANDARD = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg
  stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype`;
const POSIX = `aio cpio dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen libintl monetary mqueue
  netdb nl_types poll pthread pwd regex sched search semaphore spawn strings syslog tar termios ulimit unistd utime
  utmpx wordexp`;
const PLATFORM = `alloca byteswap elf err error execinfo features getopt ifaddrs link malloc memory paths resolv ucontext
  ar argp fpu_control fstab fts ieee754 lastlog mntent obstack printf pty shadow stdc-predef syscall sysexits termio utmp
  values wait
  basetsd conio direct io process windef windows winsock winsock2 ws2tcpip Availability AvailabilityMacros TargetConditionals`;

const HEADERS = new Set(`${STANDARD} ${POSIX} ${PLATFORM}`.split(/\s+/).map((name) => `${name}.h`));
const INTERNAL_FOLDERS = /^(bits|asm|asm-generic|linux|machine|i386|arm|sys\/_\w+)\//;
const PUBLIC_FOLDERS = /^(sys|net|netinet6?|arpa|gnu|mach)\//;

/** A part of a libc header that programs do not include themselves, by its path in a system folder. */
export function isLibcPart(name: string): boolean {
  return INTERNAL_FOLDERS.test(name) || /^(_\w+|corecrt\w+)\.h$/.test(name);
}

/** By its path in a system folder. */
export function isLibcHeader(name: string): boolean {
  return HEADERS.has(name) || PUBLIC_FOLDERS.test(name) || isLibcPart(name);
}
