// Reasons not to release what a rule has found to be the caller's. An annotation, or a releaser that the comment names, is not doubted.
import { borrowed, type Rule, unknown } from "../finding.js";
import { isPool, nounOf } from "../names.js";
import { isErrorOut, isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { FREE } from "../vocabulary.js";
import { isFromArena } from "./allocator.js";
import { commented } from "./commented.js";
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

export const DOUBTS: readonly Rule[] = [pooled, lookedUp, cutInPlace, unpacked];
