// All that the rules may ask about a library.
import type { CFunction, CModel } from "../../c/model.js";
import type { ResolvedOverrides } from "../overrides.js";
import { type Action, readAction } from "./action.js";
import { type Api, indexApi } from "./api.js";
import { readStatements, type Statements } from "./comments/statements.js";
import { configuredReleasers } from "./config.js";
import { memoize } from "./memoize.js";
import type { HandleType } from "./model.js";
import { declaredEnding, isCleanupWrapper, isMadeByCleanupMacro } from "./releasers/declared.js";
import { type Ending, readEnding } from "./releasers/ending.js";
import { indexMemoryReleasers, type MemoryReleasers } from "./releasers/of-memory.js";
import { sortReleasers, type TypeReleasers } from "./releasers/of-type.js";
import { readShape, type Shape } from "./shape.js";

/** What can be read from each function alone. */
export interface Survey {
  api: Api;
  overrides: ResolvedOverrides;
  action(fn: CFunction): Action;
  /** Set where the function's name or comment says that it ends something. */
  ending(fn: CFunction): Ending | undefined;
}

export interface Library extends Survey {
  releasers(type: HandleType): TypeReleasers;
  memory: MemoryReleasers;
  statements: Statements;
  shape: Shape;
}

export function surveyLibrary(model: CModel, bound: CFunction[], overrides: ResolvedOverrides): Library {
  const api = indexApi(model, bound, overrides);
  const survey: Survey = {
    api,
    overrides,
    action: memoize((fn) => readAction(fn, api)),
    ending: memoize((fn) => readEnding(fn, api)),
  };
  const endings = new Map<HandleType | undefined, Ending[]>();
  for (const fn of api.functions) {
    // Macros and cleanup wrappers stand for a real function, which is the better one to call.
    const standsIn = fn.call || isCleanupWrapper(fn, api) || isMadeByCleanupMacro(fn);
    for (const ending of [declaredEnding(fn, api), standsIn ? undefined : survey.ending(fn)]) {
      if (!ending) continue;
      const alike = endings.get(ending.subject.handle) ?? [];
      alike.push(ending);
      endings.set(ending.subject.handle, alike);
    }
  }
  return {
    ...survey,
    releasers: memoize((type) =>
      configuredReleasers(type, sortReleasers(type, endings.get(type) ?? [], survey), survey),
    ),
    memory: indexMemoryReleasers(endings.get(undefined) ?? [], survey),
    statements: readStatements(api, (fn) => !fn.call && (survey.ending(fn)?.rank ?? 0) < 65),
    shape: readShape(survey),
  };
}
