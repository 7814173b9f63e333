// Finds an ELF library's debug information: in the library, or in a file of its own, as a debugger would.

import { basename, dirname, join, resolve } from "node:path";
import { crc32, inflateSync } from "node:zlib";
import { memoize } from "../../memoize.js";
import { realPath } from "../../paths.js";
import { entriesOf, type Reader, readBytes, readFile, stringAt } from "../reader.js";
import { type ParameterNames, parameterNamesIn } from "./dwarf.js";

const DEBUG_FOLDER = "/usr/lib/debug";
const [SECTION_SIZE, SHT_NOBITS, SHF_COMPRESSED, ZLIB] = [64, 8, 0x800, 1];
const MOST_INFLATED = 2 ** 29;
const NONE: Buffer = Buffer.alloc(0);

type Sections = (name: string) => Buffer;
type Found = Map<string, ParameterNames>;

/** By symbol. It is empty for a library that has no such information, or whose information cannot be read. */
export function readParameterNames({ path, bytes }: { path?: string; bytes?: Buffer }, wanted: Set<string>): Found {
  const read = (file: Reader): Found | undefined => {
    const sections = sectionsOf(file);
    return namesIn(sections, path, wanted) ?? (path ? inSeparateFile(sections, realPath(path), wanted) : undefined);
  };
  return (bytes ? readBytes(bytes, read) : readFile(path as string, read)) ?? new Map();
}

function namesIn(sections: Sections, path: string | undefined, wanted: Set<string>): Found | undefined {
  if (sections(".debug_info").length === 0) return undefined;
  const sharedStrings = (): Buffer => {
    const link = sections(".gnu_debugaltlink");
    const name = link.length > 0 && path ? stringAt(link, 0) : undefined;
    if (!name || !path) return NONE;
    const strings = readFile(resolve(dirname(realPath(path)), name), (file) => {
      const shared = sectionsOf(file);
      return buildIdOf(shared) === link.toString("hex", link.indexOf(0) + 1) ? shared(".debug_str") : undefined;
    });
    return strings ?? NONE;
  };
  const section = memoize((name: string) => (name === "shared_str" ? sharedStrings() : sections(`.debug_${name}`)));
  return parameterNamesIn(section, wanted);
}

function inSeparateFile(sections: Sections, library: string, wanted: Set<string>): Found | undefined {
  const from = (path: string, isMatching: (file: Reader) => boolean): Found | undefined =>
    readFile(path, (file) => (isMatching(file) ? namesIn(sectionsOf(file), path, wanted) : undefined));
  const id = buildIdOf(sections);
  let found = id
    ? from(join(DEBUG_FOLDER, ".build-id", id.slice(0, 2), `${id.slice(2)}.debug`), () => true)
    : undefined;
  const link = sections(".gnu_debuglink");
  if (link.length === 0) return found;
  const isMatching = (file: Reader): boolean => crc32(file.read(0, file.size)) === link.readUInt32LE(link.length - 4);
  const folder = dirname(library);
  for (const each of [folder, join(folder, ".debug"), join(DEBUG_FOLDER, folder)])
    found ??= from(join(each, basename(stringAt(link, 0))), isMatching);
  return found;
}

function buildIdOf(sections: Sections): string {
  return sections(".note.gnu.build-id").toString("hex", 16);
}

/** A section that is missing is empty, and so is one that is compressed with anything but zlib. */
function sectionsOf(file: Reader): Sections {
  const header = file.read(0, 64);
  if (header.toString("hex", 0, 6) !== "7f454c460201") return () => NONE;
  const table = file.read(header.readBigUInt64LE(0x28), header.readUInt16LE(0x3c) * SECTION_SIZE);
  const entries = entriesOf(table, SECTION_SIZE);
  const contents = (entry: Buffer | undefined): Buffer => {
    if (!entry || entry.readUInt32LE(4) === SHT_NOBITS) return NONE;
    const bytes = file.read(entry.readBigUInt64LE(0x18), entry.readBigUInt64LE(0x20));
    if (!(entry.readUInt32LE(8) & SHF_COMPRESSED)) return bytes;
    return bytes.readUInt32LE(0) === ZLIB ? inflateSync(bytes.subarray(24), { maxOutputLength: MOST_INFLATED }) : NONE;
  };
  const names = contents(entries[header.readUInt16LE(0x3e)]);
  return memoize((name) => contents(entries.find((entry) => stringAt(names, entry.readUInt32LE(0)) === name)));
}
