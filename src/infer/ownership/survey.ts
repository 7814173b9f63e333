// The habits of the API as a whole, and of each type in it.

import type { KnownFacts } from "../../facts/known.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { freshMemoryAttribute } from "../../read/annotations.js";
import { handleTypeOf, hasField } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Api, Fn, Handle, Site } from "../../read/model.js";
import { saysItFrees } from "../../read/signature/ending.js";
import type { ResolvedOverrides } from "../overrides.js";

const MANY = 8;
const VERY_MANY = 12;

export interface TypeShape {
  /** The writable outputs of functions that are not given one, or that create another. */
  sources: Site[];
  /** Those whose names say that they make one, copies aside. */
  makers: Site[];
  /** Some function copies one. */
  copied: boolean;
  /** Whether new ones are mostly returned, and not written to an out-parameter. */
  madeByReturn: boolean;
  /** How many functions of another type plainly make one. */
  workers(holder: Handle): number;
  /** The types that are needed to make one. */
  madeFrom: Set<Handle>;
  /** The types that some function stores one in. */
  storedIn: Set<Handle>;
  /** Some function makes one with no other object. */
  madeAlone: boolean;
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
  usualSource: Handle | undefined;
  /** Whether every source writes it to an out-parameter. */
  onlyWritten: boolean;
  /** Whether it may hold other objects, as against a stream of another library, or a struct that the caller fills in. */
  canHold: boolean;
}

export interface Survey {
  api: Api;
  overrides: ResolvedOverrides;
  facts: KnownFacts;
  shape(type: Handle): TypeShape;
  /** Whether functions like this one, with or without a handle, mark as `const` the strings that the library keeps. */
  constCorrect(fn: Fn): boolean;
  /** Whether it does so often enough for a writable string to stand out. */
  constThroughout: boolean;
  /** How many functions return a writable string under a name that does not say it is new. */
  writableStrings: number;
  /** Whether several of its getters are declared to return fresh memory. */
  gettersAllocate: boolean;
  /** Whether some function is named for allocating plain memory. */
  makesMemory: boolean;
  /** Whether it has `set0` or `add0` functions, so that a plain `set` promises nothing. */
  numbersTransfers: boolean;
  /** The releaser whose comment names this function. */
  releaserNaming(fn: Fn): Fn | undefined;
}

export function surveyLibrary(api: Api, overrides: ResolvedOverrides, facts: KnownFacts): Survey {
  const real = api.functions.filter(({ callee }) => !callee);
  const count = (hasHandle: boolean) => {
    const alike = real.filter(({ result, handles }) => result?.kind === "text" && handles.length > 0 === hasHandle);
    return {
      constant: alike.filter(({ result }) => result?.constant).length,
      writable: alike.filter(isCareless).length,
    };
  };
  const [ofHandles, plain] = [count(true), count(false)];
  const writableStrings = ofHandles.writable + plain.writable;
  const naming = new Map<string, Fn>();
  for (const fn of real) {
    const rank = fn.ending?.rank ?? 0;
    if (rank < lex.RANK.finish || (rank < lex.RANK.close && !saysItFrees(fn))) continue;
    for (const name of fn.comment.opening.namesAfter(lex.MADE_BY)) naming.set(name, fn);
  }
  return {
    api,
    overrides,
    facts,
    shape: memoize(shapeOfType),
    constCorrect({ handles }) {
      const { constant, writable } = handles.length > 0 ? ofHandles : plain;
      return constant >= Math.max(1, writable / 2);
    },
    constThroughout: ofHandles.constant + plain.constant >= Math.max(MANY, writableStrings),
    writableStrings,
    gettersAllocate: api.functions.filter((fn) => freshMemoryAttribute(fn) && fn.action.verb === "get").length >= 3,
    makesMemory: api.functions.some((fn) => fn.outputs.some(({ handle }) => !handle) && fn.words.has(lex.MAKES_MEMORY)),
    numbersTransfers: api.functions.some((fn) => fn.words.has(lex.UNCOUNTED) && lex.UNCOUNTED.has(fn.action.verb)),
    releaserNaming: (fn) => naming.get(fn.name),
  };
}

