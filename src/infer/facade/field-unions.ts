// The fields that lead through a pointer which may be some other member of a union.

import { sizeOf } from "../../c/layout.js";
import type { CField, CType } from "../../c/model.js";
import { pointee, resolve } from "../../c/types.js";
import { encodingOf } from "../../read/data-types.js";
import { fieldsOfType } from "../../read/handle-type.js";
import type { Field } from "./model.js";
import { holdsPointers } from "./pointing.js";

export function markUnions(fields: Field[], all: CField[]): Field[] {
  for (const each of fields) {
    const { field, read } = each;
    if (read.kind === "struct" && !read.class && hasTextInUnion(field.type, false)) each.inUnion = "inside";
    if (!pointee(field.type) || read.kind === "plain" || !all.some((other) => overlaps(other, field))) continue;
    each.inUnion = "pointer";
    // A whole word may be an address that is meant to be read as one.
    for (const other of fields)
      if (overlaps(other.field, field) && !holdsPointers(other.field.type) && isNoAddress(other.field.type))
        other.overwrites ??= field.name;
  }
  return fields;
}

function overlaps(other: CField, pointer: CField): boolean {
  if (other === pointer || other.offset >= pointer.offset + 8) return false;
  return other.offset + (sizeOf(other.type) ?? 0) > pointer.offset;
}

function isNoAddress(type: CType): boolean {
  const { kind } = resolve(type);
  return kind === "float" || kind === "bool" || kind === "enum" || (kind === "integer" && sizeOf(type) !== 8);
}

function hasTextInUnion(type: CType, isInUnion: boolean): boolean {
  const resolved = resolve(type);
  if (resolved.kind === "array") return hasTextInUnion(resolved.of, isInUnion);
  if (resolved.kind !== "record") return isInUnion && encodingOf(type) !== undefined;
  const all = fieldsOfType(resolved.record);
  const isShared = (field: CField): boolean => all.some((other) => overlaps(other, field));
  const { keyword } = resolved.record;
  return all.some((each) =>
    hasTextInUnion(each.type, isInUnion || keyword === "union" || (holdsPointers(each.type) && isShared(each))),
  );
}
