// Ties the config's overrides, which are keyed by C names and globs, to the declarations they are about.

import type { CFunction, CModel, CType, FunctionType } from "../c/model.js";
import { spellType } from "../c/spell.js";
import { callbackOf, functionOf, pointee, resolve } from "../c/types.js";
import type {
  CallbackOverride,
  ClassOverride,
  FunctionOverride,
  Overrides,
  ParamOverride,
  SlotOverride,
} from "../config/options.js";
import { type Diagnostic, InputError, inConfig } from "../diagnostics.js";
import { type HandleType, handleTypesByName, isTextTypedef } from "../read/handle-type.js";
import { words } from "../read/names/words.js";
import { globMatcher, globStem, isGlob } from "../text/glob.js";
import { didYouMean } from "../text/suggest.js";

/** Each look-up gives an empty object where the config says nothing. */
export interface ResolvedOverrides {
  /** Without `params`: ask `param`. */
  function(fn: CFunction): FunctionOverride;
  param(fn: CFunction, index: number): ParamOverride;
  class(type: HandleType): ClassOverride;
  callback(type: FunctionType): CallbackOverride;
}

type Fault = Omit<Diagnostic, "severity">;

const NONE = Object.freeze({});

/** Of the keys that match one function, a later glob wins over an earlier one, and its exact name over all. */
export function resolveOverrides(model: CModel, overrides: Overrides): ResolvedOverrides {
  const faults: Fault[] = [];
  const functions = new Map<CFunction, FunctionOverride>();
  const params = new Map<CFunction, ParamOverride[]>();
  const classes = new Map<HandleType, ClassOverride>();
  const classEntries = Object.entries(overrides.classes ?? {});
  const functionEntries = Object.entries(overrides.functions ?? {}).sort(
    ([a], [b]) => Number(isGlob(b)) - Number(isGlob(a)),
  );
  const configured = classEntries.length + functionEntries.length > 0;
  const types = configured ? handleTypesByName(model) : new Map<string, HandleType>();
  const byName = new Map(configured ? model.functions.map((fn) => [fn.name, fn]) : []);

  const noSuchType = (path: string[], name: string): Fault => ({
    ...inConfig(path, `the headers have no struct or handle type named ${name}`),
    hint: suggestCName(name, [...types.keys()]) ?? "Use the type's C name. `gen-facade inspect` lists the classes.",
  });

  for (const [key, override] of classEntries) {
    const type = types.get(key) ?? model.typedefs.find((each) => each.name === key && isTextTypedef(each));
    if (type) classes.set(type, { ...classes.get(type), ...override });
    else faults.push(noSuchType(["classes", key], key));
    if (override.create && !byName.has(override.create)) {
      faults.push(noSuchFunction(["classes", key, "create"], override.create, model));
    }
  }

  for (const [key, { params: paramOverrides, ...override }] of functionEntries) {
    const matched = matching(key, byName);
    if (matched.length === 0) {
      faults.push(noSuchFunction(["functions", key], key, model));
      continue;
    }
    if (override.class && !types.has(override.class))
      faults.push(noSuchType(["functions", key, "class"], override.class));
    faults.push(
      ...checkPointer(
        ["functions", key, "result"],
        override.result,
        matched.map((fn) => fn.type.result),
      ),
    );
    for (const fn of matched) {
      const earlier = functions.get(fn);
      const result = earlier?.result && { result: { ...earlier.result, ...override.result } };
      functions.set(fn, { ...earlier, ...override, ...result });
    }
    for (const [paramKey, paramOverride] of Object.entries(paramOverrides ?? {})) {
      const having = matched.filter((fn) => paramIndex(fn, paramKey) !== undefined);
      if (having.length === 0) faults.push(noSuchParam(key, paramKey, matched));
      const paramTypes = having.flatMap((fn) => fn.type.params[paramIndex(fn, paramKey) as number]?.type ?? []);
      faults.push(...checkPointer(["functions", key, "params", paramKey], paramOverride, paramTypes));
      for (const fn of having) {
        const list = params.get(fn) ?? [];
        const index = paramIndex(fn, paramKey) as number;
        list[index] = { ...list[index], ...paramOverride };
        params.set(fn, list);
      }
    }
  }

  const callbacks = new Map<FunctionType | undefined, CallbackOverride>();
  for (const [key, override] of Object.entries(overrides.callbacks ?? {}))
    for (const { name, type } of model.typedefs) if (name === key) callbacks.set(functionOf(type), override);

  if (faults.length > 0) throw new InputError(...faults);
  return {
    function: (fn) => functions.get(fn) ?? NONE,
    param: (fn, index) => params.get(fn)?.[index] ?? NONE,
    class: (type) => classes.get(type) ?? NONE,
    callback: (type) => callbacks.get(type) ?? NONE,
  };
}

