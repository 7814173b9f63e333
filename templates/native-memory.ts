import { Handle } from "./handle.js";
import { readBytes, viewBytes } from "./memory.js";

/** Memory that the library allocated, of a type or length that the header does not tell. Disposing it frees it. */
export class NativeMemory extends Handle {
  /** A copy of its first bytes. Nothing can check that it has so many. */
  read(byteLength: number): Uint8Array {
    return readBytes(this.pointer, byteLength);
  }

  /** Copies bytes to its start. Nothing can check that they fit. */
  write(bytes: Uint8Array): void {
    viewBytes(this.pointer, bytes.length).set(bytes);
  }
}
