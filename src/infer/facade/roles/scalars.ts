// What is left: numbers, and pointers that nothing is known about.
import { InputError, inConfig } from "../../../diagnostics.js";
import { didYouMean } from "../../../text/suggest.js";
import { type Draft, type DraftParam, unclaimed } from "../context.js";
import { isBoolean, isInteger } from "../data-types.js";
import { enumOfType, familyNamed } from "../enums.js";
import { rawPointerIsKept } from "../kept-arguments.js";
import type { FacadeEnum } from "../model.js";
import { lastWord } from "../patterns.js";

const CHOICE = lastWord("mode kind type format style color colour level method op");
const SWITCH = /^(is|has|use|allow|should|do|b) \w|^(force|enabled?|on ?off|on|recursive|recurse|verbose|overwrite)$/;
const SAYS_SWITCH = /^(if true|true (if|to)|whether)\b/i;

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

export function enumOfParam(param: DraftParam, { context, phrase, fn, doc }: Draft): FacadeEnum | undefined {
  const { enums } = context;
  const wanted = param.override.enum;
  if (wanted !== undefined) {
    const found = enums.all.find(({ source }) => source === wanted.replace(/_$/, ""));
    if (found) return found;
    const known = enums.all.map(({ source }) => source);
    throw new InputError({
      ...inConfig(["functions", fn.name], `there is no enum or family of constants named ${wanted}`),
      hint: didYouMean(wanted, known) ?? "Name a family by the prefix that its constants share.",
    });
  }
  const typed = enumOfType(param.type, enums, context);
  if (typed || !isInteger(param.type) || enums.families.size === 0) return typed;
  const isDocumented = (group: FacadeEnum): boolean =>
    doc.summary === "" || `${doc.summary} ${param.doc}`.includes(group.source);
  const byName = /^flags?$/.test(param.phrase) ? phrase.split(" ").map((word) => enums.families.get(word)) : [];
  const family = familyNamed(param.phrase, enums) ?? byName.find((each) => each?.flags && isDocumented(each));
  // `size` takes more than the constants that start with `SIZE_`.
  return family && (family.flags || CHOICE.test(param.phrase)) ? family : undefined;
}

function isSwitch({ type, phrase, doc }: DraftParam): boolean {
  return type.kind === "integer" && (SWITCH.test(phrase) || SAYS_SWITCH.test(doc));
}
