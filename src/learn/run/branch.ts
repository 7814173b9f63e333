// What a branch tells about the value that was compared.
import type { Condition } from "../code.js";
import { type Atom, absent, isInteger, isNull, NUMBER } from "../values/origin.js";
import { mapAtoms, type Value } from "../values/value.js";
import { noteGone } from "./effects.js";
import { truncate } from "./numbers.js";
import type { Run } from "./run.js";
import type { Compared, State } from "./state.js";

function holdsFor(condition: Condition, number: number, { constant, size }: Compared): boolean | undefined {
  const [a, b] = [truncate(number, size, true), truncate(constant, size, true)];
  const isBelow = a < 0 === b < 0 ? a < b : b < 0;
  switch (condition) {
    case "equal":
      return a === b;
    case "unequal":
      return a !== b;
    case "less":
      return a < b;
    case "lessOrEqual":
      return a <= b;
    case "greater":
      return a > b;
    case "greaterOrEqual":
      return a >= b;
    case "below":
      return isBelow;
    case "belowOrEqual":
      return isBelow || a === b;
    case "above":
      return !isBelow && a !== b;
    case "aboveOrEqual":
      return !isBelow;
    default:
      return undefined;
  }
}

/** What an atom is where the condition has that outcome, or undefined if it cannot have it. */
function refineAtom(atom: Atom, compared: Compared, condition: Condition, outcome: boolean): Atom | undefined {
  if (atom.kind === "absent" || (atom.kind === "number" && atom.exact))
    return (holdsFor(condition, atom.offset, compared) ?? outcome) === outcome ? atom : undefined;
  if (condition !== "equal" && condition !== "unequal") return atom;
  const isEqual = (condition === "equal") === outcome;
  if (compared.constant !== 0 || compared.size < 8) {
    const isWhole = compared.size >= 4 && isInteger(atom) && atom.kind !== "counter";
    return isEqual && isWhole ? NUMBER.at(compared.size === 4 ? compared.constant >>> 0 : compared.constant) : atom;
  }
  const isWhole = atom.kind === "argument" && atom.exact && atom.offset === 0;
  if (!isEqual) return isWhole ? atom.origin.at(0, true, true) : atom;
  if (atom.checked || atom.kind === "stack" || atom.kind === "image" || atom.kind === "routine") return undefined;
  return isWhole ? absent(atom.origin.index).start : NUMBER.start;
}

/** Narrows the state to where the condition has that outcome. False if it cannot. */
export function refine(run: Run, state: State, condition: Condition, outcome: boolean): boolean {
  const { compared } = state;
  if (!compared || condition === "other") return true;
  const { value } = compared;
  const refined = mapAtoms(value, (atom) => refineAtom(atom, compared, condition, outcome));
  if (refined.length === 0) return false;
  if (refined === value) return true;
  state.compared = { register: compared.register, value: refined, constant: compared.constant, size: compared.size };
  if (run.cells.register(state, compared.register) === value)
    run.cells.refineRegister(state, compared.register, refined);
  if (compared.size === 8 && refined.every(isNull)) {
    noteGone(run, state, value);
    if (state.counts.size > 0) forgetCounts(state, value);
  }
  const [only] = value;
  if (value.length > 1) replaceEverywhere(run, state, (each) => (each === value ? refined : each));
  else if (only && isOneObject(run, only)) {
    const [now] = refined as [Atom];
    replaceEverywhere(run, state, (each) =>
      each.includes(only) ? mapAtoms(each, (atom) => (atom === only ? now : atom)) : each,
    );
    if (now.kind === "absent") {
      state.absent |= 1 << now.origin.index;
      state.freed |= 1 << now.origin.index;
      state.freedParts |= run.partBit(only.origin);
    }
  }
  return true;
}

/** There is no such object on this path, so what was added to its count on another says nothing here. */
function forgetCounts(state: State, missing: Value): void {
  const left = [...state.counts].filter(([at]) => !missing.some(({ origin }) => origin === at.origin));
  if (left.length < state.counts.size) state.counts = new Map(left);
}

/** Whether all that hold this atom hold the same bits. A field may have been changed between two loads. */
function isOneObject(run: Run, { kind, origin, exact, offset }: Atom): boolean {
  return exact && offset === 0 && (kind === "argument" || (kind === "fresh" && run.allocationOf(origin).single));
}

function replaceEverywhere({ cells }: Run, state: State, replace: (value: Value) => Value): void {
  for (let index = 0; index < cells.initial.length; index++) {
    const value = cells.get(state, index);
    const replaced = replace(value);
    if (replaced !== value) cells.set(state, index, replaced);
  }
}
