// The memory that C is given for a parameter which the façade hides. That a pointer leads to one value is a guess, so
// each cell has a marker behind it and much room behind that. A cell serves one parameter for good, so a write through
// an address that C has kept reaches nothing else.
import type { Guard, Scope } from "./call.js";
import type { Pointer } from "./pointer.js";
import { reserveRegion } from "./reserve.js";

const MARKER_WORDS = 16;
export const MARKER_SIZE: number = MARKER_WORDS * 4;
/** No byte of it is 0 or ASCII, and it is no likely number. */
export const MARKER_WORD: number = 0xc5d3f7b9 | 0;
/** Room in front, and the alignment of a cell's end. */
const LEAD = 256;

/** `where` is the function and the parameter as the config names them, as in "px_size: width". For a length, its buffers follow. */
export function overrunError(where: string, [takenFor, mend]: Guess): RangeError {
  const [fn = "", param = "", ...buffers] = where.split(": ");
  const named = /^\d/.test(param) ? `parameter ${param}` : param;
  const params = [...buffers.map((buffer) => `${buffer}: { length: false }`), `${param}: { ${mend} }`];
  return new RangeError(
    `${fn} wrote past the end of ${named}, which was taken for ${takenFor}. To pass it yourself, add to the config: functions: { ${fn}: { params: { ${params.join(", ")} } } }`,
  );
}

export interface CellArray extends ArrayBufferView {
  [index: number]: number | bigint;
  readonly length: number;
  fill(value: never): unknown;
  set(values: never): void;
}

export interface CellType<T> {
  readonly prototype: T;
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): unknown;
}

/** What a parameter was taken for, and the override that makes it the caller's to pass. */
export type Guess = [takenFor: string, mend: string];

const ONE_NUMBER: Guess = ["one number", 'direction: "in"'];
const ONE_POINTER: Guess = ["one pointer", 'direction: "in", as: "pointer"'];
export const ONE_STRUCT: Guess = ["one struct", 'as: "pointer"'];
const MESSAGE: Guess = ["a short message", 'as: "bytes"'];

/** The cells of one parameter. There are as many as calls have been under way at once. */
class CellPool {
  readonly idle: Cell[] = [];
  readonly where: string;
  readonly type: CellType<CellArray>;
  readonly length: number;
  readonly guess: Guess;
  readonly zero: number | bigint;

  constructor(where: string, type: CellType<CellArray>, length: number, guess: Guess) {
    this.where = where;
    this.type = type;
    this.length = length;
    this.guess = guess;
    this.zero = (type as unknown) === BigInt64Array || (type as unknown) === BigUint64Array ? 0n : 0;
  }

  arrayIn(buffer: ArrayBuffer, offset: number): CellArray {
    return new this.type(buffer, offset, this.length) as CellArray;
  }

  get size(): number {
    return this.length * this.type.BYTES_PER_ELEMENT;
  }

  take(): Cell {
    const cell = this.idle.pop() ?? new Cell(this);
    cell.arm();
    return cell;
  }
}

class Cell implements Guard {
  readonly values: CellArray;
  readonly holdsPointer: boolean;
  readonly #pool: CellPool;
  readonly #marker: Int32Array;

  constructor(pool: CellPool) {
    const end = Math.ceil(pool.size / LEAD + 1) * LEAD;
    const buffer = reserveRegion(end + MARKER_SIZE);
    this.values = pool.arrayIn(buffer, end - pool.size);
    this.holdsPointer = pool.guess === ONE_POINTER;
    this.#pool = pool;
    this.#marker = new Int32Array(buffer, end, MARKER_WORDS);
  }

  /** Each time, since C may have written to it between two calls. */
  arm(): void {
    if (this.#pool.length === 1) this.values[0] = this.#pool.zero;
    else this.values.fill(this.#pool.zero as never);
    for (let index = 0; index < MARKER_WORDS; index++) this.#marker[index] = MARKER_WORD;
  }

  check(): Error | undefined {
    let changed = 0;
    for (let index = 0; index < MARKER_WORDS; index++) changed |= (this.#marker[index] as number) ^ MARKER_WORD;
    if (changed === 0) return undefined;
    // What it holds may be anything, and must be followed neither as a pointer nor as a length.
    this.arm();
    return overrunError(this.#pool.where, this.#pool.guess);
  }

  free(): void {
    this.#pool.idle.push(this);
  }
}

/** Any number of async calls may be waiting, so each has plain memory, and a cell only while it is C's turn. */
class DeferredCell implements Guard {
  readonly values: CellArray;
  readonly holdsPointer: boolean;
  readonly #pool: CellPool;
  #cell: Cell | undefined;

  constructor(pool: CellPool) {
    this.values = pool.arrayIn(new ArrayBuffer(pool.size), 0);
    this.holdsPointer = pool.guess === ONE_POINTER;
    this.#pool = pool;
  }

  place(): CellArray {
    if (!this.#cell) {
      this.#cell = this.#pool.take();
      this.#cell.values.set(this.values as never);
    }
    return this.#cell.values;
  }

  check(): Error | undefined {
    const error = this.#cell?.check();
    if (this.#cell) this.values.set(this.#cell.values as never);
    return error;
  }

  free(): void {
    this.#cell?.free();
  }
}

const cellPools = new Map<string, CellPool>();

export function lendCell(
  call: Scope,
  where: string,
  type: CellType<CellArray>,
  length: number,
  guess: Guess,
): CellArray {
  let pool = cellPools.get(where);
  if (pool?.type !== type || pool.length !== length) {
    // Two members may see one parameter in different ways.
    const key = pool ? `${where} ${(type as unknown as { name: string }).name} ${length}` : where;
    pool = cellPools.get(key) ?? new CellPool(where, type, length, guess);
    cellPools.set(key, pool);
  }
  const cell = call.isAsync ? new DeferredCell(pool) : pool.take();
  call.guard(cell);
  return cell.values;
}

/** Room for one number that C writes. */
export function outCell<T extends CellArray>(call: Scope, type: CellType<T>, where: string, initial?: T[number]): T {
  const cell = lendCell(call, where, type, 1, ONE_NUMBER);
  if (initial !== undefined) cell[0] = initial;
  return cell as T;
}

export function pointerCell(call: Scope, where: string): BigUint64Array {
  return lendCell(call, where, BigUint64Array, 1, ONE_POINTER) as BigUint64Array;
}

export function pointerIn<P extends Pointer>(cell: BigUint64Array): P | null {
  return (cell[0] || null) as P | null;
}

export function messageCell(call: Scope, length: number, where: string): Uint8Array {
  return lendCell(call, where, Uint8Array, length, MESSAGE) as Uint8Array;
}

/** What an async call passes for a cell. */
export function placed<T extends CellArray>(call: Scope, values: T): T {
  const cell = call.guards?.find((each) => each instanceof DeferredCell && each.values === values) as DeferredCell;
  return cell.place() as T;
}
