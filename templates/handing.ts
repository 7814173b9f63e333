// Objects that change hands in a list, behind `...`, or only when a flag says so.
import { give, giveUp, markAdopted, markConsumed, markDestroyed } from "./consume.js";
import {
  anchorOf,
  type Given,
  type Handle,
  type HandleClass,
  handedOver,
  isHandle,
  pointerOf,
  pointersOf,
} from "./handle.js";
import type { nullptr } from "./null.js";

type Items = readonly unknown[] | nullptr | null;

export function objectsIn(items: Items): Handle[] {
  return Array.isArray(items) ? items.filter(isHandle) : [];
}

function assertEachOnce(objects: Handle[], where: string): void {
  if (new Set(objects.map(({ pointer }) => pointer)).size < objects.length)
    throw new TypeError(`${where} has the same object twice, which would be released twice`);
}

/** The raw handles of a list whose items the call will own, or with `destroys` end. */
export function giveEach<T extends Handle>(
  items: readonly Given[] | nullptr,
  type: HandleClass<T>,
  where: string,
  destroys = false,
): (T["pointer"] | null)[] | null {
  const pointers = pointersOf(items, type, where);
  const objects = objectsIn(items);
  assertEachOnce(objects, where);
  for (const item of objects) (destroys ? giveUp : give)(item, type, where);
  return pointers;
}

/** The further arguments of a releaser of several, with the NULL that ends them. */
export function giveUpRest<T extends Handle, Arg>(
  first: Given,
  rest: readonly Arg[],
  type: HandleClass<T>,
  where: string,
): (Arg | null)[] {
  assertEachOnce(objectsIn([first, ...rest]), where);
  for (const item of objectsIn(rest)) giveUp(item, type, where);
  return [...rest, null];
}

export function markEachDestroyed(items: Items): void {
  for (const item of objectsIn(items)) markDestroyed(item);
}

export function markEachTaken(items: Items, isGone: boolean, heir?: Given): void {
  for (const item of objectsIn(items)) markTaken(item, isGone, heir);
}

/** It is C's now. Since its type does not show that, `detach()` may still be used to say so. */
export function markTaken(handle: Given, isGone: boolean, heir?: Given): void {
  const anchor = anchorOf(handle);
  if (anchor && !anchor.loan && anchor.resource.pointer !== null) handedOver.set(anchor, anchor.resource.pointer);
  (isGone ? markConsumed : markAdopted)(handle, heir);
}

/** False for what is no integer, which the flag's own check refuses. */
export function hasBit(flags: unknown, bit: bigint): boolean {
  return (typeof flags === "bigint" || Number.isInteger(flags)) && (BigInt(flags as number) & bit) !== 0n;
}

export function giveIf<T extends Handle>(
  flag: unknown,
  value: Given,
  type: HandleClass<T>,
  where: string,
): T["pointer"] | null {
  return flag ? fromLibrary(value, give(value, type, where), where) : pointerOf(value, type, where);
}

/** For a struct that C will free, and not just clear. */
export function fromLibrary<P>(value: Given, pointer: P, where: string): P {
  if (anchorOf(value)?.resource.storage) throw new TypeError(`${where} is JavaScript's memory, which C must not free`);
  return pointer;
}

/** With the flag set, C would free the data. */
export function assertNotGiven(flag: unknown, data: unknown, where: string, flagName: string): void {
  const isAddress = typeof data === "bigint" || data === null || (data as nullptr | undefined)?.isNullptr;
  if (flag && !isAddress)
    throw new TypeError(`${where} is JavaScript's memory, which C must not free: ${flagName} cannot be set`);
}
