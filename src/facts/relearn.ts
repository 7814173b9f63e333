// What becomes of a file's entries when a run learns again by itself. It may never start to release more.

import type { At, LearntEntry } from "./known.js";
import type { FunctionFacts, OutputFacts, ParamFacts } from "./model.js";
import { canonical } from "./text.js";

/** A slot stays accepted while the code says the same of who owns it. A warning stays until the code says otherwise. */
export function relearnt(fresh: LearntEntry, earlier: LearntEntry | undefined): LearntEntry {
  if (earlier?.signature !== fresh.signature) return fresh;
  const { signature } = fresh;
  const facts = withWarnings(fresh.facts, earlier.facts);
  const slots = slotsOf(facts);
  const { accepted = [] } = earlier;
  const still = slots.filter(
    (at) => (accepted === true || accepted.includes(at)) && ownershipOf(facts, at) === ownershipOf(earlier.facts, at),
  );
  if (still.length === 0) return { signature, facts };
  return { signature, facts, accepted: still.length === slots.length || still };
}

/** As `gen-facade learn` leaves it. */
export function accepted({ signature, facts }: LearntEntry): LearntEntry {
  return slotsOf(facts).length > 0 ? { signature, facts, accepted: true } : { signature, facts };
}

function slotsOf({ result, params = {} }: FunctionFacts): At[] {
  return [...(result ? ["result" as const] : []), ...Object.keys(params).map(Number)];
}

function ownershipOf(facts: FunctionFacts, at: At): string {
  const essence = (output: OutputFacts | undefined) => output && { ...output, freedBy: output.freedBy?.[0] };
  if (at === "result") return canonical(essence(facts.result));
  const {
    readFirst: _read,
    writes: _writes,
    nullTested: _tested,
    inPlace: _place,
    out,
    ...rest
  } = facts.params?.[at] ?? {};
  return canonical({ ...rest, out: essence(out) });
}

/** Another compiler may hide from the analysis what the function does all the same. */
function withWarnings(fresh: FunctionFacts, earlier: FunctionFacts): FunctionFacts {
  const params = { ...fresh.params };
  for (const [key, before] of Object.entries(earlier.params ?? {})) {
    const merged = paramWithWarnings(params[Number(key)] ?? {}, before);
    if (Object.values(merged).some((each) => each !== undefined)) params[Number(key)] = merged;
  }
  return {
    ...fresh,
    result: fresh.result ?? ifLent(earlier.result),
    params: Object.keys(params).length > 0 ? params : undefined,
  };
}

function paramWithWarnings(fresh: ParamFacts, earlier: ParamFacts): ParamFacts {
  const { fate, sometimes, holder, freedWithHolder } = earlier;
  const outlives = fresh.fate === undefined && (fate === "freed" || fate === "stored");
  return {
    ...fresh,
    ...(outlives && { fate, sometimes, holder, freedWithHolder }),
    out: fresh.out ?? ifLent(earlier.out),
    writes: fresh.writes ?? (earlier.writes === "array" ? "array" : undefined),
    readFirst: fresh.readFirst ?? (earlier.readFirst || undefined),
  };
}

function ifLent(output: OutputFacts | undefined): OutputFacts | undefined {
  return output?.is === "fresh" || output?.is === "reference" ? undefined : output;
}
