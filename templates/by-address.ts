// Structs that either the caller or the library may allocate, where a releaser frees only the library's.

import { fromLibrary } from "./handing.js";
import {
  type AnyHandle,
  anchorOf,
  borrow,
  type Given,
  type Handle,
  type HandleClass,
  isHandle,
  pointerOf,
} from "./handle.js";
import { ownerOf } from "./lifetime.js";
import { addressOfBytes, readPointer } from "./memory.js";
import { NativeMemory } from "./native-memory.js";
import type { nullptr } from "./null.js";
import type { Pointer } from "./pointer.js";
import { endingOr, pinnedResources } from "./untyped.js";

/** `init(T *)` gives its argument back, and makes a new struct only when it is given NULL. */
export function ownUnlessGiven<T extends Handle, P extends Pointer | null>(
  type: HandleClass<T>,
  pointer: P,
  given: Given,
  owned: (pointer: P) => Handle | null,
): T | (P & null) {
  return anchorOf(given)?.resource.pointer === pointer
    ? borrow(type, pointer, given)
    : (owned(pointer) as T | (P & null));
}

/** Releasing the holder might free the item. Where that is JavaScript's memory, the holder is left to leak. */
export function spareHolderOf(item: Given, holder: Given): void {
  const resource = ownerOf(anchorOf(holder))?.resource;
  if (resource && !resource.storage && anchorOf(item)?.resource.storage) resource.release = undefined;
}

/** For a `T **` that the call frees through. It takes the object, or the address in any form that `ffi.ts` does. */
export function endingByAddress<T extends Handle, V>(
  object: Handle | undefined,
  value: V,
  type: HandleClass<T>,
  where: string,
): Exclude<V, AnyHandle | nullptr> | null {
  const isCell = object instanceof NativeMemory;
  if (isHandle(value) && !isCell) fromLibrary(value, pointerOf(value, type, where), where);
  else spareItsObject(pointerInCell(value));
  return endingOr(object, value, where, !isCell);
}

function pointerInCell(cell: unknown): unknown {
  if (Array.isArray(cell)) return cell[0];
  if (ArrayBuffer.isView(cell)) return cell.byteLength >= 8 && readPointer(addressOfBytes(cell));
  const address = isHandle(cell) ? anchorOf(cell)?.resource.pointer : cell;
  return typeof address === "bigint" && address > 0n && readPointer(address as Pointer);
}

/** The program frees it by hand, so disposing its object must not. */
function spareItsObject(pointer: unknown): void {
  const resource = typeof pointer === "bigint" ? pinnedResources.at(pointer) : undefined;
  if (resource) resource.release = undefined;
}
