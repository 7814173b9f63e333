// Makes a function's comment speak of its parameters by the names that a member gives them.

import { callbackOf } from "../../c/types.js";
import { isVisible } from "../../infer/facade/call.js";
import type { Call } from "../../infer/facade/model.js";
import { ORDINAL } from "../../read/lexicon/index.js";

const MAY_NAME_ONE = /[`{@]|[tdh] (?:argument|parameter)/;
const THE_RESULT = "the result";
const SPAN = /(\b[Tt]he\s)?`\**(\w+)`(\s(?:argument|parameter))?/g;
const BY_POSITION =
  /\b(first|second|third|(?:four|fif|six|seven|eigh|nin)th|\d(?:st|nd|rd|th))(?=\s+(?:argument|parameter)\b(\s+(?:to|of|in|for|passed)\s[^.]{0,20}(?:\.\w[^.]*)*)?)/g;
/** Code and links are matched too, so that they are passed over. */
const LETTER = /```[^`]*```|`[^`]*`|\{@link[^}]*\}|(?<![\w.-])\**([A-Z])\b(?!\.\w|\/[A-Z])/g;

export interface Reader {
  call: Call;
  receiver: number | undefined;
  /** The parameters that are given back, each with its key in the result. */
  parts: { key: string; index: number | undefined }[];
  targetOf(name: string): string | undefined;
}

/** For the texts that `markdown` gives, in which a C parameter's name is code. */
export function withShownNames(text: string, reader: Reader): string {
  if (!MAY_NAME_ONE.test(text)) return text;
  let result = text;
  if (text.includes("\\@")) {
    const isParam = (word: string): boolean => reader.call.function.type.params.some(({ name }) => name === word);
    result = text.replace(/\\@(\w+)/g, (all, word: string) => (isParam(word) ? `\`${word}\`` : all));
  }
  if (result.includes("`")) result = renamed(result, reader);
  if (text.includes("{@link")) result = withoutShadowed(withLettersNamed(result, reader), reader);
  return text.includes(" argument") || text.includes(" parameter") ? withPositionsNamed(result, reader) : result;
}

/** Undefined for one that the reader does not see. */
function shownAs(index: number, { call, receiver, parts }: Reader): string | undefined {
  const param = call.params[index];
  if (!param || index === receiver) return param && "this";
  if (isVisible(param.role)) return param.name;
  const part = parts.find((each) => each.index === index);
  return part && (parts.length > 1 ? part.key : THE_RESULT);
}

function renamed(text: string, reader: Reader): string {
  const { params } = reader.call.function.type;
  const differs = (name: string | undefined, at: number): boolean =>
    name !== undefined && (shownAs(at, reader) ?? name) !== name && text.includes(`${name}\``);
  if (!params.some((param, at) => differs(param.name, at))) return text;
  return text.replace(SPAN, (all, article = "", name: string, noun = "", offset: number) => {
    const at = params.findIndex((param) => param.name === name);
    const shown = shownAs(at, reader);
    if (shown === undefined || shown === name) return all;
    if (shown !== THE_RESULT) return `${shown === "this" && !noun ? "" : article}\`${shown}\`${noun}`;
    const opens = article
      ? article.startsWith("T")
      : /(?:^|[.!?]\s+|\n\n)$/.test(text.slice(Math.max(0, offset - 4), offset));
    return opens ? "The result" : shown;
  });
}

/** "The parameter of `name(A,B)`" goes on to call them A and B. */
function withLettersNamed(text: string, reader: Reader): string {
  if (!text.includes("}(")) return text;
  const { call, targetOf } = reader;
  const link = `{@link ${targetOf(call.function.name)}}`;
  const start = text.indexOf(`${link}(`);
  const list = start < 0 ? undefined : /^\([A-Z](?:, ?[A-Z])*\)/.exec(text.slice(start + link.length))?.[0];
  const letters = list?.match(/\w/g);
  if (!letters || letters.length !== call.params.length) return text;
  const name = (all: string, letter: string | undefined, offset: number, prose: string): string => {
    if (!letter) return all;
    const at = letters.indexOf(letter);
    const isArticle = letter === "A" && /(?:^|[.:!?]\s+)$/.test(prose.slice(Math.max(0, offset - 4), offset));
    if (at < 0 || isArticle) return all;
    const shown = shownAs(at, reader) ?? call.params[at]?.name;
    return shown === THE_RESULT ? shown : `\`${shown}\``;
  };
  return text
    .replaceAll(link + list, link)
    .replace(LETTER, name)
    .replaceAll("}(`this`)", "}");
}

/** In a member's comment, a link to a function with a parameter's name would lead to the parameter. */
function withoutShadowed(text: string, { call }: Reader): string {
  let result = text;
  for (const { name } of call.params)
    if (result.includes(`{@link ${name}}`)) result = result.replaceAll(`{@link ${name}}`, `\`${name}()\``);
  return result;
}

/** C's second argument is a method's first. With a callback about, the words may be about its arguments. */
function withPositionsNamed(text: string, reader: Reader): string {
  const { name, type } = reader.call.function;
  const mayBeOfCallback = type.params.some((param) => (callbackOf(param.type)?.params.length ?? 0) > 1);
  return text.replace(BY_POSITION, (ordinal: string, _, owner: string | undefined) => {
    const isOurs = owner
      ? owner.includes(`{@link ${reader.targetOf(name)}}`) || /^\s+\w+\s+(?:th(?:is|ese)\b|(?:the )?`\w+\*)/.test(owner)
      : !mayBeOfCallback;
    const at = (Number.parseInt(ordinal, 10) || (ORDINAL.words as string[]).indexOf(ordinal) + 1) - 1;
    const shown = isOurs ? shownAs(at, reader) : undefined;
    return shown === undefined || shown === THE_RESULT ? ordinal : `\`${shown}\``;
  });
}
