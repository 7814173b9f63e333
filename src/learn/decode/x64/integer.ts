// Lowers x86-64's moves, arithmetic, atomics and string instructions.
import { NONE, type Register } from "../../code.js";
import { TEMPORARY, type Test } from "../lowering.js";
import { type Operands, RAX, RBP, RCX, RDI, RDX, RSI, RSP } from "./operands.js";

export type Lower = (x: Operands) => void;

const [FIRST, SECOND, THIRD] = [TEMPORARY, TEMPORARY + 1, TEMPORARY + 2];
/** By the ending of the mnemonic. */
export const TESTS: Record<string, Test> = {
  o: "other",
  no: "other",
  p: "other",
  np: "other",
  b: "below",
  ae: "aboveOrEqual",
  e: "equal",
  ne: "unequal",
  be: "belowOrEqual",
  a: "above",
  s: "negative",
  ns: "notNegative",
  l: "less",
  ge: "greaterOrEqual",
  le: "lessOrEqual",
  g: "greater",
};

/** A write of 1 or 2 bytes leaves the rest of the register, which compilers then do not read. */
const move: Lower = (x) => {
  const size = x.size(0);
  const to = x.destination(0, FIRST);
  if (x.isImmediate(1)) {
    const value = x.immediate(1);
    x.out.constant(to, value < 0 && size < 8 ? value + 256 ** size : value);
    x.write(0, to, size);
    return;
  }
  const from = x.read(1, to);
  if (from === to && !x.isMemory(1)) x.out.copy(to, to, size);
  x.write(0, from, size);
};

const extend =
  (isSigned: boolean): Lower =>
  (x) => {
    const to = x.destination(0, FIRST);
    const from = x.read(1, to);
    if (isSigned || !x.isMemory(1)) x.out.copy(to, from, x.size(1), isSigned);
  };

/** For an instruction that changes its first operand. `compute` also sets the flags. */
const update =
  (compute: (x: Operands, to: Register, old: Register, size: number) => void): Lower =>
  (x) => {
    const size = x.size(0);
    const to = x.destination(0, FIRST);
    compute(x, to, x.read(0, FIRST), size);
    x.write(0, to, size);
  };

const add = update((x, to, old, size) => {
  if (x.isImmediate(1)) x.out.offset(to, old, x.immediate(1), size);
  else x.out.emit("add", to, old, x.read(1, SECOND), 1, 0, size);
  x.out.compareResult(to, size);
});

const subtract = update((x, to, old, size) => {
  const { out } = x;
  if (x.areSame(0, 1)) {
    out.constant(to, 0);
    out.compare(to, NONE, 0, size);
  } else if (x.isImmediate(1)) {
    out.compare(old, NONE, x.immediate(1), size);
    out.offset(to, old, -x.immediate(1), size);
  } else {
    const other = x.read(1, SECOND);
    out.compare(old, other, 0, size);
    out.emit("subtract", to, old, other, 1, 0, size);
  }
});

const step = (by: number) =>
  update((x, to, old, size) => {
    x.out.offset(to, old, by, size);
    x.out.compareResult(to, size);
  });

const bitwise =
  (kind: "and" | "or" | "xor"): Lower =>
  (x) => {
    const { out } = x;
    const size = x.size(0);
    const to = x.destination(0, FIRST);
    const bits = x.isImmediate(1) ? x.immediate(1) : undefined;
    // With memory, this is a fence or a probe of the stack.
    if (kind === "or" && bits === 0 && x.isMemory(0)) {
      out.forgetFlags();
      return;
    }
    if (kind === "xor" ? x.areSame(0, 1) : kind === "and" && bits === 0) out.constant(to, 0);
    else if (kind === "or" && bits === -1) out.constant(to, size === 8 ? -1 : 256 ** size - 1);
    else {
      const old = x.read(0, FIRST);
      // gcc changes a register's low bits through its lowest byte.
      const width = size === 1 && to !== FIRST && bits !== undefined && (kind === "and") === bits < 0 ? 8 : size;
      if (x.areSame(0, 1)) out.copy(to, old, size);
      else if (bits === undefined) out.mix(to, old, x.read(1, SECOND), size);
      else if (kind === "and") out.mask(to, old, bits, width);
      else if (kind === "or" && to !== FIRST) out.setBits(to, old, bits, width);
      else out.mix(to, old, old, size);
    }
    out.compare(to, NONE, 0, size);
    x.write(0, to, size);
  };

