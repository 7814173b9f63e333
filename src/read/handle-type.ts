import type { CField, CModel, CRecord, CType, CTypedef } from "../c/model.js";
import { isCharPointer, pointee, pointsToConst, resolve } from "../c/types.js";
import * as lex from "./lexicon/index.js";
import { piecesOf, wordsOf } from "./names/words.js";

/** What a handle points to: a record, or a typedef of `void` or `void *`. */
export type HandleType = CRecord | CTypedef;

/** What a pointer is a handle to, if it is one. */
export function handleTypeOf(type: CType): HandleType | undefined {
  const target = pointee(type);
  if (!target) return undefined;
  const resolved = resolve(target);
  if (resolved.kind === "record") return resolved.record;
  if (resolved.kind !== "void") return undefined;
  return namedVoid(target) ?? namedVoid(type);
}

/** The innermost typedef that names an object, so that aliases of one handle are one type. */
function namedVoid(type: CType): CTypedef | undefined {
  let found: CTypedef | undefined;
  for (let current = type; current.kind === "typedef"; current = current.typedef.type) {
    if (!piecesOf(current.typedef.name).has(lex.UNTYPED)) found = current.typedef;
  }
  return found;
}

export function isRecord(type: HandleType): type is CRecord {
  return "keyword" in type;
}

/** The name that C code knows it by, without `struct`. */
export function handleName(type: HandleType): string {
  return isRecord(type) ? (type.typedefNames[0] ?? type.tag ?? type.name) : type.name;
}

/** Every name that the config may use for a handle type: `struct tag`, the tag, and typedefs of it or of a pointer to it. */
export function handleTypesByName(model: CModel): Map<string, HandleType> {
  const types = new Map<string, HandleType>();
  for (const record of model.records) {
    if (record.tag) types.set(record.tag, record);
    types.set(record.name, record);
  }
  for (const typedef of model.typedefs) {
    const named: CType = { kind: "typedef", typedef };
    const type = handleTypeOf(named) ?? handleTypeOf({ kind: "pointer", to: named });
    if (type) types.set(typedef.name, type);
  }
  return types;
}

/** A typedef of a writable `char *`, which may stand for an object. */
export function isTextTypedef({ own, type }: CTypedef): boolean {
  return own && isCharPointer(type) && !pointsToConst(type);
}

export function fieldsOfType(type: HandleType): CField[] {
  return (isRecord(type) && type.layout?.fields) || [];
}

/** A struct that points to the next of its kind. */
export function isLinked(type: HandleType): boolean {
  return fieldsOfType(type).some((field) => handleTypeOf(field.type) === type && wordsOf(field.name).has(lex.NEXT));
}

/** The struct that it starts with, if it does. */
export function baseOf(type: HandleType): { record: CRecord; field: CField } | undefined {
  const [field] = fieldsOfType(type);
  const inner = field && resolve(field.type);
  return field && inner?.kind === "record" ? { record: inner.record, field } : undefined;
}

/** It and the structs that it starts with, nearest first. */
export function lineageOf(type: HandleType): HandleType[] {
  const base = baseOf(type);
  return [type, ...(base ? lineageOf(base.record) : [])];
}

/** Also inside the structs that it holds by value. */
export function hasField(type: HandleType, fits: (field: CType) => unknown): boolean {
  return fieldsOfType(type).some((field) => {
    const resolved = resolve(field.type);
    return resolved.kind === "record" ? hasField(resolved.record, fits) : fits(field.type);
  });
}
