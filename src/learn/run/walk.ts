// Runs a function's blocks until nothing changes.
import { memoizeObject } from "../../memoize.js";
import type { Block, Code } from "../code.js";
import { componentsOf } from "../components.js";
import { argument, MOST_ARGUMENTS } from "../values/origin.js";
import { UNKNOWN_VALUE } from "../values/value.js";
import { refine } from "./branch.js";
import { STACK_POINTER_CELL } from "./cells.js";
import { expose } from "./effects.js";
import type { Run } from "./run.js";
import { copyState, joinState, type State } from "./state.js";
import { step } from "./step.js";

const STEPS_FOR_EACH_INSTRUCTION = 60;
const MOST_STEPS = 100_000;
const FEWEST_STEPS = 15_000;

interface Order {
  /** Indexes of blocks. A loop comes whole before what follows it. */
  blocks: number[];
  /** Each block's place in that. */
  places: number[];
  inLoop: boolean[];
}

const orderOf = memoizeObject(({ blocks }: Code): Order => {
  const nextOf = (index: number): number[] => (blocks[index] as Block).next;
  const order: Order = { blocks: [], places: blocks.map(() => 0), inLoop: blocks.map(() => false) };
  for (const component of componentsOf([0], nextOf).reverse()) {
    for (const index of component.reverse()) {
      order.places[index] = order.blocks.push(index) - 1;
      order.inLoop[index] = component.length > 1 || nextOf(index).includes(index);
    }
  }
  return order;
});

/** The state in which the function returns, if it does. */
export function walk(run: Run, code: Code): State | "never" | "too long" {
  const { blocks, places, inLoop } = orderOf(code);
  const { cells } = run;
  const entries: (State | undefined)[] = blocks.map(() => undefined);
  const waiting = new Uint8Array(blocks.length);
  const limit = Math.min(MOST_STEPS, FEWEST_STEPS + code.instructions * STEPS_FOR_EACH_INSTRUCTION);
  let exit: State | undefined;
  let place = 0;
  let earliest = 0;
  const flow = (state: State, to: number): void => {
    const next = places[to] as number;
    const entry = entries[next];
    if (!entry) entries[next] = state;
    else if (!joinState(entry, state, cells.initial, STACK_POINTER_CELL, next <= place)) return;
    waiting[next] = 1;
    earliest = Math.min(earliest, next);
  };
  entries[0] = { cells: [], counts: new Map(), freed: 0, freedParts: 0, absent: 0, compared: undefined };
  waiting[0] = 1;
  for (; place >= 0; place = waiting.indexOf(1, earliest)) {
    const index = blocks[place] as number;
    const { ops, end, next, condition } = code.blocks[index] as Block;
    run.isInLoop = inLoop[index] as boolean;
    const state = run.isInLoop ? copyState(entries[place] as State) : (entries[place] as State);
    if (!run.isInLoop) entries[place] = undefined;
    waiting[place] = 0;
    earliest = place;
    run.steps += ops.length + 1 + (state.cells.length >> 4);
    if (run.steps > limit) return "too long";
    if (!ops.every((op) => step(run, state, op)) || end === "stop") continue;
    if (end === "lost") giveUp(run, state);
    if (end === "return" || end === "lost") {
      if (exit) joinState(exit, state, cells.initial, STACK_POINTER_CELL, false);
      exit ??= state;
    }
    next.forEach((to, which) => {
      const own = which < next.length - 1 ? copyState(state) : state;
      if (end !== "branch" || refine(run, own, condition, which === 0)) flow(own, to);
    });
  }
  return exit ?? "never";
}

function giveUp(run: Run, state: State): void {
  for (let index = 0; index < MOST_ARGUMENTS; index++) expose(run, state, argument(index).start.alone);
  run.cells.written = -1;
  run.cells.setRegister(state, run.convention.results[0], UNKNOWN_VALUE);
}
