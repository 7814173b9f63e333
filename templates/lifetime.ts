// When a native object is released: after its last reference, its children and whatever else needs it.
import { afterNativeCalls, currentFrame } from "./frames.js";
import { host } from "./host.js";
import type { Pointer } from "./pointer.js";

export type Release = (pointer: never) => unknown;

/** Something that C holds on to for a resource. */
export interface Kept {
  /** Memory that C points into. */
  data?: unknown;
  /** It may lead back to the wrapper, so only the anchor holds it. */
  reachable?: object | undefined;
  needs?: Resource | undefined;
  drop?: (() => void) | undefined;
}

const NONE: readonly never[] = [];

/** One native object. The finalizer holds this, so it must never lead to a wrapper. */
export class Resource {
  /** The pointer, as long as it can be used with no further check. */
  live: Pointer | null;
  /** Null once it has been released or given away. */
  pointer: Pointer | null;
  release: Release | undefined;
  references = 1;
  /** Whether the finalizer knows of it. */
  watched = false;
  /** How many other resources keep it. */
  holds = 0;
  parents: readonly Resource[] = NONE;
  children: Set<Resource> | undefined;
  kept: Map<unknown, Kept[]> | undefined;
  /** The memory of a struct that the façade allocated. */
  storage: object | undefined;
  /** Settles when the last async call on it has; undefined while there is none. */
  queue: Promise<void> | undefined;
  /** Set by `dispose`, so that closures are there for a release that calls them. */
  pinned: Anchor | undefined;
  readonly frame: number = currentFrame();

  constructor(pointer: Pointer | null, release: Release | undefined) {
    this.live = pointer;
    this.pointer = pointer;
    this.release = release;
  }
}

/** What a borrowed handle lasts as long as. */
export interface Lender {
  readonly disposed: boolean;
}

/** Shared by all references to a resource. When the collector takes it, they are all forgotten. */
export class Anchor {
  readonly resource: Resource;
  parents: readonly Anchor[] = NONE;
  reachable: Map<unknown, object[]> | undefined;
  /** Set when the resource is not ours to release. */
  loan: { lender: Lender | undefined; owner: Anchor | undefined } | undefined;
  /** For a connection that closes when idle: opens it if need be. */
  reopen: (() => Anchor) | undefined;
  view: object | undefined;
  /** On the anchor of an object that was disposed inside a callback: the one it had. */
  former: Anchor | undefined;

  constructor(resource: Resource) {
    this.resource = resource;
  }
}

export const observer: { collected?(resource: Resource): void; settled?(resource: Resource): void } = {};

const forgotten = new FinalizationRegistry<Resource>((resource) => {
  observer.collected?.(resource);
  resource.references = 0;
  releaseIfUnneeded(resource);
});

// Registering for collection costs more than all the rest of an object's life, and most are disposed within moments.
// So they wait here, until the microtask queue runs or more have gathered.
const young: Anchor[] = [];
const MAX_YOUNG = 32;
let isWatchDue = false;

function watchYoung(): void {
  for (const anchor of young) {
    const { resource } = anchor;
    if (resource.references === 0) continue;
    resource.watched = true;
    forgotten.register(anchor, resource, resource);
  }
  young.length = 0;
}

function stopWatching(resource: Resource): void {
  if (resource.watched) forgotten.unregister(resource);
  resource.watched = false;
}

export function ownedAnchor(pointer: Pointer | null, release: Release | undefined): Anchor {
  const anchor = new Anchor(new Resource(pointer, release));
  if (young.push(anchor) > MAX_YOUNG) watchYoung();
  if (!isWatchDue) {
    isWatchDue = true;
    host.queueMicrotask(watchAfterJob);
  }
  return anchor;
}

function watchAfterJob(): void {
  isWatchDue = false;
  watchYoung();
}

/** The owned resource that an anchor's pointer lies in, if there is one. */
export function ownerOf(anchor: Anchor | undefined): Anchor | undefined {
  let current = anchor;
  while (current?.loan) current = current.loan.owner;
  return current?.reopen ? current.reopen() : current;
}

export function addParent(child: Anchor, parent: Anchor | undefined): void {
  if (!parent || parent.resource.pointer === null || child.parents.includes(parent)) return;
  child.parents = [...child.parents, parent];
  child.resource.parents = [...child.resource.parents, parent.resource];
  parent.resource.children ??= new Set();
  parent.resource.children.add(child.resource);
}

/** Whether `resource` must be released before `other`. A second dependency the other way would release neither. */
export function dependsOn(resource: Resource, other: Resource): boolean {
  const seen = new Set([resource]);
  for (const each of seen) {
    for (const parent of each.parents) seen.add(parent);
    for (const items of each.kept?.values() ?? NONE) for (const { needs } of items) if (needs) seen.add(needs);
  }
  return seen.has(other);
}

export function dropReference(anchor: Anchor): void {
  const { resource } = anchor;
  if (--resource.references > 0) return;
  resource.pinned = anchor;
  observer.settled?.(resource);
  releaseIfUnneeded(resource);
}

/** Stops watching a resource that is no longer ours. */
export function disown(resource: Resource): void {
  stopWatching(resource);
  observer.settled?.(resource);
  resource.release = undefined;
  resource.live = null;
}

/** A loop, not recursion: a chain of handles made from one another can be long. */
export function releaseIfUnneeded(first: Resource): void {
  const due = [first];
  let failure: { error: unknown } | undefined;
  for (let resource = due.pop(); resource; resource = due.pop()) {
    if (resource.references > 0 || resource.holds > 0 || resource.children?.size) continue;
    // Inside a callback, C may be working on anything that was there before.
    if (currentFrame() !== 0 && resource.frame !== currentFrame()) {
      afterNativeCalls(releaseIfUnneeded.bind(undefined, resource));
      continue;
    }
    const { pointer, release } = resource;
    resource.pointer = null;
    resource.live = null;
    resource.release = undefined;
    stopWatching(resource);
    try {
      if (pointer !== null) release?.(pointer as never);
    } catch (error) {
      failure ??= { error };
    }
    unlink(resource, due);
  }
  if (failure) throw failure.error;
}

/** Lets go of all that a resource needed. Adds to `due` what may now be released. */
export function unlink(resource: Resource, due: Resource[]): void {
  for (const parent of resource.parents) {
    parent.children?.delete(resource);
    due.push(parent);
  }
  if (resource.kept) for (const items of resource.kept.values()) dropKept(items, due);
  resource.parents = NONE;
  resource.kept = undefined;
  resource.storage = undefined;
  resource.pinned = undefined;
}

export function dropKept(items: readonly Kept[], due: Resource[]): void {
  for (const { needs, drop } of items) {
    drop?.();
    if (!needs) continue;
    needs.holds--;
    due.push(needs);
  }
}
