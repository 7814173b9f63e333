// Keeps of a walk what a caller needs, within bounds.
import { emptySummary, type Family, mergeFamilies, type Summary } from "../summary.js";
import { ANY, type Atom, argumentBit, DEEP, isOfArgument, type Origin } from "../values/origin.js";
import { constantOf } from "../values/value.js";
import { describeHeap } from "./heap.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";

/** In instructions. */
const LONGEST_GUARDED_CALL = 40;
const MOST_FREES = 40;
const MOST_ORIGINS = 16;

export function summarize(run: Run, exit: State | undefined): Summary {
  const summary = Object.assign(emptySummary(), run.usage);
  summary.jumps &&= !run.catches;
  summary.returns = exit !== undefined;
  summary.clobbers = run.cells.written;
  if (!exit) return summary;
  const { result, stores, allocations, nodeOf } = describeHeap(run, exit);
  Object.assign(summary, { result, stores, allocations });
  summary.sureParts = run.parts.filter(
    (origin, at) =>
      origin.depth === 1 &&
      run.frees.has(origin.start) &&
      ((exit.freedParts | (run.freedWith.get(origin.root.index) ?? 0)) >>> at) & 1,
  );
  summary.tested = exit.absent;
  summary.frees = fewerFrees(run.frees);
  for (const atom of run.frees.keys())
    if (atom.kind === "argument") summary.alwaysFreed |= argumentBit(atom) & exit.freed;
  summary.calls = [...run.calls].map(([target, args]) => ({ target, args }));
  summary.escapes = fewerOrigins(
    [...run.escapes].flatMap((origin) => (origin.kind === "fresh" ? (nodeOf(origin) ?? []) : origin)),
  );

  const given = new Set(
    [result, ...stores.filter(({ at }) => at.kind === "argument").map(({ value }) => value)]
      .flat()
      .map(({ origin }) => origin),
  );
  for (const [at, by] of exit.counts) {
    const origin = at.kind === "fresh" ? nodeOf(at.origin) : at.origin;
    if (!origin || by === 0 || (by < 0 && origin.kind === "argument" && !isDropped(run, exit, origin))) continue;
    // A count may lie in a private part.
    const isInPart =
      origin.kind === "field" &&
      origin.index < ANY &&
      (origin.depth === 1 || [...given].some((each) => each.kind === "field" && each.field(origin.index) === origin));
    if (origin.kind === "argument" || given.has(origin) || isInPart) summary.counts.set(origin.at(at.offset), by);
  }
  return summary;
}

/** Its own code takes from the count, or a callee does on every path. A short function may check its argument first. */
function isDropped(run: Run, exit: State, origin: Origin): boolean {
  const isShort = (run.routine.code?.instructions ?? 0) <= LONGEST_GUARDED_CALL;
  return isShort || ((run.drops >>> origin.index) & 1) === 1 || (exit.freedParts & run.partBit(origin)) !== 0;
}

/** Long paths go first, and then all of them. */
function fewerFrees(frees: Map<Atom, Family>): Map<Atom, Family> {
  let fewer = frees;
  for (const longest of [2, 1, 0]) {
    if (fewer.size <= MOST_FREES) break;
    const merged = new Map<Atom, Family>();
    for (const [atom, family] of fewer) {
      const { origin } = atom;
      const blurred = origin.depth <= longest ? atom : (longest === 0 ? origin.root : origin).field(DEEP).start;
      merged.set(blurred, mergeFamilies(merged.get(blurred) ?? family, family));
    }
    fewer = merged;
  }
  return fewer;
}

function fewerOrigins(origins: Origin[]): Origin[] {
  const all = new Set(origins);
  let fewer = [...all].filter((origin) => origin.depth === 0 || !all.has(origin.root));
  for (const longest of [1, 0]) {
    if (fewer.length <= MOST_ORIGINS) break;
    fewer = [
      ...new Set(
        fewer.map((origin) => (origin.depth <= longest ? origin : (longest === 0 ? origin.root : origin).field(DEEP))),
      ),
    ];
  }
  return fewer;
}

/** Whether a constant for an argument could change who owns something. */
export function dependsOnConstants(
  { steers, frees, stores, counts, result, changes }: Summary,
  isTiny: boolean,
): boolean {
  if (steers === 0) return false;
  const isGiven = ({ kind }: Atom): boolean => kind === "argument";
  const isMixed =
    result.some(({ kind }) => kind === "fresh") &&
    result.some((atom) => atom.kind !== "fresh" && constantOf(atom.alone) === undefined);
  return (
    isMixed ||
    (isTiny && changes !== 0) ||
    [...frees.keys()].some((atom) => isOfArgument(atom) && atom.origin.depth <= 1) ||
    [...counts.keys()].some(isGiven) ||
    stores.some(({ value }) => value.some(isGiven))
  );
}
