import type { CFunction } from "../../c/model.js";
import type { Ownership } from "../../config/options.js";
import type { KnownFacts } from "../../facts/known.js";
import type { HandleType } from "../../read/handle-type.js";
import type { Api } from "../../read/model.js";

/** How to release a pointer. */
export interface Release {
  /** The C name. */
  name: string;
  /** Undefined for the C library's `free`. */
  function: CFunction | undefined;
  /** It is another library's, or a variable that points to a function, so `ffi.ts` has no function of its name. */
  unexported?: boolean;
  /**
   * One for each of the releaser's parameters: the pointer, its address (`T **`), or the argument that the
   * producer was given at that index, or a fixed integer (0 is NULL for a pointer).
   */
  args: ("pointer" | "address" | { param: number } | { constant: bigint })[];
}

/** The verdict on a pointer result, an out-parameter or a pointer argument. */
export interface Slot {
  /** An argument that is `unknown` may have been adopted, so it is never released again. */
  ownership: Ownership;
  /** Set exactly when it is owned. */
  release?: Release;
  /** On a parameter: the verdict is about the pointer that is written through it. */
  out?: boolean;
  /** On a consumed or unknown argument: the parameter that it lives on in. Without this it is gone. */
  adoptedBy?: number;
  /** On a consumed argument: it is the caller's still when the call fails. */
  keptOnFailure?: boolean;
  /** On a consumed buffer: the callback parameter that C will release it with, so the caller picks how. */
  destructor?: number;
  /** On a `T **` argument: the verdict is about the objects in the array, or the one that it is the address of. */
  passed?: "array" | "address";
  /** On an out-parameter: it reports a failure, and is NULL otherwise. */
  error?: boolean;
  /** On an unknown result: the function that would release it if it were owned. */
  likelyRelease?: string;
  /** On an owned result: a copy of, or another reference to, this parameter, so it does not depend on it. */
  copyOf?: number;
  /** On an owned result: version 0.1.0 lent it, so a program may release it by hand, and expect NULL on failure. */
  wasLent?: boolean;
  /** On an owned result: it may instead be the first argument, which stays whose it was. */
  orArgument?: boolean;
  /** Whether NULL is an ordinary value, where there is evidence either way. */
  nullable?: boolean;
  /** Why, in short sentences, strongest first. */
  evidence: string[];
}

/** What a flag must be, where it is not enough that it is set. */
export type FlagValue = { bit: bigint } | { equals: bigint };

export interface Flagged {
  param: number;
  flag: number;
  ends: boolean;
  value?: FlagValue | undefined;
}

export interface FunctionOwnership {
  /** For every result that points to data. */
  result: Slot | undefined;
  /** For every handle argument, pointer out-parameter, and other pointer that is consumed. */
  params: (Slot | undefined)[];
  /** For every parameter, strings, buffers and callbacks too: whether it may be NULL, where there is evidence. */
  nullable: (boolean | undefined)[];
  /** It sets up a struct that the caller allocated, which `clear` must later be called on. */
  initializes?: { param: number; clear: Release; evidence: string[] };
  /** Arguments that it takes over only when a flag is set. With `ends`, they do not outlive the call then. */
  flagged?: Flagged[];
  /** It ends every object that it is given, those behind `...` too. */
  endsAll?: boolean;
  /** For structs that are passed by value, and hold something to release. */
  byValue?: Map<number | "result", Slot>;
}

export interface HandleOwnership {
  /** What releases it by default, which is what `Class.adopt` uses. */
  release: Release | undefined;
  /** Every function whose only job is to release or clear it. `dispose()` stands for these. */
  releasers: CFunction[];
  /** They release results, but stay functions, since version 0.1.0 left them to the program. */
  lateReleasers?: CFunction[];
  /** For a struct that the caller allocates: what frees its contents by default, even with no initialiser. */
  clear: Release | undefined;
  /** Adds a reference. */
  ref: CFunction | undefined;
  evidence: string[];
}

export interface OwnershipModel {
  /** The readings that the verdicts were made from. The façade is made from the same. */
  api: Api;
  /** What was known of the library's code. */
  facts: KnownFacts;
  /** The verdicts without that, if there was any. The façade's names and signatures go by these. */
  byHeader?: () => OwnershipModel;
  /** Has every bound function. */
  functions: Map<CFunction, FunctionOwnership>;
  handles: Map<HandleType, HandleOwnership>;
}
