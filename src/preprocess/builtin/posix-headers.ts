// The headers that Linux and macOS have beyond C's own. A record whose members are private is given as words.
import type { Target } from "../../c/target.js";
import { defines } from "./defines.js";
import type { StandIn } from "./libc-headers.js";

export const SEEK = defines({ SEEK_SET: 0, SEEK_CUR: 1, SEEK_END: 2 });

function opaque(name: string, size: number): string {
  return `typedef struct { long words[${size / 8}]; } ${name};\n`;
}

function threads({ os, arch, environment }: Target): string {
  const isApple = os === "darwin";
  const mutexSize = isApple ? 64 : arch === "arm64" && environment === "gnu" ? 48 : 40;
  return [
    opaque("pthread_mutex_t", mutexSize),
    opaque("pthread_cond_t", 48),
    opaque("pthread_rwlock_t", isApple ? 200 : 56),
    isApple ? opaque("pthread_once_t", 16) : "typedef int pthread_once_t;\n",
    `typedef unsigned ${isApple ? "long" : "int"} pthread_key_t;`,
  ].join("");
}

/** On macOS an address starts with its length. */
function family(prefix: string, { os }: Target): string {
  return `${os === "darwin" ? `unsigned char ${prefix}_len; ` : ""}sa_family_t ${prefix}_family;`;
}

function sockets(target: Target): string {
  return `struct sockaddr { ${family("sa", target)} char sa_data[14]; };
struct sockaddr_storage { ${family("ss", target)} char __padding[6]; long __words[15]; };`;
}

function internet(target: Target): string {
  const zero = `${target.os === "darwin" ? "" : "unsigned "}char sin_zero[8];`;
  return `struct in_addr { in_addr_t s_addr; };
struct in6_addr { _Alignas(4) uint8_t s6_addr[16]; };
struct sockaddr_in { ${family("sin", target)} in_port_t sin_port; struct in_addr sin_addr; ${zero} };
struct sockaddr_in6 {
  ${family("sin6", target)} in_port_t sin6_port; uint32_t sin6_flowinfo; struct in6_addr sin6_addr; uint32_t sin6_scope_id;
};`;
}

export const POSIX: Record<string, StandIn> = {
  "unistd.h": { includes: "sys/types.h", text: () => `typedef __INTPTR_TYPE__ intptr_t;\n${SEEK}` },
  "strings.h": {},
  "alloca.h": {},
  "dirent.h": { includes: "sys/types.h", text: () => "typedef struct __dirstream DIR;" },
  "iconv.h": { text: () => "typedef void *iconv_t;" },
  "pthread.h": { includes: "sys/types.h time.h", text: threads },
  "sys/time.h": {
    includes: "sys/types.h time.h",
    text: () => "struct timeval { time_t tv_sec; suseconds_t tv_usec; };",
  },
  "sys/select.h": {
    includes: "sys/time.h",
    text: ({ os }) => `typedef struct { ${os === "darwin" ? "int __bits[32]" : "long __bits[16]"}; } fd_set;`,
  },
  "sys/uio.h": { includes: "sys/types.h", text: () => "struct iovec { void *iov_base; size_t iov_len; };" },
  "sys/socket.h": { types: "socklen_t sa_family_t", includes: "sys/uio.h sys/time.h", text: sockets },
  "netinet/in.h": { types: "in_port_t in_addr_t", includes: "sys/socket.h stdint.h", text: internet },
  "arpa/inet.h": { includes: "netinet/in.h" },
  "netdb.h": { includes: "netinet/in.h" },
};

function conditionals({ arch }: Target): string {
  const never = "IPHONE IOS TV WATCH VISION SIMULATOR MACCATALYST EMBEDDED UNIX WIN32 LINUX WINDOWS".split(" ");
  return defines({
    TARGET_OS_MAC: 1,
    TARGET_OS_OSX: 1,
    ...Object.fromEntries(never.map((name) => [`TARGET_OS_${name}`, 0])),
    TARGET_CPU_X86_64: Number(arch === "x64"),
    TARGET_CPU_ARM64: Number(arch === "arm64"),
    TARGET_RT_64_BIT: 1,
    TARGET_RT_LITTLE_ENDIAN: 1,
    TARGET_RT_BIG_ENDIAN: 0,
  });
}

export const APPLE: Record<string, StandIn> = { "TargetConditionals.h": { text: conditionals } };
