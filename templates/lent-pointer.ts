// One pointer in a struct that a closure is given, with a copy of what it led to at the time.
import { host } from "./host.js";
import { addressOfBytes, copyBytes, malloc, readPointer } from "./memory.js";
import { poke } from "./native.js";
import type { Pointer, View } from "./pointer.js";
import { canProbe, isStaticMemory, probeBytes, probeText } from "./probe.js";
import { addressOf } from "./record.js";

/** With neither `isText` nor `counts`, nothing tells how much is there. */
export interface PointerInStruct {
  offset: number;
  isText?: true;
  /** The paths of the fields whose product, times `size`, is its length in bytes. */
  counts?: string[][];
  size?: number;
  /** The offset of the pointer at which its text may end. */
  end?: number;
  /** Its bytes may be another member's number. */
  inUnion?: true;
  /** C may be given a copy in its place. C might free one that is `writable`. */
  copy?: "const" | "writable";
}

const MOST_COPIED = 2 ** 20;

export function wordAt(view: View, offset: number): bigint {
  return readPointer((addressOf(view) + BigInt(offset)) as Pointer) ?? 0n;
}

export class LentPointer {
  readonly place: PointerInStruct;
  readonly address: bigint;
  /** What it led to, with a NUL behind that. */
  bytes: Uint8Array | undefined;
  /** What C gets in its place, once that is settled. */
  standIn: { address: bigint; memory?: Uint8Array } | undefined;
  readonly #counted: number | undefined;
  readonly #canBeReplaced: boolean;
  #isStatic: boolean | undefined;

  /** Undefined if the struct has no address there. None is in the first page, or has its top byte set. */
  static in(view: View, place: PointerInStruct): LentPointer | undefined {
    const address = wordAt(view, place.offset);
    if (address < 4096n || address >= 1n << 56n) return undefined;
    const mayBeNumber = place.inUnion || (!place.isText && !place.counts);
    return mayBeNumber && canProbe() && !probeBytes(address, 1) ? undefined : new LentPointer(view, place, address);
  }

  private constructor(view: View, place: PointerInStruct, address: bigint) {
    this.place = place;
    this.address = address;
    this.#counted = countedBytes(view, place);
    const bytes = contentsAt(address, view, place);
    if (bytes) {
      this.bytes = new Uint8Array(bytes.length + 1);
      this.bytes.set(bytes);
    }
    this.#canBeReplaced = Boolean(bytes && place.copy && (!place.inUnion || startsText(address, bytes)));
  }

  /** Whether the struct still has this pointer, and the same count of it. */
  isIn(view: View): boolean {
    return wordAt(view, this.place.offset) === this.address && countedBytes(view, this.place) === this.#counted;
  }

  /** Whether it can be followed for good, and leads to what it did. */
  get lasts(): boolean {
    this.#isStatic ??= isStaticMemory(this.address);
    const { bytes } = this;
    if (!this.#isStatic || !bytes || !this.#canBeReplaced) return this.#isStatic;
    const length = this.#counted ?? bytes.length;
    return probeBytes(this.address, length)?.every((byte, at) => byte === bytes[at]) === true;
  }

  get canBeReplaced(): boolean {
    return this.#canBeReplaced;
  }

  /** Points the field of `view` at a copy. */
  replaceIn(view: View): void {
    const bytes = this.bytes as Uint8Array;
    if (!this.standIn && this.place.copy === "writable" && !this.place.inUnion) {
      this.standIn = { address: malloc(bytes.length) };
      copyBytes(this.standIn.address, bytes, bytes.length);
    } else if (!this.standIn) {
      // With the same low byte, it has the alignment of the original, and a one-byte member of a union keeps its value.
      const memory = new Uint8Array(bytes.length + 256);
      const start = BigInt.asUintN(8, this.address - addressOfBytes(memory));
      memory.set(bytes, Number(start));
      this.standIn = { address: addressOfBytes(memory) + start, memory };
    }
    poke(addressOf(view) + BigInt(this.place.offset), "u64", this.standIn.address);
  }
}

function countedBytes(view: View, { counts, size = 1 }: PointerInStruct): number | undefined {
  const countAt = (path: string[]): number =>
    Number(path.reduce<unknown>((at, key) => Reflect.get(at as View, key), view));
  return counts?.reduce((product, path) => product * countAt(path), size);
}

function contentsAt(address: bigint, view: View, place: PointerInStruct): Uint8Array | undefined {
  const spanned = place.end === undefined ? -1 : Number(wordAt(view, place.end) - address);
  const span = spanned >= 0 && spanned <= MOST_COPIED ? probeBytes(address, spanned) : undefined;
  if (span) return span;
  const length = countedBytes(view, place) ?? -1;
  if (length >= 0) return length <= MOST_COPIED ? probeBytes(address, length) : undefined;
  return place.isText ? probeText(address, MOST_COPIED) : undefined;
}

/** Few numbers are the address of anything, and hardly any that of the start of some printable text. */
function startsText(address: bigint, bytes: Uint8Array): boolean {
  const isPrintable = (byte: number): boolean => (byte >= 32 && byte !== 127) || (byte >= 9 && byte <= 13);
  if (bytes.length === 0 || !bytes.every(isPrintable)) return false;
  if (address % 16n !== 0n && isPrintable(probeBytes(address - 1n, 1)?.[0] ?? 0)) return false;
  return !new host.TextDecoder("utf-8", {}).decode(bytes).includes(String.fromCharCode(0xfffd));
}
