// Parameters through which C says what went wrong.

import type { CType } from "../../../c/model.js";
import { isCharPointer, pointee, pointsToConst, resolve, shownAbi, typedefChain } from "../../../c/types.js";
import { cellOf, encodingOf, isInt32 } from "../../../read/data-types.js";
import { handleName, handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsOf } from "../../../read/names/words.js";
import { isLengthOf } from "../../../read/signature/lengths.js";
import { classOf, type Draft, type DraftParam, unclaimed } from "../context.js";

/** Room for a message. Where the header gives no size, libraries ask for 256 to 1,024 bytes. */
const MESSAGE_CAPACITY = 2048;

export function claimErrorOuts(draft: Draft): void {
  // A function about errors hands them out as values.
  const isAboutErrors = draft.words.has(lex.ERROR_OR_STATUS);
  if (isAboutErrors || draft.override.fails === false || draft.context.errors.disabled) return;
  for (const param of unclaimed(draft)) {
    const target = pointee(param.type);
    const { direction, as } = param.override;
    const isNoCode = draft.override.code === false && target !== undefined && isInt32(target);
    if (target && !isNoCode && !param.role && !pointsToConst(param.type) && !direction && !as)
      claim(param, target, draft);
  }
}

function claim(param: DraftParam, target: CType, draft: Draft): void {
  const struct = classOf(param.type, draft.context);
  // The commonest parameter by far: an object that holds no error.
  if (struct && !struct.valueLike && resolve(target).kind === "record") return;
  const handle = handleTypeOf(target);
  const name = param.words.and(wordsOf(handle ? handleName(handle) : typedefChain(target)[0]));
  if (name.has(lex.DETAIL_OF_ERROR)) return;
  const isNamed = name.has(lex.ERROR);
  if ((param.slot?.error || isNamed) && (handle || encodingOf(target) === "utf8")) {
    param.role = { kind: "errorOut", cell: undefined, release: param.slot?.release };
  } else if (isInt32(target) && (isNamed || draft.context.errors.zeroMeansSuccess(target))) {
    param.role = { kind: "errorOut", cell: cellOf(target), release: undefined };
  } else if (isNamed && isCharPointer(param.type) && shownAbi(draft.fn.type.result) !== "void") {
    claimMessageBuffer(param, draft);
  } else if (struct?.valueLike && wordsOf(handleName(struct.type)).has(lex.ERROR) && param.index > 0) {
    // It stays a parameter, since it often says more than a message: a line and a column, say.
    param.role = { kind: "handle", class: struct, nullable: false, transfer: "none", holdsError: true };
  }
}

function claimMessageBuffer(param: DraftParam, { params }: Draft): void {
  param.role = { kind: "errorOut", cell: "Uint8Array", release: undefined, capacity: MESSAGE_CAPACITY };
  const size = params[param.index + 1];
  if (size && isLengthOf(size, param)) size.role = { kind: "fixed", value: MESSAGE_CAPACITY };
}
