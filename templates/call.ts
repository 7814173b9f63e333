import { resume, suspend } from "./frames.js";
import { anchorOf, type Given, type Handle } from "./handle.js";
import { keep, keptHandle } from "./kept.js";
import { type Anchor, type Kept, otherOwnersOf, ownerOf, type Resource, releaseUnneeded } from "./lifetime.js";
import type { Pointer } from "./pointer.js";

/** Watches memory that a call lends to C. */
export interface Guard {
  readonly holdsPointer?: boolean;
  /** The error, if C has written past it. */
  check(): Error | undefined;
  free?(): void;
}

/**
 * What one call into C needs until it returns, and what C keeps after that. The lists are made on first use. It has no
 * class fields and no `#` names, since Node 20 sets those up in a call that it cannot inline.
 */
export class Scope {
  declare guards: Guard[] | undefined;
  /** Is told what C has kept. */
  declare whenKept: ((items: Kept[]) => void) | undefined;
  /** What the call throws at its end, once it has taken charge of all that C handed out. */
  declare private fault: { error: unknown } | undefined;
  declare private temporary: Kept[] | undefined;
  declare private marked: Kept[] | undefined;
  declare private offered: Kept[] | undefined;
  declare private results: Handle[] | undefined;
  /** By their resources, which an anchor gives up when its handle is adopted. */
  declare protected held: Map<Resource, object> | undefined;

  constructor() {
    this.guards = this.whenKept = this.fault = this.temporary = this.marked = undefined;
    this.offered = this.results = this.held = undefined;
  }

  get isAsync(): boolean {
    return false;
  }

  guard(guard: Guard): void {
    if (this.guards) this.guards.push(guard);
    else this.guards = [guard];
  }

  /** Follows the native call. Tells whether a pointer that C gave is lost, so that success looks like failure. */
  checkCells(): boolean {
    let isLost = false;
    for (const guard of this.guards ?? []) {
      const error = guard.check();
      if (!error) continue;
      this.fault ??= { error };
      isLost ||= guard.holdsPointer === true;
    }
    // C may well have kept what it was given.
    if (isLost && this.marked) keep(undefined, undefined, this.marked.splice(0));
    return isLost;
  }

  /** Converts one of several results. If that throws, the others are still taken, and then disposed. */
  attempt<T>(convert: () => T): T {
    try {
      return convert();
    } catch (error) {
      this.fault ??= { error };
      return undefined as T;
    }
  }

  /** Let go of when the call ends. */
  during(item: Kept): void {
    this.temporary ??= [];
    this.temporary.push(item);
  }

  /** Let go of too, unless the call gets as far as `keepWith`. */
  lasting(item: Kept): void {
    this.marked ??= [];
    this.marked.push(item);
  }

  /** Let go of too, unless the call gets as far as `handOver`. */
  offer(item: Kept): void {
    if (this.offered) this.offered.push(item);
    else this.offered = [item];
  }

  /** The same for memory that `free` releases. */
  offerCopy(copy: Pointer, free: (copy: Pointer) => void): void {
    this.offer({ drop: () => free(copy) });
  }

  /** No argument was refused, so C now owns what it was offered. */
  handOver(): void {
    this.offered = undefined;
  }

  /** What the call made. It is disposed if a callback's exception keeps it from the caller. */
  result<T extends Handle | null>(made: T): T {
    this.results ??= [];
    if (made) this.results.push(made);
    return made;
  }

  protected failWith(error: unknown): never {
    for (const made of this.results?.splice(0) ?? []) made.dispose();
    throw error;
  }

  /** Keeps memory alive during the call. */
  use<T>(data: T): T {
    this.during({ data });
    return data;
  }

  /** Keeps a handle from being released or destroyed during the call. */
  hold<T extends Given>(handle: T): T {
    const anchor = anchorOf(handle);
    this.holdOwner(ownerOf(anchor));
    for (const owner of otherOwnersOf(anchor)) this.holdOwner(owner);
    return handle;
  }

  private holdOwner(owner: Anchor | undefined): void {
    if (!owner || this.held?.has(owner.resource)) return;
    owner.resource.calls++;
    this.held ??= new Map();
    this.held.set(owner.resource, owner);
  }

  /** The strings and buffers that C was given. */
  lentMemory(): unknown[] {
    const items = [...(this.temporary ?? []), ...(this.marked ?? [])];
    return items.flatMap(({ data, drop }) => (data && typeof data === "object" && !drop ? [data] : []));
  }

  /** Marks memory as kept by C. */
  keep<T>(data: T): T {
    // An address holds nothing alive, and a container may be given any number of them.
    if (typeof data !== "bigint" && data !== null) this.lasting({ data });
    return data;
  }

  /** Marks a handle as kept by C. */
  keepHandle(handle: Given): void {
    const anchor = anchorOf(handle);
    this.lasting(keptHandle(anchor));
    for (const owner of otherOwnersOf(anchor)) this.lasting(keptHandle(owner));
  }

  /** What was marked lives as long as `holder`, or the process, or until a later call gives the same key. */
  keepWith(holder: Given, ...key: unknown[]): void {
    const name = key.length > 0 ? key.map(String).join("\0") : undefined;
    if (name !== undefined || this.marked) keep(anchorOf(holder), name, this.takeLasting());
  }

  takeLasting(): Kept[] {
    const items = this.marked ?? [];
    this.marked = undefined;
    this.whenKept?.(items);
    return items;
  }

  /** Whether there is nothing to let go of, to throw or to dispose. */
  protected isEmpty(): boolean {
    const { guards, temporary, marked, offered, held, fault, results } = this;
    return (guards ?? temporary ?? marked ?? offered ?? held ?? fault ?? results) === undefined;
  }

  end(): void {
    if (this.guards) for (const guard of this.guards) guard.free?.();
    if (this.temporary) dropAll(this.temporary);
    if (this.marked) dropAll(this.marked);
    if (this.offered) dropAll(this.offered);
    if (this.held) {
      for (const resource of this.held.keys()) resource.calls--;
      releaseUnneeded([...this.held.keys()], this.held);
    }
    if (this.fault) this.failWith(this.fault.error);
  }
}

export function dropAll(items: readonly Kept[]): void {
  for (const { drop } of items) drop?.();
}

/** A synchronous call. A callback's exception waits for `end`, so that nothing that the call hands out is lost. */
export class Call extends Scope {
  declare private readonly outer: number;

  constructor() {
    super();
    this.outer = suspend();
  }

  override end(): void {
    if (this.isEmpty()) resume(this.outer);
    else this.letGo();
  }

  private letGo(): void {
    try {
      try {
        super.end();
      } finally {
        resume(this.outer);
      }
    } catch (error) {
      this.failWith(error);
    }
  }
}
