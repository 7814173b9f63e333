// What a comment says about an integer result.

import type { CFunction } from "../../../c/model.js";
import { memoizeText } from "../../../memoize.js";
import { parseDoc } from "../../doc-comment.js";
import { commentOf } from "../context.js";
import type { Codes } from "./codes.js";

export interface DocumentedResult {
  /** The sentences about the result. */
  text: string;
  zeroIsSuccess: boolean;
  zeroIsFailure: boolean;
  negativeIsFailure: boolean;
  setsErrno: boolean;
  /** It names `GetLastError` or its like. */
  setsLastError: boolean;
  /** A successful call gives a count, an index or an answer. */
  carriesValue: boolean;
}

const SUCCEEDS = "(success|succeed|no error|all went|\\bok\\b)";
const FAILS = "(error|fail)";
const near = (a: string, b: string): RegExp => new RegExp(`${a}[^.,;\\d]{0,30}${b}`, "i");
const ZERO = "(?<![-\\w<>=] ?|non-?)\\b(0|zero)\\b";
const ZERO_SUCCESS = [
  near(`(^|returns? |\\W )(0|zero)\\b`, SUCCEEDS),
  /(on|upon|if) success(ful)?,? (it |this |the function )?(returns? )?(0|zero)\b(?! (on|upon|if|for|when|in|otherwise))/i,
  /(^|returns? )(a )?non-?zero( value)? (on|upon|if|in case of) (an? )?(error|fail)/i,
  /(^|returns? )(0|zero)(,| or\b)[^.]{0,80}(error|-1|negative)/i,
  /\band (0|zero) (on|if|for) success/i,
];
const ZERO_FAILURE = [
  near("(^|returns? )(1|true|non-?zero)\\b", SUCCEEDS),
  new RegExp(`(${ZERO}|\\b(or|and|returns?) (0|zero)|\\bfalse)\\W? (on|upon|for|in case of) (an? )?${FAILS}`, "i"),
  /\bfails, the return value is (0|zero|false)\b/i,
];
const NEGATIVE_FAILURE = [
  near("(-1\\b|negative|< ?0|less than (0|zero))", `(${FAILS}|errno|otherwise)`),
  /(error|fail\w*|otherwise),?[^.;]{0,30}(-1\b|negative|< ?0)/i,
];
const QUANTITY = "(number|count|length|size|index|position|offset|descriptor|id|amount|total)";
const VALUE = new RegExp(
  [
    `(^|returns? |\\bor |otherwise,? )(the |an? |its )?(\\w+ ){0,2}${QUANTITY}\\b`,
    "\\b(positive|non-?zero callback|callback return)\\b",
    "(^|[\\s,])1 (if|when) (?![^,.]{0,25}succe)",
    "> ?=? ?0",
    // "The port, or -1"
    "(^|returns? )the (?!error|status|result|value of)[^.;]{0,60}\\bor (-1|a negative|< ?0)",
  ].join("|"),
  "i",
);

const COUNTS = /\breturns the number of (\w+ )?(bytes|characters|items)\b/i;

const sentencesAboutResults = memoizeText((summary) =>
  summary
    .split(/(?<=\.[`\]]*)\s+/)
    .filter((sentence) => /\breturn|\b(on|upon)\s+(success|error|failure)/i.test(sentence))
    .map((sentence) => sentence.replace(/[`[\]]/g, "").replace(/\s+/g, " ")),
);

// A library words most of its results in a few ways.
const readText = memoizeText((text) => {
  const says = (patterns: RegExp[]): boolean => text !== "" && patterns.some((pattern) => pattern.test(text));
  const [firstSentence = ""] = text.split(". ", 1);
  return {
    zeroIsSuccess: says(ZERO_SUCCESS),
    zeroIsFailure: says(ZERO_FAILURE),
    negativeIsFailure: says(NEGATIVE_FAILURE),
    namesError: /\berror( code)?\b/i.test(text),
    carriesValue: text !== "" && (VALUE.test(firstSentence.replace(/error (number|id)/gi, "")) || COUNTS.test(text)),
  };
});

export function documentedResult(fn: CFunction, codes: Codes | undefined): DocumentedResult {
  const text = resultText(fn);
  const said = readText(text);
  return {
    text,
    zeroIsSuccess: said.zeroIsSuccess || (codes !== undefined && text.includes(codes.success)),
    zeroIsFailure: said.zeroIsFailure,
    negativeIsFailure: said.negativeIsFailure || (codes?.negative === true && said.namesError),
    setsErrno: /\berrno\b/.test(fn.doc ?? text),
    setsLastError: /\b(WSA)?[GS]etLastError\b/.test(fn.doc ?? text),
    carriesValue: said.carriesValue,
  };
}

function resultText(fn: CFunction): string {
  const { name } = fn;
  const comment = commentOf(fn);
  if (!comment) return "";
  const { returns, summary } = parseDoc(comment);
  if (returns) return returns.replaceAll("`", "");
  // A comment that serves several functions speaks of this one where it names it, or names none.
  const isAbout = (sentence: string): boolean => {
    const named = [...sentence.matchAll(/\b(\w+_\w+|[a-z]+[A-Z]\w+)(\*?)\(/g)];
    return named.length === 0 || named.some(([, other = "", wild]) => (wild ? name.startsWith(other) : name === other));
  };
  // In "if step() returned ROW, then reset() returns OK", only the end is about `reset`.
  const ownPart = (sentence: string): string => sentence.slice(Math.max(sentence.lastIndexOf(`then ${name}(`), 0));
  return sentencesAboutResults(summary).filter(isAbout).map(ownPart).join(" ");
}
