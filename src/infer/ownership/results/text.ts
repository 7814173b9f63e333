// Writable strings, buffers and string lists, by what their producer's name says.

import { isCharPointer } from "../../../c/types.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import { isErrorOut } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { paramName, type Site, shapeOf } from "../site.js";
import { ACCESS, ADD, BEGIN, CONVERSION, COPY, CREATE, DETACH, INIT, RENDER, SEARCH, SET } from "../vocabulary.js";

const POSITION = /^((str|wcs)(r|case|n)?(str|pbrk|tok|tokr|sep)|pointer|ptr|offset|skip|prev|next|find|chr|search)$/;

/** Names that say the text is new. */
export const namedText: Rule = (site, library) => {
  if (site.handle) return undefined;
  const action = library.action(site.fn);
  const { inputs, handles } = library.api.signature(site.fn);
  const verb = action.making ?? action.verb;
  // In `x_new_name(x)`, "new" describes a name that x has.
  const describes =
    verb === "new" && action.object.length > 0 && site.fn.type.params.length === 1 && handles.length === 1;
  if (COPY.has(verb) || (CREATE.has(verb) && !describes)) {
    const allocated = /dup|alloc/.test(verb) || (site.kind === "text" && (COPY.has(verb) || handles.length === 0));
    return owned(`its name says "${verb}"`, { allocated });
  }
  if (DETACH.has(verb) && verb !== "pop") return owned(`its name says "${verb}"`);
  if (handles.length === 1 && site.fn.type.params.length === 1 && action.words.includes("take"))
    return owned('its name says "take"');
  const twin = library.memory.twin(site);
  const isPartOfArgument = inputs.some(({ at, kind, constant }) => at === 0 && kind === site.kind && !constant);
  return twin && !isPartOfArgument && !SEARCH.has(verb)
    ? owned(`${twin.subject.fn.name} is named after it`, { release: twin })
    : undefined;
};

/** Text that exists before the call. */
export const existingText: Rule = (site, library) => {
  const { fn } = site;
  const { verb, words } = library.action(fn);
  const stores = (SET.has(verb) && verb !== "replace") || ADD.has(verb);
  if (stores && (site.at === "result" || site.at === 0 || library.api.signature(fn).handles.length > 0))
    return borrowed("it is the value that was stored");
  if (words.some((word) => POSITION.test(word)) && !RENDER.has(verb))
    return borrowed("it is a position in something that exists");
  const [result] = library.api.signature(fn).outputs;
  if (site.kind === "text" && result !== site && result?.at === "result" && shapeOf(result.type) === shapeOf(site.type))
    return unknown("it may point into the result");
  // The `_r` twin exists because this one returns static storage.
  const twin = library.api.byName.get(`${fn.name}_r`);
  return twin?.type.params.length === fn.type.params.length ? borrowed("it has a reentrant twin") : undefined;
};

/** Text that is worked out has to be stored somewhere. With no `free` in the library, that may be a static buffer. */
export const computedText: Rule = (site, library) => {
  const word = computingWord(site, library);
  if (!word) return undefined;
  if (word === "asprintf") return owned('its name says "asprintf"', { allocated: true });
  if (likelyReleaser(site, library)) return owned(`its name says "${word}", and the library frees such memory`);
  return isFromMalloc(site, library)
    ? owned(`its name says "${word}", in a library that marks the strings it keeps as const`, { allocated: true })
    : unknown(`its name says "${word}", but nothing says what frees it`);
};

/** A new string, as against a static buffer or a position in the text that was given. */
export function isFromMalloc(site: Site, library: Library): boolean {
  const { api, shape } = library;
  const { handles } = api.signature(site.fn);
  // A static buffer is returned, and hardly ever written to a parameter. A writable object may have a buffer too.
  const standsOut =
    shape.constThroughout ||
    (handles.every(({ constant }) => constant) &&
      (site.at !== "result" || (shape.constCorrect(site.fn) && handles.length > 0)));
  return (
    site.kind === "text" &&
    (isCharPointer(site.type) || (site.at !== "result" && shapeOf(site.type) === "int1*" && handles.length === 0)) &&
    standsOut &&
    !library.memory.foreign &&
    !mayPointInto(site, library) &&
    !/buffer/i.test(site.fn.name) &&
    !api.byName.has(`${site.fn.name}_r`)
  );
}

/** The call is given writable text. What looks like a second output may be a cursor into it. */
export function mayPointInto(site: Site, { api }: Library): boolean {
  const { inputs, outputs } = api.signature(site.fn);
  return [...inputs, ...(site.at === "result" ? outputs.slice(1).filter((each) => !isErrorOut(each)) : [])].some(
    ({ handle, constant, type }) => !handle && !constant && /^(int1|void)\*/.test(shapeOf(type)),
  );
}

function computingWord(site: Site, library: Library): string | undefined {
  const { fn, at } = site;
  const action = library.action(fn);
  const { inputs, handles } = library.api.signature(fn);
  if (ACCESS.has(action.verb) || (fn.type.params.length === 0 && action.verb === "open")) return undefined;
  const making = action.making;
  const verb =
    action.head.find((word) => RENDER.has(word)) ??
    (making && making !== "new" && !INIT.has(making) && !BEGIN.has(making) ? making : undefined);
  if (verb || inputs.length === 0) return verb;
  // A handle's `read` may return its own buffer.
  const converts = (word: string) =>
    /^(to|unparse|describe)$/.test(word) ||
    (word === "as" && action.words.some((each) => /^(json|xml|yaml|hex)$/.test(each))) ||
    (word === "read" && (handles.length === 0 || (at !== "result" && !/^line$/.test(paramName(site))))) ||
    (word === "write" && at === "result");
  return action.words.find(converts) ?? CONVERSION.exec(fn.name)?.[0];
}
