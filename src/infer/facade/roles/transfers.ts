// What becomes of an object that is passed to a call.

import { pointee } from "../../../c/types.js";
import { hasField } from "../../../read/handle-type.js";
import type { Draft, DraftParam } from "../context.js";
import { handleIsKept, isInstalledTable, isSaidToLast, makesOwned } from "../kept-arguments.js";
import type { HandleRole } from "../model.js";

/** Runs once it is known whether the call makes a handle that could take its arguments over. */
export function decideTransfers(draft: Draft, makesHandle: boolean): void {
  const handles = draft.params.filter(({ role }) => role?.kind === "handle");
  for (const param of handles) {
    const role = param.role as HandleRole;
    const { ownership = "borrowed", adoptedBy, keptOnFailure } = param.slot ?? {};
    const isFirst = param === handles[0];
    if (ownership !== "consumed" && ownership !== "unknown") {
      if (param.override.kept ?? isKept(param, role, { isFirst, makesHandle }, draft)) role.transfer = "kept";
      continue;
    }
    if (ownership === "unknown") role.transfer = "unknown";
    else if (adoptedBy !== undefined) role.transfer = "adopted";
    else role.transfer = isFirst && !makesHandle ? "destroyed" : "consumed";

    const holder = handles.find((other) => other !== param && other.slot?.ownership !== "consumed");
    const heir = adoptedBy ?? (makesHandle ? "product" : holder?.index);
    if (heir !== undefined && role.transfer !== "destroyed") role.heir = heir;
    if (param.override.keptOnFailure ?? keptOnFailure) role.keptOnFailure = true;
    if (!role.class.storage || !isFreedByAddress(role, draft)) continue;
    const heirRole = typeof heir === "number" ? draft.params[heir]?.role : undefined;
    if (heirRole?.kind === "handle" && isFreedByAddress(heirRole, draft)) role.sparesHeir = true;
  }
}

function isFreedByAddress({ class: owner }: HandleRole, { context }: Draft): boolean {
  return context.ownership.handles.get(owner.type)?.lateReleasers !== undefined;
}

function isKept(
  param: DraftParam,
  { class: owner, holdsError }: HandleRole,
  { isFirst, makesHandle }: { isFirst: boolean; makesHandle: boolean },
  draft: Draft,
): boolean {
  if (holdsError) return false;
  const isParent = makesHandle && !owner.valueLike;
  if (!isParent && isSaidToLast(param, draft) && (owner.valueLike || draft.params.length > 1)) return true;
  // Any other handle is the parent of what is made. Settings are copied, but not what they point to.
  if (makesHandle) return owner.valueLike && hasField(owner.type, pointee) && makesOwned(draft);
  return isFirst ? isInstalledTable(owner, draft) : handleIsKept(param, owner, draft);
}
