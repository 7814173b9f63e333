// Runs the rules that turn one C function into a TypeScript signature. Earlier rules have first pick.

import type { CFunction } from "../../c/model.js";
import { resolve } from "../../c/types.js";
import { parameterNames } from "../../read/names/parameters.js";
import { backPointersOf } from "./back-pointers.js";
import { settleParamClosures } from "./closure-arguments.js";
import { type Context, type Draft, type DraftParam, draftOf } from "./context.js";
import { countedBytes } from "./counted.js";
import { decideFailure } from "./errors/failure.js";
import { measuredFields } from "./field-lengths.js";
import { decideKeeping, finishesOnDescriptor } from "./keeping.js";
import type { Call, FacadeClass, Param, Role, Value } from "./model.js";
import { noteOwnStructs } from "./own-structs.js";
import { decidePointing } from "./pointing.js";
import { resultOf } from "./result.js";
import { claimBuffers } from "./roles/buffers.js";
import { claimCallbacks } from "./roles/callbacks.js";
import { claimErrorOuts } from "./roles/error-outs.js";
import { claimFixed } from "./roles/fixed.js";
import { claimHandles } from "./roles/handles.js";
import { claimIndirect } from "./roles/indirect.js";
import { keepContents } from "./roles/kept-contents.js";
import { claimOuts } from "./roles/outs.js";
import { claimScalars } from "./roles/scalars.js";
import { decideTransfers } from "./roles/transfers.js";
import { spansOf } from "./spans.js";

const ROLE_RULES: ((draft: Draft) => void)[] = [
  claimFixed,
  claimIndirect,
  claimCallbacks,
  claimErrorOuts,
  claimBuffers,
  claimHandles,
  claimOuts,
  claimScalars,
];

const HIDDEN_ROLES = new Set<Role["kind"]>([
  "length",
  "fixed",
  "destructor",
  "destructorData",
  "outStruct",
  "errorOut",
]);

/** `adjust` has first pick of the parameters, for another form of the call. */
export function planCall(fn: CFunction, context: Context, adjust?: (draft: Draft) => void): Call {
  const draft = draftOf(fn, context);
  adjust?.(draft);
  for (const rule of ROLE_RULES) rule(draft);
  for (const param of draft.params) {
    // These are the keys of the result and of an error's `outputs`, which programs depend on.
    if (!param.c.name && param.override.name === undefined && isWritten(param.role as Role))
      param.name = parameterNames(fn)[param.index] as string;
  }
  const value = resultOf(draft);
  const params = draft.params.map((param) => paramOf(param, context));
  const makesHandle = productOf({ params, result: value }) !== undefined;
  decideTransfers(draft, makesHandle);
  keepContents(draft, makesHandle);
  const { result, failure, nothing } = decideFailure(draft, value);
  const keeping = decideKeeping(draft, makesHandle);
  settleParamClosures(draft);
  noteOwnStructs(draft);
  return {
    function: fn,
    ownership: draft.ownership,
    params,
    result,
    failure,
    nothing,
    keeping,
    backPointers: backPointersOf(params, keeping, context),
    spans: spansOf(draft),
    pointing: decidePointing(draft, value),
    mayCallBack: false,
    isByHand: (makesHandle && finishesOnDescriptor(draft)) || undefined,
    counted: countedBytes(draft, value),
    guesses: draft.guesses,
  };
}

function paramOf({ name, role, type }: DraftParam, context: Context): Param {
  const param: Param = { name, role: role as Role };
  const resolved = resolve(type);
  if (resolved.kind !== "record" || (role?.kind === "struct" && !role.class.isAlsoData)) return param;
  const measured = measuredFields(resolved.record, context);
  if (measured.length > 0) param.measured = measured;
  return param;
}

function isWritten(role: Role): boolean {
  const { kind } = role;
  return (
    kind === "out" || kind === "outStruct" || kind === "errorOut" || (kind === "length" && role.cell !== undefined)
  );
}

/** The first object that a call makes and the caller owns, and where it comes out. */
export function productOf({
  params,
  result,
}: Pick<Call, "params" | "result">): { class: FacadeClass; from: number | "result"; nullable: boolean } | undefined {
  let product = owned(result, "result");
  for (let index = 0; !product && index < params.length; index++) {
    const { role } = params[index] as Param;
    if (role.kind === "outStruct") product = { class: role.class, from: index, nullable: false };
    else if (role.kind === "out") product = owned(role.value, index);
  }
  return product;
}

function owned(value: Value | undefined, from: number | "result"): ReturnType<typeof productOf> {
  return value?.kind === "handle" && (value.release || value.isProduct)
    ? { class: value.class, from, nullable: value.nullable }
    : undefined;
}

/** The parameters whose values are part of what the call gives back. */
export function returnedParams({ params }: Pick<Call, "params">): number[] {
  const returned: number[] = [];
  params.forEach(({ role }, index) => {
    if (role.kind === "outStruct" || (role.kind === "out" && role.returned) || (role.kind === "length" && role.cell))
      returned.push(index);
  });
  return returned;
}

/** Whether the caller passes something for it. */
export function isVisible(role: Role): boolean {
  if (role.kind === "out") return role.initial;
  if ("gathered" in role) return false;
  return !HIDDEN_ROLES.has(role.kind);
}
