/// <reference lib="esnext.disposable" />
// The base of every generated class.
import { oneOfClass, wrongType } from "./check.js";
import { DisposedError } from "./errors.js";
import { afterNativeCalls, currentFrame } from "./frames.js";
import { setAside, shareKept, takeBack } from "./kept.js";
import { noteMade, tracking } from "./leaks.js";
import {
  Anchor,
  addParent,
  dropReference,
  inheritParents,
  type Lender,
  otherOwnersOf,
  ownedAnchor,
  ownerOf,
  type Release,
  Resource,
  type Source,
  type Sources,
} from "./lifetime.js";
import { isNullptr, type nullptr, onlyNullptr } from "./null.js";
import type { Pointer } from "./pointer.js";
import { FAMILY, shared } from "./shared.js";

/** An object of this class, or of another binding's class for the same C type. */
export type Like<T extends Handle> = T | (Pick<T, "C type"> & AnyHandle);

/** An object of any binding. */
export interface AnyHandle {
  readonly "C type": string;
  readonly disposed: boolean;
  /** Its brand may be another name of the type. */
  readonly pointer: bigint;
}

/** Another binding's object for a C type that has no class here. */
export type ObjectOf<Name extends string> = AnyHandle & { readonly "C type": Name };

/** What the caller may have passed for a handle. */
export type Given = AnyHandle | nullptr | null | undefined;

/** A generated class, whether its constructor is public or not. */
export interface HandleClass<T extends Handle> {
  readonly prototype: T;
  readonly name: string;
}

/** Not a private field, because other bindings read it too. */
export const ANCHOR: unique symbol = Symbol.for(`${FAMILY}.anchor`);

const DISPOSED = shared("disposed", () => new Anchor(new Resource(null, undefined)));

/** The pointers of objects that a call took over, or may have, without their type showing it. */
export const handedOver: WeakMap<Anchor, Pointer> = shared("handed over", () => new WeakMap());

export interface Handle<Brand extends string = string> {
  [ANCHOR]: Anchor;
  /** For the type checker only. */
  readonly __handleOf?: Brand;
}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: under isolatedDeclarations a class cannot declare a symbol key
export class Handle<Brand extends string = string> {
  /** Takes over from `made`, which a factory has just returned. */
  protected constructor(made: Handle<Brand>) {
    if (!((made as unknown) instanceof Handle))
      throw new TypeError(`${new.target.name} has no constructor: get one from a function that makes it`);
    const anchor = made[ANCHOR];
    this[ANCHOR] = anchor;
    // What the factory lent out names `made` as its lender.
    made[ANCHOR] = anchor.hasLent ? borrowedAnchor(anchor.resource.pointer, this) : DISPOSED;
  }

  /** What another binding knows it by: the tag of its struct, or else its typedef. */
  get "C type"(): string {
    return "void";
  }

  /** The size of its struct, where the header gives it. */
  get "C size"(): number | undefined {
    return undefined;
  }

  /** The raw handle, for the functions of `ffi.ts`. It stays this object's to release. */
  get pointer(): Pointer<Brand> {
    giveOwnGetter(this);
    return checkedPointer(this) as Pointer<Brand>;
  }

  /** Whether it has been disposed or given away, or its owner has. */
  get disposed(): boolean {
    // A loop, since each of a long chain of handles may have been adopted by the next.
    let current: Lender | undefined = this;
    while (isHandle(current)) {
      const { resource, loan, sources }: Anchor = current[ANCHOR];
      if (resource.pointer === null || loan?.owner?.resource.pointer === null) return true;
      if (loan && sources?.handles.some(isGone)) return true;
      current = loan?.lender;
    }
    return current?.disposed === true;
  }

