import type { CModel } from "../../c/model.js";
import type { Overrides } from "../../config/options.js";
import { handleTypesByName } from "../../read/handle-type.js";
import { globMatcher } from "../../text/glob.js";

/** Without the functions, classes and callbacks that only other targets have. A name that none has stays, and is refused. */
export function applicableOverrides(
  { functions = {}, classes = {}, callbacks = {} }: Overrides,
  model: CModel,
  models: CModel[],
): Pick<Overrides, "functions" | "classes" | "callbacks"> {
  const applicable = <T>(entries: Record<string, T>, has: (model: CModel, key: string) => boolean): Record<string, T> =>
    Object.fromEntries(
      Object.entries(entries).filter(([key]) => has(model, key) || !models.some((each) => has(each, key))),
    );
  return {
    functions: applicable(functions, hasFunction),
    classes: applicable(classes, (each, key) => handleTypesByName(each).has(key)),
    callbacks: applicable(callbacks, ({ typedefs }, key) => typedefs.some(({ name }) => name === key)),
  };
}

function hasFunction({ functions }: CModel, key: string): boolean {
  const matches = globMatcher([key]);
  return functions.some(({ name }) => name === key || matches(name));
}
