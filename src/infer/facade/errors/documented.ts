// What a comment says about an integer result.
import type { CFunction } from "../../../c/model.js";
import { parseDoc } from "../../doc-comment.js";
import type { Codes } from "./codes.js";

export interface DocumentedResult {
  /** The sentences about the result. */
  text: string;
  zeroIsSuccess: boolean;
  zeroIsFailure: boolean;
  negativeIsFailure: boolean;
  setsErrno: boolean;
  /** A successful call gives a count, an index or an answer. */
  carriesValue: boolean;
}

const SUCCEEDS = "(success|succeed|no error|all went|\\bok\\b)";
const FAILS = "(error|fail)";
const near = (a: string, b: string): RegExp => new RegExp(`${a}[^.,;\\d]{0,30}${b}`, "i");
const ZERO = "(?<![-\\w<>=] ?|non-?)\\b(0|zero)\\b";
const ZERO_SUCCESS = [
  near(`(^|returns? |\\W )(0|zero)\\b`, SUCCEEDS),
  /(on|upon|if) success(ful)?,? (it |this |the function )?(returns? )?(0|zero)\b/i,
  /(^|returns? )(0|zero),? or\b[^.]{0,40}(error|-1|negative)/i,
  /\band (0|zero) (on|if|for) success/i,
];
const ZERO_FAILURE = [
  near("(^|returns? )(1|true|non-?zero)\\b", SUCCEEDS),
  new RegExp(`(${ZERO}|\\b(or|and|returns?) (0|zero)|\\bfalse)\\W? (on|upon|for|in case of) (an? )?${FAILS}`, "i"),
];
const NEGATIVE_FAILURE = [
  near("(-1\\b|negative|< ?0|less than (0|zero))", `(${FAILS}|errno|otherwise)`),
  /(error|fail\w*|otherwise),?[^.;]{0,30}(-1\b|negative|< ?0)/i,
];
const VALUE =
  /\b(number|count|length|size|index|position|offset|descriptor|id|bytes|amount|total|true|positive|non-?zero callback|callback return)\b|(^|[\s,])1 (if|for|when|on)|> ?=? ?0/i;

const sentenceCache = new Map<string, string[]>();

export function documentedResult(fn: CFunction, codes: Codes | undefined): DocumentedResult {
  const text = resultText(fn.call && !fn.doc ? fn.call.callee : fn);
  const says = (patterns: RegExp[]): boolean => text !== "" && patterns.some((pattern) => pattern.test(text));
  const negativeCodes = codes?.negative === true && /\berror( code)?\b/i.test(text);
  return {
    text,
    zeroIsSuccess: (codes !== undefined && text.includes(codes.success)) || says(ZERO_SUCCESS),
    zeroIsFailure: says(ZERO_FAILURE),
    negativeIsFailure: negativeCodes || says(NEGATIVE_FAILURE),
    setsErrno: /\berrno\b/.test(fn.doc ?? text),
    carriesValue: VALUE.test(text.replace(/error (number|id)/gi, "")),
  };
}

function resultText({ doc, groupDoc, name }: CFunction): string {
  const comment = doc ?? groupDoc;
  if (!comment) return "";
  const { returns, summary } = parseDoc(comment);
  if (returns) return returns.replaceAll("`", "");
  let sentences = sentenceCache.get(summary);
  if (!sentences) {
    sentenceCache.clear();
    const all = summary
      .replace(/[`[\]]/g, "")
      .replace(/\s+/g, " ")
      .split(/(?<=\.) /);
    sentences = all.filter((sentence) => /\breturn|\b(on|upon) (success|error|failure)/i.test(sentence));
    sentenceCache.set(summary, sentences);
  }
  // A comment that serves several functions speaks of this one where it names it, or names none.
  const isAbout = (sentence: string): boolean => {
    const named = [...sentence.matchAll(/\b(\w+_\w+|[a-z]+[A-Z]\w+)(\*?)\(/g)];
    return named.length === 0 || named.some(([, other = "", wild]) => (wild ? name.startsWith(other) : name === other));
  };
  return sentences.filter(isAbout).join(" ");
}
