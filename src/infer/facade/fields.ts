// The members of a struct, as accessors of its class.

import type { CField, CType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { abiOf, callbackOf, isCharPointer, isConst, pointee, pointsToConst, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { memoizeObject } from "../../memoize.js";
import { arrayOf, isBoolean, isBytePointer, isCharArray, isVoidPointer } from "../../read/data-types.js";
import { type HandleType, handleName, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { isPrivateField } from "../../read/names/conventions.js";
import { wordsOf } from "../../read/names/words.js";
import { type Context, classOf } from "./context.js";
import { enumOfType } from "./enums.js";
import { checkNullable, tieCounts } from "./field-counts.js";
import { guessAtLength, leastBytes, rowsOf, withExtent } from "./field-extents.js";
import { untypedItems } from "./field-items.js";
import { checkConfiguredFields, lengthOfField, type Struct, structOf } from "./field-lengths.js";
import { markOwning } from "./field-owning.js";
import { rowsTwin } from "./field-rows.js";
import { markRuns } from "./field-runs.js";
import { guessAtSpan, spanOfField } from "./field-spans.js";
import { withTail } from "./field-tails.js";
import { markUnions } from "./field-unions.js";
import type { FacadeClass, Field, Length, Role, Value } from "./model.js";
import { canBeClosure, closureRole } from "./roles/closure.js";
import { canStandInArrays } from "./struct-counts.js";
import { toValue } from "./values.js";

export function fieldsOf(owner: FacadeClass, context: Context): Field[] {
  const layout = isRecord(owner.type) && context.views.has(owner.type) ? owner.type.layout : undefined;
  const all = layout?.fields ?? [];
  const struct = structOf(owner.type, all);
  const { spelled } = struct;
  checkConfiguredFields(struct, context);
  const fields = all.flatMap((field, index) => {
    if (isPrivateField(field) || abiOf(field.type) === "exotic") return [];
    const isConfigured = context.overrides.class(owner.type).fields?.[field.name]?.length !== undefined;
    const length = lengthOfField(spelled[index] as Named, struct, context);
    const ofItems = isConfigured ? undefined : leastBytes(spelled[index] as Named, length, struct);
    const read = readOf(field, spelled[index] as Named, length, context);
    // What the library allocated it may free: only numbers are safe to change there.
    const mayBeFreed = owner.storage?.clear !== undefined && isBufferField(field.type);
    const isGrown = mayBeFreed && isGrownByC(spelled[index] as Named, read, spelled);
    const writable =
      !isConst(field.type) &&
      !isGrown &&
      (owner.storage !== undefined || !pointee(field.type) || isSetting(field, owner, context));
    const span = read.kind === "string" && !length && spanOfField(spelled[index] as Named, struct, context);
    const accessors = withList(
      {
        name: "",
        field,
        read,
        write: writable ? writeOf(field, read, context) : undefined,
        ...(mayBeFreed && writable && !needsItsBuffers(owner) && { isWithdrawn: true }),
        ...(ofItems && untypedItems(spelled[index] as Named, ofItems.length, struct)),
        ...(span && { span, guesses: span.isEnd ? [] : [guessAtSpan(span, struct)] }),
      },
      length,
      struct,
      context,
    );
    const isOpen = pointee(field.type) && !length && !span && !isConfigured;
    return isOpen ? withFurtherLength(accessors, spelled[index] as Named, struct, context) : accessors;
  });
  const tied = markUnions(markRuns(tieCounts(fields, owner, struct, context), struct, context), all);
  checkNullable(tied, struct, context);
  return markOwning(withTail(tied, struct, context), owner, context).flatMap(withBytesTwin);
}

/** Characters that are counted need not be text. */
function withBytesTwin(each: Field): Field[] {
  const { field, read, tied, tail } = each;
  if (read.kind !== "string" || read.encoding !== "utf8" || !read.length || tail) return [each];
  const bytes: Value = { kind: "array", array: "Uint8Array", length: read.length, nullable: true, mayEndAtNul: true };
  return [each, { name: "", field, read: bytes, write: undefined, tied, isTwin: true, isBytes: true }];
}

/** What a comment says of the length outranks what a picture's rows suggest. */
function withFurtherLength(accessors: Field[], named: Named, struct: Struct, context: Context): Field[] {
  const each = accessors[0] as Field;
  const measured = withExtent(each, named, struct, context);
  if (measured || accessors.length > 1 || each.write?.kind !== "buffer") return measured ?? accessors;
  const assumes = `an array that \`${each.field.name}\` is set to is as long as C needs`;
  return [{ ...each, guesses: [guessAtLength(assumes, named, struct)] }];
}

function isBufferField(type: CType): boolean {
  return !pointsToConst(type) && (arrayOf(type) !== undefined || isCharPointer(pointee(type) ?? type));
}

/** The struct has a capacity or a `realloc`, so C would move JavaScript's memory. */
function isGrownByC({ words }: Named, read: Value, fields: Named[]): boolean {
  if (words.has(lex.OUTPUT) || words.has(lex.IS_READ)) return false;
  return fields.some(({ type, words }) =>
    callbackOf(type) ? words.has(lex.REALLOCATOR) : read.kind === "array" && words.has(lex.JUST_CAPACITY),
  );
}

/** What finishes or closes a stream may yet write to its output. */
function needsItsBuffers({ storage }: FacadeClass): boolean {
  const name = wordsOf(storage?.clear?.name);
  return name.has(lex.CLOSES) || name.has(lex.FINISHING);
}

/** The accessor for all the structs that a field points to. Unless the config asks for it, it is a further one. */
function withList(each: Field, length: Length | undefined, struct: Struct, context: Context): Field[] {
  const { type } = struct;
  const { field, read } = each;
  const isConfigured = Boolean(context.overrides.class(type).fields?.[field.name]?.length);
  const isList = length && read.kind === "handle" && canStandInArrays(read.class, context);
  if (isList && isConfigured) return [{ ...each, write: undefined, list: length }];
  if (isList) return [each, { name: "", field, read, write: undefined, list: length, isTwin: true }];
  const rows = length && rowsOf(each, length, context);
  if (rows && isConfigured) return [{ ...each, ...rows }];
  if (rows) return [each, { name: "", field, read, write: undefined, isTwin: true, ...rows }];
  if (isConfigured && pointee(field.type) && !("length" in read)) {
    throw new InputError({
      ...inConfig(["classes", handleName(type), "fields", field.name], `\`${spellType(field.type)}\` is no array`),
      hint: "Remove `length`.",
    });
  }
  if (read.kind === "plain") return [each, ...rowsTwin(each, struct, context)];
  if (read.kind !== "array" || isConst(field.type) || pointsToConst(field.type)) return [each];
  // Storage that cannot be replaced can still be written to.
  const write: Role = { kind: "buffer", array: read.array, nullable: false, retention: "call" };
  return [each.write ? each : { ...each, write, writesInPlace: true }];
}

/** The library does not free what its options only read or call. */
function isSetting({ type }: CField, owner: FacadeClass, { functions }: Context): boolean {
  if (!callbackOf(type) && !pointsToConst(type)) return false;
  return wordsOf(handleName(owner.type)).has(lex.SETTINGS_TYPE) || takenByValue(functions).has(owner.type);
}

const takenByValue = memoizeObject((functions: Context["functions"]) => {
  const types = [...functions.values()].flatMap((fn) => fn.type.params.map(({ type }) => resolve(type)));
  return new Set<HandleType>(types.flatMap((type) => (type.kind === "record" ? type.record : [])));
});

function readOf({ type }: CField, { words }: Named, length: Length | undefined, context: Context): Value {
  if (resolve(type).kind === "array") return isCharArray(type) ? { kind: "chars" } : { kind: "plain", type };
  const value = toValue(type, { words: isVoidPointer(type) ? undefined : words, length }, context);
  const unterminated = value.kind === "strings" || (value.kind === "string" && words.has(lex.UNTERMINATED));
  return unterminated && !length ? { kind: "plain", type } : value;
}

function writeOf({ type, name }: CField, read: Value, context: Context): Role | undefined {
  const resolved = resolve(type);
  const owner = classOf(type, context);
  if (read.kind === "chars")
    return { kind: "string", encoding: "utf8", nullable: false, retention: "call", sized: false };
  if (resolved.kind === "array") return resolved.length ? { kind: "plain" } : undefined;
  if (read.kind === "struct" && read.class) return { kind: "struct", class: read.class };
  if (owner) return { kind: "handle", class: owner, nullable: true, transfer: "kept" };
  if (canBeClosure(callbackOf(type), context)) {
    // The one `void *` of `free` and of `realloc` is the memory.
    const untyped = callbackOf(type)?.params.filter((param) => isVoidPointer(param.type));
    const isAllocator =
      untyped?.length === 1 && [lex.REALLOCATOR, lex.DEALLOCATOR].some((term) => wordsOf(name).has(term));
    return closureRole(type, { kept: true, nullable: true }, context, isAllocator ? false : undefined);
  }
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
