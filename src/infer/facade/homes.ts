// Memory of the caller's that an object is set up in, or that a constructor may take for its own.

import { pointsToConst } from "../../c/types.js";
import { isBytePointer } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutParam } from "./guess.js";

/** `setup(rate, void *memory)` gives an object that nothing releases, and that no other argument could hold. */
export function isHome({ type, words }: DraftParam, { reading, ownership }: Draft): boolean {
  if (pointsToConst(type) || !isBytePointer(type)) return false;
  const givesObject = reading.outputs.some(({ handle, constant, param }) => {
    const slot = param ? ownership.params[param.index] : ownership.result;
    return handle !== undefined && !constant && slot?.ownership !== "owned";
  });
  if (!givesObject || words.has(lex.USER_DATA) || reading.words.has(lex.LOOK_UP)) return false;
  return reading.handles.length === 0 || words.has(lex.ROOM_FOR_OBJECT);
}

/** A constructor that keeps writable data may free it with the object. */
export function noteAdoptedBuffers(draft: Draft): void {
  for (const param of draft.params) {
    const { role, override, type, name } = param;
    if (role?.kind !== "buffer" || role.retention !== "kept" || pointsToConst(type)) continue;
    if (override.ownership || draft.params.some((each) => each.role?.kind === "callback")) continue;
    guessAboutParam(
      draft,
      param,
      `C never frees \`${name}\``,
      ["if so", { ownership: "borrowed" }],
      ["if it does", { ownership: "consumed", as: "bytes" }],
    );
  }
}
