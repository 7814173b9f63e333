// A count that the caller has raised beside a NULL pointer. C may be about to make that much room, so the struct is
// refused only by a function that cannot.
import { anchorOf, type Given, type Handle } from "./handle.js";
import { keeperOf } from "./kept.js";
import type { Anchor, Resource } from "./lifetime.js";
import { readPointer } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";

export interface NullArray {
  record: RecordType<View>;
  address: Pointer;
  count: string;
  /** All that it counts. */
  pointers: string[];
}

/** By the keeper of a struct, and then by the struct's address and the count. */
let nullArrays: WeakMap<Anchor, Map<string, NullArray>> | undefined;
const clearedFirst = new WeakSet<Resource>();

/** Follows the setting of a count or one of its pointers. With `isAllowed`, the caller has said that NULL is meant. */
export function noteNullArray(holder: Handle, array: NullArray, isAllowed: boolean): void {
  const anchor = anchorOf(holder) as Anchor;
  const [keeper, key] = [keeperOf(anchor), `${array.address} ${array.count}`];
  if (isAllowed || countBesideNull(array) === 0) return void nullArrays?.get(keeper)?.delete(key);
  nullArrays ??= new WeakMap();
  const all = nullArrays.get(keeper) ?? new Map<string, NullArray>();
  nullArrays.set(keeper, all.set(key, array));
  if (!anchor.loan) clearCountsFirst(anchor.resource, all);
}

function countBesideNull({ record, address, count, pointers }: NullArray): number {
  const view = record.at(address);
  const isNull = pointers.every((field) => readPointer(addressOf(view, field as never)) === null);
  return isNull ? Math.max(Number(Reflect.get(view, count)), 0) : 0;
}

/** A releaser may go through the items. */
function clearCountsFirst(resource: Resource, all: Map<string, NullArray>): void {
  const { release } = resource;
  if (!release || clearedFirst.has(resource)) return;
  clearedFirst.add(resource);
  resource.release = (pointer: Pointer) => {
    for (const each of all.values())
      if (each.address === pointer && countBesideNull(each) > 0) Reflect.set(each.record.at(pointer), each.count, 0);
    return release(pointer as never);
  };
}

function nullArraysIn(struct: Given): NullArray[] {
  const anchor = nullArrays && anchorOf(struct);
  const all = anchor && nullArrays?.get(keeperOf(anchor));
  if (!all?.size || (struct as Handle).disposed) return [];
  const start = anchor?.resource.pointer as Pointer;
  const end = start + BigInt((struct as Handle)["C size"] ?? 0);
  return [...all.values()].filter(({ address }) => address >= start && address < end);
}

/** An argument that C can only read, along with the structs inside it. */
export function withItsArrays<T extends Given>(struct: T, where: string): T {
  if (!nullArrays) return struct;
  for (const each of nullArraysIn(struct)) {
    const count = countBesideNull(each);
    if (count > 0) refuseNullArray(where, each.count, count, each.pointers);
  }
  return struct;
}

export function refuseNullArray(where: string, name: string, count: number, [pointer]: string[]): never {
  throw new RangeError(
    `${where}: ${name} is ${count}, but ${pointer} is NULL. If C allows that, set it to \`nullptr\` before the count, or give the field \`nullable: true\` in the config`,
  );
}

/** `source` is about to be copied to `target`, which is inside `holder`. */
export function copyingNullArrays<T extends Handle | null>(holder: Handle, target: View, source: T): T {
  const [start, all] = [addressOf(target), nullArrays?.get(keeperOf(anchorOf(holder)))];
  const copies = nullArraysIn(source).map((each) => ({
    ...each,
    address: (each.address - (source as Handle).pointer + start) as Pointer,
  }));
  const end = start + BigInt(source?.["C size"] ?? 0);
  for (const [key, { address }] of all ?? []) if (address >= start && address < end) all?.delete(key);
  if (copies.length === 0) return source;
  const kept = all ?? new Map<string, NullArray>();
  for (const each of copies) kept.set(`${each.address} ${each.count}`, each);
  nullArrays?.set(keeperOf(anchorOf(holder)), kept);
  return source;
}
