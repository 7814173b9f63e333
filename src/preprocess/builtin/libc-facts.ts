// What the C libraries of the three systems define. A list is [Linux, macOS, Windows], and "" is "not there".
import type { Target } from "../../c/target.js";

type Fact<Value> = Value | [linux: Value, darwin: Value, win32: Value | ""];

export function factFor<Value extends string | number>(fact: Fact<Value>, { os }: Target): Value | "" {
  return Array.isArray(fact) ? (fact[["linux", "darwin", "win32"].indexOf(os)] as Value | "") : fact;
}

/** Records whose layout is not given stay incomplete, so whatever needs it is refused. */
export function libcTypes({ environment }: Target): Record<string, Fact<string>> {
  const mingw = (type: string) => (environment === "gnu" ? type : "");
  return {
    FILE: ["struct _IO_FILE", "struct __sFILE", "struct _iobuf"],
    ssize_t: ["long", "long", mingw("long long")],
    off_t: ["long", "long long", "long"],
    time_t: ["long", "long", "long long"],
    clock_t: ["long", "unsigned long", "long"],
    suseconds_t: ["long", "int", ""],
    useconds_t: ["unsigned int", "unsigned int", mingw("unsigned int")],
    pid_t: ["int", "int", mingw("long long")],
    uid_t: ["unsigned int", "unsigned int", ""],
    gid_t: ["unsigned int", "unsigned int", ""],
    mode_t: ["unsigned int", "unsigned short", mingw("unsigned short")],
    dev_t: ["unsigned long", "int", "unsigned int"],
    ino_t: ["unsigned long", "unsigned long long", "unsigned short"],
    socklen_t: ["unsigned int", "unsigned int", ""],
    sa_family_t: ["unsigned short", "unsigned char", ""],
    in_port_t: ["unsigned short", "unsigned short", ""],
    in_addr_t: ["unsigned int", "unsigned int", ""],
    pthread_t: [environment === "musl" ? "struct __pthread *" : "unsigned long", "struct _opaque_pthread_t *", ""],
    u_char: ["unsigned char", "unsigned char", ""],
    u_short: ["unsigned short", "unsigned short", ""],
    u_int: ["unsigned int", "unsigned int", ""],
    u_long: ["unsigned long", "unsigned long", ""],
    sig_atomic_t: "int",
    wint_t: "__WINT_TYPE__",
    char16_t: "__CHAR16_TYPE__",
    char32_t: "__CHAR32_TYPE__",
    float_t: "float",
    double_t: "double",
    errno_t: ["", "int", "int"],
  };
}

export const ERROR_NUMBERS: Record<string, Fact<number>> = {
  ...{ EPERM: 1, ENOENT: 2, ESRCH: 3, EINTR: 4, EIO: 5, ENXIO: 6, E2BIG: 7, ENOEXEC: 8, EBADF: 9, ECHILD: 10 },
  ...{ ENOMEM: 12, EACCES: 13, EFAULT: 14, EBUSY: 16, EEXIST: 17, EXDEV: 18, ENODEV: 19, ENOTDIR: 20, EISDIR: 21 },
  ...{ EINVAL: 22, ENFILE: 23, EMFILE: 24, ENOTTY: 25, EFBIG: 27, ENOSPC: 28, ESPIPE: 29, EROFS: 30, EMLINK: 31 },
  ...{ EPIPE: 32, EDOM: 33, ERANGE: 34 },
  EADDRINUSE: [98, 48, 100],
  EADDRNOTAVAIL: [99, 49, 101],
  EAFNOSUPPORT: [97, 47, 102],
  EAGAIN: [11, 35, 11],
  EALREADY: [114, 37, 103],
  EBADMSG: [74, 94, 104],
  ECANCELED: [125, 89, 105],
  ECONNABORTED: [103, 53, 106],
  ECONNREFUSED: [111, 61, 107],
  ECONNRESET: [104, 54, 108],
  EDEADLK: [35, 11, 36],
  EDESTADDRREQ: [89, 39, 109],
  EHOSTUNREACH: [113, 65, 110],
  EIDRM: [43, 90, 111],
  EILSEQ: [84, 92, 42],
  EINPROGRESS: [115, 36, 112],
  EISCONN: [106, 56, 113],
  ELOOP: [40, 62, 114],
  EMSGSIZE: [90, 40, 115],
  ENAMETOOLONG: [36, 63, 38],
  ENETDOWN: [100, 50, 116],
  ENETRESET: [102, 52, 117],
  ENETUNREACH: [101, 51, 118],
  ENOBUFS: [105, 55, 119],
  ENODATA: [61, 96, 120],
  ENOLCK: [37, 77, 39],
  ENOLINK: [67, 97, 121],
  ENOMSG: [42, 91, 122],
  ENOPROTOOPT: [92, 42, 123],
  ENOSYS: [38, 78, 40],
  ENOTCONN: [107, 57, 126],
  ENOTEMPTY: [39, 66, 41],
  ENOTSOCK: [88, 38, 128],
  ENOTSUP: [95, 45, 129],
  EOPNOTSUPP: [95, 102, 130],
  EOVERFLOW: [75, 84, 132],
  EPROTO: [71, 100, 134],
  EPROTONOSUPPORT: [93, 43, 135],
  EPROTOTYPE: [91, 41, 136],
  ETIME: [62, 101, 137],
  ETIMEDOUT: [110, 60, 138],
  ETXTBSY: [26, 26, 139],
  EWOULDBLOCK: [11, 35, 140],
};
