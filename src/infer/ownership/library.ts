// All that the rules may ask about a library.
import type { CFunction, CModel } from "../../c/model.js";
import { memoize } from "../../memoize.js";
import { handleName } from "../handle-type.js";
import type { ResolvedOverrides } from "../overrides.js";
import { type Action, readAction } from "./action.js";
import { type Api, indexApi } from "./api.js";
import { readStatements, type Statements } from "./comments/statements.js";
import { configuredReleasers } from "./config.js";
import type { HandleType } from "./model.js";
import { declaredEnding, isCleanupWrapper, isMadeByCleanupMacro } from "./releasers/declared.js";
import { type Ending, readEnding } from "./releasers/ending.js";
import { readInheritance } from "./releasers/inherited.js";
import { withNeighbours } from "./releasers/neighbour-memory.js";
import type { MemoryReleasers } from "./releasers/of-memory.js";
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
  /** What `work` makes of the subject, worked out only the first time. */
  once<Subject, Answer>(work: (subject: Subject, library: Library) => Answer, subject: Subject): Answer;
  /** Its types derive from one counted root, which comes with firm conventions. */
  hasObjectSystem: boolean;
}

export function surveyLibrary(model: CModel, bound: CFunction[], overrides: ResolvedOverrides): Library {
  const api = indexApi(model, bound, overrides);
  const ending = memoize((fn: CFunction) => readEnding(fn, api));
  const statements = readStatements(api, (fn) => !fn.call && (ending(fn)?.rank ?? 0) < 65);
  const survey: Survey = { api, overrides, action: memoize((fn) => readAction(fn, api)), ending, statements };
  const endings = endingsByType(survey);
  const untyped = endings.get(undefined) ?? [];
  const inheritance = readInheritance(untyped, (type) => endings.get(type) ?? [], survey);
  const memory = withNeighbours(untyped, inheritance.roots, survey);
  const shape = readShape(survey);
  // A library with one `free` and no releaser for any type frees its objects with that too.
  const freesAllAlike = [...endings].every(([type, each]) => !type?.own || each.every(({ rank }) => rank < 65));
  const releasers = memoize((type: HandleType) => {
    const sorted = sortReleasers(type, endings.get(type) ?? [], survey);
    const inherited = sorted.release.every(({ rank }) => rank < 99) ? inheritance.of(type) : undefined;
    if (inherited && (inheritance.roots.length > 0 || sorted.release.length + sorted.clear.length === 0)) {
      const { unref, ref, floating } = inherited;
      const doubts = floating ? [`a new ${handleName(type)} is a floating reference`] : [];
      const release = floating ? [] : [unref];
      return configuredReleasers(type, { ...sorted, release, clear: [], ref, doubts, inherited: true }, survey);
    }
    const maker =
      freesAllAlike && !sorted.hasEndings && sorted.release.length === 0 && sorted.clear.length === 0
        ? shape.of(type).makers.find(({ fn, at }) => at === "result" && api.signature(fn).handles.length === 0)
        : undefined;
    const general = maker && memory.general(maker);
    return configuredReleasers(type, general ? { ...sorted, release: [general] } : sorted, survey);
  });
  const memoized = memoize((work: (subject: never, library: Library) => unknown) =>
    memoize((subject: unknown) => work(subject as never, library)),
  );
  const once = ((work, subject) => memoized(work)(subject)) as Library["once"];
  const library: Library = { ...survey, releasers, memory, shape, once, hasObjectSystem: inheritance.roots.length > 0 };
  return library;
}

/** Those for plain memory are under `undefined`. */
function endingsByType({ api, ending: read }: Survey): Map<HandleType | undefined, Ending[]> {
  const endings = new Map<HandleType | undefined, Ending[]>();
  for (const fn of api.functions) {
    // Aliases and cleanup wrappers stand for a real function, which is the better one to call.
    const callee = fn.call?.callee;
    const isAlias =
      callee && api.bound.has(callee) && callee.type.params.length === fn.type.params.length && read(callee);
    if (fn.attributes.length === 0 && fn.linkage !== "inline" && !read(fn)) continue;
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
