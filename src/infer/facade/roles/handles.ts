// Arguments that are objects of a class, and structs that the call fills.

import { resolve } from "../../../c/types.js";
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
