// Numbers the registers and the places in memory that one function's states track: the stack, what its arguments point
// to directly, and what it allocates.
import { type Convention, GENERAL_REGISTERS, NONE, type Register } from "../code.js";
import type { Allocation } from "../summary.js";
import { type Atom, argument, MOST_ARGUMENTS, type Origin, RESULT_ADDRESS, STACK } from "../values/origin.js";
import { UNKNOWN_VALUE, UNSET_VALUE, type Value } from "../values/value.js";
import type { State } from "./state.js";

export interface Cell {
  index: number;
  at: Atom;
  /** Of the last store. */
  size: number;
}

const NO_CELLS: readonly Cell[] = [];

export class Cells {
  /** What each held when the function started. */
  readonly initial: Value[] = [];
  readonly byOrigin = new Map<Origin, Cell[]>();
  /** The general registers that the function writes, as bits. */
  written = 0;
  /** By the index of each `fresh` origin. */
  readonly allocations: Allocation[] = [];
  private readonly ofRegister: number[] = [];
  private readonly byPlace = new Map<Atom, Cell>();
  private readonly convention: Convention;
  private readonly constants: readonly (Value | undefined)[];

  /** `constants` stand in for some of the arguments. */
  constructor(convention: Convention, constants: readonly (Value | undefined)[]) {
    this.convention = convention;
    this.constants = constants;
    this.numberRegister(convention.stackPointer, STACK.start.alone);
    convention.arguments.forEach((register, index) => {
      this.numberRegister(register, this.argument(index));
    });
    if (convention.resultAddress !== NONE) this.numberRegister(convention.resultAddress, this.argument(RESULT_ADDRESS));
  }

  get size(): number {
    return this.byPlace.size;
  }

  register(state: State, register: Register): Value {
    const index = this.ofRegister[register];
    return index === undefined ? UNSET_VALUE : this.get(state, index);
  }

  setRegister(state: State, register: Register, value: Value): void {
    if (register < GENERAL_REGISTERS) this.written |= 1 << register;
    this.refineRegister(state, register, value);
  }

  /** For a better description of the same bits. */
  refineRegister(state: State, register: Register, value: Value): void {
    const index = this.ofRegister[register];
    if (index !== undefined) this.set(state, index, value);
    else if (value !== UNSET_VALUE) this.set(state, this.numberRegister(register, UNSET_VALUE), value);
  }

  get({ cells }: State, index: number): Value {
    return (index < cells.length ? cells[index] : this.initial[index]) as Value;
  }

  set({ cells }: State, index: number, value: Value): void {
    while (cells.length < index) cells.push(this.initial[cells.length] as Value);
    cells[index] = value;
  }

  find(at: Atom): Cell | undefined {
    return this.byPlace.get(at);
  }

  of(origin: Origin): readonly Cell[] {
    return this.byOrigin.get(origin) ?? NO_CELLS;
  }

  add(at: Atom): Cell {
    const cell = { index: this.initial.length, at, size: 8 };
    this.initial.push(this.initialAt(at));
    this.byPlace.set(at, cell);
    if (!this.byOrigin.get(at.origin)?.push(cell)) this.byOrigin.set(at.origin, [cell]);
    return cell;
  }

  initialAt(at: Atom): Value {
    if (at.kind === "argument") return at.origin.field(at.step).start.alone;
    if (at.kind === "fresh")
      return this.allocations[at.origin.index]?.family === "unknown" ? UNKNOWN_VALUE : UNSET_VALUE;
    const slot = (at.offset - this.convention.stackArguments) / 8;
    const index = this.convention.arguments.length + slot;
    const isArgument = at.kind === "stack" && at.exact && slot >= 0 && Number.isInteger(slot) && index < MOST_ARGUMENTS;
    return isArgument ? this.argument(index) : UNSET_VALUE;
  }

  private argument(index: number): Value {
    return this.constants[index] ?? argument(index).start.alone;
  }

  private numberRegister(register: Register, initial: Value): number {
    const index = this.initial.push(initial) - 1;
    this.ofRegister[register] = index;
    return index;
  }
}

/** It is numbered first. */
export const STACK_POINTER_CELL = 0;
