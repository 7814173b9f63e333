// What C holds on to after a call stays alive with the handle that it was given to.
import { dependsOn, forgetSearches } from "./cycles.js";
import { afterNativeCalls } from "./frames.js";
import {
  Anchor,
  addParent,
  dropHolds,
  forget,
  type Hold,
  holdsOf,
  type Kept,
  noteDuty,
  ownerOf,
  Resource,
  releaseUnneeded,
} from "./lifetime.js";
import type { Pointer } from "./pointer.js";
import { shared } from "./shared.js";

/** Holds what no handle does. */
const processWide = shared("process-wide", () => new Anchor(new Resource(null, undefined)));

/** Replaces what was kept under `key`. With no key it is kept beside everything else. */
export function keep(holder: Anchor | undefined, key: string | Resource | undefined, items: Kept[]): void {
  const keeper = keeperOf(holder);
  // What a borrowed handle keeps is kept by its owner, apart from what others of that owner keep.
  const isGuest = typeof key === "string" && holder && holder.resource.pointer !== keeper.resource.pointer;
  put(keeper, isGuest ? `${holder.resource.pointer} ${key}` : (key ?? items), items);
}

/** Lets go of what was kept with no key. */
export function unkeep(holder: Anchor, items: Kept[]): void {
  const keeper = keeperOf(holder);
  const holds = keeper.resource.kept?.get(items);
  if (!holds) return;
  keeper.resource.kept?.delete(items);
  keeper.kept?.delete(items);
  afterNativeCalls(letGo.bind(undefined, holds, items));
}

/** Keeps a handle from being released, and from being collected. */
export function keptHandle(anchor: Anchor | undefined): Kept {
  const owner = ownerOf(anchor);
  return { reachable: owner, needs: owner?.resource };
}

/** A copy points to what its original does now. A new reference is the same object, so the two have one keeper. */
export function shareKept(original: Anchor, copy: Anchor): void {
  const { pointer } = copy.resource;
  const keeper = keeperOf(original);
  if (pointer !== original.resource.pointer) {
    if (!original.loan) copyKept(keeper, copy);
    return;
  }
  copy.resource.storage = original.resource.storage;
  if (keeper !== original) {
    copy.keeper = keeper;
    return;
  }
  copy.keeper = original.keeper = bareAnchor(pointer);
  addParent(original, copy.keeper);
  addParent(copy, copy.keeper);
  moveKept(original, copy.keeper);
}

/** Has `heir` keep all that `anchor` needs. With no heir it is kept for good. */
export function passOnNeeds(anchor: Anchor, heir: Anchor | undefined): void {
  for (const parent of anchor.parents) if (parent !== heir) keep(heir, parent.resource, [keptHandle(parent)]);
  const { storage, kept } = anchor.resource;
  if (!storage && !kept) return;
  // As one bundle, or each link of a chain would move all that came before it.
  const bundle = bareAnchor(null);
  keep(heir, undefined, [{ ...keptHandle(bundle), data: storage }]);
  moveKept(anchor, bundle);
}

/** What `adopt` takes back of a detached handle. */
interface Detached extends Pick<Resource, "release" | "storage"> {
  keeper: Anchor;
  parents: WeakRef<Anchor>[];
  /** Its children and holders still need this one. */
  former: Resource;
}

const detached = new Map<Pointer | null, Detached>();

export function setAside(anchor: Anchor): void {
  const { resource } = anchor;
  const { pointer, release, storage } = resource;
  if (storage || resource.kept || resource.hasDependents || anchor.parents.length > 0) {
    const keeper = new Anchor(new Resource(pointer, undefined));
    copyKept(keeperOf(anchor), keeper);
    const parents = anchor.parents.map((parent) => new WeakRef(parent));
    detached.set(pointer, { release, storage, keeper, parents, former: resource });
  }
  forget(resource);
}

export function takeBack(anchor: Anchor): void {
  const { resource } = anchor;
  const earlier = detached.get(resource.pointer);
  if (!earlier) return;
  detached.delete(resource.pointer);
  resource.storage = earlier.storage;
  if (earlier.storage) resource.release = earlier.release;
  for (const parent of earlier.parents) addParent(anchor, ownerOf(parent.deref()));
  succeed(earlier.former, anchor);
  moveKept(earlier.keeper, anchor);
}

/** What still needs `former`, which is no longer released itself, needs `heir` from now on. */
export function succeed(former: Resource, heir: Anchor): void {
  if (!former.hasDependents && !former.isInUse) return;
  const stand = new Anchor(former);
  if (dependsOn(heir.resource, former)) put(stand, heir, [keptHandle(heir)]);
  else addParent(stand, heir);
}

/** It stands for no object of the façade, and lasts as long as something needs it. */
function bareAnchor(pointer: Pointer | null): Anchor {
  const anchor = new Anchor(new Resource(pointer, undefined));
  anchor.resource.references = 0;
  return anchor;
}

function copyKept(from: Anchor, to: Anchor): void {
  for (const [slot, items] of from.kept ?? []) put(to, slot, items);
}

function moveKept(from: Anchor, to: Anchor): void {
  copyKept(from, to);
  const holds = holdsOf(from.resource);
  from.kept = from.resource.kept = undefined;
  letGo(holds);
}

function put(keeper: Anchor, slot: unknown, items: Kept[]): void {
  const { resource } = keeper;
  noteDuty(keeper);
  resource.kept ??= new Map();
  keeper.kept ??= new Map();
  const [replaced, closures] = [resource.kept.get(slot), keeper.kept.get(slot)];
  const holds = items.map((item) => hold(item, resource));
  keeper.kept.set(slot, items);
  resource.kept.set(slot, holds);
  if (replaced) {
    // A call that is under way may have read the old value already.
    const done = letGo.bind(undefined, replaced, closures);
    if (resource.queue) void resource.queue.then(done);
    else afterNativeCalls(done);
  }
  if (resource.waiting && !resource.isInUse) releaseUnneeded([resource]);
}

function hold(item: Kept, holder: Resource): Hold {
  const { data, drop } = item;
  const needs = item.needs === holder ? undefined : item.needs;
  const closesCycle = needs !== undefined && dependsOn(needs, holder);
  if (closesCycle) holder.waiting ??= new Set();
  item.holds ??= { count: 0 };
  item.holds.count++;
  const made = { data, drop, needs, holds: item.holds, holder, closesCycle };
  if (needs) {
    needs.holders ??= new Set();
    needs.holders.add(made);
  }
  return made;
}

function letGo(holds: readonly Hold[], pinned?: object): void {
  const due: Resource[] = [];
  forgetSearches();
  dropHolds(holds, due, true);
  releaseUnneeded(due, pinned);
}

export function keeperOf(holder: Anchor | undefined): Anchor {
  const owner = holder?.loan ? lenderOrItsParent(holder) : ownerOf(holder);
  if (!owner || owner.resource.pointer === null) return processWide;
  return owner.keeper === processWide ? processWide : owner.keeper ? keeperOf(owner.keeper) : owner;
}

/** A borrowed handle may be a parent of its lender, as a statement's database is, and then outlives it. */
function lenderOrItsParent(borrowed: Anchor): Anchor | undefined {
  const owner = ownerOf(borrowed);
  const line = new Set(owner && [owner]);
  for (const each of line) {
    if (each.resource.pointer === borrowed.resource.pointer) return ownerOf(each);
    for (const parent of each.parents) line.add(parent);
  }
  return owner;
}
