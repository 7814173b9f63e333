// An item that points back to its container holds it.
import { anchorOf, type Given, pointerAfterCall } from "./handle.js";
import { keep, keptHandle } from "./kept.js";
import { ownerOf } from "./lifetime.js";

/** It follows the container's keeping of the item, so that this hold closes the cycle, and the container goes first. */
export function pointsBack(item: Given, container: Given): void {
  const [holder, held] = [ownerOf(anchorOf(item)), ownerOf(anchorOf(container))];
  if (holder && held && holder !== held) keep(holder, held.resource, [keptHandle(held)]);
}

/** The same if `read`, which is given the item, leads to the container. It then lets go of an earlier one. */
export function mayPointBack(item: Given, container: Given, name: string, read: (item: never) => unknown): void {
  const [pointer, anchor, held] = [pointerAfterCall(item), anchorOf(item), ownerOf(anchorOf(container))];
  if (pointer === null || !held || ownerOf(anchor) === held) return;
  if (read(pointer as never) !== pointerAfterCall(container)) return;
  // Not reachable too, or a disposed item would keep a forgotten container from the collector.
  keep(anchor, `back by ${name}`, [{ needs: held.resource }]);
}
