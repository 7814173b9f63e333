// Records what happens to the caller's memory.
import { type Family, mergeFamilies } from "../summary.js";
import { type Atom, argumentBit, isInteger, isOfArgument, type Origin } from "../values/origin.js";
import { join, UNKNOWN_VALUE, type Value } from "../values/value.js";
import { cellsFrom, placeOf } from "./memory.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";

const MOST_COUNTS = 16;
/** How much of the stack unknown code is taken to fill with pointers, in bytes. */
const FILLED_BY_UNKNOWN = 8;
/** And how much it is taken to read. */
const EXPOSED_ON_STACK = 64;

/** It is used as a pointer that is not NULL. */
export function rely({ usage }: Run, value: Value): void {
  for (let index = 0; index < value.length; index++) {
    const { kind, checked, origin } = value[index] as Atom;
    if (kind === "absent" || (kind === "argument" && !checked)) usage.unguarded |= 1 << origin.index;
  }
}

/** With `surely`, the read happens before anything else could have written there. */
export function noteRead({ usage, cells }: Run, state: State, address: Value, surely: boolean): void {
  for (let index = 0; index < address.length; index++) {
    const at = address[index] as Atom;
    if (at.kind !== "argument") continue;
    const bit = 1 << at.origin.index;
    const cell = cells.find(placeOf(at));
    const [held, initial] = cell ? [cells.get(state, cell.index), cells.initial[cell.index] as Value] : [];
    if (!held || held.includes(initial?.[0] as Atom)) usage.mayRead |= bit;
    const isUntouched = cell
      ? held === initial
      : usage.extents[at.origin.index] === 0 && usage.sizedBy[at.origin.index] === -1;
    if (surely && isUntouched && address.length === 1 && !(usage.blurred & bit)) usage.reads |= bit;
  }
}

export function noteWrite(run: Run, address: Value, size: number): void {
  const { extents } = run.usage;
  for (let index = 0; index < address.length; index++) {
    const { kind, origin, exact, offset } = address[index] as Atom;
    if (kind === "argument")
      extents[origin.index] = Math.max(
        extents[origin.index] as number,
        exact ? offset + size : Number.POSITIVE_INFINITY,
      );
  }
}

export function noteChange({ usage }: Run, address: Value): void {
  for (let index = 0; index < address.length; index++) {
    const at = address[index] as Atom;
    usage.changes |= argumentBit(at);
    if (at.kind === "image" || at.kind === "held") usage.changesLibrary = true;
  }
}

export function noteRewrite({ usage }: Run, address: Value): void {
  for (let index = 0; index < address.length; index++) usage.rewrites |= argumentBit(address[index] as Atom);
}

/** It is freed here, or is NULL. */
export function noteGone(run: Run, state: State, value: Value): void {
  for (const { kind, origin } of value) if (kind === "field") state.freedParts |= run.partBit(origin);
}

/** Other code can reach it from now on, so what that does with it is not seen. */
export function share(run: Run, value: Value): void {
  for (let index = 0; index < value.length; index++) {
    const { kind, origin, offset } = value[index] as Atom;
    if (kind === "argument") run.usage.blurred |= 1 << origin.index;
    else if (kind === "stack" && !run.addressed.includes(offset)) run.addressed.push(offset);
  }
}

export function count(run: Run, state: State, address: Value, by: number): void {
  let counts: Map<Atom, number> | undefined;
  for (const atom of address) {
    if (isInteger(atom) || atom.kind === "stack" || atom.kind === "image" || !atom.exact) continue;
    const at = placeOf(atom);
    if (state.counts.size >= (at.kind === "argument" ? 2 : 1) * MOST_COUNTS && !state.counts.has(at)) continue;
    counts ??= new Map(state.counts);
    // A function that has taken a reference of its own drops no more than that, whatever its callees seem to.
    const before = state.counts.get(at);
    if (by < 0 && before === undefined && at.kind === "argument") {
      if (address.some((other) => other !== atom && !isInteger(other))) continue;
      state.freedParts |= run.partBit(at.origin);
    }
    counts.set(at, Math.max(before === undefined || before < 0 ? -2 : 0, Math.min(2, (before ?? 0) + by)));
  }
  if (counts) state.counts = counts;
  if (by < 0) noteGone(run, state, address);
  noteChange(run, address);
}

/** `counted` is the place of the count that the callee took from, if the free depends on one. */
export function free(run: Run, state: State, value: Value, family: Family, always: boolean, counted?: number): void {
  for (const atom of value) {
    if (!isOfArgument(atom)) continue;
    // A reference that the function took itself.
    if (counted !== undefined && (state.counts.get(atom.origin.at(atom.offset + counted)) ?? -1) >= 0) continue;
    if (counted === undefined && isBalanced(state, atom.origin)) {
      run.escapes.add(atom.origin);
      continue;
    }
    const freed = atom.kind === "field" ? atom.origin.start : placeOf(atom);
    run.frees.set(freed, mergeFamilies(run.frees.get(freed) ?? family, family));
    run.usage.changes |= argumentBit(atom);
    const { index } = atom.origin;
    if (atom.kind === "argument") run.freedWith.set(index, (run.freedWith.get(index) ?? -1) & state.freedParts);
    if (always && isFirstOf(atom, value) && atom.kind === "argument") state.freed |= argumentBit(atom);
  }
}

/** It is the only pointer among them, or the head of a list that a loop goes through. */
function isFirstOf(atom: Atom, value: Value): boolean {
  return value.every(
    (other) => other === atom || isInteger(other) || (other.kind === "field" && other.origin.root === atom.origin),
  );
}

/** A count in it went up and down again. It may be a passing reference that is dropped in line, so the free is in doubt. */
function isBalanced({ counts }: State, origin: Origin): boolean {
  let balanced = false;
  for (const [at, by] of counts) {
    if (at.origin !== origin) continue;
    if (by < 0) return false;
    balanced ||= by === 0;
  }
  return balanced;
}

/** Unknown code is given it, and may keep, change or free it and all that it leads to. */
export function expose(run: Run, state: State, value: Value, seen = new Set<Atom>()): void {
  const { cells, usage } = run;
  for (const atom of value) {
    if (atom.kind === "argument" && !atom.checked) usage.unguarded |= argumentBit(atom);
    if (atom.kind === "field") run.escapes.add(atom.origin);
    usage.changes |= argumentBit(atom);
    if ((atom.kind !== "argument" && atom.kind !== "fresh" && atom.kind !== "stack") || seen.has(atom)) continue;
    seen.add(atom);
    share(run, atom.alone);
    if (atom.kind !== "stack") run.escapes.add(atom.origin);
    run.steps++;
    for (const cell of cellsFrom(run, atom, EXPOSED_ON_STACK)) expose(run, state, cells.get(state, cell.index), seen);
    if (atom.kind === "fresh" || !atom.exact) continue;
    const at = placeOf(atom);
    if (atom.kind === "stack" && !cells.find(at)) cells.add(at);
    for (const { index, at: place } of cellsFrom(run, at, FILLED_BY_UNKNOWN))
      if (atom.kind === "stack" || place === at) cells.set(state, index, join(cells.get(state, index), UNKNOWN_VALUE));
  }
}
