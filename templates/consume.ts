// Arguments that a C function takes over.
import { forgetSearches } from "./cycles.js";
import { currentFrame, isRunning } from "./frames.js";
import {
  anchorOf,
  assertOwned,
  type Given,
  type Handle,
  type HandleClass,
  lend,
  pointerOf,
  standsFor,
} from "./handle.js";
import { passOnNeeds, succeed } from "./kept.js";
import { type Anchor, forget, holdsOf, observer, ownerOf, Resource, releaseUnneeded } from "./lifetime.js";

/** The raw handle of an argument that the call will own. Giving away what is not ours would free it twice. */
export function give<T extends Handle>(value: Given, type: HandleClass<T>, where: string): T["pointer"] | null {
  const pointer = pointerOf(value, type, where);
  const anchor = anchorOf(value);
  if (!anchor) return pointer;
  const { resource } = anchor;
  const caller = standsFor.get(value as T);
  // Nothing releases a stray one, so C may as well.
  if (anchorOf(caller ?? value)?.loan?.isStray) return pointer;
  assertOwned(anchor, where);
  if (caller) {
    resource.isLeaving = true;
    resource.live = null;
  } else if (resource.queue) {
    throw new TypeError(`${where} has an async call under way`);
  }
  return pointer;
}

/** The same for an argument that the call will destroy. What was made from it is released first. */
export function giveUp<T extends Handle>(value: Given, type: HandleClass<T>, where: string): T["pointer"] | null {
  const pointer = give(value, type, where);
  const anchor = anchorOf(value);
  if (!anchor) return pointer;
  const { resource } = anchor;
  // A stray one may be static.
  assertOwned(anchor, where);
  if (!standsFor.has(value as T) && isBusy(resource)) throw new TypeError(`${where} has a call under way`);
  if (resource.children?.size) releaseChildren(resource, where);
  return pointer;
}

export function markDestroyed(handle: Given): void {
  const anchor = anchorOf(handle);
  if (anchor) forget(anchor.resource);
}

/** It may live on inside `heir`, or be gone: it cannot be used again. */
export function markConsumed(handle: Given, heir?: Given): void {
  const anchor = strayAnchor(handle) ?? anchorOf(handle);
  const owner = ownerOf(anchorOf(heir));
  if (anchor) bequeath(anchor, owner === anchor ? undefined : owner);
}

/** It is no longer released, and can be used as long as `heir` can. */
export function markAdopted(handle: Given, heir?: Given): void {
  const stray = strayAnchor(handle);
  if (stray) lend(stray, anchorOf(heir) === stray ? undefined : heir);
  const anchor = anchorOf(handle);
  const owner = ownerOf(anchorOf(heir));
  if (!anchor || anchor.loan || anchor.reopen || owner === anchor) return;
  const { pointer } = anchor.resource;
  bequeath(anchor, owner);
  anchor.resource = new Resource(pointer, undefined);
  lend(anchor, heir);
}

/** That of the caller's object, where an async call has one of its own. */
function strayAnchor(handle: Given): Anchor | undefined {
  const anchor = anchorOf(standsFor.get(handle as Handle) ?? handle);
  return anchor?.loan?.isStray ? anchor : undefined;
}

/** The handle lives on inside `heir`, which takes over what it needed, and what needed it. */
function bequeath(anchor: Anchor, heir: Anchor | undefined): void {
  const { resource } = anchor;
  // A heir that the running callback made is now as old as what it has taken in.
  if (heir) heir.resource.frame = Math.min(heir.resource.frame, resource.frame);
  if (heir && resource.children?.delete(heir.resource)) {
    heir.parents = heir.parents.filter((parent) => parent !== anchor);
    heir.resource.parents = heir.resource.parents.filter((parent) => parent !== resource);
  }
  passOnNeeds(anchor, heir);
  forget(resource);
  anchor.parents = heir ? [heir] : [];
  anchor.keeper = undefined;
  if (heir) succeed(resource, heir);
}

/** Whether a call holds it, or C is in one of the closures that it keeps. */
function isBusy(resource: Resource): boolean {
  if (resource.calls > 0) return true;
  return currentFrame() !== 0 && holdsOf(resource).some(({ data }) => isRunning(data));
}

/** Children first, since the call that is about to destroy their parent will not wait for them. */
function releaseChildren(parent: Resource, where: string): void {
  const descendants = new Set(parent.children);
  for (const each of descendants) for (const child of each.children ?? []) descendants.add(child);
  if ([...descendants].some(isBusy)) throw new TypeError(`${where} has a child with a call under way`);
  for (const each of descendants) {
    observer.settled?.(each);
    each.references = 0;
    // Not even inside a callback can they wait, nor for a handle that keeps them.
    each.frame = currentFrame();
    each.holders = undefined;
  }
  forgetSearches();
  releaseUnneeded([...descendants]);
}
