// Arguments that are objects of a class, and structs that the call fills.

import { pointee, resolve } from "../../../c/types.js";
import type { Input } from "../../../read/model.js";
import { isLengthOf } from "../../../read/signature/lengths.js";
import { acceptsNull, classOf, type Draft, type DraftParam, releaseNeeds, unclaimed } from "../context.js";
import { isFilled } from "./filled.js";

export function claimHandles(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    const resolved = resolve(param.type);
    const byValue = resolved.kind === "record" ? draft.context.classes.get(resolved.record) : undefined;
    const owner = classOf(param.type, draft.context);
    if (byValue) param.role = { kind: "struct", class: byValue };
    else if (owner && isFilled(param, owner, draft)) {
      const { initializes } = draft.ownership;
      const setUp = initializes?.param === param.index && owner.storage?.initialized === true;
      const clear = initializes?.param === param.index ? initializes.clear : owner.storage?.clear;
      param.role = { kind: "outStruct", class: owner, clear, setUp, parents: [] };
    } else if (owner) {
      param.role = { kind: "handle", class: owner, nullable: acceptsNull(param, draft), transfer: "none" };
      if (isCallersMemory(param, draft)) param.role.orView = true;
    }
  }
  for (const { role } of draft.params) {
    if (role?.kind !== "outStruct" || role.class.independent) continue;
    const parents = parentsOf(draft);
    if (role.setUp) role.parents = parents;
    // `timer_init(loop, &timer)` links the struct into the loop, which then points to it.
    else if (draft.words.includes("init") && parents.length > 0) role.linked = true;
  }
}

/** A library may have a typedef of `void *` for the samples that it is given. */
function isCallersMemory({ type, index, slot }: DraftParam, { reading }: Draft): boolean {
  if (index === 0 || slot?.ownership !== "borrowed" || resolve(pointee(type) ?? type).kind !== "void") return false;
  const handle = reading.api.handleOf(type);
  const isMeasured = ({ fn, at, param }: Input): boolean => at > 0 && isLengthOf(fn.params[at + 1], param);
  return handle?.outputs.length === 0 && handle.inputs.some(isMeasured);
}

/** The arguments that something made by this call may depend on. */
export function parentsOf({ params, ownership }: Draft): number[] {
  const isContext = (index: number): boolean =>
    [ownership.result, ...ownership.params].some((slot) => releaseNeeds(slot?.release, index));
  const survives = ({ slot }: DraftParam): boolean => slot?.ownership !== "consumed";
  const handles = params.filter((param) => param.role?.kind === "handle" && survives(param));
  const lasting = handles.filter(
    ({ role, index }) => role?.kind === "handle" && (!role.class.valueLike || isContext(index)),
  );
  return lasting.map(({ index }) => index);
}
