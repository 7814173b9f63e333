// Plans a function with some of its pointers as objects.

import type { CFunction } from "../../../c/model.js";
import * as lex from "../../../read/lexicon/index.js";
import type { FunctionOwnership } from "../../ownership/model.js";
import { productOf } from "../call.js";
import type { Context } from "../context.js";
import { planForms } from "../forms/index.js";
import { decideHanding } from "../handing.js";
import type { Call, FacadeClass, HandleRole, Param, Value } from "../model.js";
import type { Kind, Use } from "./model.js";

/** The usual rules run with these pointers left raw. Each is then given its class. */
export function planWithObjects(fn: CFunction, uses: Use[], classes: Map<Kind, FacadeClass>, context: Context): Call {
  const call = planForms(fn, withRawPointers(fn, uses, context));
  for (const form of [call, ...(call.overloads ?? []).map((each) => each.call)])
    giveClasses(form, uses, classes, context);
  decideHanding(call, context);
  return call;
}

/** As a plain function, with these pointers left raw. */
export function planWithPointers(fn: CFunction, uses: Use[], context: Context): Call {
  const call = planForms(fn, withRawPointers(fn, uses, context));
  decideHanding(call, context);
  return call;
}

function giveClasses(call: Call, uses: Use[], classes: Map<Kind, FacadeClass>, context: Context): void {
  const { function: fn } = call;
  const { params } = call;
  const inputs = uses.filter(({ at, slot }) => at !== "result" && !slot.out && params[at]?.role.kind !== "fixed");
  const makes = uses.some(({ slot }) => slot.release);
  const { words } = context.ownership.api.of(fn);
  const first = params.findIndex(({ role }, at) => role.kind === "handle" || inputs.some((use) => use.at === at));

  for (const { kind, at, slot } of inputs) {
    const index = at as number;
    const role: HandleRole = {
      kind: "handle",
      class: classes.get(kind) as FacadeClass,
      nullable: call.ownership.nullable[index] ?? false,
      transfer: "none",
    };
    const heir = makes ? "product" : index === first ? undefined : first;
    const mayBeKept = !kind.text && index !== first && (words.has(lex.INSTALLS) || words.has(lex.HOLDS_ON));
    if (slot.ownership === "unknown") Object.assign(role, { transfer: "unknown", heir });
    else if (slot.ownership === "consumed")
      Object.assign(role, { transfer: heir === undefined ? "destroyed" : "consumed", heir });
    else if (context.overrides.param(fn, index).kept ?? mayBeKept) {
      role.transfer = "kept";
      call.keeping ??= { owner: "process", replacedBy: undefined };
    }
    (params[index] as Param).role = role;
  }
  for (const use of uses) {
    const { kind, at, slot, guess } = use;
    const role = at === "result" ? undefined : params[at]?.role;
    if (inputs.includes(use) || (role && role.kind !== "out")) continue;
    // New text is a copy, and needs nothing.
    const lenders = inputs.filter((each) => each.slot.ownership !== "consumed" && !(each.kind.text && slot.release));
    const value = objectOf(role ? role.value : call.result, classes.get(kind) as FacadeClass, lenders);
    if (role) role.value = value;
    else call.result = value;
    if (guess) call.guesses.push(guess);
  }
  if (call.keeping?.owner === "process") {
    if (productOf(call)) call.keeping = { owner: "product", replacedBy: undefined };
    else if (first >= 0) call.keeping.owner = first;
  }
}

function objectOf(raw: Value | undefined, owner: FacadeClass, lenders: Use[]): Value {
  const given = lenders.map(({ at }) => at as number);
  if (raw?.kind !== "memory") return { kind: "handle", class: owner, parents: given, nullable: true };
  const parents = owner.independent ? [] : [...raw.parents, ...given];
  return { kind: "handle", class: owner, parents, nullable: raw.nullable, release: raw.release };
}

function withRawPointers(fn: CFunction, uses: Use[], context: Context): Context {
  const { ownership, overrides } = context;
  const known = ownership.functions.get(fn) as FunctionOwnership;
  const slotAt = (at: Use["at"]) => uses.find((use) => use.at === at)?.slot;
  const verdicts = {
    ...known,
    result: slotAt("result") ?? known.result,
    params: known.params.map((slot, at) => slotAt(at) ?? slot),
  };
  return {
    ...context,
    ownership: { ...ownership, functions: new Map(ownership.functions).set(fn, verdicts) },
    overrides: {
      ...overrides,
      function(each) {
        const override = overrides.function(each);
        return each === fn && slotAt("result")
          ? { ...override, result: { ...override.result, as: "pointer", length: false } }
          : override;
      },
      param(each, at) {
        const override = overrides.param(each, at);
        return each === fn && slotAt(at) ? { ...override, as: "pointer", length: false } : override;
      },
    },
  };
}
