// Runs lowered code on known values. Where a value is not known, it takes every way.
import type { Image, Import } from "../../../src/binary/image.js";
import { type Condition, type Decoder, NONE, type Op } from "../../../src/learn/code.js";

type Value = bigint | undefined;
interface State {
  cells: Value[];
  bytes: Map<bigint, Value>;
  compared?: [Value, Value, number];
  seen: Value[];
}

/** What one way through a function did. */
export interface Outcome {
  end: string;
  result: number | undefined;
  /** The arguments of `see`. */
  seen: (number | undefined)[];
  wordsAt(address: number, count: number): (number | undefined)[];
}

/** Where imports are said to lie. */
export const IMPORTS = {
  see: 0x9000_0000,
  see_last: 0x9000_0100,
  shared: 0x9000_0200,
  touch: 0x9000_0300,
  abort: 0x9000_0400,
  memcpy: 0x9000_0500,
};
/** The result of `see`. */
export const SEEN = 70;
const STACK = 0xa000_0000n;

const shown = (value: Value) => (value === undefined ? undefined : Number(BigInt.asIntN(64, value)));
const cut = (value: Value, size: number) => (value === undefined ? undefined : BigInt.asUintN(size * 8, value));

function holds(condition: Condition, [a, b, size]: [Value, Value, number] = [undefined, undefined, 8]) {
  if (a === undefined || b === undefined || condition === "other") return undefined;
  const as = /below|above/.test(condition) ? BigInt.asUintN : BigInt.asIntN;
  const difference = as(size * 8, a) - as(size * 8, b);
  if (difference === 0n) return /^equal|OrEqual/.test(condition);
  return condition === "unequal" || (difference < 0n ? /^less|^below/ : /^greater|^above/).test(condition);
}

