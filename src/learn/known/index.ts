import type { Image } from "../../binary/image.js";
import { memoize } from "../../memoize.js";
import type { Summary } from "../summary.js";
import { describe } from "./describe.js";
import { C_LIBRARY, KNOWN, OTHER_C, RUN_TIME_MARKS } from "./table.js";

/** `copy` and `fill` move pointers about, which a summary cannot say. */
export interface Known {
  summary: Summary;
  block?: "copy" | "fill";
}

const DESCRIPTIONS = new Map(
  KNOWN.flatMap(([names, description]) => names.split(" ").map((name) => [name, description])),
);
const summaryOf = memoize(describe);

/** A run time calls its own functions by their addresses. Another library may use such a name for something else. */
export function knownExports(image: Image): [address: number, known: Known][] {
  if (!RUN_TIME_MARKS.some((symbol) => image.exported(symbol) !== undefined)) return [];
  const symbols = [...DESCRIPTIONS.keys()].flatMap((name) => [name, `_${name}`, `__${name}`]);
  return symbols.flatMap((symbol): [number, Known][] => {
    const address = image.exported(symbol);
    return typeof address === "number" ? [[address, knownFunction(symbol) as Known]] : [];
  });
}

export function knownFunction(symbol: string): Known | undefined {
  // Apple's `__error` is `errno`, where glibc's `error` prints.
  const name = symbol === "__error" ? "error_location" : symbol.replace(/^_+(isoc\d\d_)?|_chk$|\$.*/g, "");
  const description = DESCRIPTIONS.get(name);
  if (!description) return undefined;
  const block = name === "memset" ? "fill" : name === "memcpy" || name === "memmove" ? "copy" : undefined;
  return { summary: summaryOf(description), block };
}

export function otherCFunction(): Known {
  return { summary: summaryOf(OTHER_C) };
}

export function isCLibrary(file: string): boolean {
  return C_LIBRARY.test(file.replace(/.*[\\/]/, ""));
}
