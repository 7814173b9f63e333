// Writable strings, buffers and string lists, by what their producer's name says.

import { isCharPointer } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Site } from "../../../read/model.js";
import { conversionIn } from "../../../read/names/conventions.js";
import { isBytes, isErrorOut } from "../../../read/signature/site.js";
import { borrowed, nameSays, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";

/** Names that say the text is new. */
export const namedText: Rule = (site, library) => {
  const { inputs, handles, params, action } = site.fn;
  const verb = action.making || action.verb;
  const isOfOneObject = params.length === 1 && handles.length === 1;
  // In `x_new_name(x)`, "new" describes a name that x has.
  if (lex.CREATE_OR_COPY.has(verb) && !(verb === "new" && !action.object.isEmpty && isOfOneObject)) {
    const allocated =
      lex.FROM_ALLOCATOR.has(verb) || (site.kind === "text" && (lex.COPY.has(verb) || handles.length === 0));
    return owned(nameSays(verb), { allocated });
  }
  if (lex.DETACH.has(verb) && verb !== "pop") return owned(nameSays(verb));
  if (isOfOneObject && action.words.includes("take")) return owned(nameSays("take"));
  const twin = library.memory.twin(site);
  const isPartOfArgument = inputs.some(({ at, kind, constant }) => at === 0 && kind === site.kind && !constant);
  return twin && !isPartOfArgument && !lex.SEARCH.has(verb)
    ? owned(`${twin.fn.name} is named after it`, { release: twin })
    : undefined;
};

/** Text that exists before the call. */
export const existingText: Rule = ({ fn, at, param, kind, shape }) => {
  const { verb, words } = fn.action;
  if (lex.STORE.has(verb) && verb !== "replace" && (!param || at === 0 || fn.handles.length > 0))
    return borrowed("it is the value that was stored");
  if (words.has(lex.POSITION) && !lex.RENDER.has(verb)) return borrowed("it is a position in something that exists");
  if (kind === "text" && param && fn.result?.shape === shape) return unknown("it may point into the result");
  // The twin exists because this one returns static storage.
  return reentrantTwin(fn)?.params.length === fn.params.length ? borrowed("it has a reentrant twin") : undefined;
};

function reentrantTwin({ api, name }: Fn): Fn | undefined {
  return api.named(`${name}_r`);
}

/** Text that is worked out has to be stored somewhere. With no `free` in the library, that may be a static buffer. */
export const computedText: Rule = (site, library) => {
  const word = computingWord(site);
  if (!word) return undefined;
  const said = nameSays(word);
  if (lex.PRINTS_TO_HEAP.has(word)) return owned(said, { allocated: true });
  if (library.likelyReleaser(site)) return owned(`${said}, and the library frees such memory`);
  return isFromMalloc(site, library)
    ? owned(`${said}, in a library that marks the strings it keeps as const`, { allocated: true })
    : unknown(`${said}, but nothing says what frees it`);
};

/** A new string, as against a static buffer or a position in the text that was given. */
export function isFromMalloc(site: Site, library: Library): boolean {
  const { fn, param } = site;
  const { handles } = fn;
  // A static buffer is returned, and hardly ever written to a parameter. A writable object may have a buffer too.
  const standsOut =
    library.constThroughout ||
    (handles.every(({ constant }) => constant) && (param || (library.constCorrect(fn) && handles.length > 0)));
  const isString = isCharPointer(site.type) || (param && isBytes(site) && handles.length === 0);
  if (!standsOut || !isString || library.memory.foreign) return false;
  return !mayPointInto(site) && !fn.words.has(lex.OF_BUFFER) && !reentrantTwin(fn);
}

/** The call is given writable text. What looks like a second output may be a cursor into it. */
export function mayPointInto({ fn: { inputs, outputs }, param }: Site): boolean {
  const cursors = param ? [] : outputs.slice(1).filter((each) => !isErrorOut(each));
  return [...inputs, ...cursors].some(({ constant, ofBytes, untyped }) => !constant && (ofBytes || untyped));
}

function computingWord({ fn, param, words: given }: Site): string | undefined {
  const { verb, making, head, words } = fn.action;
  if (lex.ACCESS.has(verb) || (fn.params.length === 0 && verb === "open")) return undefined;
  const builds = making && making !== "new" && !lex.INIT.has(making) && !lex.BEGIN.has(making);
  const word = head.find(lex.RENDER) ?? (builds ? making : undefined);
  if (word || fn.inputs.length === 0) return word;
  // A handle's `read` may return its own buffer.
  if (words.includes("read") && (fn.handles.length === 0 || (param && !given.has(lex.LINE)))) return "read";
  return words.find(lex.INTO_TEXT) ?? (param ? undefined : words.find(lex.WRITE)) ?? conversionIn(fn.name);
}
