// Pairs pointers with the integers that give their length.
import { pointee, pointsToConst, typedefChain } from "../../c/types.js";
import type { Spelled } from "./context.js";
import { isBoolean, isBytePointer, isInteger, isVoidPointer } from "./data-types.js";

const LENGTH =
  /(len|length|size|sz|count|cnt|bytes?|capacity|cap|items|elements|memb)\d*$|^(n|cb|cch|num|argc|avail)\b|^n[a-z]{3,}s$| n$/;
const BARE_LENGTH = /\b(n|num|len|length|size|count|argc|bytes?|items|max)\b/g;
const TEXT_LENGTH = /(len|length)\d*( in bytes)?$|^(cb|cch|n ?bytes?|n ?chars?|num bytes)$/;
const OPAQUE_DATA = /^$|\b(data|buf|buffer|bytes|ptr|src|input|in|content|contents|msg|key|value|text|str|s)$/;
// These count something else: `buffer_size` beside a path, `block_size` beside data.
const OTHER_MEASURE = /\b(block|page|chunk|window|stack|pool|elem|element|item|struct|min|initial|thread|retry)\b/;

/** Whether `count` could be the number of elements behind `pointer`. */
export function isLengthOf(count: Spelled | undefined, pointer: Spelled): boolean {
  if (!count || !isInteger(count.type) || isBoolean(count.type)) return false;
  if (count.phrase === "") return isSizeType(count);
  if (pointer.phrase !== "" && sharesStem(count, pointer)) return LENGTH.test(count.phrase);
  return LENGTH.test(count.phrase) && !OTHER_MEASURE.test(count.phrase);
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
  // `num_glyphs, extents`: a count before a pointer is its own only if it names it, or names nothing.
  const subject = before.phrase.replace(BARE_LENGTH, "").trim();
  return subject === "" || sharesStem(before, pointer) || pointer.phrase.startsWith(subject) ? before : undefined;
}

/** An out-parameter seen as the integer that it points to. */
export function dereferenced<T extends Spelled>(param: T): T {
  return {
    ...param,
    type: pointee(param.type) ?? { kind: "void" },
    phrase: param.phrase.replace(/\b(out|ret) | out$/, ""),
  };
}

/** `fread` and its like give the size of an item and then their number. */
export function isSizeThenCount(size: Spelled | undefined, count: Spelled | undefined): boolean {
  return /^(item |elem )?size$/.test(size?.phrase ?? "") && /^(n ?items|n ?memb|count|n)$/.test(count?.phrase ?? "");
}

function isSizeType({ type }: Spelled): boolean {
  return typedefChain(type).some((name) => /size/i.test(name));
}

function takesLength({ type }: Spelled): boolean {
  const target = pointee(type);
  return target !== undefined && !/record/.test(target.kind === "typedef" ? target.typedef.type.kind : target.kind);
}

function sharesStem(count: Spelled, pointer: Spelled): boolean {
  const stem = pointer.phrase.replaceAll(" ", "").replace(/(?<=...)(s|v)$/, "");
  return stem.length > 1 && count.phrase.replaceAll(" ", "").includes(stem);
}

function namesAnother(count: Spelled, pointer: Spelled, all: readonly Spelled[]): boolean {
  const next = all[count.index + 1];
  return (
    next !== undefined && pointee(next.type) !== undefined && sharesStem(count, next) && !sharesStem(count, pointer)
  );
}
