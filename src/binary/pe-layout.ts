// Lays out a DLL as Windows' loader does.
import { CALL_CHECKER, CALL_DISPATCHER, type Import } from "./image.js";
import { bytesIn, type Layout, MOST_SPANS, wordAt } from "./layout.js";
import type { Arch } from "./model.js";
import { openPe } from "./pe.js";
import { applyPseudoRelocations, readImports } from "./pe-imports.js";
import { namesWithin, type Reader, type stringAt } from "./reader.js";

const [EXPORTS, IMPORTS, UNWINDING, RELOCATIONS, LOAD_CONFIGURATION, DELAYED_IMPORTS] = [0, 1, 3, 5, 10, 13];
const [EXECUTABLE, WRITABLE] = [0x20000000, 0x80000000];
const IMAGE_BASE = 24;

export function peLayout(file: Reader, arch: Arch, folder: string): Layout | undefined {
  const pe = openPe(file, arch);
  if (!pe || pe.sections.length > MOST_SPANS) return undefined;
  const whole = file.read(0, file.size);
  const segments = pe.sections.map(({ address, offset, size, sizeInMemory, flags }) => {
    if (offset + size > whole.length) throw new RangeError("the file is cut short");
    const region =
      flags & EXECUTABLE ? ("code" as const) : flags & WRITABLE ? ("writable" as const) : ("constant" as const);
    const length = sizeInMemory || size;
    return { address, size: length, region, bytes: whole.subarray(offset, offset + Math.min(size, length)) };
  });
  if (segments.reduce((sum, { bytes }) => sum + bytes.length, 0) > whole.length) return undefined;
  const at = (address: number) => bytesIn(segments, address);
  const from = (index: number) => at(pe.directory(index)[0] || -1);
  const table = (index: number) => from(index).subarray(0, pe.directory(index)[1]);
  const nameAt = namesWithin(file.size);
  const exports = exportsOf(table(EXPORTS), pe.directory(EXPORTS)[0], at, nameAt);
  const layout: Layout = {
    dependencies: [],
    searchFolders: [folder],
    segments,
    regions: segments,
    exported: (symbol) => exports.get(symbol),
    pointers: new Map(),
    importSlots: new Set(),
    starts: [...exports.values(), ...unwoundFunctions(table(UNWINDING), arch, at)].filter(
      (start) => typeof start === "number",
    ),
  };
  const base = pe.optional.readBigUInt64LE(IMAGE_BASE);
  const addressIn = (bytes: Buffer, offset: number) => Number(bytes.readBigUInt64LE(offset) - base);
  for (const place of relocatedPlaces(table(RELOCATIONS))) {
    if (at(place).length >= 8) layout.pointers.set(place, addressIn(at(place), 0));
  }
  readImports(layout, from(IMPORTS), "plain", nameAt);
  readImports(layout, from(DELAYED_IMPORTS), "delayed", nameAt);
  applyPseudoRelocations(layout);
  nameGuards(layout, from(LOAD_CONFIGURATION), addressIn);
  return layout;
}

/** By name, and by `#` and their number. */
function exportsOf(
  table: Buffer,
  start: number,
  at: (address: number) => Buffer,
  nameAt: typeof stringAt,
): Map<string, number | Import> {
  const exports = new Map<string, number | Import>();
  if (table.length === 0) return exports;
  const list = (offset: number) => at(table.readUInt32LE(offset));
  const [first, addresses, names, numbers] = [table.readUInt32LE(16), list(28), list(32), list(36)];
  const count = (offset: number) => Math.min(table.readUInt32LE(offset), 1 << 16);
  for (let index = 0; index < count(20); index++) {
    const address = addresses.readUInt32LE(index * 4);
    const forward = address >= start && address < start + table.length ? nameAt(table, address - start) : "";
    const dot = forward.lastIndexOf(".");
    const target = forward ? { symbol: forward.slice(dot + 1), library: `${forward.slice(0, dot)}.dll` } : address;
    if (address !== 0) exports.set(`#${first + index}`, target);
  }
  for (let index = 0; index < count(24); index++) {
    const target = exports.get(`#${first + numbers.readUInt16LE(index * 2)}`);
    if (target !== undefined) exports.set(nameAt(at(names.readUInt32LE(index * 4)), 0), target);
  }
  return exports;
}

/** MSVC describes one function in many pieces, which are marked as such. */
function unwoundFunctions(table: Buffer, arch: Arch, at: (address: number) => Buffer): number[] {
  const [CHAINED, PACKED_FRAGMENT] = [0x20, 2];
  const size = arch === "x64" ? 12 : 8;
  const starts: number[] = [];
  for (let entry = 0; entry + size <= table.length; entry += size) {
    const unwinding = table.readUInt32LE(entry + size - 4);
    const data = at(unwinding & 3 ? -1 : unwinding);
    const isPiece =
      arch === "x64"
        ? unwinding & 1 || (data[0] ?? 0) & CHAINED
        : (unwinding & 3) === PACKED_FRAGMENT || isChained(data);
    if (!isPiece) starts.push(table.readUInt32LE(entry));
  }
  return starts;
}

/** Whether arm64's codes for undoing a prologue go on to that of another piece. They follow the list of epilogues. */
function isChained(data: Buffer): boolean {
  const [END, END_OF_PIECE, LONGEST_PROLOGUE] = [0xe4, 0xe5, 64];
  if (data.length < 8) return false;
  const header = data.readUInt32LE(0);
  const isLong = header >>> 22 === 0;
  const epilogues = (header >>> 21) & 1 ? 0 : isLong ? data.readUInt16LE(4) : (header >>> 22) & 31;
  const codes = data.subarray((isLong ? 8 : 4) + epilogues * 4).subarray(0, LONGEST_PROLOGUE);
  for (let at = 0, code = codes[0]; code !== undefined && code !== END; code = codes[at]) {
    if (code === END_OF_PIECE) return true;
    at += code === 0xe0 ? 4 : code === 0xe7 ? 3 : (code >= 0xc0 && code < 0xe0) || code === 0xe2 ? 2 : 1;
  }
  return false;
}

function* relocatedPlaces(table: Buffer): Iterable<number> {
  const WHOLE_POINTER = 10;
  for (let block = 0, size = 8; block + 8 <= table.length && size >= 8; block += size) {
    size = table.readUInt32LE(block + 4);
    for (let at = block + 8; at + 2 <= Math.min(block + size, table.length); at += 2) {
      const entry = table.readUInt16LE(at);
      if (entry >> 12 === WHOLE_POINTER) yield table.readUInt32LE(block) + (entry & 0xfff);
    }
  }
}

/** Control Flow Guard sends each indirect call through these slots. */
function nameGuards(
  { pointers }: Layout,
  configuration: Buffer,
  addressIn: (bytes: Buffer, offset: number) => number,
): void {
  const [CHECK, DISPATCH] = [112, 120];
  if (configuration.length < DISPATCH + 8 || configuration.readUInt32LE(0) < DISPATCH + 8) return;
  if (wordAt(configuration, CHECK) !== 0) pointers.set(addressIn(configuration, CHECK), CALL_CHECKER);
  if (wordAt(configuration, DISPATCH) !== 0) pointers.set(addressIn(configuration, DISPATCH), CALL_DISPATCHER);
}
