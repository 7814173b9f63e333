// Which `T **` parameters receive one pointer, as against arrays and pointers that are read and advanced.

import { integerOf, isConst, pointee, resolve } from "../../c/types.js";
import { markOf } from "../annotations.js";
import { isInteger } from "../data-types.js";
import { handleTypeOf, isRecord } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import type { Fn, Named, Param, Site } from "../model.js";
import { Words, wordsOf } from "../names/words.js";
import { isErrorOut, shapeOf } from "./site.js";

/** `site` is what the parameter would receive. */
export function isOutParameter(site: Site, param: Param): boolean {
  return byDeclaration(site, param) ?? byName(site, param);
}

function byDeclaration(site: Site, { fn, c, index, words }: Param): boolean | undefined {
  const { handle } = site;
  if (isConst(site.type) || (c.declared && resolve(c.declared).kind === "array")) return false;
  if (markOf(c, lex.MARKS_NOT_ONE_OUT)) return false;
  if (markOf(c, lex.MARKS_ONE_OUT)) return true;
  // With `typedef void *Codec` and `Codec *codec_new()`, the pointer to the typedef is itself the handle.
  if (handle?.listed && !isRecord(handle.c)) return false;
  // Where the same object is also returned, the parameter offers one for reuse.
  const isAlsoReturned = handle
    ? fn.result?.handle === handle
    : index === 0 && site.kind === "text" && !site.ofBytes && fn.result?.shape === site.shape;
  if (isAlsoReturned && !words.has(lex.NEIGHBOUR) && !fn.words.includes("split")) return false;
  // `main(int, char **)`
  const isArgv = index === 1 && site.kind === "text" && fn.params.length === 2 && words.isEmpty;
  if (isArgv && integerOf((fn.params[0] as Param).type)?.name === "int") return false;
  if (isErrorOut(site)) return !actsOnError(fn);
  if (c.type.kind === "typedef" && !wordsOf(c.type.typedef.name).has(lex.POINTER_TO_POINTER)) return false;

  const ends = (word: string) => lex.rankOf(word) >= (fn.params.length === 1 ? lex.RANK.clear : lex.RANK.destroy);
  const frees = ends(fn.words.list.find((word) => ends(word) || lex.INIT.has(word)) ?? "");
  if (frees && (fn.params.length === 1 || fn.returnsVoid) && !fn.words.includes("get")) return false;

  // With its limit beside it, it is a cursor that the call advances.
  const after = fn.params[index + 1];
  const rest = c.name && after?.c.name?.startsWith(c.name) ? after.c.name.slice(c.name.length) : "";
  return after && wordsOf(rest).has(lex.LIMIT_OF_CURSOR) && shapeOf(after.type) === site.shape ? false : undefined;
}

