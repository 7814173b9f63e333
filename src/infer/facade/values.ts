// How a value that comes from C appears in TypeScript.

import type { CType } from "../../c/model.js";
import { integerOf, pointee, resolve, shownType } from "../../c/types.js";
import type { SlotOverride } from "../../config/options.js";
import { arrayOf, encodingOf, isBoolean, isSize } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Words } from "../../read/names/words.js";
import type { Slot } from "../ownership/model.js";
import { type Context, classOf, releaseNeeds } from "./context.js";
import { enumOfType } from "./enums.js";
import { countedTexts } from "./field-lengths.js";
import type { Length, Value } from "./model.js";

export interface ValueFacts {
  /** The words of the name that it goes by. */
  words: Words | undefined;
  slot?: Slot | undefined;
  override?: SlotOverride | undefined;
  length?: Length | undefined;
  /** The handle parameters that it comes from. */
  parents?: number[];
}

export function toValue(type: CType, facts: ValueFacts, context: Context): Value {
  return pointee(type) ? pointerValue(type, facts, context) : scalarValue(type, facts.override?.as, context);
}

function scalarValue(type: CType, as: SlotOverride["as"], context: Context): Value {
  const resolved = resolve(type);
  if (resolved.kind === "record") {
    const owner = context.classes.get(resolved.record);
    const counted = owner?.storage ? [] : countedTexts(resolved.record, context);
    return { kind: "struct", record: resolved.record, class: owner, ...(counted.length > 0 && { counted }) };
  }
  const integer = integerOf(shownType(type));
  if (!integer) return { kind: "plain", type };
  if (as === "boolean" || (!as && isBoolean(type))) return { kind: "boolean" };
  if (as === "bigint") return { kind: "bigint" };
  const group = as || integer.size === 8 ? undefined : enumOfType(type, context.enums, context);
  if (group) return { kind: "plain", type, enum: group };
  return integer.size === 8 && (as === "number" || isSize(type)) ? { kind: "size" } : { kind: "plain", type };
}

function pointerValue(type: CType, facts: ValueFacts, context: Context): Value {
  const { slot, override: { as, nullable } = {}, length, parents = [] } = facts;
  const release = slot?.ownership === "owned" ? slot.release : undefined;
  const common = {
    nullable: nullable ?? slot?.nullable ?? (!release || slot?.wasLent === true),
    ...(release && { release }),
    ...(slot?.ownership === "unknown" && { unknown: true }),
  };
  const untyped: Value = release ? { kind: "memory", parents, ...common } : { kind: "plain", type };
  const handle = classOf(type, context);
  if (as === "pointer") return untyped;
  if (handle) {
    const copyOf = release ? slot?.copyOf : undefined;
    const needed = parents.filter(
      (index) => releaseNeeds(release, index) || (index !== copyOf && !(release && handle.independent)),
    );
    const inherits = copyOf !== undefined && parents.includes(copyOf) && !handle.independent;
    const value: Value = { kind: "handle", class: handle, parents: needed, ...common };
    if (inherits) value.copyOf = copyOf;
    if (slot?.wasLent) value.wasLent = true;
    return value;
  }

  const target = pointee(type) as CType;
  const element = classOf(target, context);
  if (element && length && !release) return { kind: "handles", class: element, length, parents, ...common };
  if (as === "strings" || (!as && encodingOf(target) === "utf8")) {
    return { kind: "strings", ...(length && { length }), ...common };
  }
  if (!as && release && facts.words?.has(lex.ALLOCATION)) return untyped;
  const encoding = as === "utf16" ? as : (encodingOf(type, facts.words) ?? (as === "string" ? "utf8" : undefined));
  const binary = as === "bytes" || (!as && length !== undefined && facts.words?.has(lex.BINARY));
  if (encoding && !binary) return { kind: "string", encoding, ...(length && { length }), ...common };
  const array = as === "bytes" ? "Uint8Array" : arrayOf(type);
  return array && length ? { kind: "array", array, length, ...common } : untyped;
}
