// Memory with far more behind it than is asked for. It is never given back, since C may have kept its address.
import { cLibrary, errno, setErrno } from "./c-library.js";
import { host, isWindows } from "./host.js";
import { bufferAt } from "./native.js";
import { kernel32 } from "./windows.js";

const KIB = 1024;
const MIB = 1024 * KIB;
/** A multiple of every system's page size. */
const GRANULE = 64 * KIB;
const MOST_ROOM = 64 * MIB;

/** Elsewhere a page costs nothing until it is written, but Windows counts it against the commit limit at once. */
let roomLeft = isWindows ? 512 * MIB : 32 * 1024 * MIB;
/** Stands in for the system's memory where no view of that can be made, as in Electron. */
const reservedInHeap: ArrayBuffer[] = [];

/** The first `size` bytes of a new zeroed region. */
export function reserveRegion(size: number): ArrayBuffer {
  const code = errno();
  const share = Math.min(roomLeft / 256, MOST_ROOM);
  let view: ArrayBuffer | undefined;
  for (let room = share; !view; room /= 8) {
    const length = Math.ceil((size + Math.max(room, GRANULE)) / GRANULE) * GRANULE;
    const start = isWindows ? commitPages(length) : mapPages(length);
    if (start === null && room > GRANULE) continue;
    roomLeft = Math.max(roomLeft - length, 0);
    view = (start !== null && bufferAt(start, size)) || inHeap(size + Math.min(length, MIB));
  }
  setErrno(code);
  return view;
}

function inHeap(length: number): ArrayBuffer {
  const buffer = new ArrayBuffer(length);
  reservedInHeap.push(buffer);
  return buffer;
}

/** A granule that faults follows it, so that a still longer overrun ends the process before it harms anything. */
function mapPages(length: number): bigint | null {
  const isLinux = host.process.platform === "linux";
  const [readWrite, privateAnonymous] = [3, isLinux ? 0x4022 : 0x1002];
  const libc = cLibrary();
  const mmap = libc.bind<bigint | null>("mmap", "pointer", ["pointer", "u64", "i32", "i32", "i32", "i64"]);
  const start = mmap(null, length + GRANULE, readWrite, privateAnonymous, -1, 0);
  if (start === null || BigInt.asIntN(64, start) === -1n) return null;
  const onPages = (name: string, from: bigint, count: number, how: number): unknown =>
    libc.bind(name, "i32", ["pointer", "u64", "i32"])(from, count, how);
  // MADV_NOHUGEPAGE, or writing one number would make 2 MiB resident.
  if (isLinux) onPages("madvise", start, length + GRANULE, 15);
  // Workers come and go, and a process may have only so many mappings. Those with no guard between them count as one.
  if (host.process.getBuiltinModule("node:worker_threads").isMainThread)
    onPages("mprotect", start + BigInt(length), GRANULE, 0);
  return start;
}

function commitPages(length: number): bigint | null {
  const [commit, reserve, noAccess, readWrite] = [0x1000, 0x2000, 1, 4];
  const allocate = kernel32<bigint | null>("VirtualAlloc", "pointer", ["pointer", "u64", "u32", "u32"]);
  const start = allocate(null, length + GRANULE, reserve, noAccess);
  return start && allocate(start, length, commit, readWrite);
}
