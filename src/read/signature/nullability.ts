// Whether NULL is an ordinary value for a result or parameter, where the header gives evidence either way.

import { pointee } from "../../c/types.js";
import { memoizeObject } from "../../memoize.js";
import { markedNullable, markOf } from "../annotations.js";
import type { Prose } from "../comments/prose.js";
import * as lex from "../lexicon/index.js";
import type { Param, Site } from "../model.js";
import { allocatesIfNull, isListUpdate } from "./idioms.js";
import { isErrorOut } from "./site.js";

export function mayGiveNull(site: Site): boolean | undefined {
  const { fn, param } = site;
  const marked = markedNullable(fn, param, site.type);
  if (marked !== undefined) return marked;
  // A releaser may hand out the contents instead of freeing them.
  if (markOf(param?.c ?? fn.c, lex.MARKS_MAYBE_NULL) || isErrorOut(site) || (fn.ending?.rank ?? 0) >= lex.RANK.destroy)
    return true;
  const { verb } = fn.action;
  const said = param ? [param.comment] : fn.comment.isOwn ? [fn.comment.result, fn.comment.body] : [];
  // From `open`, "NULL if the file does not exist" is a failure.
  if (!lex.FAILS_IF_ABSENT.pattern.test(verb) && said.some((prose) => prose.says(lex.NULL_IF_ABSENT))) return true;
  const looksUp =
    verb === "get" ? fn.handles.length > 0 || fn.words.has(lex.ENVIRONMENT) : lex.MAY_FIND_NOTHING.has(verb);
  return (looksUp && !param) || undefined;
}

export function mayTakeNull(param: Param): boolean | undefined {
  const { fn, index, comment, words, c } = param;
  if (!pointee(param.type)) return undefined;
  const marked = markedNullable(fn, param, param.type);
  if (marked !== undefined) return marked;
  if (startsChain(param)) return true;
  const real = calleeParam(param);
  const ofCallee = real && mayTakeNull(real);
  if (ofCallee !== undefined) return ofCallee;
  if ((index === 0 && (isListUpdate(fn) || allocatesIfNull(fn))) || markOf(c, lex.MARKS_OPTIONAL)) return true;
  const said = comment.isEmpty
    ? undefined
    : (saysNullable(comment) ?? (c.doc ? saysNullable(fn.comment.underHeading(c)) : undefined));
  return said ?? (fn.comment.allowsNull(c, index) || words.has(lex.OPTIONAL) || undefined);
}

// A library describes many parameters in the same words.
const saysNullable = memoizeObject((comment: Prose): boolean | undefined => {
  if (comment.says(lex.IF_NOT_NULL)) return true;
  if (comment.says(lex.NULL_REFUSED)) return false;
  return (
    comment.says(lex.NULL_ALLOWED) || (comment.says(lex.OF_NULL) && !comment.says(lex.OF_ANOTHER_NULL)) || undefined
  );
});

/** The parameter that a macro passes this one on as. */
export function calleeParam({ fn, index }: Param): Param | undefined {
  return fn.callee?.params[fn.c.call?.args.findIndex((arg) => "param" in arg && arg.param === index) ?? -1];
}

/** `begin(env, parent, &txn)` and `next(list, previous)`: the first of its kind has none to come after. */
function startsChain({ fn, index, type, words, comment }: Param): boolean {
  const handle = (words.has(lex.PREVIOUS) || (index > 0 && words.has(lex.PARENT_ALONE))) && fn.api.handleOf(type);
  return Boolean(handle) && !comment.says(lex.MUST_NOT_BE_NULL) && fn.outputs.some((site) => site.handle === handle);
}
