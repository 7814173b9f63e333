import { Scope } from "./call.js";
import { onBehalfOf, type Watcher, watch } from "./frames.js";
import { anchorOf, borrow, type Handle, type HandleClass, isHandle, standsFor, usableAnchor, wrap } from "./handle.js";
import { holdsOf, ownerOf, type Resource } from "./lifetime.js";
import { MAX_ASYNC_CALLS } from "./native.js";
import type { Pointer } from "./pointer.js";
import { shared } from "./shared.js";

/** The end of the last call on each native object. Several objects can stand for one, so the key is its address. */
const lastCalls = shared("last calls", () => new Map<Pointer | null, Promise<void>>());

/** No more calls have cells than can run at once. The others wait here. */
const awaitingCells = new Set<() => void>();
let callsWithCells = 0;

function passCellsOn(): void {
  const [next] = awaitingCells;
  if (!next) callsWithCells--;
  else if (awaitingCells.delete(next)) next();
}

/** A call on another thread. It holds its handles until it ends, and waits for earlier calls on them. */
export class AsyncCall extends Scope {
  readonly #pointers = new Set<Pointer | null>();
  readonly #watcher: Watcher = { claims: (callback) => this.#keeps(callback) };
  #stopWatching: (() => void) | undefined;
  #finish: (() => void) | undefined;
  #leaving: Resource[] = [];
  #hasCells = false;

  override get isAsync(): boolean {
    return true;
  }

  /** An object of the call's own, which the caller's `dispose()` does not touch. */
  override hold<T>(value: T): T {
    if (Array.isArray(value)) return value.map((each) => this.hold(each)) as T;
    if (!isHandle(value)) return value;
    const type = value.constructor as HandleClass<Handle>;
    const { loan, resource } = usableAnchor(value);
    const owner = ownerOf(anchorOf(super.hold(value)));
    const whole = owner && wrap(type, owner);
    const held = loan ? (borrow(type, resource.pointer, whole ?? value) as Handle) : (whole as Handle);
    if (loan) this.#pointers.add(resource.pointer);
    if (owner) this.#pointers.add(owner.resource.pointer);
    standsFor.set(held, value);
    return held as T;
  }

  /** Calls `start` when every earlier call on the held handles has ended. Only a refused argument rejects. */
  async inTurn<T>(start: () => Promise<T>): Promise<T> {
    const resources = [...(this.held?.keys() ?? [])];
    const earlier = [...this.#pointers].map((pointer) => lastCalls.get(pointer));
    const ended = new Promise<void>((resolve) => {
      this.#finish = () => {
        for (const pointer of this.#pointers) if (lastCalls.get(pointer) === ended) lastCalls.delete(pointer);
        for (const resource of resources) if (resource.queue === ended) resource.queue = undefined;
        resolve();
      };
    });
    for (const pointer of this.#pointers) lastCalls.set(pointer, ended);
    for (const resource of resources) resource.queue = ended;
    await Promise.all(earlier);
    if (this.guards) {
      if (callsWithCells < MAX_ASYNC_CALLS) callsWithCells++;
      else await new Promise<void>((resolve) => awaitingCells.add(resolve));
      this.#hasCells = true;
    }
    this.#stopWatching = watch(this.#watcher);
    try {
      return onBehalfOf(this.#watcher, start);
    } finally {
      this.#leaving = resources.filter(({ isLeaving }) => isLeaving);
    }
  }

  /** Throws what a callback of this call threw. */
  override end(): void {
    this.#stopWatching?.();
    this.#finish?.();
    if (this.#hasCells) passCellsOn();
    for (const resource of this.#leaving) {
      resource.isLeaving = false;
      resource.live = resource.pointer;
    }
    super.end();
    if (this.#watcher.thrown) this.failWith(this.#watcher.thrown.error);
  }

  /** Whether one of its handles, or a parent of one, keeps a callback. */
  #keeps(callback: object): boolean {
    const line = new Set(this.held?.keys());
    for (const resource of line) for (const parent of resource.parents) line.add(parent);
    return [...line].some((resource) => holdsOf(resource).some(({ data }) => data === callback));
  }
}
