// arm64 names an address by its page, and later adds the rest. This puts the two together, wherever all paths agree.
import { type Block, GENERAL_REGISTERS, NONE, type Op } from "../code.js";
import { defines, isPage } from "./lowering.js";

/** The page in each general register. */
type Pages = (number | undefined)[];

export function foldPages(blocks: Block[]): void {
  const starts: Pages[] = [new Array(GENERAL_REGISTERS).fill(undefined)];
  const open = new Set([0]);
  for (const index of open) {
    open.delete(index);
    const { ops, next } = blocks[index] as Block;
    const pages = (starts[index] as Pages).slice();
    for (const op of ops) follow(op, pages);
    for (const each of next) {
      const known = starts[each];
      if (known?.every((page, register) => page === undefined || page === pages[register])) continue;
      starts[each] = known ? known.map((page, register) => (page === pages[register] ? page : undefined)) : pages;
      open.add(each);
    }
  }
  for (const [index, { ops }] of blocks.entries()) {
    const pages = (starts[index] as Pages).slice();
    for (const op of ops) {
      fold(op, pages[op.a]);
      follow(op, pages);
      if (isPage(op)) op.scale = 1;
    }
  }
}

function follow(op: Op, pages: Pages): void {
  if (op.kind === "call") pages.fill(undefined, 0, 2);
  else if (op.to < GENERAL_REGISTERS && defines(op)) {
    pages[op.to] = isPage(op) ? op.value : op.kind === "copy" && op.size === 8 ? pages[op.a] : undefined;
  }
}

function fold(op: Op, page: number | undefined): void {
  if (page === undefined || op.b !== NONE) return;
  if (op.kind === "add" && op.scale === 1 && op.size === 8) op.kind = "address";
  else if (op.kind !== "load" && op.kind !== "store") return;
  op.a = NONE;
  op.value += page;
}
