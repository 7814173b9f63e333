// An ELF file's dynamic symbols, with their versions.
import type { Import } from "./image.js";
import { wordAt } from "./layout.js";
import type { stringAt } from "./reader.js";

/** The tables that the dynamic segment points to. One that is missing is empty. */
export type Tables = (tag: number) => Buffer;

export const SYMBOL_SIZE = 24;
const [DT_HASH, DT_STRTAB, DT_SYMTAB] = [4, 5, 6];
const [DT_GNU_HASH, DT_VERSYM, DT_VERNEED] = [0x6ffffef5, 0x6ffffff0, 0x6ffffffe];
const [STT_FUNC, STT_TLS, STT_GNU_IFUNC, HIDDEN_VERSION] = [2, 6, 10, 0x8000];

export interface DynamicSymbols {
  /** The symbols that can be looked up, and those before them. */
  table: Buffer;
  exported(name: string): number | undefined;
  /** Its address, or its name where another library or a resolver provides it. */
  resolve(index: number): number | Import;
}

export function dynamicSymbols(tables: Tables, nameAt: typeof stringAt): DynamicSymbols {
  const [symbols, strings, versions] = [tables(DT_SYMTAB), tables(DT_STRTAB), tables(DT_VERSYM)];
  const table = symbols.subarray(0, symbolCount(tables) * SYMBOL_SIZE);
  const libraries = librariesByVersion(tables(DT_VERNEED), (offset) => nameAt(strings, offset));
  const nameOf = (index: number) => nameAt(strings, symbols.readUInt32LE(index * SYMBOL_SIZE));
  const versionOf = (index: number) => (versions.length > 0 ? versions.readUInt16LE(index * 2) : 1);
  const addressOf = (index: number) => {
    const type = symbols.readUInt8(index * SYMBOL_SIZE + 4) & 15;
    const isKnown = symbols.readUInt16LE(index * SYMBOL_SIZE + 6) !== 0 && type !== STT_GNU_IFUNC && type !== STT_TLS;
    return isKnown ? wordAt(symbols, index * SYMBOL_SIZE + 8) : undefined;
  };
  const imports = new Map<number, Import>();
  let exports: Map<string, number> | undefined;
  return {
    table,
    exported(name) {
      if (exports) return exports.get(name);
      exports = new Map();
      for (let index = 1; index < table.length / SYMBOL_SIZE; index++) {
        const address = addressOf(index);
        const isLocal = symbols.readUInt8(index * SYMBOL_SIZE + 4) >> 4 === 0;
        if (address && !isLocal && !(versionOf(index) & HIDDEN_VERSION)) exports.set(nameOf(index), address);
      }
      return exports.get(name);
    },
    resolve(index) {
      const known = addressOf(index) ?? imports.get(index);
      if (known !== undefined) return known;
      const [symbol, library] = [nameOf(index), libraries.get(versionOf(index) & ~HIDDEN_VERSION)];
      const found = library === undefined ? { symbol } : { symbol, library };
      imports.set(index, found);
      return found;
    },
  };
}

export function functionsIn(table: Buffer): number[] {
  const starts: number[] = [];
  for (let at = 0; at + SYMBOL_SIZE <= table.length; at += SYMBOL_SIZE) {
    if ((table.readUInt8(at + 4) & 15) === STT_FUNC && table.readUInt16LE(at + 6)) starts.push(wordAt(table, at + 8));
  }
  return starts;
}

/** Only the hash tables say how many there are. */
function symbolCount(tables: Tables): number {
  const hash = tables(DT_GNU_HASH);
  if (hash.length === 0) return tables(DT_HASH).readUInt32LE(4);
  const [bucketCount, first] = [hash.readUInt32LE(0), hash.readUInt32LE(4)];
  const buckets = 16 + hash.readUInt32LE(8) * 8;
  let last = 0;
  for (let index = 0; index < bucketCount; index++) last = Math.max(last, hash.readUInt32LE(buckets + index * 4));
  if (last < first) return first;
  while (!(hash.readUInt32LE(buckets + (bucketCount + last - first) * 4) & 1)) last++;
  return last + 1;
}

function librariesByVersion(needs: Buffer, nameAt: (offset: number) => string): Map<number, string> {
  const libraries = new Map<number, string>();
  let left = HIDDEN_VERSION;
  for (let at = 0, step = needs.length; step > 0 && left-- > 0; at += step) {
    const library = nameAt(needs.readUInt32LE(at + 4));
    let version = at + needs.readUInt32LE(at + 8);
    for (let count = needs.readUInt16LE(at + 2); count > 0 && left-- > 0; count--) {
      libraries.set(needs.readUInt16LE(version + 6), library);
      version += needs.readUInt32LE(version + 12);
    }
    step = needs.readUInt32LE(at + 12);
  }
  return libraries;
}
