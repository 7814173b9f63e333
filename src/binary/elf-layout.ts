// Lays out an ELF file by its program headers, as the loader does. Sections only refine that, and may be gone.
import { elfHeader } from "./elf.js";
import { type DynamicSymbols, dynamicSymbols, functionsIn, SYMBOL_SIZE } from "./elf-symbols.js";
import { THREAD_OFFSET_FINDER } from "./image.js";
import { bytesIn, type Layout, MOST_SPANS, type Segment, wordAt } from "./layout.js";
import type { Arch } from "./model.js";
import { entriesOf, namesWithin, type Reader, stringAt } from "./reader.js";

const [PROGRAM_SIZE, SECTION_SIZE, DYNAMIC_SIZE, RELOCATION_SIZE] = [56, 64, 16, 24];
const [PT_LOAD, PT_DYNAMIC, PT_GNU_EH_FRAME, PT_GNU_RELRO] = [1, 2, 0x6474e550, 0x6474e552];
const [PF_X, PF_W, SHT_SYMTAB, SHF_ALLOC, SHF_WRITE_OR_EXECUTE] = [1, 2, 2, 2, 5];
const [DT_NEEDED, DT_PLTRELSZ, DT_STRTAB, DT_RELA, DT_RELASZ, DT_RPATH] = [1, 2, 5, 7, 8, 15];
const [DT_JMPREL, DT_RUNPATH, DT_RELRSZ, DT_RELR] = [23, 29, 35, 36];
const RELOCATIONS = {
  x64: { absolute: 1, data: 6, jump: 7, relative: 8, threadOffset: 36 },
  arm64: { absolute: 257, data: 1025, jump: 1026, relative: 1027, threadOffset: 1031 },
};

export function elfLayout(file: Reader, arch: Arch, folder: string): Layout | undefined {
  const header = elfHeader(file, arch);
  if (!header) return undefined;
  const whole = file.read(0, file.size);
  const table = file.read(wordAt(header, 0x20), Math.min(header.readUInt16LE(0x38), MOST_SPANS) * PROGRAM_SIZE);
  const ofType = (type: number) =>
    entriesOf(table, PROGRAM_SIZE)
      .filter((entry) => entry.readUInt32LE(0) === type)
      .map((entry) => {
        const [offset, held] = [wordAt(entry, 8), wordAt(entry, 32)];
        if (offset < 0 || held < 0 || offset + held > whole.length) throw new RangeError("the file is cut short");
        const bytes = whole.subarray(offset, offset + held);
        return { address: wordAt(entry, 16), size: wordAt(entry, 40), flags: entry.readUInt32LE(4), bytes };
      });
  const segments = ofType(PT_LOAD);
  const tags = tagsIn(ofType(PT_DYNAMIC)[0]?.bytes ?? Buffer.alloc(0));
  const tables = (tag: number) => bytesIn(segments, tags.get(tag)?.[0] ?? -1);
  const sized = (tag: number, size: number) => tables(tag).subarray(0, tags.get(size)?.[0] ?? 0);
  const names = (tag: number) => (tags.get(tag) ?? []).map((offset) => stringAt(tables(DT_STRTAB), offset));
  const symbols = dynamicSymbols(tables, namesWithin(file.size));
  const sections = sectionsOf(whole);
  const symbolTable = sections.find(({ type }) => type === SHT_SYMTAB)?.bytes;

  const layout: Layout = {
    dependencies: names(DT_NEEDED),
    searchFolders: names(tags.has(DT_RUNPATH) ? DT_RUNPATH : DT_RPATH)
      .slice(0, 1)
      .flatMap((list) => list.split(":").filter(Boolean))
      .map((path) => path.replace(/\$ORIGIN\b|\$\{ORIGIN\}/, () => folder)),
    segments,
    regions: [
      ...[...sections.filter(({ isConstant }) => isConstant), ...ofType(PT_GNU_RELRO)].map(({ address, size }) => ({
        address,
        size,
        region: "constant" as const,
      })),
      ...segments.map(({ address, size, flags }) => ({
        address,
        size,
        region: flags & PF_X ? ("code" as const) : flags & PF_W ? ("writable" as const) : ("constant" as const),
      })),
    ],
    exported: symbols.exported,
    pointers: new Map(),
    importSlots: new Set(),
    starts: [
      ...functionsIn(symbols.table),
      ...(symbolTable ? functionsIn(symbolTable.subarray(SYMBOL_SIZE)) : []),
      ...ofType(PT_GNU_EH_FRAME).slice(0, 1).flatMap(unwoundFunctions),
    ],
  };
  relocate(layout, sized(DT_RELA, DT_RELASZ), symbols, arch);
  relocate(layout, sized(DT_JMPREL, DT_PLTRELSZ), symbols, arch);
  relocatePacked(layout, sized(DT_RELR, DT_RELRSZ), whole.length / 8);
  return layout;
}

