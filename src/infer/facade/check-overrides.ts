// Refuses what the config says of a function and the façade cannot do, which would otherwise pass in silence.

import type { CFunction, CType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { callbackOf, integerOf, pointee } from "../../c/types.js";
import type { FunctionOverride, ParamOverride, SlotOverride } from "../../config/options.js";
import type { Warn } from "../../diagnostics.js";
import { paramIndex } from "../overrides.js";
import {
  type Fault,
  type Reported,
  report,
  tolerating,
  unmetByCall,
  unmetByHidden,
  unmetByParam,
} from "./check-effects.js";
import type { Call, Role, Value } from "./model.js";

type Kind = (Role | Value)["kind"];

const UNMEASURED = new Set<Kind>(["plain", "memory", "handle"]);

/** What a pointer must have become. The other values of `as` are for integers. */
const KINDS: Partial<Record<NonNullable<SlotOverride["as"]>, Kind[]>> = {
  string: ["string"],
  utf16: ["string"],
  strings: ["strings"],
  bytes: ["buffer", "array"],
  pointer: ["plain", "memory"],
};

/** Only exact names are checked here: a glob may well match functions that some of its settings do not apply to. */
export function checkOverrides(
  bound: CFunction[],
  calls: Call[],
  overrides: Record<string, FunctionOverride>,
  warn: Warn,
  withFacts: (call: Call) => Call,
): void {
  if (Object.keys(overrides).length === 0) return;
  const planned = new Map(calls.map((call) => [call.function, call]));
  const faults = bound.flatMap((fn) => {
    if (!Object.hasOwn(overrides, fn.name)) return [];
    const override = overrides[fn.name] as FunctionOverride;
    const call = planned.get(fn);
    const found = call
      ? faultsEitherWay(call, override, withFacts)
      : [...faultsOfHidden(override), ...tolerating(unmetByHidden(fn, override))];
    return found.map(
      ([key, cause, isTolerated]): Reported => [
        {
          message: `functions.${fn.name}.${key} in the config has no effect: ${cause}`,
          configPath: ["functions", fn.name, ...key.split(".")],
          place: fn.place,
          hint: "Remove it, or set it on something that it applies to.",
        },
        isTolerated,
      ],
    );
  });
  report(faults, warn);
}

/** A setting may be about what only facts show, and must not start to fail when they are learnt. */
function faultsEitherWay(call: Call, override: FunctionOverride, withFacts: (call: Call) => Call): Fault[] {
  const faults = faultsOfCall(call, override);
  const others = faults.length > 0 ? faultsOfCall(withFacts(call), override) : [];
  return faults.filter(([key]) => others.some(([other]) => other === key));
}

function faultsOfHidden(override: FunctionOverride): Fault[] {
  const keys = (["name", "class", "fails"] as const).filter((key) => override[key] !== undefined);
  return keys.map((key) => [key, "the function has no member, since `dispose()` or a macro stands for it"]);
}

export function faultsOfCall(call: Call, whole: FunctionOverride): Fault[] {
  const { result, params = {} } = whole;
  const { type } = call.function;
  const within = (path: string, faults: Fault[]): Fault[] =>
    faults.map(([key, ...rest]) => [`${path}.${key}`, ...rest]);
  return [
    ...tolerating(unmetByCall(call, whole)),
    ...within("result", result ? faultsOfSlot(unlisted(result, call, "result"), type.result, call.result) : []),
    ...Object.entries(params).flatMap(([key, override]) => {
      const index = paramIndex(call.function, key) as number;
      const faults = faultsOfParam(
        unlisted(override, call, index),
        type.params[index]?.type as CType,
        call.params[index]?.role as Role,
      );
      return within(`params.${key}`, faults.length > 0 ? faults : tolerating(unmetByParam(call, index, override)));
    }),
  ];
}

/** The length of an array of structs has acted on the call, and not on the value. */
function unlisted<T extends SlotOverride>(override: T, { list }: Call, at: number | "result"): T {
  return list?.of === at ? { ...override, length: undefined } : override;
}

function faultsOfParam(override: ParamOverride, type: CType, role: Role): Fault[] {
  const { direction, kept, enum: group } = override;
  const spelled = `\`${spellType(type)}\``;
  const isOut = role.kind === "out";
  const faults = faultsOfSlot(override, isOut ? (pointee(type) as CType) : type, isOut ? role.value : role);
  const isWritten = isOut || role.kind === "outStruct" || (role.kind === "length" && role.cell !== undefined);
  // The caller's own buffer or object is written in place.
  const isInPlace = role.kind === "buffer" || (role.kind === "handle" && direction === "inout");
  if (direction && direction !== "in" && !isWritten && !isInPlace) {
    faults.push(["direction", `the façade cannot give back what C writes through ${spelled}`]);
  }
  if (kept && (!pointee(type) || isWritten)) faults.push(["kept", "the caller passes no memory for it"]);
  if (group && !integerOf(isOut ? (pointee(type) as CType) : type)) faults.push(["enum", `${spelled} is no integer`]);
  return faults;
}

function faultsOfSlot({ as, length, nullable }: SlotOverride, type: CType, became: Value | Role | undefined): Fault[] {
  const spelled = `\`${spellType(type)}\``;
  const faults: Fault[] = [];
  const kinds = as && KINDS[as];
  if (as && !(kinds ? pointee(type) && became && kinds.includes(became.kind) : integerOf(type))) {
    faults.push(["as", `${spelled} cannot be given as ${as}`]);
  }
  if (nullable !== undefined && !pointee(type)) faults.push(["nullable", `${spelled} is no pointer`]);
  else if (nullable === false && became?.kind === "plain") faults.push(["nullable", "it stays a raw pointer"]);
  const isMeasurable = pointee(type) && !callbackOf(type) && !UNMEASURED.has(became?.kind ?? "plain");
  if (length !== undefined && length !== false && !isMeasurable) faults.push(["length", `${spelled} is no array`]);
  return faults;
}
