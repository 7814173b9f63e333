// What looks new, and may be an argument or a part of one.
import { pointee } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { isErrorOut, isErrorType } from "../../../read/signature/site.js";
import { type Rule, unknown } from "../finding.js";
import { mayPointInto } from "../results/text.js";

/** Writable text is cut up where it is. */
export const cutInPlace: Rule = (site) =>
  site.kind === "text" && site.param && !isErrorOut(site) && site.fn.action.words.has(lex.CUT) && mayPointInto(site)
    ? unknown("it may point into the text that was given")
    : undefined;

/** In an object system, to parse a message is to read its fields. */
export const unpacked: Rule<HandleSite> = (site, library) => {
  const { action, handles } = site.fn;
  if (!site.param || !library.hasObjectSystem || isErrorOut(site) || action.verb !== "parse") return undefined;
  const isOfMessage = handles.some(({ handle }) => lex.PARSED_MESSAGE.has(handle.words.last));
  return isOfMessage ? unknown("it may be a field of the message that is parsed") : undefined;
};

/** `open_for_writing(path, info)`, `copy(to, from)` and `realloc_data(entry)` return the argument that they fill in. */
export const filledIn: Rule<HandleSite> = ({ fn, handle, param }, library) => {
  const alike = fn.handles.filter((each) => each.handle === handle);
  const writable = alike.filter(({ constant }) => !constant);
  const last = writable.at(-1);
  const { ref } = library.releasers(handle);
  if (param || !last || ref === fn) return undefined;
  const { verb, making, object, words } = fn.action;
  const opensInto = making === "open" && last.at === fn.params.length - 1 && !last.words.has(lex.PARENT_OR_BASE);
  const copiesInto =
    lex.COPY.has(making) && alike.length > 1 && writable.some((each) => each.words.has(lex.DESTINATION));
  // `worker_create(Worker *worker)` allocates only when it is given NULL.
  const isPlain = object.isEmpty && words.list.length <= 2 && handle.aliases.cover(last.words.list.join(""));
  const setsUp = (making === "create" || making === "alloc") && isPlain && !ref;
  const growsPart = making === "realloc" && !object.isEmpty;
  const worksOnIt = !verb && library.hasObjectSystem && writable[0]?.at !== 0 && fn.outputs.some(isErrorOut);
  return opensInto || copiesInto || setsUp || growsPart || worksOnIt
    ? unknown("it may be the argument of the same type")
    : undefined;
};

/** A constructor that returns its object may be given another by address, to take it over. */
export const besideResult: Rule<HandleSite> = (site) => {
  const { result, action } = site.fn;
  if (!site.param || !result?.handle || isErrorType(result.handle) || isErrorOut(site)) return undefined;
  const constructs = action.making === "new" || action.making === "init";
  return constructs && !site.words.has(lex.NEW_OUTPUT)
    ? unknown("it may be an object that the constructor is given")
    : undefined;
};

/** `run(&available_out, &next_out)` moves a pointer on through the caller's own buffer. */
export const movedOn: Rule = ({ fn, param }) => {
  const beside = param ? [fn.params[param.index - 1], fn.params[param.index + 1]] : [];
  const left = beside.find((each) => each && pointee(each.type) && each.words.has(lex.WHAT_IS_LEFT));
  return left && unknown("it may be a position in the caller's buffer");
};
