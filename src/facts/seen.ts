import type { FunctionFacts } from "./model.js";

/** What a watched run saw a function do. It outranks what its code was read to do. */
export type SeenFacts = FunctionFacts;
