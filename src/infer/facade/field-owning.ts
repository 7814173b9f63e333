// The pointers in a struct that the library may free, and the calls that have to reckon with what those are set to.

import type { CField, CFunction, CType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { isVoidPointer } from "../../read/data-types.js";
import { fieldsOfType, handleName, handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { productOf } from "./call.js";
import type { Context } from "./context.js";
import type { Call, Facade, FacadeClass, Field, Guess, Value } from "./model.js";

/** JavaScript may make such a struct too, so its setters ask at run time whose memory it is. */
export function markOwning(fields: Field[], owner: FacadeClass, context: Context): Field[] {
  const configured = context.overrides.class(owner.type).fields;
  for (const each of fields) {
    const { field, write, tied, isTwin } = each;
    const freed = isTwin ? undefined : configured?.[field.name]?.freed;
    const canBeSet = owner.storage && write && !each.writesInPlace;
    const offsets = canBeSet ? ownedOffsets(field, tied !== undefined, freed !== undefined) : [];
    if (freed !== undefined && offsets.length === 0) {
      const path = ["classes", handleName(owner.type), "fields", field.name, "freed"];
      const fault = inConfig(path, "it is no pointer to data that can be set");
      throw new InputError({ ...fault, place: owner.type.place, hint: "Remove `freed`." });
    }
    if (offsets.length === 0 || freed === false) continue;
    const isGrown = tied?.some(({ pointer, kind }) => pointer === field.name && kind === "capacity");
    if (!pointee(field.type)) each.owning = { offsets };
    else if (freed || isGrown) each.owning = { kind: "managed" };
    else each.owning = handleTypeOf(field.type) === owner.type ? { kind: "link" } : {};
  }
  return fields;
}

function ownedOffsets({ name, type }: CField, isCounted = false, isConfigured = false): number[] {
  const resolved = resolve(type);
  if (resolved.kind === "record") {
    if (resolved.record.keyword === "union") return [];
    return fieldsOfType(resolved.record).flatMap((inner) => ownedOffsets(inner).map((at) => inner.offset + at));
  }
  if (!pointee(type) || callbackOf(type)) return [];
  const words = wordsOf(name);
  const isUserData =
    isVoidPointer(type) &&
    !isCounted &&
    (words.has(lex.USER_DATA) || !(words.has(lex.OF_DATA) || words.has(lex.ANY_CONTENT)));
  return isConfigured || !(pointsToConst(type) || isUserData || words.has(lex.NOT_ITS_OWN)) ? [0] : [];
}

/** Finds the classes whose objects may be, or lead to, such a struct in the library's memory. */
export function findRepointed(facade: Facade, calls: Call[], context: Context): void {
  const owning = facade.classes.filter(({ fields }) => fields.some((each) => each.owning));
  const padding = facade.classes.filter(({ fields }) => fields.some(isPadded));
  if (owning.length + padding.length === 0) return;
  const { given, parts } = partsOfClasses(facade, calls);
  for (const each of given) for (const part of parts.get(each) ?? []) given.add(part);
  const holders = new Set(owning.filter((each) => given.has(each)));
  for (const each of holders) for (const field of each.fields) noteGuess(field, each, context);
  const withArrays = new Set([...[...holders].filter(({ fields }) => fields.some(takesArray)), ...padding]);
  for (const all of [holders, withArrays])
    for (const each of all) for (const [outer, inner] of parts) if (inner.has(each)) all.add(outer);
  for (const each of usersOf(withArrays, calls)) withArrays.add(each);
  const removers = new Set<CFunction>();
  for (const { function: fn, params } of holders.size > 0 ? calls : []) {
    const changes = params.some(
      ({ role }, at) =>
        role.kind === "handle" && holders.has(role.class) && !pointsToConst(fn.type.params[at]?.type as CType),
    );
    if (changes && wordsOf(fn.name).has(lex.FREES_PARTS)) removers.add(fn);
  }
  facade.repointed = { holders, withArrays, removers };
}

/** The classes whose objects are made from one of `used`, or keep one. */
function usersOf(used: Set<FacadeClass>, calls: Call[]): FacadeClass[] {
  return (used.size > 0 ? calls : []).flatMap((call) => {
    const { params, keeping } = call;
    const roles = params.flatMap(({ role }) => (role.kind === "handle" && used.has(role.class) ? role : []));
    if (roles.length === 0) return [];
    const isKept = typeof keeping?.owner === "number" && roles.some(({ transfer }) => transfer === "kept");
    const keeper = isKept ? params[keeping.owner as number]?.role : undefined;
    return keeper?.kind === "handle" ? keeper.class : (productOf(call)?.class ?? []);
  });
}

function takesArray({ owning, write, field }: Field): boolean {
  const target = pointee(field.type);
  return Boolean(owning && target && (write?.kind === "buffer" || (write?.kind === "plain" && !pointee(target))));
}

/** C gets a copy of the array that it is set to, with room for items of any likely size. */
function isPadded({ items, write, writesInPlace }: Field): boolean {
  return items !== undefined && !items.size && write !== undefined && !writesInPlace;
}

/** The classes that calls give pointers to, and for each class those that its fields and methods lend. */
function partsOfClasses({ classes }: Facade, calls: Call[]) {
  const [given, parts] = [new Set<FacadeClass>(), new Map<FacadeClass, Set<FacadeClass>>()];
  const add = (outer: FacadeClass, part: FacadeClass) => parts.set(outer, (parts.get(outer) ?? new Set()).add(part));
  for (const outer of classes)
    for (const { read } of outer.fields) {
      if ("class" in read && read.class) add(outer, read.class);
      if (read.kind === "handle" && !read.class.storage) given.add(read.class);
    }
  for (const { result, params } of calls) {
    const values = params.flatMap(({ role }): (Value | undefined)[] =>
      role.kind === "out" ? [role.value] : role.kind === "callback" ? role.params.map(({ value }) => value) : [],
    );
    for (const value of [result, ...values]) {
      if (value?.kind !== "handle" && value?.kind !== "handles") continue;
      given.add(value.class);
      for (const at of value.release ? [] : value.parents) {
        const role = params[at]?.role;
        if (role?.kind === "handle") add(role.class, value.class);
      }
    }
  }
  return { given, parts };
}

function noteGuess(each: Field, { type }: FacadeClass, { overrides }: Context): void {
  const { name } = each.field;
  if (!each.owning || overrides.class(type).fields?.[name]?.freed !== undefined) return;
  const setting = (freed: boolean) => ({ classes: { [handleName(type)]: { fields: { [name]: { freed } } } } });
  const guess: Guess = {
    assumes: `the library may free what \`${name}\` points to in a struct of its own`,
    settings: [
      { when: "if it may do so in any call", config: setting(true) },
      { when: "if it never does", config: setting(false) },
    ],
  };
  each.guesses = [...(each.guesses ?? []), guess];
}
