// Cuts a comment into passages, and tells which are about the result or one parameter.
import type { CFunction } from "../../../c/model.js";

export interface Passage {
  /** Without markup, on one line. */
  text: string;
  /** `return`, a parameter's name, or undefined for running text. */
  about: string | undefined;
}

const PARAM_TAG = /^(?:[@\\]param\s*(\[[^\]]{0,12}\])?\s*\*{0,3}|@(?=\w+:)|:param )(\w+)\s*(?:[:-]\s)?/;
const RETURN_TAG = /^(?:[@\\](?:returns?|result|retval)\b:?|returns?(?: values?)?\s?:|:returns?:)/i;
const OTHER_TAG = /^[@\\](?![pcabe]\s|ref\s)[a-z]+\b/;
const MARKUP = /<\/?[a-z]{1,12}>|[@\\](?:[pcabe]|ref)\s|[`#%^*@[\]"]|::/g;

const MAY_NEED_CHANGE = /[<\\`#%^*@[\]"]|::| {2}|[^\S ]/;

export function splitPassages(comment: string): Passage[] {
  const passages: Passage[] = [];
  let current: Passage | undefined;
  for (const raw of comment.split("\n")) {
    const line = raw.trim();
    const mayBeTag = "@\\:rR".includes(line[0] ?? " ");
    const returns = mayBeTag ? RETURN_TAG.exec(line) : null;
    const param = mayBeTag && !returns ? PARAM_TAG.exec(line) : null;
    const tag = mayBeTag ? (returns ?? param ?? OTHER_TAG.exec(line)) : null;
    if (line === "") current = undefined;
    else if (current && !tag) current.text += ` ${line}`;
    else {
      const direction = param?.[1] ? `(${param[1].slice(1, -1).replace(/\W/g, "")}) ` : "";
      current = { text: direction + line.slice(tag?.[0].length), about: returns ? "return" : param?.[2] };
      passages.push(current);
    }
  }
  for (const passage of passages) passage.text = plainText(passage.text);
  return passages;
}

export function plainText(text: string): string {
  if (!MAY_NEED_CHANGE.test(text)) return text.trim();
  return text
    .replace(MARKUP, "")
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim();
}

// Longer sentences are cut, which bounds the work of every pattern that reads one.
const LONGEST_SENTENCE = 360;

export function sentencesOf(text: string): string[] {
  if (text.length <= LONGEST_SENTENCE && !/[.!?]\)? /.test(text)) return [text];
  return text.split(/ (?<=[.!?]\)? )(?<!\b(?:e\.g|i\.e)\. )/).map((each) => each.slice(0, LONGEST_SENTENCE));
}

const cache = new WeakMap<CFunction, Passage[]>();

export function ownPassages(fn: CFunction): Passage[] {
  if (!fn.doc) return [];
  let passages = cache.get(fn);
  if (!passages) {
    passages = splitPassages(fn.doc);
    cache.set(fn, passages);
  }
  return passages;
}

/** Whether a comment may have a heading for its result or for one parameter. */
function isDocumented({ doc, type }: CFunction, at: number | "result"): boolean {
  if (at !== "result" && type.params[at]?.doc) return true;
  return doc !== undefined && (at === "result" ? /[@\\]re|returns?(?: values?)?\s?:/i : /[@\\:]param|@\w+:/).test(doc);
}

/** What a function's own comments say under the heading of its result or of one parameter. */
export function passagesOf(fn: CFunction, at: number | "result"): string[] {
  if (!isDocumented(fn, at)) return [];
  const param = at === "result" ? undefined : fn.type.params[at];
  const about = param ? param.name : "return";
  const texts = about
    ? ownPassages(fn)
        .filter((passage) => passage.about === about)
        .map(({ text }) => text)
    : [];
  return param?.doc ? [...texts, plainText(param.doc)] : texts;
}

/** The first words of a function's own comment, past any heading that only repeats its name. */
export function summaryOf(fn: CFunction): string {
  for (const { text, about } of ownPassages(fn)) {
    const rest = text.replace(fn.name, "").replace(/^(NAME|DESCRIPTION|[^A-Za-z])+/, "");
    if (about === undefined && rest !== "") return sentencesOf(rest.slice(0, LONGEST_SENTENCE))[0] as string;
  }
  return "";
}
