import type { Condition } from "../code.js";
import type { Flow } from "./lowering.js";

/** One instruction of a function that is being explored. */
export interface Step {
  address: number;
  /** Its ops, as a range of the function's. */
  from: number;
  to: number;
  flow: Flow;
  condition: Condition;
  /** The address that a branch goes to if it is taken. */
  target: number;
  /** A branch has the step that is taken first. */
  next: readonly Step[];
  /** The step that it was first reached from. */
  parent: Step | undefined;
  /** How many steps lead to it. */
  entries: number;
  /** The stack pointer before it, from where that was at the entry. */
  depth: number | undefined;
  /** The index of the block that it starts, once there is one. */
  block: number;
}

const NOWHERE: readonly Step[] = [];

export function link(from: Step, slot: number, to: Step): void {
  // An array that grows takes room for many, and most steps lead to one.
  if (from.next === NOWHERE) from.next = from.flow === "branch" || from.flow === "probe" ? [to, to] : [to];
  else (from.next as Step[])[slot] = to;
}

export function stepAt(address: number, parent: Step | undefined, depth: number | undefined): Step {
  return {
    address,
    from: 0,
    to: 0,
    flow: "invalid",
    condition: "other",
    target: 0,
    next: NOWHERE,
    parent,
    entries: 0,
    depth,
    block: -1,
  };
}
