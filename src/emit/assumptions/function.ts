// What the binding assumes of one function, from its verdicts and from every form that it has in the façade.

import { lowerCall } from "../../backend/index.js";
import { shimSymbol, takesAddress } from "../../backend/shim-call.js";
import type { CFunction, CType } from "../../c/model.js";
import { callbackOf, integerOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { SEEN } from "../../facts/seen.js";
import { signatureOf } from "../../facts/signature.js";
import type { Bindings } from "../../infer/bindings/model.js";
import type { Call, PointerValue, Role, Test, Value } from "../../infer/facade/model.js";
import type { FunctionOwnership, OwnershipModel, Slot } from "../../infer/ownership/model.js";
import { handleName, handleTypeOf } from "../../read/handle-type.js";
import type { AssumedFunction, AssumedSlot, AssumedType } from "./model.js";

export interface Assuming {
  bindings: Bindings;
  ownership: OwnershipModel;
  types: Record<string, AssumedType>;
  /** The functions that do nothing but release. */
  releasers: Set<string>;
}

const COPIED = new Set<Value["kind"] | undefined>(["string", "strings", "array"]);

export function assume(fn: CFunction, calls: Call[], scope: Assuming): AssumedFunction {
  const [main] = calls;
  const forms = calls.some(({ overloads }) => overloads) ? calls.flatMap(formsOf) : calls;
  const verdicts = scope.ownership.functions.get(fn) as FunctionOwnership;
  const callee = fn.call?.callee ?? fn;
  const symbol = scope.bindings.shimmed.has(callee) ? shimSymbol(callee) : callee.symbol;
  const realOf = (index: number) => fn.call?.args.findIndex((arg) => "param" in arg && arg.param === index) ?? index;
  const position = positionsOf(callee, scope.bindings);
  const argOf = (index: number): number => position(realOf(index));

  const given = verdicts.result ?? verdicts.byValue?.get("result");
  const isCopied = calls.length > 0 && calls.every(({ result }) => COPIED.has(result?.kind));
  const result =
    given &&
    outputOf(
      given,
      fn.type.result,
      isCopied,
      calls.map((call) => call.result),
    );
  const params = fn.type.params.map(({ name }, index) => {
    const real = realOf(index);
    const arg = position(real);
    const slot = arg < 0 ? undefined : paramOf(fn, index, verdicts, forms, scope);
    if (!slot) return undefined;
    const { flag, value } = verdicts.flagged?.find(({ param }) => param === index) ?? {};
    if (flag !== undefined) slot.when = argOf(flag);
    if (value) Object.assign(slot, "bit" in value ? { has: `${value.bit}` } : { is: `${value.equals}` });
    if (arg !== index) slot.arg = arg;
    if (real !== index) slot.real = real;
    return Object.assign({ name }, slot);
  });
  const hasSlots = result !== undefined || params.some(Boolean);
  const { owner, replacedBy, isDoubtful } = main?.keeping ?? {};
  const keys = replacedBy && !isDoubtful && owner !== "product" ? [owner, ...replacedBy] : undefined;
  return {
    signature: hasSlots ? signatureOf(callee) : undefined,
    symbol: symbol === fn.name ? undefined : symbol,
    calls: fn.call?.callee.name,
    throws: (main?.failure && params.some((slot) => slot?.takes)) || undefined,
    fails: hasSlots ? failureOf(main?.failure?.test) : undefined,
    callsBack: (params.some((each) => each?.writable) && forms.some(runsClosures)) || undefined,
    endsAll: verdicts.endsAll || undefined,
    replacedBy: keys?.flatMap((each) => (typeof each === "number" ? argOf(each) : [])).join(),
    result,
    params,
  };
}

function formsOf(call: Call): Call[] {
  return [call, ...(call.overloads ?? []).filter(({ through }) => !through).map((each) => each.call)];
}

/** Where each of a function's arguments stands in the native call. Only a struct by value can move the others. */
function positionsOf(callee: CFunction, { shimmed, model }: Bindings): (index: number) => number {
  if (shimmed.has(callee)) return (index) => (index < 0 ? index : index + Number(takesAddress(callee)));
  const { params } = callee.type;
  const slots =
    params.some(({ type }) => resolve(type).kind === "record") && lowerCall(callee.type, model.target)?.slots;
  return (index) => (index >= params.length ? -1 : slots ? slots.findIndex(({ param }) => param === index) : index);
}

function runsClosures({ mayCallBack, params }: Call): boolean {
  return mayCallBack || params.some(({ role }) => role.kind === "callback");
}

function failureOf(test: Test | undefined): AssumedFunction["fails"] {
  if (test?.kind === "negative") return "negative";
  if (test?.kind === "noneOf") return "nonzero";
  return test?.kind === "oneOf" && test.codes.includes(0) ? "zero" : undefined;
}

function typeName(type: CType | undefined): string | undefined {
  const resolved = type && resolve(type);
  const handle = resolved?.kind === "record" ? resolved.record : type && handleTypeOf(type);
  return handle && handleName(handle);
}

function isSettled({ ownership, evidence }: Slot): true | undefined {
  return (ownership === "unknown" && evidence[0]?.startsWith(SEEN)) || undefined;
}

/** An object behind a `void *` has its releaser from its class, whatever the verdict is. */
function outputOf(slot: Slot, type: CType, isCopied: boolean, values: (Value | undefined)[]): AssumedSlot {
  const { ownership, likelyRelease } = slot;
  const ofClass = values.find((value) => value?.kind === "handle" && value.release) as PointerValue | undefined;
  const release = slot.release ?? ofClass?.release;
  return {
    gives: release ? "owned" : ownership === "borrowed" ? ownership : "unknown",
    settled: isSettled(slot),
    type: typeName(type),
    release: release?.name ?? likelyRelease,
    copied: isCopied || undefined,
    byValue: resolve(type).kind === "record" || undefined,
  };
}

function paramOf(
  fn: CFunction,
  index: number,
  verdicts: FunctionOwnership,
  forms: Call[],
  scope: Assuming,
): AssumedSlot | undefined {
  const type = fn.type.params[index]?.type as CType;
  const target = pointee(type);
  const slot = verdicts.params[index] ?? verdicts.byValue?.get(index);
  if (callbackOf(type) || (!target && slot?.ownership !== "consumed")) return undefined;
  const roles = forms.map(({ params }) => params[index]?.role).filter((role) => role !== undefined);
  if (slot?.out) {
    const isCopied = roles[0]?.kind === "errorOut" || (roles[0]?.kind === "out" && COPIED.has(roles[0].value.kind));
    const values = roles.map((role) => (role.kind === "out" ? role.value : undefined));
    return { writable: true, ...outputOf(slot, target as CType, isCopied, values) };
  }
  const handle = (target && typeName(target)) || typeName(type);
  const isObject =
    roles.some(({ kind }) => kind === "handle") || (handle && !roles.some(({ kind }) => kind === "buffer"));
  if (slot?.destructor !== undefined || roles.some((role) => "retention" in role && role.retention === "given"))
    return undefined;
  const isReleaser = scope.releasers.has(fn.name) || scope.releasers.has(fn.call?.callee.name ?? "");
  const isEnded = (isReleaser && fn.type.params.length === 1) || roles.some((role) => isEndedBy(role));
  const takes =
    slot?.ownership === "unknown" ? "unknown" : slot?.ownership === "consumed" || isEnded ? "consumed" : "borrowed";
  if (isObject || takes !== "borrowed") {
    const record = target && resolve(target);
    const refers = !verdicts.result && scope.ownership.handles.get(handleTypeOf(type) as never)?.ref === fn;
    return {
      takes,
      settled: slot && isSettled(slot),
      type: handle,
      does: takes === "consumed" && isReleaser ? "release" : refers ? "refer" : undefined,
      spared: slot?.keptOnFailure || undefined,
      size: record?.kind === "record" ? record.record.layout?.size : undefined,
      byValue: target ? undefined : true,
    };
  }
  return lentOf(type, index, roles, forms);
}

function isEndedBy(role: Role): boolean {
  if (role.kind === "handle") return role.transfer === "destroyed" || role.transfer === "consumed";
  return role.kind === "memory" || (role.kind === "plain" && role.orObject === "ended");
}

function counterOf(index: number, { params, function: fn }: Call): AssumedSlot["counter"] {
  if (params.some(({ role }) => role.kind === "length" && role.of.includes(index))) return true;
  const at = [index + 1, index - 1].find(
    (each) => params[each]?.role.kind === "plain" && integerOf(fn.type.params[each]?.type as CType),
  );
  return at === undefined ? undefined : (fn.type.params[at]?.name ?? String(at));
}

function lentOf(type: CType, index: number, roles: Role[], forms: Call[]): AssumedSlot {
  const isKept = roles.some((role) => ("retention" in role ? role.retention !== "call" : "kept" in role && role.kept));
  const [role] = roles;
  return {
    lends: isKept ? "kept" : forms.some(({ pointing }) => pointing?.memory) ? "struct" : "call",
    writable: !pointsToConst(type) || undefined,
    counter: role?.kind === "buffer" && !pointsToConst(type) ? counterOf(index, forms[0] as Call) : undefined,
    packed:
      role?.kind === "strings" ? "table" : role?.kind === "string" && role.encoding !== "utf8" ? "block" : undefined,
  };
}
