// Asks the system about an address that may lead nowhere, so that a wrong guess is no crash.
import { cLibrary } from "./c-library.js";
import { host, isWindows } from "./host.js";
import { addressOfBytes } from "./memory.js";
import { dllAt, kernel32 } from "./windows.js";

type SystemRead = (address: bigint, into: Uint8Array) => boolean;

function systemRead(): SystemRead {
  if (isWindows) {
    const read = kernel32<number>("ReadProcessMemory", "i32", ["i64", "u64", "pointer", "u64", "pointer"]);
    return (address, into) => read(-1, address, into, into.length, null) !== 0;
  }
  const libc = cLibrary();
  if (host.process.platform === "darwin") {
    const task = libc.bind("task_self_trap", "u32", [])();
    const read = libc.bind<number>("mach_vm_read_overwrite", "i32", ["u32", "u64", "u64", "pointer", "pointer"]);
    return (address, into) => read(task, address, into.length, into, new BigUint64Array(1)) === 0;
  }
  const pid = libc.bind("getpid", "i32", [])();
  const read = libc.bind("process_vm_readv", "i64", ["i32", "pointer", "u64", "pointer", "u64", "u64"]);
  const [local, remote] = [new BigUint64Array(2), new BigUint64Array(2)];
  return (address, into) => {
    local.set([addressOfBytes(into), BigInt(into.length)]);
    remote.set([address, BigInt(into.length)]);
    return Number(read(pid, local, 1, remote, 1, 0)) === into.length;
  };
}

let systemRead$: SystemRead | null | undefined;

/** A sandbox may forbid it. */
export function canProbe(): boolean {
  if (systemRead$ !== undefined) return systemRead$ !== null;
  systemRead$ = null;
  try {
    const [read, known, copy] = [systemRead(), Uint8Array.of(42), new Uint8Array(1)];
    if (read(addressOfBytes(known), copy) && copy[0] === known[0]) systemRead$ = read;
  } catch {
    // The C library lacks the function.
  }
  return systemRead$ !== null;
}

/** A copy of the memory, if all of it is there. */
export function probeBytes(address: bigint, length: number): Uint8Array | undefined {
  const copy = new Uint8Array(length);
  return canProbe() && (length === 0 || systemRead$?.(address, copy)) ? copy : undefined;
}

/** The bytes before the first NUL, if one comes within about `most`. */
export function probeText(address: bigint, most: number): Uint8Array | undefined {
  for (let length = 0; length < most; ) {
    const next = address + BigInt(length);
    // No further than the end of a page, since the next may be missing.
    const part = probeBytes(next, Math.min(4096 - Number(next % 4096n), length + 64));
    if (!part) return undefined;
    const end = part.indexOf(0);
    if (end >= 0) return length === 0 ? part.subarray(0, end) : probeBytes(address, length + end);
    length += part.length;
  }
  return undefined;
}

let dladdr$: ((address: bigint, info: BigUint64Array) => unknown) | undefined;

/** Whether it lies in a loaded library's own image, which is never freed. */
export function isStaticMemory(address: bigint): boolean {
  if (isWindows) return dllAt(address) !== undefined;
  dladdr$ ??= cLibrary().address("dladdr") ? cLibrary().bind("dladdr", "i32", ["u64", "pointer"]) : () => 0;
  return dladdr$(address, new BigUint64Array(4)) !== 0;
}
