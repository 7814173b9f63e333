// What becomes of the objects in an array, behind `...`, beside a flag, and of structs that are passed by value.

import type { CType } from "../../c/model.js";
import { pointee, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import * as lex from "../../read/lexicon/index.js";
import type { Flagged, Slot } from "../ownership/model.js";
import { productOf } from "./call.js";
import { type Context, classOf } from "./context.js";
import type { Call, Param } from "./model.js";

export function decideHanding(call: Call, context: Context): void {
  const { params, ownership, result, overloads = [] } = call;
  for (const each of overloads) decideHanding(each.call, context);
  if (call.former) decideHanding(call.former.call, context);
  params.forEach((param, index) => {
    const slot = ownership.params[index];
    if (slot?.passed === "array") handItems(call, index, slot, context);
    const { role } = param;
    if (role.kind !== "handle") return;
    if (ownership.endsAll) Object.assign(role, { transfer: "destroyed", heir: undefined });
    // It may be on its way somewhere, with all that it keeps.
    if (role.byAddress && (role.transfer === "destroyed" || role.transfer === "adopted"))
      Object.assign(role, { transfer: "consumed", heir: heirOf(call, index) });
  });
  const [first] = params;
  if (ownership.endsAll && call.function.type.variadic && first?.role.kind === "handle")
    call.endsVarargs = first.role.class;
  for (const each of ownership.flagged ?? []) handIfFlagged(call, each);
  checkFlags(call, context);
  for (const [at, slot] of ownership.byValue ?? []) {
    if (at !== "result") handValue(call, at, slot);
    else if (result?.kind === "struct" && slot.release) result.releasedBy = slot.release;
  }
}

function heirOf(call: Call, index: number): number | "product" | undefined {
  if (productOf(call)) return "product";
  const holder = call.params.findIndex(
    ({ role }, at) => at !== index && role.kind === "handle" && (role.transfer === "none" || role.transfer === "kept"),
  );
  return holder < 0 ? undefined : holder;
}

function handItems(call: Call, index: number, slot: Slot, context: Context): void {
  const param = call.params[index] as Param;
  const element = classOf(pointee(call.function.type.params[index]?.type as CType) as CType, context);
  const isConfigured = context.overrides.param(call.function, index).ownership !== undefined;
  if (element && isConfigured && param.role.kind === "plain")
    param.role = { kind: "handles", class: element, nullable: false };
  if (param.role.kind !== "handles") return;
  const { ending } = context.ownership.api.of(call.function);
  const isDestroyed = ending?.subject.at === index && ending.rank >= lex.RANK.cleanup;
  param.handing = {
    kind: "items",
    transfer: slot.ownership === "unknown" ? "unknown" : isDestroyed ? "destroyed" : "consumed",
    heir: isDestroyed ? undefined : (slot.adoptedBy ?? heirOf(call, index)),
    keptOnFailure: slot.keptOnFailure === true,
  };
}

function handIfFlagged(call: Call, { param: index, flag, ends, value }: Flagged): void {
  const param = call.params[index] as Param;
  const { kind } = param.role;
  const flagKind = call.params[flag]?.role.kind;
  const isFlag = flagKind === "plain" || flagKind === "boolean" || flagKind === "fixed";
  const isMemory =
    kind === "buffer" || kind === "plain" || kind === "string" || kind === "strings" || kind === "structs";
  if (isFlag && kind === "handle")
    param.handing = { kind: "flagged", flag, ...(value && { value }), ends, heir: heirOf(call, index) };
  else if (isFlag && isMemory) param.handing = { kind: "neverGiven", flag, ...(value && { value }) };
}

function checkFlags({ params, function: fn }: Call, { overrides }: Context): void {
  params.forEach(({ handing }, index) => {
    if (overrides.param(fn, index).when === undefined || handing?.kind === "flagged" || handing?.kind === "neverGiven")
      return;
    throw new InputError({
      ...inConfig(
        ["functions", fn.name, "params", `${fn.type.params[index]?.name ?? index}`, "when"],
        "it has no effect",
      ),
      place: fn.place,
      hint: "Set `when` on one handle or buffer, and name a flag that the caller passes.",
    });
  });
}

function handValue({ params, function: fn }: Call, index: number, { ownership }: Slot): void {
  const param = params[index] as Param;
  const resolved = resolve(fn.type.params[index]?.type as CType);
  if (resolved.kind !== "record") return;
  const use = ownership === "consumed" ? "ended" : ownership === "unknown" ? "unknown" : "read";
  param.handing = { kind: "value", record: resolved.record, use };
}
