// What a processor's decoder writes one instruction into.
import {
  type Condition,
  type Convention,
  GENERAL_REGISTERS,
  NONE,
  type Op,
  type OpKind,
  type Register,
} from "../code.js";

/** These hold values only within one instruction. */
export const TEMPORARY: Register = GENERAL_REGISTERS;
const TEMPORARIES = 12;
/** The cells of the vector registers start here. */
export const VECTORS: Register = TEMPORARY + TEMPORARIES;

/** The `scale` of an `address` that is only a page. */
const PAGE = 4096;

/** A condition as the processor has it. The sign of a result says `less` only where it was compared with zero. */
export type Test = Condition | "negative" | "notNegative";

/**
 * What the flags stand for: a `difference` of two values, a value's comparison with `zero`, or a sum's `result`, of which
 * only the sign and whether it is zero can be told.
 */
export type Flags = "difference" | "zero" | "result";

/** A `probe` branches on a register, and leaves the processor's flags as they were. */
export type Flow = "next" | "call" | "jump" | "branch" | "probe" | "indirect" | "return" | "trap" | "invalid";

export interface Processor {
  convention: Convention;
  /** How far above the stack pointer a call's first argument on the stack lies. */
  outgoingArguments: number;
  /** Of an instruction's address. */
  alignment: number;
  /** Fills in `out`, which was reset to that address. */
  lower(address: number, out: Lowering): void;
  /** The length of the instruction there if it only fills a gap, or else 0. */
  paddingAt(address: number): number;
}

/** What is known of the general registers on the first path that reached an instruction. */
export interface Hints {
  /** The page that `adrp` put there. */
  page(register: Register): number | undefined;
  constant(register: Register): number | undefined;
}

export class Lowering {
  /** Of all instructions so far. */
  readonly ops: Op[] = [];
  /** The addresses that they have put into registers. */
  readonly taken: number[] = [];
  flow: Flow = "next";
  /** The address of the next instruction. */
  next = 0;
  /** The address that a jump or branch goes to, or the register that an indirect jump takes it from. */
  target = 0;
  condition: Condition = "other";
  flags: Flags = "difference";
  hints: Hints;

  constructor(hints: Hints) {
    this.hints = hints;
  }

  reset(address: number): void {
    this.flow = "next";
    this.next = address;
    this.condition = "other";
  }

  emit(kind: OpKind, to: Register, a: Register, b: Register, scale: number, value: number, size: number): Op {
    const op = opOf(kind, to, a, b, scale, value, size);
    this.ops.push(op);
    return op;
  }

  constant(to: Register, value: number): void {
    if (Number.isSafeInteger(value)) this.emit("constant", to, NONE, NONE, 1, value, 8);
    else this.number(to);
  }

  address(to: Register, value: number): void {
    this.emit("address", to, NONE, NONE, 1, value, 8);
    this.taken.push(value);
  }

  /** An address that a later instruction completes. */
  page(to: Register, value: number): void {
    this.emit("address", to, NONE, NONE, PAGE, value, 8);
  }

  number(to: Register): void {
    this.emit("number", to, NONE, NONE, 1, 0, 8);
  }

  /** A number all the same. Its factors are kept for finding a jump table. */
  product(to: Register, from: Register, factor: number): void {
    this.emit("number", to, NONE, from, factor, 0, 8);
  }

  copy(to: Register, from: Register, size = 8, isSigned = false): void {
    if (to !== from || size < 8) this.emit("copy", to, from, NONE, 1, isSigned ? 1 : 0, size);
  }

  offset(to: Register, from: Register, value: number, size = 8): void {
    if (value === 0) this.copy(to, from, size);
    else if (Number.isSafeInteger(value)) this.emit("add", to, from, NONE, 1, value, size);
    else this.number(to);
  }

  /** `or` with a constant. Only a pointer's low bits are free for it. */
  setBits(to: Register, from: Register, bits: number, size: number): void {
    if (size === 8 && bits >= 0 && bits < 64) this.emit("add", to, from, NONE, 0, bits, 8);
    else this.mix(to, from, from, size);
  }

  /** A constant that is too wide to be exact strips or sets a pointer's tag, for all that is known. */
  mask(to: Register, from: Register, bits: number, size: number): void {
    if (bits === 0) this.constant(to, 0);
    else if (Number.isSafeInteger(bits)) this.emit("mask", to, from, NONE, 1, bits, size);
    else this.mix(to, from, from, size);
  }

  /** Some bitwise operation. With one operand alone, the other is a constant. */
  mix(to: Register, a: Register, b: Register, size: number): void {
    if (size < 8) this.number(to);
    else if (a === b) {
      this.number(TEMPORARY + TEMPORARIES - 1);
      this.emit("blend", to, a, TEMPORARY + TEMPORARIES - 1, 1, 0, 8);
    } else this.emit("blend", to, a, b, 1, 0, 8);
  }

  compare(a: Register, b: Register, value: number, size: number): void {
    if (Number.isSafeInteger(value)) this.emit("compare", NONE, a, b, 1, value, size);
    else this.forgetFlags();
    this.flags = b === NONE && value === 0 ? "zero" : "difference";
  }

  compareResult(result: Register, size: number): void {
    this.emit("compare", NONE, result, NONE, 1, 0, size);
    this.flags = "result";
  }

  forgetFlags(): void {
    this.emit("compare", NONE, NONE, NONE, 1, 0, 8);
  }

  select(to: Register, test: Test, a: Register, b: Register, size = 8): void {
    this.emit("select", to, a, b, 1, 0, 8).condition = this.conditionFor(test);
    this.copy(to, to, size);
  }

  /** Of an address in the image, or with `NONE` of the one in `from`. */
  call(target: number, from: Register): void {
    const op = this.emit("call", NONE, from, NONE, 1, 0, 8);
    if (from === NONE) op.target = target;
    this.flow = "call";
  }

  leave(flow: Flow, target: number, test: Test = "other"): void {
    this.flow = flow;
    this.target = target;
    this.condition = this.conditionFor(test);
  }

  private conditionFor(test: Test): Condition {
    if (test === "negative" || test === "notNegative") {
      if (this.flags === "difference") return "other";
      return test === "negative" ? "less" : "greaterOrEqual";
    }
    return this.flags !== "result" || test === "equal" || test === "unequal" ? test : "other";
  }
}

export function opOf(
  kind: OpKind,
  to: Register,
  a: Register,
  b: Register,
  scale: number,
  value: number,
  size: number,
): Op {
  return { kind, to, a, b, scale, value, size, condition: "other", target: undefined };
}

export function isPage({ kind, scale }: Op): boolean {
  return kind === "address" && scale === PAGE;
}

/** Whether an op gives its `to` a new value. */
export function defines({ kind }: Op): boolean {
  return kind !== "store" && kind !== "compare" && kind !== "call" && kind !== "move" && kind !== "fill";
}
