// What generated code takes each function to do with pointers. It goes into the folder's manifest, so that an audit
// checks the very code that runs, and needs neither the headers nor the flags that it was made with.

/** A result or a parameter. */
export interface AssumedSlot {
  name?: string;
  /** Its position in the native call, and in the C function that a macro calls, where they are not its own. */
  arg?: number;
  real?: number;
  /** The verdict on a result, or on the pointer that is written through a parameter. */
  gives?: "owned" | "borrowed" | "unknown";
  /** The verdict on an argument that is C's memory. */
  takes?: "borrowed" | "consumed" | "unknown";
  /** How long an argument that is JavaScript's memory stays. `struct`: as long as a struct that the call fills. */
  lends?: "call" | "struct" | "kept";
  /** The handle type. Plain memory has none. */
  type?: string;
  /** What releases it, or would if it were owned. */
  release?: string;
  /** The program gets a copy, and never the pointer. */
  copied?: true;
  /** It is a struct by value that holds the pointer. */
  byValue?: true;
  /** The call does nothing but release it, or add a reference to it. */
  does?: "release" | "refer";
  /** The native position of the flag under which it is consumed. */
  when?: number;
  /** In decimal: the bit that this flag must have, or the value that it must be. Otherwise it must be set. */
  has?: string;
  is?: string;
  /** It is still the caller's after a failure. */
  spared?: true;
  /** Of the struct that it points to, where the caller may provide one. */
  size?: number;
  writable?: true;
  /** For a buffer: `true` if a hidden length goes with it, or else the parameter that might be one. */
  counter?: true | string;
  /** An audit has found that nothing better than `unknown` can be said. */
  settled?: true;
  /** JavaScript's memory that is passed as an address: one block, or a table of strings. */
  packed?: "block" | "table";
}

export interface AssumedFunction {
  /** As the facts file has it, for the real function. */
  signature?: string;
  /** Where it is not the function's name. */
  symbol?: string;
  /** For a macro, the function that it calls. */
  calls?: string;
  /** The façade throws when it fails. */
  throws?: true | undefined;
  /** Which integer results are failures. */
  fails?: "negative" | "zero" | "nonzero";
  callsBack?: true;
  /** It ends the objects behind `...` too. */
  endsAll?: true;
  /** A later call replaces what is kept, if the arguments at these native positions are the same: `0,2`. */
  replacedBy?: string;
  result?: AssumedSlot;
  params: (AssumedSlot | undefined)[];
}

export interface AssumedType {
  /** Every function that only releases it, the usual one first. */
  releasers: string[];
  counted?: true;
  /** Its objects do not hold those that they were made from. */
  independent?: true;
}

/** The function or field, what is assumed, and where an audit can confirm it, the slot and what it must see. */
export type AssumedGuess = [about: string, assumes: string, at?: number, confirmedBy?: "used" | "kept" | "fits"];

/** In the manifest. */
export interface Assumptions {
  /** The variable that points to the library, by which a bundled copy of the folder is known. */
  variable: string;
  /** By name. Plain memory is `void`. */
  types: Record<string, AssumedType>;
  /** Each a line of `assumedLine`. */
  functions: Record<string, string>;
  guesses: AssumedGuess[];
}

const NUMBERS = new Set(["arg", "real", "when", "size"]);

/** `signature | the function's fields | the result's | each parameter's`, each as `key` or `key=value`. */
export function assumedLine(assumed: AssumedFunction): string {
  const { signature = "", result, params } = assumed;
  let line = `${signature}|${wordsOf(assumed)}|${wordsOf(result)}`;
  for (const param of params) line += `|${wordsOf(param)}`;
  let end = line.length;
  while (line[end - 1] === "|") end--;
  return line.slice(0, end);
}

function wordsOf(fields: object | undefined): string {
  let words = "";
  for (const key in fields) {
    const value = (fields as Record<string, unknown>)[key];
    if (value === undefined || key === "signature" || key === "result" || key === "params") continue;
    words += `${words && " "}${value === true ? key : `${key}=${value}`}`;
  }
  return words;
}

export function assumedFunction(line: string): AssumedFunction {
  const [signature, ...parts] = line.split("|");
  const [own, result, ...params] = parts.map((words) => {
    const entries = words.split(" ").map((word) => {
      const [key = "", value] = word.split("=");
      return [key, value === undefined || (NUMBERS.has(key) ? Number(value) : value)];
    });
    return words ? Object.fromEntries(entries) : undefined;
  });
  return { signature, ...own, result, params };
}
