// Lists of objects, and structs that C copies, whose contents it may go on pointing to.

import { pointee } from "../../../c/types.js";
import { hasField } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import { isSaid, isSaidToLast, makesOwned } from "../kept-arguments.js";

/** They are kept where one object in their place would be: by what is made from them, or by what they are set on. */
export function keepContents(draft: Draft, makesHandle: boolean): void {
  for (const param of draft.params) {
    const { role, override, slot, index } = param;
    if (role?.kind !== "handles" && role?.kind !== "structs" && role?.kind !== "struct") continue;
    // Those that change hands have an owner of their own.
    if (slot?.passed || draft.ownership.byValue?.has(index) || (role.kind === "struct" && role.class.isAlsoData))
      continue;
    const points = role.kind === "handles" || (role.class.valueLike && hasField(role.class.type, pointee));
    if (override.kept ?? (isSaidToLast(param, draft) || (points && isHeld(param, draft, makesHandle))))
      role.kept = true;
  }
}

function isHeld(param: DraftParam, draft: Draft, makesHandle: boolean): boolean {
  const { words, params } = draft;
  if (isSaid(param, lex.IS_COPIED) || words.has(lex.COPIES_THEM)) return false;
  if (makesHandle) return makesOwned(draft);
  const isSet = words.has(lex.INSTALLS) || (words.has(lex.HOLDS_ON) && param.role?.kind !== "handles");
  return isSet && !words.has(lex.GIVES) && params.some(({ role }) => role?.kind === "handle");
}
