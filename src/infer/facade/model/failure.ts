// How a call is seen to fail, and where its code and message come from.

import type { CField, CFunction, CRecord, CType } from "../../../c/model.js";

/** A test of the C result. Codes are the C names of constants, or numbers. */
export type Test =
  | { kind: "negative"; orWithin?: [Code, Code] }
  /** A pointer with every bit set. */
  | { kind: "invalid" }
  | { kind: "oneOf"; codes: Code[] }
  | { kind: "noneOf"; codes: Code[] }
  | { kind: "function"; function: CFunction };

export type Code = string | number;

export interface Failure {
  /** Undefined when only an error out-parameter or a NULL result tells. */
  test: Test | undefined;
  /** The error out-parameter whose being set means failure. */
  signal?: number;
  /** Whether the cause is in `errno`. */
  errno: boolean;
  /** Whether on Windows it is in `GetLastError()`. */
  lastError: boolean;
  /** Where the numeric code comes from. */
  code: Lookup | undefined;
  /** Where to look for the library's message, best first. */
  messages: Lookup[];
  /** The out-parameters that go into the exception. */
  outputs?: number[];
  /** The failures that only mean that there is no more to read. */
  ends?: Test & { kind: "oneOf" };
  /** The status is dropped, though nothing says what its positive values mean. */
  dropsUnknown?: boolean;
}

/** A way from a value at hand to an error's code or message. */
export interface Lookup {
  from: "nothing" | "result" | "code" | number;
  path: LookupPath | undefined;
  /** It is there from one failure to the next, and may be an earlier one's. */
  isKept?: boolean;
}

/** Shared between calls, and written once as a helper function. */
export interface LookupPath {
  /** Undefined when the first step takes no argument. */
  input: CType | undefined;
  steps: ({ function: CFunction } | { record: CRecord; field: CField })[];
  gives: "code" | "message";
}
