// Lowers the SSE and AVX instructions that can carry pointers, as moves of 8-byte lanes.
import { NONE, type Register } from "../../code.js";
import { TEMPORARY } from "../lowering.js";
import { cellOf, type Operands } from "./operands.js";

/** False for a form that carries no pointer, before anything is emitted. */
export type LowerVector = (x: Operands) => boolean;

/** In a list of lanes. */
const ZERO: Register = -2;
/** The temporaries for an operand in memory, and for lanes that change places. */
const [LOADED, SAVED] = [TEMPORARY, TEMPORARY + 4];

const lanesIn = (x: Operands, operand: number) => Math.max(x.size(operand) >> 3, 1);

/** The first cell of an operand of at most four lanes. */
function read(x: Operands, operand: number): Register {
  if (!x.isMemory(operand)) return cellOf(x.register(operand));
  for (let lane = 0; lane < lanesIn(x, operand); lane++) x.load(LOADED + lane, lane * 8, 8);
  return LOADED;
}

/** Gives the first operand these lanes, all at once. */
function assign(x: Operands, lanes: Register[]): true {
  const to = cellOf(x.register(0));
  const sources = lanes.map((from, lane) => {
    if (from < to || from >= to + lane || lanes[from - to] === from) return from;
    x.out.copy(SAVED + lane, from);
    return SAVED + lane;
  });
  for (const [lane, from] of sources.entries()) {
    if (from === ZERO) x.out.constant(to + lane, 0);
    else x.out.copy(to + lane, from);
  }
  return true;
}

/** The two sources, of which SSE's first is also the destination. */
function sources(x: Operands): [Register, Register] {
  const first = x.form.isVexEncoded ? 1 : 0;
  return [read(x, first), read(x, first + 1)];
}

const selector = (x: Operands) => x.immediate(x.form.operands - 1) & 255;

const moveWhole: LowerVector = (x) => {
  const [to, from] = [cellOf(x.register(0)), cellOf(x.register(1))];
  const [isStore, isLoad] = [x.isMemory(0), x.isMemory(1)];
  for (let lane = 0, lanes = lanesIn(x, 0); lane < lanes; lane++) {
    if (isStore) x.store(from + lane, lane * 8, 8);
    else if (isLoad) x.load(to + lane, lane * 8, 8);
    else x.out.copy(to + lane, from + lane);
  }
  return true;
};

/** Between the low lane and a general register or memory. */
const moveLow =
  (size: number): LowerVector =>
  (x) => {
    const to = x.destination(0, LOADED);
    const from = x.isVector(1) ? cellOf(x.register(1)) : x.read(1, to);
    x.write(0, from, size);
    if (x.isVector(0)) x.out.constant(to + 1, 0);
    return true;
  };

/** One lane from or to memory. */
const moveHalf =
  (lane: number): LowerVector =>
  (x) => {
    if (x.isMemory(0)) {
      x.store(cellOf(x.register(1)) + lane, 0, 8);
      return true;
    }
    const [kept, loaded] = sources(x);
    return assign(x, lane === 0 ? [loaded, kept + 1] : [kept, loaded]);
  };

/** For an instruction that does the same in each 16 bytes. `pick` gets the first cells of both sources there. */
const shuffle =
  (pick: (a: Register, b: Register, bits: number, half: number) => Register[] | undefined): LowerVector =>
  (x) => {
    const bits = x.isImmediate(x.form.operands - 1) ? selector(x) : 0;
    if (x.size(0) > 32 || !pick(0, 0, bits, 0)) return false;
    const [a, b] = sources(x);
    const halves = x.size(0) === 32 ? [0, 2] : [0];
    return assign(
      x,
      halves.flatMap((half) => pick(a + half, b + half, bits, half) ?? []),
    );
  };

/** The same with one source. */
const permute =
  (pick: (a: Register, bits: number, half: number) => Register[] | undefined): LowerVector =>
  (x) => {
    const bits = x.isImmediate(x.form.operands - 1) ? selector(x) : 0;
    const source = x.isImmediate(1) ? 0 : 1;
    if (x.size(0) > 32 || !pick(0, bits, 0) || (x.form.operands > 2 && !x.isImmediate(2))) return false;
    const a = read(x, source);
    return assign(
      x,
      (x.size(0) === 32 ? [0, 2] : [0]).flatMap((half) => pick(a + half, bits, half) ?? []),
    );
  };

/** Where a choice of four 4-byte words keeps them in their pairs. */
function wordPairs(a: Register, b: Register, bits: number): Register[] | undefined {
  const laneOf = (nibble: number) => (nibble === 0x4 ? 0 : nibble === 0xe ? 1 : undefined);
  const [low, high] = [laneOf(bits & 15), laneOf(bits >> 4)];
  return low === undefined || high === undefined ? undefined : [a + low, b + high];
}

