import type { Preprocessed } from "../preprocess/model.js";
import { firstIndex } from "./search.js";

interface LayoutState {
  /** The greatest alignment of a member, in bytes. */
  pack?: number;
  microsoftBitFields?: boolean;
  bigEndian?: boolean;
}

const PACKINGS = new Set([0, 1, 2, 4, 8, 16]);

/** The pragmas that change a layout or a symbol. */
export class Pragmas {
  /** From `#pragma redefine_extname`. */
  readonly symbols = new Map<string, string>();
  private readonly changes: { index: number; state: LayoutState }[] = [];
  private readonly stack: { label: string | undefined; pack: number | undefined }[] = [];
  private readonly macros: Preprocessed | undefined;

  /** gcc takes the arguments of `pack` as they stand; clang and MSVC expand them with `macros`. */
  constructor(macros: Preprocessed | undefined) {
    this.macros = macros;
  }

  /** The state in force at a token. */
  at(index: number): LayoutState {
    return this.changes[firstIndex(this.changes, (change) => change.index > index) - 1]?.state ?? {};
  }

  read(text: string, index: number): void {
    const [name, ...args] = text.match(/\w+/g) ?? [];
    const state = this.at(index);
    const change = (to: LayoutState) => this.changes.push({ index, state: { ...state, ...to } });
    if (name === "pack") change({ pack: this.pack(args, state.pack) });
    else if (name === "options" && args[0] === "align") change({ pack: this.pack(alignOption(args[1]), state.pack) });
    else if (name === "ms_struct" && this.macros) change({ microsoftBitFields: args[0] === "on" });
    else if (name === "scalar_storage_order") change({ bigEndian: args[0] === "big" });
    else if (name === "redefine_extname" && args[0] && args[1]) this.symbols.set(args[0], args[1]);
  }

  private pack(written: string[], current: number | undefined): number | undefined {
    const args = written.map((arg) => this.macros?.expand(arg)?.find(({ kind }) => kind === "number")?.text ?? arg);
    const number = args.find((arg) => /^\d/.test(arg));
    const value = number === undefined ? undefined : Number(number.replace(/[ul]+$/i, ""));
    if (value !== undefined && !PACKINGS.has(value)) return current;
    const label = args.slice(1).find((arg) => arg !== number);
    let pack = current;
    if (args[0] === "push") this.stack.push({ label, pack });
    else if (args[0] === "pop") {
      const labelled = label === undefined ? -1 : this.stack.findLastIndex((entry) => entry.label === label);
      const [entry] = this.stack.splice(labelled);
      if (entry) pack = entry.pack;
    } else if (args.length === 0) pack = undefined;
    return value === undefined ? pack : value || undefined;
  }
}

/** Apple's `#pragma options align=…`, as the arguments of `pack`. */
function alignOption(mode: string | undefined): string[] {
  return mode === "reset" ? ["pop"] : ["push", mode === "packed" ? "1" : "0"];
}
