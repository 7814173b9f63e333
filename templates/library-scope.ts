// Node exports its own zlib, OpenSSL and libuv, and on Linux those would win over a library's, even in its calls to
// itself. glibc's deep binding puts the library and its dependencies first.

import { cLibrary, copyBytes, dlopen } from "./c-library.js";
import { host } from "./host.js";
import { type NativeLibrary, openLibrary, peek, poke, stringAt } from "./native.js";

let isSafe: boolean | undefined;

/** `symbol` is one that the library is expected to have. */
export function bindsDeeply(symbol: string): boolean {
  if (host.process.platform !== "linux") return false;
  const everything = cLibrary();
  if (isSafe === undefined) {
    if (everything.address("gnu_get_libc_version") === undefined) return false;
    const libc = openLibrary("libc.so.6");
    // A preloaded allocator would be passed over too, and memory from one would be freed by the other.
    // `malloc` itself tells nothing: an executable that takes its address has a stub of that name.
    isSafe = libc.address("posix_memalign") === everything.address("posix_memalign");
    initializeOriginals(libc);
  }
  const isSanitized = (): boolean => everything.address("__sanitizer_print_stack_trace") !== undefined;
  return isSafe || (everything.address(symbol) !== undefined && !isSanitized());
}

/**
 * An executable has its own copies of the system libraries' variables that it uses, such as `environ` and `std::cout`,
 * and only these get a value at start-up. A deeply bound library sees the originals.
 */
function initializeOriginals(libc: NativeLibrary): void {
  for (const { name, address, size } of copiedVariables()) {
    // Virtual tables and type information are constant.
    if (name.startsWith("_ZT")) continue;
    const original = (name.startsWith("_Z") ? cxxLibrary() : libc)?.address(name);
    if (original === undefined) continue;
    if (bytesAt(original, size).some(Boolean) || !bytesAt(address, size).some(Boolean)) continue;
    if (name.endsWith("environ")) poke(original, "u64", copyOfList(word(address)));
    else copyBytes(original, address, size);
  }
}

/** Undefined where the executable uses another C++ library. */
function cxxLibrary(): NativeLibrary | undefined {
  try {
    return openLibrary("libstdc++.so.6");
  } catch {
    return undefined;
  }
}

const [DT_STRTAB, DT_SYMTAB, DT_RELA, DT_RELASZ, DT_RELACOUNT] = [5n, 6n, 7n, 8n, 0x6ffffff9n];
/** Of a relocation, and also of a symbol. */
const ENTRY_SIZE = 24n;

/** From the copy relocations of the running executable. */
function* copiedVariables(): Generator<{ name: string; address: bigint; size: number }> {
  const linkMap = dlopen(null, 1) as bigint;
  const base = word(linkMap);
  const dynamic = new Map<bigint, bigint>();
  for (let entry = word(linkMap + 16n); word(entry) !== 0n; entry += 16n) dynamic.set(word(entry), word(entry + 8n));
  const value = (tag: bigint): bigint => dynamic.get(tag) ?? 0n;
  const table = (tag: bigint): bigint => (value(tag) < base ? base + value(tag) : value(tag));
  const relative = value(DT_RELACOUNT) * ENTRY_SIZE;
  const words = new Uint32Array(bytesAt(table(DT_RELA) + relative, Number(value(DT_RELASZ) - relative)).buffer);
  const copy = host.process.arch === "x64" ? 5 : 1024;
  for (let index = 0; index < words.length; index += 6) {
    if (words[index + 2] !== copy) continue;
    const symbol = table(DT_SYMTAB) + BigInt(words[index + 3] as number) * ENTRY_SIZE;
    const name = stringAt(table(DT_STRTAB) + BigInt(peek(symbol, "u32")));
    yield { name, address: base + word(symbol + 8n), size: Number(word(symbol + 16n)) };
  }
}

/** `setenv` may free the list itself, though never its strings. */
function copyOfList(list: bigint): bigint {
  let size = 8;
  while (word(list + BigInt(size - 8)) !== 0n) size += 8;
  const copy = cLibrary().bind<bigint>("malloc", "pointer", ["u64"])(size);
  copyBytes(copy, list, size);
  return copy;
}

function word(address: bigint): bigint {
  return BigInt(peek(address, "u64"));
}

function bytesAt(address: bigint, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  if (size > 0) copyBytes(bytes, address, size);
  return bytes;
}
