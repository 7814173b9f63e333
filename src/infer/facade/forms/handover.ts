// Gives the caller a parameter that the rules for roles hid.

import { amended } from "../../../amended.js";
import { pointee } from "../../../c/types.js";
import { arrayOf, isVoidPointer } from "../../../read/data-types.js";
import { acceptsNull, type Draft, type DraftParam } from "../context.js";
import type { Role } from "../model.js";

/** By the index of each parameter, the role that it gets instead. */
export type Handover = Map<number, Role>;

/** A reason not to hide a parameter. Unless it is `certain`, the form that hides it may be right, and stays. */
export interface Doubt {
  param: DraftParam;
  role: Role;
  certain: boolean;
  /** What the form that hides it takes for granted, as a clause. */
  assumed: string;
}

export const AS_NUMBER: Role = { kind: "plain" };

export function asNumbers(param: DraftParam, draft: Draft, isKept: boolean, minLength?: number): Role {
  return {
    kind: "buffer",
    array: arrayOf(param.type),
    nullable: acceptsNull(param, draft),
    retention: isKept ? "kept" : "call",
    ...(minLength && { minLength }),
  };
}

export function asObject(param: DraftParam, draft: Draft, { class: owner }: Role & { kind: "outStruct" }): Role {
  return { kind: "handle", class: owner, nullable: acceptsNull(param, draft), transfer: "none" };
}

/** Whether the config has settled what it is. */
export function isConfigured({ override }: DraftParam): boolean {
  return override.direction !== undefined || override.length !== undefined || override.as !== undefined;
}

export function isOutNumber({ role }: DraftParam): boolean {
  return role?.kind === "out" && role.returned && role.cell !== undefined;
}

/** Whether the caller passes an array for it, or a pointer that may be one. */
export function isData({ role, type }: DraftParam): boolean {
  if (role?.kind === "plain") return pointee(type) !== undefined && arrayOf(type) !== undefined;
  if (role?.kind === "handle") return role.orView === true;
  return role?.kind === "buffer" || role?.kind === "structs" || role?.kind === "handles" || role?.kind === "strings";
}

/** Makes a draft like `base`, but for `handover`. Data keeps its role, which it may owe to a length that now stays. */
export function like(base: Draft, handover: Handover): (draft: Draft) => void {
  const hasClosure = base.params.some(({ role }) => role?.kind === "callback");
  return (draft) => {
    for (const param of draft.params) {
      const before = base.params[param.index] as DraftParam;
      // A closure's arguments depend on its user data, so the rule for closures must find that again.
      const isFixed = before.role?.kind === "fixed" && !(hasClosure && isVoidPointer(before.type));
      const isCopied = before.role?.kind === "string" || before.role?.kind === "length" || isFixed;
      const role = handover.get(param.index) ?? (isCopied || isData(before) ? before.role : undefined);
      if (role) param.role = amended(role, {});
      if (handover.has(param.index) && param.slot?.out) param.slot = undefined;
    }
  };
}
