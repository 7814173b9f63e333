import type { Arch, SharedLibrary } from "./model.js";
import { entriesOf, lazyLookup, type Reader, stringAt } from "./reader.js";

const ELF64_LITTLE_ENDIAN = "7f454c460201";
const MACHINES = { x64: 62, arm64: 183 };
const [ET_DYN, SHT_DYNAMIC, SHT_DYNSYM, DT_NEEDED, DT_SONAME] = [3, 6, 11, 1, 14];
const [SECTION_SIZE, SYMBOL_SIZE, DYNAMIC_SIZE] = [64, 24, 16];

/** Undefined for what is no shared library for that processor. */
export function elfHeader(file: Reader, arch: Arch): Buffer | undefined {
  const header = file.read(0, 64);
  if (header.toString("hex", 0, 6) !== ELF64_LITTLE_ENDIAN) return undefined;
  return header.readUInt16LE(0x10) === ET_DYN && header.readUInt16LE(0x12) === MACHINES[arch] ? header : undefined;
}

/** Reads only the dynamic sections. */
export function readElf(file: Reader, arch: Arch): SharedLibrary | undefined {
  const header = elfHeader(file, arch);
  if (!header) return undefined;
  const table = file.read(header.readBigUInt64LE(0x28), header.readUInt16LE(0x3c) * SECTION_SIZE);
  const sections = entriesOf(table, SECTION_SIZE);
  const ofType = (type: number) => sections.find((section) => section.readUInt32LE(4) === type);
  const contents = (section: Buffer | undefined) =>
    section ? file.read(section.readBigUInt64LE(0x18), section.readBigUInt64LE(0x20)) : Buffer.alloc(0);

  const symbolSection = ofType(SHT_DYNSYM);
  const symbols = contents(symbolSection);
  const strings = contents(symbolSection && sections[symbolSection.readUInt32LE(0x28)]);
  const tags = entriesOf(contents(ofType(SHT_DYNAMIC)), DYNAMIC_SIZE);
  const names = (type: number) =>
    tags.filter((tag) => tag.readUInt32LE(0) === type).map((tag) => stringAt(strings, tag.readUInt32LE(8)));
  return {
    format: "elf",
    soname: names(DT_SONAME)[0],
    dependencies: names(DT_NEEDED),
    exports: lazyLookup(() => definedNames(symbols, strings)),
  };
}

function definedNames(symbols: Buffer, strings: Buffer): string[] {
  // Slices of one string are far cheaper than a string for each of thousands of symbols.
  const text = strings.toString("latin1");
  if (!text.endsWith("\0")) return [];
  const names: string[] = [];
  for (let offset = 0; offset + SYMBOL_SIZE <= symbols.length; offset += SYMBOL_SIZE) {
    if (symbols.readUInt16LE(offset + 6) === 0) continue;
    const start = symbols.readUInt32LE(offset);
    names.push(text.slice(start, text.indexOf("\0", start)));
  }
  return names;
}
