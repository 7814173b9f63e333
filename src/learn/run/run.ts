// One walk through one function, and what it has found so far.
import type { Convention } from "../code.js";
import type { Module, Program, Routine } from "../program.js";
import {
  type Allocation,
  type Family,
  mergeAllocations,
  noUsage,
  type Summary,
  shared,
  type Usage,
} from "../summary.js";
import { ANY, type Atom, fresh, type Origin } from "../values/origin.js";
import type { Value } from "../values/value.js";
import { Cells } from "./cells.js";

const MOST_PARTS = 30;

/** What a walk may ask about other functions. */
export interface Others {
  program: Program;
  /** Undefined where nothing is known. `constantAt` gives the arguments that are constants. */
  summaryOf(callee: Routine, constantAt?: (index: number) => number | undefined): Summary | undefined;
  /** Whether a function that a table names may be used by `caller`, whatever the order of the work. */
  isAtHand(callee: Routine, caller: Routine): boolean;
}

export class Run {
  readonly routine: Routine;
  readonly module: Module;
  readonly convention: Convention;
  readonly others: Others;
  readonly cells: Cells;
  readonly usage: Usage = noUsage();
  readonly allocations: Allocation[];
  /** Stores to memory that no cell stands for. They are only ever added to. */
  readonly remote = new Map<Atom, Value>();
  readonly frees = new Map<Atom, Family>();
  readonly escapes = new Set<Origin>();
  /** The arguments and fields of arguments that a state's `freedParts` has a bit for. */
  readonly parts: Origin[] = [];
  /** By an argument's number, the parts that were freed on every path on which it was. */
  readonly freedWith = new Map<number, number>();
  readonly calls = new Map<Atom, Value[]>();
  /** The offsets of the stack whose address other code has had. */
  readonly addressed: number[] = [];
  /** The arguments whose counts its own code takes from, as bits. */
  drops = 0;
  catches = false;
  /** Whether the block at hand can run again. */
  isInLoop = false;
  steps = 0;
  private readonly sites = new Map<object, Origin[]>();

  constructor(routine: Routine, others: Others, constants: readonly (Value | undefined)[]) {
    this.routine = routine;
    this.module = routine.module as Module;
    this.convention = this.module.decoder.convention;
    this.others = others;
    this.cells = new Cells(this.convention, constants);
    this.allocations = this.cells.allocations;
  }

  /** The origin of the `index`th thing that the call at `site` gives. */
  allocate(site: object, index: number, allocation: Allocation): Origin {
    const origins = this.sites.get(site) ?? [];
    this.sites.set(site, origins);
    let origin = origins[index];
    if (!origin) {
      origin = fresh(this.allocations.length);
      origins[index] = origin;
      this.allocations.push(this.isInLoop ? shared(allocation) : allocation);
    }
    const known = this.allocations[origin.index] as Allocation;
    if (known.family !== allocation.family || known.via !== allocation.via || known.resized !== allocation.resized)
      this.allocations[origin.index] = mergeAllocations(known, allocation);
    return origin;
  }

  /** 0 for what is neither an argument nor a field of one, or once there are too many. */
  partBit(origin: Origin): number {
    if (origin.root.kind !== "argument" || origin.depth > 1 || origin.index >= ANY) return 0;
    if (!this.parts.includes(origin) && this.parts.length < MOST_PARTS) this.parts.push(origin);
    return this.parts.includes(origin) ? 1 << this.parts.indexOf(origin) : 0;
  }

  allocationOf({ index }: Origin): Allocation {
    return this.allocations[index] as Allocation;
  }
}
