// Which `T **` parameters receive one pointer, as against arrays and pointers that are read and advanced.

import type { CFunction, CParam } from "../../c/model.js";
import { integerOf, isConst, pointee, resolve } from "../../c/types.js";
import { handleName, handleTypeOf, isLinked, isRecord } from "../handle-type.js";
import { words as wordsOf } from "../words.js";
import { macroOf } from "./annotations.js";
import { passagesOf } from "./comments/passages.js";
import type { HandleType } from "./model.js";
import { nounOf } from "./names.js";
import { paramName, type Site, shapeOf, siteOf } from "./site.js";
import { ACCESS, ADD, CREATE, ENDING, INIT, OPEN, wordSet } from "./vocabulary.js";

const OUT = wordSet(
  "out output result res ret return dest dst end endptr tail pp pz ppz ppsz new response reply answer",
);
const INPUT = wordSet(
  "in input inbuf outbuf inout argv envp env args strv array arr list vec vector src cursor pos az ap",
);
const COUNT = /^(n|nr|nb|num|count|cnt|argc|len|length|size|n[a-z]+s|num[a-z]+|[a-z]+(count|len|size))$/;
const NOT_PLURAL =
  /(ss|us|is|as|stats|ics|opts|options|res|addrs|params|settings|contents|bytes|details|creds|credentials|flags)$/;
const DOC_OUT =
  /^\(out\)|^returns? |\(out[ )]|\b(out(put)?\b|(return )?location|receives?|will (be (set|stored|filled|written)|contain|point|hold)|(to|which to|where to) (store|put|return|write)|is (stored|returned))/i;
const DOC_INPUT = /^\(in(out)?\)|\(inout\)|^(an? |the )?(null.terminated )?(array|list|vector) of/i;

/** What a parameter would receive, if it is a pointer to a pointer to data. */
export function receivedBy(fn: CFunction, index: number): Site | undefined {
  const type = fn.type.params[index]?.type;
  const target = type && pointee(type);
  return target && pointee(target) && siteOf(fn, index, target);
}

export function isOutParameter(site: Site, fnWords: string[], listed: Set<HandleType>): boolean {
  const { fn } = site;
  const index = site.at as number;
  const param = fn.type.params[index] as CParam;
  if (isConst(site.type) || (param.declared && resolve(param.declared).kind === "array")) return false;
  if (macroOf(fn, index, /^_(COM_)?Outptr_|^_Out_(opt_)?$/)) return true;
  if (macroOf(fn, index, /^_In(out)?_|^_Out_writes/)) return false;
  // With `typedef void *Codec` and `Codec *codec_new()`, the pointer to the typedef is itself the handle.
  if (site.handle && !isRecord(site.handle) && listed.has(site.handle)) return false;
  // Where the same object is also returned, the parameter offers one for reuse.
  const isAlsoReturned = site.handle
    ? handleTypeOf(fn.type.result) === site.handle
    : index === 0 &&
      site.kind === "text" &&
      shapeOf(site.type) !== "int1*" &&
      shapeOf(fn.type.result) === shapeOf(site.type);
  if (isAlsoReturned && isReuse(fnWords, param)) return false;
  if (isArgv(site)) return false;
  if (isErrorOut(site)) return !actsOnError(fn, fnWords);
  if (param.type.kind === "typedef" && !/(pp|ptr_?ptr|ref)$/i.test(param.type.typedef.name)) return false;

  const ends = (word: string) => (ENDING.get(word) ?? 0) >= (fn.type.params.length === 1 ? 30 : 80);
  const frees = ends(fnWords.find((word) => ends(word) || INIT.has(word)) ?? "");
  if (frees && (fn.type.params.length === 1 || resolve(fn.type.result).kind === "void") && !fnWords.includes("get"))
    return false;

  // With its limit beside it, it is a cursor that the call advances.
  const after = fn.type.params[index + 1];
  if (
    param.name &&
    after?.name?.startsWith(param.name) &&
    /^_?(limit|end)$/i.test(after.name.slice(param.name.length)) &&
    shapeOf(after.type) === shapeOf(site.type)
  )
    return false;

  const name = wordsOf(param.name ?? "");
  const last = name.filter((word) => !OUT.has(word)).at(-1) ?? "";
  const isCollection =
    site.handle !== undefined && (/list|array|set|vec/i.test(handleName(site.handle)) || nounOf(site.handle) === last);
  const plural = last.length > 2 && last.endsWith("s") && !NOT_PLURAL.test(last) && !isCollection;
  const before = fn.type.params[index - 1];
  if (site.kind === "list")
    return !(name.includes("argv") && /argc/.test(before?.name ?? "")) && param.name !== "arguments";
  // A count in front, by pointer, is the room that the caller has left.
  if (plural && (fn.type.params.some(isCount) || (site.handle && isCountCell(before)))) return false;

  const doc = passagesOf(fn, index).join(" ").slice(0, 300);
  const reportsCount = fn.type.params.some(
    ({ type }, at) => at !== index && integerOf(pointee(type) ?? type) && pointee(type),
  );
  if (/^\(in(out)?\)|\(inout\)/.test(doc)) return false;
  const isNamedOut = name.some((word) => OUT.has(word));
  // Rows of an image, say, which the caller provides.
  const isImage = site.kind === "text" && /^(image|rows?|planes?)$/.test(last) && !fnWords.includes("get");
  if (isImage && (plural || !isNamedOut)) return false;
  if (isNamedOut || (name[0] === "r" && name.length > 1)) return true;
  if (DOC_OUT.test(doc) && !DOC_INPUT.test(doc)) return true;

  // `list_add(List **head, item)` reads the pointer before it writes it.
  const updates = fnWords.some((word) => ADD.has(word) || /^(set|clear|remove|merge|join|reverse|sort)$/.test(word));
  if (site.handle && updates && (isLinked(site.handle) || /list|head|target/.test(name.join()))) return false;
  if (site.handle && isLinked(site.handle) && param.name === "list" && resolve(fn.type.result).kind === "void")
    return false;
  if (!site.handle && isWorkedOn(site, last, fnWords)) return false;
  const makes = fnWords.some((word) => CREATE.has(word) || OPEN.has(word) || INIT.has(word));
  const gets = fnWords.some((word) => ACCESS.has(word) || word === "next" || word === "read");
  const returnsPointer = pointee(fn.type.result) !== undefined;
  if (name.some((word) => INPUT.has(word)) && !site.handle) return false;
  const isMarked = /p$|ptr$/.test(last) || (index === 0 && makes);
  if (site.handle && listed.has(site.handle) && (plural || /list|array/.test(last) || !(isMarked || gets)))
    return false;
  // `Menu *new_menu(Item **)` is made of its items.
  if (site.handle && makes && returnsPointer && !param.name && fn.type.params.length <= 2) return false;
  if (site.handle && makes && !returnsPointer && !plural) return true;
  if (hasLengthBeside(fn, index)) return false;
  if (site.handle) return !(plural || DOC_INPUT.test(doc)) || gets || isCountCell(fn.type.params[index + 1]);
  if (plural && gets && isCountCell(fn.type.params[index + 1])) return true;
  if (plural || DOC_INPUT.test(doc) || /.v$/.test(last)) return false;
  // A list of constant strings is so common an argument that an out-parameter has to show itself.
  if (site.constant)
    return (
      gets || index === 0 || reportsCount || (/^p./.test(param.name ?? "") && !/^(pa|pr|po)/.test(param.name ?? ""))
    );
  return gets || !fnWords.some((word) => /^(set|free|join|length|strv|exec|put|clean)$/.test(word));
}

