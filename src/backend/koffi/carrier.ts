// koffi cannot describe every record, but what a calling convention does with one depends on little: its size, and
// which parts are floating-point. So a record travels as a carrier, a plain struct that agrees with it in those.
import { sizeOf } from "../../c/layout.js";
import type { CRecord, CType, RecordLayout } from "../../c/model.js";
import type { Target } from "../../c/target.js";
import { resolve } from "../../c/types.js";

export interface Carrier {
  /** One or two arrays, as in `f64[1] u8[8]`. `NativeType` in `templates/native.ts` says what they mean. */
  text: string;
  size: number;
  align: number;
  /** The registers that it takes while there are enough; undefined if it always goes through memory. */
  registers: { integer: number; float: number } | undefined;
}

interface Scalar {
  offset: number;
  size: number;
  isFloat: boolean;
  misaligned: boolean;
}

/** The most that koffi aligns its stack and its copies to. */
const MAX_ALIGN = 16;

export function isSystemV(target: Target): boolean {
  return target.arch === "x64" && target.os !== "win32";
}

/** Undefined where no carrier is sure to be passed as the record is. */
export function carrierOf({ layout }: CRecord, target: Target): Carrier | undefined {
  if (!layout || layout.size === 0 || layout.align > MAX_ALIGN) return undefined;
  const { size, align } = layout;
  const bytes = { text: `u8[${size}]`, size, align, registers: undefined };
  if (target.arch === "x64" && (target.os === "win32" || size > 16)) return bytes;
  if (size > 64) return bytes;
  const scalars = scalarsOf(layout, 0);
  if (!scalars) return undefined;
  if (isSystemV(target)) return scalars.some(({ misaligned }) => misaligned) ? bytes : byEightbytes(layout, scalars);
  return asFloats(layout, scalars) ?? (size > 16 ? bytes : inIntegerRegisters(bytes));
}

function inIntegerRegisters(bytes: Carrier): Carrier | undefined {
  // With an alignment of 16 it would start at an even register.
  return bytes.align > 8 ? undefined : { ...bytes, registers: { integer: Math.ceil(bytes.size / 8), float: 0 } };
}

/** System V x64 gives each eight bytes a register: a floating-point one if they hold nothing else. */
function byEightbytes({ size, align }: RecordLayout, scalars: Scalar[]): Carrier | undefined {
  const parts: Part[] = [];
  for (let start = 0; start < size; start += 8) {
    const inside = scalars.filter((each) => each.offset < start + 8 && each.offset + each.size > start);
    if (inside.length === 0 && (start === 0 || align < 16)) return undefined;
    if (inside.length > 0) parts.push(partOf(inside, Math.min(size - start, 8)));
  }
  const float = parts.filter(({ element }) => element !== "u8").length;
  const [head, tail] = parts as [Part, Part?];
  // Each array costs a call as much as several numbers do.
  const arrays =
    tail?.element === head.element ? [{ element: head.element, length: head.length + tail.length }] : parts;
  const text = arrays.map(({ element, length }) => `${element}[${length}]`).join(" ");
  return { text, size, align, registers: { integer: parts.length - float, float } };
}

interface Part {
  element: "u8" | "f32" | "f64" | "v64";
  length: number;
}

/** The run time may take floats as numbers. In a union of both widths that would lose bits, as either may look like NaN. */
function partOf(inside: Scalar[], size: number): Part {
  if (!inside.every(({ isFloat }) => isFloat)) return { element: "u8", length: 8 };
  if (inside.every((each) => each.size === 4)) return { element: "f32", length: Math.ceil(size / 4) };
  return { element: inside.every((each) => each.size === 8) ? "f64" : "v64", length: 1 };
}

/** arm64 gives a register to each member of a record of up to four floats, or of doubles. */
function asFloats({ size, align }: RecordLayout, scalars: Scalar[]): Carrier | undefined {
  const width = scalars[0]?.size ?? 0;
  if (!scalars.every((each) => each.isFloat && each.size === width)) return undefined;
  const count = new Set(scalars.map(({ offset }) => offset)).size;
  if (count > 4 || count * width !== size) return undefined;
  return { text: `f${width * 8}[${count}]`, size, align, registers: { integer: 0, float: count } };
}

function scalarsOf(layout: RecordLayout, base: number): Scalar[] | undefined {
  return flatten(layout.fields, ({ type, offset, bits }) => {
    if (!bits) return scalarsIn(type, base + offset);
    const first = Math.floor(bits.offset / 8);
    const size = Math.ceil((bits.offset + bits.width) / 8) - first;
    return [{ offset: base + first, size, isFloat: false, misaligned: false }];
  });
}

function scalarsIn(type: CType, offset: number): Scalar[] | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "exotic") return undefined;
  if (resolved.kind === "record") return resolved.record.layout && scalarsOf(resolved.record.layout, offset);
  if (resolved.kind === "array") {
    const stride = sizeOf(resolved.of) ?? 0;
    const indexes = Array.from({ length: stride ? (resolved.length ?? 0) : 0 }, (_, index) => index);
    return flatten(indexes, (index) => scalarsIn(resolved.of, offset + index * stride));
  }
  const size = sizeOf(resolved) ?? 1;
  return [{ offset, size, isFloat: resolved.kind === "float", misaligned: offset % size !== 0 }];
}

function flatten<T>(items: T[], each: (item: T) => Scalar[] | undefined): Scalar[] | undefined {
  const lists = items.map(each);
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}
