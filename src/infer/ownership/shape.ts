// Facts about the API as a whole.
import type { CFunction, CRecord } from "../../c/model.js";
import { resolve } from "../../c/types.js";
import { memoize } from "../../memoize.js";
import { handleTypeOf, isRecord } from "../handle-type.js";
import { summaryOf } from "./comments/passages.js";
import type { Survey } from "./library.js";
import type { HandleType } from "./model.js";
import { saysItFrees } from "./releasers/ending.js";
import type { Site } from "./site.js";
import { ACCESS, ADD, COPY, CREATE, PERFORM, REF, RELATIVE, RENDER, SEARCH, SET } from "./vocabulary.js";

const MANY = 8;
const VERY_MANY = 12;

export interface TypeShape {
  /** The outputs whose names say that they make one, copies aside. */
  makers: Site[];
  /** Some function makes one with no other object. */
  madeAlone: boolean;
  /** Some function copies one. */
  copied: boolean;
  /** Whether new ones are mostly returned, and not written to an out-parameter. */
  madeByReturn: boolean;
  /** How many functions of another type plainly make one. */
  workers(holder: HandleType | undefined): number;
  /** The types that are needed to make one. */
  madeFrom: Set<HandleType>;
  /** The types that some function stores one in. */
  storedIn: Set<HandleType>;
  /** How many functions hand out a writable one without being given one. */
  sources: number;
  /** Its functions speak of children or siblings. */
  isTree: boolean;
  /** No function changes one. */
  immutable: boolean;
  /** Many functions that are no look-ups give a writable one for a constant one. */
  oftenDerived: boolean;
  /** Very many functions give one for one, and those that change one do not return it, nor do many look one up. */
  oftenTransformed: boolean;
  /** How many of its sources are named `lookup`. */
  lookups: number;
  /** Functions that lend one out mark it `const`. */
  lentAsConst: boolean;
  /** The type that nearly all its sources take first, if there is one. */
  usualSource: HandleType | undefined;
  /** Whether every source writes it to an out-parameter. */
  onlyWritten: boolean;
  /** Whether it may hold other objects, as against a stream of another library, or a struct that the caller fills in. */
  canHold: boolean;
}

export interface Shape {
  of(type: HandleType): TypeShape;
  /** Whether functions like this one, with or without a handle, mark as `const` the strings that the library keeps. */
  constCorrect(fn: CFunction): boolean;
  /** Whether it does so often enough for a writable string to stand out. */
  constThroughout: boolean;
  /** Whether several of its getters are declared to return fresh memory. */
  gettersAllocate: boolean;
  /** Whether some function is named for allocating plain memory. */
  makesMemory: boolean;
  /** How many functions return a writable string under a name that does not say it is new. */
  writableStrings: number;
  /** Whether it has `set0` or `add0` functions, so that a plain `set` promises nothing. */
  numbersTransfers: boolean;
  /** The releaser whose comment names this function. */
  releaserNaming(fn: CFunction): CFunction | undefined;
}

export function readShape(survey: Survey): Shape {
  const { api, action, ending } = survey;
  const [ofHandles, plain] = [
    { constant: 0, writable: 0 },
    { constant: 0, writable: 0 },
  ];
  const stringsLike = (fn: CFunction) => (api.signature(fn).handles.length > 0 ? ofHandles : plain);
  const naming = new Map<string, CFunction>();
  for (const fn of api.functions) {
    if (fn.call) continue;
    const { outputs, inputs } = api.signature(fn);
    const [result] = outputs;
    if (result?.at === "result" && result.kind === "text") {
      const { verb } = action(fn);
      const inPlace = inputs.some(({ kind, constant }) => kind === "text" && !constant);
      if (result.constant) stringsLike(fn).constant++;
      else if (
        !inPlace &&
        !fn.attributes.some(({ name }) => name === "malloc") &&
        !RENDER.has(verb) &&
        !action(fn).making
      )
        stringsLike(fn).writable++;
    }
    const rank = ending(fn)?.rank ?? 0;
    if (rank < 45 || (rank < 65 && !saysItFrees(fn))) continue;
    const sources = /\b(?:returned|allocated|created|obtained|opened|made) (?:by|from|with|via|using) (.*)/.exec(
      summaryOf(fn),
    );
    for (const name of sources?.[1]?.match(/\w+/g) ?? []) naming.set(name, fn);
  }
  return {
    of: memoize((type) => typeShape(type, survey)),
    constCorrect: (fn) => stringsLike(fn).constant >= Math.max(1, stringsLike(fn).writable / 2),
    constThroughout: ofHandles.constant + plain.constant >= Math.max(8, ofHandles.writable + plain.writable),
    gettersAllocate:
      api.functions.filter((fn) => fn.attributes.some(({ name }) => name === "malloc") && action(fn).verb === "get")
        .length >= 3,
    makesMemory: api.functions.some(
      (fn) => /alloc|escape/i.test(fn.name) && api.signature(fn).outputs.some(({ handle }) => !handle),
    ),
    writableStrings: ofHandles.writable + plain.writable,
    numbersTransfers: api.functions.some((fn) => /^(get|set|add)0$/.test(action(fn).verb)),
    releaserNaming: (fn) => naming.get(fn.name),
  };
}

