// Sees through stubs and import tables to what a call reaches.
import {
  CALL_CHECKER,
  CALL_DISPATCHER,
  type Image,
  type Import,
  THREAD_OFFSET_FINDER,
  THREAD_STORAGE,
} from "../../binary/image.js";
import { memoize } from "../../memoize.js";
import { NONE, type Op, type Register } from "../code.js";
import { defines, Lowering, opOf, type Processor } from "./lowering.js";
import { Registers } from "./registers.js";

export type Callee = number | Import;

/** Of the C and C++ run times. What follows a call of one belongs to another path, or to no function. */
const NEVER_RETURNS =
  /^(abort|_?exit|_Exit|quick_exit|pthread_exit|thrd_exit|v?errx?|_*(sig)?longjmp(_chk)?|__(stack_chk|chk|fortify|assert|assert_perror)_fail|__assert_rtn|_Unwind_Resume|__cxa_(throw\w*|rethrow|bad_cast|bad_typeid|call_unexpected)|_ZSt9terminatev|_ZSt\d+__throw_\w+|_CxxThrowException|_invalid_parameter_noinfo_noreturn|_invoke_watson|Exit(Process|Thread))$/;
const STACK_PROBE = /^_*chkstk(_ms|_darwin)?$/;
const LONGEST_STUB = 6;
const LONGEST_REPORT = 32;
const MOST_PADDING = 64;
const MOST_LOOKBACK = 24;

export class Callees {
  /** What the code at an address stands for, if it only jumps through an import table. */
  readonly stubAt: (address: number) => Callee | undefined;
  private readonly image: Image;
  private readonly processor: Processor;
  private readonly isFinal = memoize((symbol: string) => NEVER_RETURNS.test(symbol));

  private readonly runsIntoEnd = memoize((address: number) => this.isStraightToEnd(address));

  constructor(image: Image, processor: Processor) {
    this.image = image;
    this.processor = processor;
    this.stubAt = memoize((address: number) => this.readStub(address));
  }

  neverReturns(callee: Callee | undefined): boolean {
    return typeof callee === "number" ? this.runsIntoEnd(callee) : this.isFinalImport(callee);
  }

  /** Whether only padding lies between an address and the next function, or the end of the code. */
  endsFunction(from: number): boolean {
    const { image, processor } = this;
    for (let count = 0, address = from; count < MOST_PADDING; count++) {
      if (image.startsFunction(address) || image.regionAt(address) !== "code") return true;
      const length = processor.paddingAt(address);
      if (length === 0) break;
      address += length;
    }
    return false;
  }

  /** What the call `ops[at]` reaches, as far as the ops from `start` on tell. */
  reachedBy(ops: Op[], start: number, at: number): Callee | undefined {
    const { target, a } = ops[at] as Op;
    if (target === undefined) return this.loadedInto(a, ops, start, at);
    return typeof target === "number" ? (this.stubAt(target) ?? target) : target;
  }

  /** What a register holds before `ops[end]`, if the ops from `start` on load it from a slot that cannot change. */
  loadedInto(register: Register, ops: Op[], start: number, end: number): Callee | undefined {
    const slot = this.slotOf(register, ops, Math.max(start, end - MOST_LOOKBACK), end);
    const callee = slot === undefined ? undefined : this.fixedPointerAt(slot);
    return typeof callee === "number" ? (this.stubAt(callee) ?? callee) : callee;
  }

  /** What stands for a call of a helper that keeps all registers: nothing for a stack probe, or a thread's variable. */
  replacementFor({ target, value }: Op): Op[] | undefined {
    if (typeof target !== "object") return undefined;
    const [result] = this.processor.convention.results;
    if (target === THREAD_OFFSET_FINDER) return [opOf("number", result, NONE, NONE, 1, 0, 8)];
    if (target.symbol === "_tlv_bootstrap") return [opOf("address", result, NONE, NONE, 1, THREAD_STORAGE, 8)];
    if (target === CALL_DISPATCHER) return [opOf("call", NONE, result, NONE, 1, value, 8)];
    return target === CALL_CHECKER || STACK_PROBE.test(target.symbol) ? [] : undefined;
  }

  private isFinalImport(callee: Callee | undefined): boolean {
    return typeof callee === "object" && this.isFinal(callee.symbol);
  }

  /** Finds the functions that only report a fault. What else never returns is for the analysis to find. */
  private isStraightToEnd(start: number): boolean {
    const out = new Lowering(new Registers());
    for (let count = 0, address = start; count < LONGEST_REPORT; count++, address = out.next) {
      out.reset(address);
      this.processor.lower(address, out);
      if (out.flow === "next") continue;
      if (out.flow !== "call") return out.flow === "trap";
      if (this.isFinalImport(this.reachedBy(out.ops, 0, out.ops.length - 1)) || this.endsFunction(out.next))
        return true;
    }
    return false;
  }

  private fixedPointerAt(slot: number): Callee | undefined {
    return this.image.regionAt(slot) === "constant" ? this.image.pointerAt(slot) : undefined;
  }

  private slotOf(register: Register, ops: Op[], start: number, end: number): number | undefined {
    const at = definitionOf(register, ops, start, end);
    const load = ops[at];
    if (load?.kind !== "load" || load.size !== 8 || load.b !== NONE) return undefined;
    if (load.a === NONE) return load.value;
    const base = ops[definitionOf(load.a, ops, start, at)];
    if (base?.kind === "address") return base.value + load.value;
    const outer = this.slotOf(load.a, ops, start, at);
    const pointer = outer === undefined ? undefined : this.fixedPointerAt(outer);
    return typeof pointer === "number" ? pointer + load.value : undefined;
  }

  private readStub(address: number): Callee | undefined {
    const { convention } = this.processor;
    const registers = new Registers();
    const out = new Lowering(registers);
    out.next = address;
    for (let count = 0; count < LONGEST_STUB && out.flow === "next"; count++) {
      const from = out.ops.length;
      out.reset(out.next);
      this.processor.lower(out.next, out);
      for (const op of out.ops.slice(from)) {
        const touchesArgument = convention.arguments.includes(op.to) || op.to === convention.stackPointer;
        if (!defines(op) || touchesArgument) return undefined;
        registers.apply(op, convention);
      }
    }
    const slot = out.flow === "indirect" ? this.slotOf(out.target, out.ops, 0, out.ops.length) : undefined;
    return slot === undefined ? undefined : this.fixedPointerAt(slot);
  }
}

/** The index of the last op in a range that sets a register, or -1. */
function definitionOf(register: Register, ops: Op[], start: number, end: number): number {
  for (let index = end - 1; index >= start; index--) {
    const op = ops[index] as Op;
    if (op.kind === "call") break;
    if (op.to === register && defines(op)) return index;
  }
  return -1;
}
