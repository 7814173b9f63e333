// What looks new, and may be kept by the library.
import { integerOf } from "../../../../c/types.js";
import { borrowed, type Rule, unknown } from "../../finding.js";
import { isPool } from "../../names.js";
import { isErrorOut, isErrorType } from "../../out-parameters.js";
import { likelyReleaser } from "../../releasers/choose.js";
import { FREE } from "../../vocabulary.js";
import { isFromArena } from "../allocator.js";
import { freshMemory } from "../fresh-memory.js";
import { isReadFromFile } from "../from-nothing.js";

/** What is taken from a pool goes when the pool does, unless it has a firm releaser of its own. */
export const pooled: Rule = (site, library) => {
  const { api, memory } = library;
  const isGivenPool = api
    .signature(site.fn)
    .handles.some(({ handle, constant }) => handle && !constant && isPool(handle));
  if (!isGivenPool || isErrorOut(site)) return undefined;
  if (site.handle && (isErrorType(site.handle) || (likelyReleaser(site, library)?.rank ?? 0) >= 65)) return undefined;
  const twin = site.handle ? undefined : memory.twin(site);
  if (twin && (/alloc/i.test(site.fn.name) || api.signature(twin.subject.fn).handles.length === 0)) return undefined;
  return isFromArena(site, library)
    ? borrowed("it is allocated inside its first argument")
    : unknown("it may be taken from the pool that the call is given");
};

/** What is looked up in the library can often be ended, with a verb such as `destroy`, but is not there to be. */
export const lookedUp: Rule = (site, library) => {
  const { verb, words } = library.action(site.fn);
  if (!site.handle || site.at !== "result" || (verb !== "get" && verb !== "find")) return undefined;
  if (library.api.signature(site.fn).handles.length > 0 || words.includes("create")) return undefined;
  const releaser = likelyReleaser(site, library);
  if (!releaser || FREE.has(releaser.verb) || releaser.rank >= 99 || isReadFromFile(site, library)) return undefined;
  return unknown("it may be one that the library keeps");
};

/** From one number alone, a writable string is likely the name of a code, whatever verb is in its name. */
export const nameOfCode: Rule = (site, library) => {
  if (site.kind !== "text" || site.at !== "result" || library.hasObjectSystem) return undefined;
  const { inputs, outputs } = library.api.signature(site.fn);
  if (inputs.length > 0 || outputs.length > 1) return undefined;
  if (library.action(site.fn).making || freshMemory(site, library) || library.memory.twin(site)) return undefined;
  const [only, other] = site.fn.type.params;
  const isOfCode = only && !other && integerOf(only.type) && !/size|len|bytes|time|count/i.test(only.name ?? "");
  return isOfCode || /version/i.test(site.fn.name) ? unknown("it may be a static name") : undefined;
};

export const cached: Rule = (site, library) =>
  site.handle && library.action(site.fn).words.includes("cached") && !library.releasers(site.handle).ref
    ? unknown("it may be kept in a cache")
    : undefined;
