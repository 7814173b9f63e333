// Reading and writing memory.
import type { Linked, Module } from "../program.js";
import {
  ANY,
  type Atom,
  counter,
  DEEP,
  HELD,
  isInteger,
  type Origin,
  ROUTINE,
  STACK,
  UNKNOWN,
} from "../values/origin.js";
import {
  ANY_NUMBER,
  flatMapAtoms,
  join,
  mapAtoms,
  NOTHING,
  setOf,
  shift,
  UNKNOWN_VALUE,
  UNSET_VALUE,
  type Value,
} from "../values/value.js";
import type { Cell } from "./cells.js";
import { narrow } from "./numbers.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";

/** How far an object on the stack is taken to reach, in bytes. */
export const STACK_OBJECT = 160;
const MOST_CELLS = 600;
const MOST_CELLS_OF_AN_OBJECT = 40;

/** The place without what is known about NULL. */
export function placeOf(atom: Atom): Atom {
  return atom.checked ? atom.origin.at(atom.offset, atom.exact) : atom;
}

/** The pointer that each of the places may hold. */
export function peek(run: Run, state: State, address: Value): Value {
  run.steps += address.length;
  const value = flatMapAtoms(address, (at) => peekAt(run, state, at));
  return value.length > 0 ? value : UNSET_VALUE;
}

function peekAt(run: Run, state: State, at: Atom): Value {
  switch (at.kind) {
    case "field":
      return at.origin.field(at.step).start.alone;
    case "stack":
    case "argument":
    case "fresh":
      return peekTracked(run, state, placeOf(at));
    case "image":
      return peekImage(run, at);
    case "held":
    case "unknown":
    case "unset":
      return at.alone;
    default:
      return at.kind === "absent" || (at.exact && at.kind === "number") ? NOTHING : UNKNOWN_VALUE;
  }
}

function peekTracked(run: Run, state: State, at: Atom): Value {
  const { cells } = run;
  const cell = cells.find(at);
  let value = cell ? cells.get(state, cell.index) : cells.initialAt(at);
  if (!at.exact) {
    const all = [...value];
    for (const other of cellsFrom(run, at)) {
      const held = cells.get(state, other.index);
      all.push(...(other.at.offset === at.offset ? held : inDoubt(held)));
    }
    run.steps += all.length >> 2;
    value = setOf(all);
  } else if (at.kind === "fresh") {
    const loose = cells.find(at.origin.within);
    const held = loose
      ? cells.get(state, loose.index).filter(({ kind }) => kind === "argument" || kind === "fresh")
      : NOTHING;
    value = join(value, at.offset === 0 ? held : inDoubt(held));
  } else if (at.kind === "stack" && value === UNSET_VALUE) {
    const loose = cells.find(STACK.at(at.offset, false));
    if (loose) value = cells.get(state, loose.index);
  }

  // Other code may have changed a number without that being seen, so no branch may rely on it.
  const isShared = at.kind !== "stack" || !at.exact || isAddressed(run, at.offset);
  return isShared && value.some(isExactNumber) ? join(value, UNSET_VALUE) : value;
}

/** An argument that is only perhaps among the values loses its offset, so that nothing is claimed of it but that it may be touched. */
function inDoubt(value: Value): Value {
  return mapAtoms(value, (atom) => (atom.kind === "argument" ? atom.origin.at(0, false, atom.checked) : atom));
}

function isExactNumber({ kind, exact }: Atom): boolean {
  return exact && (kind === "number" || kind === "absent");
}

function isAddressed({ addressed }: Run, offset: number): boolean {
  return addressed.some((start) => offset >= start && offset < start + STACK_OBJECT * 4);
}

/** The cells of the object that `at` points into. */
export function cellsFrom({ cells }: Run, at: Atom, reach = STACK_OBJECT): readonly Cell[] {
  const all = cells.of(at.origin);
  return at.kind === "stack"
    ? all.filter((cell) => cell.at.offset >= at.offset && cell.at.offset < at.offset + reach)
    : all;
}

/** A variable is taken to hold what it starts with, or a function that the library's code puts there. */
function peekImage(run: Run, at: Atom): Value {
  if (!at.exact) return HELD.start.alone;
  const { program } = run.others;
  const module = program.modules[at.origin.index] as Module;
  const pointer = module.image.pointerAt(at.offset);
  const linked: Linked[] = [...(module.hooks.get(at.offset) ?? [])];
  if (pointer !== undefined) linked.push(program.link(module, pointer));
  const atoms = linked.map((each) => atomOf(run, each));
  const isConstant = module.image.regionAt(at.offset) === "constant";
  if (!isConstant) atoms.push(HELD.start);
  return atoms.length > 0 ? setOf(atoms) : ANY_NUMBER;
}

