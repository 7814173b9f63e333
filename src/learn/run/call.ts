// Finds what a call leads to: known functions, one that an argument holds, or code that nothing is known of.
import { GENERAL_REGISTERS, NONE, type Op } from "../code.js";
import type { Routine } from "../program.js";
import { type Allocation, type Family, mergeFamilies, type Summary } from "../summary.js";
import { type Atom, isInteger, isNull, RESULT_ADDRESS } from "../values/origin.js";
import { constantOf, join, mapAtoms, NOTHING, shift, UNKNOWN_VALUE, UNSET_VALUE, type Value } from "../values/value.js";
import { apply } from "./apply.js";
import { STACK_POINTER_CELL } from "./cells.js";
import { expose, rely } from "./effects.js";
import { cellsFrom, peek } from "./memory.js";
import type { Run } from "./run.js";
import { copyState, joinState, type State } from "./state.js";
import { copyBlock, fillBlock } from "./transfer.js";

const MOST_OPEN_CALLS = 6;
/** How many words of the stack unknown code is taken to be given, once the registers are full. */
const STACK_ARGUMENTS = 4;

/** The arguments of one call. */
interface Given {
  site: object;
  /** How many there may be. */
  count: number;
  at(index: number): Value;
  /** It is made on a callee's behalf, so its own calls through arguments are not followed. */
  isNested: boolean;
}

interface Outcome {
  /** Empty if the call does not return. */
  result: Value;
  clobbers: number;
}

/** False if the call does not return. */
export function call(run: Run, state: State, op: Op): boolean {
  const { cells, convention, others } = run;
  const inRegisters = convention.arguments.map((register) => cells.register(state, register));
  const at = (index: number): Value => {
    if (index === RESULT_ADDRESS)
      return convention.resultAddress === NONE ? UNSET_VALUE : cells.register(state, convention.resultAddress);
    const offset = op.value + 8 * (index - inRegisters.length);
    return inRegisters[index] ?? peek(run, state, shift(cells.get(state, STACK_POINTER_CELL), offset));
  };
  const count = inRegisters.length + (inRegisters.includes(UNSET_VALUE) ? 0 : STACK_ARGUMENTS);
  const given: Given = { site: op, count, at, isNested: false };
  const linked = op.target === undefined ? undefined : others.program.link(run.module, op.target);
  const { result, clobbers } =
    linked?.id === undefined
      ? callPointer(run, state, linked ? UNKNOWN_VALUE : cells.register(state, op.a), given)
      : callRoutine(run, state, linked, given);
  if (result.length === 0) return false;
  // gcc keeps values in the scratch registers that it knows a callee to leave alone.
  const changed = clobbers & convention.scratch;
  for (let register = 0; register < GENERAL_REGISTERS; register++)
    if ((changed >>> register) & 1) cells.setRegister(state, register, UNSET_VALUE);
  if ((changed >>> convention.results[0]) & 1) cells.setRegister(state, convention.results[0], result);
  state.compared = undefined;
  return true;
}

function callRoutine(run: Run, state: State, callee: Routine, given: Given): Outcome {
  const { at, site } = given;
  if (callee.known?.block) {
    (callee.known.block === "copy" ? copyBlock : fillBlock)(run, state, at(0), at(1), at(2));
    return { result: at(0), clobbers: -1 };
  }
  const summary = run.others.summaryOf(callee, (index) => constantOf(at(index)));
  if (!summary) return callUnknown(run, state, given);
  const result = apply(
    {
      run,
      state,
      site,
      argument: at,
      allocationBy: (target) => allocationBy(run, target),
      callThrough: (target, args) => {
        const nested = {
          site: args,
          count: args.length,
          at: (index: number) => args[index] ?? UNSET_VALUE,
          isNested: true,
        };
        if (given.isNested) callUnknown(run, state, nested);
        else callPointer(run, state, target, nested);
      },
    },
    summary,
  );
  return { result, clobbers: summary.clobbers };
}

