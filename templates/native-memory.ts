import { ANCHOR, Handle } from "./handle.js";
import type { Resource } from "./lifetime.js";
import { readBytes, viewBytes } from "./memory.js";
import type { Pointer } from "./pointer.js";
import { shared } from "./shared.js";

/** Those that have been released are swept out as it grows. */
export class ResourcesByPointer {
  readonly #known: Map<bigint, Resource>;
  #sweepAt = 64;

  /** Other bindings share what is under `name`. */
  constructor(name: string) {
    this.#known = shared(name, () => new Map<bigint, Resource>());
  }

  at(pointer: bigint): Resource | undefined {
    const resource = this.#known.get(pointer);
    return resource?.pointer === pointer ? resource : undefined;
  }

  note(pointer: bigint, resource: Resource): void {
    const known = this.#known.set(pointer, resource);
    if (known.size < this.#sweepAt) return;
    for (const each of known.keys()) if (!this.at(each)) known.delete(each);
    this.#sweepAt = 2 * known.size + 64;
  }
}

/** The memory whose pointer the program has read, and may pass in its place. */
const knownMemory = new ResourcesByPointer("known memory");

export function memoryAt(pointer: bigint): Resource | undefined {
  return knownMemory.at(pointer);
}

/** Memory that the library allocated, of a type or length that the header does not tell. Disposing it frees it. */
export class NativeMemory extends Handle {
  override get pointer(): Pointer {
    const pointer = super.pointer;
    const { resource, loan } = this[ANCHOR];
    if (!loan) knownMemory.note(pointer, resource);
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
