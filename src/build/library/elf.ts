import { closeSync, openSync, readSync } from "node:fs";

export interface SharedObject {
  soname: string | undefined;
  exports(symbol: string): boolean;
}

const ELF64_LITTLE_ENDIAN = "7f454c460201";
const [SHT_DYNAMIC, SHT_DYNSYM, DT_SONAME] = [6, 11, 14];
const [SECTION_SIZE, SYMBOL_SIZE, DYNAMIC_SIZE] = [64, 24, 16];

/** Reads only the dynamic sections. Undefined for any other kind of file, such as a linker script. */
export function readSharedObject(path: string): SharedObject | undefined {
  let descriptor: number | undefined;
  try {
    const file = openSync(path, "r");
    descriptor = file;
    return parse((offset, size) => {
      const bytes = Buffer.alloc(Number(size));
      readSync(file, bytes, 0, bytes.length, Number(offset));
      return bytes;
    });
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function parse(read: (offset: bigint, size: bigint | number) => Buffer): SharedObject | undefined {
  const header = read(0n, 64);
  if (header.toString("hex", 0, 6) !== ELF64_LITTLE_ENDIAN) return undefined;
  const sections = entries(read(header.readBigUInt64LE(0x28), header.readUInt16LE(0x3c) * SECTION_SIZE), SECTION_SIZE);
  const ofType = (type: number) => sections.find((section) => section.readUInt32LE(4) === type);
  const contents = (section: Buffer | undefined) =>
    section ? read(section.readBigUInt64LE(0x18), section.readBigUInt64LE(0x20)) : Buffer.alloc(0);

  const symbolSection = ofType(SHT_DYNSYM);
  const strings = contents(symbolSection && sections[symbolSection.readUInt32LE(0x28)]).toString("latin1");
  const stringAt = (offset: number) => strings.slice(offset, strings.indexOf("\0", offset));

  const symbols = contents(symbolSection);
  let defined: Set<string> | undefined;
  const exports = (symbol: string): boolean => {
    defined ??= new Set(definedNames(symbols).map(stringAt));
    return defined.has(symbol);
  };
  const soname = entries(contents(ofType(SHT_DYNAMIC)), DYNAMIC_SIZE).find((tag) => tag.readUInt32LE(0) === DT_SONAME);
  return { soname: soname && stringAt(soname.readUInt32LE(8)), exports };
}

/** As offsets in the table of strings. */
function definedNames(symbols: Buffer): number[] {
  const names: number[] = [];
  for (let offset = 0; offset + SYMBOL_SIZE <= symbols.length; offset += SYMBOL_SIZE) {
    if (symbols.readUInt16LE(offset + 6) !== 0) names.push(symbols.readUInt32LE(offset));
  }
  return names;
}

function entries(table: Buffer, size: number): Buffer[] {
  return Array.from({ length: table.length / size }, (_, index) => table.subarray(index * size, (index + 1) * size));
}
