// What Windows' DLLs and object files share.
import { entriesOf, type Reader, stringAt } from "./reader.js";

export const MACHINES = { x64: 0x8664, arm64: 0xaa64 };
export const COFF_HEADER_SIZE = 20;
const [SECTION_SIZE, SYMBOL_SIZE] = [40, 18];
const [HOLDS_CODE, EXTERNAL] = [0x20, 2];

export interface Section {
  name: string;
  /** From the start of the image in memory. */
  address: number;
  offset: number;
  size: number;
  sizeInMemory: number;
  flags: number;
  isCode: boolean;
}

/** `start` is where the COFF header lies. */
export function sectionsOf(file: Reader, start: number): Section[] {
  const header = file.read(start, COFF_HEADER_SIZE);
  const table = file.read(start + COFF_HEADER_SIZE + header.readUInt16LE(16), header.readUInt16LE(2) * SECTION_SIZE);
  return entriesOf(table, SECTION_SIZE).map((section) => ({
    name: stringAt(section.subarray(0, 8), 0),
    address: section.readUInt32LE(12),
    size: section.readUInt32LE(16),
    sizeInMemory: section.readUInt32LE(8),
    offset: section.readUInt32LE(20),
    flags: section.readUInt32LE(36),
    isCode: (section.readUInt32LE(36) & HOLDS_CODE) !== 0,
  }));
}

/** The external symbols that an object file defines. */
export function objectSymbols(file: Reader): { name: string; isCode: boolean }[] {
  const header = file.read(0, COFF_HEADER_SIZE);
  if (!Object.values(MACHINES).includes(header.readUInt16LE(0))) return [];
  const sections = sectionsOf(file, 0);
  const [start, size] = [header.readUInt32LE(8), header.readUInt32LE(12) * SYMBOL_SIZE];
  const table = file.read(start, size);
  const strings = file.read(start + size, file.size - start - size);
  const symbols: ReturnType<typeof objectSymbols> = [];
  for (let at = 0; at < table.length; at += SYMBOL_SIZE * (1 + table.readUInt8(at + 17))) {
    const section = sections[table.readInt16LE(at + 12) - 1];
    const isCommon = table.readInt16LE(at + 12) === 0 && table.readUInt32LE(at + 8) > 0;
    if (table.readUInt8(at + 16) !== EXTERNAL || !(section || isCommon)) continue;
    const isLong = table.readUInt32LE(at) === 0;
    const name = isLong ? stringAt(strings, table.readUInt32LE(at + 4)) : stringAt(table.subarray(at, at + 8), 0);
    symbols.push({ name, isCode: section?.isCode ?? false });
  }
  return symbols;
}
