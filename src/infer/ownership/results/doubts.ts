// Reasons not to release what a rule has found to be the caller's. An annotation, or a releaser that the comment names, is not doubted.
import { integerOf } from "../../../c/types.js";
import { borrowed, type Rule, unknown } from "../finding.js";
import { isPool, nounOf } from "../names.js";
import { isErrorOut, isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { paramName, type Site } from "../site.js";
import { COPY, FREE } from "../vocabulary.js";
import { isFromArena } from "./allocator.js";
import { commented } from "./commented.js";
import { freshMemory } from "./fresh-memory.js";
import { isReadFromFile } from "./holder.js";
import { mayPointInto } from "./text.js";

/** Memory that is taken from a pool goes when the pool does, whatever is said of allocating it. */
const pooled: Rule = (site, library) => {
  const { api, memory } = library;
  if (isErrorOut(site) || (site.handle && (likelyReleaser(site, library)?.rank ?? 0) >= 65)) return undefined;
  if (site.handle && isErrorType(site.handle)) return undefined;
  const pool = api.signature(site.fn).handles.find(({ handle, constant }) => handle && !constant && isPool(handle));
  if (!pool) return undefined;
  const twin = site.handle ? undefined : memory.twin(site);
  if (twin && (/alloc/i.test(site.fn.name) || api.signature(twin.subject.fn).handles.length === 0)) return undefined;
  return isFromArena(site, library)
    ? borrowed("it is allocated inside its first argument")
    : unknown("it may be taken from the pool that the call is given");
};

/** What is looked up in the library can often be ended, with a verb such as `destroy`, but is not there to be. */
const lookedUp: Rule = (site, library) => {
  const { verb, words } = library.action(site.fn);
  if (!site.handle || site.at !== "result" || (verb !== "get" && verb !== "find")) return undefined;
  if (library.api.signature(site.fn).handles.length > 0 || words.includes("create")) return undefined;
  const releaser = likelyReleaser(site, library);
  if (!releaser || FREE.has(releaser.verb) || releaser.rank >= 99) return undefined;
  const isKnown = isReadFromFile(site, library) || commented(site, library);
  return isKnown ? undefined : unknown("it may be one that the library keeps");
};

/** Writable text is cut up where it is. */
const cutInPlace: Rule = (site, library) => {
  if (site.kind !== "text" || site.at === "result" || isErrorOut(site)) return undefined;
  const cuts = library.action(site.fn).words.some((word) => /^(unescape|split|tokeni[sz]e)$/.test(word));
  return cuts && mayPointInto(site, library) && !commented(site, library)
    ? unknown("it may point into the text that was given")
    : undefined;
};

/** To parse an object, and no text, is to read its fields. */
const unpacked: Rule = (site, library) => {
  if (!site.handle || site.at === "result" || library.action(site.fn).verb !== "parse" || isErrorOut(site))
    return undefined;
  const { inputs } = library.api.signature(site.fn);
  const isOfMessage = inputs.some(({ handle }) => handle && /^(message|msg|event|query)$/.test(nounOf(handle)));
  return isOfMessage && library.hasObjectSystem && !commented(site, library)
    ? unknown("it may be a field of the message that is parsed")
    : undefined;
};

/** `open_for_writing(path, info)` and `clone(from, to)` return the argument that they fill in. */
const filledIn: Rule = (site, library) => {
  if (!site.handle || site.at !== "result") return undefined;
  const { making = "" } = library.action(site.fn);
  const alike = library.api.signature(site.fn).handles.filter(({ handle }) => handle === site.handle);
  const writable = alike.filter(({ constant }) => !constant);
  if (writable.length === 0 || library.releasers(site.handle).ref === site.fn || commented(site, library))
    return undefined;
  const isLast = writable.at(-1)?.at === site.fn.type.params.length - 1;
  const isDestination = writable.some((each) => /^(to|de?st|destination|target|out)$/i.test(paramName(each)));
  const mayBeIt =
    (making === "open" && isLast && !/parent|base/i.test(paramName(writable.at(-1) as Site))) ||
    (COPY.has(making) && alike.length > 1 && isDestination) ||
    (making === "realloc" && library.action(site.fn).object.length > 0) ||
    (library.action(site.fn).verb === "" &&
      library.hasObjectSystem &&
      writable[0]?.at !== 0 &&
      library.api.signature(site.fn).outputs.some(isErrorOut));
  return mayBeIt ? unknown("it may be the argument of the same type") : undefined;
};

/** From numbers alone, a writable string is likely the name of a code, whatever verb is in its name. */
const nameOfCode: Rule = (site, library) => {
  if (site.kind !== "text" || site.at !== "result" || library.hasObjectSystem) return undefined;
  const { inputs, outputs } = library.api.signature(site.fn);
  const { making } = library.action(site.fn);
  if (inputs.length > 0 || outputs.length > 1 || making || freshMemory(site, library)) return undefined;
  const [only, other] = site.fn.type.params;
  const isOfCode = only && !other && integerOf(only.type) && !/size|len|bytes|time|count/i.test(only.name ?? "");
  const isSure = commented(site, library) || library.memory.twin(site);
  return (isOfCode || /version/i.test(site.fn.name)) && !isSure ? unknown("it may be a static name") : undefined;
};

const cached: Rule = (site, library) =>
  site.handle && !library.releasers(site.handle).ref && library.action(site.fn).words.includes("cached")
    ? unknown("it may be kept in a cache")
    : undefined;

/** A constructor that returns its object may be given another by address, to take it over. */
const besideResult: Rule = (site, library) => {
  const [result] = library.api.signature(site.fn).outputs;
  if (!site.handle || result === site || result?.at !== "result" || !result.handle || isErrorType(result.handle))
    return undefined;
  if (
    !/^(new|init)$/.test(library.action(site.fn).making ?? "") ||
    isErrorOut(site) ||
    /out|ret|res|new/i.test(paramName(site))
  )
    return undefined;
  return commented(site, library) ? undefined : unknown("it may be an object that the constructor is given");
};

export const DOUBTS: readonly Rule[] = [
  pooled,
  lookedUp,
  cutInPlace,
  unpacked,
  filledIn,
  nameOfCode,
  cached,
  besideResult,
];
