// Arguments that a C function takes over.
import { anchorOf, type Handle, type HandleClass, lend, pointerOf, standsFor } from "./handle.js";
import { type Anchor, ownerOf } from "./lifetime.js";
import { assertOwned, bequeath, forget, releaseChildren } from "./transfer.js";

/** The raw handle of an argument that the call will own. Giving away what is not ours would free it twice. */
export function give<T extends Handle>(value: NoInfer<T>, type: HandleClass<T>, where: string): T["pointer"] {
  const pointer = pointerOf(value, type, where);
  const anchor = anchorOf(value) as Anchor;
  assertOwned(anchor, where);
  if (anchor.resource.queue && !standsFor.has(value)) throw new TypeError(`${where} has an async call under way`);
  return pointer;
}

/** The same for an argument that the call will destroy. What was made from it is released first. */
export function giveUp<T extends Handle>(value: NoInfer<T>, type: HandleClass<T>, where: string): T["pointer"] {
  const pointer = give(value, type, where);
  releaseChildren((anchorOf(value) as Anchor).resource, where);
  return pointer;
}

export function markDestroyed(handle: Handle | null): void {
  const anchor = anchorOf(handle);
  if (anchor) forget(anchor.resource);
}

/** It may live on inside `heir`, or be gone: it cannot be used again. */
export function markConsumed(handle: Handle | null, heir?: Handle | null): void {
  const anchor = anchorOf(handle);
  if (!anchor) return;
  bequeath(anchor, ownerOf(anchorOf(heir)));
  anchor.resource.pointer = null;
}

/** It is no longer released, and can be used as long as `heir` can. */
export function markAdopted(handle: Handle | null, heir?: Handle | null): void {
  const anchor = anchorOf(handle);
  const owner = ownerOf(anchorOf(heir));
  if (!anchor || anchor.loan || anchor.reopen || owner === anchor) return;
  bequeath(anchor, owner);
  lend(anchor, heir);
}
