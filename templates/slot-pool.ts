// The back end's slots, for closures that can have no gate. There are too few to give each only once, and that C has done
// with a closure is mostly a guess. So an ended closure's slot waits, reports late calls, and then serves the same parameter.
import {
  freeCallbackSlots,
  type NativeFunction,
  type NativeType,
  NO_CALLBACK_SLOT,
  register,
  unregister,
} from "./native.js";

/**
 * How a closure came to its end: it was lent for a call, a later call was taken to replace it, or it was released, by the
 * program or with its holder. Only the last is sure enough for the slot ever to serve another parameter.
 */
export type Ending = "lent" | "replaced" | "released";

/** The object whose closure a later call replaces. */
export interface SlotHolder {
  address: bigint | null;
  /** What keeps its closures, unless the process does. The pointer is null once that is gone. */
  keeper: { readonly pointer: bigint | null } | undefined;
}

/** No slot is used again until so many of its kind wait, or slots are scarce. */
const ENOUGH_WAITING: Record<Ending, number> = { lent: 256, replaced: 4096, released: 1024 };
/** So many of a parameter's wait even then, unless there is no other slot. */
const FEWEST_WAITING = 16;
/** Loans of one parameter that were under way at once, beyond which they count as released, or they could hold every slot. */
const MOST_LOANS_WAITING = 1024;
/** With no more than these free, slots are scarce. They are for other parameters, threads and users of the back end. */
const SPARE_SLOTS = 2048;
/** How many closures are replaced between two searches for holders that are gone. */
const SWEEP_INTERVAL = 256;

/** Each set has the oldest first. */
type Waiting = Record<Ending, Set<PooledSlot>>;

function noneWaiting(): Waiting {
  return { lent: new Set(), replaced: new Set(), released: new Set() };
}

function oldestOf(slots: Set<PooledSlot> | undefined): PooledSlot | undefined {
  return slots?.values().next().value;
}

/** The slots of one parameter or field. */
interface SlotUse {
  readonly where: string | undefined;
  readonly waiting: Waiting;
  /** The replaced ones again, by the address of their holder. */
  readonly byHolder: Map<unknown, Set<PooledSlot>>;
  /** C has called one late, so it may have kept any of them. */
  isKeptByC: boolean;
}

class PooledSlot {
  readonly address: bigint;
  readonly use: SlotUse;
  relay: NativeFunction;
  holder: SlotHolder | undefined;
  /** Set while it waits. */
  ending: Ending | undefined;
  readonly #pool: SlotPool;

  constructor(pool: SlotPool, use: SlotUse, relay: NativeFunction, connect: (fn: NativeFunction) => bigint) {
    this.#pool = pool;
    this.use = use;
    this.relay = relay;
    this.address = connect((...args) => this.relay(...args));
  }

  retire(ending: Ending): void {
    this.#pool.retire(this, ending);
  }

  noteLateCall(): void {
    this.#pool.withdraw(this);
  }
}

export class SlotPool {
  readonly #uses = new Map<string, SlotUse>();
  readonly #waiting = noneWaiting();
  readonly #endSuperseded: (fn: string) => boolean;
  #unswept = 0;

  /** `endSuperseded` ends a closure that a call of `fn` may have replaced, and tells whether there was one. */
  constructor(endSuperseded: (fn: string) => boolean) {
    this.#endSuperseded = endSuperseded;
  }

  take(
    relay: NativeFunction,
    result: NativeType,
    params: NativeType[],
    where: string | undefined,
    holder: SlotHolder | undefined,
  ): PooledSlot {
    const key = `${where} ${result}(${params})`;
    const use = this.#uses.get(key) ?? { where, waiting: noneWaiting(), byHolder: new Map(), isKeptByC: false };
    this.#uses.set(key, use);
    const slot =
      this.#reusable(use, holder) ?? new PooledSlot(this, use, relay, (fn) => this.newAddress(fn, result, params));
    this.#stopWaiting(slot);
    slot.relay = relay;
    slot.holder = holder;
    return slot;
  }

