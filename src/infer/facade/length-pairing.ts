// Pairs pointers with the integers that give their length.
import { pointee, pointsToConst, typedefChain } from "../../c/types.js";
import { memoizeText } from "../../memoize.js";
import type { Spelled } from "./context.js";
import { isBoolean, isBytePointer, isInteger, isVoidPointer } from "./data-types.js";
import { anyWord, namesMany } from "./patterns.js";

const LENGTH = new RegExp(
  [
    "(len|length|size|sz|count|cnt|bytes?|capacity|cap|items|elements|memb)\\d*$",
    "^(n|cb|cch|num|argc|avail)\\b| n$",
    // `nbufs`, `extra_nfds`
    "\\bn[a-z]{2,}s$",
  ].join("|"),
);
const LIMIT = /^max( \w+s)?$/;
const BARE_LENGTH = /\b(n|num|(max|buf)?(len|length|size|sz)|count|cnt|argc|bytes?|items|elements|max|cap|capacity)\b/g;
const TEXT_LENGTH = /(len|length)\d*( in bytes)?$|^(cb|cch|n ?bytes?|n ?chars?|num bytes)$/;
const OPAQUE_DATA = /^$|\b(data|buf|buffer|bytes|ptr|src|input|in|content|contents|msg|key|value|text|str|s)$/;
// These count something else: `block_size` beside data.
const OTHER_MEASURE = anyWord(`block page chunk window stack pool elem element item struct min initial threads? retry
  \\w*stride pitch n?bits snaplen`);

/** Whether `count` could be the number of elements behind `pointer`. */
export function isLengthOf(count: Spelled | undefined, pointer: Spelled): boolean {
  if (!count || !isInteger(count.type) || isBoolean(count.type)) return false;
  if (count.phrase === "") return isSizeType(count);
  if (pointer.phrase !== "" && sharesStem(count, pointer)) return LENGTH.test(count.phrase);
  if (LIMIT.test(count.phrase)) return isSizeType(count) && !pointsToConst(pointer.type) && namesMany(pointer.phrase);
  return LENGTH.test(count.phrase) && !OTHER_MEASURE.test(count.phrase);
}

/** Whether a count names this pointer, or names nothing. */
export function isAbout(count: Spelled, pointer: Spelled): boolean {
  const subject = count.phrase.replace(BARE_LENGTH, "").trim();
  return subject === "" || sharesStem(count, pointer) || pointer.phrase.startsWith(subject);
}

/** Stricter, because a string needs no length: in `repeat(text, count)` the count is something else. */
export function isLengthOfText(count: Spelled | undefined, text: Spelled): boolean {
  if (!count || !isLengthOf(count, text)) return false;
  if (count.phrase === "" || sharesStem(count, text)) return true;
  if (/\b(max|min|out|output|prefix)\b/.test(count.phrase)) return false;
  if (count.phrase === "n") return isSizeType(count) || /^(in|data|buf|src)$/.test(text.phrase);
  return TEXT_LENGTH.test(count.phrase) || (/^(size|sz)$/.test(count.phrase) && OPAQUE_DATA.test(text.phrase));
}

/** The length of `pointer` among its neighbours: the one after it, else the one before, as in `argc, argv`. */
export function neighbouringLength<T extends Spelled>(
  pointer: Spelled,
  all: readonly T[],
  fits: (count: T, pointer: Spelled) => boolean = isLengthOf,
): T | undefined {
  const [earlier, before, after] = [all[pointer.index - 2], all[pointer.index - 1], all[pointer.index + 1]];
  if (after && fits(after, pointer) && !namesAnother(after, pointer, all)) return after;
  const isEarliers = earlier && pointee(earlier.type) && !sharesStem(before as T, pointer) && takesLength(earlier);
  // A bare `n` before untyped data is as often an index.
  const isVague = !before?.phrase || (before.phrase === "n" && !isSizeType(before) && isVoidPointer(pointer.type));
  // In `split(int n, int *half)` the pointer is one number.
  const holdsMany =
    pointsToConst(pointer.type) || isBytePointer(pointer.type) || /[sv]$|^$|\b(array|list|data)$/.test(pointer.phrase);
  if (!before || !holdsMany || isVague || isEarliers || !fits(before, pointer)) return undefined;
  // In `num_glyphs, extents` the count is not the pointer's.
  return isAbout(before, pointer) ? before : undefined;
}

/** An out-parameter seen as the integer that it points to. */
export function dereferenced<T extends Spelled>(param: T): T {
  return {
    ...param,
    type: pointee(param.type) ?? { kind: "void" },
    phrase: param.phrase.replace(/\b(out|ret) | (out|p|ptr)$/, ""),
  };
}

/** `fread` and its like give the size of an item and then their number. */
export function isSizeThenCount(size: Spelled | undefined, count: Spelled | undefined): boolean {
  return (
    /^(item |elem )?size$/.test(size?.phrase ?? "") &&
    /^(n ?items|n ?memb|count|n|(max)?num)$/.test(count?.phrase ?? "")
  );
}

function isSizeType({ type }: Spelled): boolean {
  return typedefChain(type).some((name) => /size/i.test(name));
}

function takesLength({ type }: Spelled): boolean {
  const target = pointee(type);
  return target !== undefined && !/record/.test(target.kind === "typedef" ? target.typedef.type.kind : target.kind);
}

const glued = memoizeText((phrase) => phrase.replaceAll(" ", ""));
const stemOf = memoizeText((phrase) => glued(phrase).replace(/(?<=...)(s|v)$/, ""));

export function sharesStem(count: Spelled, pointer: Spelled): boolean {
  const stem = stemOf(pointer.phrase);
  return stem.length > 1 && glued(count.phrase).includes(stem);
}

function namesAnother(count: Spelled, pointer: Spelled, all: readonly Spelled[]): boolean {
  const next = all[count.index + 1];
  return (
    next !== undefined && pointee(next.type) !== undefined && sharesStem(count, next) && !sharesStem(count, pointer)
  );
}
