// How long the pointers last in a struct that a closure is given by value.

import type { CFunction, CRecord, CType } from "../../c/model.js";
import { isCharPointer, pointee, pointsToConst, recordOf, resolve } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { memoizeObject } from "../../memoize.js";
import { isVoidPointer } from "../../read/data-types.js";
import { handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import type { Context, Draft, DraftParam } from "./context.js";
import { lentPointers } from "./lent-pointers.js";
import type { CallbackRole, Value } from "./model.js";
import { canLend, holdsPointers, isGivenData, isStructWithPointers } from "./pointing.js";

type Struct = Value & { kind: "struct" };

/** Gives the structs that it is about. With no call to go by, as for a field, only their kind can tell that they last. */
export function settleLending(
  role: CallbackRole,
  configured: boolean | undefined,
  context: Context,
  draft?: Draft,
): { name: string; value: Struct }[] {
  const structs = pointingStructs(role);
  for (const { value } of structs) {
    const { record } = value;
    const isReleased = hasReleaser(record, context);
    const lasts =
      isReleased || isToken(record) || (draft ? isCursor(record, role, draft) : leadsToItsKind(record, context));
    if (configured ?? !lasts) {
      const pointers = lentPointers(record, !value.class?.storage, context);
      value.lent = canBeEnded(record, context) ? pointers.map(({ copy: _, ...rest }) => rest) : pointers;
    }
    // A closure that C keeps must not hold the call's arguments.
    if (!value.lent && draft && !isReleased && !role.kept) value.pointsInto = sourcesOf(draft);
  }
  return structs;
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

/** Some function frees its contents, and must not be given a copy of them. */
function canBeEnded(record: CRecord, { functions, ownership }: Context): boolean {
  const takesIt = ({ type }: CFunction) => type.params.some(({ type }) => recordOf(pointee(type) ?? type) === record);
  return [...functions.values()].some((fn) => takesIt(fn) && ownership.api.of(fn).ending !== undefined);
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
