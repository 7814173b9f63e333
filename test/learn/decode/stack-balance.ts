import type { Code, Convention } from "../../../src/learn/code.js";

type Cell = { isStack: boolean; value: number };

/** Whether the stack pointer is back at its first value at each return, on all paths. */
export function unbalanced({ blocks }: Code, { stackPointer }: Convention): "wrong" | "unknown" | undefined {
  const states = [new Map<number, Cell>([[stackPointer, { isStack: true, value: 0 }]])];
  const depths = new Map<number, number | undefined>();
  const open = new Set([0]);
  for (const index of open) {
    open.delete(index);
    const cells = new Map(states[index]);
    for (const { kind, to, a, b, scale, value, size } of blocks[index].ops) {
      if (["store", "compare", "call", "move", "fill"].includes(kind)) continue;
      const [first, second] = [cells.get(a), b < 0 ? { isStack: false, value: 0 } : cells.get(b)];
      const isSum = (kind === "add" || kind === "subtract") && first && second && !second.isStack;
      if (kind === "constant") cells.set(to, { isStack: false, value });
      else if (kind === "copy" && size === 8 && first) cells.set(to, first);
      else if (isSum)
        cells.set(to, { ...first, value: first.value + second.value * (kind === "add" ? scale : -1) + value });
      else cells.delete(to);
    }
    if (blocks[index].end === "return") depths.set(index, cells.get(stackPointer)?.value);
    for (const next of blocks[index].next) {
      const known = states[next];
      const kept = [...(known ?? cells)].filter(([register, { value }]) => cells.get(register)?.value === value);
      if (known?.size !== kept.length) open.add(next);
      states[next] = new Map(kept);
    }
  }
  const all = [...depths.values()];
  return all.some(Boolean) ? "wrong" : all.includes(undefined) ? "unknown" : undefined;
}
