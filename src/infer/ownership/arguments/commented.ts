// What the comments say about an argument.

import { memoize, memoizeObject } from "../../../memoize.js";
import type { Statement } from "../../../read/comments/statements.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Handle, HandleInput, Input } from "../../../read/model.js";
import { wordsOf } from "../../../read/names/words.js";
import { withArticle } from "../../../text/article.js";
import { borrowed, commentSays, consumed, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { annotated } from "./conventions.js";
import { heirOf, receiverOf, transferable } from "./roles.js";

const KEPT_ON_FAILURE = { keptOnFailure: true };

export const commented: Rule<Input> = (site) => {
  const all = site.constant ? [] : site.fn.statements.direct;
  if (all.length === 0) return undefined;
  const freed = all.find((each) => saysFreed(each, site))?.prose;
  if (freed) return consumed(commentSays(freed), freed.says(lex.ON_SUCCESS) ? KEPT_ON_FAILURE : {});
  const statements = all.filter((each) => concerns(each, site));
  const taken = statements.find(({ argument }) => argument === "takes")?.prose;
  if (!taken) {
    const left = statements.find(({ argument, prose }) => argument === "leaves" && !prose.says(lex.ON_FAILURE));
    return left && site.handle && borrowed(commentSays(left.prose));
  }
  const onSuccess = taken.says(lex.ON_SUCCESS);
  if (site.handle && !onSuccess && taken.says(lex.ON_CONDITION)) return unknown(commentSays(taken), heirOf(site));
  const staysOnFailure = statements.some(
    ({ prose, argument, duty }) => (duty || argument === "leaves") && prose.says(lex.ON_FAILURE),
  );
  return consumed(commentSays(taken), { ...heirOf(site), ...((onSuccess || staysOnFailure) && KEPT_ON_FAILURE) });
};

/** "Stores x and y in the point, and releases x and y." */
export const alsoFreed: Rule<Input> = ({ fn, handle, constant, words }) => {
  if (!handle || constant) return undefined;
  const { opening } = fn.comment;
  const after = opening.namesAfter(lex.ALSO_FREES).map(wordsOf);
  const end = after.findIndex(
    (word) => !word.includes("and") && !fn.params.some((param) => param.words.text === word.text),
  );
  const listed = end < 0 ? after : after.slice(0, end);
  return listed.some(({ text }) => text === words.text) ? consumed(commentSays(opening)) : undefined;
};

const nameOf = ({ param }: Input) => param.c.name ?? "";

/** "The x is freed by this function", or any word of freeing under the parameter's own heading. */
function saysFreed({ argument, under, prose }: Statement, site: Input): boolean {
  if (argument !== "destroys" || prose.says(lex.ON_FAILURE)) return false;
  if (under.kind !== "text") return under.names.includes(nameOf(site));
  const verb = prose.words.findIndex((word) => lex.FREED.has(word));
  return (
    verb > 0 && prose.says(lex.BY_THIS_CALL) && prose.words.slice(Math.max(0, verb - 4), verb).includes(nameOf(site))
  );
}

function concerns({ under, prose, argument }: Statement, site: Input): boolean {
  if (under.kind !== "text") return under.names.includes(nameOf(site));
  const { fn } = site;
  const candidates = transferable(fn);
  if (!candidates.includes(site)) return false;
  const named = fn.inputs.filter((each) => prose.words.includes(nameOf(each)));
  const receiver = receiverOf(fn);
  // Where the function also hands something out, a sentence that names no argument may be about that.
  const isOfOutput = prose.says(lex.OF_RESULT) || (site === receiver && !prose.says(lex.OF_HANDING_OVER));
  if (fn.outputs.length > 0 && isOfOutput && !(argument === "takes" && prose.says(lex.INTO_RESULT))) return false;
  if (named.includes(site)) return argument !== "leaves" || named.length === 1 || !prose.says(lex.SAYS_FREE);
  // "The key is copied" says nothing of the value beside it.
  if (argument === "leaves" && fn.inputs.filter((each) => each !== receiver).length > 1) return false;
  return candidates.length === 1 && named.every((each) => each === receiver);
}

/** Where a library documents that its constructors take objects of some type over, one may do so and say nothing. */
export const habituallyTaken: Rule<HandleInput> = (site, library) => {
  const example = isGivenToMaker(site) ? takenByMakers(library)(site.handle) : undefined;
  return example && unknown(`${example.fn.name} takes ${withArticle(site.handle.name)} over, and so may this`);
};

function isGivenToMaker({ fn, handle, constant }: HandleInput): boolean {
  return !constant && fn.outputs.some((each) => each.handle && each.handle !== handle) && fn.action.making !== "";
}

/** One of the constructors that are documented to take one over, if there are several and none that leaves it. */
const takenByMakers = memoizeObject((library: Library) =>
  memoize(({ inputs }: Handle) => {
    const given = inputs.filter(isGivenToMaker);
    const said = given.map((site) => (annotated(site, library) ?? commented(site, library))?.ownership);
    const isHabit = !said.includes("borrowed") && said.filter((each) => each === "consumed").length >= 2;
    return isHabit ? given[said.indexOf("consumed")] : undefined;
  }),
);
