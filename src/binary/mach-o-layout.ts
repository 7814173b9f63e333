// Lays out a Mach-O file as Apple's loader does.
import { memoize } from "../memoize.js";
import type { Import, Region } from "./image.js";
import { type Layout, MOST_SPANS, wordAt } from "./layout.js";
import { LC_DYLD_INFO, type MachO, openMachO } from "./mach-o.js";
import { applyBinds, applyChains, applyRebases, type Fixups } from "./mach-o-fixups.js";
import { Cursor, findInTrie } from "./mach-o-trie.js";
import type { Arch } from "./model.js";
import { entriesOf, type Reader, stringAt } from "./reader.js";

const [LC_SEGMENT_64, LC_FUNCTION_STARTS, LC_RPATH, LC_DYLD_CHAINED_FIXUPS] = [0x19, 0x26, 0x8000001c, 0x80000034];
const [SEGMENT_SIZE, SECTION_SIZE] = [72, 80];
const [WRITABLE, EXECUTABLE, READ_ONLY_AFTER_FIXUPS, HOLDS_INSTRUCTIONS] = [2, 4, 0x10, 0x80000400];
/** Pointers to symbols, bound at once or lazily, and the descriptors of threads' variables and pointers to them. */
const LOADERS_SECTIONS = [0x6, 0x7, 0x13, 0x14];

export function machOLayout(whole: Reader, arch: Arch, folder: string): Layout | undefined {
  const machO = openMachO(whole, arch);
  if (!machO) return undefined;
  const { file, ofType, contents, dependencies, trie } = machO;
  const bytes = file.read(0, file.size);
  const commands = ofType(LC_SEGMENT_64).slice(0, MOST_SPANS + 1);
  const text = commands.find((command) => wordAt(command, 40) === 0 && wordAt(command, 48) > 0);
  const base = text ? wordAt(text, 24) : 0;
  const segments = commands.map((command) => {
    const [offset, held] = [wordAt(command, 40), wordAt(command, 48)];
    if (offset < 0 || held < 0 || offset + held > bytes.length) throw new RangeError("the file is cut short");
    return {
      address: wordAt(command, 24) - base,
      size: wordAt(command, 32),
      bytes: bytes.subarray(offset, offset + held),
    };
  });
  const importOf = (name: string, number: number): Import => {
    const [symbol, library] = [name.replace(/^_/, "").replace(/(?<=.)\$[A-Z0-9_$]+$/, ""), dependencies[number - 1]];
    return library === undefined ? { symbol } : { symbol, library };
  };
  const exported = memoize((name: string): number | Import | undefined => {
    const [KIND, PASSED_ON, HAS_RESOLVER] = [3, 8, 16];
    const entry = trie && findInTrie(trie, name);
    if (!entry) return undefined;
    const [flags, value] = [entry.number(), entry.number()];
    if (flags & PASSED_ON) return importOf(entry.text() || name, value);
    return flags & (KIND | HAS_RESOLVER) ? undefined : value;
  });

  const pointers = new Map<number, number | Import>();
  let left = bytes.length / 2;
  fixUp(machO, {
    segments,
    base,
    set(address, target) {
      if (left-- < 0) throw new RangeError("it has more pointers than words");
      pointers.set(address, target);
    },
    resolve(name, library, addend) {
      // Without a library's number, it is the image's own or that of whichever library has it.
      const own = library <= 0 ? exported(name) : undefined;
      return typeof own === "number" ? own + addend : importOf(name, library);
    },
  });
  return {
    dependencies,
    searchFolders: ofType(LC_RPATH).map((command) =>
      stringAt(command, command.readUInt32LE(8)).replace(/^@loader_path/, () => folder),
    ),
    segments,
    regions: commands.flatMap((command) => regionsOf(command, base)),
    exported: (symbol) => exported(`_${symbol}`),
    pointers,
    importSlots: new Set(),
    starts: functionStarts(contents(ofType(LC_FUNCTION_STARTS)[0], 8) ?? Buffer.alloc(0)),
  };
}

function fixUp({ ofType, contents }: MachO, fixups: Fixups): void {
  const [REBASES, BINDS, LAZY_BINDS] = [8, 16, 32];
  const chains = contents(ofType(LC_DYLD_CHAINED_FIXUPS)[0], 8);
  if (chains) applyChains(chains, fixups);
  const [info] = ofType(...LC_DYLD_INFO);
  for (const list of info ? [REBASES, BINDS, LAZY_BINDS] : []) {
    (list === REBASES ? applyRebases : applyBinds)(contents(info, list) as Buffer, fixups);
  }
}

/** Its sections, and then the segment itself. */
function regionsOf(segment: Buffer, base: number): Layout["regions"] {
  const protection = segment.readUInt32LE(60);
  const isWritable = protection & WRITABLE && !(segment.readUInt32LE(68) & READ_ONLY_AFTER_FIXUPS);
  const sections = entriesOf(segment.subarray(SEGMENT_SIZE, SEGMENT_SIZE + MOST_SPANS * SECTION_SIZE), SECTION_SIZE);
  const spans = sections.map((section) => {
    const flags = section.readUInt32LE(64);
    // Older linkers keep constant pointers among the variables.
    const isConstant = LOADERS_SECTIONS.includes(flags & 255) || stringAt(section.subarray(0, 16), 0) === "__const";
    const isCode = protection & EXECUTABLE && flags & HOLDS_INSTRUCTIONS;
    const region: Region = isCode ? "code" : isWritable && !isConstant ? "writable" : "constant";
    return { address: wordAt(section, 32) - base, size: wordAt(section, 40), region };
  });
  const region = isWritable ? "writable" : "constant";
  return [...spans, { address: wordAt(segment, 24) - base, size: wordAt(segment, 32), region }];
}

function functionStarts(distances: Buffer): number[] {
  const starts: number[] = [];
  for (const cursor = new Cursor(distances); !cursor.isAtEnd; ) {
    const distance = cursor.number();
    if (distance === 0) break;
    starts.push((starts.at(-1) ?? 0) + distance);
  }
  return starts;
}
