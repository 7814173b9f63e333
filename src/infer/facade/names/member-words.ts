import type { CFunction } from "../../../c/model.js";
import * as lex from "../../../read/lexicon/index.js";
import { hasRunAt, indexOfRun, withoutGluedHead } from "../../../read/names/class-words.js";
import { type Prefixes, wordsAfterPrefix } from "../../../read/names/prefix.js";
import { Words } from "../../../read/names/words.js";
import type { FacadeClass } from "../model.js";

/** A function's words without the library's prefix and the class's own words. May be empty. */
export function memberWords(fn: CFunction, owner: FacadeClass, prefixes: Prefixes): string[] {
  const parts = wordsAfterPrefix(fn.name, prefixes.functions);
  for (const spelling of owner.spellings) {
    const start = indexOfRun(parts, spelling);
    if (start < 0) continue;
    const rest = parts.slice(start + spelling.length);
    // `connectToHost` is `connect`, not `connectTo`.
    const isObject = start > 1 && lex.BEFORE_OBJECT.has(parts[start - 1]);
    if (isObject && new Words(rest).startsWith("and")) continue;
    return start === 0 ? rest : [...parts.slice(0, isObject && rest.length === 0 ? start - 1 : start), ...rest];
  }
  return withoutGluedHead(parts, owner.spellings[0]?.[0], owner.release?.name);
}

/** `reference_next` on a `reference_iterator` is `next`. Undefined when the two names do not start alike. */
export function wordsAfterSharedStart(fn: CFunction, owner: FacadeClass, prefixes: Prefixes): string[] | undefined {
  const parts = wordsAfterPrefix(fn.name, prefixes.functions);
  const shared = owner.spellings[0]?.findIndex((word, index) => parts[index] !== word) ?? 0;
  return shared > 0 && shared < parts.length && !mentions(fn, owner, prefixes) ? parts.slice(shared) : undefined;
}

/** Whether its name starts with the class's, as `git_tree_id` does for `git_tree`. */
export function isNamedAfter(fn: CFunction, owner: FacadeClass, prefixes: Prefixes): boolean {
  const parts = wordsAfterPrefix(fn.name, prefixes.functions);
  return owner.spellings.some((spelling) => hasRunAt(parts, spelling, 0));
}

export function mentions(fn: CFunction, owner: FacadeClass, prefixes: Prefixes): boolean {
  return memberWords(fn, owner, prefixes).join("") !== wordsAfterPrefix(fn.name, prefixes.functions).join("");
}

/** A struct such as `sha_ctx` is what its library's functions work on, though none has its name. */
export function isState({ spellings }: FacadeClass): boolean {
  return spellings.length === 0 || spellings.some((spelling) => new Words(spelling).has(lex.STATE));
}
