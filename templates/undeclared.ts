// Objects whose fate the library's code shows and its header does not. Whatever could be done with one still can.
import { giveUp, markDestroyed } from "./consume.js";
import { anchorOf, type Given, type Handle, type HandleClass, handedOver, pointerOf } from "./handle.js";
import { keeperOf } from "./kept.js";

/** A result that may not be the caller's. It is never released, so what it is given to keep stays for good. */
export function unreleased<T extends Handle | null>(handle: T): T {
  const anchor = anchorOf(handle);
  if (anchor) anchor.keeper = keeperOf(undefined);
  return handle;
}

/** An argument that C may have taken over. It is never released. */
export function markSpared(handle: Given): void {
  const anchor = anchorOf(handle);
  if (anchor && !anchor.loan) (anchor.reopen?.() ?? anchor).resource.release = undefined;
}

/** As `giveUp`, but a container may well be asked to free an item that it lent. */
export function giveUpAny<T extends Handle>(value: Given, type: HandleClass<T>, where: string): T["pointer"] | null {
  return anchorOf(value)?.loan ? pointerOf(value, type, where) : giveUp(value, type, where);
}

/** As `markDestroyed`, but `detach()` may still be used to say so. */
export function markFreed(handle: Given): void {
  const anchor = anchorOf(handle);
  if (anchor && !anchor.loan && anchor.resource.pointer !== null) handedOver.set(anchor, anchor.resource.pointer);
  markDestroyed(handle);
}
