// Structs that the caller allocates: which functions set one up, and which must then clear it.
import type { CFunction } from "../../c/model.js";
import type { Library } from "./library.js";
import type { FunctionOwnership, HandleType, Release } from "./model.js";
import { isWordOf } from "./names.js";
import { callOf } from "./releasers/call.js";
import { bestFor } from "./releasers/choose.js";
import { topicOf } from "./releasers/ending.js";
import { BEGIN, CREATE, INIT, OPEN } from "./vocabulary.js";

export function initializerOf(fn: CFunction, library: Library): FunctionOwnership["initializes"] {
  const { api } = library;
  const { handles, outputs, words: name } = api.signature(fn);
  if (handles.length === 0) return undefined;
  const targets = handles.filter(
    ({ handle, constant }) => handle && !constant && library.releasers(handle).clear.length > 0,
  );
  if (targets.length === 0) return undefined;
  const { verb, head } = library.action(fn);
  const inits = head.find((word) => INIT.has(word));
  const setsUp =
    inits ??
    (CREATE.has(verb) || OPEN.has(verb) || BEGIN.has(verb) || head.includes("setup") ? verb || "setup" : undefined);
  const configured = targets.find(({ handle }) => handle && library.overrides.class(handle).create === fn.name);
  // These set a struct up over memory that stays the caller's, or set up many.
  const isSpecial = fn.type.variadic || head.some((word) => /^(custom|ro|view|borrowed|array|realloc)$/.test(word));
  if (!configured && (!setsUp || isSpecial || /^(get|set|is)$/.test(verb))) return undefined;
  // `commit_create(Buffer *out)` makes a commit, and fills a buffer.
  const subject = head.slice(api.prefixLength(name), Math.max(0, head.indexOf(verb)));
  if (!configured && !inits && CREATE.has(verb) && subject.some((word) => word.length > 1)) return undefined;

  // In `timer_init(loop, timer)` the loop is only used.
  const score = ({ handle }: (typeof handles)[number]) =>
    name.slice(1).filter((word) => handle && isWordOf(word, api.usage(handle).words)).length;
  const writable = handles.filter(({ constant }) => !constant);
  const target =
    configured ?? writable.reduce((best, each) => (best && score(best) >= score(each) ? best : each), writable[0]);
  if (!target?.handle || !targets.includes(target)) return undefined;
  if (!configured && outputs.some(({ handle }) => handle && handle !== target.handle)) return undefined;
  // Where there is an `init`, `open` and `start` work on what it has set up.
  if (!configured && !inits && hasInit(target.handle, library)) return undefined;

  const real = fn.call
    ? (api.signature(fn.call.callee).handles.find(({ handle }) => handle === target.handle) ?? target)
    : target;
  const ending = bestFor(real, library.releasers(target.handle).clear, library);
  const clear = ending && api.bound.has(ending.subject.fn) ? callOf(ending, target, api) : undefined;
  if (!ending || !clear) return undefined;
  return {
    param: target.at as number,
    clear,
    evidence: [configured ? "the config says so" : `its name says "${setsUp}"`, ending.because],
  };
}

function hasInit(type: HandleType, library: Library): boolean {
  return library.releasers(type).initialised;
}

/** What clears one however it was filled. Undefined where that depends on the initialiser. */
export function defaultClear(type: HandleType, library: Library): Release | undefined {
  const { api } = library;
  const usable = library
    .releasers(type)
    .clear.filter((each) => api.bound.has(each.subject.fn) && callOf(each, undefined, api));
  const [best] = usable;
  if (!best) return undefined;
  const peers = usable.filter(({ rank }) => rank === best.rank);
  const families = new Set(peers.map((each) => api.signature(each.subject.fn).words.join()));
  const isGeneral =
    families.size === 1 ||
    (topicOf(best).length === 0 &&
      peers.every(({ subject }) => api.signature(subject.fn).words[0] === api.signature(best.subject.fn).words[0]));
  return isGeneral ? callOf(best, undefined, api) : undefined;
}
