// An array that C may write any amount to. C gets a copy with a marker and much room behind it, as a hidden cell has.
import type { Guard, Scope } from "./call.js";
import { addressOfBytes } from "./memory.js";
import { reserveRegion } from "./reserve.js";

/** A longer one is passed as it is, since copying it could cost far more than the call. */
const LONGEST_GUARDED = 64 * 1024;
/** Room in front, and the alignment of the copy. */
const OUTPUT_LEAD = 256;
const OUTPUT_MARK = 0xc5;
const OUTPUT_MARKS = 64;

type Numbers = ArrayBufferView & { BYTES_PER_ELEMENT?: number; [Symbol.toStringTag]?: string };

/** By parameter, so that a write through an address which C has kept reaches nothing else. */
const idleOutputs = new Map<string, Uint8Array[]>();

function newOutputRegion(): Uint8Array {
  return new Uint8Array(reserveRegion(2 * OUTPUT_LEAD + LONGEST_GUARDED));
}

const textRegions = new WeakMap<ArrayBufferView, Uint8Array>();

/** An array that is just a string is an input, which C may keep after all. So its copy lives as long as it does. */
function textRegion(text: ArrayBufferView): Uint8Array {
  const region = textRegions.get(text) ?? new Uint8Array(OUTPUT_LEAD + text.byteLength + LONGEST_GUARDED);
  textRegions.set(text, region);
  return region;
}

class GuardedOutput implements Guard {
  readonly region: Uint8Array;
  readonly original: Uint8Array;
  readonly #where: string;
  readonly #width: number;
  readonly #isPooled: boolean;
  /** Where the marker starts. */
  readonly #end: number;

  constructor(data: Numbers, where: string) {
    this.original = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    const isText = data.byteLength > 1 && this.original.indexOf(0) === data.byteLength - 1;
    this.#isPooled = !isText;
    this.region = isText ? textRegion(data) : (idleOutputs.get(where)?.pop() ?? newOutputRegion());
    this.#where = where;
    this.#width = data.BYTES_PER_ELEMENT ?? 1;
    this.region.set(this.original, OUTPUT_LEAD);
    const end = OUTPUT_LEAD + data.byteLength;
    // It may be text that C reads too, up to a NUL.
    const isUnterminated = this.#width <= 4 && !(data as Partial<Uint8Array>).includes?.(0);
    this.#end = isUnterminated ? end + this.#width : end;
    this.region.fill(0, end, this.#end).fill(OUTPUT_MARK, this.#end, this.#end + OUTPUT_MARKS);
  }

  check(): Error | undefined {
    const { region, original } = this;
    const end = OUTPUT_LEAD + original.length;
    original.set(region.subarray(OUTPUT_LEAD, end));
    let changed = 0;
    for (let at = end; at < this.#end + OUTPUT_MARKS; at++)
      changed |= (region[at] as number) ^ (at < this.#end ? 0 : OUTPUT_MARK);
    if (changed === 0) return undefined;
    const room = `${original.length / this.#width} ${this.#width === 1 ? "bytes" : "elements"}`;
    const [fn, param] = this.#where.split(": ");
    return new RangeError(
      `${fn} wrote past the end of ${/^\d/.test(param as string) ? "parameter " : ""}${param}, which has only ${room}. Pass a longer array. To have that checked before the call, add to the config: functions: { ${fn}: { params: { ${param}: { minLength: … } } } }`,
    );
  }

  free(): void {
    if (!this.#isPooled) return;
    const idle = idleOutputs.get(this.#where);
    if (idle) idle.push(this.region);
    else idleOutputs.set(this.#where, [this.region]);
  }
}

/**
 * `where` is the function and the parameter as the config names them. Memory that something else can see meanwhile stays
 * where it is: that of an async call, what is shared between threads, and what one of the `others` overlaps.
 */
export function guardedOutput<T>(call: Scope, data: T, where: string, ...others: unknown[]): T {
  if (!ArrayBuffer.isView(data) || data.byteLength > LONGEST_GUARDED || call.isAsync) return data;
  const isShared = Reflect.get(data.buffer, Symbol.toStringTag) === "SharedArrayBuffer";
  if (isShared || others.some((other) => ArrayBuffer.isView(other) && overlap(data, other))) return data;
  const guard = new GuardedOutput(data, where);
  call.guard(guard);
  const { BYTES_PER_ELEMENT: width = 1, [Symbol.toStringTag]: kind = "" } = data as Numbers;
  const type = Reflect.get(globalThis, kind) as new (buffer: ArrayBufferLike, offset: number, length: number) => T;
  return new type(guard.region.buffer, OUTPUT_LEAD, data.byteLength / width);
}

function overlap(a: ArrayBufferView, b: ArrayBufferView): boolean {
  if (a.buffer !== b.buffer) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** A pointer that C gave into such a copy, as one into the caller's array. */
export function inOriginal<P extends bigint | null>(call: Scope, pointer: P): P {
  for (const guard of call.guards ?? []) {
    if (pointer === null || !(guard instanceof GuardedOutput)) continue;
    const offset = pointer - addressOfBytes(guard.region) - BigInt(OUTPUT_LEAD);
    if (offset >= 0 && offset <= guard.original.length) return (addressOfBytes(guard.original) + offset) as P;
  }
  return pointer;
}