const eachLane =
  (kind: "add" | "subtract" | "blend", clearsItself: boolean): LowerVector =>
  (x) => {
    const to = cellOf(x.register(0));
    const first = x.form.isVexEncoded ? 1 : 0;
    if (clearsItself && x.areSame(first, first + 1)) {
      // Clearing 16 bytes with AVX clears the rest too, and compilers count on it.
      const lanes = Math.max(lanesIn(x, 0), x.form.isVexEncoded ? 4 : 2);
      for (let lane = 0; lane < lanes; lane++) x.out.constant(to + lane, 0);
      return true;
    }
    if (x.size(0) > 32) return false;
    const [a, b] = sources(x);
    for (let lane = 0; lane < lanesIn(x, 0); lane++) x.out.emit(kind, to + lane, a + lane, b + lane, 1, 0, 8);
    return true;
  };

const insert: LowerVector = (x) => {
  const [kept, value] = sources(x);
  return assign(x, selector(x) & 1 ? [kept, value] : [value, kept + 1]);
};

const extract: LowerVector = (x) => {
  x.write(0, cellOf(x.register(1)) + (selector(x) & 1), 8);
  return true;
};

const insertHalf: LowerVector = (x) => {
  if (x.size(0) !== 32) return false;
  const [a, b] = sources(x);
  return assign(x, selector(x) & 1 ? [a, a + 1, b, b + 1] : [b, b + 1, a + 2, a + 3]);
};

const extractHalf: LowerVector = (x) => {
  const from = cellOf(x.register(1)) + (selector(x) & (x.size(1) / 16 - 1)) * 2;
  if (!x.isMemory(0)) return assign(x, [from, from + 1]);
  x.store(from, 0, 8);
  x.store(from + 1, 8, 8);
  return true;
};

const broadcast: LowerVector = (x) => {
  x.out.copy(SAVED, read(x, 1));
  for (let lane = 0; lane < lanesIn(x, 0); lane++) x.out.copy(cellOf(x.register(0)) + lane, SAVED);
  return true;
};

const permuteAcross: LowerVector = (x) => {
  if (x.size(0) !== 32 || !x.isImmediate(2)) return false;
  const [a, bits] = [read(x, 1), selector(x)];
  return assign(
    x,
    [0, 2, 4, 6].map((shift) => a + ((bits >> shift) & 3)),
  );
};

const allOnes: LowerVector = (x) => {
  if (!x.isVector(0) || !x.areSame(x.form.operands - 2, x.form.operands - 1)) return false;
  for (let lane = 0; lane < lanesIn(x, 0); lane++)
    x.out.emit("constant", cellOf(x.register(0)) + lane, NONE, NONE, 1, -1, 8);
  return true;
};

const replaceLow = shuffle((a, b) => [b, a + 1]);

const GROUPS: [mnemonics: string, lower: LowerVector][] = [
  ["movups movaps movupd movapd movdqu movdqa lddqu movntps movntpd movntdq movntdqa", moveWhole],
  ["movdqu8 movdqu16 movdqu32 movdqu64 movdqa32 movdqa64", moveWhole],
  ["movq", moveLow(8)],
  ["movd", moveLow(4)],
  ["movsd", (x) => (x.isMemory(0) || x.isMemory(1) ? moveLow(8)(x) : replaceLow(x))],
  ["movlps movlpd", moveHalf(0)],
  ["movhps movhpd", moveHalf(1)],
  ["punpcklqdq unpcklpd movlhps", shuffle((a, b) => [a, b])],
  ["punpckhqdq unpckhpd", shuffle((a, b) => [a + 1, b + 1])],
  ["movhlps", shuffle((a, b) => [b + 1, a + 1])],
  ["shufpd", shuffle((a, b, bits, half) => [a + ((bits >> half) & 1), b + ((bits >> (half + 1)) & 1)])],
  ["shufps", shuffle(wordPairs)],
  ["palignr", shuffle((a, b, bits) => (bits === 8 ? [b + 1, a] : undefined))],
  ["blendpd", shuffle((a, b, bits, half) => [(bits >> half) & 1 ? b : a, ((bits >> half) & 2 ? b : a) + 1])],
  ["pblendw", shuffle((a, b, bits) => (bits === 0x0f ? [b, a + 1] : bits === 0xf0 ? [a, b + 1] : undefined))],
  ["pshufd permilps", permute((a, bits) => wordPairs(a, a, bits))],
  ["permilpd", permute((a, bits, half) => [a + ((bits >> half) & 1), a + ((bits >> (half + 1)) & 1)])],
  ["movddup", permute((a) => [a, a])],
  ["psrldq", permute((a, bits) => (bits === 8 ? [a + 1, ZERO] : undefined))],
  ["pslldq", permute((a, bits) => (bits === 8 ? [ZERO, a] : undefined))],
  ["permq permpd", permuteAcross],
  ["pinsrq", insert],
  ["pextrq", extract],
  ["inserti128 insertf128 inserti64x2 insertf64x2", insertHalf],
  ["extracti128 extractf128 extracti64x2 extractf64x2", extractHalf],
  ["pbroadcastq broadcastsd", broadcast],
  ["paddq", eachLane("add", false)],
  ["psubq", eachLane("subtract", true)],
  ["pxor pxord pxorq xorps xorpd pandn", eachLane("blend", true)],
  ["pand por", eachLane("blend", false)],
  ["pcmpeqb pcmpeqw pcmpeqd pcmpeqq", allOnes],
];

/** By the mnemonic, without AVX's `v`. */
export const VECTOR = new Map(GROUPS.flatMap(([names, lower]) => names.split(" ").map((name) => [name, lower])));
