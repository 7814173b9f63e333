// arm64 names an address by its page, and later adds the rest. This puts the two together, wherever all paths agree.
import { type Block, GENERAL_REGISTERS, NONE, type Op, type Register } from "../code.js";
import { defines, isPage } from "./lowering.js";

/** The page in each general register. */
type Pages = number[];
const NO_PAGE = -1;
const NO_PAGES: Pages = Array.from({ length: GENERAL_REGISTERS }, () => NO_PAGE);

export function foldPages(blocks: Block[]): void {
  const starts = blocks.map((_, index): Pages | undefined => (index === 0 ? NO_PAGES : undefined));
  const open = new Set([0]);
  for (const index of open) {
    open.delete(index);
    const { ops, next } = blocks[index] as Block;
    const pages = (starts[index] as Pages).slice();
    for (const op of ops) follow(op, pages);
    for (const each of next) {
      const common = meet(starts[each], pages);
      if (common !== starts[each]) open.add(each);
      starts[each] = common;
    }
  }
  for (const [index, { ops }] of blocks.entries()) {
    const pages = (starts[index] as Pages).slice();
    for (const op of ops) {
      fold(op, pageIn(pages, op.a));
      follow(op, pages);
      if (isPage(op)) op.scale = 1;
    }
  }
}

/** Gives `known` itself where that has not changed. */
function meet(known: Pages | undefined, pages: Pages): Pages {
  if (!known) return pages;
  let common = known;
  for (let register = 0; register < GENERAL_REGISTERS; register++) {
    if (known[register] === NO_PAGE || known[register] === pages[register]) continue;
    if (common === known) common = known.slice();
    common[register] = NO_PAGE;
  }
  return common;
}

function pageIn(pages: Pages, register: Register): number {
  return register !== NONE && register < GENERAL_REGISTERS ? (pages[register] as number) : NO_PAGE;
}

function follow(op: Op, pages: Pages): void {
  // Code reads no register that a call has changed, but for the result's.
  if (op.kind === "call") pages[0] = pages[1] = NO_PAGE;
  else if (op.to < GENERAL_REGISTERS && defines(op)) {
    pages[op.to] = isPage(op) ? op.value : op.kind === "copy" && op.size === 8 ? pageIn(pages, op.a) : NO_PAGE;
  }
}

function fold(op: Op, page: number): void {
  if (page === NO_PAGE || op.b !== NONE) return;
  if (op.kind === "add" && op.scale === 1 && op.size === 8) op.kind = "address";
  else if (op.kind !== "load" && op.kind !== "store") return;
  op.a = NONE;
  op.value += page;
}