/** Whether it is where a failure is described: `Error **error`, `char **errmsg`. */
export function isErrorOut(site: Site): boolean {
  if (site.at === "result") return false;
  if (site.handle) return isErrorType(site.handle);
  const name = wordsOf(paramName(site));
  const stream = name.some((word) => /^(std|standard)$/.test(word));
  return site.kind === "text" && !stream && name.some((word) => /^err(or)?(msg|message|str|string|ptr|p)?$/.test(word));
}

export function isErrorType(type: HandleType): boolean {
  return /^(err|error|exception)$/.test(nounOf(type));
}

/** `main(int, char **)` */
function isArgv({ fn, at, kind }: Site): boolean {
  const [count, list, more] = fn.type.params;
  return at === 1 && kind === "text" && !more && !list?.name && integerOf((count as CParam).type)?.name === "int";
}

/** `clear_error(&error)` and `prefix_error(&error, text)` */
function actsOnError({ type }: CFunction, fnWords: string[]): boolean {
  if (type.params.length > 1) return fnWords.includes("prefix");
  return resolve(type.result).kind === "void" || fnWords.some((word) => ENDING.has(word) || word.startsWith("err"));
}

/** `image_from_data(char **data)`, and `escape(&text)` with no other text to work on. */
function isWorkedOn({ fn, at, kind }: Site, noun: string, fnWords: string[]): boolean {
  if (at === 0 && fnWords.some((word, index) => word === "from" && fnWords[index + 1] === noun)) return true;
  const rewrites = kind === "text" && fnWords.some((word) => /^(un)?(escape|quote)$/.test(word));
  return rewrites && fn.type.params.every(({ type }) => shapeOf(type) !== "int1*");
}

function isReuse(fnWords: string[], param: CParam): boolean {
  return (
    !wordsOf(param.name ?? "").some((word) => /^(next|prev|rest|tail|parent)$/.test(word)) && !fnWords.includes("split")
  );
}

/** Where the callee reports how many it handed out. */
function isCountCell(param: CParam | undefined): boolean {
  const target = param && pointee(param.type);
  return target !== undefined && !isConst(target) && isCount({ ...(param as CParam), type: target });
}

function isCount({ name, type }: CParam): boolean {
  return resolve(type).kind === "integer" && wordsOf(name ?? "").some((word) => COUNT.test(word));
}

/** A count passed by value means that the callee reads or fills that many. */
function hasLengthBeside(fn: CFunction, index: number): boolean {
  const { params } = fn.type;
  const [before, after] = [params[index - 1], params[index + 1]];
  const countsNext = after?.name === "argc" && params[index + 2]?.name === "argv";
  if (after && !countsNext && (after.name ? isCount(after) : resolve(after.type).kind === "integer")) return true;
  // A length that follows a buffer is that buffer's.
  const earlier = params[index - 2]?.type;
  const measuresEarlier = earlier !== undefined && pointee(earlier) !== undefined && !handleTypeOf(earlier);
  return before !== undefined && isCount(before) && !measuresEarlier && !/len|size/i.test(before.name ?? "");
}
