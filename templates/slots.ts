// The addresses at which C calls JavaScript. A closure gets a gate, which is never another's. Where there are no gates it
// gets a slot of the back end. There are only so many, and one that is given back is handed out again at once. So a
// closure that has ended keeps its slot as long as can be: C's late call is then reported, and runs nothing.
import { Gates, gateSystem } from "./gates.js";
import {
  freeCallbackSlots,
  type NativeFunction,
  type NativeType,
  NO_CALLBACK_SLOT,
  register,
  unregister,
} from "./native.js";
import { shared } from "./shared.js";

export interface Slot {
  address: bigint;
  giveBack?(address: bigint): void;
  /** Set where the address is one of these. */
  gates?: Gates;
}

/**
 * How a closure came to its end, from the surest to the least sure that C has done with it: it was lent for a call, it
 * was disposed or went with its holder, or a later call was taken to replace it.
 */
export type Ending = "lent" | "disposed" | "replaced";

/** The slots of ended closures, oldest first. */
const ended = shared(
  "ended slots",
  (): Record<Ending, Set<Slot>> => ({ lent: new Set(), disposed: new Set(), replaced: new Set() }),
);
const ENDINGS = [ended.lent, ended.disposed, ended.replaced];

/** Replaced ones have no such limit. */
const MOST_ENDED = 1024;
/** So many of each kind wait even while slots are scarce. */
const FEWEST_ENDED = 64;
/** Ended closures leave these to other threads and other users of the back end. */
const SPARE_SLOTS = 2048;

/** Each ends the closures of a call that a later one may have replaced, oldest first. */
const superseded = shared("superseded", () => new Set<() => void>());
const MOST_SUPERSEDED = 4096;

export function supersede(end: () => void): void {
  if (superseded.add(end).size > MOST_SUPERSEDED) endOldestSuperseded();
}

function endOldestSuperseded(): boolean {
  const [end] = superseded;
  if (end && superseded.delete(end)) end();
  return end !== undefined;
}

/** By signature. Null for one that can have none. */
const gatesByType = new Map<string, Gates | null>();

/** `late` makes what answers for any closure of this signature that ended long ago. */
export function takeSlot(
  relay: NativeFunction,
  result: NativeType,
  params: NativeType[],
  isLent: boolean,
  late: () => NativeFunction,
): Slot {
  const type = `${result}(${params})`;
  let gates = gatesByType.get(type);
  if (gates === undefined) {
    const system = gateSystem(result, params);
    gates = system ? new Gates(system, (all) => ownSlot(all, result, system.params, false).address, late()) : null;
    gatesByType.set(type, gates);
  }
  const address = gates?.open(relay);
  return gates && address ? { address, gates } : ownSlot(relay, result, params, isLent);
}

function ownSlot(relay: NativeFunction, result: NativeType, params: NativeType[], isLent: boolean): Slot {
  const ownKind = isLent ? ended.lent : ended.disposed;
  if (ownKind.size >= MOST_ENDED) freeOldest(ownKind);
  else if (freeCallbackSlots() <= SPARE_SLOTS) freeOldest(ENDINGS.find(({ size }) => size > FEWEST_ENDED));
  for (;;) {
    const address = register(relay, result, params);
    if (address !== undefined) return { address, giveBack: unregister };
    if (!freeOldest(ENDINGS.find(({ size }) => size > 0)) && !endOldestSuperseded()) throw new Error(NO_CALLBACK_SLOT);
  }
}

function freeOldest(slots: Set<Slot> | undefined): boolean {
  const oldest: Slot | undefined = slots?.values().next().value;
  oldest?.giveBack?.(oldest.address);
  return oldest !== undefined && (slots as Set<Slot>).delete(oldest);
}

export function retireSlot(slot: Slot, ending: Ending): void {
  if (slot.gates) slot.gates.close(slot.address);
  else ended[ending].add(slot);
}

/** C has shown that it still has the address, so this is the last slot to be used again. */
export function noteLateCall(slot: Slot): void {
  if (ENDINGS.some((slots) => slots.delete(slot))) ended.replaced.add(slot);
}
