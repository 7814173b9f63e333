// What a result may point into. A header seldom says, so it is everything that the call was given.

import type { CType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import * as lex from "../../read/lexicon/index.js";
import { paramIndex } from "../overrides.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutCall } from "./guess.js";
import type { Pointing, Role, Value } from "./model.js";

const DATA_ROLES = new Set<Role["kind"] | undefined>(["string", "strings", "buffer", "structs"]);

/** Whether a value of the type has a pointer to data anywhere in it. */
export function holdsPointers(type: CType): boolean {
  const resolved = resolve(type);
  if (resolved.kind === "array") return holdsPointers(resolved.of);
  if (resolved.kind === "record")
    return resolved.record.layout?.fields.some((each) => holdsPointers(each.type)) === true;
  return pointee(type) !== undefined && !callbackOf(type);
}

export function isStructWithPointers(type: CType): boolean {
  return resolve(type).kind === "record" && holdsPointers(type);
}

/** Gives each borrowed handle all its lenders, and says what the call's structs with pointers depend on. */
export function decidePointing(draft: Draft, result: Value | undefined): Pointing | undefined {
  const { params, fn, override } = draft;
  if (result) lend(result, override.result?.borrowedFrom, draft);
  for (const { role, override } of params) if (role?.kind === "out") lend(role.value, override.borrowedFrom, draft);

  const indices = (fits: (param: DraftParam) => boolean): number[] => params.filter(fits).map(({ index }) => index);
  const given: Pointing["given"] = indices(
    ({ role, type }) => role?.kind === "outStruct" && holdsPointers(pointee(type) as CType),
  );
  if (isStructWithPointers(fn.type.result)) given.push("result");
  const written = indices(isWritableStruct);
  if (given.length + written.length === 0) return undefined;
  const chosen = given
    .map((at) => (at === "result" ? override.result : params[at]?.override)?.borrowedFrom)
    .find(Boolean);
  const handles = chosen ? configured(chosen, draft) : indices(canLend);
  const structs = indices(({ type }) => isStructWithPointers(type));
  const memory = params.some(
    ({ role, type }) => DATA_ROLES.has(role?.kind) || (role?.kind === "plain" && pointee(type)),
  );
  const hasOthers = (index: number): boolean =>
    memory || handles.some((each) => each !== index && !written.includes(each));
  const pointing = { given, written: written.filter(hasOthers), handles, structs, memory };
  const isNeeded = pointing.written.length > 0 || (given.length > 0 && (memory || handles.length + structs.length > 0));
  return isNeeded ? pointing : undefined;
}

function isWritableStruct({ role, type }: DraftParam): boolean {
  const isPlain = role?.kind === "handle" && role.class.valueLike && !role.holdsError;
  return isPlain && !pointsToConst(type) && holdsPointers(pointee(type) as CType);
}

function canLend({ role, slot }: DraftParam): boolean {
  return (role?.kind === "handle" || role?.kind === "handles") && slot?.ownership !== "consumed";
}

function lend(value: Value, chosen: (string | number)[] | undefined, draft: Draft): void {
  if ((value.kind !== "handle" && value.kind !== "handles") || value.release) return;
  if (chosen) {
    value.parents = configured(chosen, draft);
    return;
  }
  const lenders = draft.params.filter((param) => canLend(param) && param.role?.kind === "handle");
  const all = [...new Set([...value.parents, ...lenders.map(({ index }) => index)])];
  // What is found by a key does not lie in the key, but what is made with one may hold it.
  const isFound = lex.LOOK_UP.has(draft.reading.action.verb);
  const keys = lenders.filter(
    ({ index, words, role }) =>
      isFound &&
      index !== all[0] &&
      words.has(lex.KEY_OR_NAME) &&
      role?.kind === "handle" &&
      role.class !== value.class,
  );
  value.parents = all.filter((each) => !keys.some(({ index }) => index === each));
  if (keys.length === 0 || draft.params.some(({ role }) => role?.kind === "out" && role.value === value)) return;
  const names = (list: number[]) => list.map((index) => draft.params[index]?.c.name ?? index);
  guessAboutCall(
    draft,
    `the result does not lie in \`${keys[0]?.name}\``,
    ["if so", { result: { borrowedFrom: names(value.parents) } }],
    ["if it may", { result: { borrowedFrom: names(all) } }],
  );
}

function configured(keys: (string | number)[], { fn, params }: Draft): number[] {
  return keys.map((key) => {
    const param = params[paramIndex(fn, key) ?? -1];
    if (param && canLend(param) && param.role?.kind === "handle") return param.index;
    throw new InputError({
      ...inConfig(["functions", fn.name], `\`borrowedFrom\` names ${key}, which is no handle that outlasts the call`),
      place: fn.place,
      hint: `Its parameters are ${params.map(({ c, index }) => c.name ?? index).join(", ")}.`,
    });
  });
}
