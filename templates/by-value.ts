// Structs that come by value and hold something to release. C copies them freely, and a copy or a pointer that was
// read from one may outlive it unseen, so only `dispose()` releases one, and never the collector.
import { giveUp, markDestroyed } from "./consume.js";
import { anchorOf, Handle, isHandle, usableAnchor } from "./handle.js";
import type { Plain } from "./input.js";
import type { Resource } from "./lifetime.js";
import type { View } from "./pointer.js";
import type { RecordType } from "./record.js";
import { shared } from "./shared.js";
import { fieldsOf, holding, markInitialized } from "./struct.js";

/** A copy of a struct's fields, which can release what they point to. */
export type Owning<T> = Plain<T> & {
  readonly disposed: boolean;
  dispose(): void;
  [Symbol.dispose](): void;
};

class StructValue extends Handle {}

/** For each plain object, the one that holds the struct as C gave it. An object of a class holds its own. */
const valueOwners = shared("owners of values", () => new WeakMap<object, Handle>());

export function releasedByHand<T extends Handle, V extends View>(
  handle: T,
  record: RecordType<V>,
  release: (view: V) => unknown,
): T {
  const { resource } = usableAnchor(handle);
  markInitialized(handle, whenDisposed(resource, fieldsOf(handle, record), release));
  valueOwners.set(handle, handle);
  return handle;
}

function whenDisposed<V>(resource: Resource, view: V, release: (view: V) => unknown): () => unknown {
  return () => resource.pinned && release(view);
}

export function owningValue<V extends View>(
  view: V,
  record: RecordType<V>,
  release: (view: V) => unknown,
  copy: (view: V) => Plain<V>,
): Owning<V> {
  const owner = releasedByHand(holding(StructValue, view), record, release);
  const plain = copy(view) as object;
  const dispose = { value: () => owner.dispose() };
  const members = { dispose, disposed: { get: () => owner.disposed } };
  for (const [name, member] of Object.entries(members))
    if (!(name in plain)) Object.defineProperty(plain, name, member);
  valueOwners.set(Object.defineProperty(plain, Symbol.dispose, dispose), owner);
  return plain as Owning<V>;
}

/** What releases an argument, if anything does. It throws if that has been done. */
export function ownerOfValue(value: unknown): Handle | undefined {
  const owner = valueOwners.get(value as object);
  if (owner) usableAnchor(owner);
  return owner;
}

/** The same for an argument that C may take over, which may also be a struct that an initialiser set up. */
export function ownerOfTaken(value: unknown): Handle | undefined {
  return ownerOfValue(value) ?? (isHandle(value) && usableAnchor(value).resource.release ? value : undefined);
}

/** What a function that releases a struct is given. `pointers` names the fields that it may free. */
export function endingValue<V extends View, Given>(
  owner: Handle | undefined,
  value: Given,
  record: RecordType<V>,
  pointers: string[],
  where: string,
): V | Exclude<Given, Handle> {
  if (owner) {
    giveUp(owner, owner.constructor as typeof StructValue, where);
    return fieldsOf(owner, record);
  }
  if (pointsToJavaScript(value, pointers))
    throw new TypeError(`${where} points to JavaScript's memory, which C must not free`);
  return isHandle(value) ? fieldsOf(value, record) : (value as Exclude<Given, Handle>);
}

function pointsToJavaScript(value: unknown, pointers: string[]): boolean {
  if (isHandle(value)) {
    const kept = [...(anchorOf(value)?.kept ?? [])];
    return kept.some(
      ([key, items]) =>
        typeof key === "string" && key in value && items.some(({ data }) => data && typeof data !== "bigint"),
    );
  }
  return pointers.some((name) => typeof ((value as Record<string, unknown> | null)?.[name] ?? 0n) !== "bigint");
}

/** With `isGone` it can no longer be used. Otherwise it only is not released. */
export function markValueTaken(owner: Handle | undefined, isGone: boolean): void {
  const anchor = anchorOf(owner);
  if (isGone) markDestroyed(owner);
  else if (anchor) anchor.resource.release = undefined;
}
