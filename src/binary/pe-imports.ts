// The slots of a DLL that the loader, or MinGW's start-up code, fills with what other DLLs export.
import type { Import } from "./image.js";
import { bytesIn, type Layout, wordAt } from "./layout.js";
import type { stringAt } from "./reader.js";

/** Where a descriptor has the DLL's name, the list of names, and the slots. */
const DESCRIPTORS = {
  plain: { size: 20, name: 12, names: 0, slots: 16 },
  delayed: { size: 32, name: 4, names: 16, slots: 12 },
};
const MOST_IMPORTS = 1 << 16;

export function readImports(
  layout: Layout,
  table: Buffer,
  kind: keyof typeof DESCRIPTORS,
  nameAt: typeof stringAt,
): void {
  const fields = DESCRIPTORS[kind];
  const at = (address: number) => bytesIn(layout.segments, address);
  let left = MOST_IMPORTS;
  for (let entry = 0; entry + fields.size <= table.length && left-- > 0; entry += fields.size) {
    const [name, slots] = [table.readUInt32LE(entry + fields.name), table.readUInt32LE(entry + fields.slots)];
    if (name === 0) break;
    const library = nameAt(at(name).subarray(0, 260), 0);
    const names = at(table.readUInt32LE(entry + fields.names) || slots);
    layout.dependencies.push(library);
    for (let offset = 0; wordAt(names, offset) !== 0 && left-- > 0; offset += 8) {
      const isByNumber = names.readInt32LE(offset + 4) < 0;
      const symbol = isByNumber ? `#${names.readUInt16LE(offset)}` : nameAt(at(names.readUInt32LE(offset)), 2);
      layout.pointers.set(slots + offset, { symbol, library });
      layout.importSlots.add(slots + offset);
    }
  }
}

/**
 * Code that uses another DLL's variable or function without `dllimport` gets a pointer to its slot, which MinGW's start-up
 * code replaces with what the slot holds. The list of those has no directory, so it is found by its header.
 */
export function applyPseudoRelocations({ segments, pointers, importSlots }: Layout): void {
  const HEADER = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
  const ENTRY_SIZE = 12;
  if (![...pointers.values()].some((target) => typeof target === "number" && importSlots.has(target))) return;
  for (const { bytes } of segments) {
    for (let at = bytes.indexOf(HEADER); at >= 0; at = bytes.indexOf(HEADER, at)) {
      for (at += HEADER.length; at + ENTRY_SIZE <= bytes.length; at += ENTRY_SIZE) {
        const [slot, place] = [bytes.readUInt32LE(at), bytes.readUInt32LE(at + 4)];
        if (!importSlots.has(slot)) break;
        if (bytes.readUInt32LE(at + 8) === 64 && pointers.has(place)) pointers.set(place, pointers.get(slot) as Import);
      }
    }
  }
}
