import type { CField, CModel, CType, CTypedef } from "../c/model.js";
import { pointee, resolve } from "../c/types.js";
import type { HandleType } from "./ownership/model.js";

// A typedef of `void` or `void *` with such a name is untyped memory, not a kind of object.
const UNTYPED = /void|pointer|^[a-z]{1,2}ptr$|(^|_)(ptr|any|data|userdata|user_data|payload|buffer|mem)(_t)?$/i;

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
    if (!UNTYPED.test(current.typedef.name)) found = current.typedef;
  }
  return found;
}

export function isRecord(type: HandleType): type is Exclude<HandleType, CTypedef> {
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

export function fieldsOfType(type: HandleType): CField[] {
  return (isRecord(type) && type.layout?.fields) || [];
}

/** A struct that points to the next of its kind. */
export function isLinked(type: HandleType): boolean {
  return fieldsOfType(type).some((field) => /next$/i.test(field.name) && handleTypeOf(field.type) === type);
}

export function hasFieldOf(holder: HandleType, type: HandleType): boolean {
  return fieldsOfType(holder).some((field) => handleTypeOf(field.type) === type);
}
