// A list of strings that has a declared length, or that C may fill.

import { pointsToConst } from "../../../c/types.js";
import { declaredLength } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Retention, Role } from "../model.js";

type Table = Pick<Role & { kind: "strings" }, "slots" | "filled">;

export function tableOf(param: DraftParam, retention: Retention, draft: Draft): Table {
  const { c, type, words, override, reading } = param;
  const slots = declaredLength(c);
  const direction = override.direction ?? reading.direction;
  const table: Table = slots ? { slots } : {};
  if (pointsToConst(type) || direction === "in") return table;
  // A list of names may be what something is looked up by.
  const isOnlyData = draft.params.every((other) => other === param || !other.c.declared);
  const isAsked = slots !== undefined && draft.words.has(lex.ENUMERATES) && isOnlyData && !words.has(lex.KEY_OR_NAME);
  if (direction === "out" || words.has(lex.OUTPUT) || isAsked) table.filled = "all";
  else if (retention === "call" && (slots || draft.words.has(lex.FILLS_TABLE))) table.filled = "some";
  return table;
}

/** C gets NULLs in place of what is missing, which is wrong if it takes each for a string. */
export function guessAtShortTable(param: DraftParam, draft: Draft): void {
  const { role, name } = param;
  if (role?.kind !== "strings" || !role.slots || role.filled === "all") return;
  guessAboutParam(
    draft,
    param,
    `C takes NULL for those of the ${role.slots} items of \`${name}\` that you leave out`,
    ["if so", { length: false }],
    ["if not", { minLength: role.slots }],
  );
}
