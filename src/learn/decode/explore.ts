// Finds the instructions of one function, by following its control flow from the entry.
import type { Image } from "../../binary/image.js";
import { NONE, type Op, type Register } from "../code.js";
import type { Callee, Callees } from "./callees.js";
import { sourceOf } from "./jump-source.js";
import { pointersFrom, type Table, tableOf } from "./jump-table.js";
import { Lowering, type Processor } from "./lowering.js";
import { Registers } from "./registers.js";
import { link, type Step, stepAt } from "./step.js";

export interface Explored {
  entry: Step;
  ops: Op[];
  instructions: number;
}

/** A way from a step to an address. It becomes `from.next[slot]`. */
interface Edge {
  from: Step;
  slot: number;
  address: number;
  registers: Registers;
}

/** An indirect jump whose targets can be told only from the rest of the function. */
interface OpenJump {
  step: Step;
  table: Table | undefined;
  /** The entries that are still to be followed. */
  candidates?: number[];
  registers: Registers;
}

const MOST_PEEKED = 32;
/** Bounds the work on indirect jumps, for each instruction that a function may have. */
const WORK_PER_INSTRUCTION = 64;

export class Explorer {
  private readonly image: Image;
  private readonly processor: Processor;
  private readonly callees: Callees;
  private readonly start: number;
  private readonly limit: number;
  private readonly out = new Lowering(new Registers());
  private readonly aside = new Lowering(new Registers());
  private readonly steps = new Map<number, Step>();
  private readonly edges: Edge[] = [];
  /** These wait, since a call may not return, and then what follows it has other registers and another stack. */
  private readonly afterCalls: Edge[] = [];
  private readonly openJumps: OpenJump[] = [];
  /** The starts of the function and of the parts that were split off it. */
  private readonly parts = new Set<number | undefined>();
  private work: number;

  constructor(image: Image, processor: Processor, callees: Callees, start: number, limit: number) {
    this.image = image;
    this.processor = processor;
    this.callees = callees;
    this.start = start;
    this.limit = limit;
    this.work = Math.max(limit, 1000) * WORK_PER_INSTRUCTION;
  }

  explore(): Explored | undefined {
    const entry = stepAt(this.start, undefined, 0);
    entry.flow = "jump";
    this.parts.add(this.image.startBefore(this.start));
    this.follow({ from: entry, slot: 0, address: this.start, registers: Registers.atEntry(this.processor.convention) });
    for (let waited = 0; this.steps.size <= this.limit && this.work > 0; ) {
      const edge = this.edges.pop();
      if (edge) this.follow(edge);
      else if (waited < this.afterCalls.length) this.resume(this.afterCalls[waited++] as Edge);
      else if (this.openJumps.length > 0) this.settle(this.openJumps.pop() as OpenJump);
      else return { entry, ops: this.out.ops, instructions: this.steps.size };
    }
    return undefined;
  }

  /** Goes on until the code leaves the straight line. */
  private follow({ from, slot, address, registers }: Edge): void {
    const { out, steps, processor } = this;
    const { convention } = processor;
    out.hints = registers;
    out.flags = registers.flags;
    while (steps.size <= this.limit) {
      const known = steps.get(address);
      const step = known ?? stepAt(address, from, registers.stackOffset(convention.stackPointer));
      link(from, slot, step);
      step.entries++;
      if (known) return;
      steps.set(address, step);
      step.from = out.ops.length;
      out.reset(address);
      processor.lower(address, out);
      step.to = out.ops.length;
      step.flow = out.flow;
      step.condition = out.condition;
      for (let at = step.from; at < step.to; at++) registers.apply(out.ops[at] as Op, convention);
      if (out.flow !== "next") {
        registers.flags = out.flags;
        step.target = out.target;
        this.leave(step, registers);
        return;
      }
      from = step;
      slot = 0;
      address = out.next;
    }
  }

