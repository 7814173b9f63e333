// Lowers arm64's vector and floating-point instructions. Those that move whole 8-byte lanes can carry pointers.
import type { Register } from "../../code.js";
import type { Lowering } from "../lowering.js";
import { bits, destination, FIRST, isSet, source, vector } from "./fields.js";

/** In place of a cell. */
const ZERO: Register = -2;

type Lower = (word: number, out: Lowering, to: Register, first: Register, second: Register) => void;

function assign(out: Lowering, to: Register, low: Register, high: Register): void {
  if (high === to) out.copy(FIRST, high);
  out.copy(to, low);
  if (high === ZERO) out.constant(to + 1, 0);
  else out.copy(to + 1, high === to ? FIRST : high);
}

const forget: Lower = (_word, out, to) => {
  out.number(to);
  out.number(to + 1);
};

/** `dup`, `ins`, `smov` and `umov`. */
const copyElement: Lower = (word, out, to, first, second) => {
  const [DUPLICATE, DUPLICATE_GENERAL, INSERT_GENERAL, MOVE_SIGNED, MOVE_UNSIGNED] = [0, 1, 3, 5, 7];
  const [place, operation, lane] = [bits(word, 16, 5), bits(word, 11, 4), bits(word, 20, 1)];
  const isWhole = (place & 15) === 8;
  if (isSet(word, 29) || operation === INSERT_GENERAL) {
    const from = isSet(word, 29) ? first + (operation >> 3) : source(out, bits(word, 5, 5));
    if (isWhole) out.copy(to + lane, from);
    else out.number(to + lane);
  } else if (operation === MOVE_SIGNED || operation === MOVE_UNSIGNED) {
    if (isWhole) out.copy(destination(word & 31), first + lane);
    else out.number(destination(word & 31));
  } else if (isWhole && (operation === DUPLICATE || operation === DUPLICATE_GENERAL)) {
    const from = operation === DUPLICATE ? first + lane : source(out, bits(word, 5, 5));
    assign(out, to, from, isSet(word, 28) ? ZERO : from);
  } else forget(word, out, to, first, second);
};

/** `fmov` and the conversions, between a general register and a vector. */
const convert: Lower = (word, out, to, first, second) => {
  const [operation, lane] = [bits(word, 16, 3), bits(word, 19, 1)];
  const isMove = operation >= 6 && bits(word, 19, 2) !== 3 && bits(word, 22, 2) !== 3 && isSet(word, 21);
  const size = isSet(word, 31) ? 8 : 4;
  if (operation !== 2 && operation !== 3 && operation !== 7) {
    if (isMove) out.copy(destination(word & 31), first + lane, size);
    else out.number(destination(word & 31));
  } else if (isMove) {
    out.copy(to + lane, source(out, bits(word, 5, 5)), size);
    if (lane === 0) out.constant(to + 1, 0);
  } else forget(word, out, to, first, second);
};

/** `movi` and `mvni`, where they give all zeros or all ones. */
const moveImmediate: Lower = (word, out, to, first, second) => {
  const [mode, byte] = [bits(word, 12, 4), (bits(word, 16, 3) << 5) | bits(word, 5, 5)];
  const isShifted = mode < 12 && mode % 2 === 0;
  const isFull = mode === 14 ? byte === 255 : isShifted && byte === 0 && isSet(word, 29);
  if (isFull || (byte === 0 && (isShifted || mode === 14))) {
    out.constant(to, isFull ? -1 : 0);
    out.constant(to + 1, isFull && isSet(word, 30) ? -1 : 0);
  } else forget(word, out, to, first, second);
};

const bitwise: Lower = (word, out, to, first, second) => {
  const [AND, OR, EXCLUSIVE_OR, SELECT] = [0, 2, 4, 5];
  const operation = (bits(word, 29, 1) << 2) | bits(word, 22, 2);
  for (let lane = 0; lane < 2; lane++) {
    if (first === second && operation === EXCLUSIVE_OR) out.constant(to + lane, 0);
    else if (lane === 1 && !isSet(word, 30)) out.constant(to + lane, 0);
    else if (first === second && (operation === OR || operation === AND)) out.copy(to + lane, first + lane);
    else out.emit("blend", to + lane, first + lane, (operation > SELECT ? to : second) + lane, 1, 0, 8);
  }
};

const addOrSubtract: Lower = (word, out, to, first, second) => {
  const kind = isSet(word, 29) ? "subtract" : "add";
  out.emit(kind, to, first, second, 1, 0, 8);
  if (isSet(word, 28)) out.constant(to + 1, 0);
  else out.emit(kind, to + 1, first + 1, second + 1, 1, 0, 8);
};

/** With lanes of 8 bytes, `zip`, `uzp` and `trn` are all the same. */
const interleave: Lower = (word, out, to, first, second) =>
  assign(out, to, first + bits(word, 14, 1), second + bits(word, 14, 1));

const FORMS: [mask: number, pattern: number, lower: Lower][] = [
  [0x8fe08400, 0x0e000400, copyElement],
  [0x7f20fc00, 0x1e200000, convert],
  [0x7f200000, 0x1e000000, convert],
  [0x9ff80c00, 0x0f000400, moveImmediate],
  [0x9f20fc00, 0x0e201c00, bitwise],
  [0xcfe0fc00, 0x4ee08400, addOrSubtract],
  [0xffe08c00, 0x4ec00800, interleave],
  // `ext` by 8 bytes, and `fmov` of 8 bytes.
  [0xffe0fc00, 0x6e004000, (_word, out, to, first, second) => assign(out, to, first + 1, second)],
  [0xfffffc00, 0x1e604000, (_word, out, to, first) => assign(out, to, first, ZERO)],
  // `fcmp` and `fccmp`.
  [0xff20fc00, 0x1e202000, (_word, out) => out.forgetFlags()],
  [0xff200c00, 0x1e200400, (_word, out) => out.forgetFlags()],
];

export function lowerVector(word: number, out: Lowering): void {
  const lower = FORMS.find(([mask, pattern]) => (word & mask) >>> 0 === pattern)?.[2] ?? forget;
  lower(word, out, vector(word), vector(word >>> 5), vector(word >>> 16));
}
