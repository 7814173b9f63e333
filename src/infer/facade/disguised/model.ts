import type { CType, CTypedef } from "../../../c/model.js";
import type { Fn } from "../../../read/model.js";
import type { Release, Slot } from "../../ownership/model.js";
import type { FacadeClass, Guess } from "../model.js";

/** A kind of object that C passes as `void *` or `char *`, so that no type tells it from other memory. */
export interface Kind {
  /** The header's typedef, or one that stands in for it. */
  type: CTypedef;
  pointerType: CType;
  /** What names its class, and stands for it in the names of functions. */
  words: string[];
  release: Release;
  /** `dispose()` stands for these. */
  releasers: Set<Fn>;
  /** Set where its typedef has a class already, which becomes its own. */
  class?: FacadeClass;
  /** Set for `char *`. With `hidesData`, C looks beyond the characters, so that no copy of them will do. */
  text?: { hidesData: boolean; length: Fn | undefined };
}

/** A result or parameter that is an object of a kind, with the verdict on it. */
export interface Use {
  kind: Kind;
  fn: Fn;
  at: number | "result";
  slot: Slot;
  guess?: Guess;
}
