// The one reader of Doxygen, gtk-doc and Sphinx: it cuts a comment into passages, and tells what each is about.

import type { CFunction } from "../../c/model.js";
import { memoizeObject, memoizeText } from "../../memoize.js";

export type Direction = "in" | "out" | "inout";

export interface Passage {
  kind: "text" | "param" | "result" | "deprecated";
  /** The parameters that it is about. */
  names: string[];
  direction: Direction | undefined;
  /** The command before a note or the like, or the heading of the result. */
  label: string | undefined;
  /** As they are written, markup and all. */
  lines: string[];
  /** Without markup, once that has been asked for. */
  plain: string | undefined;
}

const GTK_TITLE = /^(?!Returns?:|Deprecated:)\w+:(\n|$)/;
const MAY_BE_TAG = /^[@\\:rRD]/;
const DIRECTION = String.raw`(?:\[((?:in|out|opt\w*|[,/ ])+)\]\s*)?`;
const PARAM = new RegExp(
  String.raw`^(?:[@\\]param\s*|:param )${DIRECTION}${DIRECTION}\**([\w.]+(?:,\w+)*)\s*${DIRECTION}[\s:-]*`,
  "i",
);
const GTK_PARAM = /^@(\w+(?:, ?@?\w+)*):\s*(?=\((in|out|inout)\b|)/;
const RESULT = /^(?:[@\\](?:returns?|result|retval(?= ))\b:?|returns?(?: values?)?\s?:|:returns?:)\s*/i;
const DEPRECATED = /^(?:[@\\]deprecated\b|Deprecated:)\s*/;
const LABELLED = /^[@\\](note|warning|attention|remarks?|see|sa|since|pre|post|todo|bug|throws?|exception)\b:?\s*/;
const PARAGRAPH = /^[@\\](brief|short|details|par)\b(?!:)\s*/;
const DROPPED = /^[@\\](file|ingroup|defgroup|addtogroup|fn|def|struct|enum|typedef|name|internal|private|[{}])(\s|$)/;
const NEXT_NAME = /^(?:, *(?:and +)?|[/&] *|and +)[*@]*(\w+)[\s:-]*/;

export const splitPassages = memoizeText((comment): Passage[] => {
  const passages: Passage[] = [];
  let current: Passage | undefined;
  for (const raw of comment.replace(GTK_TITLE, "").split("\n")) {
    const line = raw.trim();
    const mayBeTag = MAY_BE_TAG.test(line);
    if (mayBeTag && DROPPED.test(line)) continue;
    const tagged = mayBeTag ? taggedPassage(line) : undefined;
    if (line === "") current = undefined;
    else if (current && !tagged) current.lines.push(current.kind === "text" ? raw.trimEnd() : line);
    else {
      current = tagged ?? newPassage("text", raw.trimEnd());
      passages.push(current);
    }
  }
  return passages;
});

function taggedPassage(line: string): Passage | undefined {
  const result = RESULT.exec(line);
  if (result) return Object.assign(newPassage("result", line.slice(result[0].length)), { label: result[0] });
  const doxygen = PARAM.exec(line);
  const labelled = doxygen ? null : LABELLED.exec(line);
  const text = doxygen ? null : (labelled ?? PARAGRAPH.exec(line));
  if (text) return Object.assign(newPassage("text", line.slice(text[0].length)), { label: labelled?.[1] });
  const param = doxygen ?? GTK_PARAM.exec(line);
  if (param) {
    const names = (param[doxygen ? 3 : 1] as string).split(/, ?@?/);
    const direction = directionIn(doxygen ? (param[1] ?? param[2] ?? param[4]) : param[2]);
    return newPassage("param", line.slice(param[0].length), names, direction);
  }
  const deprecated = DEPRECATED.exec(line);
  return deprecated ? newPassage("deprecated", line.slice(deprecated[0].length)) : undefined;
}

export function newPassage(kind: Passage["kind"], line: string, names: string[] = [], direction?: Direction): Passage {
  return { kind, names, direction, label: undefined, lines: [line], plain: undefined };
}

export function directionIn(marks: string | undefined): Direction | undefined {
  if (!marks) return undefined;
  const reads = /\bin/i.test(marks);
  return /out/i.test(marks) ? (reads ? "inout" : "out") : reads ? "in" : undefined;
}

/** Its own comment, or one above its neighbours that speaks of it too, by name or as in `bind_*()`. */
export const passagesOf = memoizeObject(({ doc, call, groupDoc, name, type }: CFunction): Passage[] => {
  const isNamedIn = (group: string) => group.includes(name) || wildcardsIn(group).some((head) => name.startsWith(head));
  const own = doc ?? call?.callee.doc;
  if (own === undefined) return splitPassages(groupDoc && isNamedIn(groupDoc) ? groupDoc : "");
  const isParam = (word: string | undefined) => type.params.some((param) => param.name === word);
  const passages = splitPassages(own);
  const named = passages.map((passage) => withFurtherNames(passage, isParam));
  return named.every((passage, at) => passage === passages[at]) ? passages : named;
});

const wildcardsIn = memoizeText((doc) => (doc.includes("*(") ? (doc.match(/\w{4,}(?=\*\()/g) ?? []) : []));

/** Only the signature tells `@param left, right The halves` from `@param name, the name`. */
function withFurtherNames(passage: Passage, isParam: (word: string | undefined) => boolean): Passage {
  const [line = ""] = passage.lines;
  const next = passage.kind === "param" ? NEXT_NAME.exec(line) : null;
  if (!next || !isParam(next[1])) return passage;
  const names = [...passage.names, next[1] as string];
  return withFurtherNames(
    { ...passage, names, plain: undefined, lines: passage.lines.with(0, line.slice(next[0].length)) },
    isParam,
  );
}
