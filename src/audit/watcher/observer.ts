// The observer's functions, from `../observer/`. Addresses are numbers here, since a process has 48 bits of them.
import type { NativeFunction, Seam } from "./seam.js";

export const [UNKNOWN, LIVE, FREED, STATIC] = [0, 1, 2, 3];
export const [FREED_WHILE_CLAIMED, FREED_TWICE, FREED_NO_BLOCK] = [1, 2, 3];
export const [FIRST_ONLY, FROM_CLAIMS] = [1, 2];
export const [WAS_REACHED, COUNT_ROSE, COUNT_FELL] = [1, 2, 4];
/** A hit's `holder`, where that is no block. */
export const [IN_VARIABLE, IN_ROOT] = [0, -1];
/** A hit's `root`, where the library's variables lead to it. */
export const FROM_VARIABLES = -1;
export const MAX_HITS = 16;
const [MAX_EVENTS, ANSWERS] = [4096, 128];

export interface Block {
  kind: number;
  start: number;
  size: number;
  born: number;
  /** The number of the function that freed it. */
  freedBy: number;
  tag: number;
}

/** A word that points to what was searched for. */
export interface Hit {
  at: number;
  value: number;
  /** The start of its block. */
  holder: number;
  holderSize: number;
  /** Which of the search's roots led to it first. */
  root: number;
}

/** A word that may count references, and what it was. */
export interface Count {
  at: number;
  value: number;
}

export interface Event {
  kind: number;
  address: number;
  function: number;
}

/** Pairs of an address and a size. */
export type Roots = number[];

export interface Snapshot {
  number: number;
  hash: number;
}

export class Observer {
  /** How many words searches have read. */
  cost = 0;
  readonly seam: Seam;
  readonly lend: NativeFunction<number>;
  readonly favour: NativeFunction;
  readonly takeBack: NativeFunction;
  readonly hasGuard: NativeFunction<boolean>;
  readonly mendGuard: NativeFunction<number>;
  readonly copyText: NativeFunction<number>;
  readonly mapText: NativeFunction<number>;
  readonly wasRead: NativeFunction<number>;
  readonly endText: NativeFunction<boolean>;
  readonly claim: NativeFunction<boolean>;
  readonly haunt: NativeFunction;
  readonly pin: NativeFunction;
  readonly changes: NativeFunction<number>;
  readonly isUnchanged: NativeFunction<boolean>;
  readonly wasReached: NativeFunction<boolean>;
  readonly watchLoading: NativeFunction;
  readonly #look: NativeFunction<number>;
  readonly #search: NativeFunction<number>;
  readonly #snapshot: NativeFunction<number>;
  readonly #thunk: NativeFunction<bigint>;
  readonly #copy: NativeFunction;
  readonly #shared: Float64Array;
  readonly #answers: Float64Array;
  #eventsRead: number;

  /** Undefined where the observer is not preloaded, or has no room. */
  static attach(seam: Seam): Observer | undefined {
    const process = seam.openLibrary(null);
    const isArmed = process.address("gf_arm") !== undefined && process.bind<boolean>("gf_arm", "bool", [])();
    return isArmed && seam.bufferAt(process.address("gf_arm") as bigint, 1) ? new Observer(seam) : undefined;
  }

  private constructor(seam: Seam) {
    const process = seam.openLibrary(null);
    const bind = <Result>(name: string, result: string, ...params: string[]) =>
      process.bind<Result>(name, result, params);
    const doubles = (name: string, count: number) =>
      new Float64Array(seam.bufferAt(bind<bigint>(name, "pointer")(), count * 8) as ArrayBuffer);
    this.seam = seam;
    this.lend = bind("gf_lend", "i32", "u64", "u64");
    this.favour = bind("gf_favour", "void", "u64");
    this.takeBack = bind("gf_take_back", "void", "i32");
    this.hasGuard = bind("gf_has_guard", "bool", "u64");
    this.mendGuard = bind("gf_mend_guard", "u64", "u64");
    this.copyText = bind("gf_copy_text", "u64", "string", "u32");
    this.mapText = bind("gf_map_text", "u64", "string", "u32");
    this.wasRead = bind("gf_was_read", "i32", "u64");
    this.endText = bind("gf_end_text", "bool", "u64");
    this.claim = bind("gf_claim", "bool", "u64", "bool");
    this.haunt = bind("gf_haunt", "void", "u64");
    this.pin = bind("gf_pin", "void", "u64");
    this.changes = bind("gf_changes", "i32", "u64", "u32", "bool");
    this.isUnchanged = bind("gf_is_unchanged", "bool", "u64", "u32");
    this.wasReached = bind("gf_was_reached", "bool", "u64");
    this.watchLoading = bind("gf_watch_loading", "void", "bool");
    this.#look = bind("gf_look", "i32", "u64");
    this.#search = bind("gf_search", "i32", "u64", "u64", "pointer", "i32", "i32", "u64");
    this.#snapshot = bind("gf_snapshot", "u32", "pointer", "i32");
    this.#thunk = bind("gf_thunk", "pointer", "pointer");
    this.#copy = bind("memmove", "void", "pointer", "pointer", "u64");
    this.#shared = doubles("gf_shared", 3 + 3 * MAX_EVENTS);
    this.#answers = doubles("gf_answers", ANSWERS);
    this.#eventsRead = this.#shared[1] as number;
  }

