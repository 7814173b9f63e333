// A small record as a result. An FFI takes longer to make a typed array than to make three numbers, and longer to make
// an object than to make a call. So it is told of numbers that C returns in the same places.
import type { CarrierWords, NativeType, Scalar } from "./native.js";
import { scalarSize, writeScalar } from "./scalars.js";

const MOST_WORDS = 3;
/** Windows returns any other small size in memory. */
const SMALL_WORDS: Record<number, Scalar> = { 1: "u8", 2: "u16", 4: "u32" };

/** What the FFI gives: the one word, or an object of them. */
type Given = number | bigint | { a: number | bigint; b: number | bigint; c?: number | bigint };

/** Undefined where the result is no record, or is better off as it is. */
export function resultWords(type: NativeType): Scalar[] | undefined {
  if (!type.endsWith("]") || type.includes("v64")) return undefined;
  const words: Scalar[] = [];
  for (const part of type.split(" ")) {
    const [element, digits] = part.split(/\W/);
    const length = Number(digits);
    const isBytes = element === "u8";
    if (isBytes && length < 8) return SMALL_WORDS[length] && [SMALL_WORDS[length]];
    const count = isBytes ? Math.ceil(length / 8) : length;
    if (words.length + count > MOST_WORDS) return undefined;
    // Literals, which the engine compares by their address.
    words.push(...Array<Scalar>(count).fill(isBytes ? "u64" : element === "f32" ? "f32" : "f64"));
  }
  return words;
}

interface WordLayout {
  types: Scalar[];
  offsets: number[];
  size: number;
}

class ReturnedWords implements CarrierWords {
  readonly size: number;
  readonly #layout: WordLayout;
  readonly #given: Given;

  constructor(layout: WordLayout, given: Given) {
    this.size = layout.size;
    this.#layout = layout;
    this.#given = given;
  }

  copyTo(data: DataView, offset: number): void {
    const { types, offsets } = this.#layout;
    const given = this.#given;
    writeScalar(data, types[0] as Scalar, offset, typeof given === "object" ? given.a : given);
    if (typeof given !== "object") return;
    writeScalar(data, types[1] as Scalar, offset + (offsets[1] as number), given.b);
    if (types[2]) writeScalar(data, types[2], offset + (offsets[2] as number), given.c as number | bigint);
  }
}

/** Turns what the FFI gives for these words into a carrier. */
export function wordReader(types: Scalar[]): (given: unknown) => CarrierWords {
  const layout: WordLayout = { types, offsets: [], size: 0 };
  for (const type of types) {
    layout.offsets.push(layout.size);
    layout.size += scalarSize(type);
  }
  return (given) => new ReturnedWords(layout, given as Given);
}