const compare: Lower = (x) => {
  const first = x.read(0, FIRST);
  if (x.isImmediate(1)) x.out.compare(first, NONE, x.immediate(1), x.size(0));
  else x.out.compare(first, x.read(1, SECOND), 0, x.size(0));
};

const test: Lower = (x) => {
  const size = x.size(0);
  const first = x.read(0, FIRST);
  if (x.areSame(0, 1)) x.out.compare(first, NONE, 0, size);
  else if (x.isImmediate(1)) {
    x.out.mask(FIRST, first, x.immediate(1), size);
    x.out.compare(FIRST, NONE, 0, size);
  } else x.out.forgetFlags();
};

const shiftLeft = update((x, to, old) => {
  if (x.isImmediate(1)) x.out.product(to, old, 2 ** (x.immediate(1) & 63));
  else x.out.number(to);
  x.out.forgetFlags();
});

const scramble = update((x, to) => {
  x.out.number(to);
  x.out.forgetFlags();
});

/** Compilers make 0 or -1 from the carry this way, and add or take 1 by it. */
const withCarry = (sign: number) =>
  update((x, to, old, size) => {
    const { out } = x;
    if (sign < 0 && x.areSame(0, 1)) {
      out.constant(SECOND, -1);
      out.constant(THIRD, 0);
      out.select(to, "below", SECOND, THIRD, size);
    } else if (x.isImmediate(1)) {
      out.offset(SECOND, old, sign * (x.immediate(1) + 1), size);
      out.offset(THIRD, old, sign * x.immediate(1), size);
      out.select(to, "below", SECOND, THIRD);
    } else {
      x.read(1, SECOND);
      out.number(to);
    }
    out.forgetFlags();
  });

const negate = update((x, to, old, size) => {
  x.out.constant(SECOND, 0);
  x.out.compare(SECOND, old, 0, size);
  x.out.emit("subtract", to, SECOND, old, 1, 0, size);
});

const invert = update((x, to, old, size) => {
  x.out.constant(SECOND, -1);
  x.out.emit("subtract", to, SECOND, old, 1, 0, size);
});

const exchange: Lower = (x) => {
  if (x.areSame(0, 1)) return;
  const size = x.size(0);
  x.out.copy(FIRST, x.read(0, FIRST));
  x.write(0, x.read(1, SECOND), size);
  x.write(1, FIRST, size);
};

const exchangeAndAdd: Lower = (x) => {
  const size = x.size(0);
  x.out.copy(FIRST, x.read(0, FIRST));
  x.out.emit("add", SECOND, FIRST, x.read(1, SECOND), 1, 0, size);
  x.out.compareResult(SECOND, size);
  x.write(0, SECOND, size);
  x.write(1, FIRST, size);
};

/** It is taken to store, as it does in the end. Whether it did this time is not known, since other threads run too. */
const compareAndExchange: Lower = (x) => {
  const size = x.size(0);
  x.out.copy(FIRST, x.read(0, FIRST));
  x.write(0, x.read(1, SECOND), size);
  x.out.copy(RAX, FIRST, size);
  x.out.forgetFlags();
};

const push: Lower = (x) => {
  x.out.emit("store", x.read(0, FIRST), RSP, NONE, 1, -8, 8);
  x.out.offset(RSP, RSP, -8);
};

function popInto(x: Operands, to: Register): void {
  x.out.emit("load", to, RSP, NONE, 1, 0, 8);
  x.out.offset(RSP, RSP, 8);
}

const pop: Lower = (x) => {
  const to = x.destination(0, FIRST);
  popInto(x, to);
  x.write(0, to, 8);
};

