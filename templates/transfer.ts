// Ownership leaving the façade: to the caller, to another handle, or to a function that destroys it.
import { keep, keptHandle, moveKept } from "./kept.js";
import { type Anchor, addParent, dependsOn, disown, type Resource, releaseIfUnneeded, unlink } from "./lifetime.js";
import type { Pointer } from "./pointer.js";

/** Detached handles that still need their memory or callbacks, which `adopt` takes back. */
const detached = new Map<Pointer | null, Pick<Resource, "release" | "storage" | "kept"> & Pick<Anchor, "reachable">>();

export function assertOwned(anchor: Anchor, what: string): void {
  if (anchor.loan) throw new TypeError(`${what} is borrowed, so it cannot be given away`);
  if (anchor.reopen) throw new TypeError(`${what} closes by itself when idle, so it cannot be given away`);
}

export function detach(anchor: Anchor, className: string): void {
  const { resource } = anchor;
  assertOwned(anchor, `this ${className}`);
  if (resource.references > 1) throw new TypeError(`this ${className} is shared or in use, so it cannot be detached`);
  const { pointer, release, storage, kept } = resource;
  if (storage || kept) detached.set(pointer, { release, storage, kept, reachable: anchor.reachable });
  resource.kept = undefined;
  forget(resource);
}

export function reattach(anchor: Anchor): void {
  const earlier = detached.get(anchor.resource.pointer);
  if (!earlier) return;
  detached.delete(anchor.resource.pointer);
  anchor.reachable = earlier.reachable;
  anchor.resource.kept = earlier.kept;
  anchor.resource.storage = earlier.storage;
  if (earlier.storage) anchor.resource.release = earlier.release;
}

/** The handle is gone, and with it the need for its parents. */
export function forget(resource: Resource): void {
  disown(resource);
  resource.pointer = null;
  resource.references = 0;
  const due: Resource[] = [];
  unlink(resource, due);
  for (const each of due) releaseIfUnneeded(each);
}

/** The handle lives on inside `heir`, which takes over what it needed, and what needed it. */
export function bequeath(anchor: Anchor, heir: Anchor | undefined): void {
  const { resource } = anchor;
  const { storage, pointer } = resource;
  const needs = anchor.parents.filter((parent) => parent !== heir).map(keptHandle);
  if (storage || needs.length > 0) keep(heir, undefined, [{ data: storage }, ...needs]);
  moveKept(anchor, heir);
  forget(resource);
  resource.pointer = pointer;
  anchor.parents = [];
  const isNeeded = resource.holds > 0 || resource.children?.size;
  if (heir && isNeeded && !dependsOn(heir.resource, resource)) addParent(anchor, heir);
}

/** Children first, since the call that is about to destroy their parent will not wait for them. */
export function releaseChildren(parent: Resource, what: string): void {
  const descendants = new Set(parent.children);
  for (const each of descendants) for (const child of each.children ?? []) descendants.add(child);
  if ([...descendants].some(({ queue }) => queue)) throw new TypeError(`${what} has a child with a call under way`);
  for (const each of descendants) {
    each.references = 0;
    each.live = null;
  }
  for (const each of descendants) releaseIfUnneeded(each);
}
