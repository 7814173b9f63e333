// Loads, stores and block copies, with what they show about the arguments.
import { ANY, type Atom, argumentBit, isInteger, isNull } from "../values/origin.js";
import { ANY_NUMBER, constantOf, NULL, shift, type Value } from "../values/value.js";
import { count, noteChange, noteRead, noteRewrite, noteWrite, rely, share } from "./effects.js";
import { cellsFrom, peek, peekNarrow, poke, stepInto } from "./memory.js";
import { narrow } from "./numbers.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";

/** A block of up to this many bytes is copied a pointer at a time. */
const SMALL_BLOCK = 128;

export function load(run: Run, state: State, address: Value, size: number): Value {
  rely(run, address);
  noteRead(run, state, address, true);
  if (size < 8) return peekNarrow(run, state, address, size);
  const [first] = address;
  const isPartial = first?.kind === "stack" && (run.cells.find(first)?.size ?? 8) < 8;
  const value = peek(run, state, address);
  return isPartial && value.every(isInteger) ? ANY_NUMBER : value;
}

export function store(run: Run, state: State, address: Value, value: Value, size: number): void {
  const isLocal = address.length === 1 && (address[0] as Atom).kind === "stack";
  if (!isLocal) {
    rely(run, address);
    noteWrite(run, address, size);

    const by = changeOfCount(address, value);
    if (by) {
      count(run, state, address, by);
      if (by < 0) for (const at of address) run.drops |= at.kind === "argument" ? argumentBit(at) : 0;
      return;
    }
    if (!value.some(isFresh) || !value.every((atom) => isFresh(atom) || isNull(atom))) {
      noteChange(run, address);
      noteRewrite(run, address);
    }
    if (size === 8) share(run, value);
  }
  if (size === 8) poke(run, state, address, value, size);
  else poke(run, state, address, isLocal ? narrow(value, size, false) : ANY_NUMBER, size);
}

function isFresh({ kind }: Atom): boolean {
  return kind === "fresh";
}

/** 1 or -1, where what is stored is what was there, one up or down. */
function changeOfCount(address: Value, value: Value): number | undefined {
  const stored = value.find(({ kind }) => kind === "counter" || kind === "field");
  if (!stored?.exact || Math.abs(stored.offset) !== 1) return undefined;
  const isFromThere = ({ origin, exact, offset }: Atom): boolean =>
    exact && offset === stored.origin.index && (stored.kind === "counter" || origin === stored.origin.parent);
  return address.some(isFromThere) ? stored.offset : undefined;
}

/** `length` is in bytes. */
export function noteBlockWrite(run: Run, address: Value, length: Value): void {
  noteChange(run, address);
  noteRewrite(run, address);
  const known = constantOf(length);
  const [counted] = length;
  const isCounted = length.length === 1 && counted?.kind === "argument" && counted.exact && counted.offset === 0;
  for (const at of address) {
    const isSized = isCounted && at.kind === "argument" && at.exact && at.offset === 0;
    if (isSized) run.usage.sizedBy[at.origin.index] = counted.origin.index;
    noteWrite(run, at.alone, isSized ? 0 : (known ?? Number.POSITIVE_INFINITY));
  }
}

export function copyBlock(run: Run, state: State, to: Value, from: Value, length: Value): void {
  rely(run, to);
  rely(run, from);
  noteRead(run, state, from, true);
  noteBlockWrite(run, to, length);
  share(
    run,
    to.filter(({ kind }) => kind === "stack"),
  );
  const bytes = constantOf(length);
  const put = (address: Value, value: Value, surely: boolean): void => {
    share(run, value);
    poke(run, state, address, value, 8, surely);
  };
  if (bytes !== undefined && bytes >= 0 && bytes <= SMALL_BLOCK) {
    for (let offset = 0; offset + 8 <= bytes; offset += 8)
      put(shift(to, offset), peek(run, state, shift(from, offset)), true);
    return;
  }
  // Most such copies are of text, so the first word stands for all but those of a new array.
  const isNew = from.every(({ kind }) => kind === "fresh");
  put(stepInto(to, ANY), peek(run, state, isNew ? stepInto(from, ANY) : from), false);
}

export function fillBlock(run: Run, state: State, to: Value, unit: Value, length: Value): void {
  rely(run, to);
  noteBlockWrite(run, to, length);
  share(
    run,
    to.filter(({ kind }) => kind === "stack"),
  );
  const [bytes, [at]] = [constantOf(length), to];
  if (!at?.exact || to.length > 1 || bytes === undefined) return;
  const value = constantOf(unit) === 0 ? NULL : ANY_NUMBER;
  if (at.kind === "argument" && at.offset === 0 && bytes > 0) poke(run, state, to, value, 8);
  for (const cell of cellsFrom(run, at, bytes))
    if (cell.at.exact && cell.at.offset >= at.offset && cell.at.offset + 8 <= at.offset + bytes)
      poke(run, state, cell.at.alone, value, 8);
}
