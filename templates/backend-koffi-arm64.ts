// On arm64 koffi misplaces arguments that go on the stack: it reads a callback's too early, and gives a record of floats
// one word there whatever its size. So it is told of padding, and of such a record in pieces.
import { host } from "./host.js";
import type { CarrierBytes, NativeType } from "./native.js";

/** A parameter that koffi is told of. Without `param` it is padding. */
export interface Arm64Slot {
  type: NativeType;
  param?: number;
  /** For padding on the stack: which of its words this is. */
  word?: number;
  /** For a piece of a record: where in it the piece starts, and the record's size. */
  piece?: { offset: number; size: number };
}

/** Of each of the two kinds. */
const ARM64_REGISTERS = 8;

/** Undefined unless some argument goes on the stack. `lag` words of padding come before the first that does. */
export function onArm64Stack(params: NativeType[], lag: number): Arm64Slot[] | undefined {
  if (params.includes("...")) return undefined;
  const left = { u64: ARM64_REGISTERS, f64: ARM64_REGISTERS };
  const slots: Arm64Slot[] = [];
  let usesStack = false;
  for (const [param, type] of params.entries()) {
    const [, width = 0, length = 1] = (/^\w(\d+)(?:\[(\d+)\])?$/.exec(type) ?? []).map((each) => Number(each ?? 1));
    const size = (width / 8) * length;
    const kind = type.startsWith("f") ? "f64" : "u64";
    // A record of more than 16 bytes goes by address, unless it is of floats.
    const needed = kind === "f64" ? length : size > 8 && size <= 16 ? 2 : 1;
    if (needed <= left[kind]) {
      left[kind] -= needed;
      slots.push({ type, param });
      continue;
    }
    // Nothing later gets the registers that are left, and padding reaches the stack only once they are full.
    for (let pads = left[kind]; pads > 0; pads--) slots.push({ type: kind });
    for (let word = 0; word < lag && !usesStack; word++) slots.push({ type: kind, word });
    left[kind] = 0;
    usesStack = true;
    const isFloatRecord = kind === "f64" && type.endsWith("]");
    slots.push(...(isFloatRecord ? piecesOf(param, width, size) : [{ type, param }]));
  }
  return usesStack ? slots : undefined;
}

/** Apple packs floats on the stack, and the others round each argument up to a word. */
function piecesOf(param: number, width: number, size: number): Arm64Slot[] {
  const isPacked = width === 32 && host.process.platform === "darwin";
  const [type, step] = isPacked ? (["f32", 4] as const) : (["f64[1]", 8] as const);
  return Array.from({ length: Math.ceil(size / step) }, (_, index) => ({
    type,
    param,
    piece: { offset: index * step, size },
  }));
}

/** What to give koffi for the arguments of a call. */
export function toArm64Stack(slots: Arm64Slot[], args: unknown[]): unknown[] {
  return slots.map(({ type, param, piece }) => {
    if (param === undefined) return 0;
    if (!piece) return args[param];
    const { buffer, byteOffset, byteLength } = (args[param] as CarrierBytes).head;
    const bytes = new Uint8Array(8);
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength).subarray(piece.offset, piece.offset + 8));
    return type === "f32" ? new Float32Array(bytes.buffer)[0] : { head: bytes };
  });
}

/** The arguments of a callback, from what koffi gave. */
export function fromArm64Stack(slots: Arm64Slot[], given: unknown[]): unknown[] {
  const args: unknown[] = [];
  for (const [index, { type, param, piece }] of slots.entries()) {
    if (param === undefined) continue;
    if (!piece) {
      args[param] = given[index];
      continue;
    }
    const part = type === "f32" ? Float32Array.of(given[index] as number) : (given[index] as CarrierBytes).head;
    const length = Math.min(part.byteLength, piece.size - piece.offset);
    args[param] ??= { head: new Uint8Array(piece.size) };
    (args[param] as { head: Uint8Array }).head.set(new Uint8Array(part.buffer, part.byteOffset, length), piece.offset);
  }
  return args;
}
