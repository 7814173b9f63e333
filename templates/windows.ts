// Loading a DLL, and finding the C runtime that it uses. Windows has several, each with a heap and an `errno` of its own.
import { host } from "./host.js";
import { type NativeFunction, type NativeLibrary, type NativeType, openLibrary, peek, stringAt } from "./native.js";

const systemDlls = new Map<string, NativeLibrary>();
const kernelFunctions = new Map<string, NativeFunction>();

/** One that is part of Windows or is loaded already, by its name. */
export function systemDll(name: string): NativeLibrary {
  const dll = systemDlls.get(name) ?? openLibrary(name);
  systemDlls.set(name, dll);
  return dll;
}

export function kernel32<Result>(name: string, result: NativeType, params: NativeType[]): NativeFunction<Result> {
  const bound = kernelFunctions.get(name) ?? systemDll("kernel32.dll").bind(name, result, params);
  kernelFunctions.set(name, bound);
  return bound as NativeFunction<Result>;
}

function utf16(text: string): Uint16Array {
  return Uint16Array.from({ length: text.length + 1 }, (_, index) => text.charCodeAt(index));
}

const SEARCH_DLL_FOLDER_AND_SYSTEM = 0x1100;
const SEARCH_DLL_FOLDER_AND_PATH = 0x8;
const SEARCH_SYSTEM = 0x800;

/** The system's words for these seem to be about the file itself. */
const LOAD_FAILURES: Record<number, string> = {
  126: "a DLL that it needs is neither beside it, nor in System32, nor on PATH",
  127: "a DLL that it needs lacks a function, so that one may be too old",
  193: "it, or a DLL that it needs, is not a DLL for this processor",
};

/** Loads it for good, with the DLLs that it needs from its own folder first, and gives its address. */
export function loadDll(path: string): bigint {
  const load = kernel32<bigint | null>("LoadLibraryExW", "pointer", ["pointer", "pointer", "u32"]);
  const getLastError = kernel32<number>("GetLastError", "u32", []);
  const isFile = path.includes("\\");
  const name = utf16(path);
  const dll = isFile
    ? (load(name, null, SEARCH_DLL_FOLDER_AND_SYSTEM) ?? load(name, null, SEARCH_DLL_FOLDER_AND_PATH))
    : load(name, null, SEARCH_SYSTEM);
  if (dll !== null) return dll;
  const code = getLastError();
  const isThere = isFile && host.process.getBuiltinModule("node:fs").existsSync(path);
  const cause = isThere ? LOAD_FAILURES[code] : undefined;
  throw new Error(cause ?? (windowsMessage(code) || `error ${code}`));
}

const FROM_ADDRESS_UNCOUNTED = 0x6;

/** Of the DLL that holds `address`. One DLL may pass another's function on as its own. */
export function dllAt(address: bigint): bigint | undefined {
  const found = new BigUint64Array(1);
  kernel32("GetModuleHandleExW", "i32", ["u32", "pointer", "pointer"])(FROM_ADDRESS_UNCOUNTED, address, found);
  return found[0] || undefined;
}

const FROM_SYSTEM_ON_ONE_LINE = 0x12ff;

/** The system's words for a code of `GetLastError`, or "". */
export function windowsMessage(code: number): string {
  const text = new Uint16Array(512);
  const format = kernel32<number>("FormatMessageW", "u32", [
    "u32",
    "pointer",
    "u32",
    "u32",
    "pointer",
    "u32",
    "pointer",
  ]);
  const length = format(FROM_SYSTEM_ON_ONE_LINE, null, code, 0, text, text.length, null);
  return String.fromCharCode(...text.subarray(0, length)).replace(/[.\s]+$/, "");
}

/** A runtime that is linked statically cannot be reached, and is in neither. */
export interface Runtimes {
  /** The one that the DLL allocates from, if it is sure. */
  heap: NativeLibrary | undefined;
  all: NativeLibrary[];
}

const ALLOCATES = /^(malloc|calloc|realloc|free|_strdup|_wcsdup)$/;

export function runtimesOf(dll: bigint): Runtimes {
  const all = new Set<NativeLibrary>();
  const heaps = new Set<NativeLibrary>();
  const own = runtimeNamed(exportName(dll));
  if (own) return { heap: own, all: [own] };
  for (const { from, names } of importsOf(dll)) {
    const runtime = runtimeNamed(from);
    if (!runtime) continue;
    all.add(runtime);
    if (names().some((name) => ALLOCATES.test(name))) heaps.add(runtime);
  }
  return { heap: heaps.size === 1 ? [...heaps][0] : undefined, all: [...all] };
}

function runtimeNamed(file: string): NativeLibrary | undefined {
  const name = file.toLowerCase();
  if (name.startsWith("api-ms-win-crt-")) return systemDll("ucrtbase.dll");
  return /^(ucrtbase|msvcrt|msvcr\d+)d?\.dll$/.test(name) ? systemDll(name) : undefined;
}

// The tables of a 64-bit PE file, as it lies in memory. Each number is an offset from its start.
const [EXPORT_TABLE, IMPORT_TABLE] = [0, 1];

function dword(dll: bigint, offset: number): number {
  return Number(peek(dll + BigInt(offset), "u32"));
}

function tableOf(dll: bigint, index: number): number {
  const header = dword(dll, 0x3c);
  return index < dword(dll, header + 132) ? dword(dll, header + 136 + index * 8) : 0;
}

function exportName(dll: bigint): string {
  const table = tableOf(dll, EXPORT_TABLE);
  return table === 0 ? "" : stringAt(dll + BigInt(dword(dll, table + 12)));
}

function* importsOf(dll: bigint): Generator<{ from: string; names(): string[] }> {
  const first = tableOf(dll, IMPORT_TABLE);
  for (let entry = first; first !== 0 && dword(dll, entry + 12) !== 0; entry += 20) {
    yield { from: stringAt(dll + BigInt(dword(dll, entry + 12))), names: () => namesIn(dll, dword(dll, entry)) };
  }
}

function namesIn(dll: bigint, list: number): string[] {
  const names: string[] = [];
  for (let item = list; list !== 0 && dword(dll, item) !== 0; item += 8) {
    const isByOrdinal = dword(dll, item + 4) !== 0;
    if (!isByOrdinal) names.push(stringAt(dll + BigInt(dword(dll, item) + 2)));
  }
  return names;
}
