// One call under watch: its arguments as addresses, and what was noted before it.
import type { At } from "../../facts/known.js";
import { currentStack } from "../stack.js";
import type { Claim, Entry } from "./ledger.js";
import type { Loan } from "./lent.js";
import { FROM_VARIABLES, type Hit, LIVE, type Observer, type Roots, type Snapshot } from "./observer.js";
import type { Site, WatchedFunction } from "./site.js";

/** An argument that is C's memory. */
export interface Passed {
  site: Site;
  address: number;
  entry: Entry | undefined;
  /** Whether the binding gives it up with this call, and the claim that has ended so. */
  isGiven: boolean;
  claim: Claim | undefined;
  /** Whether others have references to what is being released. */
  isShared?: boolean;
  /** What pointed to it before the call. */
  hits: Hit[] | undefined;
  /** The start of its block, before a release. */
  saved: { start: number; bytes: Uint8Array } | undefined;
}

const MAX_ADDRESS = 2 ** 48;
const NO_ADDRESSES: number[] = [];

/** 0 for anything but a pointer that can lead somewhere. */
export function addressOf(value: unknown): number {
  const address = typeof value === "bigint" ? Number(value) : 0;
  return address > 0 && address < MAX_ADDRESS ? address : 0;
}

export class Call {
  readonly fn: WatchedFunction;
  readonly observer: Observer;
  readonly args: unknown[];
  readonly isAsync: boolean;
  /** Whether it is one of those that are looked at closely. */
  readonly isSampled: boolean;
  readonly clock: number;
  readonly passed: Passed[] = [];
  loans: Loan[] | undefined;
  snapshot: Snapshot | undefined;
  /** What its out-parameters held before, and what it gave out, by the position among the function's outputs. */
  held: number[] = NO_ADDRESSES;
  given: number[] = NO_ADDRESSES;
  result: unknown;
  hasResult = false;
  /** Another call was made while it was under way. */
  hasNested = false;
  /** A wrong release, which C is spared. */
  isSkipped = false;
  /** It has freed something that was not its to free. */
  hasMisfreed = false;
  #stack: string | undefined;

  constructor(fn: WatchedFunction, args: unknown[], isAsync: boolean) {
    this.fn = fn;
    this.observer = fn.watch.observer;
    this.args = args;
    this.isAsync = isAsync;
    this.isSampled = fn.calls.takes();
    this.clock = this.observer.clock;
    // It ends in a callback, which has no stack to speak of.
    if (isAsync) this.#stack = this.likelyStack();
  }

  stack(): string {
    if (this.#stack !== undefined) return this.#stack;
    this.fn.watch.stacks++;
    this.#stack = this.fn.lastStack = currentStack();
    return this.#stack;
  }

  /** Its own, or in a long run that of an earlier call of the function. */
  likelyStack(): string {
    return this.#stack ?? (this.fn.stacks.takes() ? this.stack() : this.fn.lastStack);
  }

  get hasFailed(): boolean {
    const { result } = this;
    const { fails } = this.fn.assumed;
    if (result === null || result === false) return true;
    if (this.fn.result || (typeof result !== "number" && typeof result !== "bigint")) return false;
    return result < 0 || (fails === "nonzero" ? Number(result) !== 0 : fails === "zero" && Number(result) === 0);
  }

  /** Its objects, and the objects that it has given out, but for the one at `except`. Beside them are their slots. */
  roots(except = 0): { roots: Roots; slots: At[] } {
    const roots: Roots = [];
    const slots: At[] = [];
    const add = (address: number, { at, slot }: Site): void => {
      if (!address || address === except) return;
      roots.push(address, slot.byValue || Array.isArray(this.args[slot.arg ?? Number(at)]) ? 0 : (slot.size ?? 0));
      slots.push(at);
    };
    for (const { address, site } of this.passed) if (!site.slot.does || !this.hasResult) add(address, site);
    for (const [index, site] of this.fn.outputs.entries()) if (!site.slot.copied) add(this.given[index] ?? 0, site);
    return { roots, slots };
  }

  /** Whether one of its objects is a struct in JavaScript's memory, where later searches do not come. */
  get hasOwnStruct(): boolean {
    return this.passed.some(({ site, address }) => site.slot.size && this.observer.kindAt(address) !== LIVE);
  }
}

export function holderOf({ root }: Hit, slots: At[]): At | "library" | undefined {
  return root === FROM_VARIABLES ? "library" : slots[root];
}

/** A large block is likely a pool, whose unused parts still have their old pointers. */
export function isTelling({ holder, holderSize }: Hit, roots: Roots): boolean {
  return holder <= 0 || holderSize <= 4096 || roots.includes(holder);
}

/** The pointers in an argument or a result: itself, the items of an array, or the first block that a struct by value has. */
export function addressesIn(value: unknown, site: Site, observer: Observer): number[] {
  if (Array.isArray(value)) return value.map(addressOf).filter(Boolean);
  if (site.slot.byValue)
    return wordsOf(value)
      .filter((word) => observer.look(word).born > 0)
      .slice(0, 1);
  if (!ArrayBuffer.isView(value)) return addressOf(value) ? [addressOf(value)] : NO_ADDRESSES;
  return site.slot.size ? [Number(observer.seam.bufferAddress(value))] : NO_ADDRESSES;
}

function wordsOf(carrier: unknown): number[] {
  const { head, tail } = (carrier ?? {}) as { head?: ArrayBufferView; tail?: ArrayBufferView };
  return [head, tail].flatMap((part) => {
    const view = ArrayBuffer.isView(part) ? new DataView(part.buffer, part.byteOffset, part.byteLength) : undefined;
    const length = Math.floor((view?.byteLength ?? 0) / 8);
    return Array.from({ length }, (_, index) => addressOf(view?.getBigUint64(index * 8, true))).filter(Boolean);
  });
}
