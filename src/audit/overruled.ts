// The lines of a config that contradict a finding. They outrank what `--fix` writes.
import type { FunctionOverride, Overrides, ParamOverride } from "../config/options.js";
import { configLine } from "../inspect/guesses.js";
import { globMatcher } from "../text/glob.js";
import { findingsOf } from "./findings.js";
import { type FolderTally, type SlotTally, slotName } from "./tally.js";

/** Each as it would stand in the file. */
export function overrulingLines({ slots }: FolderTally, { functions = {} }: Overrides): string[] {
  const findings = [...slots.values()].flatMap(findingsOf);
  const lines = findings.flatMap(({ slot, config }) => {
    const mend = config?.functions?.[slot.function];
    return Object.entries(functions).flatMap(([key, given]) => {
      const isAbout = key === slot.assumed.calls || globMatcher([key])(slot.function);
      const against = mend && isAbout ? contradiction(given, mend, slot) : undefined;
      return against ? configLine({ functions: { [key]: against } }) : [];
    });
  });
  return [...new Set(lines)];
}

function contradiction(given: FunctionOverride, mend: FunctionOverride, slot: SlotTally): FunctionOverride | undefined {
  if (mend.replaces === false && given.replaces) return { replaces: true };
  if (slot.at === "result") {
    const result = differing(given.result, mend.result);
    return result && { result };
  }
  const name = slotName(slot.assumed, slot.at);
  const key = given.params?.[name] ? name : slot.at;
  const param = differing(given.params?.[key], mend.params?.[name]);
  return param && { params: { [key]: param } };
}

function differing(given: ParamOverride = {}, mend: ParamOverride = {}): ParamOverride | undefined {
  // To name a releaser is to say that it is owned.
  const wanted: Record<string, unknown> = { ownership: mend.release && "owned", ...mend };
  const against = Object.entries(given).filter(([key, value]) =>
    wanted[key] === undefined ? key === "release" && mend.ownership : String(wanted[key]) !== String(value),
  );
  return against.length > 0 ? Object.fromEntries(against) : undefined;
}
