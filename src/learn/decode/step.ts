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
  /** A branch has the step that is taken first. */
  next: Step[];
  /** The step that it was first reached from. */
  parent: Step | undefined;
  /** How many steps lead to it. */
  entries: number;
  /** The stack pointer before it, from where that was at the entry. */
  depth: number | undefined;
  /** The index of the block that it starts, once there is one. */
  block: number;
}

export function stepAt(address: number, parent: Step | undefined, depth: number | undefined): Step {
  return {
    address,
    from: 0,
    to: 0,
    flow: "invalid",
    condition: "other",
    next: [],
    parent,
    entries: 0,
    depth,
    block: -1,
  };
}
