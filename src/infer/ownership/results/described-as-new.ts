// A comment that opens with "creates" says what the name leaves out.
import { summaryOf } from "../comments/passages.js";
import { quote } from "../comments/statements.js";
import { owned, type Rule } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { ADD, SET } from "../vocabulary.js";
import { isInPlace } from "./in-place.js";
import { madeInside } from "./made-inside.js";

const CREATES = /^(?:(?:use )?this function (?:to )?)?(?:create|allocate|construct)s? (?:and \w+ )?(?:an?|new) /i;
const KEPT = /\b(add|append|insert|attach|register|exist|cache|if|or)/i;

export const describedAsNew: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || !fn.doc || site !== library.api.signature(fn).outputs[0]) return undefined;
  const { verb } = library.action(fn);
  if (ADD.has(verb) || SET.has(verb) || !likelyReleaser(site, library) || isInPlace(site, library)) return undefined;
  const text = summaryOf(fn);
  if (!CREATES.test(text) || KEPT.test(text)) return undefined;
  const parent = library.api.signature(fn).handles.find(({ constant }) => !constant);
  return madeInside(site, "create", parent, library) ?? owned(quote({ text }));
};
