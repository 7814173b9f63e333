// Signs that a call ends an argument which are too loose to consume it by. It then stays usable, and is not released.

import type { Statement } from "../../../read/comments/statements.js";
import { isInteger, isSize } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, HandleInput } from "../../../read/model.js";
import { type Words, wordsOf } from "../../../read/names/words.js";
import { commentSays, nameSays, type Rule, unknown } from "../finding.js";
import { heirOf, receiverOf } from "./roles.js";

export const saidToEnd: Rule<HandleInput> = (site) => {
  const said = site.constant ? undefined : site.fn.statements.direct.find((each) => ends(each, site));
  return said && unknown(commentSays(said.prose), heirOf(site));
};

function ends({ mayEnd, prose, under, output }: Statement, site: HandleInput): boolean {
  const { fn, param } = site;
  if (!mayEnd || (under.kind !== "text" && !under.names.includes(param.c.name ?? ""))) return false;
  if (site === receiverOf(fn) && fn.outputs.length === 0 && prose.says(lex.ENDS_LOOSELY)) return false;
  // It may be about what the call gives.
  const isOfOutput = fn.outputs.length > 0 && (output !== undefined || prose.says(lex.OF_RESULT));
  return prose.spokenOf(lex.SAID_TO_END).some((subject) => {
    if (!subject.has(lex.ANY_ARGUMENT) || fn.handles.some(({ words }) => words.text === subject.text))
      return named(subject, fn, isOfOutput) === site;
    if (under.kind !== "text") return true;
    return !(isOfOutput && subject.has(lex.PRONOUN)) && meant(subject, prose.words, fn) === site;
  });
}

/** By its own name, or by that of its type where nothing else has that type. */
function named(subject: Words, { handles, outputs }: Fn, isOfOutput: boolean): HandleInput | undefined {
  const byName = handles.find(({ words }) => words.text === subject.text);
  if (byName) return byName;
  const [only, other] = handles.filter(({ handle }) => isTypeName(subject.text, handle));
  return other || (isOfOutput && outputs.some(({ handle }) => handle === only?.handle)) ? undefined : only;
}

/** A `doc` is spoken of as a document. */
function isTypeName(word: string, { words }: HandleInput["handle"]): boolean {
  return word === words.last || (words.last.length > 2 && word.startsWith(words.last) && !wordsOf(word).has(lex.MANY));
}

/** "The handle" is the only one, and "it" is the object of the verb that opens the sentence. */
function meant(subject: Words, sentence: readonly string[], fn: Fn): HandleInput | undefined {
  if (!subject.has(lex.PRONOUN)) return fn.handles.length === 1 ? fn.handles[0] : undefined;
  const [object] = sentence.slice(1).filter((word) => !lex.ARTICLE.has(word));
  const word = object?.toLowerCase() ?? "";
  const [only, other] = fn.handles.filter(({ words, handle }) => words.text === word || isTypeName(word, handle));
  return other ? undefined : only;
}

/** `vec_grow(vec, n)` gives the same object at another address, and `builder_into_list(builder)` uses it up. */
export const turnedIntoResult: Rule<HandleInput> = (site) => {
  const { fn, handle, constant } = site;
  const { result, handles, params, words } = fn;
  if (constant || !result || handles.length > 1 || site.at !== 0) return undefined;
  if (params.length === 1 && words.has(lex.TURNS_INTO) && !words.has(lex.STEPS)) return unknown(nameSays("into"));
  const [, amount, other] = params;
  const isAmount = amount && isInteger(amount.type) && (isSize(amount.type) || amount.words.has(lex.LENGTH));
  const isResized = result.handle === handle && isAmount && !other;
  const verb = isResized ? words.find(lex.RESIZES) : undefined;
  return verb === undefined ? undefined : unknown(`"${verb}" may move it, and the result then stands for it`);
};
