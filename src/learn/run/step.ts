// What each op does to a state.
import { NONE, type Op } from "../code.js";
import { type Atom, argumentBit, STACK } from "../values/origin.js";
import { ANY_NUMBER, constant, constantOf, join, NOTHING, shift, type Value } from "../values/value.js";
import { refine } from "./branch.js";
import { call } from "./call.js";
import { atomOf } from "./memory.js";
import { add, mask, narrow, subtract } from "./numbers.js";
import type { Run } from "./run.js";
import { copyState, type State } from "./state.js";
import { copyBlock, fillBlock, load, store } from "./transfer.js";

/** Where the stack pointer is taken to be once an amount that is not known has been set aside. */
const BELOW_ALLOCA = STACK.at(-(2 ** 24)).alone;

/** False if nothing runs after it. */
export function step(run: Run, state: State, op: Op): boolean {
  const { cells } = run;
  switch (op.kind) {
    case "call":
      return call(run, state, op);
    case "store":
      store(run, state, sumOf(run, state, op), cells.register(state, op.to), op.size);
      break;
    case "compare":
      compare(run, state, op);
      break;
    case "move":
    case "fill": {
      const units = cells.register(state, op.b);
      const known = constantOf(units);
      const length = op.scale === 1 ? units : known === undefined ? ANY_NUMBER : constant(known * op.scale);
      (op.kind === "move" ? copyBlock : fillBlock)(
        run,
        state,
        cells.register(state, op.to),
        cells.register(state, op.a),
        length,
      );
      break;
    }
    default: {
      const value = resultOf(run, state, op);
      const isAdrift = op.to === run.convention.stackPointer && !(value.length === 1 && (value[0] as Atom).exact);
      cells.setRegister(state, op.to, isAdrift ? BELOW_ALLOCA : value);
    }
  }
  return true;
}

function resultOf(run: Run, state: State, op: Op): Value {
  const { cells } = run;
  switch (op.kind) {
    case "constant":
      return constant(op.value);
    case "address":
      return atomOf(run, run.others.program.link(run.module, op.value)).alone;
    case "copy":
      return narrow(cells.register(state, op.a), op.size, op.value === 1);
    case "add":
      return narrow(sumOf(run, state, op), op.size, false);
    case "subtract":
      return narrow(subtract(cells.register(state, op.a), cells.register(state, op.b)), op.size, false);
    case "mask":
      return mask(cells.register(state, op.a), op.value, op.size);
    case "blend":
      return add(cells.register(state, op.a), cells.register(state, op.b), 1);
    case "load":
      return load(run, state, sumOf(run, state, op), op.size);
    case "select":
      return narrow(join(chosen(run, state, op, true), chosen(run, state, op, false)), op.size, false);
    default:
      return ANY_NUMBER;
  }
}

function sumOf(run: Run, state: State, { a, b, scale, value }: Op): Value {
  const base = a === NONE ? run.module.origin.at(value).alone : shift(run.cells.register(state, a), value);
  // Setting a low bit of a number is no counting.
  if (b === NONE) return scale === 0 && base[0]?.kind === "counter" ? ANY_NUMBER : base;
  const index = run.cells.register(state, b);
  // A helper that adds its argument to a count does so by a constant in each of its callers.
  if (base[0]?.kind === "counter") steer(run, index);
  if (index[0]?.kind === "counter" && scale === 1 && base.length === 1) {
    steer(run, base);
    if (constantOf(base) !== undefined) return add(index, base, 1);
  }
  return add(base, index, scale);
}

function steer({ usage }: Run, value: Value): void {
  const [only] = value;
  if (value.length === 1 && only?.kind === "argument") usage.steers |= argumentBit(only);
}

function chosen(run: Run, state: State, op: Op, outcome: boolean): Value {
  const narrowed = state.compared ? copyState(state) : state;
  if (!refine(run, narrowed, op.condition, outcome)) return NOTHING;
  state.absent |= narrowed.absent;
  return run.cells.register(narrowed, outcome ? op.a : op.b);
}

function compare(run: Run, state: State, { a, b, value, size }: Op): void {
  const other = b === NONE ? value : constantOf(run.cells.register(state, b));
  state.compared = undefined;
  if (a === NONE || other === undefined) return;
  const compared = run.cells.register(state, a);
  steer(run, compared);
  state.compared = { register: a, value: compared, constant: other, size };
}
