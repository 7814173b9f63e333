// Fields that count what another points to. C never sees a count that is more than is known to be there. Where the
// pointer can still be set to something longer, such a count waits here, and the struct cannot be used until then.
import { anchorOf, type Handle, isHandle, type Objecting } from "./handle.js";
import { keeperOf } from "./kept.js";
import type { Anchor } from "./lifetime.js";
import { readPointer } from "./memory.js";
import { isNullptr } from "./null.js";
import { noteNullArray } from "./null-arrays.js";
import type { Pointer, View } from "./pointer.js";
import { productOfCounts } from "./product.js";
import { addressOf, type RecordType } from "./record.js";
import { fieldsOf, numbersOf } from "./struct.js";

/**
 * A pointer, the size of its elements, and the fields whose product counts them. A `fixed` pointer cannot be set. The
 * count may be its `capacity`, or `rows` that are only taken to be its own. A `product` binds only memory that the
 * caller gave. A `required` pointer has no room while it is NULL, unless the caller set it to `nullptr`.
 * `nonNull` says only that. It `mayBeNull` beside any count, or as long as one of the pointers listed there is not.
 */
type CountedArray = [
  pointer: string,
  size: number,
  counts: string[],
  kind?: "fixed" | "capacity" | "rows" | "product" | "required" | "nonNull" | undefined,
  mayBeNull?: true | string[],
];

interface Extent {
  start: bigint;
  /** Infinite for a pointer that the caller gave with no length. */
  bytes: number;
  /** For C's memory, what the counts came to when they were last set. If that has changed, C has resized it. */
  counted?: number;
}

class Tally {
  readonly extents = new Map<string, Extent>();
  readonly waiting = new Map<string, unknown>();
  readonly #view: Record<string, unknown>;

  constructor(view: View) {
    this.#view = view as never;
  }

