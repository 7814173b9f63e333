// `add(Doc **doc)` reads the pointer before it writes it, and often makes the object when it finds NULL.

import { pointee } from "../../../c/types.js";
import { classOf, type Draft, type DraftParam } from "../context.js";
import type { FacadeClass } from "../model.js";
import { type Handover, isConfigured } from "./handover.js";

export function isUpdatedHandle(param: DraftParam, draft: Draft): boolean {
  const { role, direction, slot } = param;
  const isRaw = role?.kind === "plain" && !role.orObject && slot?.ownership !== "consumed";
  return direction === "inout" && isRaw && !isConfigured(param) && targetOf(param, draft) !== undefined;
}

function targetOf({ type }: DraftParam, { context }: Draft): FacadeClass | undefined {
  const target = pointee(type);
  return target && classOf(target, context);
}

/** The form in which each such parameter is a result. Nothing tells who owns that, so it is never released. */
export function startedFromNull(draft: Draft): Handover {
  const handover: Handover = new Map();
  for (const param of draft.params) {
    if (!isUpdatedHandle(param, draft)) continue;
    const owner = targetOf(param, draft) as FacadeClass;
    handover.set(param.index, {
      kind: "out",
      value: { kind: "handle", class: owner, parents: [], nullable: true, unknown: true },
      cell: undefined,
      returned: true,
      initial: false,
    });
  }
  return handover;
}
