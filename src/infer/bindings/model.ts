import type { CEnum, CFunction, CModel, CRecord, CTypedef, FunctionType, Skipped } from "../../c/model.js";
import type { DefinedNames } from "../../read/names/unnamed.js";

/** What `ffi.ts` exports, and how each function is reached. */
export interface Bindings {
  model: CModel;
  functions: CFunction[];
  /** The functions that also have an async twin. */
  async: Set<CFunction>;
  /** The functions that may leave by `longjmp`, and so are refused inside a closure. */
  jumping: Set<CFunction>;
  /** The callees that are reached through the C shim. */
  shimmed: Set<CFunction>;
  /** Those of the skipped ones that a shim could call. */
  needingShim: CFunction[];
  /** The model's, and those that cannot be called. */
  skipped: Skipped[];
  /** Whether the API has a function pointer anywhere, so that any call may run JavaScript. */
  hasCallbacks: boolean;
  /** The records whose fields can be read and written. Any other is opaque. */
  views: Set<CRecord>;
  names: ExportNames;
  definedNames: (fn: CFunction) => DefinedNames | undefined;
}

export interface ExportNames {
  /** Every name that `ffi.ts` exports, as a value or as a type. */
  all: Set<string>;
  /** The first is the one that signatures use. An opaque record of another library has none. */
  records: Map<CRecord, string[]>;
  typedefs: Map<CTypedef, string>;
  /** Enums that have a tag and no typedef of the same name. */
  enums: Map<CEnum, string>;
  /** The types of function pointers that JavaScript can stand behind. */
  signatures: Map<FunctionType, { name: string; isTypedef: boolean }>;
  async: Map<CFunction, string>;
}