function byName(site: Site, { fn, c, index, comment, direction }: Param): boolean {
  const { handle } = site;
  const { params } = fn;
  // Here a Hungarian mark is evidence.
  const name = wordsOf(c.name);
  const noun = new Words(name.list.filter((word) => !lex.RECEIVES.has(word)).slice(-1));
  const plural =
    noun.has(lex.PLURAL_OF_POINTERS) && !(handle?.words.has(lex.HOLDS_MANY) || handle?.words.last === noun.text);
  const [before, after] = [params[index - 1], params[index + 1]];
  if (site.kind === "list") return !before?.words.and(name).has(lex.ARGUMENT_VECTOR);
  // A count in front, by pointer, is the room that the caller has left.
  if (plural && (params.some(isCount) || (handle && isCountCell(before)))) return false;
  const isRead = direction === "inout" ? !comment.says(lex.TO_STORE) : direction === "in";
  if (isRead || comment.says(lex.ANNOTATED_INOUT)) return false;

  const isNamedOut = name.has(lex.RECEIVES);
  // Rows of an image, say, which the caller provides.
  const isImage = site.kind === "text" && noun.has(lex.ROWS) && !fn.words.includes("get");
  if (isImage && (plural || !isNamedOut)) return false;
  const isSaidList = direction !== "out" && comment.says(lex.IS_A_LIST);
  if (isNamedOut || name.has(lex.RETURN_MARK) || direction === "out" || (comment.says(lex.IS_WRITTEN) && !isSaidList))
    return true;

  const makes = fn.words.has(lex.CREATE) || fn.words.has(lex.OPEN) || fn.words.has(lex.INIT);
  const gets = fn.words.has(lex.ACCESS) || fn.words.includes("next") || fn.words.includes("read");
  if (handle) {
    // `list_add(List **head, item)` reads the pointer before it writes it.
    if (fn.words.has(lex.UPDATES_IN_PLACE) && (handle.linked || name.has(lex.HEAD_OF_LIST))) return false;
    if (handle.linked && name.has(lex.LIST_ALONE) && fn.returnsVoid) return false;
    const isMarked = noun.has(lex.POINTER_SUFFIX) || (index === 0 && makes);
    if (handle.listed && (plural || noun.has(lex.LIST_SUFFIX) || noun.has(lex.LIST) || !(isMarked || gets)))
      return false;
    // `Menu *new_menu(Item **)` is made of its items.
    const returnsPointer = pointee(fn.c.type.result) !== undefined;
    if (makes && returnsPointer && name.isEmpty && params.length <= 2) return false;
    if (makes && !returnsPointer && !plural) return true;
    return !hasLengthBeside(params, index) && (!(plural || isSaidList) || gets || isCountCell(after));
  }
  if (isWorkedOn(site, noun) || name.has(lex.IS_READ) || hasLengthBeside(params, index)) return false;
  if (plural && gets && isCountCell(after)) return true;
  if (plural || isSaidList || noun.has(lex.VECTOR_SUFFIX)) return false;
  if (!site.constant) return gets || !fn.words.has(lex.TAKES_A_LIST);
  // A list of constant strings is so common an argument that an out-parameter has to show itself.
  const reportsCount = params.some(({ type }) => integerOf(pointee(type) ?? { kind: "void" }));
  return gets || index === 0 || reportsCount || name.has(lex.POINTER_PREFIX);
}

/** `clear_error(&error)` and `prefix_error(&error, text)` */
function actsOnError({ params, words, returnsVoid }: Fn): boolean {
  if (params.length > 1) return words.has(lex.AMENDS_ERROR);
  return returnsVoid || words.has(lex.ENDING) || words.has(lex.OF_ERRORS);
}

/** `image_from_data(char **data)`, and `escape(&text)` with no other text to work on. */
function isWorkedOn({ fn, at, kind }: Site, noun: Words): boolean {
  if (at === 0 && !noun.isEmpty && ` ${fn.words.text} `.includes(` from ${noun.text} `)) return true;
  return kind === "text" && fn.words.has(lex.REWRITES) && fn.params.every(({ type }) => shapeOf(type) !== "int1*");
}

/** Where the callee reports how many it handed out. */
function isCountCell(param: Param | undefined): boolean {
  const type = param && pointee(param.type);
  return type !== undefined && !isConst(type) && isCount({ type, words: (param as Param).words });
}

function isCount({ words, type }: Omit<Named, "index">): boolean {
  return isInteger(type) && words.has(lex.MAY_COUNT);
}

/** A count passed by value means that the callee reads or fills that many. */
function hasLengthBeside(params: Param[], index: number): boolean {
  const [earlier, before, after, later] = [-2, -1, 1, 2].map((offset) => params[index + offset]);
  const countsNext = after && later && after.words.and(later.words).has(lex.ARGUMENT_VECTOR);
  if (after && !countsNext && (after.words.isEmpty ? isInteger(after.type) : isCount(after))) return true;
  // A length that follows a buffer is that buffer's.
  const measuresEarlier = earlier && pointee(earlier.type) && !handleTypeOf(earlier.type);
  return before !== undefined && isCount(before) && !measuresEarlier && !before.words.has(lex.SIZE);
}
