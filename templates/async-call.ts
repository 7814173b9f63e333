import { Scope } from "./call.js";
import { type Watcher, watch } from "./frames.js";
import { addReference, anchorOf, borrow, Handle, type HandleClass, standsFor, wrap } from "./handle.js";
import { ownerOf, type Resource } from "./lifetime.js";

/** A call on another thread. It holds its handles until it ends, and waits for earlier calls on them. */
export class AsyncCall extends Scope {
  readonly #references: Handle[] = [];
  readonly #resources = new Set<Resource>();
  readonly #watcher: Watcher = { claims: (callback) => this.#mayRun(callback) };
  #stopWatching: (() => void) | undefined;
  #finish: (() => void) | undefined;

  /** A reference of the call's own, which the caller's `dispose()` does not touch. */
  hold<T>(value: T): T {
    if (Array.isArray(value)) return value.map((each) => this.hold(each)) as T;
    if (!(value instanceof Handle)) return value;
    const { pointer } = value;
    const type = value.constructor as HandleClass<Handle>;
    const anchor = anchorOf(value);
    const owner = ownerOf(anchor);
    if (!owner) return value;
    const reference = wrap(type, owner === anchor ? addReference(value) : owner);
    if (owner !== anchor) owner.resource.references++;
    this.#references.push(reference);
    this.#resources.add(owner.resource);
    const held = anchor?.loan ? borrow(type, pointer, reference) : reference;
    standsFor.set(held, value);
    return held as T;
  }

  /** Resolves when every earlier call on the held handles has ended. */
  async turn(): Promise<void> {
    const resources = [...this.#resources];
    const earlier = resources.map(({ queue }) => queue);
    const ended = new Promise<void>((resolve) => {
      this.#finish = () => {
        for (const resource of resources) if (resource.queue === ended) resource.queue = undefined;
        resolve();
      };
    });
    for (const resource of resources) resource.queue = ended;
    await Promise.all(earlier);
    this.#stopWatching = watch(this.#watcher);
  }

  /** Throws what a callback of this call threw. */
  override end(): void {
    this.#stopWatching?.();
    super.end();
    this.#finish?.();
    for (const reference of this.#references) Handle.prototype.dispose.call(reference);
    if (this.#watcher.thrown) throw this.#watcher.thrown.error;
  }

  /** Whether a callback was passed to this call, or is kept by one of its handles or their parents. */
  #mayRun(callback: object): boolean {
    const line = new Set(this.#resources);
    for (const resource of line) for (const parent of resource.parents) line.add(parent);
    const kept = [...line].flatMap((resource) => [...(resource.kept?.values() ?? [])].flat());
    return [...this.temporary, ...this.lasting, ...kept].some(({ data }) => data === callback);
  }
}
