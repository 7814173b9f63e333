// Lists and structs that C goes on pointing into after the call.
import type { Scope } from "./call.js";
import { type Given, isHandle } from "./handle.js";
import type { Pointer } from "./pointer.js";

export function keptObject<T extends Given>(call: Scope, object: T): T {
  if (isHandle(object)) call.keepHandle(object);
  return object;
}

/** The back end's own copy of `pointers` would be gone when the call returns. */
export function keptPointers(
  call: Scope,
  objects: unknown,
  pointers: (Pointer | null)[] | null,
): BigUint64Array | null {
  if (pointers === null) return null;
  for (const object of objects as Given[]) keptObject(call, object);
  return call.keep(BigUint64Array.from([...pointers, null], (pointer) => pointer ?? 0n));
}
