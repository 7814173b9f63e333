// An item that points back to its container holds it.
import { anchorOf, type Given } from "./handle.js";
import { keep, keptHandle } from "./kept.js";
import { ownerOf } from "./lifetime.js";

/** It follows the container's keeping of the item, so that this hold closes the cycle, and the container goes first. */
export function pointsBack(item: Given, container: Given): void {
  const [holder, held] = [ownerOf(anchorOf(item)), ownerOf(anchorOf(container))];
  if (holder && held && holder !== held) keep(holder, held.resource, [keptHandle(held)]);
}