  private leave(step: Step, registers: Registers): void {
    const { flow, next, target, ops } = this.out;
    if (flow === "call") {
      const call = ops[step.to - 1] as Op;
      call.value = this.processor.outgoingArguments;
      call.target = this.callees.reachedBy(ops, step.from, step.to - 1);
      if (this.callees.neverReturns(call.target)) step.flow = "trap";
      else this.afterCalls.push({ from: step, slot: 0, address: next, registers });
    } else if (flow === "jump") this.jump(step, target, registers, false);
    else if (flow === "indirect") this.jumpIndirectly(step, target, registers);
    else if (flow === "branch" || flow === "probe") {
      if (!this.endsProbeLoop(step, registers)) this.jump(step, target, registers.clone(), true);
      this.edges.push({ from: step, slot: step.flow === "next" ? 0 : 1, address: next, registers });
    }
  }

  /** A call does not return if the next function follows it, or code that has another stack. */
  private resume(edge: Edge): void {
    const depth = edge.registers.stackOffset(this.processor.convention.stackPointer);
    const known = this.steps.get(edge.address + this.processor.paddingAt(edge.address))?.depth;
    const hasOtherStack = known !== undefined && depth !== undefined && known !== depth;
    if (hasOtherStack || this.callees.endsFunction(edge.address)) edge.from.flow = "trap";
    else this.follow(edge);
  }

  private jump(from: Step, address: number, registers: Registers, isConditional: boolean): void {
    const isUnwound = registers.stackOffset(this.processor.convention.stackPointer) === 0;
    if (isUnwound && !this.steps.has(address)) {
      // gcc reaches most split-off parts by a branch, and a function's code serves as well as a call of it.
      const isCall = !isConditional && this.image.startsFunction(address) && !this.isSplitOff(address);
      const callee = this.callees.stubAt(address) ?? (isCall ? address : undefined);
      if (callee !== undefined) {
        this.callLast(from, callee, NONE);
        return;
      }
    }
    if (this.image.startsFunction(address)) this.parts.add(address);
    this.edges.push({ from, slot: 0, address, registers });
  }

  /** Whether the code at a start jumps back into the middle of this function. */
  private isSplitOff(start: number): boolean {
    for (let count = 0, address = start; count < MOST_PEEKED; count++) {
      const { flow, target, next } = this.peek(address);
      const jumps = flow === "jump" || flow === "branch" || flow === "probe";
      if (jumps && !this.image.startsFunction(target) && this.parts.has(this.image.startBefore(target))) return true;
      if (flow === "jump" || flow === "indirect" || flow === "return" || flow === "invalid") break;
      if (this.image.startsFunction(next)) break;
      address = next;
    }
    return false;
  }

  private callLast(from: Step, callee: Callee | undefined, register: Register): void {
    const step = stepAt(from.address, from, 0);
    step.from = this.out.ops.length;
    this.out.emit("call", NONE, register, NONE, 1, this.processor.convention.stackArguments, 8).target = callee;
    step.to = step.from + 1;
    step.flow = this.callees.neverReturns(callee) ? "trap" : "return";
    step.entries = 1;
    link(from, 0, step);
  }

  private jumpIndirectly(step: Step, register: Register, registers: Registers): void {
    const { ops } = this.out;
    const { convention } = this.processor;
    const isUnwound = registers.stackOffset(convention.stackPointer) === 0;
    const callee = this.callees.loadedInto(register, ops, step.from, step.to);
    step.flow = "jump";
    if (isUnwound && callee !== undefined) {
      this.callLast(step, callee, register);
      return;
    }
    const [source, work] = sourceOf(register, step, ops, convention);
    this.work -= work;
    let table = tableOf(source, this.image);
    if (table?.holdsPointers && !this.isLabel(this.image.pointerAt(table.address))) table = undefined;
    if (table?.isBounded) {
      const targets = Array.from(table.entries(), ([, target]) => target);
      if (targets.every((target) => this.image.regionAt(target) === "code")) {
        this.branchOut(step, targets, registers);
        return;
      }
    }
    const isLabel = source.isAddress && (source.unknown !== undefined || this.isLabel(source.offset));
    if (isUnwound && !table && !isLabel) this.callLast(step, undefined, register);
    else this.openJumps.push({ step, table, registers });
  }

