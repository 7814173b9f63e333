// What a façade has beside its classes and calls: constants, makers of callbacks, and iteration.

import type { CModel } from "../../c/model.js";
import { callbackOf } from "../../c/types.js";
import * as lex from "../../read/lexicon/index.js";
import { isCallbackName } from "../../read/names/conventions.js";
import { wordsOf } from "../../read/names/words.js";
import { isVisible } from "./call.js";
import type { Context } from "./context.js";
import type { Call, CallbackMaker, FacadeClass, FacadeConstant } from "./model.js";
import { canBeClosure, closureRole } from "./roles/closure.js";

/** A macro hides an enumerator of its name. */
export function exportedConstants(model: CModel): Map<string, bigint | undefined> {
  const enumerators = model.enums.filter(({ own }) => own).flatMap((each) => each.enumerators);
  const values = new Map<string, bigint | undefined>();
  for (const { name, value } of enumerators) values.set(name, value);
  for (const { name, value } of model.constants) values.set(name, value.kind === "integer" ? value.value : undefined);
  return values;
}

/** Every constant but the members of C enums, which are reached through their enum. */
export function looseConstants(model: CModel, { enums, constants }: Context): FacadeConstant[] {
  const inEnums = new Set([...enums.byEnum.values()].flatMap(({ members }) => members.map(({ source }) => source)));
  const all = [...model.enums.flatMap(({ enumerators }) => enumerators), ...model.constants];
  const byName = new Map(
    all.filter(({ name }) => constants.has(name) && !inEnums.has(name)).map((each) => [each.name, each]),
  );
  return [...byName.values()].map((source) => ({ name: "", source }));
}

export function callbackMakers(calls: Call[], context: Context): CallbackMaker[] {
  if (!calls.some((call) => call.function.type.variadic && call.keeping)) return [];
  const taken = new Set(calls.flatMap((call) => call.function.type.params.map(({ type }) => callbackOf(type))));
  return context.model.typedefs
    .filter(
      ({ own, name, type }) =>
        own && isCallbackName(name) && canBeClosure(callbackOf(type), context) && !taken.has(callbackOf(type)),
    )
    .map((typedef) => ({
      name: "",
      typedef,
      role: closureRole(typedef.type, { kept: true, nullable: false }, context),
    }));
}

/** A `next()` that takes nothing and gives null at the end makes its class iterable. */
export function findIterator(owner: FacadeClass): void {
  const next = owner.members.find(({ kind, name }) => kind === "method" && lex.ADVANCE.has(name));
  if (!next || next.call.params.filter(({ role }) => isVisible(role)).length > 1) return;
  const { nothing, result, params } = next.call;
  const onlyResult = !params.some(({ role }) => role.kind === "out" || role.kind === "outStruct");
  // A node's `next()` gives the same neighbour every time.
  const advances =
    result && "nullable" in result && result.nullable && !(result.kind === "handle" && result.class === owner);
  if (nothing || (onlyResult && advances && wordsOf(owner.name).has(lex.WALKER))) owner.next = next;
}
