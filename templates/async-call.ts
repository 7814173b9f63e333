import { Scope } from "./call.js";
import { addReference, anchorOf, borrow, Handle, type HandleClass, standsFor, wrap } from "./handle.js";
import { ownerOf, type Resource } from "./lifetime.js";

/** A call on another thread. It holds its handles until it ends, and waits for earlier calls on them. */
export class AsyncCall extends Scope {
  readonly #references: Handle[] = [];
  readonly #resources = new Set<Resource>();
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
  turn(): Promise<unknown> {
    const resources = [...this.#resources];
    const earlier = resources.map(({ queue }) => queue);
    const ended = new Promise<void>((resolve) => {
      this.#finish = () => {
        for (const resource of resources) if (resource.queue === ended) resource.queue = undefined;
        resolve();
      };
    });
    for (const resource of resources) resource.queue = ended;
    return Promise.all(earlier);
  }

  override end(): void {
    super.end();
    this.#finish?.();
    for (const reference of this.#references) Handle.prototype.dispose.call(reference);
  }
}
