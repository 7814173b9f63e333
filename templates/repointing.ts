// Setting a pointer in a struct that the library allocated, and will free along with what it points to.
import { BYTE_SIZE } from "./check.js";
import { anchorOf, type Handle, isHandle } from "./handle.js";
import { type Anchor, holdsOf, ownerOf, type Resource } from "./lifetime.js";
import { readPointer } from "./memory.js";
import { isNullptr } from "./null.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";

interface Lent {
  pointer: Pointer | null;
  withdraw(): void;
}

/** By the owner of a struct, and then by the address of the field. */
const lentByOwner = new WeakMap<Resource, Map<Pointer, Lent>>();

/** Whether `address` is in a struct that JavaScript allocated, among those that `owner` is or needs. */
export function isInOwnMemory(address: bigint, owner: Resource | undefined): boolean {
  const resources = new Set(owner && [owner]);
  for (const each of resources) {
    const view = each.storage as (View & { [BYTE_SIZE]?: number }) | undefined;
    const offset = view && each.pointer !== null ? address - each.pointer : -1n;
    if (offset >= 0 && offset < (view?.[BYTE_SIZE] ?? 0)) return true;
    for (const { needs } of holdsOf(each)) if (needs) resources.add(needs);
    for (const parent of each.parents) resources.add(parent);
  }
  return false;
}

/** The object whose release frees the struct, if the struct is the library's. */
function freedBy(holder: Handle): Anchor | undefined {
  const anchor = anchorOf(holder);
  if (anchor?.resource.storage || holder.disposed) return undefined;
  const owner = ownerOf(anchor);
  const address = anchor?.resource.pointer;
  return owner?.resource.release && address && !isInOwnMemory(address, owner.resource) ? owner : undefined;
}

/** NULL, a raw pointer and an object that nothing will release cannot be freed twice on the façade's account. */
function isAnothers(value: unknown, owner: Anchor): boolean {
  if (value === null || isNullptr(value) || typeof value === "bigint") return false;
  if (!isHandle(value)) return true;
  const its = ownerOf(anchorOf(value));
  if (its === owner) return isInOwnMemory(anchorOf(value)?.resource.pointer ?? 0n, owner.resource);
  return Boolean(its?.resource.release ?? its?.resource.storage);
}

function refuse(where: string): never {
  throw new TypeError(
    `${where} cannot be pointed at other memory: the library allocated this struct, and may free what the field points to. If it does not, set the field through the raw layer`,
  );
}

/**
 * Comes before `field` is set to `value`, and what it returns comes after. A field that the library has left NULL may be
 * the caller's to set, so it is set, and is NULL again before the struct is freed. One that `isManaged` never is.
 */
export function repointing(
  holder: Handle,
  record: RecordType<View>,
  field: string,
  value: unknown,
  where: string,
  isManaged: boolean,
  count?: string,
): (() => void) | undefined {
  const owner = freedBy(holder);
  if (!owner || !isAnothers(value, owner)) return undefined;
  const view = record.at(anchorOf(holder)?.resource.pointer ?? null);
  const address = addressOf(view, field as never);
  const now = readPointer(address);
  const isTheLibrarys = now !== null && now !== lentByOwner.get(owner.resource)?.get(address)?.pointer;
  if (isManaged || isTheLibrarys || anchorOf(holder)?.loan?.lender?.mayMove) refuse(where);
  return () => {
    lentBy(owner.resource).set(address, { pointer: readPointer(address), withdraw: withdrawal(view, field, count) });
  };
}

/** Apart from its caller, whose variables would keep the owner from the collector. */
function withdrawal(view: View, field: string, count: string | undefined): () => void {
  return () => {
    Reflect.set(view, field, null);
    if (count) Reflect.set(view, count, 0);
  };
}

function lentBy(resource: Resource): Map<Pointer, Lent> {
  const known = lentByOwner.get(resource);
  if (known) return known;
  const [fields, { release }] = [new Map<Pointer, Lent>(), resource];
  lentByOwner.set(resource, fields);
  resource.release = (pointer: Pointer) => {
    for (const [address, lent] of fields) if (readPointer(address) === lent.pointer) lent.withdraw();
    return release?.(pointer as never);
  };
  return fields;
}

/** Comes before a struct inside `holder` is overwritten. It has pointers that C may free at `offsets`. */
export function checkedCopy<T extends View>(holder: Handle, target: T, source: T, offsets: number[], where: string): T {
  if (!freedBy(holder)) return source;
  for (const offset of offsets) {
    const [now, next] = [target, source].map((view) => readPointer((addressOf(view) + BigInt(offset)) as Pointer));
    if (next !== null && next !== now) refuse(where);
  }
  return source;
}
