// What a comment says about an integer result.
import * as lex from "../lexicon/index.js";
import type { Comment } from "./comment.js";

export interface Outcome {
  zeroIsSuccess: boolean;
  zeroIsFailure: boolean;
  negativeIsFailure: boolean;
  namesError: boolean;
  setsErrno: boolean;
  /** It names `GetLastError` or its like. */
  setsLastError: boolean;
  /** A successful call gives a count, an index or an answer. */
  carriesValue: boolean;
}

export function readOutcome({ outcome, whole, isDirect }: Comment): Outcome {
  const anywhere = isDirect ? whole : outcome;
  return {
    zeroIsSuccess: outcome.says(lex.ZERO_IS_SUCCESS),
    zeroIsFailure: outcome.says(lex.ZERO_IS_FAILURE),
    negativeIsFailure: outcome.says(lex.NEGATIVE_IS_FAILURE),
    namesError: outcome.says(lex.NAMES_ERROR),
    setsErrno: anywhere.says(lex.NAMES_ERRNO),
    setsLastError: anywhere.says(lex.NAMES_LAST_ERROR),
    carriesValue: outcome.firstSentence.says(lex.RETURNS_VALUE) || outcome.says(lex.RETURNS_COUNT),
  };
}
