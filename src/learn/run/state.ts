// What is known at one point of a function.
import type { Register } from "../code.js";
import type { Atom } from "../values/origin.js";
import { join, type Value } from "../values/value.js";

/** The last comparison, where it was with a constant. */
export interface Compared {
  register: Register;
  value: Value;
  constant: number;
  size: number;
}

export interface State {
  /** Registers and tracked memory, by the numbers that `Cells` gives them. One beyond the end is as it started. */
  cells: Value[];
  /** What has been added to the integer at each place. It is replaced, never changed. */
  counts: ReadonlyMap<Atom, number>;
  /** The arguments that are freed or NULL on every path to here, as bits. */
  freed: number;
  /** By `partBit`, the same for fields of arguments, and for arguments whose counts are taken from. */
  freedParts: number;
  /** The arguments that were found to be NULL on some path to here. */
  absent: number;
  compared: Compared | undefined;
}

export function copyState({ cells, counts, freed, freedParts, absent, compared }: State): State {
  return { cells: cells.slice(), counts, freed, freedParts, absent, compared };
}

/** Adds `from` to `state`, and says whether that changed it. The cell `pinned` is the stack pointer's, which paths agree on. */
export function joinState(
  state: State,
  from: State,
  initial: readonly Value[],
  pinned: number,
  widely: boolean,
): boolean {
  const { cells } = state;
  let changed = false;
  while (cells.length < from.cells.length) cells.push(initial[cells.length] as Value);
  for (let index = 0; index < cells.length; index++) {
    const mine = cells[index] as Value;
    const theirs = (index < from.cells.length ? from.cells[index] : initial[index]) as Value;
    if (mine === theirs || index === pinned) continue;
    const joined = join(mine, theirs, widely);
    if (joined === mine) continue;
    cells[index] = joined;
    changed = true;
  }
  const counts = joinCounts(state.counts, from.counts);
  const [freed, absent] = [state.freed & from.freed, state.absent | from.absent];
  changed ||= counts !== state.counts || freed !== state.freed || absent !== state.absent;
  state.counts = counts;
  changed ||= (state.freedParts & ~from.freedParts) !== 0;
  state.freedParts &= from.freedParts;
  state.freed = freed;
  state.absent = absent;
  if (state.compared !== from.compared && !isSameComparison(state.compared, from.compared)) state.compared = undefined;
  return changed;
}

function isSameComparison(a: Compared | undefined, b: Compared | undefined): boolean {
  return a?.value === b?.value && a?.constant === b?.constant && a?.register === b?.register && a?.size === b?.size;
}

/**
 * A path that leaves a count alone is taken for one on which the call failed or the object was missing, so the other
 * path's change stands. Where one adds and the other takes away, taking away is the safer reading.
 */
function joinCounts(mine: State["counts"], theirs: State["counts"]): State["counts"] {
  if (mine === theirs) return mine;
  let joined: Map<Atom, number> | undefined;
  for (const [at, by] of theirs) {
    const had = mine.get(at);
    if (had !== undefined && (had < 0 || by === 0 || (had > 0 && by > 0))) continue;
    joined ??= new Map(mine);
    joined.set(at, by);
  }
  return joined ?? mine;
}
