// Carries out a callee's summary in its caller.
import type { Allocation, Summary } from "../summary.js";
import {
  type Atom,
  absent,
  argumentBit,
  DEEP,
  isInteger,
  isNull,
  isOfArgument,
  NUMBER,
  type Origin,
} from "../values/origin.js";
import { flatMapAtoms, isAnywhere, mapAtoms, NOTHING, NULL, shift, UNSET_VALUE, type Value } from "../values/value.js";
import { count, expose, free, noteChange, noteGone, noteRead, noteRewrite, noteWrite, rely, share } from "./effects.js";
import { cellsFrom, peek, poke, reachedFrom, stepInto } from "./memory.js";
import type { Run } from "./run.js";
import type { State } from "./state.js";
import { noteBlockWrite } from "./transfer.js";

export interface Call {
  run: Run;
  state: State;
  /** What tells this call's allocations from another's. */
  site: object;
  argument(index: number): Value;
  /** What a function pointer gives, when it is called to allocate. */
  allocationBy(target: Value): Pick<Allocation, "family" | "via">;
  /** Makes a call that the callee makes through one of its arguments. */
  callThrough(target: Value, args: Value[]): void;
}

/** Translates from the callee's terms, by the state before the call. */
class Translation {
  private readonly known = new Map<Origin, Value>();
  private readonly call: Call;
  private readonly summary: Summary;

  constructor(call: Call, summary: Summary) {
    this.call = call;
    this.summary = summary;
  }

  value(value: Value): Value {
    const translated = flatMapAtoms(value, (atom) => this.atom(atom));
    return translated.length > 0 ? translated : UNSET_VALUE;
  }

  atom(atom: Atom): Value {
    if (atom.kind === "absent") return this.asAbsent(atom.origin.index);
    if (atom.kind !== "argument" && atom.kind !== "field" && atom.kind !== "fresh") return atom.alone;
    const value = this.origin(atom.origin);
    return shift(atom.checked ? mapAtoms(value, checked) : value, atom.exact ? atom.offset : undefined);
  }

  origin(origin: Origin): Value {
    if (origin.kind === "argument") return this.call.argument(origin.index);
    let value = this.known.get(origin);
    if (!value) {
      value = origin.kind === "fresh" ? this.allocate(origin.index) : this.follow(origin);
      this.known.set(origin, value);
    }
    return value;
  }

  private follow({ parent, index }: Origin): Value {
    const { run, state } = this.call;
    const holder = this.origin(parent as Origin);
    run.steps++;
    return index === DEEP ? reachedFrom(run, state, holder) : peek(run, state, stepInto(holder, index));
  }

  private allocate(index: number): Value {
    const { run, site, allocationBy } = this.call;
    const own = this.summary.allocations[index] as Allocation;
    if (!own.via && !own.resized) return run.allocate(site, index, own).start.alone;
    const { family, via } = own.via ? allocationBy(this.atom(own.via)) : own;
    const before = own.resized ? this.origin(own.resized) : NOTHING;
    // A block that grows keeps its origin, or a string that is built in many steps would have too many.
    const grown = before.filter(({ kind, origin }) => kind === "fresh" && run.allocationOf(origin).family === family);
    if (grown.length > 0) return mapAtoms(grown, ({ origin }) => origin.start);
    const resized = before.find(isOfArgument)?.origin;
    return run.allocate(site, index, { family, via, resized, single: own.single }).start.alone;
  }

  private asAbsent(index: number): Value {
    const [given, other] = this.call.argument(index);
    const isArgument = !other && given?.kind === "argument" && !given.checked;
    return isArgument ? absent(given.origin.index).start.alone : NULL;
  }
}

function checked(atom: Atom): Atom | undefined {
  if (isNull(atom)) return undefined;
  return atom.kind === "argument" ? atom.origin.at(atom.offset, atom.exact, true) : atom;
}

