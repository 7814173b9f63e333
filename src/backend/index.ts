// The seam. Nothing outside this folder knows which FFI makes the calls.
import { koffi } from "./koffi/lowering.js";
import type { Backend } from "./model.js";

export type { Lowered } from "./model.js";

export const backend: Backend = koffi;

export const { lowerCall, lowerCallback } = backend;
