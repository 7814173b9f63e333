// Compares what the config asks of a call or a class with what became of it. To restate a decision is no fault.

import type { CFunction } from "../../c/model.js";
import type { ClassOverride, FunctionOverride, Overrides, ParamOverride, SlotOverride } from "../../config/options.js";
import { InputError, type Warn } from "../../diagnostics.js";
import { handleTypesByName } from "../../read/handle-type.js";
import { isVisible } from "./call.js";
import { unmetByClosure } from "./closure-arguments.js";
import { isKept } from "./keeping.js";
import type { Call, Facade, Role, Value } from "./model.js";

export type Fault = [key: string, cause: string, isTolerated?: boolean];

const ADDED_SINCE_RELEASE = new Set<keyof (FunctionOverride & ParamOverride & ClassOverride)>([
  "replaces",
  "ends",
  "code",
  "borrowedFrom",
  "when",
  "minLength",
  "lent",
  "moves",
  "waitsForItems",
  "givesNull",
  "fields",
]);

/** Version 0.1.0 passed over these faults in the keys that it had, so a config that has one gets only a warning. */
export function tolerating(faults: Fault[]): Fault[] {
  return faults.map(([key, cause]) => [key, cause, !ADDED_SINCE_RELEASE.has(key.split(".").at(-1) as never)]);
}

export type Reported = [fault: Parameters<Warn>[0], isTolerated: boolean | undefined];

export function report(faults: Reported[], warn: Warn): void {
  const refused = faults.flatMap(([fault, isTolerated]) => (isTolerated ? [] : fault));
  if (refused.length > 0) throw new InputError(...refused);
  for (const [fault] of faults) warn(fault);
}

const keysOf = (override: object): string[] =>
  Object.entries(override).flatMap(([key, value]) => (value === undefined ? [] : key));

export function unmetByCall(call: Call, { replaces, result, ends, code }: FunctionOverride): Fault[] {
  const faults: Fault[] = [];
  const { keeping, failure } = call;
  if (replaces && !keeping?.replacedBy)
    faults.push(["replaces", "C keeps nothing of it that a later call could replace"]);
  if (ends?.length && !failure?.ends) faults.push(["ends", "it does not throw for any of these"]);
  if (code !== undefined && code !== false && typeof failure?.code?.from !== "number")
    faults.push(["code", "the call never throws, or that is no out-parameter for an integer"]);
  if (result?.moves !== undefined && !canBeAsked(call, "result")) faults.push(["result.moves", NO_LIST_TO_ASK_FOR]);
  if (result?.as && !call.result && failure?.test)
    faults.push(["result.as", "the result is a status, which is dropped unless `fails` is false"]);
  if (result && !lends(result, call.result, call, "result"))
    faults.push(["result.borrowedFrom", "it is no borrowed handle, and no struct with pointers"]);
  return faults;
}

export function unmetByParam(call: Call, index: number, override: ParamOverride): Fault[] {
  const { direction, kept, value, nullable, keptOnFailure, enum: group } = override;
  const role = call.params[index]?.role as Role;
  if (value !== undefined) {
    const others = keysOf(override).filter((key) => !HARMLESS_WITH_VALUE.has(key as keyof ParamOverride));
    return others.map((key) => [key, "`value` hides the parameter"]);
  }
  const faults: Fault[] = [];
  const isHidden = !isVisible(role);
  if (direction === "in" && isHidden && (role.kind !== "length" || role.cell))
    faults.push(["direction", "it stays hidden; as a buffer's length it needs `length: false` on that buffer"]);
  if (direction === "inout" && role.kind === "out" && !role.initial)
    faults.push(["direction", "the façade cannot pass a value in through it"]);
  const outlasts = isKept(role) || ("retention" in role && role.retention === "given");
  const isTaken = role.kind === "memory" || (role.kind === "handle" && role.transfer !== "none");
  if (kept && !outlasts && !isTaken)
    faults.push(["kept", isHidden ? "it is hidden" : "C is given a copy that lasts for the call"]);
  if (kept === false && isKept(role))
    faults.push(["kept", "it comes with a destructor, or is linked to another argument"]);
  if (nullable === true && role.kind === "memory") faults.push(["nullable", "it is given up; pass `nullptr` for NULL"]);
  if (override.minLength !== undefined && !call.bounds?.some(({ of, least }) => of === index && least !== undefined))
    faults.push(["minLength", "the caller passes no array for it"]);
  if (override.moves !== undefined && !canBeAsked(call, index)) faults.push(["moves", NO_LIST_TO_ASK_FOR]);
  faults.push(...unmetByClosure(role, override));
  if (group && isHidden && role.kind !== "out") faults.push(["enum", "it is hidden"]);
  if (keptOnFailure && !(isTaken && call.failure))
    faults.push(["keptOnFailure", "it is not consumed by a call that can fail"]);
  if (!lends(override, role.kind === "out" ? role.value : undefined, call, index))
    faults.push(["borrowedFrom", "it receives no borrowed handle, and no struct with pointers"]);
  return faults;
}

const NO_LIST_TO_ASK_FOR = "it is no lent list of structs, or the call cannot be repeated";

function canBeAsked({ list }: Call, at: number | "result"): boolean {
  return list?.of === at && list.canBeAsked === true;
}

const HARMLESS_WITH_VALUE = new Set<keyof ParamOverride>(["value", "name", "nullable", "enum"]);

function lends({ borrowedFrom }: SlotOverride, value: Value | undefined, call: Call, at: number | "result"): boolean {
  const isBorrowed = (value?.kind === "handle" || value?.kind === "handles") && !value.release;
  return !borrowedFrom?.length || isBorrowed || call.pointing?.given.includes(at) === true;
}

const OF_OWNERSHIP = new Set<keyof ParamOverride>(["ownership", "release", "nullable"]);

/** For a function with no member, only what decides ownership still counts. */
export function unmetByHidden(fn: CFunction, { params = {}, replaces, ends, code }: FunctionOverride): Fault[] {
  const ofParams = Object.entries(params).flatMap(([name, each]) =>
    keysOf(each).flatMap((key) => (OF_OWNERSHIP.has(key as keyof ParamOverride) ? [] : `params.${name}.${key}`)),
  );
  return [...keysOf({ replaces, ends, code }), ...ofParams].map((key) => [key, `${fn.name} has no member`]);
}

export function checkClasses({ classes, bindings }: Facade, overrides: Overrides["classes"], warn: Warn): void {
  const entries = Object.entries(overrides ?? {});
  const types = entries.length > 0 ? handleTypesByName(bindings.model) : undefined;
  const faults = entries.flatMap(([name, { release: _, ...others }]) => {
    const type = types?.get(name);
    if (classes.some((each) => each.type === type || (each.text && each.type.name === name))) return [];
    const found = tolerating(keysOf(others).map((key) => [key, `${name} has no class`]));
    return found.map(
      ([key, cause, isTolerated]): Reported => [
        {
          message: `classes.${name}.${key} in the config has no effect: ${cause}`,
          configPath: ["classes", name, key],
          place: type?.place,
          hint: "Only a type that some bound function takes or gives by pointer has one.",
        },
        isTolerated,
      ],
    );
  });
  report(faults, warn);
}
