import { findInTrie } from "./mach-o-trie.js";
import type { Arch, SharedLibrary } from "./model.js";
import { entriesOf, lazyLookup, partOf, type Reader, stringAt } from "./reader.js";

const [MAGIC, FAT_MAGIC, FAT_MAGIC_64] = [0xfeedfacf, 0xcafebabe, 0xcafebabf];
const PROCESSORS = { x64: 0x01000007, arm64: 0x0100000c };
/** A library, a plug-in and a library's stub. */
const FILE_TYPES = [6, 8, 9];
const [LC_SYMTAB, LC_ID_DYLIB, LC_DYLD_EXPORTS_TRIE] = [0x2, 0xd, 0x80000033];
export const LC_DYLD_INFO = [0x22, 0x80000022];
/** Plainly, weakly, to pass on, and upward. */
const LC_LOAD_DYLIB = [0xc, 0x80000018, 0x8000001f, 0x80000023];
const [HEADER_SIZE, SYMBOL_SIZE] = [32, 16];

export interface MachO {
  /** The part for the processor. */
  file: Reader;
  ofType(...types: number[]): Buffer[];
  /** The table whose offset and length a command has `at` some place. */
  contents(command: Buffer | undefined, at: number, unit?: number): Buffer | undefined;
  dependencies: string[];
  trie: Buffer | undefined;
}

const nameIn = (command: Buffer) => stringAt(command, command.readUInt32LE(8));

export function openMachO(whole: Reader, arch: Arch): MachO | undefined {
  const file = sliceFor(whole, arch);
  if (!file) return undefined;
  const header = file.read(0, HEADER_SIZE);
  if (header.readUInt32LE(0) !== MAGIC || header.readUInt32LE(4) !== PROCESSORS[arch]) return undefined;
  if (!FILE_TYPES.includes(header.readUInt32LE(12))) return undefined;
  const commands = loadCommands(file.read(HEADER_SIZE, header.readUInt32LE(20)));
  const ofType = (...types: number[]) => commands.filter((command) => types.includes(command.readUInt32LE(0)));
  const contents = (command: Buffer | undefined, at: number, unit = 1) =>
    command && file.read(command.readUInt32LE(at), command.readUInt32LE(at + 4) * unit);
  const trie = contents(ofType(LC_DYLD_EXPORTS_TRIE)[0], 8) ?? contents(ofType(...LC_DYLD_INFO)[0], 40);
  return { file, ofType, contents, dependencies: ofType(...LC_LOAD_DYLIB).map(nameIn), trie };
}

export function readMachO(whole: Reader, arch: Arch): SharedLibrary | undefined {
  const machO = openMachO(whole, arch);
  if (!machO) return undefined;
  const { ofType, contents, dependencies, trie } = machO;
  const [table] = trie ? [] : ofType(LC_SYMTAB);
  const [symbols, strings] = [contents(table, 8, SYMBOL_SIZE), contents(table, 16)];
  const has = trie
    ? (name: string) => findInTrie(trie, name) !== undefined
    : lazyLookup(() => (symbols && strings ? definedNames(symbols, strings) : []));
  return {
    format: "mach-o",
    soname: ofType(LC_ID_DYLIB).map(nameIn)[0],
    dependencies,
    exports: (symbol) => has(`_${symbol}`),
  };
}

/** A fat file holds one whole file for each processor. */
function sliceFor(file: Reader, arch: Arch): Reader | undefined {
  const header = file.read(0, 8);
  const isWide = header.readUInt32BE(0) === FAT_MAGIC_64;
  if (!isWide && header.readUInt32BE(0) !== FAT_MAGIC) return file;
  const size = isWide ? 32 : 20;
  const slices = entriesOf(file.read(8, header.readUInt32BE(4) * size), size);
  const slice = slices.find((each) => each.readUInt32BE(0) === PROCESSORS[arch]);
  if (!slice) return undefined;
  return isWide
    ? partOf(file, Number(slice.readBigUInt64BE(8)), Number(slice.readBigUInt64BE(16)))
    : partOf(file, slice.readUInt32BE(8), slice.readUInt32BE(12));
}

function loadCommands(bytes: Buffer): Buffer[] {
  const commands: Buffer[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const size = bytes.readUInt32LE(offset + 4);
    if (size < 8) throw new RangeError("a load command is too short");
    commands.push(bytes.subarray(offset, offset + size));
    offset += size;
  }
  return commands;
}

function definedNames(symbols: Buffer, strings: Buffer): string[] {
  const [EXTERNAL, KIND, PRIVATE_OR_DEBUG] = [0x01, 0x0e, 0xf0];
  return entriesOf(symbols, SYMBOL_SIZE).flatMap((symbol) => {
    const type = symbol.readUInt8(4);
    return type & EXTERNAL && type & KIND && !(type & PRIVATE_OR_DEBUG)
      ? stringAt(strings, symbol.readUInt32LE(0))
      : [];
  });
}
