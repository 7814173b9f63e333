// When a native object is released: after its last reference, its children and whatever else needs it.
import { cutCyclesAt, forgetSearches } from "./cycles.js";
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
  /** `isReplaced`: it goes because another value has taken its place, and not with its holder. */
  drop?: ((isReplaced?: boolean) => void) | undefined;
  /** How many resources keep it. The last one drops it. */
  holds?: { count: number };
}

/** One resource's keeping of something. */
export interface Hold extends Omit<Kept, "reachable"> {
  holds: { count: number };
  holder: Resource;
  /** What it needs depends on the holder in turn. */
  closesCycle: boolean;
}

const NONE = [] as unknown as readonly never[];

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
  /** How many calls hold it. */
  calls = 0;
  /** Whether an async call is taking it over. */
  isLeaving = false;
  /** Whether only `dispose` releases it, and not the collector. */
  isPinned = false;
  parents: readonly Resource[] = NONE;
  children: Set<Resource> | undefined;
  holders: Set<Hold> | undefined;
  kept: Map<unknown, Hold[]> | undefined;
  /** Set when it may be in a cycle or lead to one: those to look at again when it falls out of use. */
  waiting: Set<Resource> | undefined;
  /** The memory of a struct that the façade allocated. */
  storage: object | undefined;
  /** Settles when the last async call on it has; undefined while there is none. */
  queue: Promise<void> | undefined;
  /** Set by `dispose`, so that closures are there for a release that calls them. */
  pinned: Anchor | undefined;
  /** The callback that it was made in. */
  frame: number = currentFrame();

  constructor(pointer: Pointer | null, release: Release | undefined) {
    this.live = pointer;
    this.pointer = pointer;
    this.release = release;
  }

  get isInUse(): boolean {
    return this.references > 0 || this.calls > 0;
  }

  get hasDependents(): boolean {
    return Boolean(this.children?.size || this.holders?.size);
  }
}

/** What a borrowed handle lasts as long as. */
export interface Lender {
  readonly disposed: boolean;
  /** It stands for a place in an array that C may reallocate. */
  readonly mayMove?: boolean;
}

interface Loan {
  lender: Lender | undefined;
  owner: Anchor | undefined;
  /** No handle lent it, and none has taken it over. */
  isStray: boolean;
}

export type Source = Pick<Loan, "lender" | "owner">;

/** What a borrowed handle or a struct may point into, beside its lender. */
export interface Sources {
  handles: Source[];
  /** Memory that only needs holding. */
  data: unknown[];
}

/** Shared by all references to a resource. When the collector takes it, they are all forgotten. */
export class Anchor {
  resource: Resource;
  parents: readonly Anchor[] = NONE;
  /** What its resource keeps, closures included. */
  kept: Map<unknown, Kept[]> | undefined;
  /** For one of several counted references to a native object: keeps for them all. */
  keeper: Anchor | undefined;
  /** Whether its collection would have nothing to do, so that the finalizer does not know of it. */
  isIdle = false;
  /** Whether something is borrowed from it. */
  hasLent = false;
  /** Set when the resource is not ours to release. */
  loan: Loan | undefined;
  sources: Sources | undefined;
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
  if (resource.isPinned) return;
  resource.references = 0;
  releaseUnneeded([resource]);
});

// Registering for collection costs more than all the rest of an object's life, and most are disposed within moments.
// So they wait here, until the microtask queue runs or more have gathered.
const young: Anchor[] = [];
const MAX_YOUNG = 32;
let isWatchDue = false;

function watchYoung(): void {
  for (const anchor of young) {
    const { resource } = anchor;
    if (resource.references === 0 || anchor.loan) continue;
    // A registration lasts until the event loop runs, so a loop that makes plain structs would pile them up.
    anchor.isIdle = !resource.release && !resource.kept && resource.parents.length === 0;
    if (anchor.isIdle) continue;
    resource.watched = true;
    forgotten.register(anchor, resource, resource);
  }
  young.length = 0;
}

function watchSoon(anchor: Anchor): void {
  // The others first, since this one may be about to get its duty.
  if (young.length >= MAX_YOUNG) watchYoung();
  young.push(anchor);
  if (isWatchDue) return;
  isWatchDue = true;
  host.queueMicrotask(watchAfterJob);
}

/** From now on it has something to release or let go of. */
export function noteDuty(anchor: Anchor): void {
  if (!anchor.isIdle) return;
  anchor.isIdle = false;
  watchSoon(anchor);
}

export function ownedAnchor(pointer: Pointer | null, release: Release | undefined): Anchor {
  const anchor = new Anchor(new Resource(pointer, release));
  watchSoon(anchor);
  return anchor;
}

