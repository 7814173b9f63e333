// The state of one thread's watcher.
import type { Note } from "../notes.js";
import type { Call } from "./call.js";
import { Ledger } from "./ledger.js";
import type { Loan } from "./lent.js";
import type { Observer } from "./observer.js";
import type { Purse } from "./sampler.js";
import type { Site } from "./site.js";

/** In words of memory. The first sum lets a small program have every call looked at. */
const [SEARCH_ALLOWANCE, SEARCH_PER_CALL, SEARCH_OVERHEAD] = [30_000_000, 16, 2];
const [STACK_ALLOWANCE, CALLS_PER_STACK] = [1000, 1000];

export class Watch {
  readonly observer: Observer;
  readonly write: (note: Note) => void;
  readonly ledger: Ledger;
  /** Innermost or latest last. */
  readonly running: Call[] = [];
  /** By the observer's number. */
  readonly functionNames = new Map<number, string>();
  /** Memory that C points into, though nothing shows that it will look there again. */
  readonly loose: Loan[] = [];
  /** What the binding keeps for C, by the key that a later call replaces it under. */
  readonly replaceable = new Map<string, Loan>();
  /** Memory that the binding has let go of too early, and that is kept so that the program can go on. */
  readonly rescued: Loan[] = [];
  readonly searching: Purse;
  readonly tracing: Purse;
  calls = 0;
  stacks = 0;
  readonly #sites: Site[] = [];
  /** Each watcher of a process has tags of its own. */
  readonly #firstTag = Math.floor(Math.random() * 0xfff + 1) * 0x100000;

  constructor(observer: Observer, write: (note: Note) => void) {
    this.observer = observer;
    this.write = write;
    const watch = this;
    this.searching = {
      get hasCredit() {
        return observer.cost * SEARCH_OVERHEAD < SEARCH_ALLOWANCE + SEARCH_PER_CALL * watch.calls;
      },
    };
    this.tracing = {
      get hasCredit() {
        return watch.stacks < STACK_ALLOWANCE + watch.calls / CALLS_PER_STACK;
      },
    };
    this.ledger = new Ledger(observer, this.searching);
  }

  register(site: Site): number {
    return this.#firstTag + this.#sites.push(site) - 1;
  }

  siteOf(tag: number): Site | undefined {
    return tag ? this.#sites[tag - this.#firstTag] : undefined;
  }
}