function tagsIn(dynamic: Buffer): Map<number, number[]> {
  const MOST_TAGS = 4096;
  const tags = new Map<number, number[]>();
  for (const entry of entriesOf(dynamic.subarray(0, MOST_TAGS * DYNAMIC_SIZE), DYNAMIC_SIZE)) {
    const tag = wordAt(entry, 0);
    if (tag === 0) break;
    if (!tags.get(tag)?.push(wordAt(entry, 8))) tags.set(tag, [wordAt(entry, 8)]);
  }
  return tags;
}

/** Constants may share a segment with code, and only the sections tell them apart. */
function sectionsOf(whole: Buffer) {
  const start = wordAt(whole, 0x28);
  const size = start > 0 ? Math.min(whole.readUInt16LE(0x3c), MOST_SPANS / 2) * SECTION_SIZE : 0;
  return entriesOf(whole.subarray(start, start + size), SECTION_SIZE).map((section) => ({
    type: section.readUInt32LE(4),
    isConstant: (section.readUInt32LE(8) & (SHF_ALLOC | SHF_WRITE_OR_EXECUTE)) === SHF_ALLOC,
    address: wordAt(section, 16),
    size: wordAt(section, 32),
    bytes: whole.subarray(wordAt(section, 24), wordAt(section, 24) + wordAt(section, 32)),
  }));
}

/** From the search table of .eh_frame_hdr, in the one encoding that linkers write. */
function unwoundFunctions({ address, bytes }: Segment): number[] {
  if (bytes.length < 12 || bytes.toString("hex", 0, 4) !== "011b033b") return [];
  const length = Math.min(bytes.readUInt32LE(8), (bytes.length - 12) >> 3);
  return Array.from({ length }, (_, index) => address + bytes.readInt32LE(12 + index * 8));
}

function relocate({ pointers, importSlots }: Layout, table: Buffer, symbols: DynamicSymbols, arch: Arch): void {
  const { absolute, data, jump, relative, threadOffset } = RELOCATIONS[arch];
  for (let at = 0; at + RELOCATION_SIZE <= table.length; at += RELOCATION_SIZE) {
    const [address, type, addend] = [wordAt(table, at), table.readUInt32LE(at + 8), wordAt(table, at + 16)];
    if (type === relative) pointers.set(address, addend);
    else if (type === threadOffset) pointers.set(address, THREAD_OFFSET_FINDER);
    else if (type === absolute || type === data || type === jump) {
      const target = symbols.resolve(table.readUInt32LE(at + 12));
      pointers.set(address, typeof target === "number" ? target + addend : target);
    }
    if (type === data || type === jump || type === threadOffset) importSlots.add(address);
  }
}

/** RELR: an address, and then maps with a bit for each of the 63 words that follow. */
function relocatePacked({ pointers, segments }: Layout, table: Buffer, most: number): void {
  let [next, left] = [0, most];
  const add = (address: number) => {
    if (left-- < 0) throw new RangeError("it has more pointers than words");
    pointers.set(address, wordAt(bytesIn(segments, address), 0));
  };
  for (let at = 0; at + 8 <= table.length; at += 8) {
    if (table.readUInt8(at) & 1) {
      for (let bit = 1; bit < 64; bit++, next += 8) if ((table.readUInt8(at + (bit >> 3)) >> (bit & 7)) & 1) add(next);
    } else {
      add(wordAt(table, at));
      next = wordAt(table, at) + 8;
    }
  }
}
