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

/** `call` takes the words. `whole` gives the function that takes the records, for bits that a number may not keep. */
export function takingCarriers(
  words: ArgumentWord[],
  call: NativeFunction,
  whole: () => NativeFunction,
): NativeFunction {
  const records = words.filter(({ offset }) => offset === 0).map(({ param }) => param);
  return (...args) => {
    const passed = new Array<unknown>(words.length);
    for (let index = 0; index < words.length; index++) {
      const { param, type, offset } = words[index] as ArgumentWord;
      const value = offset === undefined ? args[param] : (args[param] as CarrierToC).word(type as Scalar, offset);
      if (offset !== undefined && Number.isNaN(value)) return whole()(...args);
      passed[index] = value;
    }
    const result = callWith(call, passed);
    // Until here each has held what its record's pointers lead to.
    for (const param of records) (args[param] as CarrierToC).recycle();
    return result;
  };
}

/** Spreading an array costs half as much as a call. */
function callWith(call: NativeFunction, words: unknown[]): unknown {
  switch (words.length) {
    case 1:
      return call(words[0]);
    case 2:
      return call(words[0], words[1]);
    case 3:
      return call(words[0], words[1], words[2]);
    case 4:
      return call(words[0], words[1], words[2], words[3]);
    default:
      return call(...words);
  }
}
