// Follows the stack pointer, constants and pages along one path. That is enough for what is the same on every path.
import { type Convention, GENERAL_REGISTERS, NONE, type Op, type Register } from "../code.js";
import { defines, type Flags, type Hints, isPage } from "./lowering.js";

const [UNKNOWN, STACK, CONSTANT, PAGE] = [0, 1, 2, 3];
const KINDS = 4;
/** Keeps a value and its kind in one number, so that a copy is cheap. */
const LARGEST = 2 ** 50;

const NOTHING_KNOWN = Array.from({ length: GENERAL_REGISTERS }, () => UNKNOWN);

export class Registers implements Hints {
  flags: Flags = "difference";
  private readonly cells: number[];

  constructor(cells: number[] = NOTHING_KNOWN.slice()) {
    this.cells = cells;
  }

  static atEntry({ stackPointer }: Convention): Registers {
    const registers = new Registers();
    registers.set(stackPointer, STACK, 0);
    return registers;
  }

  clone(): Registers {
    const registers = new Registers(this.cells.slice());
    registers.flags = this.flags;
    return registers;
  }

  /** From where the stack pointer was at the entry. */
  stackOffset(register: Register): number | undefined {
    return this.get(register, STACK);
  }

  constant(register: Register): number | undefined {
    return this.get(register, CONSTANT);
  }

  page(register: Register): number | undefined {
    return this.get(register, PAGE);
  }

  /** Code reads no register that a call has changed, but for the result. */
  apply(op: Op, { results }: Convention): void {
    const { kind, to, a, b } = op;
    if (kind === "call") this.cells[results[0]] = UNKNOWN;
    if (to >= GENERAL_REGISTERS || !defines(op)) return;
    if (kind === "constant") this.set(to, CONSTANT, op.value);
    else if (isPage(op)) this.set(to, PAGE, op.value);
    else if (kind === "copy" && op.size === 8) this.cells[to] = this.cell(a);
    else if (kind === "add" || kind === "subtract") {
      const base = this.cell(a) & (KINDS - 1);
      const step = b === NONE ? 0 : (this.constant(b) ?? Number.NaN) * (kind === "add" ? op.scale : -1);
      if (base === STACK || base === CONSTANT) this.set(to, base, (this.get(a, base) as number) + step + op.value);
      else this.cells[to] = UNKNOWN;
    } else this.cells[to] = UNKNOWN;
  }

  private cell(register: Register): number {
    return register >= 0 && register < GENERAL_REGISTERS ? (this.cells[register] as number) : UNKNOWN;
  }

  private get(register: Register, kind: number): number | undefined {
    const cell = this.cell(register);
    return (cell & (KINDS - 1)) === kind ? (cell - kind) / KINDS : undefined;
  }

  private set(register: Register, kind: number, value: number): void {
    this.cells[register] = Math.abs(value) < LARGEST ? value * KINDS + kind : UNKNOWN;
  }
}
