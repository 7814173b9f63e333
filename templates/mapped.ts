// Whether a word that may be some other member of a union can be an address.
import { cLibrary } from "./c-library.js";
import { host, isWindows } from "./host.js";
import type { NativeFunction } from "./native.js";
import { kernel32 } from "./windows.js";

let lookUp$: NativeFunction<number> | undefined;
let pageBytes: bigint | undefined;
/** With it, `msync` only looks the page up. */
const MS_ASYNC = 1;

function isMapped(address: bigint): boolean {
  if (isWindows) return kernel32<number>("IsBadReadPtr", "i32", ["u64", "u64"])(address, 1) === 0;
  pageBytes ??= BigInt(cLibrary().bind<number>("getpagesize", "i32", [])());
  // Valgrind takes `msync` for a read of the page, and only Linux's `mincore` fails where there is none.
  const isLinux = host.process.platform === "linux";
  lookUp$ ??= cLibrary().bind(isLinux ? "mincore" : "msync", "i32", ["u64", "u64", isLinux ? "pointer" : "i32"]);
  return lookUp$(address - (address % pageBytes), 1, isLinux ? new Uint8Array(1) : MS_ASYNC) === 0;
}

export function assertAddress(word: bigint, where: string, isKnownNumber = false): void {
  if (isKnownNumber || !isMapped(word))
    throw new TypeError(`${where} holds no address: another member of its union was set`);
}
