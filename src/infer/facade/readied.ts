// The structs whose fields are looked at when they are passed: for a count beside NULL, and for a start and an end.

import type { CType } from "../../c/model.js";
import { abiOf, pointsToConst } from "../../c/types.js";
import { memoize } from "../../memoize.js";
import { isSize, isVoidPointer } from "../../read/data-types.js";
import { handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { productOf } from "./call.js";
import type { Context } from "./context.js";
import type { Call, CountedArray, FacadeClass, Field, Role } from "./model.js";

export function markReadied(calls: Call[], classes: FacadeClass[], context: Context): void {
  const withArrays = holders(classes, ({ fields }) => fields.some(mayBeNullArray), false);
  const withRuns = holders(classes, ({ fields }) => fields.some(({ run }) => run), true);
  const unchecked = new Set<FacadeClass>();
  const mayNeedLess = memoize((call: Call) => needsNoData(call, context));
  const mark = (call: Call): void =>
    call.params.forEach((param, index) => {
      const owner = structIn(param.role);
      if (owner && withRuns.has(owner)) param.hasRuns = true;
      if (!param.measured && !(owner && withArrays.has(owner))) return;
      const type = call.function.type.params[index]?.type as CType;
      const isOnlyRead = abiOf(type) === "record" || pointsToConst(type);
      // In a list of pieces of untyped memory, NULL may stand for a hole.
      const mayHaveHoles =
        param.role.kind === "structs" && owner?.fields.some((each) => each.tied && isVoidPointer(each.field.type));
      if (isOnlyRead && !mayHaveHoles && !mayNeedLess(call)) param.needsArrays = true;
      else if (owner) unchecked.add(owner);
    });
  for (const call of calls) {
    mark(call);
    for (const other of call.overloads ?? []) mark(other.call);
  }
  for (const owner of withArrays)
    for (const each of owner.fields)
      if (each.write?.kind === "struct" && withArrays.has(each.write.class)) each.copiesArrays = true;
  for (const owner of unchecked)
    for (const each of owner.fields) if (mayBeNullArray(each)) guessAtNull(each, owner, context);
}

function structIn(role: Role): FacadeClass | undefined {
  return role.kind === "handle" || role.kind === "struct" || role.kind === "structs" ? role.class : undefined;
}

function isUnbacked({ kind, mayBeNull }: CountedArray): boolean {
  return !mayBeNull && (kind === undefined || kind === "fixed");
}

function mayBeNullArray({ tied, field, isTwin }: Field): boolean {
  return !isTwin && tied?.some((each) => each.pointer === field.name && isUnbacked(each)) === true;
}

/** The classes that `fits`, and those that have one of them inside, or `throughPointers` can be set to point to one. */
function holders(
  classes: FacadeClass[],
  fits: (each: FacadeClass) => boolean,
  throughPointers: boolean,
): Set<FacadeClass> {
  const found = new Set(classes.filter(fits));
  const leadsToOne = ({ write }: Field): boolean =>
    (write?.kind === "struct" || (throughPointers && write?.kind === "handle")) && found.has(write.class);
  for (let before = 0; before < found.size; ) {
    before = found.size;
    for (const each of classes) if (each.fields.some(leadsToOne)) found.add(each);
  }
  return found;
}

/** It may take NULL for "no contents yet", or only work a size out. */
function needsNoData(call: Call, { ownership }: Context): boolean {
  const { function: fn } = call;
  const words = wordsOf(fn.name);
  if (words.has(lex.NEEDS_NO_DATA) || words.has(lex.MAKES_ROOM) || isSize(fn.type.result) || productOf(call))
    return true;
  return ownership.api.named(fn.name)?.comment.whole.says(lex.SPEAKS_OF_NULL) === true;
}

function guessAtNull(each: Field, { type }: FacadeClass, { overrides }: Context): void {
  const { name } = each.field;
  if (overrides.class(type).fields?.[name]?.nullable !== undefined) return;
  const count = each.tied?.find(({ pointer }) => pointer === name)?.counts[0];
  const config = (nullable: boolean) => ({ classes: { [handleName(type)]: { fields: { [name]: { nullable } } } } });
  const settings = [
    { when: "if every function does", config: config(true) },
    { when: "if none does", config: config(false) },
  ];
  const assumes = `a function that may make room for \`${name}\` allows NULL there while \`${count}\` is above 0`;
  each.guesses = [...(each.guesses ?? []), { assumes, settings }];
}
