// The members of a struct, as accessors of its class.

import type { CField } from "../../c/model.js";
import { abiOf, callbackOf, isCharPointer, isConst, pointee, pointsToConst, resolve } from "../../c/types.js";
import { arrayOf, encodingOf, isBoolean, isBytePointer, isCharArray, isVoidPointer } from "../../read/data-types.js";
import { isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { isPrivateField } from "../../read/names/conventions.js";
import { wordsOf } from "../../read/names/words.js";
import { isLengthOf, isLengthOfText, neighbouringLength } from "../../read/signature/lengths.js";
import { type Context, classOf } from "./context.js";
import { enumOfType } from "./enums.js";
import type { FacadeClass, Field, Length, Role, Value } from "./model.js";
import { canBeClosure, closureRole } from "./roles/closure.js";
import { toValue } from "./values.js";

export function fieldsOf(owner: FacadeClass, context: Context): Field[] {
  const layout = isRecord(owner.type) && context.views.has(owner.type) ? owner.type.layout : undefined;
  const all = layout?.fields ?? [];
  const spelled = all.map(({ name, type }, index): Named => ({ index, type, words: wordsOf(name) }));
  return all.flatMap((field, index) => {
    if (isPrivateField(field) || abiOf(field.type) === "exotic") return [];
    const read = readOf(field, spelled[index] as Named, lengthOf(spelled[index] as Named, spelled, all), context);
    // What the library allocated it may free: only numbers are safe to change there.
    const writable = !isConst(field.type) && (owner.storage !== undefined || !pointee(field.type));
    return [{ name: "", field, read, write: writable ? writeOf(field, read, context) : undefined }];
  });
}

function lengthOf(field: Named, spelled: Named[], all: CField[]): Length | undefined {
  if (!pointee(field.type)) return undefined;
  const isText = encodingOf(field.type) !== undefined;
  const near = neighbouringLength(field, spelled, isText ? isLengthOfText : isLengthOf);
  // In `{ ptr, capacity, size }` the size is further on, and in `{ base, len }` there is nothing else it could measure.
  const isOnlyPointer = spelled.length <= 3 && spelled.filter(({ type }) => pointee(type)).length === 1;
  const count =
    (isOnlyPointer
      ? spelled.find((other) => other.words.has(lex.JUST_LENGTH) && isLengthOf(other, field))
      : undefined) ?? near;
  const name = count && !count.words.has(lex.CAPACITY) ? all[count.index]?.name : undefined;
  return name === undefined ? undefined : { from: "field", name };
}

function readOf({ type }: CField, { words }: Named, length: Length | undefined, context: Context): Value {
  if (resolve(type).kind === "array") return isCharArray(type) ? { kind: "chars" } : { kind: "plain", type };
  const value = toValue(type, { words: isVoidPointer(type) ? undefined : words, length }, context);
  const unterminated = value.kind === "strings" || (value.kind === "string" && words.has(lex.UNTERMINATED));
  return unterminated && !length ? { kind: "plain", type } : value;
}

function writeOf({ type }: CField, read: Value, context: Context): Role | undefined {
  const resolved = resolve(type);
  const owner = classOf(type, context);
  if (read.kind === "chars")
    return { kind: "string", encoding: "utf8", nullable: false, retention: "call", sized: false };
  if (resolved.kind === "array") return resolved.length ? { kind: "plain" } : undefined;
  if (read.kind === "struct" && read.class) return { kind: "struct", class: read.class };
  if (owner) return { kind: "handle", class: owner, nullable: true, transfer: "kept" };
  if (canBeClosure(callbackOf(type), context)) return closureRole(type, { kept: true, nullable: true }, context);
  if (read.kind === "strings") return { kind: "strings", nullable: true, retention: "kept" };
  if (read.kind === "string" && (isCharPointer(type) || pointsToConst(type))) {
    return {
      kind: "string",
      encoding: read.encoding,
      nullable: true,
      retention: "kept",
      sized: read.length !== undefined,
    };
  }
  const array = arrayOf(type);
  if (array && (read.kind === "array" || !isVoidPointer(type))) {
    return { kind: "buffer", array: isBytePointer(type) ? "Uint8Array" : array, nullable: true, retention: "kept" };
  }
  if (isBoolean(type)) return { kind: "boolean" };
  const group = enumOfType(type, context.enums, context);
  return { kind: "plain", ...(group && { enum: group }) };
}