export function runLowered(
  image: Image,
  decoder: Decoder,
  name: string,
  args: (number | undefined)[],
  memory: Record<number, number[]> = {},
): Outcome[] {
  const { stackPointer, arguments: registers, stackArguments, results } = decoder.convention;
  let steps = 0;

  const store = ({ bytes }: State, address: Value, value: Value, size: number) => {
    if (address === undefined) throw new Error(`${name} writes to a place that is not known`);
    for (let at = 0n; at < size; at++)
      bytes.set(address + at, value === undefined ? value : (value >> (at * 8n)) & 255n);
  };
  const load = ({ bytes }: State, address: Value, size: number): Value => {
    if (address === undefined) return undefined;
    const pointer = bytes.has(address) ? undefined : image.pointerAt(Number(address));
    if (pointer !== undefined) return BigInt(typeof pointer === "number" ? pointer : (IMPORTS[pointer.symbol] ?? 0));
    const held = image.bytesAt(Number(address));
    let value = 0n;
    for (let at = size - 1; at >= 0; at--) {
      const byte = bytes.has(address + BigInt(at)) ? bytes.get(address + BigInt(at)) : held[at];
      if (byte === undefined) return undefined;
      value = (value << 8n) | BigInt(byte);
    }
    return value;
  };
  const copy = (state: State, to: Value, from: Value, length: Value) => {
    for (let at = 0n; at < length; at++) store(state, to + at, load(state, from + at, 1), 1);
  };

  function compute(state: State, { kind, to, a, b, scale, value, size, condition }: Op): void {
    const { cells } = state;
    const [first, second] = [a === NONE ? 0n : cells[a], b === NONE ? 0n : cells[b]];
    const isKnown = first !== undefined && second !== undefined;
    const sum = isKnown ? cut(first + second * BigInt(scale) + BigInt(value), 8) : undefined;
    if (kind === "constant" || kind === "address") cells[to] = cut(BigInt(value), 8);
    else if (kind === "number") cells[to] = b === NONE ? undefined : sum;
    else if (kind === "load") cells[to] = load(state, sum, size);
    else if (kind === "store") store(state, sum, cells[to], size);
    else if (kind === "compare")
      state.compared = [a === NONE ? undefined : first, b === NONE ? BigInt(value) : second, size];
    else if (kind === "move") copy(state, cells[to], first, second * BigInt(scale));
    else if (kind === "select") {
      const outcome = holds(condition, state.compared);
      cells[to] = outcome === undefined ? undefined : outcome ? first : second;
    } else if (!isKnown || kind === "blend") cells[to] = undefined;
    else if (kind === "copy") cells[to] = value ? cut(BigInt.asIntN(size * 8, first), 8) : cut(first, size);
    else if (kind === "add") cells[to] = cut(sum, size);
    else if (kind === "subtract") cells[to] = cut(first - second, size);
    else if (kind === "mask") cells[to] = cut(first & BigInt(value), size);
    else throw new Error(`${name} has a ${kind}`);
  }

  function* call(state: State, { target, a, value }: Op): Generator<[State, string]> {
    const { cells } = state;
    const callee: number | Import = target ?? Number(cells[a]);
    const symbol =
      typeof callee === "object" ? callee.symbol : Object.keys(IMPORTS).find((key) => IMPORTS[key] === callee);
    const stub = typeof callee === "number" ? decoder.stubAt(callee) : undefined;
    if (stub !== undefined) return yield* call(state, { target: stub, a, value } as Op);
    if (symbol === undefined) {
      // A call pushes its return address, and a tail call finds one there.
      const [stack, shift] = [cells[stackPointer], BigInt(stackArguments - value)];
      cells[stackPointer] = stack === undefined ? stack : stack - shift;
      for (const [after, end] of enter(state, callee as number)) {
        if (end === "return" && stack !== undefined && after.cells[stackPointer] !== stack - shift) {
          throw new Error(`${name} returns with another stack`);
        }
        after.cells[stackPointer] = stack;
        yield [after, end];
      }
      return;
    }
    if (symbol === "see") state.seen.push(cells[registers[0]]);
    else if (symbol === "see_last") {
      state.seen.push(load(state, cells[stackPointer] + BigInt(value + (9 - registers.length) * 8), 8));
    } else if (symbol === "memcpy") copy(state, cells[registers[0]], cells[registers[1]], cells[registers[2]]);
    else if (symbol !== "touch" && symbol !== "abort") throw new Error(`${name} calls ${symbol}`);
    for (let cell = 0; cell < 32; cell++) if ((decoder.convention.scratch >>> cell) & 1) cells[cell] = undefined;
    cells[results[0]] = BigInt(SEEN);
    yield [state, "return"];
  }

  function* enter(first: State, address: number): Generator<[State, string]> {
    const { blocks } = decoder.decode(address, 10_000);
    const open: [State, number, number][] = [[first, 0, 0]];
    for (let way = open.pop(); way; way = open.pop()) {
      if (++steps > 5000) throw new Error(`${name} does not end`);
      const [state, index, start] = way;
      const { ops, end, condition, next } = blocks[index];
      let at = start;
      for (; at < ops.length && ops[at].kind !== "call"; at++) compute(state, ops[at]);
      if (at < ops.length) {
        for (const [after, how] of call(state, ops[at])) {
          if (how === "return") open.push([after, index, at + 1]);
          else yield [after, how];
        }
      } else if (end === "branch" || end === "jump") {
        const outcome = end === "branch" ? holds(condition, state.compared) : undefined;
        const ways = outcome === undefined ? next : [next[outcome ? 0 : 1]];
        for (const block of ways) open.push([ways.length > 1 ? structuredClone(state) : state, block, 0]);
      } else yield [state, end];
    }
  }

  const state: State = { cells: [], bytes: new Map(), seen: [] };
  state.cells[stackPointer] = STACK;
  for (const [index, each] of args.entries()) {
    const value = each === undefined ? each : cut(BigInt(each), 8);
    if (index < registers.length) state.cells[registers[index]] = value;
    else store(state, STACK + BigInt(stackArguments + (index - registers.length) * 8), value, 8);
  }
  for (const [address, words] of Object.entries(memory)) {
    for (const [index, word] of words.entries()) store(state, BigInt(+address + index * 8), cut(BigInt(word), 8), 8);
  }
  const entry = { target: image.exported(name), value: stackArguments } as Op;
  return Array.from(call(state, entry), ([after, end]) => ({
    end,
    result: shown(after.cells[results[0]]),
    seen: after.seen.map(shown),
    wordsAt: (address, count) =>
      Array.from({ length: count }, (_, index) => shown(load(after, BigInt(address + index * 8), 8))),
  }));
}
