// Reads the targets of a switch or a computed goto.
import type { Image } from "../../binary/image.js";
import type { Term, Unknown } from "./jump-source.js";

export interface Table {
  address: number;
  /** A comparison gives its length. Otherwise it ends before the first entry that makes no sense. */
  isBounded: boolean;
  /** Its entries are whole addresses, as those of a table of functions are too. */
  holdsPointers: boolean;
  /** Each with the address of its entry. */
  entries(): Iterable<[entry: number, target: number]>;
}

const LONGEST_TABLE = 4096;

/** Undefined for a jump whose address comes from no table in the image. */
export function tableOf(source: Term, image: Image): Table | undefined {
  const loaded = source.unknown?.loaded;
  if (!loaded?.from.isAddress) return undefined;
  const { from, size, isSigned } = loaded;
  const holdsPointers = !source.isAddress;
  // gcc may know the index, and still read the entry.
  const index: Unknown | undefined = from.unknown ?? (holdsPointers ? undefined : { id: -1, count: 1 });
  const stride = from.unknown ? from.scale : size;
  if (!index || stride <= 0 || (holdsPointers && size !== 8)) return undefined;
  // MSVC looks up the index in a table of bytes first.
  const inner = index.count === undefined && index.loaded?.size === 1 ? index.loaded.from : undefined;
  const innerCount = inner?.isAddress && inner.scale === 1 ? inner.unknown?.count : undefined;
  const indexes = inner && innerCount ? image.bytesAt(inner.offset).subarray(0, innerCount) : undefined;
  const count = indexes?.length ? indexes.reduce((most, each) => Math.max(most, each)) + 1 : index.count;
  const isBounded = count !== undefined && count > 0 && count <= LONGEST_TABLE;
  return {
    address: from.offset,
    isBounded,
    holdsPointers,
    *entries() {
      const bytes = image.bytesAt(from.offset);
      const length = isBounded ? count : Math.min(index.most ?? LONGEST_TABLE, LONGEST_TABLE);
      for (let at = 0; at < length * stride && at + size <= bytes.length; at += stride) {
        const width = Math.min(size, 6);
        const value = isSigned || size === 8 ? bytes.readIntLE(at, width) : bytes.readUIntLE(at, width);
        const target = holdsPointers ? image.pointerAt(from.offset + at) : value * source.scale + source.offset;
        yield [from.offset + at, typeof target === "number" ? target : -1];
      }
    },
  };
}

/** The pointers that follow each other from an address on. */
export function* pointersFrom(address: number, image: Image): Iterable<number> {
  for (let index = 0; index < LONGEST_TABLE; index++) {
    const pointer = image.pointerAt(address + index * 8);
    if (typeof pointer !== "number") return;
    yield pointer;
  }
}
