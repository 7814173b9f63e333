export { generate } from "./build/generate.js";
export type { Change, GenerateResult, Learnt, RunOptions, Summary } from "./build/result.js";
export { defineConfig } from "./config/define.js";
export type {
  BindingOptions,
  CallbackOverride,
  ClassOverride,
  Config,
  ErrorsOverride,
  Failure,
  FunctionOverride,
  Loading,
  Overrides,
  Ownership,
  ParamOverride,
  SlotOverride,
} from "./config/options.js";
export { type Diagnostic, InputError, type Place } from "./diagnostics.js";
