import type { FunctionType } from "../c/model.js";
import type { Target } from "../c/target.js";

/** What an FFI can pass exactly, and how. Its other half is behind `templates/native.ts`. */
export interface Backend {
  /** The npm package that generated code imports. */
  package: string;
  maxParameters: number;
  /** Whether `lowerCall` has an answer. It is asked of every function, so it is quick for the usual ones. */
  canCall(fn: FunctionType, target: Target): boolean;
  /** Undefined where a call cannot be made exactly. */
  lowerCall(fn: FunctionType, target: Target): Lowered | undefined;
  /** The same for a call from C, which gives a callback its fixed arguments. A `va_list` arrives as a pointer. */
  lowerCallback(fn: FunctionType, target: Target): Lowered | undefined;
}

/** A signature in the run time's `NativeType`s. */
export interface Lowered {
  result: string;
  slots: Slot[];
}

/** An argument as the back end sees it. Without `param` it is padding. */
export interface Slot {
  native: string;
  param?: number;
}
