// What a library's functions do, in terms that hold on every platform. Whatever is left out has no answer.

/** A result, or the pointer that a function writes through a parameter. NULL is never counted. */
export interface OutputFacts {
  /**
   * - `fresh`: the call allocated it.
   * - `reference`: the call added to the count that its releaser takes from. It may be fresh on other calls.
   * - `static`: it lies in the library's own image, or the library holds it in a variable.
   * - `part`: it lies in the argument `of`, or that argument holds it.
   * - `argument`: it is the argument `of`.
   */
  is: "fresh" | "reference" | "static" | "part" | "argument";
  of?: number;
  /** It is fresh, but an argument or the library also points to it, or `maybe` since it was given to unknown code. */
  alsoStored?: true | "maybe";
  /** The functions that take its type and really free it, best first. `free` is the C library's. */
  freedBy?: string[];
}

/** Where a pointer is stored: in another argument, in what the call gives out, or in the library's variables. */
export type Holder = number | "result" | "library";

export interface ParamFacts {
  /**
   * - `used`: nothing points to it once the call has returned.
   * - `freed`: the call frees it, or takes one from its count.
   * - `stored`: something points to it afterwards, with no reference of its own.
   * - `referenced`: the call adds to its count, and may store it.
   */
  fate?: "used" | "freed" | "stored" | "referenced";
  /** It is freed on some paths only. */
  sometimes?: true;
  /** Where it is stored. An index may be that of an out-parameter. */
  holder?: Holder;
  /** Whether the holder's releaser frees it. */
  freedWithHolder?: boolean;
  /** It is stored in one fixed field or variable, so the next call puts another in its place and C forgets it. */
  inPlace?: true;
  /** Whether what it points to is read before it is written. */
  readFirst?: boolean;
  /** How much is written through it, in units of the type that it points to. */
  writes?: "nothing" | "one" | "array";
  /** It is tested for NULL before any use, and the function goes on or returns if it is. */
  nullTested?: true;
  /** On a `T **`: the pointer that is written through it. */
  out?: OutputFacts;
  /** On a `T **`: the pointer that it holds when the call starts is freed. */
  freesTarget?: true;
}

export interface FunctionFacts {
  result?: OutputFacts;
  /** By the parameter's index. */
  params?: Record<number, ParamFacts>;
  /** Every value that an integer result can have, in rising order. */
  returns?: number[];
  /** It can reach `longjmp`, with no `setjmp` on the way. With `always`, it never returns. */
  jumps?: "always" | "sometimes";
  /** By index, what its debug information calls the parameters that the header leaves unnamed. They are only shown. */
  names?: Record<number, string>;
}
