// Gathers a function's steps into blocks, and drops the comparisons that nothing reads.
import { type Block, type Code, NONE, type Op } from "../code.js";
import type { Callees } from "./callees.js";
import type { Explored } from "./explore.js";
import { type Flow, isPage, opOf } from "./lowering.js";
import { foldPages } from "./pages.js";
import type { Step } from "./step.js";

const ENDS: Record<Flow, Block["end"]> = {
  next: "jump",
  call: "jump",
  jump: "jump",
  branch: "branch",
  probe: "branch",
  indirect: "lost",
  return: "return",
  trap: "stop",
  invalid: "lost",
};

/** The blocks come in reverse postorder, and none leads back to the first. */
export function codeOf({ entry, ops, instructions }: Explored, callees: Callees): Code {
  const lines = linesFrom(entry);
  const blocks = lines.map(([first, last]): Block => {
    const own: Op[] = [];
    for (let step = first; ; step = step.next[0] as Step) {
      for (let at = step.from; at < step.to; at++) own.push(ops[at] as Op);
      if (step === last) break;
    }
    return { ops: own, end: ENDS[last.flow], condition: last.condition, next: last.next.map(({ block }) => block) };
  });
  if (ops.some(isPage)) foldPages(blocks);
  for (const block of blocks) resolveCalls(block.ops, callees);
  const readsFlags = flagReaders(blocks);
  for (const [index, block] of blocks.entries()) {
    block.ops = withoutDeadCompares(block.ops, block.end === "branch" || block.next.some((next) => readsFlags[next]));
    if (lines[index]?.[1].flow !== "probe") continue;
    // The flags that these read are older than the probe's `compare`.
    for (const next of block.next) {
      if (readsFlags[next]) blocks[next]?.ops.unshift(opOf("compare", NONE, NONE, NONE, 1, 0, 8));
    }
  }
  return { blocks, instructions };
}

/** The first and last step of each block. */
function linesFrom(entry: Step): [Step, Step][] {
  const SEEN = -2;
  const lineFrom = (first: Step) => {
    let last = first;
    while (last.next.length === 1 && last.next[0]?.entries === 1) last = last.next[0];
    first.block = SEEN;
    return { first, last, left: last.next.length };
  };
  const lines: [Step, Step][] = [];
  const open = [lineFrom(entry)];
  for (let line = open.at(-1); line; line = open.at(-1)) {
    if (line.left === 0) {
      lines.push([line.first, line.last]);
      open.pop();
      continue;
    }
    const next = line.last.next[line.last.next.length - line.left--] as Step;
    if (next.block !== SEEN) open.push(lineFrom(next));
  }
  lines.reverse();
  for (const [index, [first]] of lines.entries()) first.block = index;
  return lines;
}

function resolveCalls(ops: Op[], callees: Callees): void {
  for (let at = ops.length - 1; at >= 0; at--) {
    const op = ops[at] as Op;
    if (op.kind !== "call") continue;
    op.target = callees.reachedBy(ops, 0, at);
    const replacement = callees.replacementFor(op);
    if (replacement) ops.splice(at, 1, ...replacement);
  }
}

/** For each block, whether it reads the flags that it starts with, or passes them on to one that does. */
function flagReaders(blocks: Block[]): boolean[] {
  const reads = blocks.map(() => false);
  const passers: number[][] = [];
  const found: number[] = [];
  for (const [index, { ops, end, next }] of blocks.entries()) {
    const first = ops.find(({ kind }) => kind === "compare" || kind === "select" || kind === "call");
    if (first ? first.kind === "select" : end === "branch") found.push(index);
    else if (!first) {
      for (const each of next) if (!passers[each]?.push(index)) passers[each] = [index];
    }
  }
  for (const index of found) {
    if (reads[index]) continue;
    reads[index] = true;
    for (const passer of passers[index] ?? []) found.push(passer);
  }
  return reads;
}

function withoutDeadCompares(ops: Op[], isReadAfter: boolean): Op[] {
  let isRead = isReadAfter;
  let kept = ops.length;
  for (let index = ops.length - 1; index >= 0; index--) {
    const op = ops[index] as Op;
    if (op.kind !== "compare" || isRead) ops[--kept] = op;
    if (op.kind === "compare" || op.kind === "select") isRead = op.kind === "select";
  }
  return ops.slice(kept);
}
