// Pointers to text, numbers and lists that C reads or fills.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst } from "../../../c/types.js";
import {
  arrayOf,
  declaredLength,
  type Encoding,
  encodingOf,
  hasFixedSize,
  isSize,
  isVoidPointer,
} from "../../../read/data-types.js";
import { hasField, isRecord } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsOf } from "../../../read/names/words.js";
import { sharesStem } from "../../../read/signature/lengths.js";
import { acceptsNull, classOf, type Draft, type DraftParam, unclaimed } from "../context.js";
import { dataIsKept } from "../kept-arguments.js";
import type { FacadeClass, Role } from "../model.js";
import { mentions } from "../names/member-words.js";
import { holdsMany } from "./extent.js";
import { claimLength, hasSizedItems, lengthParam } from "./length-params.js";
import { tableOf } from "./string-tables.js";

export function claimBuffers(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    if (param.role || !pointee(param.type) || param.slot?.out) continue;
    const { ownership, destructor } = param.slot ?? {};
    if (
      ownership === "consumed" &&
      !isGivenAsCopy(param) &&
      destructor === undefined &&
      !param.slot?.passed &&
      !classOf(param.type, draft.context)
    ) {
      param.role = { kind: "memory" };
      continue;
    }
    if (isSingleObject(param, draft)) continue;
    const count = lengthParam(param, textEncoding(param, draft) !== undefined, draft);
    const role = roleOf(param, count, draft);
    if (!role) continue;
    param.role = role;
    if (count) claimLength(count, param, draft);
  }
}

/** The config says that C frees it, and that the caller passes an array. */
function isGivenAsCopy({ override, slot }: DraftParam): boolean {
  return override.ownership === "consumed" && override.as === "bytes" && slot?.destructor === undefined;
}

/** Only a struct of a known size can be one of a list, so that for any other object no length need be looked for. */
function isSingleObject({ type, override }: DraftParam, { context }: Draft): boolean {
  const owner = override.length === undefined ? classOf(type, context) : undefined;
  return owner !== undefined && isRecord(owner.type) && !context.views.has(owner.type);
}

function roleOf(param: DraftParam, count: DraftParam | undefined, draft: Draft): Role | undefined {
  const { type, override } = param;
  const target = pointee(type) as CType;
  const struct = classOf(type, draft.context);
  if (struct && !(count && isStructArray(param, struct, count, draft))) return undefined;
  const nullable = acceptsNull(param, draft);
  if (struct) return { kind: "structs", class: struct, nullable, writable: !pointsToConst(type) };
  const element = classOf(target, draft.context);
  if (element) return count && { kind: "handles", class: element, nullable };

  const retention = isGivenAsCopy(param) ? "given" : dataIsKept(param, draft) ? "kept" : "call";
  if ((override.as === "strings" && pointee(target)) || encodingOf(target) === "utf8") {
    const isList =
      override.as ||
      override.direction === "in" ||
      count ||
      param.words.has(lex.MANY) ||
      pointsToConst(type) ||
      param.c.declared;
    return isList ? { kind: "strings", nullable, retention, ...tableOf(param, retention, draft) } : undefined;
  }
  const encoding = textEncoding(param, draft);
  if (encoding) return { kind: "string", encoding, nullable, retention, sized: count !== undefined };

  const { declared } = param.c;
  const minLength = declaredLength(param.c);
  const common = { kind: "buffer", nullable, retention, ...(minLength && { minLength }) } as const;
  if (isVoidPointer(type)) {
    return count || override.as || hasSizedItems(param, draft) ? { array: undefined, ...common } : undefined;
  }
  const array = arrayOf(type);
  const isArray = count || declared || pointsToConst(type) || override.as === "bytes";
  if (!array || !(isArray || holdsMany(param, draft))) return undefined;
  return {
    array,
    ...common,
    ...(!count && !declared && !override.as && isInputText(param, draft) && { orText: true }),
  };
}

/** `compile(char *pattern)`, but not `get_name(char *name)`, or `file_name(file, char *name)`. */
function isInputText({ type, words, reading }: DraftParam, draft: Draft): boolean {
  if (arrayOf(type) !== "Uint8Array" || !words.has(lex.INPUT_TEXT) || words.has(lex.OUTPUT)) return false;
  if (pointsToConst(type)) return true;
  if (reading.direction) return reading.direction === "in";
  const reads = draft.words.has(lex.READS_TEXT) || draft.ownership.result?.ownership === "owned";
  return reads && !draft.words.has(lex.GIVES);
}

/** Passing one struct where C reads `count` of them would overrun it. */
function isStructArray(param: DraftParam, struct: FacadeClass, count: DraftParam, { fn, context }: Draft): boolean {
  const { type } = struct;
  if (!isRecord(type) || !context.views.has(type) || !hasFixedSize(type) || param.slot?.ownership === "consumed") {
    return false;
  }
  if (param.override.length !== undefined) return true;
  const isMany = param.words.has(lex.MANY);
  if (!struct.valueLike) return isMany && sharesStem(count, param);
  // The `addrlen` of an `addr` is in bytes.
  if (isMany || (sharesStem(count, param) && !count.words.has(lex.SIZE))) return true;
  // `reserve(list, n)` and `point_scale(point, n)` are about one struct.
  const isItsMethod = hasField(type, pointee) || (param.index === 0 && mentions(fn, struct, context.prefixes));
  return !isItsMethod && (count.words.has(lex.JUST_COUNT) || (count.words.has(lex.JUST_N) && isSize(count.type)));
}

function textEncoding({ type, override, words, c }: DraftParam, draft: Draft): Encoding | undefined {
  if (override.as === "bytes") return undefined;
  if (override.as === "utf16") return "utf16";
  if (override.as === "string") return encodingOf(type) ?? "utf8";
  if (!pointsToConst(type) || (c.declared && !encodingOf(type))) return undefined;
  if (isVoidPointer(type)) return encodingOf(type, draft.words);
  return encodingOf(type, wordsOf(draft.words.find(lex.WIDE_ENCODING)).and(words));
}
