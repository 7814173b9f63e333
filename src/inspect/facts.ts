// Facts in words, as evidence.
import type { CFunction } from "../c/model.js";
import type { At, KnownFacts } from "../facts/known.js";
import type { FunctionFacts, OutputFacts, ParamFacts } from "../facts/model.js";
import { SEEN } from "../facts/seen.js";
import { CODE_SHOWS } from "../infer/ownership/learnt/evidence.js";
import { slotName } from "./unknowns.js";

const MOST_VALUES = 12;

/** What was seen at run time, and then what the code shows. */
export function factEvidence(fn: CFunction, at: At, known: KnownFacts): string[] {
  const sentences = (source: string, facts: FunctionFacts | undefined): string[] => {
    if (!facts) return [];
    const clauses = at === "result" ? aboutResult(facts, fn) : aboutParam(facts.params?.[at] ?? {}, fn);
    return clauses.flatMap((clause) => (clause ? `${source} ${clause}` : []));
  };
  return [...sentences(`${SEEN}:`, known.seen(fn)), ...sentences(CODE_SHOWS, known.of(fn))];
}

type Clause = string | false | undefined;

function aboutResult({ result, returns, jumps }: FunctionFacts, fn: CFunction): Clause[] {
  const values = returns && (returns.length > MOST_VALUES ? [`from ${returns[0]} to ${returns.at(-1)}`] : returns);
  return [
    ...output(result, "it is", fn),
    values?.length ? `it is ${alternatives(values.map(String))}` : undefined,
    jumps && (jumps === "always" ? "the function always leaves by longjmp" : "the function can leave by longjmp"),
  ];
}

function aboutParam(facts: ParamFacts, fn: CFunction): Clause[] {
  const { inPlace, readFirst, writes, nullTested, out, freesTarget } = facts;
  return [
    fate(facts, fn),
    inPlace && "the next call replaces it",
    ...output(out, "what it receives is", fn),
    freesTarget && "the pointer that it holds is freed",
    readFirst !== undefined && (readFirst ? "it is read first" : "it is not read first"),
    writes && `${{ nothing: "nothing", one: "one value", array: "an array" }[writes]} is written through it`,
    nullTested && "it is tested for NULL",
  ];
}

function fate({ fate, sometimes, holder, freedWithHolder }: ParamFacts, fn: CFunction): Clause {
  if (fate === "used") return "it is only used during the call";
  if (fate === "freed") return sometimes ? "it is freed on some paths" : "it is freed";
  if (fate === "referenced") return "a reference to it is taken";
  if (!fate) return undefined;
  const place =
    holder === undefined ? "" : ` in ${typeof holder === "number" ? slotName(fn, holder) : `the ${holder}`}`;
  return `it is stored${place}${freedWithHolder === undefined ? "" : `, and ${freedWithHolder ? "" : "not "}freed with that`}`;
}

function output(facts: OutputFacts | undefined, subject: string, fn: CFunction): Clause[] {
  if (!facts) return [];
  const { is, of, alsoStored, freedBy } = facts;
  const source = of === undefined ? "an argument" : slotName(fn, of);
  const what = {
    fresh: "newly allocated",
    reference: "a new reference",
    static: "the library's own",
    part: `a part of ${source}`,
    argument: `${source} itself`,
  }[is];
  const stored = alsoStored && (alsoStored === "maybe" ? "perhaps also stored" : "also stored");
  return [what, stored, freedBy?.length ? `freed by ${alternatives(freedBy)}` : undefined].map(
    (each) => each && `${subject} ${each}`,
  );
}

function alternatives(all: string[]): string {
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} or ${all.at(-1)}` : all.join();
}