  /** Releases the handle, once nothing made from it or sharing it needs it. Calling it again does nothing. */
  dispose(): void {
    const anchor = this[ANCHOR];
    if (anchor.resource === DISPOSED.resource) return;
    this[ANCHOR] = currentFrame() === 0 ? DISPOSED : disposedForNow(anchor);
    if (!anchor.loan && anchor.resource.references > 0) dropReference(anchor);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** Another reference to the same handle. The last one to be disposed releases it. */
  share(): this {
    const anchor = usableAnchor(this);
    anchor.resource.references++;
    return Object.assign(wrap(this.constructor as HandleClass<this>, anchor), this);
  }

  /** Gives up ownership: this object becomes unusable, and releasing the pointer is up to the caller. */
  detach(): Pointer<Brand> {
    const taken = handedOver.get(this[ANCHOR]);
    if (taken !== undefined) {
      this[ANCHOR] = DISPOSED;
      return taken as Pointer<Brand>;
    }
    const { pointer } = this;
    const anchor = this[ANCHOR];
    const what = `this ${this.constructor.name}`;
    assertOwned(anchor, what);
    if (anchor.resource.references > 1 || anchor.resource.calls > 0)
      throw new TypeError(`${what} is shared or in use, so it cannot be detached`);
    this[ANCHOR] = DISPOSED;
    setAside(anchor);
    return pointer;
  }

  static {
    Object.defineProperty(Handle.prototype, Symbol.for("nodejs.util.inspect.custom"), { value: inspectHandle });
  }
}

function isGone({ lender, owner }: Source): boolean {
  return owner?.resource.pointer === null || lender?.disposed === true;
}

export function areSourcesGone(sources: Sources | undefined): boolean {
  return sources?.handles.some(isGone) === true;
}

export function assertSources(sources: Sources | undefined, what: string): void {
  if (areSourcesGone(sources)) throw new DisposedError(`${what} may point into something that is gone`);
}

/** Of any binding. */
export function isHandle(value: unknown): value is Handle {
  return (value as Handle | null | undefined)?.[ANCHOR] !== undefined;
}

/** Whether it is of the class, or of another binding's class for the same C type. */
export function isLike<T extends Handle>(value: unknown, type: HandleClass<T>): value is T {
  if (value instanceof (type as unknown as typeof Object)) return true;
  if (!isHandle(value) || value["C type"] !== type.prototype["C type"]) return false;
  const [size, wanted] = [value["C size"], type.prototype["C size"]];
  return size === wanted || size === undefined || wanted === undefined;
}

/** What `console.log` shows. */
function inspectHandle(this: Handle): string {
  return `${this.constructor.name} <${this.disposed ? "disposed" : `0x${this[ANCHOR].resource.pointer?.toString(16)}`}>`;
}

/** The call that led to a callback may yet make a child of what the callback has disposed. */
function disposedForNow(former: Anchor): Anchor {
  const anchor = new Anchor(DISPOSED.resource);
  anchor.former = former;
  afterNativeCalls(() => {
    anchor.former = undefined;
  });
  return anchor;
}

/** A struct's anchor may say why it cannot be passed to C as its fields now are. No other pays for the property. */
export type Objecting = Anchor & { objection?: string | undefined };

function checkedPointer(handle: Handle): bigint | null {
  const anchor = usableAnchor(handle);
  if ((anchor.loan ? ownerOf(anchor) : anchor)?.resource.isLeaving && !standsFor.has(handle))
    throw new DisposedError(`this ${handle.constructor.name} is being given away or destroyed by an async call`);
  if (anchor.sources) assertSources(anchor.sources, `this ${handle.constructor.name}`);
  const { objection }: Objecting = anchor;
  if (objection) throw new RangeError(objection);
  return (anchor.reopen?.() ?? anchor).resource.pointer;
}

/**
 * A getter is several times slower once it has seen more than four classes, and the engine counts that for each
 * function in the source. So the classes that a program uses take these copies in turn.
 */
// biome-ignore format: they are alike on purpose
const POINTER_GETTERS: ((this: Handle) => bigint | null)[] = [
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
  function () { return this[ANCHOR].resource.live ?? checkedPointer(this); },
];
let gettersGiven = 0;

/** To the generated class, below any subclass that may have a `pointer` of its own. */
function giveOwnGetter(handle: Handle): void {
  let generated: object = handle;
  while (Object.getPrototypeOf(generated) instanceof Handle) generated = Object.getPrototypeOf(generated);
  if (generated === handle || Object.hasOwn(generated, "pointer")) return;
  const get = POINTER_GETTERS[gettersGiven++ % POINTER_GETTERS.length] as () => bigint | null;
  Reflect.defineProperty(generated, "pointer", { get, configurable: true });
}

export function usableAnchor(handle: Handle): Anchor {
  const anchor = handle[ANCHOR];
  if (!handle.disposed) return anchor;
  const moved = anchor.loan?.lender?.mayMove ? ", or to an array that has moved or shrunk" : "";
  const gone = anchor.loan ? `belongs to something that is gone${moved}` : "was given away or destroyed";
  throw new DisposedError(
    `this ${handle.constructor.name} ${anchor.resource === DISPOSED.resource ? "has been disposed" : gone}`,
  );
}

export function anchorOf(handle: Given): Anchor | undefined {
  const anchor = (handle as Handle | null | undefined)?.[ANCHOR];
  return anchor?.resource === DISPOSED.resource ? anchor.former : anchor;
}

export function assertOwned(anchor: Anchor, what: string): void {
  if (anchor.loan) throw new TypeError(`${what} is borrowed, so it cannot be given away`);
  if (anchor.reopen) throw new TypeError(`${what} closes by itself when idle, so it cannot be given away`);
}

/** An argument's raw handle after a call whose callback may have disposed it: null once it has been released. */
export function pointerAfterCall(handle: Given): Pointer<never> | null {
  const anchor = anchorOf(handle);
  const owner = ownerOf(anchor);
  if (!anchor || owner?.resource.pointer === null) return null;
  return (anchor.loan ? anchor : owner)?.resource.pointer as Pointer<never> | null;
}

/** Makes an object of a class without running that class's constructor. */
export function wrap<T extends Handle>(type: HandleClass<T>, anchor: Anchor): T {
  const handle: T = Object.create(type.prototype);
  handle[ANCHOR] = anchor;
  return handle;
}

/** An object that releases `pointer`. The handles that it was made from are released after it. */
export function own<T extends Handle, P extends Pointer | null>(
  type: HandleClass<T>,
  pointer: P,
  release: Release | undefined,
  ...parents: Given[]
): T | (P & null) {
  if (pointer === null) return null as P & null;
  const anchor = ownedAnchor(pointer, release);
  for (const parent of parents) dependOn(anchor, anchorOf(parent));
  if (tracking.made && release) noteMade(anchor.resource, type.name);
  return wrap(type, anchor);
}

export function dependOn(child: Anchor, parent: Anchor | undefined): void {
  addParent(child, ownerOf(parent));
  if (parent?.sources) for (const owner of otherOwnersOf(parent)) addParent(child, owner);
}

/** A copy or a new reference needs what its original needs, and not the original. */
export function asCopyOf<T extends Handle | null>(copy: T, original: Given): T {
  const [anchor, given] = [anchorOf(copy), anchorOf(original)];
  if (!anchor || !given) return copy;
  const source = given.reopen?.() ?? given;
  if (source.loan) dependOn(anchor, source);
  else inheritParents(anchor, source);
  shareKept(source, anchor);
  return copy;
}

/** Async calls work on references of their own; what those lend is the caller's object's. */
export const standsFor: WeakMap<Lender, Handle> = shared("stands for", () => new WeakMap());

/** An object that never releases `pointer`, and can be used as long as `lender` can. */
export function borrow<T extends Handle, P extends Pointer | null>(
  type: HandleClass<T>,
  pointer: P,
  lender?: Lender | Given,
): T | (P & null) {
  if (pointer === null) return null as P & null;
  return wrap(type, borrowedAnchor(pointer, lender));
}

function borrowedAnchor(pointer: Pointer | null, lender: Lender | Given): Anchor {
  const anchor = new Anchor(new Resource(pointer, undefined));
  lend(anchor, lender);
  return anchor;
}

export function lend(anchor: Anchor, given: Lender | Given): void {
  const from = isNullptr(given) ? undefined : given;
  const lender = from ? (standsFor.get(from) ?? from) : undefined;
  const source = isHandle(lender) ? lender[ANCHOR] : undefined;
  if (source) source.hasLent = true;
  const owner = isHandle(from) ? ownerOf(anchorOf(from)) : undefined;
  anchor.resource.live = null;
  anchor.sources = source?.sources;
  // Skipping the borrowed ones in between keeps a walk along a list from holding every step.
  anchor.loan = { lender: source?.loan ? source.loan.lender : lender, owner, isStray: !from };
}

export function adopt<T extends Handle>(type: HandleClass<T>, pointer: Pointer, release?: Release): T {
  if (typeof pointer !== "bigint" || pointer === 0n)
    wrongType(pointer, `${type.name}.adopt: pointer`, "a pointer that is not NULL");
  const handle = own(type, pointer, release);
  takeBack(anchorOf(handle) as Anchor);
  return handle;
}

/** The raw handle of an argument. */
export function pointerOf<T extends Handle>(value: Given, type: HandleClass<T>, where: string): T["pointer"] | null {
  if (value instanceof (type as unknown as typeof Object)) return (value as T).pointer;
  return isLike(value, type) ? (value as T).pointer : onlyNullptr(value, where, oneOfClass(type.name));
}

/** The raw handles of a list, with a NULL after them. */
export function pointersOf<T extends Handle>(
  items: readonly Given[] | nullptr,
  type: HandleClass<T>,
  where: string,
): (T["pointer"] | null)[] | null {
  if (!Array.isArray(items)) return onlyNullptr(items, where, "an array");
  return [...items.map((item) => pointerOf(item, type, where)), null];
}

/** An argument that C takes by value, for which there is no NULL. */
export function instanceOf<T extends Handle>(value: Given, type: HandleClass<T>, where: string): T {
  return isLike(value, type) ? value : wrongType(value, where, oneOfClass(type.name));
}
