// An item that points back to its container holds it, or else forgets it once it has closed.
import { anchorOf, type Given, pointerAfterCall } from "./handle.js";
import { keep, keptHandle } from "./kept.js";
import { ownerOf, type Resource } from "./lifetime.js";
import type { Pointer, View } from "./pointer.js";
import type { RecordType } from "./record.js";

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

/** By an item that points back to a container which it does not hold: the latest one, and whether that has closed. */
const closingContainers = new WeakMap<Resource, { pointer: Pointer | null; isClosed: boolean }>();

/** A struct and its field, or a getter. */
type WayBack = [record: RecordType<View>, field: string] | [getter: (item: never) => unknown];

/** The container does not wait for the item. Once it has closed, a field that still leads there is set to NULL. */
export function pointsBackUntilClosed(item: Given, container: Given, ...way: WayBack): void {
  const [anchor, pointer] = [anchorOf(item), pointerAfterCall(container)];
  // Any other item may be freed along with the container.
  const isOurs = anchor && !anchor.loan && (anchor.resource.release ?? anchor.resource.storage);
  if (!isOurs || pointer === null || wayBack(anchor.resource, way) !== pointer) return;
  const drop = afterClosing(anchor.resource, pointer, way);
  keep(anchorOf(container), `closes on ${anchor.resource.pointer} ${way[1]}`, [{ drop }]);
}

function wayBack({ pointer }: Resource, way: WayBack): unknown {
  return pointer && (way.length === 1 ? way[0](pointer as never) : Reflect.get(way[0].at(pointer), way[1]));
}

/** Apart from its caller, whose variables would keep the container from the collector. */
function afterClosing(item: Resource, pointer: Pointer, way: WayBack): (isReplaced?: boolean) => void {
  const latest = { pointer, isClosed: false };
  closingContainers.set(item, latest);
  return (isReplaced) => {
    if (isReplaced) return;
    latest.isClosed = true;
    if (way.length === 2 && wayBack(item, way) === pointer) Reflect.set(way[0].at(item.pointer), way[1], null);
  };
}

/** What the item's getter gave, unless that is the container that has closed. */
export function unlessClosed<P extends Pointer | null>(container: P, item: Given): P | null {
  const resource = anchorOf(item)?.resource;
  const latest = resource && closingContainers.get(resource);
  return latest?.isClosed && latest.pointer === container ? null : container;
}
