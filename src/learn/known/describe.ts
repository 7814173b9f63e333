// Turns a short description of a run-time function into a summary.
import { emptySummary, type Family, type Summary } from "../summary.js";
import { ANY, argument, fresh, HELD, MOST_ARGUMENTS } from "../values/origin.js";
import { ANY_NUMBER, join, NULL, UNKNOWN_VALUE, type Value } from "../values/value.js";

export interface Description {
  /**
   * A letter for each argument: `r` is read, `w` is written as an array, `o` is written as one pointer, `f` is freed,
   * `k` is kept, `x` is given to unknown code, `?` is used during the call in some way, and `-` is no pointer or is left alone. A final `*` stands for `?` to the end.
   */
  args?: string;
  /** `0` is the first argument, and `in0` a place inside it. The default is a number. */
  gives?: ("fresh" | "library" | "unknown" | `${"" | "in"}${0 | 1 | 2}`)[];
  /** What an `o` receives. */
  out?: Description["gives"];
  family?: Family;
  /** The argument that counts the bytes of `w`. */
  size?: number;
  /** The result starts with what the first argument held. */
  resizes?: boolean;
  /** What it adds to a count in the first argument, and at which offset. */
  counts?: { offset: number; by: number };
  ends?: "stop" | "jump";
  catches?: boolean;
}

function valueFrom(sources: Description["gives"]): Value {
  const values = sources?.map((source): Value => {
    if (source === "fresh") return fresh(0).start.alone;
    if (source === "library") return HELD.start.alone;
    if (source === "unknown") return UNKNOWN_VALUE;
    const origin = argument(Number(source.at(-1)));
    return source.length > 1 ? [origin.within, ...NULL] : origin.start.alone;
  });
  return values?.reduce((a, b) => join(a, b)) ?? ANY_NUMBER;
}

export function describe(description: Description): Summary {
  const { args = "", gives, out, family = "malloc", size, resizes, counts, ends, catches = false } = description;
  const summary = emptySummary();
  summary.result = valueFrom(gives);
  summary.returns = !ends;
  summary.jumps = ends === "jump";
  summary.catches = catches;
  if (gives?.includes("fresh") || out?.includes("fresh"))
    summary.allocations = [{ family, via: undefined, resized: resizes ? argument(0) : undefined, single: true }];
  if (resizes) summary.stores.push({ at: fresh(0).within, value: argument(0).field(ANY).start.alone });
  if (counts) summary.counts.set(argument(0).at(counts.offset), counts.by);
  const letters = args.endsWith("*") ? args.slice(0, -1).padEnd(MOST_ARGUMENTS / 2, "?") : args;
  [...letters].forEach((letter, index) => {
    const [bit, { start }] = [1 << index, argument(index)];
    if ("rwo?k".includes(letter) || (counts && index === 0)) summary.unguarded |= bit;
    if ("wof".includes(letter)) summary.changes |= bit;
    if (letter === "r") summary.reads = summary.mayRead |= bit;
    if (letter === "?" || letter === "k") summary.blurred |= bit;
    if (letter === "x") summary.escapes.push(argument(index));
    if (letter === "k") summary.stores.push({ at: HELD.start, value: start.alone });
    if (letter === "w" && size !== undefined) summary.sizedBy[index] = size;
    else if (letter === "w") summary.extents[index] = Number.POSITIVE_INFINITY;
    if (letter === "o") {
      summary.extents[index] = 8;
      summary.stores.push({ at: start, value: valueFrom(out) });
    }
    if (letter === "f") {
      summary.frees.set(start, family);
      summary.alwaysFreed |= bit;
      if (family === "malloc" || family === "glib") summary.tested |= bit;
    }
  });
  return summary;
}
