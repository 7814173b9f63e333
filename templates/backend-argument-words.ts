// Small records as arguments. While everything fits in the registers, C cannot tell a record from the numbers in its
// registers, and an FFI takes those at a fraction of the cost.
import { host, isWindows } from "./host.js";
import type { CarrierToC, NativeFunction, NativeType, Scalar } from "./native.js";

interface ArgumentWord {
  param: number;
  type: NativeType;
  /** Where in its record it is. Undefined for an argument that is no record. */
  offset: number | undefined;
}

/** System V gives each eight bytes a register, and arm64 each float. Undefined for a record that goes in memory. */
function registersOf(type: NativeType, param: number): ArgumentWord[] | undefined {
  if (!type.endsWith("]")) return [{ param, type, offset: undefined }];
  const words: ArgumentWord[] = [];
  let offset = 0;
  for (const part of type.split(" ")) {
    const [element = "", length] = part.split(/\W/);
    const end = offset + (Number(element.slice(1)) / 8) * Number(length);
    if (element === "u8" && end > 16) return undefined;
    const isSingle = element === "f32" && host.process.arch === "arm64";
    const word: Scalar = element === "u8" ? "u64" : isSingle ? "f32" : "f64";
    for (; offset < end; offset += isSingle ? 4 : 8) words.push({ param, type: word, offset });
  }
  return words;
}

/** Undefined unless there is a record among them, and all have registers. */
export function argumentWords(result: NativeType, params: NativeType[]): ArgumentWord[] | undefined {
  if (isWindows || params.includes("...") || !params.some((type) => type.endsWith("]"))) return undefined;
  const lists = params.map(registersOf);
  if (!lists.every((list) => list !== undefined)) return undefined;
  const words = lists.flat();
  const floats = words.filter(({ type }) => type.startsWith("f")).length;
  // On x64 the address of a large result takes the first.
  const integers = host.process.arch === "arm64" ? 8 : registersOf(result, 0) ? 6 : 5;
  return floats <= 8 && words.length - floats <= integers ? words : undefined;
}

/**
 * `call` takes the words. `whole` gives the function that takes the records, for bits that a number may not keep.
 * `read` is given what `call` returns.
 */
export function takingCarriers(
  words: ArgumentWord[],
  call: NativeFunction,
  whole: () => NativeFunction,
  read?: (given: unknown) => unknown,
): NativeFunction {
  const records = words.filter(({ offset }) => offset === 0).map(({ param }) => param);
  return (...args) => {
    const result = callWith(call, words, args);
    if (result === INEXACT) return whole()(...args);
    // Until here each has held what its record's pointers lead to.
    for (let index = 0; index < records.length; index++) (args[records[index] as number] as CarrierToC).recycle();
    return read ? read(result) : result;
  };
}

/** In place of a word that looks like NaN, and of the result of a call that was not made for that reason. */
const INEXACT = {};

function wordAmong({ param, type, offset }: ArgumentWord, args: unknown[]): unknown {
  if (offset === undefined) return args[param];
  const value = (args[param] as CarrierToC).word(type as Scalar, offset);
  return Number.isNaN(value) ? INEXACT : value;
}

/** Making an array and spreading it costs as much as a call. */
function callWith(call: NativeFunction, words: ArgumentWord[], args: unknown[]): unknown {
  const count = words.length;
  if (count > 4) {
    const passed = words.map((word) => wordAmong(word, args));
    return passed.includes(INEXACT) ? INEXACT : call(...passed);
  }
  const a = wordAmong(words[0] as ArgumentWord, args);
  const b = count > 1 && wordAmong(words[1] as ArgumentWord, args);
  const c = count > 2 && wordAmong(words[2] as ArgumentWord, args);
  const d = count > 3 && wordAmong(words[3] as ArgumentWord, args);
  if (a === INEXACT || b === INEXACT || c === INEXACT || d === INEXACT) return INEXACT;
  if (count > 2) return count === 3 ? call(a, b, c) : call(a, b, c, d);
  return count === 1 ? call(a) : call(a, b);
}
