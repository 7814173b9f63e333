// C's operators on constants.
import { commonType, formatOf, promoted, type Width, widthOf, wrap } from "./arithmetic.js";
import type { BasicTypes } from "./basic-types.js";
import { sizeOf } from "./layout.js";
import type { CType } from "./model.js";
import { convert, decay, type Operand, truthOf, unknown } from "./operand.js";
import { calculate, compare, negate } from "./real.js";
import { Refusal } from "./refusal.js";
import { pointee, resolve } from "./types.js";

const COMPARISONS: Record<string, (order: number) => boolean> = {
  "==": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  ">": (order) => order > 0,
  "<=": (order) => order <= 0,
  ">=": (order) => order >= 0,
};

const INTEGER_OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
};

function truth(value: boolean | undefined, types: BasicTypes, ...operands: Operand[]): Operand {
  return value === undefined ? unknown(types.int, ...operands) : { type: types.int, integer: BigInt(value) };
}

function integerWidth(type: CType, operator: string): Width {
  const width = widthOf(type);
  if (!width) throw new Refusal(`"${operator}" needs integer operands`);
  return width;
}

export function unary(operator: string, operand: Operand, types: BasicTypes): Operand {
  if (operator === "!") {
    const value = truthOf(operand);
    return truth(value === undefined ? undefined : !value, types, operand);
  }
  const value = convert(operand, promoted(operand.type, types), types);
  const { type, integer, real } = value;
  if (operator === "+") return value;
  if (operator === "-" && !widthOf(type)) return real === undefined ? value : { type, real: negate(real) };
  const width = integerWidth(type, operator);
  return integer === undefined ? value : { type, integer: wrap(operator === "-" ? -integer : ~integer, width) };
}

export function binary(operator: string, first: Operand, second: Operand, types: BasicTypes): Operand {
  const [left, right] = [decay(first), decay(second)];
  if (operator === "&&" || operator === "||") {
    const known = truthOf(left);
    return truth(known === undefined || known === (operator === "||") ? known : truthOf(right), types, left, right);
  }
  if (operator === "<<" || operator === ">>") return shift(operator, left, right, types);
  if (pointee(left.type) || pointee(right.type)) return onPointers(operator, left, right, types);

  const type = commonType(left.type, right.type, types);
  const [a, b] = [convert(left, type, types), convert(right, type, types)];
  const holds = COMPARISONS[operator];
  if (holds) {
    const order = orderOf(a, b);
    return truth(order === undefined ? undefined : holds(order), types, a, b);
  }
  const format = formatOf(type, types.target);
  if (format && (operator === "+" || operator === "-" || operator === "*" || operator === "/")) {
    if (a.real === undefined || b.real === undefined) return unknown(type, a, b);
    return { type, real: calculate(operator, a.real, b.real, format) };
  }
  const width = integerWidth(type, operator);
  const operation = INTEGER_OPERATIONS[operator];
  if (!operation || a.integer === undefined || b.integer === undefined) return unknown(type, a, b);
  if (b.integer === 0n && (operator === "/" || operator === "%")) return { type, why: "it divides by zero" };
  return { type, integer: wrap(operation(a.integer, b.integer), width) };
}

function orderOf(a: Operand, b: Operand): number | undefined {
  if (a.integer !== undefined && b.integer !== undefined) return Number(a.integer - b.integer);
  return a.real !== undefined && b.real !== undefined ? compare(a.real, b.real) : undefined;
}

function shift(operator: "<<" | ">>", left: Operand, right: Operand, types: BasicTypes): Operand {
  const type = promoted(left.type, types);
  const width = integerWidth(type, operator);
  integerWidth(right.type, operator);
  if (left.integer === undefined || right.integer === undefined) return unknown(type, left, right);
  if (right.integer < 0n || right.integer >= 1n << 31n) return { type, why: `it shifts by ${right.integer} bits` };
  // A count past the width is undefined in C; gcc shifts every bit out.
  const count = right.integer > width.bits ? BigInt(width.bits) : right.integer;
  return { type, integer: wrap(operator === "<<" ? left.integer << count : left.integer >> count, width) };
}

function onPointers(operator: string, left: Operand, right: Operand, types: BasicTypes): Operand {
  const holds = COMPARISONS[operator];
  if (holds) return binary(operator, convert(left, types.size, types), convert(right, types.size, types), types);
  const target = pointee(left.type);
  if (!target && operator === "+") return onPointers(operator, right, left, types);
  const difference = pointee(right.type) !== undefined;
  if (!target || (operator !== "-" && (operator !== "+" || difference))) {
    throw new Refusal(`"${operator}" cannot be applied to a pointer`);
  }
  const type = difference ? types.ptrdiff : left.type;
  const step = BigInt(resolve(target).kind === "void" ? 1 : sizeOf(target));
  if (left.integer === undefined || right.integer === undefined || step === 0n) return unknown(type, left, right);
  if (difference) return { type, integer: BigInt.asIntN(64, left.integer - right.integer) / step };
  return { type, integer: BigInt.asUintN(64, left.integer + (operator === "+" ? step : -step) * right.integer) };
}

export function conditional(condition: Operand, yes: Operand, no: Operand, types: BasicTypes): Operand {
  const [a, b] = [decay(yes), decay(no)];
  const pointer = [a, b].find(({ type, integer }) => pointee(type) && integer !== 0n) ?? [a, b].find(isPointer);
  const type = pointer?.type ?? commonType(a.type, b.type, types);
  const chosen = truthOf(condition);
  return chosen === undefined ? unknown(type, condition) : convert(chosen ? a : b, type, types);
}

const isPointer = ({ type }: Operand) => pointee(type) !== undefined;
