// Describes the memory that a function leaves behind. Of all that it allocated, a few nodes are kept, named by how
// they are reached.
import { type Allocation, mergeAllocations, type Store, shared } from "../summary.js";
import { type Atom, DEEP, fresh, isInteger, NUMBER, type Origin, UNKNOWN, UNSET } from "../values/origin.js";
import { join, mapAtoms, NOTHING, type Value } from "../values/value.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";

const MOST_NODES = 10;
/** Stores that lead to an argument or the result are all kept, with less exact places beyond this many. */
const MOST_VITAL_STORES = 20;
const MOST_OTHER_STORES = 14;
/** In instructions, the longest function that is taken for a wrapper round an allocator. */
const LONGEST_WRAPPER = 90;

export interface Heap {
  result: Value;
  stores: Store[];
  allocations: Allocation[];
  nodeOf(origin: Origin): Origin | undefined;
}

export function describeHeap(run: Run, exit: State): Heap {
  const result = run.cells.register(exit, run.convention.results[0]);
  const stores = chooseStores(run, storesAt(run, exit), result);
  const nodes = new Map<Origin, Origin>();
  const allocations: Allocation[] = [];
  const holding = new Set(stores.map(({ at }) => at.origin));
  const name = (value: Value, isGiven: boolean): void => {
    const index = Math.min(allocations.length, MOST_NODES - 1);
    const isShared = index < allocations.length;
    for (const { kind, origin } of value) {
      if (kind !== "fresh" || nodes.has(origin)) continue;
      const own = run.allocationOf(origin);
      // What unknown code gave needs a name only if something more is to be said of it.
      if (own.family === "unknown" && !own.via && !isGiven && !holding.has(origin)) continue;
      const merged = mergeAllocations(allocations[index] ?? own, own);
      allocations[index] = isShared ? shared(merged) : merged;
      nodes.set(origin, fresh(index));
    }
  };
  name(result, true);
  if (allocations[0]) allocations[0] = throughHook(run, result, stores) ?? allocations[0];
  for (const store of stores) name(store.value, isOut(store));
  for (const { at } of stores) if (run.escapes.has(at.origin)) name(at.alone, true);
  const rename = (atom: Atom): Atom => {
    if (atom.kind === "fresh") return nodes.get(atom.origin)?.at(atom.offset, atom.exact) ?? UNKNOWN.start;
    return atom.kind === "stack" ? UNSET.start : atom.kind === "counter" ? NUMBER.within : atom;
  };
  const merged = new Map<Atom, Value>();
  for (const { at, value } of stores) {
    const place = rename(at);
    merged.set(place, join(merged.get(place) ?? NOTHING, mapAtoms(value, rename)));
  }
  return {
    result: mapAtoms(result, rename),
    stores: [...merged].map(([at, value]) => ({ at, value })),
    allocations,
    nodeOf: (origin) => nodes.get(origin),
  };
}

/** A wrapper that calls the user's allocator if there is one, and else the C library's, allocates either way. */
function throughHook(run: Run, result: Value, stores: Store[]): Allocation | undefined {
  if ((run.routine.code?.instructions ?? 0) > LONGEST_WRAPPER) return undefined;
  if (stores.some(({ at }) => at.kind === "fresh" && at.exact)) return undefined;
  const allocations = result.filter(({ kind }) => kind === "fresh").map(({ origin }) => run.allocationOf(origin));
  const known = allocations.filter(({ family }) => family !== "unknown");
  return known.length > 0 ? known.reduce(mergeAllocations) : undefined;
}

function storesAt({ cells, remote }: Run, exit: State): Store[] {
  const stores: Store[] = [];
  for (const [{ kind }, ofOrigin] of cells.byOrigin) {
    for (const { at, index } of kind === "stack" ? [] : ofOrigin) {
      const value = cells.get(exit, index);
      if (value !== cells.initial[index]) stores.push({ at, value });
    }
  }
  // What is there already stays among the values, so that these replace nothing.
  for (const [at, value] of remote)
    stores.push({ at, value: at.kind === "argument" ? join(value, cells.initialAt(at)) : value });
  return stores;
}

/** Those that the caller can reach, nearest first. */
function chooseStores(run: Run, all: Store[], result: Value): Store[] {
  const outs = all.filter(isOut);
  const given = new Set(freshIn([result, ...outs.map(({ value }) => value)].flat()));
  const inside = new Map<Origin, Store[]>();
  for (const store of all)
    if (store.at.kind === "fresh" && !inside.get(store.at.origin)?.push(store)) inside.set(store.at.origin, [store]);

  // The nodes that lead to an argument, or to something that is given out.
  const vital = new Set<Origin>();
  const isVital = ({ value }: Store): boolean =>
    value.some(({ kind, origin }) => kind === "argument" || vital.has(origin) || given.has(origin));
  for (let size = -1; size < vital.size; ) {
    size = vital.size;
    for (const [origin, stores] of inside) if (!vital.has(origin) && stores.some(isVital)) vital.add(origin);
  }

  const chosen = [...outs];
  const reached = new Set<Origin>();
  let [vitals, others] = [0, 0];
  const consider = (store: Store): void => {
    if (isVital(store)) chosen.push(vitals++ < MOST_VITAL_STORES ? store : blur(store));
    else if (others < MOST_OTHER_STORES && isOfInterest(store, given)) {
      others++;
      chosen.push(store);
    }
  };
  const reach = (origin: Origin): void => {
    if (reached.has(origin)) return;
    reached.add(origin);
    for (const store of byInterest(inside.get(origin) ?? [])) consider(store);
  };
  for (const origin of given) reach(origin);
  for (const store of byInterest(all.filter((each) => each.at.kind !== "fresh" && !isOut(each)))) consider(store);
  for (const { value } of chosen) for (const origin of freshIn(value)) reach(origin);
  // What unknown code gave, or was given, may be reached from anywhere.
  const from = chosen.length;
  for (const origin of vital)
    if (run.allocationOf(origin).family === "unknown" || run.escapes.has(origin)) reach(origin);
  for (let index = from; index < chosen.length; index++)
    for (const origin of freshIn((chosen[index] as Store).value)) reach(origin);
  return chosen;
}

function isOut({ at }: Store): boolean {
  return at.kind === "argument" && at.exact && at.offset === 0;
}

function freshIn(value: Value): Origin[] {
  return value.filter(({ kind }) => kind === "fresh").map(({ origin }) => origin);
}

function isOfInterest({ at, value }: Store, given: Set<Origin>): boolean {
  if (at.kind === "argument") return at.exact;
  if (at.kind === "fresh" && given.has(at.origin))
    return !value.every((atom) => isInteger(atom) || atom.kind === "unknown");
  return value.some(({ kind, origin }) => kind === "field" && origin.depth === 1 && origin.root !== at.origin.root);
}

function byInterest(stores: Store[]): Store[] {
  const rank = ({ value }: Store): number => {
    if (value.some(({ kind }) => kind === "fresh" || kind === "routine")) return 0;
    return value.every(isInteger) ? 2 : 1;
  };
  return stores.toSorted((a, b) => rank(a) - rank(b) || a.at.offset - b.at.offset);
}

function blur({ at, value }: Store): Store {
  const { root } = at.origin;
  return { at: root.kind === "argument" ? root.field(DEEP).start : root.kind === "fresh" ? root.within : at, value };
}