/** The parameter that the config means by a C name or a position. */
export function paramIndex(fn: CFunction, key: string | number): number | undefined {
  const { params } = fn.type;
  const index = params.findIndex(({ name }, at) => name === key || String(at) === String(key));
  return index >= 0 ? index : undefined;
}

/** The fault for a name in the config, at `path`, that is no selected function. */
export function noSuchFunction(path: string[], name: string, model: CModel): Fault {
  const fault = inConfig(path, `no function ${isGlob(name) ? "matches" : "is named"} ${name}`);
  const skipped = model.skipped.find((each) => each.name === name);
  if (skipped) return { ...inConfig(path, `${name} is skipped`), hint: skipped.reason };
  if (model.unselected.some((fn) => fn.name === name)) {
    return { ...inConfig(path, `${name} is not bound`), hint: "`include` or `exclude` leaves it out." };
  }
  const names = model.functions.map((fn) => fn.name);
  const stem = globStem(name);
  const candidates = stem === name ? names : names.map((each) => `${each.slice(0, stem.length)}*`);
  return {
    ...fault,
    hint: suggestCName(name, candidates) ?? "Use the C name. `gen-facade inspect` lists the functions.",
  };
}

/** Besides a slip, the key may be a name in the façade, which has some of the C name's words. */
function suggestCName(key: string, names: string[]): string | undefined {
  const wanted = words(key);
  const [shortest] = names
    .filter((name) => wanted.length > 0 && wanted.every((word) => words(name).includes(word)))
    .sort((a, b) => a.length - b.length);
  return didYouMean(key, names) ?? (shortest && `Use the C name. Did you mean "${shortest}"?`);
}

function matching(key: string, byName: Map<string, CFunction>): CFunction[] {
  const exact = byName.get(key);
  if (exact || !isGlob(key)) return exact ? [exact] : [];
  const matches = globMatcher([key]);
  return [...byName.values()].filter((fn) => matches(fn.name));
}

function noSuchParam(key: string, paramKey: string, matched: CFunction[]): Fault {
  const names = new Set(matched.flatMap((fn) => fn.type.params.map(({ name }, index) => name ?? String(index))));
  const subject = isGlob(key) ? "no matching function has a" : `${key} has no`;
  const listed = names.size === 0 ? "It takes none." : `The parameters are ${[...names].slice(0, 16).join(", ")}.`;
  return {
    ...inConfig(["functions", key, "params", paramKey], `${subject} parameter ${paramKey}`),
    hint: didYouMean(paramKey, names) ?? listed,
  };
}

/** A glob may match functions that ownership does not apply to, but not only those. */
function checkPointer(path: string[], override: SlotOverride | undefined, types: CType[]): Fault[] {
  const key = override?.release ? "release" : override?.ownership && "ownership";
  if (
    !key ||
    !types[0] ||
    types.some((type) => (pointee(type) && !callbackOf(type)) || resolve(type).kind === "record")
  )
    return [];
  const fault = inConfig(path, `\`${spellType(types[0])}\` is no pointer to data, so it has no owner`);
  return [{ ...fault, hint: `Remove \`${key}\`.` }];
}
