// How long the pointers last in a struct that a closure is given by value.

import type { CFunction, CRecord, CType } from "../../c/model.js";
import { isCharPointer, pointee, pointsToConst, recordOf, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { memoizeObject } from "../../memoize.js";
import { isVoidPointer } from "../../read/data-types.js";
import { handleName, handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import type { Context, Draft, DraftParam } from "./context.js";
import { guessAboutParam } from "./guess.js";
import type { CallbackRole, FacadeClass, Value } from "./model.js";
import { canLend, holdsPointers, isGivenData, isStructWithPointers } from "./pointing.js";

type Struct = Value & { kind: "struct" };
type Answer = [when: string, setting: { lent: boolean }];

export const NOTHING_TO_LEND = "it is no closure that is given a struct with pointers by value";

/** With no call to go by, as for a field, only the kind of struct can tell that it outlasts a closure. */
export function lendStructs(role: CallbackRole, context: Context): void {
  for (const { value } of pointingStructs(role))
    value.isLent =
      !hasReleaser(value.record, context) && !leadsToItsKind(value.record, context) && !isToken(value.record);
}

/** Lets the config overrule that for a closure in a field, and records the guess where it does not. */
export function settleFieldLending({ type, fields }: FacadeClass, { overrides }: Context): void {
  for (const each of fields) {
    const { field, write } = each;
    const lent = overrides.class(type).fields?.[field.name]?.lent;
    const structs = write?.kind === "callback" ? pointingStructs(write) : [];
    if (lent !== undefined && structs.length === 0) {
      const path = ["classes", handleName(type), "fields", field.name, "lent"];
      throw new InputError({ ...inConfig(path, NOTHING_TO_LEND), place: type.place, hint: "Remove `lent`." });
    }
    for (const struct of structs) {
      struct.value.isLent = lent ?? struct.value.isLent === true;
      if (lent !== undefined) continue;
      const [assumes, ...answers] = guessAbout(struct, "the closure");
      const settings = answers.map(([when, setting]) => ({
        when,
        config: { classes: { [handleName(type)]: { fields: { [field.name]: setting } } } },
      }));
      each.guesses = [...(each.guesses ?? []), { assumes, settings }];
    }
  }
}

export function decideLending(draft: Draft): void {
  for (const param of draft.params) {
    const { role, override } = param;
    if (role?.kind !== "callback") continue;
    const structs = pointingStructs(role);
    for (const { value } of structs) {
      const isReleased = hasReleaser(value.record, draft.context);
      value.isLent = override.lent ?? !(isReleased || isToken(value.record) || isCursor(value.record, role, draft));
      // A closure that C keeps must not hold the call's arguments.
      if (!value.isLent && !isReleased && !role.kept) value.pointsInto = sourcesOf(draft);
    }
    if (override.lent === undefined)
      for (const each of structs) guessAboutParam(draft, param, ...guessAbout(each, `\`${param.name}\``));
  }
}

export function pointingStructs({ params }: CallbackRole): { name: string; value: Struct }[] {
  return flatMapped(params, ({ name, value }) =>
    value?.kind === "struct" && stillPoints(value) ? { name, value } : [],
  );
}

/** Plain data has copies of its strings, except in a union. */
function stillPoints({ record, class: owner, counted = [] }: Struct): boolean {
  if (owner?.storage) return holdsPointers({ kind: "record", record });
  const isLeft = (type: CType): boolean => {
    const inner = resolve(type);
    if (inner.kind === "array") return isLeft(inner.of);
    if (inner.kind !== "record") return holdsPointers(type) && !(isCharPointer(type) && pointsToConst(type));
    const { layout, keyword } = inner.record;
    return (layout?.fields ?? []).some(({ name, type, offset }, _, all) =>
      keyword === "union" || all.some((other) => other.name !== name && other.offset === offset)
        ? holdsPointers(type)
        : isLeft(type) && !counted.some(({ text }) => text === name),
    );
  };
  return isLeft({ kind: "record", record });
}

const makersByRecord = memoizeObject((functions: Context["functions"]) =>
  groupBy([...functions.values()], ({ type }) => recordOf(type.result)),
);

/** The closure may be given such a struct to keep, and to release later. */
function hasReleaser(record: CRecord, { functions, ownership }: Context): boolean {
  const isOwned = (fn: CFunction) => ownership.functions.get(fn)?.byValue?.get("result")?.release;
  return makersByRecord(functions).get(record)?.some(isOwned) === true;
}

/** `{ void *impl; int id; }` stands for something, as a handle does, and programs keep it. It points to no data. */
function isToken({ keyword, layout }: CRecord): boolean {
  const isOpaque = (type: CType): boolean => {
    const record = recordOf(pointee(type) ?? type);
    return isVoidPointer(type) || (record !== undefined && !record.layout);
  };
  const tellsOfData = (name: string): boolean => wordsOf(name).has(lex.LENGTH) || wordsOf(name).has(lex.CONTENT);
  const fields = layout?.fields ?? [];
  const overlap = keyword === "union" || new Set(fields.map(({ offset }) => offset)).size < fields.length;
  return !overlap && fields.every(({ name, type }) => !tellsOfData(name) && (isOpaque(type) || !holdsPointers(type)));
}

/** As `parent(node)` does. */
function leadsToItsKind(record: CRecord, { functions }: Context): boolean {
  const makers = makersByRecord(functions).get(record) ?? [];
  return makers.some(({ type }) => type.params.some((param) => recordOf(param.type) === record));
}

/** The library returns such structs too, from one another or from what this call goes through. */
function isCursor(record: CRecord, role: CallbackRole, draft: Draft): boolean {
  // It may as well point into a string or a buffer, which goes with the call.
  if (draft.params.some((param) => isGivenData(param) && !param.words.has(lex.USER_DATA))) return false;
  if (leadsToItsKind(record, draft.context)) return true;
  if (role.kept) return false;
  const { handles, structs } = sourcesOf(draft);
  const kindOf = (type: CType) => recordOf(type) ?? handleTypeOf(type);
  const given = new Set(
    flatMapped([...handles, ...structs], (at) => kindOf((draft.params[at] as DraftParam).type) ?? []),
  );
  const makers = makersByRecord(draft.context.functions).get(record) ?? [];
  return makers.some(
    ({ type }) => given.has(record) || type.params.some((each) => given.has(kindOf(each.type) as CRecord)),
  );
}

function sourcesOf({ params }: Draft): NonNullable<Struct["pointsInto"]> {
  return {
    handles: params.filter(canLend).map(({ index }) => index),
    structs: params.filter(({ type }) => isStructWithPointers(type)).map(({ index }) => index),
  };
}

function guessAbout({ name, value }: { name: string; value: Struct }, closure: string): [string, Answer, Answer] {
  const lent = value.isLent === true;
  return [
    `what \`${name}\` points to ${lent ? "lasts only until" : "is still there after"} ${closure} returns`,
    ["if so", { lent }],
    [lent ? "if it lasts longer" : "if it does not last", { lent: !lent }],
  ];
}
