import { COFF_HEADER_SIZE, MACHINES, type Section, sectionsOf } from "./coff.js";
import type { Arch, SharedLibrary } from "./model.js";
import { entriesOf, lazyLookup, type Reader, stringAt } from "./reader.js";

const [SIGNATURE_POINTER, PE32_PLUS, IS_DLL] = [0x3c, 0x20b, 0x2000];
const [DIRECTORY_COUNT, DIRECTORIES, EXPORTS, IMPORTS] = [108, 112, 0, 1];
const IMPORT_SIZE = 20;

export interface Pe {
  optional: Buffer;
  sections: Section[];
  directory(index: number): [address: number, size: number];
}

export function openPe(file: Reader, arch: Arch): Pe | undefined {
  const stub = file.read(0, 64);
  if (stub.toString("latin1", 0, 2) !== "MZ") return undefined;
  const start = stub.readUInt32LE(SIGNATURE_POINTER) + 4;
  if (file.read(start - 4, 4).toString("latin1") !== "PE\0\0") return undefined;
  const header = file.read(start, COFF_HEADER_SIZE);
  if (header.readUInt16LE(0) !== MACHINES[arch] || !(header.readUInt16LE(18) & IS_DLL)) return undefined;
  const optional = file.read(start + COFF_HEADER_SIZE, header.readUInt16LE(16));
  if (optional.readUInt16LE(0) !== PE32_PLUS) return undefined;
  const directory = (index: number): [address: number, size: number] =>
    index < optional.readUInt32LE(DIRECTORY_COUNT)
      ? [optional.readUInt32LE(DIRECTORIES + index * 8), optional.readUInt32LE(DIRECTORIES + index * 8 + 4)]
      : [0, 0];
  return { optional, sections: sectionsOf(file, start), directory };
}

export function readPe(file: Reader, arch: Arch): SharedLibrary | undefined {
  const pe = openPe(file, arch);
  if (!pe) return undefined;
  const { sections, directory } = pe;
  const bytesAt = (address: number, most: number): Buffer => {
    const section = sections.find((each) => address >= each.address && address < each.address + each.size);
    if (!section) throw new RangeError("an address lies in no section");
    const inside = address - section.address;
    return file.read(section.offset + inside, Math.min(most, section.size - inside));
  };

  const [imports, importsSize] = directory(IMPORTS);
  const dependencies: string[] = [];
  for (const entry of imports ? entriesOf(bytesAt(imports, importsSize), IMPORT_SIZE) : []) {
    if (entry.readUInt32LE(12) === 0) break;
    dependencies.push(stringAt(bytesAt(entry.readUInt32LE(12), 260), 0));
  }
  const [exports, exportsSize] = directory(EXPORTS);
  const table = exports ? bytesAt(exports, exportsSize) : undefined;
  const names = () => (table ? exportedNames(table, exports) : []);
  return { format: "pe", soname: undefined, dependencies, exports: lazyLookup(names) };
}

/** Linkers put the list of names, and the names, inside the range that the directory gives. */
function exportedNames(table: Buffer, address: number): string[] {
  const list = table.readUInt32LE(32) - address;
  const names: string[] = [];
  for (let index = 0; index < table.readUInt32LE(24); index++) {
    names.push(stringAt(table, table.readUInt32LE(list + index * 4) - address));
  }
  return names;
}

/** Some linkers cannot be told to leave out the time. The loader does not use it. */
export function clearTimeStamp(dll: Buffer): void {
  dll.writeUInt32LE(0, dll.readUInt32LE(SIGNATURE_POINTER) + 8);
}
