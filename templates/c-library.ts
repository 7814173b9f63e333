// The C library that the binding's libraries use: its `errno` and its allocator. A process has one, except on Windows.
import { isWindows } from "./host.js";
import {
  backendErrno,
  type NativeFunction,
  type NativeLibrary,
  openLibrary,
  peek,
  poke,
  setBackendErrno,
} from "./native.js";
import { dllAt, kernel32, runtimesOf, systemDll } from "./windows.js";

let processLibc: NativeLibrary | undefined;

/** For what is the same in any C library. */
export function cLibrary(): NativeLibrary {
  processLibc ??= isWindows ? systemDll("ucrtbase.dll") : openLibrary(null);
  return processLibc;
}

let memmove$: NativeFunction | undefined;

/** The two may overlap. */
export function copyBytes(to: bigint | ArrayBufferView, from: bigint | ArrayBufferView, byteLength: number): void {
  memmove$ ??= cLibrary().bind("memmove", "void", ["pointer", "pointer", "u64"]);
  memmove$(to, from, byteLength);
}

let dlopen$: NativeFunction<bigint | null> | undefined;

export function dlopen(path: string | null, mode: number): bigint | null {
  dlopen$ ??= cLibrary().bind("dlopen", "pointer", ["string", "i32"]);
  return dlopen$(path, mode);
}

export interface OpenDll {
  native: NativeLibrary;
  base: bigint;
}

/** On Windows, each opens the DLLs of one `Library` and gives them. */
export const dllSources: (() => OpenDll[])[] = [];

/** By runtime, the address of its `_errno` function and of this thread's variable. */
export const errnoPlaces: Map<NativeLibrary, { getter: bigint; cell: bigint }> = new Map();
let agreedErrno = 0;

/** From now on, `errno()` is also that of the DLL's runtimes. */
export function followErrnoOf(dll: bigint): void {
  for (const runtime of runtimesOf(dll).all) {
    if (errnoPlaces.has(runtime)) continue;
    const cell = runtime.bind<bigint>("_errno", "pointer", [])();
    poke(cell, "i32", agreedErrno);
    errnoPlaces.set(runtime, { getter: runtime.address("_errno") as bigint, cell });
  }
}

/** The `errno` of the library, on this thread. Read it straight after the call. */
export function errno(): number {
  if (!isWindows) return backendErrno();
  // They are kept equal, so one that differs has been set since.
  for (const { cell } of errnoPlaces.values()) {
    const value = Number(peek(cell, "i32"));
    if (value === agreedErrno) continue;
    setErrno(value);
    break;
  }
  return agreedErrno;
}

export function setErrno(value: number): void {
  if (isWindows) setEveryErrno(value);
  else setBackendErrno(value);
}

function setEveryErrno(value: number): void {
  agreedErrno = value;
  for (const { cell } of errnoPlaces.values()) poke(cell, "i32", value);
}

/** What `GetLastError` gives on this thread, on Windows; elsewhere 0. Read it straight after the call. */
export function lastError(): number {
  return isWindows ? kernel32<number>("GetLastError", "u32", [])() : 0;
}

export function setLastError(value: number): void {
  if (isWindows) kernel32("SetLastError", "void", ["u32"])(value);
}

let hasUsedDefaultHeap = false;

/**
 * The C library whose `free` releases what the function `symbol` allocates. With no such function, as for an inline
 * one, it is the one that all the libraries share. Undefined where that cannot be told.
 */
export function heapOf(symbol?: string): NativeLibrary | undefined {
  if (!isWindows) return cLibrary();
  const dlls = dllSources.flatMap((open) => open());
  const address = symbol && dlls.map(({ native }) => native.address(symbol)).find(Boolean);
  const holder = address && dllAt(address);
  if (holder) return runtimesOf(holder).heap;
  const heaps = new Set(dlls.map(({ base }) => runtimesOf(base).heap));
  hasUsedDefaultHeap ||= dlls.length === 0;
  if (hasUsedDefaultHeap) heaps.add(cLibrary());
  return heaps.size === 1 ? [...heaps][0] : undefined;
}
