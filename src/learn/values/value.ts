// A value is a small set of atoms: all that a register or a cell of memory may hold.
import { type Atom, argumentBit, DEEP, isInteger, NUMBER, UNKNOWN, UNSET } from "./origin.js";

export type Value = readonly Atom[];

export const NOTHING: Value = [];
export const NULL: Value = NUMBER.start.alone;
export const ANY_NUMBER: Value = NUMBER.within.alone;
export const UNSET_VALUE: Value = UNSET.start.alone;
export const UNKNOWN_VALUE: Value = UNKNOWN.start.alone;

const MOST_CONSTANTS = 16;
const MOST_OFFSETS = 4;
const MOST_FIELDS = 8;
const MOST_FRESH = 8;
/** Stands for more new blocks than are told apart. */
const CROWD = UNKNOWN.within;
const LARGEST_CONSTANT = 2 ** 32;

export function constant(number: number): Value {
  return Math.abs(number) <= LARGEST_CONSTANT ? NUMBER.at(number).alone : ANY_NUMBER;
}

export function constantOf(value: Value): number | undefined {
  const atom = value.length === 1 ? value[0] : undefined;
  if (atom?.kind === "absent") return 0;
  return atom?.kind === "number" && atom.exact ? atom.offset : undefined;
}

/** Whether it may be any number at all, so that `unset` adds nothing to it. */
function isOpenEnded({ kind, exact }: Atom): boolean {
  return kind === "field" || kind === "fresh" || kind === "unknown" || kind === "held" || (kind === "number" && !exact);
}

function coversAtom(value: Value, atom: Atom): boolean {
  for (let index = 0; index < value.length; index++) {
    const other = value[index] as Atom;
    if (other === atom || (atom.kind === "unset" && isOpenEnded(other))) return true;
    if (
      other === NUMBER.within
        ? atom.origin === NUMBER || atom.kind === "counter"
        : other === atom.origin.within && atom.kind !== "stack"
    )
      return true;
    if (
      other === CROWD
        ? atom.kind === "fresh"
        : atom.kind === "field" && isAnywhere(other) && other.origin.root === atom.origin.root
    )
      return true;
  }
  return false;
}

function covers(a: Value, b: Value): boolean {
  for (let index = 0; index < b.length; index++) if (!coversAtom(a, b[index] as Atom)) return false;
  return true;
}

/** Gives `a` itself where `b` adds nothing. With `widely`, a pointer that moves loses its offset at once, so that loops end. */
export function join(a: Value, b: Value, widely = false): Value {
  if (a === b || covers(a, b)) return a;
  if (covers(b, a) && !widely) return b;
  const joined = setOf(a.concat(b), widely);
  return covers(a, joined) ? a : joined;
}

let visit = 0;

/** Without repeats, and with less detail where there would be too many. It is the analysis's hottest code, and takes linear time. */
export function setOf(atoms: readonly Atom[], widely = false): Value {
  if (atoms.length <= 1) return atoms[0]?.alone ?? NOTHING;
  let set: Atom[] = [];
  let [fields, made, sharesOrigin] = [0, 0, false];
  visit++;
  for (let index = 0; index < atoms.length; index++) {
    let atom = atoms[index] as Atom;
    if (atom.kind === "counter") atom = NUMBER.within;
    if (atom.visited === visit) continue;
    atom.visited = visit;
    set.push(atom);
    const { origin } = atom;
    if (origin.visited === visit) {
      sharesOrigin = true;
      origin.members++;
      continue;
    }
    origin.visited = visit;
    origin.members = 1;
    if (atom.kind === "field") fields += isAnywhere(atom) ? MOST_FIELDS : 1;
    else if (atom.kind === "fresh") made++;
  }
  const isCrowded = made > MOST_FRESH || (made > 0 && CROWD.visited === visit);
  if (UNSET.visited === visit && set.some(isOpenEnded)) set.splice(set.indexOf(UNSET.start), 1);
  if (sharesOrigin) set = mergeOffsets(set, widely);
  if (fields > MOST_FIELDS) set = mergeFields(set);
  if (isCrowded) set = [...set.filter(({ kind }) => kind !== "fresh" && kind !== "unknown"), CROWD];
  return set.length === 1 ? (set[0] as Atom).alone : set;
}

