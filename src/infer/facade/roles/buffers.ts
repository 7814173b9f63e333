// Pointers to text, numbers and lists that C reads or fills, with the lengths that go with them.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst, resolve } from "../../../c/types.js";
import { InputError } from "../../../diagnostics.js";
import { classOf, type Draft, type DraftParam, unclaimed } from "../context.js";
import { arrayOf, cellOf, encodingOf, isBytePointer, isInteger, isVoidPointer } from "../data-types.js";
import { dataIsKept } from "../keeping.js";
import { dereferenced, isLengthOf, isLengthOfText, isSizeThenCount, neighbouringLength } from "../lengths.js";
import type { Role } from "../model.js";
import { OUT_NAME } from "./handles.js";
import { acceptsNull } from "./nullability.js";

const COLLECTION = /\b(array|list|vec|vector|matrix|argv|envp|buf|buffer|data|table|values|results|samples|pixels)$/;
const PLURAL = new RegExp(`[^sou]s$|${COLLECTION.source}`);
const PAIRED = /^(in|input|out|output|src|source|dst|dest|a|b|x|y|lhs|rhs)$/;

export function claimBuffers(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    if (param.role || !pointee(param.type) || param.slot?.out) continue;
    const count = lengthParam(param, draft);
    const role =
      param.slot?.ownership === "consumed" && param.slot.destructor === undefined && !classOf(param.type, draft.context)
        ? ({ kind: "memory" } as const)
        : roleOf(param, count, draft);
    if (!role) continue;
    param.role = role;
    if (count && role.kind !== "memory") claimLength(count, param, draft);
  }
}

/** The parameter that a `length` in the config names. */
export function configuredLength(length: string | number, { fn, params }: Draft): DraftParam {
  const found = params.find(({ c, index }) => c.name === length || String(index) === String(length));
  if (found && isInteger(pointee(found.type) ?? found.type)) return found;
  throw new InputError({
    message: `functions.${fn.name} in the config: the length ${length} is not an integer parameter`,
    place: fn.place,
    hint: `Its parameters are ${params.map(({ c, index }) => c.name ?? index).join(", ")}.`,
  });
}

function roleOf(param: DraftParam, count: DraftParam | undefined, draft: Draft): Role | undefined {
  const { type, override } = param;
  const target = pointee(type) as CType;
  const nullable = acceptsNull(param, draft);
  const struct = classOf(type, draft.context);
  if (struct) {
    const listed = count && struct.valueLike && (override.length !== undefined || PLURAL.test(param.phrase));
    return listed ? { kind: "structs", class: struct, nullable, writable: !pointsToConst(type) } : undefined;
  }
  const element = classOf(target, draft.context);
  if (element) return count && { kind: "handles", class: element, nullable };

  const retention = dataIsKept(param, draft) ? "kept" : "call";
  if (override.as === "strings" || encodingOf(target, "") === "utf8") {
    const isList = override.as || count || PLURAL.test(param.phrase) || pointsToConst(type) || param.c.declared;
    return isList ? { kind: "strings", nullable, retention } : undefined;
  }
  const encoding = textEncoding(param, draft);
  if (encoding) return { kind: "string", encoding, nullable, retention, sized: count !== undefined };
  const array = arrayOf(type);
  const declared = param.c.declared && resolve(param.c.declared);
  const minLength = declared?.kind === "array" ? declared.length : undefined;
  const isArray =
    count || declared || pointsToConst(type) || override.as === "bytes" || isUnmeasuredArray(param, draft);
  if (!array || !isArray || (isVoidPointer(type) && !count && !override.as)) return undefined;
  return {
    kind: "buffer",
    array: isVoidPointer(type) ? undefined : array,
    nullable,
    retention,
    ...(minLength && { minLength }),
  };
}

