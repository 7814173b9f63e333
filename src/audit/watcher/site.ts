// A bound function and its slots, with what has been noted of each.
import type { AssumedFunction, AssumedSlot, AssumedType, Assumptions } from "../../emit/assumptions/model.js";
import type { At } from "../../facts/known.js";
import type { Detail, Fault, Sight, SlotNote } from "../notes.js";
import { Sampler } from "./sampler.js";
import type { Watch } from "./watch.js";

export interface Folder {
  /** What notes know it by. */
  key: string;
  path: string;
  assumes: Assumptions;
}

export class WatchedFunction {
  readonly watch: Watch;
  /** Undefined for a releaser that is no binding's, as `free` is. */
  readonly folder: Folder | undefined;
  readonly name: string;
  readonly assumed: AssumedFunction;
  /** As the observer's events give it. */
  readonly number: number;
  readonly result: Site | undefined;
  readonly params: Site[];
  readonly outputs: Site[];
  readonly objects: Site[];
  readonly lent: Site[];
  readonly isReleaser: boolean;
  readonly calls: Sampler;
  readonly stacks: Sampler;
  /** Of the last call that had its stack taken. */
  lastStack = "";
  #isCalled = false;

  constructor(watch: Watch, folder: Folder | undefined, name: string, assumed: AssumedFunction, number: number) {
    this.watch = watch;
    this.folder = folder;
    this.name = name;
    this.assumed = assumed;
    this.number = number;
    this.result = assumed.result && new Site(this, "result", assumed.result);
    this.params = assumed.params.flatMap((slot, index) => (slot ? new Site(this, index, slot) : []));
    this.outputs = [...(this.result ? [this.result] : []), ...this.params.filter(({ slot }) => slot.gives)];
    this.objects = this.params.filter(({ slot }) => slot.takes);
    this.lent = this.params.filter(({ slot }) => !slot.takes);
    this.isReleaser = this.objects.some(({ slot }) => slot.does === "release");
    this.calls = new Sampler(watch.searching);
    this.stacks = new Sampler(watch.tracing);
  }

  noteCall(): void {
    if (this.#isCalled) return;
    this.#isCalled = true;
    if (this.folder) this.watch.write({ note: "called", folder: this.folder.key, function: this.name });
  }
}

export class Site {
  readonly fn: WatchedFunction;
  readonly at: At;
  readonly slot: AssumedSlot;
  /** Its position among the native arguments. */
  readonly arg: number;
  readonly type: AssumedType | undefined;
  /** By which the observer's copies of strings are known. */
  readonly tag: number;
  /** One each, so that a rare outcome is looked at although the usual one has had its turns. */
  readonly whenFresh: Sampler;
  readonly whenOlder: Sampler;
  readonly whenReleased: Sampler;
  /** What calls that were looked at closely did, and the others are taken to do as well. */
  isLent = false;
  isStored = false;
  leavesDeadPointers = false;
  /** Its releaser has freed an object that others had references to. */
  ignoresCount = false;
  /** How many of its strings have been given pages of their own. */
  mapped = 0;
  /** How many objects wait on its account for their holders to go. */
  waiting = 0;
  readonly #sights = new Set<Sight>();
  readonly #faults = new Map<Fault, number>();

  constructor(fn: WatchedFunction, at: At, slot: AssumedSlot) {
    this.fn = fn;
    this.at = at;
    this.slot = slot;
    this.arg = slot.arg ?? (at === "result" ? -1 : at);
    this.type = fn.folder?.assumes.types[slot.type ?? "void"];
    this.tag = fn.watch.register(this);
    this.whenFresh = new Sampler(fn.watch.searching);
    this.whenOlder = new Sampler(fn.watch.searching);
    this.whenReleased = new Sampler(fn.watch.searching);
  }

  see(sight: Sight): void {
    if (this.#sights.has(sight)) return;
    this.#sights.add(sight);
    this.#note({ note: "seen", sight });
  }

  hasSeen(sight: Sight): boolean {
    return this.#sights.has(sight);
  }

  has(fault: Fault): boolean {
    return (this.#faults.get(fault) ?? 0) > 0;
  }

  /** Gives a function that takes this one case back. The fault stands as long as any case does. */
  fault(fault: Fault, stack: string | (() => string), detail?: Detail): () => void {
    const cases = this.#faults.get(fault) ?? 0;
    this.#faults.set(fault, cases + 1);
    if (cases === 0)
      this.#note({ note: "fault", fault, stack: typeof stack === "string" ? stack : stack(), ...detail });
    let stands = true;
    return () => {
      if (!stands) return;
      stands = false;
      this.#faults.set(fault, (this.#faults.get(fault) as number) - 1);
      if (!this.has(fault)) this.#note({ note: "withdrawn", fault });
    };
  }

  #note(note: SlotNote): void {
    const { folder, name, watch } = this.fn;
    if (folder) watch.write({ folder: folder.key, function: name, at: this.at, ...note });
  }
}
