// A function that returns what it was given: `strcpy`, `strchr`, and calls that can be chained.

import { resolve } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Site } from "../../../read/model.js";
import { isReserved } from "../../../read/names/conventions.js";
import { isBytes } from "../../../read/signature/site.js";
import { borrowed, type Rule } from "../finding.js";

export function isInPlace({ fn, param, handle, shape, kind }: Site): boolean {
  const given = param
    ? []
    : fn.inputs.filter((each) => !each.constant && each.handle === handle && each.shape === shape);
  const [first] = given;
  if (!first) return false;
  const verb = fn.action.making || fn.action.verb;
  if (handle) {
    if (verb === "make") return first.at === 0 && fn.params.length > 1;
    if (lex.BEGIN.has(verb) || verb === "open") return first.at === 0;
    if (lex.CONVERT.has(verb)) return given.length > 1 || fn.words.has(lex.IN_PLACE);
    return !lex.GIVES_ANOTHER.has(verb);
  }
  if (kind === "memory" || (lex.CREATE.has(verb) && verb !== "make") || verb === "dup") return false;
  // A pointer to one number is a place for a length, and no buffer. One is named in `to_wide(text, wide)`.
  const isBuffer = (each: Site) =>
    kind === "list" ||
    isBytes(each) ||
    each.words.has(lex.BUFFER_OR_DESTINATION) ||
    fn.words.after("to").includes(each.words.text);
  return given.some((each) => isBuffer(each) && !each.words.has(lex.NOT_THE_RESULT));
}

export const inPlace: Rule = (site) => {
  const { fn } = site;
  if (site.words.has(lex.REST_OF_TEXT)) return borrowed("it points into the text that was given");
  if (fn.params.length === 0 && isReserved(fn.name) && !isBytes(site))
    return borrowed("it is the address of a variable, as with errno");
  if (site.at === 1 && site.kind === "text" && fn.params.length <= 3 && resolve(fn.c.type.result).kind === "float")
    return borrowed("it is where the number ends in the text that was given");
  return isInPlace(site) ? borrowed("it returns the buffer that it was given") : undefined;
};
