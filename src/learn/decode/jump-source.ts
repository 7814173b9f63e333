// Works out where an indirect jump takes its address from, by running the path that led to it on symbols.
import { type Convention, NONE, type Op, type Register } from "../code.js";
import type { Step } from "./step.js";

/** A value that is not known. */
export interface Unknown {
  id: number;
  /** How many values it can have, from 0 up, by a comparison. */
  count?: number;
  /** The same by a mask or from another value's bound, which a table may be shorter than. */
  most?: number;
  loaded?: { from: Term; size: number; isSigned: boolean };
}

/** `unknown * scale + offset` */
export interface Term {
  unknown: Unknown | undefined;
  scale: number;
  offset: number;
  /** The offset counts from the start of the image. */
  isAddress: boolean;
}

const LONGEST_PATH = 3000;

/** Also gives the number of steps that it took. */
export function sourceOf(register: Register, jump: Step, ops: Op[], convention: Convention): [Term, number] {
  const path: Step[] = [];
  for (let step: Step | undefined = jump; step && path.length < LONGEST_PATH; step = step.parent) path.push(step);
  const run = new SymbolicRun(convention);
  for (let index = path.length - 1; index >= 0; index--) {
    const step = path[index] as Step;
    for (let at = step.from; at < step.to; at++) run.apply(ops[at] as Op);
    if (step.flow === "branch") run.bound(step, step.target === path[index - 1]?.address);
  }
  return [run.get(register), path.length];
}

const fixed = (offset: number, isAddress: boolean): Term => ({ unknown: undefined, scale: 0, offset, isAddress });
const isPlain = ({ unknown, scale, offset }: Term) => unknown !== undefined && scale === 1 && offset === 0;
const keyOf = ({ unknown, scale, offset }: Term) => `${unknown?.id}*${scale}+${offset}`;

/** Widths are ignored: a compiler bounds the bits that it then uses. */
class SymbolicRun {
  private readonly registers: (Term | undefined)[] = [];
  private readonly memory = new Map<string, Term>();
  private readonly sums = new Map<string, Term>();
  private readonly convention: Convention;
  private readonly stack: Unknown | undefined;
  private compared: [Term, Term] | undefined;
  private unknowns = 0;

  constructor(convention: Convention) {
    this.convention = convention;
    this.stack = this.get(convention.stackPointer).unknown;
  }

  get(register: Register): Term {
    this.registers[register] ??= this.fresh({});
    return this.registers[register];
  }

  apply(op: Op): void {
    const { kind, to, a, b } = op;
    if (kind === "store") this.memory.set(keyOf(this.addressIn(op)), this.variable(to));
    else if (kind === "call") this.registers[this.convention.results[0]] = undefined;
    else if (kind === "compare") {
      this.compared = a === NONE ? undefined : [this.variable(a), b === NONE ? fixed(op.value, false) : this.get(b)];
      // An immediate comes with its sign.
      if (this.compared && b === NONE && op.value < 0 && op.size < 4) this.compared[1].offset += 256 ** op.size;
    } else if (kind !== "move" && kind !== "fill") this.registers[to] = this.resultOf(op);
  }

  /** The last bound counts, since an earlier one may hold on this path alone. */
  bound({ condition }: Step, isTaken: boolean): void {
    if (!this.compared) return;
    const [value, limit] = this.compared;
    if (!value.unknown || !isPlain(value) || limit.unknown) return;
    if (condition === (isTaken ? "belowOrEqual" : "above")) value.unknown.count = limit.offset + 1;
    if (condition === (isTaken ? "below" : "aboveOrEqual")) value.unknown.count = limit.offset;
    if (condition === (isTaken ? "lessOrEqual" : "greater")) value.unknown.most = limit.offset + 1;
  }

  private resultOf(op: Op): Term | undefined {
    const { kind, a, b, value, size } = op;
    if (kind === "address") return fixed(value, true);
    if (kind === "constant") return fixed(value, false);
    if (kind === "mask") return this.fresh(value > 0 ? { most: value + 1 } : {});
    if (kind === "number" && b !== NONE) return this.scaled(this.variable(b), op.scale);
    if (kind === "copy") {
      const source = this.variable(a);
      const loaded = source.unknown?.loaded;
      if (value === 1 && loaded?.size === size) loaded.isSigned = true;
      return source;
    }
    if (kind === "load") {
      const from = this.addressIn(op);
      const known = this.memory.get(keyOf(from)) ?? this.fresh({ loaded: { from, size, isSigned: false } });
      this.memory.set(keyOf(from), known);
      return known;
    }
    if (kind !== "add") return undefined;
    const base = this.get(a);
    const isPointer = base.isAddress || base.unknown === this.stack || (b !== NONE && this.get(b).isAddress);
    if (isPointer) return this.addressIn(op);
    const sum = this.named(`${keyOf(this.variable(a))},${b === NONE ? "" : keyOf(this.get(b))},${op.scale},${value}`);
    const count = base.unknown?.count ?? base.unknown?.most;
    if (sum.unknown && b === NONE && count !== undefined && count + value > 0) sum.unknown.most = count + value;
    return sum;
  }

  private addressIn({ a, b, scale, value }: Op): Term {
    const base = a === NONE ? fixed(0, true) : this.variable(a);
    const index = b === NONE ? fixed(0, false) : this.scaled(this.variable(b), scale);
    if (base.unknown && index.unknown) return this.named(`${keyOf(base)},${keyOf(index)},${value}`);
    const { unknown, scale: factor } = base.unknown ? base : index;
    const isAddress = base.isAddress || index.isAddress;
    return { unknown, scale: factor, offset: base.offset + index.offset + value, isAddress };
  }

  /** Another path may bring another constant, so one that is used as an index is no longer known. */
  private variable(register: Register): Term {
    const term = this.get(register);
    if (term.unknown || term.isAddress) return term;
    this.registers[register] = undefined;
    return this.get(register);
  }

  private scaled(term: Term, factor: number): Term {
    return {
      unknown: term.unknown,
      scale: term.scale * factor,
      offset: term.offset * factor,
      isAddress: term.isAddress,
    };
  }

  private named(key: string): Term {
    const known = this.sums.get(key) ?? this.fresh({});
    this.sums.set(key, known);
    return known;
  }

  private fresh(facts: Omit<Unknown, "id">): Term {
    return { unknown: { id: this.unknowns++, ...facts }, scale: 1, offset: 0, isAddress: false };
  }
}