export function isAnywhere({ origin }: Atom): boolean {
  return origin.depth === 1 && origin.index === DEEP;
}

function mergeOffsets(atoms: Atom[], widely: boolean): Atom[] {
  const merged: Atom[] = [];
  for (const atom of atoms) {
    const { origin } = atom;
    const { members } = origin;
    if (members === 1) merged.push(atom);
    if (members <= 1) continue;
    origin.members = 0;
    const alike = atoms.filter((other) => other.origin === origin);
    // An argument that is checked on one path and not on another is not checked.
    const distinct =
      atom.kind === "argument"
        ? alike.filter(({ checked, offset, exact }) => !checked || !alike.includes(origin.at(offset, exact)))
        : alike;
    const most = atom.kind === "number" ? MOST_CONSTANTS : widely && atom.kind !== "routine" ? 1 : MOST_OFFSETS;
    if (distinct.length <= most && distinct.every(({ exact }) => exact)) merged.push(...distinct);
    else
      merged.push(
        origin.at(
          Math.min(...alike.map(({ offset }) => offset)),
          false,
          alike.every(({ checked }) => checked),
        ),
      );
  }
  return merged;
}

function mergeFields(atoms: Atom[]): Atom[] {
  let [exactFields, blurred] = [0, 0];
  for (const atom of atoms) {
    if (isAnywhere(atom)) blurred |= argumentBit(atom);
    else if (atom.kind === "field") exactFields++;
  }
  const merged: Atom[] = [];
  for (const atom of atoms) {
    const isBlurred = atom.kind === "field" && (exactFields > MOST_FIELDS || (blurred & argumentBit(atom)) !== 0);
    const kept = isBlurred ? atom.origin.root.field(DEEP).start : atom;
    if (!isBlurred || !merged.includes(kept)) merged.push(kept);
  }
  return merged;
}

/** Gives the value itself where nothing changes. */
export function mapAtoms(value: Value, change: (atom: Atom) => Atom | undefined): Value {
  if (value.length === 1) return change(value[0] as Atom)?.alone ?? NOTHING;
  const changed: Atom[] = [];
  let isSame = true;
  for (let index = 0; index < value.length; index++) {
    const atom = change(value[index] as Atom);
    if (atom) changed.push(atom);
    if (atom !== value[index]) isSame = false;
  }
  return isSame ? value : setOf(changed);
}

export function flatMapAtoms(value: Value, change: (atom: Atom) => Value): Value {
  if (value.length === 1) return change(value[0] as Atom);
  const all: Atom[] = [];
  for (let index = 0; index < value.length; index++) {
    const atoms = change(value[index] as Atom);
    for (let inner = 0; inner < atoms.length; inner++) all.push(atoms[inner] as Atom);
  }
  return setOf(all);
}

/** `by` is undefined for an amount that is not known. Arithmetic on a constant gives any number, so that loops end. */
export function shiftAtom(atom: Atom, by: number | undefined): Atom {
  switch (atom.kind) {
    case "unset":
    case "unknown":
    case "held":
      return atom;
    case "absent":
      return atom;
    case "number":
      return NUMBER.within;
    case "routine":
      return UNKNOWN.start;
    case "counter":
      return by === 1 || by === -1 ? atom.origin.at(atom.offset + by) : NUMBER.within;
    default:
      if (!atom.exact || isAnywhere(atom)) return atom;
      if (by === undefined || Math.abs(by) > 2 ** 28) return atom.origin.at(atom.offset, false, atom.checked);
      return atom.origin.at(atom.offset + by, true, atom.checked);
  }
}

/** What lies `by` bytes further on. NULL stays NULL, so that a member of an object that may be missing is no number. */
export function shift(value: Value, by: number | undefined): Value {
  if (by === 0) return value;
  if (value.length === 1) return shiftAtom(value[0] as Atom, by).alone;
  const isPointer = !value.every(isInteger);
  return mapAtoms(value, (atom) => (isPointer && atom === NUMBER.start ? atom : shiftAtom(atom, by)));
}
