// What a result may point into. A header seldom says, so it is everything that the call was given.

import type { CType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { type HandleType, handleTypeOf, hasField } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { Words } from "../../read/names/words.js";
import { paramIndex } from "../overrides.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutCall } from "./guess.js";
import { makesOwned } from "./kept-arguments.js";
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

  const indices = (fits: (param: DraftParam) => boolean): number[] => {
    const found: number[] = [];
    for (let index = 0; index < params.length; index++) if (fits(params[index] as DraftParam)) found.push(index);
    return found;
  };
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
  const memory = params.some(isGivenData);
  const hasOthers = (index: number): boolean =>
    memory || handles.some((each) => each !== index && !written.includes(each));
  const pointing: Pointing = { given, written: written.filter(hasOthers), handles, structs, memory };
  const bound = pointing.written.filter((index) => isPointedAtHandle(params[index] as DraftParam, handles, draft));
  if (bound.length > 0) pointing.bound = bound;
  const isNeeded = pointing.written.length > 0 || (given.length > 0 && (memory || handles.length + structs.length > 0));
  return isNeeded ? pointing : undefined;
}

/** The struct has a field for one of the call's handles, or is a cursor that the call starts. */
function isPointedAtHandle({ role, words: name }: DraftParam, handles: number[], draft: Draft): boolean {
  const { params, words, reading } = draft;
  if (role?.kind !== "handle" || words.has(lex.ITERATES) || makesOwned(draft)) return false;
  const own = new Words(role.class.spellings.flat()).and(name);
  const others = handles.flatMap((index) => {
    const other = params[index]?.role;
    return other?.kind === "handle" && !other.class.valueLike ? other.class.type : [];
  });
  if (others.length === 0 || own.has(lex.SETTINGS_TYPE)) return false;
  const hasOne = hasField(role.class.type, (type) => others.includes(handleTypeOf(type) as HandleType));
  const starts = reading.words.has(lex.STARTS_WALK);
  return hasOne ? starts || words.has(lex.FILLS) : starts && (own.has(lex.WALKER) || own.has(lex.CURSOR));
}

function isWritableStruct({ role, type }: DraftParam): boolean {
  const isPlain = role?.kind === "handle" && role.class.valueLike && !role.holdsError;
  return isPlain && !pointsToConst(type) && holdsPointers(pointee(type) as CType);
}

export function isGivenData({ role, type }: DraftParam): boolean {
  return DATA_ROLES.has(role?.kind) || (role?.kind === "plain" && pointee(type) !== undefined);
}

export function canLend({ role, slot }: DraftParam): boolean {
  return (role?.kind === "handle" || role?.kind === "handles") && slot?.ownership !== "consumed";
}

function lend(value: Value, chosen: (string | number)[] | undefined, draft: Draft): void {
  if ((value.kind !== "handle" && value.kind !== "handles") || value.release) return;
  if (chosen) {
    value.parents = configured(chosen, draft);
    return;
  }
  const lenders = draft.params.filter((param) => canLend(param) && param.role?.kind === "handle");
  const lists = draft.params.filter((param) => canLend(param) && param.role?.kind === "handles");
  if (lists.length > 0 && value.kind === "handle") value.lists = lists.map(({ index }) => index);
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
