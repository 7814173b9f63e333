// Arguments that change hands and are not passed as a plain handle.

import { pointee } from "../../../c/types.js";
import { isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { mirroredOutput } from "../../../read/signature/mirror.js";
import { classOf, type Draft, type DraftParam } from "../context.js";
import type { FacadeClass } from "../model.js";
import { freesNumbers, isHandedOut } from "./freed.js";

export function claimIndirect(draft: Draft): void {
  for (const param of draft.params) {
    const { slot, override, type } = param;
    if (!slot && !param.role && freesNumbers(param, draft)) param.role = { kind: "memory" };
    if (!slot || slot.out) continue;
    const isGivenUp = slot.ownership === "consumed" && slot.destructor === undefined;
    if (override.as === "pointer" && override.value === undefined && isGivenUp)
      param.role = { kind: "memory", nullable: true };
    if (param.role) continue;
    const freed = freedThrough(param, draft);
    if (freed) param.role = { kind: "plain", orObject: "ended", addressOf: freed, orCell: true };
    else if (slot.passed === "address") claimAddress(param, draft);
    else if (!isGivenUp && freesAnArray(param, draft)) {
      const owner = classOf(type, draft.context);
      if (owner?.storage && !owner.storage.initialized)
        param.role = { kind: "handle", class: owner, nullable: false, transfer: "none", fromLibrary: true };
    }
  }
}

/** The class whose object a releaser that stays a function is given the address of. */
function freedThrough({ type, index, override }: DraftParam, { context, reading, fn }: Draft): FacadeClass | undefined {
  const target = pointee(type);
  const owner = target && !override.ownership ? classOf(target, context) : undefined;
  const isReleaser = owner && context.ownership.handles.get(owner.type)?.lateReleasers?.includes(fn);
  return isReleaser && reading.ending?.subject.at === index ? owner : undefined;
}

function claimAddress(param: DraftParam, { context, reading }: Draft): void {
  const owner = classOf(pointee(param.type) ?? param.type, context);
  if (!owner) return;
  const isRaw = !param.override.ownership && reading.inputs.some(({ at }) => at === param.index);
  // What `ffi.ts` takes there stays good.
  param.role = isRaw
    ? { kind: "plain", orObject: "ended", addressOf: owner }
    : { kind: "handle", class: owner, nullable: false, transfer: "none", byAddress: true };
}

/** `unload_colors(Color *colors)` frees what `load_colors()` gave, and never a struct that the caller made. */
function freesAnArray(param: DraftParam, draft: Draft): boolean {
  const [{ index, words }, { reading, params }] = [param, draft];
  const { ending } = reading;
  if (ending?.subject.at !== index || ending.rank < lex.RANK.cleanup) return false;
  if (params.length === 1 && !words.has(lex.MANY) && !reading.words.has(lex.MANY)) return false;
  const isCount = ({ type, words }: DraftParam) => isInteger(type) && words.has(lex.MAY_COUNT);
  return (
    params.every((other) => other.index === index || isCount(other)) &&
    (mirroredOutput(ending.subject) !== undefined ||
      (lex.FREE.has(ending.verb) && words.has(lex.PLURAL_OF_POINTERS) && isHandedOut(param, draft)))
  );
}
