// Checks that C is given as many structs as it will use.
import { anchorOf, isHandle } from "./handle.js";
import { isNullptr } from "./null.js";
import { checkRoom } from "./room.js";

/** An object of C's may be the first of any number. One that was made here stands alone. */
export function checkStructs(where: string, given: unknown, needed: number, by: string): void {
  if (typeof given !== "object" || given === null || isNullptr(given)) return;
  if (isHandle(given) && !anchorOf(given)?.resource.storage) return;
  checkRoom(where, Array.isArray(given) ? given : [given], "elements", needed, by);
}
