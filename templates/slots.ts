// The addresses at which C calls JavaScript. A closure gets a gate, which is never another's, or else a slot of the back end.
import { Gates, gateSystem } from "./gates.js";
import type { NativeFunction, NativeType } from "./native.js";
import { shared } from "./shared.js";
import { type Ending, type SlotHolder, SlotPool } from "./slot-pool.js";

export interface Slot {
  readonly address: bigint;
  retire(ending: Ending): void;
  /** C has shown that it still has the address. */
  noteLateCall?(): void;
}

/** Each ends the closures of a call that a later one may have replaced. They come oldest first, with their C function. */
const superseded = shared("superseded", () => new Map<() => void, string>());
const supersededBy = shared("superseded by function", () => new Map<string, Set<() => void>>());
const MOST_SUPERSEDED = 4096;

export function supersede(end: () => void, fn: string): void {
  supersededBy.set(fn, (supersededBy.get(fn) ?? new Set<() => void>()).add(end));
  if (superseded.set(end, fn).size > MOST_SUPERSEDED) endOldestSuperseded(superseded.values().next().value as string);
}

function endOldestSuperseded(fn: string): boolean {
  const ends = supersededBy.get(fn);
  const [end] = ends ?? [];
  if (!end) return false;
  ends?.delete(end);
  superseded.delete(end);
  end();
  return true;
}

function slotPool(): SlotPool {
  return shared("slot pool", () => new SlotPool(endOldestSuperseded));
}

/** By signature. Null for one that can have none. */
const gatesByType = new Map<string, Gates | null>();

/**
 * `where` is the parameter or field that the closure is for, if that is known. `late` makes what answers for any closure
 * of this signature that ended long ago.
 */
export function takeSlot(
  relay: NativeFunction,
  result: NativeType,
  params: NativeType[],
  late: () => NativeFunction,
  where: string | undefined,
  holder: SlotHolder | undefined,
): Slot {
  const type = `${result}(${params})`;
  let gates = gatesByType.get(type);
  if (gates === undefined) {
    const system = gateSystem(result, params);
    gates = system ? new Gates(system, (all) => slotPool().newAddress(all, result, system.params), late()) : null;
    gatesByType.set(type, gates);
  }
  return gates?.open(relay) ?? slotPool().take(relay, result, params, where, holder);
}
