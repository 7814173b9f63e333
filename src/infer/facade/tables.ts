// A struct's function pointers, as methods that call them.

import type { CType, FunctionType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { fieldsOfType, handleName, handleTypeOf, isRecord } from "../../read/handle-type.js";
import { isPrivateField } from "../../read/names/conventions.js";
import { wordsAfterPrefix } from "../../read/names/prefix.js";
import { shownNames } from "../../read/names/unnamed.js";
import { pascalCase, words } from "../../read/names/words.js";
import { type Context, classOf } from "./context.js";
import type { Facade, FacadeClass, FieldCall, Value } from "./model.js";
import { settleNames } from "./names/collisions.js";
import { takenOnObjects } from "./names/taken.js";
import { canBeClosure } from "./roles/closure.js";
import { toValue } from "./values.js";

/** `top` has the names that are taken in the module. A table that only another table leads to gets a class here. */
export function addFieldCalls(facade: Facade, top: Set<string>, given: Context): void {
  const classes = new Map(given.classes);
  const context = { ...given, classes };
  // The loop sees what it adds.
  for (const owner of facade.classes) {
    const { type } = owner;
    if (!isRecord(type) || !type.own || !context.views.has(type)) continue;
    const fields = fieldsOfType(type).filter((field) => !isPrivateField(field) && isCallable(field.type, context));
    if (fields.length === 0) continue;
    owner.fieldCalls = fields.map((field): FieldCall => {
      const fn = callbackOf(field.type) as FunctionType;
      const table = newTable(fn.result, top, context);
      if (table) {
        facade.classes.push(table);
        classes.set(table.type, table);
      }
      const names = shownNames(fn, context.model);
      const params = fn.params.map(({ type }, index) => ({
        name: names[index] as string,
        class: classOf(type, context),
      }));
      return { name: "", field, type: fn, params, result: resultOf(fn.result, context) };
    });
    const claims = owner.fieldCalls.map((each) => ({
      source: `call${pascalCase(words(each.field.name))}`,
      choices: [],
      take: (name: string) => {
        each.name = name;
      },
    }));
    settleNames(claims, takenOnObjects(owner));
  }
}

function isCallable(type: CType, context: Context): boolean {
  const fn = callbackOf(type);
  return fn !== undefined && canBeClosure(fn, context) && resolve(fn.result).kind !== "record";
}

/** Nothing says who owns it, so it is never released. */
function resultOf(type: CType, context: Context): Value | undefined {
  const value = pointee(type) && toValue(type, { words: undefined }, context);
  return value?.kind === "handle" || (value?.kind === "string" && pointsToConst(type)) ? value : undefined;
}

function newTable(pointerType: CType, top: Set<string>, context: Context): FacadeClass | undefined {
  const type = handleTypeOf(pointerType);
  if (!type?.own || context.classes.has(type) || !fieldsOfType(type).some((field) => callbackOf(field.type)))
    return undefined;
  const table: FacadeClass = {
    name: "",
    type,
    pointerType,
    spellings: [],
    release: undefined,
    refCounted: false,
    storage: undefined,
    valueLike: false,
    construction: undefined,
    members: [],
    fields: [],
    independent: false,
    idleTimeout: undefined,
  };
  const source = handleName(type);
  const choices = [wordsAfterPrefix(source, context.prefixes.types), words(source)].map(pascalCase);
  const take = (name: string): void => {
    table.name = name;
  };
  settleNames([{ source, choices, fixed: context.overrides.class(type).name, take }], top);
  return table;
}
