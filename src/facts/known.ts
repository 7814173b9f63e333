// The facts of one binding, as a file holds them and as inference asks for them.

import type { CFunction, MacroCall } from "../c/model.js";
import { memoize } from "../memoize.js";
import type { FunctionFacts, OutputFacts, ParamFacts } from "./model.js";
import type { SeenFacts } from "./seen.js";
import { signatureOf } from "./signature.js";

/** The result, or a parameter by its index. */
export type At = number | "result";

export interface LearntEntry {
  signature: string;
  /** Empty where the code gave no answer. */
  facts: FunctionFacts;
  /** What `gen-facade learn` accepted: all of the facts, or those of these slots, the others having changed since. */
  accepted?: true | At[];
}

export interface SeenEntry {
  signature: string;
  facts: SeenFacts;
}

/** Both by the function's C name. */
export interface FactEntries {
  learnt: Map<string, LearntEntry>;
  seen: Map<string, SeenEntry>;
}

/** An entry counts only while the function has the signature that it was made for. A macro has its callee's facts. */
export interface KnownFacts {
  isEmpty: boolean;
  /** What its machine code shows. */
  of(fn: CFunction): FunctionFacts | undefined;
  /** Whether `gen-facade learn` accepted what `of` says about a slot. Until then that may only make a binding safer. */
  isAccepted(fn: CFunction, at: At): boolean;
  /** What a watched run saw. It counts as accepted. */
  seen(fn: CFunction): SeenFacts | undefined;
}

export function knownFacts({ learnt, seen }: FactEntries): KnownFacts {
  const signature = memoize(signatureOf);
  const entryOf = <Entry extends LearntEntry | SeenEntry>(entries: Map<string, Entry>, fn: CFunction) => {
    const real = fn.call?.callee ?? fn;
    const entry = entries.get(real.name);
    return entry && entry.signature === signature(real) ? entry : undefined;
  };
  const reader = <Facts extends FunctionFacts>(entries: Map<string, { signature: string; facts: Facts }>) =>
    memoize((fn: CFunction) => {
      const facts = entryOf(entries, fn)?.facts;
      return facts && fn.call ? throughMacro(facts, fn.call) : facts;
    });
  return {
    isEmpty: learnt.size + seen.size === 0,
    of: reader(learnt),
    seen: reader(seen),
    isAccepted(fn, at) {
      const accepted = entryOf(learnt, fn)?.accepted ?? [];
      return accepted === true || accepted.includes(fn.call && at !== "result" ? calleeIndex(fn.call, at) : at);
    },
  };
}

export const NO_FACTS: KnownFacts = knownFacts({ learnt: new Map(), seen: new Map() });

/** Facts that are in no file, such as those that `learn` has just given. */
export function factsOf(functions: CFunction[], learnt: Map<string, FunctionFacts>, accepted: boolean): KnownFacts {
  const entries = functions.flatMap((fn): [string, LearntEntry][] => {
    const facts = learnt.get(fn.name);
    return facts ? [[fn.name, { signature: signatureOf(fn), facts, ...(accepted && { accepted }) }]] : [];
  });
  return knownFacts({ learnt: new Map(entries), seen: new Map() });
}

function calleeIndex({ args }: MacroCall, index: number): number {
  return args.findIndex((arg) => "param" in arg && arg.param === index);
}

/** With positions as the macro has them. A parameter that is passed on twice has no answer. */
function throughMacro<Facts extends FunctionFacts>(facts: Facts, { args }: MacroCall): Facts {
  const indexes = args.map((arg) => ("param" in arg ? arg.param : undefined));
  const output = (real: OutputFacts | undefined): OutputFacts | undefined => {
    if (real?.of === undefined) return real;
    const of = indexes[real.of];
    return of === undefined ? undefined : { ...real, of };
  };
  const params: Record<number, ParamFacts> = {};
  indexes.forEach((index, at) => {
    const real = facts.params?.[at];
    if (!real || index === undefined || indexes.lastIndexOf(index) !== indexes.indexOf(index)) return;
    const holder = typeof real.holder === "number" ? indexes[real.holder] : real.holder;
    params[index] = { ...real, holder, out: output(real.out) };
  });
  return { ...facts, result: output(facts.result), params };
}
