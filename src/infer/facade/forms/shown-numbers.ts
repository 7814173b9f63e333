// A function that prints and gives nothing is there to read its numbers. They come by pointer so that they may be NULL.

import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import { asNumbers, type Doubt, isConfigured, isOutNumber } from "./handover.js";

export function doubtShown(param: DraftParam, draft: Draft): Doubt | undefined {
  const { role, words, direction, reading, name } = param;
  if (!isOutNumber(param) || !draft.reading.returnsVoid || !draft.words.has(lex.DISPLAYS)) return undefined;
  if (direction || isConfigured(param) || (role?.kind === "out" && role.initial)) return undefined;
  const isWritten = words.has(lex.RECEIVES) || words.has(lex.NEVER_AN_ARRAY) || reading.comment.says(lex.IS_WRITTEN);
  if (isWritten || draft.words.has(lex.GIVES) || draft.reading.action.verb === "set") return undefined;
  return { param, role: asNumbers(param, draft, false, 1), certain: false, assumed: `C only writes \`${name}\`` };
}