  /**
   * What follows a table may look like more of it. So its entries are followed one by one, and once none leads to new code,
   * the table ends at the first that leads where no jump could.
   */
  private settle(jump: OpenJump): void {
    const { step, table, registers } = jump;
    const candidates = jump.candidates ?? (table ? this.plausibleEntries(table) : this.takenLabels());
    const depth = registers.stackOffset(this.processor.convention.stackPointer);
    const firstThat = (holds: (known: Step | undefined) => boolean) => {
      const index = candidates.findIndex((target) => holds(this.steps.get(target)));
      return index < 0 ? candidates.length : index;
    };
    this.work -= candidates.length;
    const sound = firstThat((known) => known !== undefined && known.depth !== depth);
    const fresh = firstThat((known) => !known);
    if (!table) this.branchOut(step, candidates, registers);
    else if (fresh < sound) {
      this.openJumps.push({ ...jump, candidates: candidates.slice(fresh + 1) });
      this.branchOut(step, candidates.slice(0, fresh + 1), registers);
    } else this.branchOut(step, candidates.slice(0, Math.min(sound, firstThat(isInMidLine))), registers);
  }

  private plausibleEntries(table: Table): number[] {
    this.work -= this.out.taken.length;
    const [taken, starts, targets] = [new Set(this.out.taken), new Set<number>(), new Set<number>()];
    for (const [entry, target] of table.entries()) {
      if (this.work-- < 0 || (entry !== table.address && taken.has(entry))) break;
      if (this.isPastEnd(target)) continue;
      if (!this.isLabel(target) || !this.startsInstruction(target, starts)) break;
      targets.add(target);
    }
    return [...targets];
  }

  /** A computed goto may go to any label whose address is taken, or is in a table. */
  private takenLabels(): number[] {
    this.work -= this.out.taken.length;
    const targets = new Set<number>();
    for (const address of new Set(this.out.taken)) {
      if (this.isLabel(address)) targets.add(address);
      for (const pointer of pointersFrom(address, this.image)) {
        if (this.work-- < 0 || !this.isLabel(pointer)) break;
        targets.add(pointer);
      }
    }
    return [...targets];
  }

  private branchOut(from: Step, targets: number[], registers: Registers): void {
    this.work -= targets.length;
    const used = [...new Set(targets)].filter((target) => !this.isPastEnd(target));
    for (let index = used.length - 1; index >= 0; index--) {
      const [slot, address] = [from.next.length + index, used[index] as number];
      this.edges.push({ from, slot, address, registers: registers.clone() });
    }
    if (from.next.length + used.length === 0) from.flow = "invalid";
  }

  /** An entry that is never used may point at the next function, or at the padding before it. */
  private isPastEnd(target: number): boolean {
    return target !== this.start && this.callees.endsFunction(target) && this.isLabel(target - 1);
  }

  private isLabel(address: Callee | undefined): boolean {
    if (typeof address !== "number" || this.image.regionAt(address) !== "code") return false;
    const start = this.image.startBefore(address);
    return this.parts.has(start) && address !== this.start;
  }

  /** `starts` keeps what reading each part from its start has found. */
  private startsInstruction(target: number, starts: Set<number>): boolean {
    if (this.processor.alignment > 1 || this.steps.has(target)) return target % this.processor.alignment === 0;
    const first = this.image.startBefore(target) ?? this.start;
    if (starts.has(first)) return starts.has(target);
    for (let address = first; this.work-- > 0; ) {
      starts.add(address);
      const { flow, next } = this.peek(address);
      if (flow === "invalid" || this.image.startsFunction(next)) break;
      address = next;
    }
    return starts.has(target);
  }

  /** A loop that touches each page of a large frame ends with the stack pointer where another register points. */
  private endsProbeLoop(step: Step, registers: Registers): boolean {
    const { ops, target } = this.out;
    const { convention } = this.processor;
    const last = ops[step.to - 1];
    if (last?.kind !== "compare" || last.a !== convention.stackPointer || step.condition !== "unequal") return false;
    if (!this.steps.has(target) || registers.stackOffset(last.b) === undefined) return false;
    this.out.copy(convention.stackPointer, last.b);
    registers.apply(ops[step.to++] as Op, convention);
    step.flow = "next";
    return true;
  }

  /** Lowers an instruction without making it a part of the function. */
  private peek(address: number): Lowering {
    this.aside.ops.length = 0;
    this.aside.reset(address);
    this.processor.lower(address, this.aside);
    return this.aside;
  }
}

/** Whether a step is only ever reached from the instruction before it. */
function isInMidLine(step: Step | undefined): boolean {
  return step?.entries === 1 && (step.parent?.flow === "next" || step.parent?.flow === "call");
}
