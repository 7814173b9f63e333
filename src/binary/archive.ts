// An `ar` archive, as GNU's and Microsoft's tools write it.
import { partOf, type Reader } from "./reader.js";

const MAGIC = "!<arch>\n";
const HEADER_SIZE = 60;

export interface ArchiveSymbol {
  name: string;
  /** Where the member that defines it starts. */
  member: number;
}

/** Undefined for a file that is no archive, or has no index. */
export function archiveSymbols(file: Reader): ArchiveSymbol[] | undefined {
  if (file.read(0, MAGIC.length + 2).toString("latin1") !== `${MAGIC}/ `) return undefined;
  const member = memberAt(file, MAGIC.length);
  const index = member.read(0, member.size);
  const count = index.readUInt32BE(0);
  const names = index.toString("latin1", 4 + count * 4).split("\0", count);
  return names.map((name, at) => ({ name, member: index.readUInt32BE(4 + at * 4) }));
}

export function memberAt(file: Reader, offset: number): Reader {
  const size = Number(file.read(offset, HEADER_SIZE).toString("latin1", 48, 58));
  return partOf(file, offset + HEADER_SIZE, size);
}