/** A writable pointer with no length beside it is one number, unless something suggests more: too few would overflow. */
function isUnmeasuredArray({ type, phrase, doc, override }: DraftParam, { params }: Draft): boolean {
  if (override.direction) return override.direction === "in";
  if (isBytePointer(type)) return !/^(out )?(value|val|byte|flag|[rgba]|red|green|blue|alpha)$/.test(phrase);
  if (
    COLLECTION.test(phrase) ||
    (/\b(array|vector|buffer) (of|to|that|with|for)\b/i.test(doc) && !/\b(number|length|size)\b/i.test(doc))
  )
    return true;
  const hasCount = params.some(
    (other) => !other.role && isInteger(other.type) && /\b(n|num|count|len|length|max)\b/.test(other.phrase),
  );
  const array = arrayOf(type);
  if (
    params.some(
      (other) =>
        pointsToConst(other.type) &&
        arrayOf(other.type) === array &&
        !OUT_NAME.test(phrase) &&
        (phrase === "" || /p$/.test(phrase)),
    )
  )
    return true;
  // `int *channels` is how many there are, but `double *dashes` are the dashes.
  return (
    (hasCount || /Float|16/.test(array ?? "")) &&
    PLURAL.test(phrase) &&
    !/^(n|num)\b|\b(flags|bytes|seconds|degrees|radians)$/.test(phrase)
  );
}

function textEncoding({ type, override, phrase, c }: DraftParam, draft: Draft): "utf8" | "utf16" | "utf32" | undefined {
  if (override.as === "bytes") return undefined;
  if (override.as === "utf16") return "utf16";
  if (override.as === "string") return encodingOf(type, "") ?? "utf8";
  if (!pointsToConst(type) || (c.declared && !encodingOf(type, ""))) return undefined;
  return encodingOf(type, isVoidPointer(type) ? draft.phrase : phrase);
}

function lengthParam(param: DraftParam, draft: Draft): DraftParam | undefined {
  const { length } = param.override;
  if (length !== undefined) return length === false ? undefined : configuredLength(length, draft);
  const { params } = draft;
  if (!pointsToConst(param.type) && !isBytePointer(param.type) && /\b(count|len|length|size)$/.test(param.phrase))
    return undefined;
  const isText = textEncoding(param, draft) !== undefined;
  const open = (count: DraftParam): boolean => !count.role || count.role.kind === "length";
  const fits = isText ? isLengthOfText : isLengthOf;
  const next = params[param.index + 1];
  if (next && !isText && isSizeThenCount(next, params[param.index + 2])) return params[param.index + 2];
  const direct = neighbouringLength(param, params, (count, pointer) => open(count) && fits(count, pointer));
  if (direct && (!direct.role || direct.index > param.index)) return direct;
  // `compress(dest, &destLen, …)`: the capacity goes in and the length used comes out.
  const byPointer = next && !next.role && !pointsToConst(next.type) && fits(dereferenced(next), param);
  if (byPointer && isBytePointer(param.type) && !pointsToConst(param.type)) return next;
  if (next && !isText && sharesLength(param, next)) return lengthParam(next, draft);
  const before = params[param.index - 1];
  const earlier = before?.role && sharesLength(before, param) ? lengthOf(before, params) : undefined;
  return earlier && earlier.index < param.index ? earlier : undefined;
}

function lengthOf(pointer: DraftParam, params: DraftParam[]): DraftParam | undefined {
  return params.find(({ role }) => role?.kind === "length" && role.of.includes(pointer.index));
}

/** `dot(a, b, n)`: arrays of one kind side by side have one length. */
function sharesLength(first: DraftParam, second: DraftParam): boolean {
  const array = arrayOf(first.type);
  if (!array || array !== arrayOf(second.type) || first.c.declared || second.c.declared) return false;
  const paired = PAIRED.test(first.phrase) && PAIRED.test(second.phrase);
  return paired || (!isBytePointer(first.type) && pointsToConst(first.type) && pointsToConst(second.type));
}

function claimLength(count: DraftParam, pointer: DraftParam, { params }: Draft): void {
  if (count.role?.kind === "length") {
    count.role.of.push(pointer.index);
    return;
  }
  const size = params[count.index - 1];
  if (size && size !== pointer && isSizeThenCount(size, count)) size.role = { kind: "fixed", value: 1 };
  const inBytes = isVoidPointer(pointer.type) || /bytes?$|^cb\b/.test(count.phrase);
  const target = pointee(count.type);
  const cell = target && cellOf(target);
  count.role = { kind: "length", of: [pointer.index], unit: inBytes ? "bytes" : "elements", ...(cell && { cell }) };
}
