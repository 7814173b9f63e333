import { ANCHOR, Handle } from "./handle.js";
import type { Resource } from "./lifetime.js";
import { readBytes, viewBytes } from "./memory.js";
import type { Pointer } from "./pointer.js";
import { shared } from "./shared.js";

/** The memory whose pointer the program has read, and may pass in its place. */
const knownMemory = shared("known memory", () => new Map<bigint, Resource>());
let sweepMemoryAt = 64;

export function memoryAt(pointer: bigint): Resource | undefined {
  const resource = knownMemory.get(pointer);
  return resource?.pointer === pointer ? resource : undefined;
}

function noteMemory(pointer: bigint, resource: Resource): void {
  knownMemory.set(pointer, resource);
  if (knownMemory.size < sweepMemoryAt) return;
  for (const each of knownMemory.keys()) if (!memoryAt(each)) knownMemory.delete(each);
  sweepMemoryAt = 2 * knownMemory.size + 64;
}

/** Memory that the library allocated, of a type or length that the header does not tell. Disposing it frees it. */
export class NativeMemory extends Handle {
  override get pointer(): Pointer {
    const pointer = super.pointer;
    const { resource, loan } = this[ANCHOR];
    if (!loan) noteMemory(pointer, resource);
    return pointer;
  }

  /** A copy of its first bytes. Nothing can check that it has so many. */
  read(byteLength: number): Uint8Array {
    return readBytes(super.pointer, byteLength);
  }

  /** Copies bytes to its start. Nothing can check that they fit. */
  write(bytes: Uint8Array): void {
    viewBytes(super.pointer, bytes.length).set(bytes);
  }
}