  /** It counts allocations. */
  get clock(): number {
    return this.#shared[0] as number;
  }

  /** Whether a library has started a thread, whose stack no search reads. */
  get hasLibraryThreads(): boolean {
    return this.#shared[2] !== 0;
  }

  /** Whether C++'s `new` allocated it. */
  isFromNew(address: number): boolean {
    return this.#look(address) === LIVE && this.#answer(5) === 1;
  }

  get hasEvents(): boolean {
    return this.#shared[1] !== this.#eventsRead;
  }

  /** Those of every thread, since the last time. */
  takeEvents(): Event[] {
    const count = this.#shared[1] as number;
    const events: Event[] = [];
    for (let index = Math.max(this.#eventsRead, count - MAX_EVENTS); index < count; index++) {
      const [kind = 0, address = 0, fn = 0] = this.#shared.subarray(3 + 3 * (index % MAX_EVENTS));
      events.push({ kind, address, function: fn });
    }
    this.#eventsRead = count;
    return events;
  }

  thunk(target: bigint): { address: bigint; number: number } {
    return { address: this.#thunk(target), number: this.#answer(0) };
  }

  kindAt(address: number): number {
    return this.#look(address);
  }

  /** Only `kind` holds for what is static or unknown. */
  look(address: number): Block {
    const kind = this.#look(address);
    if (kind !== LIVE && kind !== FREED) return { kind, start: address, size: 0, born: 0, freedBy: 0, tag: 0 };
    const answers = this.#answers as unknown as [number, number, number, number, number];
    return { kind, start: answers[0], size: answers[1], born: answers[2], freedBy: answers[3], tag: answers[4] };
  }

  /** The words that point into a range. Undefined where there is no answer. */
  search(low: number, high: number, roots: Roots, how = 0, olderThan = 0): Hit[] | undefined {
    const count = this.#search(low, high, Float64Array.of(...roots, 0), roots.length / 2, how, olderThan);
    if (count < 0) return undefined;
    this.cost += this.#answer(0);
    return Array.from({ length: count }, (_, index) => {
      const [at = 0, value = 0, holder = 0, holderSize = 0, root = 0] = this.#answers.subarray(2 + 5 * index);
      return { at, value, holder, holderSize, root };
    });
  }

  /** Of all that the roots and the variables lead to. */
  hash(roots: Roots): number {
    this.search(0, 0, roots);
    return this.#answer(1);
  }

  snapshot(roots: Roots): Snapshot | undefined {
    const number = this.#snapshot(Float64Array.of(...roots, 0), roots.length / 2);
    this.cost += 2 * this.#answer(0);
    return number ? { number, hash: this.#answer(1) } : undefined;
  }

  read(address: number, size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    if (size > 0) this.#copy(bytes, BigInt(address), size);
    return bytes;
  }

  write(address: number, bytes: Uint8Array): void {
    if (bytes.length > 0) this.#copy(BigInt(address), bytes, bytes.length);
  }

  /** Those that `changes` has just found to have risen. */
  risenCounts(): Count[] {
    return [...this.#answers.subarray(1, 1 + this.#answer(0))].map((at) => ({ at, value: this.countAt(at) }));
  }

  countAt(address: number): number {
    return new Uint32Array(this.read(address, 4).buffer)[0] as number;
  }

  wordAt(address: number): number {
    return Number(new BigUint64Array(this.read(address, 8).buffer)[0]);
  }

  /** Whether the word of an earlier hit is in live memory still, and as it was. */
  stillPoints({ at, value, holder }: Hit): boolean {
    const { kind, start } = this.look(at);
    const isThere = holder === IN_VARIABLE ? kind === STATIC : kind === LIVE && start === holder;
    return isThere && this.wordAt(at) === value;
  }

  #answer(index: number): number {
    return this.#answers[index] as number;
  }
}