export function atomOf(run: Run, linked: Linked): Atom {
  if (linked.id === undefined) return linked.module.origin.at(linked.address);
  return run.others.isAtHand(linked, run.routine) ? ROUTINE.at(linked.id) : HELD.start;
}

/** An integer of fewer than 8 bytes. Only the stack keeps such numbers. */
export function peekNarrow(run: Run, state: State, address: Value, size: number): Value {
  const first = address.find((atom) => !isInteger(atom));
  if (first?.kind === "stack" && address.length === 1) return narrow(peekTracked(run, state, first), size, false);
  return first?.exact && size > 1 ? counter(first.offset).start.alone : ANY_NUMBER;
}

/** Everything that a value leads to, in any number of steps. */
export function reachedFrom(run: Run, state: State, value: Value): Value {
  const reached = new Set(value);
  const seen = new Set<Origin>();
  const found: Atom[] = [];
  for (const atom of reached) {
    if (atom.kind === "argument" || atom.kind === "field") found.push(atom.origin.field(DEEP).start);
    else if (!isInteger(atom)) found.push(atom.origin.within);
    if ((atom.kind !== "fresh" && atom.kind !== "stack") || seen.has(atom.origin)) continue;
    if (atom.kind === "fresh") seen.add(atom.origin);
    // An argument that it holds is most often its parent, which is no part of it.
    for (const cell of cellsFrom(run, atom))
      for (const inner of run.cells.get(state, cell.index))
        if (inner.kind === "fresh" || inner.kind === "field") reached.add(inner);
  }
  return setOf(found);
}

/** With `surely`, it replaces what was there if the place is a single one. */
export function poke(run: Run, state: State, address: Value, value: Value, size: number, surely = true): void {
  let places = 0;
  for (let index = 0; index < address.length; index++) if (!isInteger(address[index] as Atom)) places++;
  // A pointer that has been lost track of still leads somewhere.
  if (places === 0 && size === 8 && !address.every(isExactNumber))
    pokeRemote(
      run,
      UNKNOWN.start,
      value.filter(({ kind }) => kind === "argument"),
    );
  // Whichever object it is, it is made to point into itself, as an empty list does.
  const pointsToItself =
    places > 1 && address.every((at) => isInteger(at) || value.some(({ origin }) => origin === at.origin));
  for (let index = 0; index < address.length; index++) {
    const at = placeOf(address[index] as Atom);
    const own = pointsToItself ? value.filter(({ origin }) => origin === at.origin) : value;
    if (at.kind === "stack" || at.kind === "argument" || at.kind === "fresh")
      pokeTracked(run, state, at, own, size, surely && places === 1);
    else if (size === 8 && !isInteger(at)) pokeRemote(run, at, own);
  }
}

function pokeTracked(run: Run, state: State, at: Atom, value: Value, size: number, isOnly: boolean): void {
  const { cells } = run;
  if (at.kind === "stack" && size < 8 && at.offset % 8 !== 0) {
    const around = cells.find(STACK.at(at.offset & -8));
    if (around?.size === 8 && cells.get(state, around.index).every(isInteger))
      cells.set(state, around.index, UNSET_VALUE);
  }
  let cell = cells.find(at);
  if (!cell) {
    // A number matters only where it is read back, or shows that something was written before it was read.
    const matters = at.exact && (at.kind === "stack" || (at.kind === "argument" && (size === 8 || at.offset === 0)));
    if (!matters && value.every(isInteger)) return;
    const isCrowded =
      at.kind !== "stack" && (cells.size > MOST_CELLS || cells.of(at.origin).length > MOST_CELLS_OF_AN_OBJECT);
    if (isCrowded) {
      pokeRemote(run, at, value);
      return;
    }
    cell = cells.add(at);
  }
  const replaces = isOnly && at.exact && (at.kind !== "fresh" || run.allocationOf(at.origin).single);
  cell.size = size;
  cells.set(state, cell.index, replaces ? value : join(cells.get(state, cell.index), value));
}

/** All that matters there is that something of the caller's, or something new, is now pointed to. */
function pokeRemote(run: Run, at: Atom, value: Value): void {
  const { root } = at.origin;
  const kept = value.filter(
    ({ kind, origin }) =>
      kind === "argument" || kind === "fresh" || (origin.depth === 1 && origin.index !== DEEP && origin.root !== root),
  );
  if (kept.length === 0) return;
  const isPlaced = root.kind === "argument" || root.kind === "fresh";
  const place = isPlaced ? at : at.kind === "image" || at.kind === "held" ? HELD.start : UNKNOWN.start;
  run.remote.set(place, join(run.remote.get(place) ?? NOTHING, setOf(kept)));
}

/** The step by which a path goes on from `value`. */
export function stepInto(value: Value, step: number): Value {
  return step === 0 ? value : shift(value, step === ANY ? undefined : step);
}
