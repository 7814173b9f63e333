// Summarises every function, each after those that it calls.
import { componentsOf } from "./components.js";
import { discover, isLeaf } from "./discover.js";
import type { Program, Routine } from "./program.js";
import { type Others, Run } from "./run/run.js";
import { dependsOnConstants, summarize } from "./run/summarize.js";
import { walk } from "./run/walk.js";
import { emptySummary, type Summary } from "./summary.js";
import { MOST_ARGUMENTS } from "./values/origin.js";
import { constant, type Value } from "./values/value.js";

/** Up to this many functions that call each other are first taken to do nothing, and summarised until they agree. */
const SMALL_CIRCLE = 40;
const SMALL_CIRCLE_INSTRUCTIONS = 4000;
const ROUNDS = 5;
/** In instructions, the longest function that is summarised again for a call with constants. */
const LONGEST_VARIANT = 500;
const TINY = 24;
/** How many calls deep constants are followed. */
const DEEPEST_VARIANT = 3;

export function solve(program: Program, roots: Routine[], progress?: (share: number) => void): void {
  discover(program, roots);
  const components = componentsOf(
    roots.filter(({ code }) => code),
    ({ callees }) => callees,
  );

  const total = sizeOf(components.flat());
  let done = 0;
  for (const members of components) {
    const [first] = members as [Routine];
    if (members.length > 1 || first.callees.includes(first)) solveCircle(program, members);
    else if (!first.settled) first.summary = summaryOf(program, first, [], 0);
    for (const member of members) member.settled = true;
    done += sizeOf(members);
    progress?.(done / total);
  }
}

function sizeOf(routines: Routine[]): number {
  return routines.reduce((sum, { code }) => sum + (code?.instructions ?? 0), 0);
}

function solveCircle(program: Program, members: Routine[]): void {
  // The same order whichever of them was reached first.
  const inside = new Set(members);
  const starts = members.toSorted(
    (a, b) => (a.module?.origin.index ?? 0) - (b.module?.origin.index ?? 0) || a.address - b.address,
  );
  const ordered = componentsOf(starts, ({ callees }) => callees.filter((each) => inside.has(each))).flat();
  if (members.length <= SMALL_CIRCLE && sizeOf(members) <= SMALL_CIRCLE_INSTRUCTIONS && agree(program, ordered)) return;
  // A call of one that is still to come counts as unknown code, which is safe.
  for (const member of ordered) member.summary = undefined;
  for (const member of ordered) member.summary = summaryOf(program, member, [], 0);
}

function agree(program: Program, members: Routine[]): boolean {
  const stale = new Set(members);
  for (const member of members) member.summary = Object.assign(emptySummary(), { clobbers: 0 });
  for (let round = 0; round < ROUNDS && stale.size > 0; round++) {
    for (const member of members) {
      if (!stale.delete(member)) continue;
      const before = outline(member.summary);
      member.summary = summaryOf(program, member, [], 0);
      if (outline(member.summary) === before) continue;
      for (const caller of members) if (caller.callees.includes(member)) stale.add(caller);
    }
  }
  return stale.size === 0;
}

/** What a summary says of each argument and of the result. Paths deep in a recursive structure never settle, and decide nothing. */
function outline(summary: Summary | undefined): string {
  if (!summary) return "";
  const {
    result,
    frees,
    stores,
    escapes,
    allocations,
    unguarded,
    mayRead,
    blurred,
    changes,
    jumps,
    returns,
    clobbers,
  } = summary;
  const near = [
    ...result.map(({ kind, origin }) => `r${kind}${origin.root.kind === "argument" ? origin.root.index : ""}`),
    ...[...frees.keys()].map(({ origin }) => `f${origin.root.index} ${origin.first.index} ${origin.index}`),
    ...stores.flatMap(({ value }) =>
      value.filter(({ kind }) => kind === "argument").map(({ origin }) => `s${origin.index}`),
    ),
    ...escapes.filter(({ kind }) => kind === "argument").map(({ index }) => `e${index}`),
  ];
  return [
    ...[...new Set(near)].sort(),
    allocations[0]?.family,
    unguarded,
    mayRead,
    blurred,
    changes,
    jumps,
    returns,
    clobbers,
  ].join();
}

function summaryOf(
  program: Program,
  routine: Routine,
  constants: (Value | undefined)[],
  depth: number,
): Summary | undefined {
  if (!routine.code) return undefined;
  const run = new Run(routine, othersAt(program, depth), constants);
  const exit = walk(run, routine.code);
  return exit === "too long" ? undefined : summarize(run, exit === "never" ? undefined : exit);
}

function othersAt(program: Program, depth: number): Others {
  return {
    program,
    isAtHand: (callee, caller) => !callee.module || caller.callees.includes(callee) || isLeaf(program, callee),
    summaryOf(callee, constantAt) {
      if (!callee.settled && isLeaf(program, callee)) {
        callee.settled = true;
        callee.summary = summaryOf(program, callee, [], 0);
      }
      const { summary, settled, code } = callee;
      if (!summary || !settled || !code || !constantAt || depth >= DEEPEST_VARIANT) return summary;
      if (code.instructions > LONGEST_VARIANT || !dependsOnConstants(summary, code.instructions <= TINY))
        return summary;
      const numbers = Array.from({ length: MOST_ARGUMENTS }, (_, index) =>
        (summary.steers >>> index) & 1 ? constantAt(index) : undefined,
      );
      if (numbers.every((number) => number === undefined)) return summary;
      const key = `${depth}:${numbers.join()}`;
      callee.variants ??= new Map();
      if (!callee.variants.has(key)) {
        const constants = numbers.map((number) => (number === undefined ? undefined : constant(number)));
        callee.variants.set(key, summaryOf(program, callee, constants, depth + 1));
      }
      return callee.variants.get(key) ?? summary;
    },
  };
}