const leave: Lower = (x) => {
  x.out.copy(RSP, RBP);
  popInto(x, RBP);
};

const enter: Lower = ({ out, instruction }) => {
  out.emit("store", RBP, RSP, NONE, 1, -8, 8);
  out.offset(RBP, RSP, -8);
  out.offset(RSP, RBP, -instruction.immediate16);
};

const string =
  (kind: "move" | "fill", unit: number): Lower =>
  ({ out, instruction }) => {
    const pointers = kind === "move" ? [RDI, RSI] : [RDI];
    if (instruction.hasRepPrefix) {
      out.emit(kind, RDI, kind === "move" ? RSI : RAX, RCX, unit, 0, 8);
      for (const pointer of pointers) out.emit("add", pointer, pointer, RCX, unit, 0, 8);
      out.constant(RCX, 0);
      return;
    }
    if (kind === "move") out.emit("load", FIRST, RSI, NONE, 1, 0, unit);
    out.emit("store", kind === "move" ? FIRST : RAX, RDI, NONE, 1, 0, unit);
    for (const pointer of pointers) out.offset(pointer, pointer, unit);
  };

/** `scas` and `cmps`, which read an unknown number of units. */
const scan =
  (pointers: Register[], unit: number): Lower =>
  ({ out, instruction }) => {
    out.number(SECOND);
    for (const pointer of pointers) {
      out.emit("load", FIRST, pointer, SECOND, unit, 0, unit);
      out.emit("add", pointer, pointer, SECOND, unit, 0, 8);
    }
    if (instruction.hasRepePrefix || instruction.hasRepnePrefix) out.number(RCX);
    out.forgetFlags();
  };

const nothing: Lower = () => {};
const UNITS = Object.entries({ b: 1, w: 2, d: 4, q: 8 });

export const INTEGER: Record<string, Lower> = {
  mov: move,
  movnti: move,
  movzx: extend(false),
  movsx: extend(true),
  movsxd: extend(true),
  cbw: ({ out }) => out.copy(RAX, RAX, 1, true),
  cwde: ({ out }) => out.copy(RAX, RAX, 2, true),
  cdqe: ({ out }) => out.copy(RAX, RAX, 4, true),
  cdq: ({ out }) => out.number(RDX),
  cqo: ({ out }) => out.number(RDX),
  lea: (x) => x.loadAddress(x.destination(0, FIRST), x.size(0)),
  add,
  sub: subtract,
  inc: step(1),
  dec: step(-1),
  adc: withCarry(1),
  sbb: withCarry(-1),
  neg: negate,
  not: invert,
  and: bitwise("and"),
  or: bitwise("or"),
  xor: bitwise("xor"),
  cmp: compare,
  test,
  shl: shiftLeft,
  shr: scramble,
  sar: scramble,
  rol: scramble,
  ror: scramble,
  xchg: exchange,
  xadd: exchangeAndAdd,
  cmpxchg: compareAndExchange,
  push,
  pop,
  pushfq: ({ out }) => out.offset(RSP, RSP, -8),
  popfq: ({ out }) => out.offset(RSP, RSP, 8),
  leave,
  enter,
  nop: nothing,
  endbr64: nothing,
  vzeroupper: nothing,
};
for (const [letter, unit] of UNITS) {
  INTEGER[`movs${letter}`] = string("move", unit);
  INTEGER[`stos${letter}`] = string("fill", unit);
  INTEGER[`scas${letter}`] = scan([RDI], unit);
  INTEGER[`cmps${letter}`] = scan([RDI, RSI], unit);
}
for (const [ending, test] of Object.entries(TESTS)) {
  INTEGER[`cmov${ending}`] = (x) => {
    const to = x.destination(0, FIRST);
    x.out.select(to, test, x.read(1, SECOND), to, x.size(0));
  };
  INTEGER[`set${ending}`] = (x) => {
    const to = x.destination(0, FIRST);
    x.out.constant(SECOND, 1);
    x.out.constant(THIRD, 0);
    x.out.select(to, test, SECOND, THIRD);
    x.write(0, to, 1);
  };
}
