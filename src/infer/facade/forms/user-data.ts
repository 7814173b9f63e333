// A pointer that C only hands back is no buffer, whatever number stands beside it.

import { callbackOf, pointsToConst } from "../../../c/types.js";
import { isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { mayCount, subjectOf } from "../../../read/signature/counts.js";
import { destructorKind } from "../../../read/signature/idioms.js";
import { isLengthOf, sharesStem } from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";
import { rawPointerIsKept } from "../kept-arguments.js";
import { doubtLength, measuredBy } from "./doubted-lengths.js";
import { AS_NUMBER, type Doubt, isConfigured } from "./handover.js";

/** It has contents only where a length is named after it, or where the call is about those contents. */
export function isUserData(param: DraftParam, { params, words }: Draft): boolean {
  if (!isVoidPointer(param.type) || isConfigured(param) || param.override.minLength !== undefined) return false;
  if (!param.words.has(lex.CALLERS_CONTEXT)) return isForCallback(param, params);
  const isCopied = pointsToConst(param.type) || words.has(lex.OF_USER_DATA);
  return !params.some(
    (count) => isLengthOf(count, param) && (sharesStem(count, param) || (isCopied && subjectOf(count).isEmpty)),
  );
}

/** It follows a callback that takes a `void *`, and the length behind it is named for something else. */
function isForCallback(param: DraftParam, params: DraftParam[]): boolean {
  const [before, count] = [params[param.index - 1], params[param.index + 1]];
  if (!before || !count || pointsToConst(param.type) || !isLengthOf(count, param) || mayCount(count, param))
    return false;
  const isHandedBack = callbackOf(before.type)?.params.some(({ type }) => isVoidPointer(type)) === true;
  return (
    isHandedBack && !destructorKind(before) && !param.words.has(lex.MEMORY) && !subjectOf(count).has(lex.ANY_CONTENT)
  );
}

/** For a hidden length of user data: both go back to the caller. */
export function doubtUserData(count: DraftParam, draft: Draft): Doubt[] | undefined {
  const [data, other] = measuredBy(count, draft);
  if (!data || other || !isUserData(data, draft)) return undefined;
  const certain = doubtLength(count, draft)?.certain ?? false;
  const assumed = `\`${count.name}\` is the length of \`${data.name}\``;
  const kept = rawPointerIsKept(data, draft) || (data.role?.kind === "buffer" && data.role.retention === "kept");
  return [
    { param: count, role: AS_NUMBER, certain, assumed },
    { param: data, role: { kind: "plain", kept }, certain, assumed },
  ];
}
