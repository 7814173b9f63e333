// Records what a rule assumed without evidence, so that TSDoc, `inspect` and the summary can show it.

import type { FunctionOverride, ParamOverride } from "../../config/options.js";
import type { Draft, DraftParam } from "./context.js";

/** What the config would say in one case, and that case as a clause: "if C copies it". */
type Answer<Setting> = [when: string, setting: Setting];

/** `assumes` completes "It assumes that". Put first the answer that confirms it. */
export function guessAboutCall(draft: Draft, assumes: string, ...answers: Answer<FunctionOverride>[]): void {
  const settings = answers.map(([when, setting]) => ({ when, config: { functions: keyed(draft.fn.name, setting) } }));
  draft.guesses.push({ assumes, settings });
}

export function guessAboutParam(
  draft: Draft,
  { c, index }: DraftParam,
  assumes: string,
  ...answers: Answer<ParamOverride>[]
): void {
  const key = c.name ?? index;
  guessAboutCall(
    draft,
    assumes,
    ...answers.map(([when, setting]): Answer<FunctionOverride> => [when, { params: keyed(key, setting) }]),
  );
}

/** `{ [key]: value }` would make a hidden class for each of a library's names. */
function keyed<Value>(key: string | number, value: Value): Record<string, Value> {
  const record: Record<string, Value> = Object.create(null);
  record[key] = value;
  return record;
}
