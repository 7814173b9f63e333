// What C holds on to after a call, and what changes hands in it.

import type { CFunction, CRecord } from "../../../c/model.js";
import type { FlagValue } from "../../ownership/model.js";

/** `kept`: C holds on to it after the call. `given`: C gets a copy, and `free` to release it with. */
export type Retention = "call" | "kept" | "given";

export interface Keeping {
  /** A parameter, the handle that the call makes, a destroy notification, or the process. */
  owner: number | "product" | "notified" | "process";
  /** Further parameters that keep it all too, where the arguments are stored in different ones. */
  coOwners?: number[];
  /** A later call with these parameters equal replaces it. Undefined: each call adds. */
  replacedBy: number[] | undefined;
  /** Nothing says that it does, so the earlier closures stay as long as there is room for them. */
  isDoubtful?: boolean;
}

/** The structs with pointers that a call gives or fills, and the parameters that those may lead into. */
export interface Pointing {
  given: (number | "result")[];
  /** The caller's own. */
  written: number[];
  /** Those of them that the call points at its handles, as `iter_init(&iter, table)` does. */
  bound?: number[];
  handles: number[];
  /** Passed by value. */
  structs: number[];
  /** Whether it is given strings or buffers too. */
  memory: boolean;
}

/** How an argument changes hands, where its role does not say. */
export type Handing =
  /** Each object of a list. */
  | {
      kind: "items";
      transfer: "destroyed" | "consumed" | "unknown";
      heir: number | "product" | undefined;
      keptOnFailure: boolean;
    }
  /** An object, when the parameter `flag` is set. With `ends` it is gone then. */
  | {
      kind: "flagged";
      flag: number;
      value?: FlagValue | undefined;
      ends: boolean;
      heir: number | "product" | undefined;
    }
  /** Data that C would free if `flag` were set, which JavaScript's memory must never be. */
  | { kind: "neverGiven"; flag: number; value?: FlagValue | undefined }
  /** A struct by value, which may be one that has something to release. */
  | { kind: "value"; record: CRecord; use: "read" | "ended" | "unknown" };

/** The kept object at `from` is left pointing to the one at `to`, and so holds it. */
export interface BackPointerOf<Class> {
  from: number;
  to: number;
  /** Where only the header suggests it: what shows after the call whether it does. */
  seenBy?: { class: Class; field: string } | { function: CFunction };
  /** It does not hold it, and forgets it once that has closed. */
  untilClosed?: boolean;
}
