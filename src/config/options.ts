/** One binding. Relative paths are taken from the config file's folder. */
export interface BindingOptions extends Overrides {
  /** Paths, or names on the include path. */
  headers: string | string[];
  /** The output folder. Default: `generated/<first header's name>`. */
  out?: string;
  /**
   * The shared library, by name or path. Default: from pkg-config, else the header's name.
   * An object gives one for `linux`, `macos` or `windows`, or for a single target.
   */
  library?: string | Record<string, string>;
  /** How the system's loader opens the library, on Linux and macOS. */
  loading?: Loading;
  /** `.c`, `.cpp`, `.o` and `.a` files to link into the library. */
  sources?: string | string[];
  /** Builds a C shim for `static inline` functions and for what cannot be passed directly. `sources` implies it. */
  shim?: boolean;
  includeDirs?: string | string[];
  /** `"NAME"` or `"NAME=value"`, or an object of names and values. */
  defines?: string[] | Record<string, string | number | true>;
  undefines?: string[];
  pkgConfig?: string | string[];
  /** A triple such as `aarch64-apple-darwin`. Default: this machine. */
  target?: string;
  /** Several triples, or `all`: one folder then serves each of them, and is the same on whichever it is generated. */
  targets?: string | string[];
  /** A compiler whose macros, include path and ABI are used. */
  cc?: string;
  /** `js` writes ES modules and their `.d.ts` files. Default: `ts`. */
  format?: "ts" | "js";
  /** Globs of C functions that also get an `...Async` twin. */
  async?: string | string[];
  /** Globs of the C names to bind. Default: all that the library's own headers declare. */
  include?: string | string[];
  /** Globs of C names to leave out. */
  exclude?: string | string[];
  /** Globs of further header paths whose declarations are bound. */
  includeHeaders?: string | string[];
  /** Globs of header paths whose declarations are left out. */
  excludeHeaders?: string | string[];
  /**
   * The file that holds what was learnt from the library's code. Default: `gen-facade.facts.json` in the output folder.
   * With `false`, the header alone is used.
   */
  facts?: string | false;
  /** Makes a missing `#include` and unknown ownership errors. */
  strict?: boolean;
  /** Where to write a dependency file for Make or Ninja. */
  depfile?: string;
}

export interface Loading {
  /** Libraries that are loaded later, such as its plugins, can use its symbols: `RTLD_GLOBAL`. */
  global?: boolean;
  /** The functions that it calls are looked up at their first use, so some may be missing: `RTLD_LAZY`. */
  lazy?: boolean;
}

/** Corrections to what gen-facade infers. Every key is a C name. */
export interface Overrides {
  /** The prefixes to drop from names. Default: inferred. */
  prefix?: string | string[];
  /** By the C type's name. */
  classes?: Record<string, ClassOverride>;
  /** By the function's name, or a glob. Where several match, an exact name wins. */
  functions?: Record<string, FunctionOverride>;
  /** By the name of a callback's typedef, wherever it is used. */
  callbacks?: Record<string, CallbackOverride>;
  /** Façade names for enums, constants, families of constants (by their prefix) and fields (`type.field`). */
  names?: Record<string, string>;
  /** How the library reports failure; `false` returns every status as it is. */
  errors?: ErrorsOverride | false;
}

export interface ClassOverride {
  name?: string;
  /** The function that releases it; for a struct that the caller allocates, the one that clears it. */
  release?: string;
  /** The producer or initialiser that `new` calls; `false` for none. */
  create?: string | false;
  /** It does not need the handles it was made from. */
  independent?: boolean;
  /** Whether its release waits for the items that point back to it. Default: unless that closes or finishes something. */
  waitsForItems?: boolean;
  /** Whether the constructor also takes the arguments of the handle it is made from. */
  fold?: boolean;
  /** Closes the handle after this many milliseconds without a call; the next call opens it again. */
  idleTimeout?: number;
  /** By the field's C name. */
  fields?: Record<string, FieldOverride>;
}

