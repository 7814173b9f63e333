/// <reference lib="esnext.disposable" />
// The base of every generated class.
import { wrongType } from "./check.js";
import { DisposedError } from "./errors.js";
import { afterNativeCalls, currentFrame } from "./frames.js";
import { noteMade, tracking } from "./leaks.js";
import {
  Anchor,
  addParent,
  dropReference,
  type Lender,
  ownedAnchor,
  ownerOf,
  type Release,
  Resource,
} from "./lifetime.js";
import type { Pointer } from "./pointer.js";
import { detach, reattach } from "./transfer.js";

/** A generated class, whether its constructor is public or not. */
export interface HandleClass<T extends Handle> {
  readonly prototype: T;
  readonly name: string;
}

const DISPOSED = new Resource(null, undefined);

let readAnchor: (handle: Handle) => Anchor | undefined;

export class Handle<Brand extends string = string> {
  #resource: Resource;
  #anchor: Anchor | undefined;

  /** Takes over from `made`, which a factory has just returned. */
  protected constructor(made: Handle<Brand>) {
    const source: unknown = made;
    let anchor: Anchor | undefined;
    if (source instanceof Anchor) anchor = source;
    else if (source instanceof Handle) anchor = source.#surrender();
    if (!anchor) throw new TypeError(`${new.target.name} has no constructor: get one from a function that makes it`);
    this.#anchor = anchor;
    this.#resource = anchor.resource;
  }

  static {
    readAnchor = (handle) => handle.#anchor;
  }

  /** The raw handle, for the functions of `ffi.ts`. It stays this object's to release. */
  get pointer(): Pointer<Brand> {
    return (this.#resource.live ?? this.#checkedPointer()) as Pointer<Brand>;
  }

  /** Whether it has been disposed or given away, or its owner has. */
  get disposed(): boolean {
    return this.#resource.pointer === null || this.#anchor?.loan?.lender?.disposed === true;
  }

  /** Releases the handle, once nothing made from it or sharing it needs it. Calling it again does nothing. */
  dispose(): void {
    const anchor = this.#anchor;
    if (!anchor || this.#resource === DISPOSED) return;
    this.#resource = DISPOSED;
    // The call that led to a callback may yet make a child of it.
    if (currentFrame() === 0) this.#anchor = undefined;
    else afterNativeCalls(() => this.#surrender());
    if (!anchor.loan && anchor.resource.references > 0) dropReference(anchor);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Another reference to the same handle. The last one to be disposed releases it. */
  share(): this {
    return Object.assign(wrap(this.constructor as HandleClass<this>, addReference(this)), this);
  }

  /** Gives up ownership: this object becomes unusable, and releasing the pointer is up to the caller. */
  detach(): Pointer<Brand> {
    const { pointer } = this;
    detach(this.#anchor as Anchor, this.constructor.name);
    this.#surrender();
    return pointer;
  }

  #surrender(): Anchor | undefined {
    const anchor = this.#anchor;
    this.#anchor = undefined;
    this.#resource = DISPOSED;
    return anchor;
  }

  #checkedPointer(): Pointer {
    if (this.disposed) throw disposedError(this);
    return (this.#anchor?.reopen?.().resource ?? this.#resource).pointer as Pointer;
  }
}

function disposedError(handle: Handle): DisposedError {
  const anchor = readAnchor(handle);
  const cause = anchor?.loan ? "belongs to something that is gone" : anchor ? "was given away" : "has been disposed";
  return new DisposedError(`this ${handle.constructor.name} ${cause}`);
}

export function anchorOf(handle: Handle | null | undefined): Anchor | undefined {
  return handle ? readAnchor(handle) : undefined;
}

export function addReference(handle: Handle): Anchor {
  if (handle.disposed) throw disposedError(handle);
  const anchor = readAnchor(handle) as Anchor;
  anchor.resource.references++;
  return anchor;
}

/** Makes an object of a class without running that class's constructor. */
export function wrap<T extends Handle>(type: HandleClass<T>, anchor: Anchor): T {
  return Reflect.construct(Handle, [anchor], type as never);
}

/** An object that releases `pointer`. The handles that it was made from are released after it. */
export function own<T extends Handle, P extends Pointer | null>(
  type: HandleClass<T>,
  pointer: P,
  release: Release | undefined,
  ...parents: (Handle | null | undefined)[]
): T | (P & null) {
  if (pointer === null) return null as P & null;
  const anchor = ownedAnchor(pointer, release);
  for (const parent of parents) addParent(anchor, ownerOf(anchorOf(parent)));
  if (tracking.made && release) noteMade(anchor.resource, type.name);
  return wrap(type, anchor);
}

/** A copy or a new reference needs what its original needs, and not the original. */
export function asCopyOf<T extends Handle | null>(copy: T, original: Handle | null | undefined): T {
  const [anchor, source] = [anchorOf(copy), anchorOf(original)];
  const needed = source?.loan ? [ownerOf(source)] : (source?.parents ?? []);
  for (const parent of needed) if (anchor) addParent(anchor, parent);
  return copy;
}

/** Async calls work on references of their own; what those lend is the caller's object's. */
export const standsFor: WeakMap<Lender, Handle> = new WeakMap();

/** An object that never releases `pointer`, and can be used as long as `lender` can. */
export function borrow<T extends Handle, P extends Pointer | null>(
  type: HandleClass<T>,
  pointer: P,
  lender?: Lender | null,
): T | (P & null) {
  if (pointer === null) return null as P & null;
  const anchor = new Anchor(new Resource(pointer, undefined));
  lend(anchor, lender);
  return wrap(type, anchor);
}

export function lend(anchor: Anchor, from: Lender | null | undefined): void {
  const direct = from ? (standsFor.get(from) ?? from) : undefined;
  const source = from instanceof Handle ? readAnchor(from) : undefined;
  const owner = ownerOf(source);
  // Skipping the borrowed ones in between keeps a walk along a list from holding every step.
  let lender = source?.loan && !direct?.disposed && direct === from ? source.loan.lender : direct;
  if (source?.reopen && owner && direct) lender = untilClosed(direct, owner.resource);
  anchor.resource.live = null;
  anchor.loan = { lender, owner };
}

function untilClosed(lender: Lender, connection: Resource): Lender {
  return {
    get disposed() {
      return lender.disposed || connection.references === 0;
    },
  };
}

export function adopt<T extends Handle>(type: HandleClass<T>, pointer: Pointer, release?: Release): T {
  if (typeof pointer !== "bigint" || pointer === 0n)
    wrongType(pointer, `${type.name}.adopt: pointer`, "a pointer that is not NULL");
  const handle = own(type, pointer, release);
  reattach(readAnchor(handle) as Anchor);
  return handle;
}

/** The raw handle of an argument. */
export function pointerOf<T extends Handle>(value: NoInfer<T>, type: HandleClass<T>, where: string): T["pointer"] {
  return value instanceof (type as unknown as typeof Object)
    ? value.pointer
    : wrongType(value, where, `a ${type.name}`);
}

export function instanceOf<T extends Handle>(value: NoInfer<T>, type: HandleClass<T>, where: string): T {
  pointerOf(value, type, where);
  return value;
}
