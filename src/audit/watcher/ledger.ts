// What the binding believes of the objects that C has given out, and what each has been through.
import type { At } from "../../facts/known.js";
import type { Fault } from "../notes.js";
import type { Count, Hit, Observer } from "./observer.js";
import { type Purse, Sampler } from "./sampler.js";
import type { Site } from "./site.js";

/** A call that an object has been through, by the slot that it went through. */
export interface Step {
  site: Site;
  stack: string;
}

/** The binding will release the object on account of this result. */
export interface Claim extends Step {
  /** `fresh`: the call allocated it. `counted`: it added to its count. `older`: neither was seen. */
  basis: "fresh" | "counted" | "older";
  /** What rose when the call added its reference. */
  counts?: Count[];
  /** Set when it is plainly not the caller's, so that its release is skipped. */
  refuted?: (() => void) | undefined;
}

/** A call left a pointer to the object somewhere, or took from its count. */
export interface Store extends Step {
  hits: Hit[];
  holder: At | "library" | undefined;
  /** The argument or result that leads to it. */
  through: number | undefined;
  count: "rose" | "fell" | undefined;
}

/** Nothing will release the object on account of this step. That is a leak once nothing leads to it. */
export interface Orphan extends Step {
  fault: Fault;
  by?: string;
  /** Where C put it. While that is there, it is the holder that has leaked. */
  heldAt?: Hit | undefined;
}

export class Entry {
  readonly address: number;
  /** Of its block; 0 where it is in none. */
  readonly born: number;
  claims: Claim[] = [];
  stores: Store[] | undefined;
  /** An earlier claim that may have been for no reference at all. */
  doubted: Claim | undefined;
  /** The claim of the call that made it, where something pointed to it straight afterwards. */
  bornHeld: { claim: Claim; hits: Hit[]; holder: Store["holder"] } | undefined;
  /** Its claim, if it was released as plain memory although its type has a releaser. */
  freedPlainly: Claim | undefined;
  orphan: Orphan | undefined;
  /** Takes back the report that it has leaked. */
  leak: (() => void) | undefined;
  /** What that report is about. */
  leakedBy: Orphan | undefined;
  /** Set once its block is freed, to the function that did it. */
  freedBy: string | undefined;
  isBlamed = false;
  /** Its releaser freed it while others had references to it. */
  isFreedEarly = false;
  /** A call that was to end it did nothing of the kind. Going with its parent later does not make up for that. */
  isLeftBehind = false;

  constructor(address: number, born: number) {
    this.address = address;
    this.born = born;
  }

  /** Whether something may still point to it when the binding releases it. */
  get isInDoubt(): boolean {
    return this.isFreedEarly || this.stores !== undefined || this.doubted !== undefined || this.bornHeld !== undefined;
  }
}

/** Where a borrowed handle came from. */
export interface Lending extends Step {
  born: number;
  /** The objects that its call was given. */
  lenders: number[] | undefined;
}

/** A pointer to an object that the binding has released. */
export interface Dangling {
  entry: Entry;
  store: Store;
  withdraw?: () => void;
}

const MAX_REMEMBERED = 1 << 16;

/** Forgets its older half when it is full. */
class Recent<Value> {
  #young = new Map<number, Value>();
  #old = new Map<number, Value>();

  get(key: number): Value | undefined {
    return this.#young.get(key) ?? this.#old.get(key);
  }

  /** Gives what it has forgotten. */
  set(key: number, value: Value): Iterable<Value> | undefined {
    if (this.#young.set(key, value).size < MAX_REMEMBERED) return undefined;
    const forgotten = this.#old;
    [this.#old, this.#young] = [this.#young, new Map()];
    return forgotten.values();
  }
}

export class Ledger {
  /** Those with a claim, an orphan or a leak. */
  readonly live = new Map<number, Entry>();
  readonly lent = new Recent<Lending>();
  readonly orphans = new Set<Entry>();
  readonly sweeps: Sampler;
  dangling: Dangling[] = [];
  /** Results whose release is skipped. If their holders go without them, they were the caller's after all. */
  skipped: { address: number; born: number; withdraw(): void }[] = [];
  readonly #ended = new Recent<Entry>();
  readonly #observer: Observer;

  constructor(observer: Observer, purse: Purse) {
    this.#observer = observer;
    this.sweeps = new Sampler(purse);
  }

  get isWaiting(): boolean {
    return this.orphans.size + this.skipped.length > 0;
  }

  /** A new one in place of any for an earlier block at that address. */
  entryFor(address: number, born: number): Entry {
    const known = this.live.get(address);
    if (known?.born === born) return known;
    if (known) this.#unwait(known);
    // Its holders go on giving it out, and that has been explained.
    const ended = this.#ended.get(address);
    const entry = ended?.isFreedEarly && ended.born === born ? ended : new Entry(address, born);
    this.live.set(address, entry);
    return entry;
  }

  /** That of a freed block, as long as it is remembered. */
  endedAt(address: number, born: number): Entry | undefined {
    const entry = this.live.get(address) ?? this.#ended.get(address);
    return entry?.born === born ? entry : undefined;
  }

  /** Its block has been freed, so it has not leaked. One that the binding still claims stays in the way of reuse. */
  end(entry: Entry, by: string): void {
    entry.freedBy = by;
    this.adopt(entry);
    this.retire(entry);
  }

  /** The binding has done with it. It is remembered if C may yet free it again. */
  retire(entry: Entry): void {
    const isClaimed = entry.claims.length > 0;
    if (!isClaimed) this.drop(entry);
    if (!isClaimed && !entry.isInDoubt) return;
    for (const old of this.#ended.set(entry.address, entry) ?? []) if (old.freedBy !== undefined) this.drop(old);
  }

  drop(entry: Entry): void {
    if (this.live.get(entry.address) !== entry) return;
    this.live.delete(entry.address);
    this.#observer.claim(entry.address, false);
  }

  /** Something is in charge of it again. */
  adopt(entry: Entry): void {
    entry.leak?.();
    entry.leak = undefined;
    this.#unwait(entry);
  }

  #unwait(entry: Entry): void {
    if (entry.orphan && this.orphans.delete(entry)) entry.orphan.site.waiting--;
    entry.orphan = undefined;
  }
}