function callPointer(run: Run, state: State, target: Value, given: Given): Outcome {
  const { routines, open, isUnknown } = targetsOf(run, target);
  rely(run, target);
  const ways: ((state: State) => Outcome)[] = routines.map((callee) => (each) => callRoutine(run, each, callee, given));
  if (open) ways.push((each) => callOpen(run, each, open, given));
  if (isUnknown || ways.length === 0) ways.push((each) => callUnknown(run, each, given));
  const before = ways.length > 1 ? copyState(state) : state;
  let result = NOTHING;
  ways.forEach((way, index) => {
    const after = index === 0 ? state : copyState(before);
    result = join(result, way(after).result);
    if (after !== state) joinState(state, after, run.cells.initial, STACK_POINTER_CELL, false);
  });
  return { result, clobbers: -1 };
}

/** A hook that allocates or frees by default is taken to do the same whatever a user puts in its place. */
function targetsOf({ others }: Run, target: Value): { routines: Routine[]; open?: Atom; isUnknown: boolean } {
  const isKnown = (atom: Atom): boolean => atom.kind === "routine" && atom.exact;
  const routines = target.filter(isKnown).map(({ offset }) => others.program.routines[offset] as Routine);
  const ofMemory = routines.filter((routine) => managesMemory(others.summaryOf(routine)));
  if (ofMemory.length > 0) return { routines: ofMemory, isUnknown: false };
  const [first, second] = target.filter((atom) => !isKnown(atom) && !isNull(atom) && atom.kind !== "unset");
  const isOpen = first && !second && first.origin.root.kind === "argument" && first.origin.depth <= 1 && first.exact;
  return isOpen
    ? { routines, open: first.origin.start, isUnknown: false }
    : { routines, isUnknown: first !== undefined };
}

function managesMemory(summary: Summary | undefined): boolean {
  if (!summary || summary.stores.length > 1) return false;
  return familyOf(summary) !== "unknown" || [...summary.frees.keys()].some(({ kind }) => kind === "argument");
}

/** Of its result, if that is always newly allocated. */
function familyOf({ result, allocations }: Summary): Family {
  const families = result
    .filter((atom) => !isInteger(atom))
    .map(({ kind, origin }) => (kind === "fresh" ? (allocations[origin.index] as Allocation).family : "unknown"));
  return families.length > 0 ? families.reduce(mergeFamilies) : "unknown";
}

function allocationBy(run: Run, target: Value): Pick<Allocation, "family" | "via"> {
  const { routines, open, isUnknown } = targetsOf(run, target);
  if (open || isUnknown || routines.length === 0) return { family: "unknown", via: open };
  const families = routines
    .map((routine) => run.others.summaryOf(routine))
    .map((each) => (each ? familyOf(each) : "unknown"));
  return { family: families.reduce(mergeFamilies), via: undefined };
}

/** Left for a caller that knows the function. */
function callOpen(run: Run, state: State, target: Atom, given: Given): Outcome {
  const known = run.calls.get(target);
  if (!known && run.calls.size >= MOST_OPEN_CALLS) return callUnknown(run, state, given);
  const isCallers = ({ origin }: Atom): boolean => origin.root.kind === "argument";
  const args = Array.from({ length: given.count }, (_, index) => {
    const value = given.at(index);
    expose(
      run,
      state,
      value.filter(({ kind }) => kind === "stack"),
    );
    // What is new means nothing to the caller, but what has been put in it does.
    for (const atom of value)
      for (const cell of atom.kind === "fresh" ? cellsFrom(run, atom) : [])
        expose(
          run,
          state,
          run.cells.get(state, cell.index).filter(({ kind }) => kind === "argument"),
        );
    return join(
      known?.[index] ?? NOTHING,
      mapAtoms(value, (atom) => (isCallers(atom) ? atom : undefined)),
    );
  });
  run.calls.set(target, [...args, ...(known?.slice(args.length) ?? [])]);
  return { result: givenBy(run, given, target), clobbers: -1 };
}

function callUnknown(run: Run, state: State, given: Given): Outcome {
  const seen = new Set<Atom>();
  const args = Array.from({ length: given.count }, (_, index) => given.at(index));
  for (const value of args) expose(run, state, value, seen);
  return { result: givenBy(run, given, undefined), clobbers: -1 };
}

function givenBy(run: Run, { site, isNested }: Given, via: Atom | undefined): Value {
  return isNested
    ? UNKNOWN_VALUE
    : run.allocate(site, 0, { family: "unknown", via, resized: undefined, single: true }).start.alone;
}
