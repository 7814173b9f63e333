import type { Analysis } from "../build/analyze.js";

/** The part of an analysis that `inspect` shows. */
export type Inspected = Pick<Analysis, "model" | "bindings" | "ownership" | "facade">;