/** For memory that is JavaScript's own, until `noteDuty` says that there is more to it. */
export function idleAnchor(pointer: Pointer): Anchor {
  const anchor = new Anchor(new Resource(pointer, undefined));
  anchor.isIdle = true;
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

/** The owned resources that it may point into as well. */
export function otherOwnersOf(anchor: Anchor | undefined): readonly (Anchor | undefined)[] {
  return anchor?.sources?.handles.map(({ owner }) => ownerOf(owner)) ?? NONE;
}

export function addParent(child: Anchor, parent: Anchor | undefined): void {
  if (!parent || parent.resource.pointer === null || child.parents.includes(parent)) return;
  noteDuty(child);
  child.parents = [...child.parents, parent];
  link(child.resource, parent.resource);
}

/** Also those that have changed hands since, and now stand for their heirs. */
export function inheritParents(child: Anchor, from: Anchor): void {
  noteDuty(child);
  child.parents = [...new Set([...child.parents, ...from.parents])];
  for (const parent of from.resource.parents) if (!parent.children?.has(child.resource)) link(child.resource, parent);
}

function link(child: Resource, parent: Resource): void {
  child.parents = [...child.parents, parent];
  parent.children ??= new Set();
  parent.children.add(child);
}

export function dropReference(anchor: Anchor): void {
  const { resource } = anchor;
  if (--resource.references > 0) return;
  resource.pinned = anchor;
  observer.settled?.(resource);
  if (standsAlone(resource)) releaseAlone(resource);
  else releaseUnneeded([resource]);
}

/** Whether it can go at once, and nothing else goes with it. */
function standsAlone({ calls, parents, children, holders, kept, waiting }: Resource): boolean {
  return calls === 0 && parents.length === 0 && !(children ?? holders ?? kept ?? waiting) && currentFrame() === 0;
}

function releaseAlone(resource: Resource): void {
  const { pointer, release } = resource;
  invalidate(resource);
  try {
    if (pointer !== null) release?.(pointer as never);
  } finally {
    // The release may have run a closure that gave it something to keep.
    if (resource.kept || resource.waiting || resource.parents.length > 0) forgetLinks(resource);
    resource.storage = undefined;
    resource.pinned = undefined;
  }
}

function forgetLinks(resource: Resource): void {
  const due: Resource[] = [];
  unlink(resource, due);
  releaseUnneeded(due);
}

/** The handle is gone or no longer ours, and with it the need for its parents. */
export function forget(resource: Resource): void {
  observer.settled?.(resource);
  forgetSearches();
  invalidate(resource);
  resource.references = 0;
  forgetLinks(resource);
}

/**
 * Releases those of `due` that nothing needs, and then what they needed. A release may call closures, which `pinned`
 * keeps from the collector. It is a loop, not recursion: a chain of handles made from one another can be long.
 */
export function releaseUnneeded(due: Resource[], pinned?: object): void {
  let failure: { error: unknown } | undefined;
  for (let resource = due.pop(); resource; resource = due.pop()) {
    if (resource.isInUse) continue;
    if (resource.hasDependents) {
      if (resource.waiting) cutCyclesAt(resource, due);
      continue;
    }
    // Inside a callback, C may be working on anything that was there before.
    if (currentFrame() !== 0 && resource.frame !== currentFrame()) {
      afterNativeCalls(releaseUnneeded.bind(undefined, [resource], pinned));
      continue;
    }
    const { pointer, release } = resource;
    invalidate(resource);
    try {
      if (pointer !== null) release?.(pointer as never);
    } catch (error) {
      failure ??= { error };
    }
    unlink(resource, due);
  }
  if (failure) throw failure.error;
}

function invalidate(resource: Resource): void {
  resource.pointer = null;
  resource.live = null;
  resource.release = undefined;
  if (resource.watched) forgotten.unregister(resource);
  resource.watched = false;
}

/** Lets go of all that a resource needed. Adds to `due` what may now be released. */
function unlink(resource: Resource, due: Resource[]): void {
  if (resource.waiting) for (const waiter of resource.waiting) due.push(waiter);
  for (const parent of resource.parents) {
    parent.children?.delete(resource);
    due.push(parent);
  }
  if (resource.kept) for (const holds of resource.kept.values()) dropHolds(holds, due);
  resource.parents = NONE;
  resource.kept = undefined;
  resource.waiting = undefined;
  resource.storage = undefined;
  resource.pinned = undefined;
}

export function holdsOf({ kept }: Resource): Hold[] {
  return [...(kept?.values() ?? [])].flat();
}

export function dropHolds(holds: readonly Hold[], due: Resource[], isReplaced = false): void {
  for (const hold of holds) {
    if (--hold.holds.count === 0) hold.drop?.(isReplaced);
    if (hold.needs?.holders?.delete(hold)) due.push(hold.needs);
  }
}
