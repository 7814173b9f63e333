// Untyped memory: a `void *` is the caller's only when it comes from an allocator or has a releaser of its own.

import { callbackOf, integerOf } from "../../../c/types.js";
import { freshMemoryAttribute } from "../../../read/annotations.js";
import * as lex from "../../../read/lexicon/index.js";
import { borrowed, nameSays, owned, type Rule, unknown } from "../finding.js";

/** `pool_alloc(pool, size)` with no `pool_free(pool, pointer)`: the memory goes when the pool does. */
export const carvedOut: Rule = (site, library) => {
  const { words, inputs, params, handles } = site.fn;
  const [pool] = handles;
  if (site.handle || !pool || pool.constant) return undefined;
  const numbers = params.filter(({ type }) => integerOf(type));
  // `x_dup_name(x)` copies out of x, where `x_strdup(x, text)` copies into it.
  const isGivenData = inputs.some(({ handle, constant }) => !handle && constant);
  const allocates =
    (words.includes("new") && numbers.some((each) => each.words.isEmpty || each.words.has(lex.AMOUNT_OF_MEMORY))) ||
    (words.has(lex.ALLOCATES) && numbers.length > 0) ||
    (words.includes("dup") && isGivenData);
  if (!allocates || (!site.untyped && !words.has(lex.RAW_ALLOCATION))) return undefined;
  const goesBack = library.likelyReleaser(site)?.fn.handles.some(({ handle }) => handle === pool.handle);
  return goesBack || library.memory.twin(site) ? undefined : borrowed("it is allocated inside its first argument");
};

/** A bare `malloc` attribute promises memory that nothing else points to. A pool's allocator has it too. */
export const freshMemory: Rule = (site, library) => {
  const attribute = !site.param && freshMemoryAttribute(site.fn);
  return attribute && !carvedOut(site, library)
    ? owned(`it has the attribute ${attribute}`, { allocated: true })
    : undefined;
};

export const allocator: Rule = (site, library) => {
  const carved = carvedOut(site, library);
  if (carved || !site.untyped) return carved;
  const { action, params, inputs } = site.fn;
  const { verb, making } = action;
  const twin = library.memory.twin(site);
  if (making && twin) return owned(nameSays(making), { release: twin });
  const isSized = params.some(({ type }) => integerOf(type));
  const isByCallback = making === "dup" && params.some(({ type }) => callbackOf(type));
  if (isSized && !isByCallback && lex.FROM_ALLOCATOR.has(making)) return owned(nameSays(making), { allocated: true });
  const isFromValues = inputs.every(({ constant, kind }) => constant && kind === "text") && verb !== "get";
  if (twin && !lex.SEARCH.has(verb) && verb !== "peek" && (isFromValues || site.param))
    return owned(`${twin.fn.name} is named after it`, { release: twin });
  if (making || lex.RENDER.has(verb) || (lex.DETACH.has(verb) && verb !== "pop"))
    return unknown("it may be a new object, but its type does not tell what releases it");
  const isMeasured = inputs.some(({ kind, words }) => kind === "text" && words.has(lex.SIZE));
  return isMeasured && !lex.ACCESS.has(verb) && library.memory.general(site)
    ? unknown("it is a writable buffer, and nothing says whose")
    : borrowed("an untyped pointer that no allocator made");
};