  get address(): Pointer {
    return addressOf(this.#view as unknown as View);
  }

  wanted(count: string): unknown {
    return this.waiting.get(count) ?? this.#view[count];
  }

  pointerIn(field: string): bigint | null {
    return readPointer(addressOf(this.#view as unknown as View, field as never));
  }

  /** In bytes, by what C sees, or else by what the caller has set. */
  needed([, size, counts]: CountedArray, isSeenByC = false): number {
    const [first = 0, ...factors] = counts.map((each) => Number(isSeenByC ? this.#view[each] : this.wanted(each)));
    // A negative pitch steps backwards over as many bytes.
    return productOfCounts(this.#view, [size, first, ...factors.map(Math.abs)]);
  }

  #counted(arrays: CountedArray[], field: string): number {
    return Math.max(0, ...arrays.map((each) => (each[0] === field ? this.needed(each, true) : 0)));
  }

  /** Takes C's word for each pointer that is not one which the caller set. */
  survey(arrays: CountedArray[]): void {
    for (const [field] of arrays) {
      const [start, known, bytes] = [
        this.pointerIn(field) ?? 0n,
        this.extents.get(field),
        this.#counted(arrays, field),
      ];
      const isGiven = known && known.counted === undefined;
      const mayMove = isGiven && Number.isFinite(known.bytes) ? known.bytes : 0;
      const isInside = known && start >= known.start && start - known.start <= mayMove;
      if (!isInside || !(isGiven || known.counted === bytes)) this.extents.set(field, { start, bytes, counted: bytes });
    }
  }

  /** A count beside NULL may ask C for that much. */
  room([field, , , kind]: CountedArray): number {
    const [pointer, { start, bytes }] = [this.pointerIn(field), this.extents.get(field) as Extent];
    const isOpen = pointer === null ? kind !== "required" && kind !== "nonNull" : kind === "nonNull";
    return isOpen ? Number.POSITIVE_INFINITY : bytes - Number((pointer ?? 0n) - start);
  }

  /** C may be about to make room for more rows, and the last one needs no padding. */
  isOverrun(array: CountedArray, isSeenByC = false): boolean {
    const [field, , counts, kind] = array;
    const isGiven = this.extents.get(field)?.counted === undefined;
    if (kind === "product" && !isGiven) return false;
    if (kind !== "rows") return this.needed(array, isSeenByC) > this.room(array);
    const lastRow = this.needed([field, 1, counts.slice(1)], isSeenByC);
    return isGiven && this.needed(array, isSeenByC) - Math.abs(lastRow) >= Math.max(this.room(array), 1);
  }

  /** Gives C the counts that wait, if they all fit. */
  settle(arrays: CountedArray[]): CountedArray | undefined {
    const overrun = arrays.find((each) => this.isOverrun(each));
    for (const array of arrays) {
      const counts = overrun ? (this.isOverrun(array, true) ? array[2].slice(0, 1) : []) : array[2];
      for (const count of counts) {
        const value = this.wanted(count);
        if (overrun) this.waiting.set(count, value);
        else this.waiting.delete(count);
        this.#view[count] = overrun ? 0 : value;
      }
    }
    for (const [field] of arrays) {
      const extent = this.extents.get(field) as Extent;
      if (extent.counted !== undefined) extent.counted = this.#counted(arrays, field);
    }
    return overrun;
  }

  complaint(array: CountedArray, owner: Handle): string {
    const [field, size, counts] = array;
    const [wanted, room] = [this.needed(array) / size, Math.floor(this.room(array) / size)];
    const holds =
      this.pointerIn(field) === null
        ? "is NULL. Set it to `nullptr` if C allows that"
        : `is known to hold only ${room}`;
    return `${owner.constructor.name}: ${counts.join(" times ")} is ${wanted}, but ${field} ${holds}. If that is not its length, give the field \`length: false\` in the config`;
  }
}

/** By the keeper of a struct, and then by its type and address, since a borrowed one has a new object each time. */
const tallies = new WeakMap<Anchor, Map<string, Tally>>();

function knownTally(holder: Handle, record: RecordType<View>, view: View): Tally | undefined {
  return tallies.get(keeperOf(anchorOf(holder)))?.get(`${record.name} ${addressOf(view)}`);
}

function tallyOf(holder: Handle, record: RecordType<View>): Tally {
  const view = despiteCounts(fieldsOf, holder, record);
  const known = knownTally(holder, record, view);
  if (known) return known;
  const [keeper, tally] = [keeperOf(anchorOf(holder)), new Tally(record.at(addressOf(view)))];
  tallies.set(keeper, (tallies.get(keeper) ?? new Map()).set(`${record.name} ${addressOf(view)}`, tally));
  return tally;
}

/** Its fields can be used while a count waits. */
export function despiteCounts<T extends View>(viewOf: typeof fieldsOf, holder: Handle, record: RecordType<T>): T {
  const anchor: Objecting | undefined = anchorOf(holder);
  const objection = anchor?.objection;
  if (!anchor || !objection) return viewOf(holder, record);
  anchor.objection = undefined;
  try {
    return viewOf(holder, record);
  } finally {
    anchor.objection = objection;
  }
}

function settleCounts(holder: Handle, tally: Tally, arrays: CountedArray[]): void {
  const [anchor, overrun] = [anchorOf(holder) as Objecting, tally.settle(arrays)];
  if (overrun) {
    anchor.objection = tally.complaint(overrun, holder);
    anchor.resource.live = null;
  } else if (anchor.objection && tally.waiting.size === 0) anchor.objection = undefined;
}

export function countIn<T extends View, Name extends keyof T & string>(
  holder: Handle,
  record: RecordType<T>,
  count: Name,
): T[Name] {
  const view = despiteCounts(numbersOf, holder, record);
  return (knownTally(holder, record, view)?.waiting.get(count) as T[Name] | undefined) ?? view[count];
}

/** As the field would hold it. What it cannot hold is refused. */
function asField(record: RecordType<View>, count: string, value: unknown): unknown {
  return Reflect.get(record.alloc({ [count]: value ?? null } as never), count);
}

export function setCount(
  holder: Handle,
  record: RecordType<View>,
  arrays: CountedArray[],
  count: string,
  value: unknown,
): void {
  const tally = tallyOf(holder, record);
  const [checked, earlier] = [asField(record, count, value), tally.waiting.get(count)];
  tally.survey(arrays);
  tally.waiting.set(count, checked);
  const isFixed = ([field]: CountedArray): boolean => arrays.some((each) => each[0] === field && each[3] === "fixed");
  const hopeless = arrays.find((each) => each[2].includes(count) && isFixed(each) && tally.isOverrun(each));
  if (!hopeless) {
    settleCounts(holder, tally, arrays);
    return void watchForNull(holder, record, tally, arrays, count);
  }
  const error = new RangeError(tally.complaint(hopeless, holder));
  if (earlier === undefined) tally.waiting.delete(count);
  else tally.waiting.set(count, earlier);
  throw error;
}

/** Follows the setting of `field` to `value`. `length` goes to its count. */
export function repointed(
  holder: Handle,
  record: RecordType<View>,
  arrays: CountedArray[],
  field: string,
  value: unknown,
  length?: number,
): void {
  const tally = tallyOf(holder, record);
  const own = arrays.filter((each) => each[0] === field);
  const [, size, [count = ""]] = own[0] as CountedArray;
  const bytes = bytesIn(value, size, length);
  tally.extents.set(field, { start: tally.pointerIn(field) ?? 0n, bytes });
  tally.survey(arrays);
  try {
    if (length !== undefined) tally.waiting.set(count, asField(record, count, length));
  } finally {
    for (const array of own) {
      const [capacity = ""] = array[2];
      if (array[3] === "capacity" && !tally.waiting.has(capacity) && tally.isOverrun(array))
        tally.waiting.set(capacity, Math.floor(bytes / size));
    }
    settleCounts(holder, tally, arrays);
    watchForNull(holder, record, tally, arrays, count);
  }
}

function watchForNull(
  holder: Handle,
  record: RecordType<View>,
  tally: Tally,
  arrays: CountedArray[],
  count: string,
): void {
  const counted = arrays.filter(([, , [first], kind]) => first === count && (kind === undefined || kind === "fixed"));
  if (counted.length === 0) return;
  const pointers = counted.flatMap(([field, , , , rivals]) => (Array.isArray(rivals) ? [field, ...rivals] : field));
  const isAllowed = counted.some(
    ([field, , , , mayBeNull]) => mayBeNull === true || tally.extents.get(field)?.bytes === Infinity,
  );
  noteNullArray(holder, { record, address: tally.address, count, pointers }, isAllowed);
}

/** Text has its NUL. A struct that JavaScript allocated is the only one there. */
function bytesIn(value: unknown, size: number, length: number | undefined): number {
  if (value === null) return 0;
  if (isNullptr(value)) return Number.POSITIVE_INFINITY;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (length !== undefined) return (length + Number(typeof value === "string")) * size;
  if (Array.isArray(value)) return value.length * size;
  const anchor = isHandle(value) ? anchorOf(value) : undefined;
  return anchor?.resource.storage && !anchor.loan ? size : Number.POSITIVE_INFINITY;
}

/** Comes before reading or writing the array at `field`. */
export function checkCounts(holder: Handle, record: RecordType<View>, arrays: CountedArray[], field: string): void {
  const tally = knownTally(holder, record, despiteCounts(fieldsOf, holder, record));
  if (!tally) return;
  tally.survey(arrays);
  const own = arrays.find((each) => each[0] === field) as CountedArray;
  const isWaiting = own[2].some((count) => tally.waiting.has(count));
  const overrun = tally.needed(own) > tally.room(own) ? own : isWaiting && tally.settle(arrays);
  if (overrun) throw new RangeError(tally.complaint(overrun, holder));
}