/** It returns a writable string, and nothing says why. */
function isCareless(fn: Fn): boolean {
  if (fn.result?.constant || fn.inputs.some(({ kind, constant }) => kind === "text" && !constant)) return false;
  return !freshMemoryAttribute(fn) && !lex.RENDER.has(fn.action.verb) && !fn.action.making;
}

function shapeOfType(type: Handle): TypeShape {
  const { inputs, outputs } = type;
  const takesOne = (fn: Fn) => fn.handles.some(({ handle }) => handle === type);
  const sources = outputs.filter(
    ({ fn, param, constant }) => !constant && (param || lex.CREATE.has(fn.action.verb) || !takesOne(fn)),
  );
  const makers = sources.filter(({ fn }) => fn.action.making && !lex.COPY.has(fn.action.making));
  const made = outputs.filter(({ fn, constant }) => !constant && fn.action.making);
  const byHolder = groupBy(sources, ({ fn }) => fn.handles[0]?.handle ?? null);
  const works = ({ fn: { action } }: Site) => action.making || lex.PERFORM.has(action.verb);
  const changes = ({ fn, at, constant }: Site) => {
    if (at !== 0 || constant || fn.ending) return false;
    const { verb } = fn.action;
    if (lex.REF.has(verb) || lex.ACCESS.has(verb)) return false;
    return lex.SET.has(verb) || fn.returnsVoid || (lex.ADD.has(verb) && fn.result?.handle !== type);
  };
  const derives = ({ fn, param, constant }: Site) => {
    const [first] = fn.handles;
    const isOfConstant = !param && !constant && first?.handle === type && first.constant;
    return isOfConstant && fn.params.length > 1 && !fn.action.making && !looksUp(fn);
  };
  const isCallers =
    type.fields && outputs.length === 0 && !inputs.some(({ fn }) => fn.ending) && !hasField(type.c, handleTypeOf);
  const stored = inputs.filter(({ fn, at }) => at !== 0 && lex.ANY_STORE.has(fn.action.verb));
  return {
    sources,
    makers,
    copied: made.some(({ fn }) => lex.COPY.has(fn.action.making)),
    madeByReturn: made.filter(({ param }) => !param).length * 2 > made.length,
    workers: memoize((holder) => byHolder.get(holder)?.filter(works).length ?? 0),
    madeFrom: new Set(
      (makers.length > 0 ? makers : sources).flatMap(({ fn }) => fn.handles.map(({ handle }) => handle)),
    ),
    storedIn: new Set(stored.map(({ fn }) => fn.handles[0]?.handle as Handle)),
    madeAlone: makers.some(({ fn }) => fn.handles.length === 0),
    isTree: outputs.some(({ fn }) => fn.words.has(lex.OF_TREE) && takesOne(fn)),
    immutable: !inputs.some(changes),
    oftenDerived: outputs.filter(derives).length >= MANY,
    oftenTransformed: outputs.length >= VERY_MANY && isOftenTransformed(type),
    lookups: sources.filter(({ fn }) => fn.action.verb === "lookup").length,
    lentAsConst: outputs.filter(({ constant }) => constant).length >= 2,
    usualSource: [...byHolder].find(([, each]) => each.length >= sources.length * 0.75)?.[0] ?? undefined,
    onlyWritten: sources.every(({ param }) => param),
    canHold: !isCallers && (type.c.own || !type.aliases.has(lex.FILE)),
  };
}

function looksUp({ action }: Fn): boolean {
  return lex.LOOK_UP.has(action.verb) || action.words.has(lex.RELATIVE);
}

function isOftenTransformed(type: Handle): boolean {
  const count = { transforms: 0, others: 0, setters: 0 };
  for (const { fn, at, constant } of type.inputs) {
    if (at !== 0 || constant) continue;
    if (fn.result?.handle !== type) count.setters += Number(lex.SET.has(fn.action.verb));
    else if (looksUp(fn) || lex.STORE.has(fn.action.verb)) count.others++;
    else if (!fn.action.making) count.transforms++;
  }
  return count.transforms >= VERY_MANY && count.setters >= 3 && count.others * 4 <= count.transforms;
}
