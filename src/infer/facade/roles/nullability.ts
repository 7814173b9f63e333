import { classOf, type Draft, type DraftParam } from "../context.js";

const SAYS_NULL = /\b(NULL|nullptr|nullable|allow-none|optional(ly)?)\b/i;
const FORBIDS_NULL =
  /\b(not?|never|cannot|can't|mustn't)\b[^.,;]{0,20}\bNULL|non-?null|null[- ]terminat|terminat\w+ (\w+ ){0,2}null|null (byte|char)/i;
const SETTINGS = /\b(opts|options|allocator)$/;
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/** Whether there is evidence that a pointer argument may be NULL. */
export function acceptsNull(param: DraftParam, draft: Draft): boolean {
  const stated = param.override.nullable ?? draft.ownership.nullable[param.index];
  if (stated !== undefined) return stated;
  if (param.c.macros.some((macro) => /nullable|_opt_/i.test(macro))) return true;
  if (param.doc && allowsNull(param.doc)) return true;
  const isSettings =
    param.index > 0 && classOf(param.type, draft.context)?.valueLike === true && SETTINGS.test(param.phrase);
  return isSettings || /\b(optional|maybe|or null)\b/.test(param.phrase) || proseAllowsNull(param, draft);
}

function allowsNull(text: string): boolean {
  return /\bif\b[^.]{0,30}\b(non-?|not )null/i.test(text) || (SAYS_NULL.test(text) && !FORBIDS_NULL.test(text));
}

function proseAllowsNull({ c, index }: DraftParam, { doc }: Draft): boolean {
  if (index === 0 && !c.name) return false;
  if (!doc.summary.includes("NULL")) return false;
  const names = [c.name?.replaceAll("$", "\\$&"), `${ORDINALS[index] ?? "last"} (parameter|argument)`].filter(Boolean);
  const claim = `\\b(${names.join("|")})\\b\\W*(parameter |argument |pointer )?(is|may be|can be|might be) (also )?(an? )?\\W?NULL`;
  const alternative = `\\b(${names.join("|")})\\b is [^.]{0,80}\\bor NULL|\\b(pass|passing|give) NULL (as|for) (the )?\\W?(${names.join("|")})\\b`;
  return new RegExp(`${claim}|${alternative}`.replaceAll(" ", "\\s+")).test(doc.summary);
}
