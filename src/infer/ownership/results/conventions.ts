// What `const`, an error out-parameter, `get0` and `get1`, and a releaser's own result mean everywhere.
import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { isListUpdate } from "../../../read/signature/idioms.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { borrowed, nameSays, owned, type Rule, unknown } from "../finding.js";
import { isFromMalloc } from "./text.js";

/** A pointer to `const` is not the caller's to free, unless the releaser takes one too and the name says it is new. */
export const constness: Rule = (site, library) => {
  const { handle, fn } = site;
  if (!site.constant) return undefined;
  const releaser = handle ? library.likelyReleaser(site) : library.memory.twin(site);
  if (releaser?.subject.constant) {
    // It would have nothing to release if this, the type's one source, lent it.
    if (handle?.outputs.length === 1 && !library.releasers(handle).ref && !releaser.fn.unexported)
      return owned(`it is the only source of what ${releaser.fn.name} releases`);
    if (handle ? fn.action.making : lex.CREATE_OR_COPY.has(fn.action.making)) return undefined;
  }
  return borrowed("it points to const");
};

/** An error that is handed out through a parameter is made for this one caller. */
export const errorOut: Rule = (site, library) => {
  if (!isErrorOut(site)) return undefined;
  return !site.handle && site.fn.words.has(lex.OF_ERRORS)
    ? unknown("it may be the stored message of the last error")
    : owned("it is an error out-parameter", { allocated: isFromMalloc(site, library) });
};

export const numbered: Rule = ({ fn }) => {
  const { verb } = fn.action;
  return verb === "get0" ? borrowed(nameSays(verb)) : verb === "get1" ? owned(nameSays(verb)) : undefined;
};

/** A function that ends a builder hands out what it built: `parser_finish`, `string_free_to_bytes`. */
export const remainder: Rule = (site, library) => {
  const { ending } = site.fn;
  const ended = ending?.subject.handle;
  if (!ended || ended === site.handle || site.param || ending.rank < lex.RANK.finish) return undefined;
  const isWhole = ending.family.isEmpty && (ending.object.isEmpty || ending.object.startsWith("to"));
  // `buffer_end` is a position.
  if (!isWhole || (ending.verb === "end" && !ended.aliases.has(lex.BUILDER))) return undefined;
  return library.likelyReleaser(site) && owned("it is what is left of its argument");
};

/** `T *t_unref(T *)` returns NULL or its argument, for the caller to assign. */
export const releaserResult: Rule<HandleSite> = ({ fn, param, handle }) =>
  !param && fn.ending?.subject.handle === handle && fn.ending.rank >= lex.RANK.destroy && !isListUpdate(fn)
    ? borrowed("it is what a releaser returns")
    : undefined;
