import type { FunctionFacts } from "./model.js";
import { type Fields, FUNCTION_FIELDS, fields, isIndex, keyed, oneOf, shape, TEXT } from "./shape.js";

/** Such evidence starts with this. */
export const SEEN = "seen at run time";

/** What a verdict rests on, as the file has it and in words. */
export const SEEN_AS = {
  fresh: "it is fresh, and nothing in C holds it",
  allocated: "it is fresh from malloc, and nothing in C holds it",
  released: "it is fresh, and its releaser frees it",
  reference: "it is a new reference",
  static: "it is static",
  argument: "it is an argument, or lies in one",
  held: "the library holds it",
  "wrong releaser": "another function was the wrong releaser for it",
  freed: "the call frees it",
  "taken over": "the call takes it over",
  left: "the call leaves it to the caller",
  kept: "C points to it, and does not free it",
  disagreement: "calls disagree on whose it is",
} as const;

/** Who owns a result or an argument. An audit watches the releaser too, so it can say more than the facts of one call. */
export interface SeenVerdict {
  ownership: "owned" | "borrowed" | "consumed" | "unknown";
  saw: keyof typeof SEEN_AS;
  release?: string | undefined;
  /** The parameter that has taken it over. */
  holder?: number | undefined;
  /** A call that fails leaves it to the caller. */
  keptOnFailure?: true;
}

/** What a watched run saw a function do. It outranks what its code was read to do. */
export interface SeenFacts extends FunctionFacts {
  /** By `result`, or the parameter's index. */
  verdicts?: Partial<Record<number | "result", SeenVerdict>>;
}

const VERDICT_FIELDS: Fields<SeenVerdict> = {
  ownership: oneOf("owned", "borrowed", "consumed", "unknown"),
  saw: oneOf(...Object.keys(SEEN_AS)),
  release: TEXT,
  holder: shape("the index of a parameter", isIndex),
  keptOnFailure: oneOf(true),
};
const VERDICT = fields(VERDICT_FIELDS, "ownership", "saw");

export const SEEN_FIELDS: Fields<SeenFacts> = {
  ...FUNCTION_FIELDS,
  verdicts: keyed((key, arity) =>
    key === "result" || (/^\d+$/.test(key) && isIndex(Number(key), arity)) ? VERDICT : undefined,
  ),
};
