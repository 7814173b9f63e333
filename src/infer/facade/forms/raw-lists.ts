// A list of objects that C takes over was released as a raw pointer beside its count.

import type { Draft } from "../context.js";
import { hiddenLength } from "./extents.js";
import { AS_NUMBER, type Handover } from "./handover.js";

/** Empty where the call has no such list. */
export function rawLists(draft: Draft): Handover {
  const handover: Handover = new Map();
  for (const param of draft.params) {
    const { role, slot, index } = param;
    const isGivenUp = role?.kind === "handles" && slot?.passed === "array" && slot.ownership === "consumed";
    const count = isGivenUp ? hiddenLength(param, draft) : undefined;
    if (count?.role?.kind === "length" && count.role.of.length === 1 && !count.role.cell)
      handover.set(index, { kind: "memory" }).set(count.index, AS_NUMBER);
  }
  return handover;
}