/** Gives the result. */
export function apply(call: Call, summary: Summary): Value {
  const { run, state } = call;
  applyUsage(call, summary);
  // What a fatal error frees on its way out is of no account.
  if (!summary.returns) return NOTHING;
  const translation = new Translation(call, summary);
  const result = translation.value(summary.result);
  const stores = summary.stores.map(({ at, value }) => ({
    at,
    to: translation.atom(at),
    value: translation.value(value),
  }));
  const calls = summary.calls.map(({ target, args }) => ({
    target: translation.atom(target),
    args: args.map((each) => translation.value(each)),
  }));
  const escapes = summary.escapes.map((origin) => translation.origin(origin));
  applyFrees(call, summary, translation);

  for (const { at, to, value } of stores) {
    if (!to.every(isOnStack)) share(run, value);
    poke(run, state, to, value, 8, at.kind === "argument" || at.kind === "fresh");
  }
  for (const value of escapes) expose(run, state, value);
  for (const { target, args } of calls) call.callThrough(target, args);
  run.steps += stores.length + summary.frees.size;
  return result;
}

function isOnStack({ kind }: Atom): boolean {
  return kind === "stack";
}

function applyFrees({ run, state }: Call, summary: Summary, translation: Translation): void {
  const lowered = new Map<Origin, number>();
  for (const [at, by] of summary.counts) {
    if (by < 0) lowered.set(at.origin, at.offset);
    count(run, state, translation.atom(at), by);
  }
  for (const origin of summary.sureParts) noteGone(run, state, translation.origin(origin));
  for (const [atom, family] of summary.frees) {
    let value = translation.atom(atom);
    if (atom.origin.index === DEEP || isAnywhere(atom)) value = value.filter(({ kind }) => kind === "field");
    if (atom.kind === "argument") noteGone(run, state, value);
    const always = atom.kind === "argument" && (summary.alwaysFreed & argumentBit(atom)) !== 0;
    const counted = lowered.get(atom.origin);
    free(run, state, value, family, always, counted === undefined ? undefined : counted - atom.offset);
  }
}

function applyUsage({ run, state, argument }: Call, summary: Summary): void {
  const { usage } = run;
  usage.jumps ||= summary.jumps;
  usage.changesLibrary ||= summary.changesLibrary;
  run.catches ||= summary.catches;
  const written = summary.extents.reduce((bits, extent, index) => (extent > 0 ? bits | (1 << index) : bits), 0);
  const mayChange = written | summary.blurred | summary.changes;
  const touched = summary.mayRead | mayChange;
  const used = touched | summary.unguarded | summary.tested | summary.steers;
  for (let index = 0; used >>> index; index++) {
    const bit = 1 << index;
    const value = used & bit ? argument(index) : NOTHING;
    if (value.every(isPlainNumber)) continue;
    const [only] = value;
    const own =
      value.length === 1 && only?.kind === "argument" && only.exact && only.offset === 0 ? argumentBit(only) : 0;
    if (summary.unguarded & bit) rely(run, value);
    if (summary.tested & bit && !only?.checked) state.absent |= own;
    if (summary.steers & bit) usage.steers |= own;
    if (summary.mayRead & bit) noteRead(run, state, value, (summary.reads & bit) !== 0);
    if (summary.blurred & bit) share(run, value);
    if (summary.changes & bit) noteChange(run, value);
    if (summary.rewrites & bit) noteRewrite(run, value);
    const [extent, sizedBy] = [summary.extents[index] as number, summary.sizedBy[index] as number];
    if (extent > 0) noteWrite(run, value, extent);
    if (sizedBy >= 0) noteBlockWrite(run, value, argument(sizedBy));
    if (touched & bit) shareStack(run, state, value, mayChange & bit);
  }
}

function isPlainNumber(atom: Atom): boolean {
  return atom.origin === NUMBER || (isInteger(atom) && atom.kind !== "absent");
}

/** What the callee does with the arguments that it finds in a struct on the stack is not in its masks. */
function shareStack(run: Run, state: State, value: Value, mayChange: number): void {
  for (const atom of value) {
    if (atom.kind !== "stack") continue;
    if (mayChange) share(run, atom.alone);
    for (const cell of cellsFrom(run, atom, 64)) share(run, run.cells.get(state, cell.index));
  }
}
