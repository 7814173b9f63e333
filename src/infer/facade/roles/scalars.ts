// What is left: numbers, and pointers that nothing is known about.

import { InputError, inConfig } from "../../../diagnostics.js";
import { isBoolean, isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { didYouMean } from "../../../text/suggest.js";
import { type Draft, type DraftParam, unclaimed } from "../context.js";
import { enumOfType, familyNamed } from "../enums.js";
import { rawPointerIsKept } from "../kept-arguments.js";
import type { FacadeEnum } from "../model.js";

export function claimScalars(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    const { as } = param.override;
    if (isInteger(param.type) && (as === "boolean" || (!as && isBoolean(param.type)))) {
      param.role = { kind: "boolean" };
    } else if (!as && !param.override.enum && isSwitch(param)) {
      param.role = { kind: "boolean", orNumber: true };
    } else {
      const group = as ? undefined : enumOfParam(param, draft);
      param.role = { kind: "plain", ...(group && { enum: group }), kept: rawPointerIsKept(param, draft) };
    }
  }
}

export function enumOfParam(param: DraftParam, { context, words, fn, reading }: Draft): FacadeEnum | undefined {
  const { enums } = context;
  const wanted = param.override.enum;
  if (wanted !== undefined) {
    const found = enums.all.find(({ source }) => source === wanted || `${source}_` === wanted);
    if (found) return found;
    const known = enums.all.map(({ source }) => source);
    throw new InputError({
      ...inConfig(["functions", fn.name], `there is no enum or family of constants named ${wanted}`),
      hint: didYouMean(wanted, known) ?? "Name a family by the prefix that its constants share.",
    });
  }
  const typed = enumOfType(param.type, enums, context);
  if (typed || !isInteger(param.type) || enums.families.size === 0) return typed;
  const isDocumented = ({ source }: FacadeEnum): boolean =>
    reading.comment.body.isEmpty || reading.comment.body.mentions(source) || param.reading.comment.mentions(source);
  const byName = param.words.has(lex.FLAGS) ? words.list.map((word) => enums.families.get(word)) : [];
  const family = familyNamed(param.words, enums) ?? byName.find((each) => each?.flags && isDocumented(each));
  // `size` takes more than the constants that start with `SIZE_`.
  return family && (family.flags || param.words.has(lex.CHOICE)) ? family : undefined;
}

function isSwitch({ type, words, reading }: DraftParam): boolean {
  return type.kind === "integer" && (words.has(lex.SWITCH) || reading.comment.says(lex.IS_A_SWITCH));
}