/** What a closure is given. */
export interface CallbackOverride {
  /** Whether the pointers in a struct that it is given by value last only until it returns. */
  lent?: boolean;
  /** Whether C may give it NULL for a string. */
  givesNull?: boolean;
}

export interface FieldOverride extends CallbackOverride {
  /** The field that counts what it points to, or several whose product does; `false` for none. */
  length?: string | string[] | false;
  /** For a pointer with a count: whether it may be NULL while the count is above 0. */
  nullable?: boolean;
  /** Whether the library may free what it points to, in a struct that the library allocated. */
  freed?: boolean;
}

export interface FunctionOverride {
  name?: string;
  /** The C type whose class it belongs to; `false` makes it a plain function. */
  class?: string | false;
  result?: SlotOverride;
  /** By the parameter's C name, or its position from 0. */
  params?: Record<string, ParamOverride>;
  /** Which results mean failure; `false` for none. `invalid` is a pointer with every bit set. */
  fails?: Failure | "invalid" | false;
  /** Whether a later call with the same keys replaces what C kept of an earlier one. */
  replaces?: boolean;
  /** The statuses that mean that there is no more. Its `try…` twin gives null for them. */
  ends?: (number | string)[];
  /** The out-parameter that receives the code of a failure; `false` for none. */
  code?: string | number | false;
  /** Whether it may leave by `longjmp`, so that a closure must not call it. Default: if it is declared `noreturn`. */
  jumps?: boolean;
}

export type Ownership = "owned" | "borrowed" | "consumed" | "unknown";

export interface SlotOverride {
  /** On an out-parameter, of what is written through it. `release` alone implies `owned`. */
  ownership?: Ownership;
  /** The function that releases it; `free` is the C library's. */
  release?: string;
  /** NULL is an ordinary value. */
  nullable?: boolean;
  /** What the value is in the façade. `pointer` leaves it as in `ffi.ts`. */
  as?: "string" | "utf16" | "strings" | "bytes" | "boolean" | "number" | "bigint" | "pointer";
  /** The parameter that holds its length; for a result also a function that takes the same arguments. */
  length?: string | number | false;
  /** For a lent list of structs: whether each use of an item repeats the call, to see that the list has not moved. */
  moves?: boolean;
  /** For a borrowed handle or a struct with pointers: the handle parameters that it lasts as long as. */
  borrowedFrom?: (string | number)[];
}

export interface ParamOverride extends SlotOverride, CallbackOverride {
  name?: string;
  direction?: "in" | "out" | "inout";
  /** Whether C keeps the buffer, string, handle or callback after the call. */
  kept?: boolean;
  /** How many elements an array must have: a number, a constant, or a function that tells. */
  minLength?: number | string;
  /** Whether a handle that the call consumes is still the caller's when the call fails. */
  keptOnFailure?: boolean;
  /** With `ownership: "consumed"`: the flag among the parameters that says whether it is. */
  when?: string | number;
  /** With `when`: the bit that the flag must have, as a number or the name of a constant. */
  has?: string | number;
  /** With `when`: the value that the flag must be. */
  is?: string | number;
  /** Hides the parameter and passes this: a number, `null`, or the name of a constant. */
  value?: number | string | null;
  /** The enum or family of constants that it takes. */
  enum?: string;
}

/**
 * `errno` is a negative result with the cause in `errno`, and `lastError` is zero with the cause in Windows's
 * `GetLastError()`. A list gives the results that are no failure.
 */
export type Failure = "nonzero" | "negative" | "zero" | "errno" | "lastError" | { unless: (number | string)[] };

export interface ErrorsOverride {
  /** Which statuses mean failure. */
  fails?: Failure;
  /** The function that gives the message for a code, for a handle, or for the last failure. */
  message?: string;
}

/** What a config file exports: one binding or a list. */
export type Config = BindingOptions | BindingOptions[];
