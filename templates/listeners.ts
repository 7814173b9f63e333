// C finds a listener by its address, so a closure that is added to a handle keeps the address it first got.
import type { AnyFunction } from "./callback.js";
import { anchorOf, type Given } from "./handle.js";
import type { Pointer } from "./pointer.js";

/** By holder, then by closure, then by the C type that it was passed as. */
const addresses = new WeakMap<object, WeakMap<object, Map<string, Pointer<never>>>>();

function holderOf(handle: Given): object {
  const anchor = anchorOf(handle);
  // A connection that was closed when idle took its closures with it.
  return anchor?.reopen?.() ?? anchor ?? addresses;
}

export function listenerAddress(handle: Given, closure: AnyFunction, type: string): Pointer<never> | undefined {
  return addresses.get(holderOf(handle))?.get(closure)?.get(type);
}

/** To be called once the handle keeps the closure. */
export function noteListener(handle: Given, closure: unknown, type: string, address: bigint | null): void {
  if (typeof closure !== "function") return;
  const holder = holderOf(handle);
  const closures = addresses.get(holder) ?? new WeakMap();
  addresses.set(holder, closures.set(closure, (closures.get(closure) ?? new Map()).set(type, address)));
}
