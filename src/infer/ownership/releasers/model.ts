import type { Ending, Fn, Handle, Site } from "../../../read/model.js";
import type { Survey } from "../survey.js";

/** All that the rules which decide may ask about a library. */
export interface Library extends Survey {
  releasers(type: Handle): TypeReleasers;
  memory: MemoryReleasers;
  /** The releaser that suits an output by its type and the producer's name, bound or not. */
  likelyReleaser(site: Site): Ending | undefined;
  /** Its types derive from one counted root, which comes with firm conventions. */
  hasObjectSystem: boolean;
}

export interface Counting {
  ref: Fn | undefined;
  /** A function that drops a reference under a name that otherwise means something else. */
  unref: Ending | undefined;
  /** A new object's reference goes to the first function that is given it. */
  floating: boolean;
  /** `release` undoes an `acquire`, `lock` or `request` here. */
  lockable: boolean;
}

export interface TypeReleasers extends Counting {
  /** Best first. */
  release: Ending[];
  /** Best first. They free what a struct holds, and not the struct. */
  clear: Ending[];
  /** Some function with `init` in its name takes one. */
  initialised: boolean;
  /** Some function is named for ending one, be it usable or not. */
  hasEndings: boolean;
  /** Why a function that looks like a releaser was passed over. */
  doubts: string[];
  /** The config says that the C library's `free` releases it. */
  libc?: boolean;
  /** Its releaser is that of the type it derives from. */
  inherited?: boolean;
  /** Its releasers take a `T **`, and version 0.1.0 left them to the program, which may also make the struct itself. */
  isLate?: boolean;
  /** Those that would be such releasers, if nothing else releases it. */
  byAddress?: Ending[];
  /** The inferred releasers, where the config names another. */
  displaced?: Ending[];
}

export interface MemoryReleasers {
  /** The one named after the same thing as the producer: `freeWebPage` for `retrieveWebPage`. */
  twin(site: Site): Ending | undefined;
  /** The library's `free` for this kind of pointer. */
  general(site: Site): Ending | undefined;
  /** Whether a library that this one is built on has a `free`, which may be the one that its strings need. */
  foreign: boolean;
  /** Whether no other function frees lists of this type. */
  isOnlyOfLists(site: Site): boolean;
  /** Whether the library has a `free` of its own, as against that of one of its types. */
  any: boolean;
}