  newAddress(fn: NativeFunction, result: NativeType, params: NativeType[]): bigint {
    for (;;) {
      const address = register(fn, result, params);
      if (address !== undefined) return address;
      if (this.#waiting.released.size === 0) this.#sweep();
      if (!this.#giveBackOldest()) throw new Error(NO_CALLBACK_SLOT + this.#whoWaits());
    }
  }

  retire(slot: PooledSlot, ending: Ending): void {
    const { use } = slot;
    if (use.isKeptByC) return;
    this.#wait(slot, ending === "lent" && use.waiting.lent.size >= MOST_LOANS_WAITING ? "released" : ending);
    if (ending === "replaced" && ++this.#unswept >= SWEEP_INTERVAL) this.#sweep();
    // Another thread cannot take back what waits here.
    if (this.#waiting.released.size > ENOUGH_WAITING.released && freeCallbackSlots() < SPARE_SLOTS)
      this.#giveBackOldest();
  }

  /** It is never used again, and nor is any other of its parameter. */
  withdraw(slot: PooledSlot): void {
    const { use } = slot;
    this.#stopWaiting(slot);
    if (use.where === undefined) return;
    use.isKeptByC = true;
    for (const slots of Object.values(use.waiting)) for (const each of slots) this.#stopWaiting(each);
  }

  #reusable(use: SlotUse, holder: SlotHolder | undefined): PooledSlot | undefined {
    const free = freeCallbackSlots();
    const isScarce = free <= SPARE_SLOTS;
    if (use.isKeptByC) {
      if (!isScarce) return undefined;
      throw new Error(
        `${use.where} can take no more closures: C has called one after its life had ended, so their addresses cannot be used again, and few others are left`,
      );
    }
    const isDue = (ending: Ending): boolean =>
      use.waiting[ending].size > (free > 0 ? FEWEST_WAITING : 0) &&
      (isScarce || this.#waiting[ending].size >= ENOUGH_WAITING[ending]);
    for (;;) {
      if (isDue("lent")) return oldestOf(use.waiting.lent);
      if (isDue("released")) return oldestOf(use.waiting.released);
      const predecessor = isDue("replaced") ? oldestOf(use.byHolder.get(holder?.address)) : undefined;
      if (predecessor || !isScarce) return predecessor;
      if (isDue("replaced")) return oldestOf(use.waiting.replaced);
      if (!use.where || !this.#endSuperseded(use.where.split(": ")[0] as string)) return undefined;
    }
  }

  #wait(slot: PooledSlot, ending: Ending): void {
    const { use, holder } = slot;
    slot.ending = ending;
    this.#waiting[ending].add(slot);
    use.waiting[ending].add(slot);
    if (ending !== "replaced") return;
    use.byHolder.set(holder?.address, (use.byHolder.get(holder?.address) ?? new Set<PooledSlot>()).add(slot));
  }

  #stopWaiting(slot: PooledSlot): void {
    const { use, holder, ending } = slot;
    if (!ending) return;
    slot.ending = undefined;
    this.#waiting[ending].delete(slot);
    use.waiting[ending].delete(slot);
    const ofHolder = use.byHolder.get(holder?.address);
    if (ofHolder?.delete(slot) && ofHolder.size === 0) use.byHolder.delete(holder?.address);
  }

  /** Whether or not C replaced a closure, it has done with it once the holder is gone. */
  #sweep(): void {
    this.#unswept = 0;
    for (const slot of this.#waiting.replaced) {
      if (slot.holder?.keeper?.pointer !== null) continue;
      this.#stopWaiting(slot);
      this.#wait(slot, "released");
    }
  }

  #giveBackOldest(): boolean {
    const slot = oldestOf(this.#waiting.released);
    if (!slot) return false;
    this.#stopWaiting(slot);
    unregister(slot.address);
    return true;
  }

  #whoWaits(): string {
    const [most] = [...this.#uses.values()].sort((a, b) => b.waiting.replaced.size - a.waiting.replaced.size);
    const count = most?.waiting.replaced.size ?? 0;
    if (count <= FEWEST_WAITING) return "";
    return `. ${count} are of closures that were replaced as ${most?.where}, which C may still call until their object is released`;
  }
}
