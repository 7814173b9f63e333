// Structs that the façade allocates for C to fill. C may take the pointer for an array, so they are guarded as cells are.
import type { Guard, Scope } from "./call.js";
import { lendCell, MARKER_SIZE, MARKER_WORD, ONE_STRUCT, overrunError } from "./cells.js";
import { MEMORY } from "./check.js";
import type { View } from "./pointer.js";
import type { RecordType } from "./record.js";
import { newSlab, OwnedStorage, type Slab } from "./storage.js";

/** For plain numbers, which mean the same at any address. C fills a cell, and `view` gets a copy. */
export function structCell(call: Scope, view: View, where: string): Uint8Array {
  const target = Reflect.get(view, MEMORY) as Uint8Array;
  const cell = lendCell(call, where, Uint8Array, target.length, ONE_STRUCT) as Uint8Array;
  call.guard({ check: () => void target.set(cell) });
  return cell;
}

// Any other struct may point into itself, or be known to C by its address, so it is filled where it will stay: at the
// end of what a slab has in use. One call has the slab at a time, so all the rest of it is room.
const SLAB_IN_USE = 256 * 1024;
const SLAB_ROOM = 1024 * 1024;
/** Beyond so many calls at once, the room is small. */
const MAX_SLABS_LENT = 128;
const SMALL_ROOM = 16 * 1024;

const idleSlabs: Slab[] = [];
let slabsLent = 0;

class SlabGuard implements Guard {
  readonly #slab: Slab;
  readonly #where: string;
  #isReusable: boolean;

  constructor(slab: Slab, where: string, isReusable: boolean) {
    this.#slab = slab;
    this.#where = where;
    this.#isReusable = isReusable;
    this.#fill(MARKER_WORD);
    slabsLent++;
  }

  check(): Error | undefined {
    const { data, used } = this.#slab;
    for (let offset = 0; offset < MARKER_SIZE; offset += 4) {
      if (data.getInt32(used + offset) === MARKER_WORD) continue;
      this.#isReusable = false;
      return overrunError(this.#where, ONE_STRUCT);
    }
    return undefined;
  }

  free(): void {
    slabsLent--;
    if (!this.#isReusable || this.#slab.used > SLAB_IN_USE || idleSlabs.length > 3) return;
    this.#fill(0);
    idleSlabs.push(this.#slab);
  }

  #fill(word: number): void {
    const { data, used } = this.#slab;
    for (let offset = 0; offset < MARKER_SIZE; offset += 4) data.setInt32(used + offset, word);
  }
}

/** A zeroed struct with a marker and room behind it, for as long as the call lasts. */
export function guardedStruct<T extends View>(call: Scope, record: RecordType<T>, where: string): T {
  const needed = record.size + record.align;
  const isOrdinary = slabsLent < MAX_SLABS_LENT && needed <= SLAB_IN_USE;
  const slab = isOrdinary
    ? (idleSlabs.pop() ?? newSlab(2 * SLAB_IN_USE + SLAB_ROOM))
    : newSlab(2 * needed + (slabsLent < MAX_SLABS_LENT ? SLAB_ROOM : SMALL_ROOM));
  const storage = new OwnedStorage(record.size, record.align, slab);
  // A write beyond the marker of an earlier struct would not have shown.
  storage.bytes(0, record.size).fill(0);
  call.guard(new SlabGuard(slab, where, isOrdinary));
  return record.read(storage, 0);
}
