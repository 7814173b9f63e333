import { pointee } from "../../../c/types.js";
import { memoizeText } from "../../../memoize.js";
import { classOf, type Draft, type DraftParam } from "../context.js";

const SAYS_NULL = /\b(NULL|nullptr|nullable|allow-none|optional(ly)?)\b/i;
const FORBIDS_NULL =
  /\b(not?|never|cannot|can't|mustn't)\b[^.,;]{0,20}\bNULL|non-?null|null[- ]terminat|terminat\w+ (\w+ ){0,2}null|null (byte|char)/i;
const SETTINGS = /\b(opts|options|allocator)$/;
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

const SAYS_MAY_BE_NULL = [
  /\b(\w+)\b\W*(?:parameter |argument |pointer )?(?:is|may be|can be|might be) (?:also )?(?:an? )?\W?NULL/g,
  /\b(\w+)(?: parameter| argument)? is (?=[^.]{0,80}\bor NULL)/g,
  /\b(?:pass|passing|give) NULL (?:as|for) (?:the )?\W?(\w+)/g,
];

/** Whether there is evidence that a pointer argument may be NULL. */
export function acceptsNull(param: DraftParam, draft: Draft): boolean {
  const stated =
    param.override.nullable ??
    param.type.nullable ??
    (startsChain(param, draft) || draft.ownership.nullable[param.index]);
  if (stated !== undefined) return stated;
  if (param.c.macros.some((macro) => /nullable|_opt_/i.test(macro))) return true;
  if (param.doc && allowsNull(param.doc)) return true;
  const isSettings =
    param.index > 0 && classOf(param.type, draft.context)?.valueLike === true && SETTINGS.test(param.phrase);
  return isSettings || /\b(optional|maybe|or null)\b/.test(param.phrase) || proseAllowsNull(param, draft);
}

/** `begin(env, parent, &txn)` and `next(list, previous)`: the first of its kind has none to come after. */
function startsChain({ type, phrase, doc, c }: DraftParam, { fn, context, ownership }: Draft): boolean {
  const mayBeAbsent = phrase === "prev" || phrase === "previous" || (phrase === "parent" && c !== fn.type.params[0]);
  const owner = mayBeAbsent && classOf(type, context);
  if (!owner || /must not be NULL/i.test(doc)) return false;
  const outs = fn.type.params.filter((_, index) => ownership.params[index]?.out).map((out) => pointee(out.type));
  return [fn.type.result, ...outs].some((given) => given && classOf(given, context) === owner);
}

function allowsNull(text: string): boolean {
  return /\bif\b[^.]{0,30}\b(non-?|not )null/i.test(text) || (SAYS_NULL.test(text) && !FORBIDS_NULL.test(text));
}

function proseAllowsNull({ c, index }: DraftParam, { doc }: Draft): boolean {
  if ((index === 0 && !c.name) || !doc.summary.includes("NULL")) return false;
  const names = namesThatMayBeNull(doc.summary);
  return names.has(c.name ?? "") || names.has(ORDINALS[index] ?? "last");
}

/** The names of parameters, and the ordinals of those that the comment calls "the third argument". */
const namesThatMayBeNull = memoizeText((summary) => {
  const sentences = summary.split(/\.\s/).filter((sentence) => sentence.includes("NULL"));
  const text = sentences.join(". ").replace(/\s+/g, " ");
  return new Set(SAYS_MAY_BE_NULL.flatMap((pattern) => [...text.matchAll(pattern)].map(([, name = ""]) => name)));
});
