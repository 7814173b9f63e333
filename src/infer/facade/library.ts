import type { CFunction, CModel, CRecord } from "../../c/model.js";
import type { Prefixes } from "../../read/names/prefix.js";
import type { Bindings } from "../bindings/model.js";
import type { ResolvedOverrides } from "../overrides.js";
import type { OwnershipModel } from "../ownership/model.js";

/** What is known of the whole library before any class is. */
export interface Library {
  model: CModel;
  ownership: OwnershipModel;
  definedNames: Bindings["definedNames"];
  overrides: ResolvedOverrides;
  prefixes: Prefixes;
  /** The records whose fields `ffi.ts` has. */
  views: ReadonlySet<CRecord>;
  /** The bound functions. */
  functions: ReadonlyMap<string, CFunction>;
  /** The C names of constants and enumerators that `ffi.ts` exports, with the value of those that are integers. */
  constants: ReadonlyMap<string, bigint | undefined>;
}
