// A struct that looks like plain data, though its owner makes it and may know it by more than its fields.

import { pointsToConst } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { memoizeObject } from "../../memoize.js";
import { handleName, handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Fn, Handle, Param } from "../../read/model.js";
import type { Draft } from "./context.js";
import { guessAboutParam } from "./guess.js";

/** `add_column(table, name)` gives the `column` that `insert(table, column, value)` is about. */
export function noteOwnStructs(draft: Draft): void {
  const { params, context } = draft;
  for (const param of params) {
    const { role, override, type, name } = param;
    if (role?.kind !== "handle" || !role.class.valueLike || override.direction) continue;
    const makers = makersByOwner(context.ownership.api.handleOf(type) as Handle);
    if (makers.size === 0 || context.overrides.class(role.class.type).create !== undefined) continue;
    const [maker] = flatMapped(params, (other) =>
      other === param ? [] : (makers.get(handleTypeOf(other.type)) ?? []),
    );
    if (!maker || maker.c === draft.fn) continue;
    const { comment } = context.ownership.api.of(draft.fn).params[param.index] as Param;
    if (comment.mentions(maker.name) && comment.says(lex.MUST_COME_FROM)) {
      role.madeBy = maker.name;
      continue;
    }
    const assumes = `\`${name}\` may be a struct of your own, and need not come from \`${maker.name}\``;
    guessAboutParam(draft, param, assumes, ["if so", { direction: "in" }]);
    const config = { classes: { [handleName(role.class.type)]: { create: false as const } } };
    draft.guesses.at(-1)?.settings.push({ when: "if only the library makes one", config });
  }
}

const makersByOwner = memoizeObject(({ outputs }: Handle) => {
  const makes = ({ action }: Fn): boolean => lex.CREATE.has(action.making) || lex.ADD.has(action.verb);
  const makers = outputs.filter(({ fn, type }) => !pointsToConst(type) && makes(fn)).map(({ fn }) => fn);
  return groupBy(makers, ({ handles: [owner] }) => owner?.handle.c) as Map<unknown, Fn[]>;
});
