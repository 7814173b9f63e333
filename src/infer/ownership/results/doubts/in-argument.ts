// What looks new, and may be an argument or a part of one.
import { type Rule, unknown } from "../../finding.js";
import { isWordOf, nounOf } from "../../names.js";
import { isErrorOut, isErrorType } from "../../out-parameters.js";
import { paramName } from "../../site.js";
import { COPY, wordSet } from "../../vocabulary.js";
import { mayPointInto } from "../text.js";

const CUT = wordSet("unescape split tokenize tokenise");
const MESSAGE = wordSet("message msg event query");
const DESTINATION = /^(to|de?st|destination|target|out)$/i;

/** Writable text is cut up where it is. */
export const cutInPlace: Rule = (site, library) => {
  if (site.kind !== "text" || site.at === "result" || isErrorOut(site)) return undefined;
  const cuts = library.action(site.fn).words.some((word) => CUT.has(word));
  return cuts && mayPointInto(site, library) ? unknown("it may point into the text that was given") : undefined;
};

/** In an object system, to parse a message is to read its fields. */
export const unpacked: Rule = (site, library) => {
  if (!site.handle || site.at === "result" || !library.hasObjectSystem || isErrorOut(site)) return undefined;
  const isOfMessage = library.api
    .signature(site.fn)
    .handles.some(({ handle }) => handle && MESSAGE.has(nounOf(handle)));
  return isOfMessage && library.action(site.fn).verb === "parse"
    ? unknown("it may be a field of the message that is parsed")
    : undefined;
};

/** `open_for_writing(path, info)`, `copy(to, from)` and `realloc_data(entry)` return the argument that they fill in. */
export const filledIn: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || site.at !== "result") return undefined;
  const { handles, outputs } = library.api.signature(fn);
  const alike = handles.filter((each) => each.handle === handle);
  const writable = alike.filter(({ constant }) => !constant);
  const last = writable.at(-1);
  if (!last || library.releasers(handle).ref === fn) return undefined;
  const { verb, making = "", object, words } = library.action(fn);
  const opensInto = making === "open" && last.at === fn.type.params.length - 1 && !/parent|base/i.test(paramName(last));
  const copiesInto = COPY.has(making) && alike.length > 1 && writable.some((each) => DESTINATION.test(paramName(each)));
  // `worker_create(Worker *worker)` allocates only when it is given NULL.
  const isNamedAsIt = isWordOf(paramName(last).toLowerCase(), library.api.usage(handle).words);
  const isPlain = object.length === 0 && words.length <= 2;
  const setsUp = /^(create|alloc)$/.test(making) && isPlain && isNamedAsIt && !library.releasers(handle).ref;
  const growsPart = making === "realloc" && object.length > 0;
  const worksOnIt = verb === "" && library.hasObjectSystem && writable[0]?.at !== 0 && outputs.some(isErrorOut);
  return opensInto || copiesInto || setsUp || growsPart || worksOnIt
    ? unknown("it may be the argument of the same type")
    : undefined;
};

/** A constructor that returns its object may be given another by address, to take it over. */
export const besideResult: Rule = (site, library) => {
  const [result] = library.api.signature(site.fn).outputs;
  if (!site.handle || result === site || result?.at !== "result" || !result.handle) return undefined;
  if (isErrorType(result.handle) || isErrorOut(site) || /out|ret|res|new/i.test(paramName(site))) return undefined;
  const { making } = library.action(site.fn);
  return making === "new" || making === "init"
    ? unknown("it may be an object that the constructor is given")
    : undefined;
};
