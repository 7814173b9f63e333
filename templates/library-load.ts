// Loads one library file for good, with the libraries that it needs from beside it.
import { cLibrary, dlopen } from "./c-library.js";
import { host, isWindows } from "./host.js";
import { type NativeLibrary, type OpenFlags, openLibrary } from "./native.js";
import { loadDll } from "./windows.js";

export interface Loaded {
  native: NativeLibrary;
  /** A DLL's address. */
  base?: bigint;
}

export function loadLibrary(path: string, flags: OpenFlags): Loaded {
  if (isWindows) {
    const base = loadDll(path);
    return { base, native: openLibrary(path) };
  }
  let native: NativeLibrary;
  try {
    native = openLibrary(path, flags);
  } catch (error) {
    native = openWithNeighbours(path, flags, error, []);
  }
  holdOpen(path);
  return { native };
}

/** `RTLD_LAZY` with `RTLD_NOLOAD`, and on macOS `RTLD_LOCAL`, so that nothing about the library changes. */
const [AS_LOADED_ON_LINUX, AS_LOADED_ON_MACOS] = [0x5, 0x15];

/** A worker closes its libraries when it ends, under the threads and handlers that they have left behind. */
function holdOpen(path: string): void {
  dlopen(path, host.process.platform === "darwin" ? AS_LOADED_ON_MACOS : AS_LOADED_ON_LINUX);
}

/** Each time that the loader misses a file which lies beside `path`, it is given that too. */
function openWithNeighbours(path: string, flags: OpenFlags, firstError: unknown, known: string[]): NativeLibrary {
  const { basename, dirname, isAbsolute, join } = host.process.getBuiltinModule("node:path");
  const { existsSync, readdirSync } = host.process.getBuiltinModule("node:fs");
  if (!isAbsolute(path) || !existsSync(path)) throw firstError;
  const folder = dirname(path);
  const files = readdirSync(folder).filter((file) => file !== basename(path) && /\.(so|dylib)\b/.test(file));
  const needed = [...known];
  for (let error = firstError; ; ) {
    const words = String(error).split(/[\s:/'"(),]+/);
    const missing = words.find((each) => files.includes(each) && !needed.includes(each));
    if (missing === undefined) throw error;
    needed.push(missing);
    try {
      // macOS knows a loaded library by the name that is written in it. On Linux it may have none, and musl reads none.
      if (host.process.platform === "linux") loadTogether([path, ...needed], folder, flags);
      else loadNeighbour(join(folder, missing), flags, [...needed, basename(path)]);
      return openLibrary(path, flags);
    } catch (next) {
      error = next;
    }
  }
}

function loadNeighbour(path: string, flags: OpenFlags, known: string[]): void {
  try {
    openLibrary(path, flags);
  } catch (error) {
    openWithNeighbours(path, flags, error, known);
  }
  holdOpen(path);
}

const MFD_CLOEXEC = 1;

/** A running process cannot add to its search path, but it can load a library that has one of its own. */
function loadTogether(names: string[], folder: string, flags: OpenFlags): void {
  const libc = cLibrary();
  const image = emptyElf(names, folder);
  const descriptor = libc.bind<number>("memfd_create", "i32", ["string", "u32"])("gen-facade", MFD_CLOEXEC);
  const path = `/proc/self/fd/${descriptor}`;
  try {
    libc.bind("write", "i64", ["i32", "pointer", "u64"])(descriptor, image, image.length);
    openLibrary(path, flags);
    // The file stays open, or the loader would take the next one with its number for this one.
    holdOpen(path);
  } catch (error) {
    libc.bind("close", "i32", ["i32"])(descriptor);
    throw error;
  }
}

/** A 64-bit shared object with no code, which needs `names` and looks for them in `folder`. */
function emptyElf(names: string[], folder: string): Uint8Array {
  const strings = ["", folder, ...names].map((text) => new host.TextEncoder().encode(`${text}\0`));
  const startOf = (index: number): number => strings.slice(0, index).reduce((sum, { length }) => sum + length, 0);
  const [segmentsAt, hashAt, symbolsAt, dynamicAt] = [64, 232, 248, 272];
  const stringsAt = dynamicAt + (names.length + 7) * 16;
  const size = stringsAt + startOf(strings.length);
  const image = new Uint8Array(size);
  const put = (offset: number, width: number, values: number[]): void => {
    for (const [index, value] of values.entries()) {
      for (let byte = 0; byte < Math.min(width, 4); byte++) image[offset + index * width + byte] = value >>> (byte * 8);
    }
  };
  // The header: ET_DYN for this processor, with three segments.
  put(0, 1, [0x7f, 0x45, 0x4c, 0x46, 2, 1, 1]);
  put(16, 2, [3, host.process.arch === "x64" ? 62 : 183, 1]);
  put(32, 8, [segmentsAt]);
  put(52, 2, [64, 56, 3]);
  // PT_LOAD, PT_DYNAMIC and PT_GNU_STACK, none of them executable.
  const segments = [
    [1, 0, size, 0x10000],
    [2, dynamicAt, stringsAt - dynamicAt, 8],
    [0x6474e551, 0, 0, 16],
  ] as const;
  for (const [index, [type, start, length, align]] of segments.entries()) {
    put(segmentsAt + index * 56, 4, [type, 6]);
    put(segmentsAt + index * 56 + 8, 8, [start, start, start, length, length, align]);
  }
  put(hashAt, 4, [1, 1]);
  // DT_NEEDED for each name, then DT_RUNPATH, DT_HASH, DT_STRTAB, DT_SYMTAB, DT_STRSZ and DT_SYMENT.
  const needs = names.flatMap((_, index) => [1, startOf(index + 2)]);
  put(dynamicAt, 8, [...needs, 29, startOf(1), 4, hashAt, 5, stringsAt, 6, symbolsAt, 10, size - stringsAt, 11, 24]);
  for (const [index, text] of strings.entries()) image.set(text, stringsAt + startOf(index));
  return image;
}
