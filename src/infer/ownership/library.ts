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
  statements: Statements;
}

export interface Library extends Survey {
  releasers(type: HandleType): TypeReleasers;
  memory: MemoryReleasers;
  shape: Shape;
}

export function surveyLibrary(model: CModel, bound: CFunction[], overrides: ResolvedOverrides): Library {
  const api = indexApi(model, bound, overrides);
  const ending = memoize((fn: CFunction) => readEnding(fn, api));
  const statements = readStatements(api, (fn) => !fn.call && (ending(fn)?.rank ?? 0) < 65);
  const survey: Survey = { api, overrides, action: memoize((fn) => readAction(fn, api)), ending, statements };
  const endings = endingsByType(survey);
  const memory = indexMemoryReleasers(endings.get(undefined) ?? [], survey);
  const shape = readShape(survey);
  // A library with one `free` and no releaser for any type frees its objects with that too.
  const freesAllAlike = [...endings].every(([type, each]) => !type || each.every(({ rank }) => rank < 65));
  const releasers = memoize((type: HandleType) => {
    const sorted = sortReleasers(type, endings.get(type) ?? [], survey);
    const maker =
      freesAllAlike && sorted.release.length === 0 && sorted.clear.length === 0
        ? shape.of(type).makers.find(({ fn, at }) => at === "result" && api.signature(fn).handles.length === 0)
        : undefined;
    const general = maker && memory.general(maker);
    return configuredReleasers(type, general ? { ...sorted, release: [general] } : sorted, survey);
  });
  return { ...survey, releasers, memory, shape };
}

/** Those for plain memory are under `undefined`. */
function endingsByType({ api, ending: read }: Survey): Map<HandleType | undefined, Ending[]> {
  const endings = new Map<HandleType | undefined, Ending[]>();
  for (const fn of api.functions) {
    // Aliases and cleanup wrappers stand for a real function, which is the better one to call.
    const callee = fn.call?.callee;
    const isAlias =
      callee && api.bound.has(callee) && callee.type.params.length === fn.type.params.length && read(callee);
    const standsIn =
      isAlias ||
      (!fn.own && !api.bound.has(fn) && fn.name === "free") ||
      isCleanupWrapper(fn, api) ||
      isMadeByCleanupMacro(fn);
    for (const ending of [declaredEnding(fn, api), standsIn ? undefined : read(fn)]) {
      if (!ending) continue;
      const alike = endings.get(ending.subject.handle) ?? [];
      alike.push(ending);
      endings.set(ending.subject.handle, alike);
    }
  }
  return endings;
}
