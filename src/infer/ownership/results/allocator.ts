// Untyped memory: a `void *` is the caller's only when it comes from an allocator or has a releaser of its own.
import { callbackOf, integerOf } from "../../../c/types.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import { likelyReleaser } from "../releasers/choose.js";
import { isUntyped, paramName, type Site } from "../site.js";
import { ACCESS, DETACH, RENDER, SEARCH } from "../vocabulary.js";

/** `pool_alloc(pool, size)` with no `pool_free(pool, pointer)`: the memory goes when the pool does. */
export function isFromArena(site: Site, library: Library): boolean {
  const [arena] = library.api.signature(site.fn).handles;
  if (site.handle || !arena || arena.constant) return false;
  const { words, inputs } = library.api.signature(site.fn);
  // `x_dup_name(x)` copies out of x, where `x_strdup(x, text)` copies into it.
  const isSized = site.fn.type.params.some(
    ({ type, name }) => integerOf(type) && (!name || /size|len|bytes|count|^n$|^s$/i.test(name)),
  );
  const isCounted = site.fn.type.params.some(({ type }) => integerOf(type));
  const isGivenData = inputs.some(({ handle, constant }) => !handle && constant);
  const allocates = words.some(
    (word) => (isSized && word === "new") || (isCounted && /alloc/.test(word)) || (isGivenData && word === "dup"),
  );
  if (!allocates || (!isUntyped(site) && !/(str|mem)n?_?dup|alloc|new/i.test(site.fn.name))) return false;
  const releaser = likelyReleaser(site, library);
  const takesArena =
    releaser && library.api.signature(releaser.subject.fn).handles.some(({ handle }) => handle === arena.handle);
  return !takesArena && !library.memory.twin(site);
}

export const allocator: Rule = (site, library) => {
  if (isFromArena(site, library)) return borrowed("it is allocated inside its first argument");
  if (!isUntyped(site)) return undefined;
  const action = library.action(site.fn);
  const verb = action.making;
  const twin = library.memory.twin(site);
  if (verb && twin) return owned(`its name says "${verb}"`, { release: twin });
  const isSized = site.fn.type.params.some(({ type }) => integerOf(type));
  const isByCallback = verb === "dup" && site.fn.type.params.some(({ type }) => callbackOf(type));
  if (verb && isSized && !isByCallback && /alloc|dup/.test(verb))
    return owned(`its name says "${verb}"`, { allocated: true });
  const isFromValues =
    library.api.signature(site.fn).inputs.every((each) => each.constant && each.kind === "text") &&
    action.verb !== "get";

  if (twin && !SEARCH.has(action.verb) && action.verb !== "peek" && (isFromValues || site.at !== "result")) {
    return owned(`${twin.subject.fn.name} is named after it`, { release: twin });
  }
  if (verb || RENDER.has(action.verb) || (DETACH.has(action.verb) && action.verb !== "pop")) {
    return unknown("it may be a new object, but its type does not tell what releases it");
  }
  const isMeasured = library.api
    .signature(site.fn)
    .inputs.some((each) => each.kind === "text" && /size|len/i.test(paramName(each)));
  if (isMeasured && !ACCESS.has(action.verb) && library.memory.general(site))
    return unknown("it is a writable buffer, and nothing says whose");
  return borrowed("an untyped pointer that no allocator made");
};