function typeShape(type: HandleType, survey: Survey): TypeShape {
  const { api, action, ending } = survey;
  const { inputs, outputs } = api.usage(type);
  const handlesOf = (fn: CFunction) => api.signature(fn).handles.map(({ handle }) => handle as HandleType);
  const sources = outputs.filter(
    ({ fn, at, constant }) =>
      !constant && (at !== "result" || CREATE.has(action(fn).verb) || !handlesOf(fn).includes(type)),
  );
  const makers = sources.filter(({ fn }) => !COPY.has(action(fn).making ?? "copy"));
  const stores = ({ fn }: Site) => {
    const verb = action(fn).verb.replace(/\d$/, "");
    return ADD.has(verb) || SET.has(verb);
  };
  const changes = ({ fn, at, constant }: Site) => {
    const { verb } = action(fn);
    if (at !== 0 || constant || ending(fn) || REF.has(verb) || ACCESS.has(verb)) return false;
    return (
      SET.has(verb) ||
      resolve(fn.type.result).kind === "void" ||
      (ADD.has(verb) && handleTypeOf(fn.type.result) !== type)
    );
  };
  const derives = ({ fn, at, constant }: Site) => {
    const first = api.signature(fn).handles[0];
    if (at !== "result" || constant || first?.handle !== type || !first.constant) return false;
    const { verb, words } = action(fn);
    return (
      fn.type.params.length > 1 &&
      !action(fn).making &&
      !ACCESS.has(verb) &&
      !SEARCH.has(verb) &&
      !words.some((word) => RELATIVE.has(word))
    );
  };
  const made = outputs.filter(({ fn, constant }) => !constant && action(fn).making);
  const workers = new Map<HandleType | undefined, number>();
  const givers = new Map<HandleType | undefined, number>();
  for (const { fn } of sources) {
    const [holder] = handlesOf(fn);
    givers.set(holder, (givers.get(holder) ?? 0) + 1);
    if (action(fn).making || PERFORM.has(action(fn).verb)) workers.set(holder, (workers.get(holder) ?? 0) + 1);
  }
  const isCallers =
    isRecord(type) &&
    type.layout !== undefined &&
    outputs.length === 0 &&
    !inputs.some(({ fn }) => ending(fn)) &&
    !holdsHandles(type);
  return {
    makers,
    madeAlone: makers.some(({ fn }) => handlesOf(fn).length === 0),
    copied: made.some(({ fn }) => COPY.has(action(fn).making ?? "")),
    madeByReturn: made.filter(({ at }) => at === "result").length * 2 > made.length,
    workers: (holder) => workers.get(holder) ?? 0,
    madeFrom: new Set((makers.length > 0 ? makers : sources).flatMap(({ fn }) => handlesOf(fn))),
    storedIn: new Set(
      inputs.filter((site) => site.at !== 0 && stores(site)).flatMap(({ fn }) => handlesOf(fn).slice(0, 1)),
    ),
    sources: sources.length,
    isTree: outputs.some(
      ({ fn }) => api.signature(fn).words.some((word) => /^(child|sibling)/.test(word)) && handlesOf(fn).includes(type),
    ),
    immutable: !inputs.some(changes),
    oftenDerived: outputs.filter(derives).length >= MANY,
    oftenTransformed: outputs.length >= VERY_MANY && isOftenTransformed(type, survey),
    lookups: sources.filter(({ fn }) => action(fn).verb === "lookup").length,
    lentAsConst: outputs.filter(({ constant }) => constant).length >= 2,
    usualSource: [...givers].find(([, count]) => count >= sources.length * 0.75)?.[0],
    onlyWritten: sources.every(({ at }) => at !== "result"),
    canHold: !isCallers && !api.usage(type).words.includes(type.own ? "" : "file"),
  };
}

function holdsHandles({ layout }: CRecord): boolean {
  return (layout?.fields ?? []).some(({ type }) => {
    const inner = resolve(type);
    return inner.kind === "record" ? holdsHandles(inner.record) : handleTypeOf(type) !== undefined;
  });
}

function isOftenTransformed(type: HandleType, { api, action }: Survey): boolean {
  const count = { transforms: 0, getters: 0, chains: 0, setters: 0 };
  for (const { fn, at, constant } of api.usage(type).inputs) {
    if (at !== 0 || constant) continue;
    const { verb, words, making } = action(fn);
    if (handleTypeOf(fn.type.result) !== type) count.setters += Number(SET.has(verb));
    else if (ACCESS.has(verb) || SEARCH.has(verb) || words.some((word) => RELATIVE.has(word))) count.getters++;
    else if (SET.has(verb) || ADD.has(verb)) count.chains++;
    else if (!making) count.transforms++;
  }
  const { transforms, getters, chains, setters } = count;
  return transforms >= VERY_MANY && setters >= 3 && (getters + chains) * 4 <= transforms;
}
