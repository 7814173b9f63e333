// The pointers that Apple's loader writes: from chains through the data, or from the older lists of opcodes.

import { memoize } from "../memoize.js";
import type { Import } from "./image.js";
import { bytesIn, type Segment, wordAt } from "./layout.js";
import { Cursor } from "./mach-o-trie.js";
import { namesWithin } from "./reader.js";

/** Where the fixups go. Segments come in the order of their commands. */
export interface Fixups {
  segments: Segment[];
  /** The address that the image was linked for. */
  base: number;
  /** Throws once there are more than the file has room for. */
  set(address: number, target: number | Import): void;
  resolve(name: string, library: number, addend: number): number | Import;
}

interface Imports {
  table: Buffer;
  nameAt(offset: number): string;
}

const [ARM64E, PLAIN, PLAIN_OFFSET, ARM64E_USER, ARM64E_USER_24] = [1, 2, 6, 9, 12];
const NO_CHAIN = 0xffff;

export function applyChains(table: Buffer, fixups: Fixups): void {
  const nameAt = namesWithin(table.length);
  const imports = { table, nameAt: memoize((offset: number) => nameAt(table, table.readUInt32LE(12) + offset)) };
  const starts = table.readUInt32LE(4);
  const count = Math.min(table.readUInt32LE(starts), fixups.segments.length);
  for (let segment = 0; segment < count; segment++) {
    const offset = table.readUInt32LE(starts + 4 + segment * 4);
    if (offset === 0) continue;
    const info = table.subarray(starts + offset);
    for (let page = 0; page < info.readUInt16LE(20); page++) {
      const first = info.readUInt16LE(22 + page * 2);
      const address = wordAt(info, 8) + page * info.readUInt16LE(4) + first;
      if (first !== NO_CHAIN) followChain(address, info.readUInt16LE(6), imports, fixups);
    }
  }
}

function followChain(start: number, format: number, imports: Imports, fixups: Fixups): void {
  const isPlain = format === PLAIN || format === PLAIN_OFFSET;
  if (!isPlain && ![ARM64E, ARM64E_USER, ARM64E_USER_24].includes(format)) throw new RangeError("an unknown chain");
  for (let address = start, step = 1; step > 0; address += step) {
    const bytes = bytesIn(fixups.segments, address);
    const [low, high] = [bytes.readUInt32LE(0), bytes.readUInt32LE(4)];
    const isSigned = !isPlain && high >>> 31 === 1;
    if (isPlain ? high >>> 31 : (high >>> 30) & 1) {
      const index = low & (isPlain || format === ARM64E_USER_24 ? 0xffffff : 0xffff);
      fixups.set(
        address,
        chainedImport(imports, index, isPlain ? low >>> 24 : isSigned ? 0 : (high << 13) >> 13, fixups),
      );
    } else {
      const target = isSigned ? low : (high & (isPlain ? 0xf : 0x7ff)) * 2 ** 32 + low;
      fixups.set(address, !isSigned && (format === PLAIN || format === ARM64E) ? target - fixups.base : target);
    }
    step = isPlain ? ((high >>> 19) & 0xfff) * 4 : ((high >>> 19) & 0x7ff) * 8;
  }
}

function chainedImport(
  { table, nameAt }: Imports,
  index: number,
  addend: number,
  { resolve }: Fixups,
): number | Import {
  const [WITH_ADDEND, WIDE] = [2, 3];
  const format = table.readUInt32LE(20);
  const at = table.readUInt32LE(8) + index * (format === WIDE ? 16 : format === WITH_ADDEND ? 8 : 4);
  if (format === WIDE) {
    const name = nameAt(table.readUInt32LE(at + 4));
    return resolve(name, table.readInt16LE(at), addend + wordAt(table, at + 8));
  }
  const name = nameAt(table.readUInt32LE(at) >>> 9);
  const library = table.readUInt8(at) > 0xf0 ? table.readInt8(at) : table.readUInt8(at);
  return resolve(name, library, addend + (format === WITH_ADDEND ? table.readInt32LE(at + 4) : 0));
}

export function applyRebases(opcodes: Buffer, { segments, base, set }: Fixups): void {
  const cursor = new Cursor(opcodes);
  let address = 0;
  const rebase = (count: number, skip: number) => {
    for (let left = count; left > 0; left--, address += 8 + skip)
      set(address, wordAt(bytesIn(segments, address), 0) - base);
  };
  while (!cursor.isAtEnd) {
    const byte = cursor.byte();
    const [opcode, small] = [byte >> 4, byte & 15];
    if (opcode === 0) return;
    if (opcode === 2) address = (segments[small]?.address ?? Number.NaN) + cursor.number();
    else if (opcode === 3) address += cursor.number();
    else if (opcode === 4) address += small * 8;
    else if (opcode === 5) rebase(small, 0);
    else if (opcode === 6) rebase(cursor.number(), 0);
    else if (opcode === 7) rebase(1, cursor.number());
    else if (opcode === 8) rebase(cursor.number(), cursor.number());
  }
}

/** The lazy list ends each entry as if it were the last, so the end is only where the bytes run out. */
export function applyBinds(opcodes: Buffer, { segments, set, resolve }: Fixups): void {
  const cursor = new Cursor(opcodes);
  let [address, name, library, addend] = [0, "", 0, 0];
  const bind = (count: number, skip: number) => {
    for (let left = count; left > 0; left--, address += 8 + skip) set(address, resolve(name, library, addend));
  };
  while (!cursor.isAtEnd) {
    const byte = cursor.byte();
    const [opcode, small] = [byte >> 4, byte & 15];
    if (opcode === 1) library = small;
    else if (opcode === 2) library = cursor.number();
    else if (opcode === 3) library = small === 0 ? 0 : small - 16;
    else if (opcode === 4) name = cursor.text();
    else if (opcode === 6) addend = cursor.number(true);
    else if (opcode === 7) address = (segments[small]?.address ?? Number.NaN) + cursor.number();
    else if (opcode === 8) address += cursor.number();
    else if (opcode === 9) bind(1, 0);
    else if (opcode === 10) bind(1, cursor.number());
    else if (opcode === 11) bind(1, small * 8);
    else if (opcode === 12) bind(cursor.number(), cursor.number());
    else if (opcode > 12) throw new RangeError("an unknown way to bind");
  }
}
