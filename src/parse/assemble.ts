// Puts the model together from what was read and what the user selected.
import type { CConstant, CEnum, CFunction, CGlobal, CModel, CRecord, Declaration, Skipped } from "../c/model.js";
import { attempt, Refusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import { flatMapped } from "../flat-mapped.js";
import type { Preprocessed } from "../preprocess/model.js";
import { Macros } from "./macros.js";
import { readNeighbours } from "./neighbours.js";
import { Reach } from "./reach.js";
import type { Scope } from "./scope.js";
import type { NameFilter } from "./selection/patterns.js";
import type { TranslationUnit } from "./translation-unit.js";

export function assemble(pre: Preprocessed, unit: TranslationUnit, filter: NameFilter): CModel {
  const { scope, objects } = unit;
  const callable = callableFunctions(unit);
  const macros = new Macros(pre, unit, new Set(callable));
  const select = <T extends Declaration>(declarations: Iterable<T>) =>
    [...declarations].filter((each) => {
      each.own &&= filter.accepts(each.name);
      return each.own;
    });

  // A macro hides any other declaration of its name.
  const macroNames = new Set([...macros.constants, ...macros.globals, ...macros.functions].map(({ name }) => name));
  const visible = <T extends Declaration>(all: Map<string, T>) =>
    [...all.values()].filter(({ name }) => !macroNames.has(name));
  const allFunctions = [...callable, ...macros.functions];
  const functions = select(allFunctions);
  const globals = select(
    [...visible(objects.globals), ...macros.globals].filter((global) => hasKnownType(global, scope)),
  );
  const constants = select([...visible(objects.constants), ...withoutEnumerators(macros.constants, scope)]);

  const reach = new Reach(scope);
  for (const typedef of select(scope.typedefs.values())) reach.add({ kind: "typedef", typedef }, typedef.name);
  for (const tagged of scope.tagged.filter(({ own }) => own)) {
    if ("keyword" in tagged) selectRecord(tagged, filter, reach);
    else selectEnum(tagged, filter, reach, scope);
  }
  for (const { name, type } of [...functions, ...globals]) reach.add(type, name);
  for (const { call } of functions) if (call) reach.add(call.callee.type, call.callee.name);
  for (const { name, value } of constants) if (value.kind !== "string") reach.add(value.type, name);
  for (const record of reach.records) adoptTypedefAlignment(record, scope);

  return {
    target: scope.types.target,
    functions,
    globals,
    constants,
    records: inOrder(reach.records, scope.tagged),
    enums: inOrder(reach.enums, scope.tagged),
    typedefs: inOrder(reach.typedefs, scope.typedefs.values()),
    skipped: skippedOf(scope, filter),
    unselected: allFunctions.filter(({ own }) => !own),
    neighbours: readNeighbours(pre, unit),
  };
}

/** The library's functions whose parameters and results all have a known size. */
function callableFunctions({ functions, scope }: TranslationUnit): CFunction[] {
  return flatMapped(functions.all(), ({ fn, refusal }) => {
    if (!fn.own) return [];
    const { result, params } = fn.type;
    const outcome =
      refusal ??
      attempt(() => {
        if (resolve(result).kind !== "void") scope.requireComplete(result);
        for (const { type } of params) scope.requireComplete(type);
      });
    if (!(outcome instanceof Refusal)) return [fn];
    scope.refused.push({ name: fn.name, reason: outcome.reason, place: fn.place });
    return [];
  });
}

function hasKnownType({ name, type, place, own }: CGlobal, scope: Scope): boolean {
  const resolved = resolve(type);
  const suspect = resolved.kind === "enum" || (resolved.kind === "record" && resolved.record.undeclared);
  const outcome = suspect && own && attempt(() => scope.requireComplete(type));
  if (outcome instanceof Refusal) scope.refused.push({ name, reason: outcome.reason, place });
  return !(outcome instanceof Refusal);
}

/** Where a macro and an enumerator share a name, the enumerator stays if the value is the same, else the macro. */
function withoutEnumerators(constants: CConstant[], scope: Scope): CConstant[] {
  const byName = new Map(constants.map((constant) => [constant.name, constant]));
  for (const tagged of scope.tagged) {
    if ("keyword" in tagged) continue;
    tagged.enumerators = tagged.enumerators.filter(({ name, value, own }) => {
      const macro = byName.get(name)?.value;
      return !macro || (own && macro.kind === "integer" && macro.value === value && byName.delete(name));
    });
  }
  return [...byName.values()];
}

const namesOf = ({ name, tag, typedefNames }: CRecord | CEnum) => [name, tag ?? "", ...typedefNames].filter(Boolean);

function selectRecord(record: CRecord, filter: NameFilter, reach: Reach): void {
  const names = namesOf(record);
  record.own = filter.accepts(...names);
  if (record.own && names.length > 0) reach.add({ kind: "record", record }, record.name);
}

function selectEnum(declared: CEnum, filter: NameFilter, reach: Reach, scope: Scope): void {
  const names = namesOf(declared);
  const excluded = names.some((name) => filter.excludes(name));
  const whole = filter.accepts(...names);
  declared.enumerators = declared.enumerators.filter(({ name }) => !filter.excludes(name));
  for (const enumerator of declared.enumerators)
    enumerator.own = (filter.accepts(enumerator.name) || whole) && !excluded;
  const enumerators = declared.enumerators.filter(({ own }) => own);
  declared.own = whole || enumerators.length > 0;
  if (!declared.own) return;
  if (!scope.incompleteEnums.has(declared)) reach.enums.add(declared);
  // The type is unusable, but these values are right.
  else if (enumerators.length > 0)
    reach.enums.add({ ...declared, name: "", tag: undefined, typedefNames: [], enumerators });
}

/** A record known only by an aligned typedef can be made only with that alignment. */
function adoptTypedefAlignment(record: CRecord, scope: Scope): void {
  const align = record.tag === undefined && scope.typedefs.get(record.name)?.align;
  if (align && record.layout) record.layout = { ...record.layout, align };
}

/** In the order of `declared`; what is not among them comes last. */
function inOrder<T>(reached: Set<T>, declared: Iterable<unknown>): T[] {
  return [...new Set([...([...declared].filter((each) => reached.has(each as T)) as T[]), ...reached])];
}

function skippedOf(scope: Scope, filter: NameFilter): Skipped[] {
  const types = [...scope.faults]
    .filter(([{ own, name }]) => own && name !== "")
    .map(([{ name, place }, { reason }]) => ({ name, reason, place }));
  const all = [...types, ...scope.refused.filter(({ name }) => filter.accepts(name))];
  return [...new Map(all.map((each) => [`${each.name} ${each.reason}`, each])).values()];
}
