// The value of an expression, and the conversions between types.
import { amended } from "../amended.js";
import { formatOf, widthOf, wrap } from "./arithmetic.js";
import { type BasicTypes, pointerTo, VOID } from "./basic-types.js";
import type { CFunction, CType, CValue } from "./model.js";
import { compare, type Real, ratio, round, toNumber, truncate } from "./real.js";
import { Refusal } from "./refusal.js";
import { spellType } from "./spell.js";
import { resolve } from "./types.js";

export type StringValue = Extract<CValue, { kind: "string" }>;

/** An expression always has a type, which `sizeof` needs, even where it has no constant value. */
export interface Operand {
  type: CType;
  /** For an integer or a pointer. */
  integer?: bigint;
  real?: Real;
  /** A string literal, or a pointer to its start. */
  string?: StringValue;
  /** For an object at a constant address, as in `((T *)0)->member`. */
  address?: bigint;
  /** For an object or a member whose alignment may differ from that of its type. */
  align?: number | "unknown";
  /** Why it has no value. */
  why?: string;
  /** For a name whose declaration was refused, the first fault. Not even its type can be relied on. */
  fault?: string;
  /** The function that it names. */
  function?: CFunction;
  /** It is the result of this call, after the casts in `casts`. */
  call?: { callee: CFunction; args: Operand[] };
  /** It is this parameter of a macro, after the casts in `casts`. */
  param?: number;
  /** The type that a checking function demands of the parameter. */
  demanded?: CType;
  casts?: CType[];
}

/** What later expressions see of a name whose declaration was refused. */
export function refusedName(name: string, { cause }: Refusal): Operand {
  return { type: VOID, why: `it depends on ${name}, which was skipped: ${cause}`, fault: cause };
}

export function unknown(type: CType, ...operands: Operand[]): Operand {
  return { type, why: operands.find(({ why }) => why)?.why };
}

/** Arrays and functions become pointers. */
export function decay(operand: Operand): Operand {
  const type = resolve(operand.type);
  if (type.kind === "function") return { ...operand, type: pointerTo(operand.type) };
  if (type.kind !== "array") return operand;
  return { type: pointerTo(type.of), integer: operand.address, string: operand.string, why: operand.why };
}

export function truthOf(operand: Operand): boolean | undefined {
  const { integer, real, string } = decay(operand);
  if (integer !== undefined) return integer !== 0n;
  if (real !== undefined) return real !== 0;
  return string ? true : undefined;
}

export function convert(from: Operand, type: CType, types: BasicTypes): Operand {
  const operand = decay(from);
  const { integer, real, string } = operand;
  const { kind } = resolve(type);
  if (kind === "bool") {
    const truth = truthOf(operand);
    return truth === undefined ? unknown(type, operand) : { type, integer: BigInt(truth) };
  }
  if (kind === "pointer" && string) return { type, string };
  const width = kind === "pointer" ? { bits: 64, signed: false } : widthOf(type);
  if (width && integer !== undefined) return { type, integer: wrap(integer, width) };
  if (width && real !== undefined && kind !== "pointer") {
    const whole = truncate(real);
    if (whole !== undefined && wrap(whole, width) === whole) return { type, integer: whole };
    // Undefined in C. The compilers fold it to the nearest value of the type.
    const limit = 1n << BigInt(width.signed ? width.bits - 1 : width.bits);
    const side = compare(real, 0);
    return { type, integer: side > 0 ? limit - 1n : side < 0 && width.signed ? -limit : 0n };
  }
  const format = formatOf(type, types.target);
  const exact = integer === undefined ? real : ratio(integer);
  return format && exact !== undefined ? { type, real: round(exact, format) } : unknown(type, operand);
}

export function cast(operand: Operand, type: CType, types: BasicTypes): Operand {
  if (operand.param === undefined && !operand.call) return convert(operand, type, types);
  return amended(operand, { type, casts: [...(operand.casts ?? []), type] });
}

export function notConstant({ why, fault }: Operand): Refusal {
  return new Refusal(why ?? "its value is not a constant", fault);
}

export function integerValue(operand: Operand): bigint {
  if (operand.integer === undefined || !widthOf(operand.type)) throw notConstant(operand);
  return operand.integer;
}

export function constantValue(operand: Operand): CValue {
  const { type, integer, real, string } = decay(operand);
  if (string) return string;
  const { kind } = resolve(type);
  const tooWide = () => new Refusal(`its type is ${spellType(type)}, which JavaScript cannot hold`);
  if (real !== undefined) {
    const value = toNumber(real);
    if (compare(real, value)) throw tooWide();
    return { kind: "float", value, type };
  }
  if (integer === undefined) throw notConstant(operand);
  if (kind === "exotic") throw tooWide();
  return kind === "pointer" ? { kind: "pointer", address: integer, type } : { kind: "integer", value: integer, type };
}
