import type { FunctionFacts } from "./model.js";
import { type Fields, FUNCTION_FIELDS } from "./shape.js";

/** What a watched run saw a function do. It outranks what its code was read to do. */
export type SeenFacts = FunctionFacts;

export const SEEN_FIELDS: Fields<SeenFacts> = FUNCTION_FIELDS;
