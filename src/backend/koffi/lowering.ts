// A C signature in the types that koffi passes exactly.
import type { CType, FunctionType } from "../../c/model.js";
import type { Target } from "../../c/target.js";
import { abiOf, resolve } from "../../c/types.js";
import { exoticForm, isVaList } from "../exotic.js";
import type { Backend, Lowered, Slot } from "../model.js";
import { type Carrier, carrierOf, isSystemV } from "./carrier.js";

const INTEGER_REGISTERS = { x64: 6, arm64: 8 };
const FLOAT_REGISTERS = 8;
const MAX_KOFFI_PARAMETERS = 64;
/** At most: an integer register and three floating-point ones that are left over, and a word on the stack. */
const ARM64_PADDING = 5;
const PADDING: Slot = { native: "u64" };

export const koffi: Backend = {
  package: "koffi",
  maxParameters: MAX_KOFFI_PARAMETERS,
  canCall: (fn, target) => goesAsItIs(fn) || lowerCall(fn, target) !== undefined,
  lowerCall,
  lowerCallback,
};

/** Whether it has only numbers and pointers, and not too many. */
function goesAsItIs({ result, params }: FunctionType): boolean {
  const hasPlainResult = isScalar(result) || abiOf(result) === "void";
  return hasPlainResult && params.length < MAX_KOFFI_PARAMETERS && params.every(({ type }) => isScalar(type));
}

function isScalar(type: CType): boolean {
  const { kind } = resolve(type);
  return kind !== "record" && kind !== "exotic" && kind !== "void";
}

function lowerCall(fn: FunctionType, target: Target, isCallback = false): Lowered | undefined {
  if (goesAsItIs(fn))
    return { result: abiOf(fn.result), slots: fn.params.map(({ type }, param) => ({ native: abiOf(type), param })) };
  const returned = fn.result.kind !== "void" && abiOf(fn.result) !== "void" ? passed(fn.result, target) : "void";
  const params = fn.params.map(({ type }) => passed(type, target));
  if (!returned || !params.every((each) => each !== undefined)) return undefined;
  const inMemory = returned !== "void" && !returned.registers;
  const slots = isSystemV(target)
    ? systemVSlots(params, inMemory, fn.variadic || isCallback)
    : slotsInOrder(params, target, fn.variadic, isCallback);
  if (!slots || slots.length > MAX_KOFFI_PARAMETERS) return undefined;
  if (returned === "void") return { result: returned, slots };
  // koffi passes the address of a result only if it is large, and C writes no more than the record's own size.
  return { result: isSystemV(target) && inMemory && returned.size <= 16 ? "u8[24]" : returned.text, slots };
}

function lowerCallback(fn: FunctionType, target: Target): Lowered | undefined {
  if (goesAsItIs(fn)) return lowerCall(fn, target);
  const params = fn.params.map((param) =>
    isVaList(param.type) ? { ...param, type: { kind: "pointer", to: param.type } as const } : param,
  );
  if ([fn.result, ...params.map(({ type }) => type)].some((type) => abiOf(type) === "exotic")) return undefined;
  const lowered = lowerCall({ ...fn, params, variadic: false }, target, true);
  const overruns = abiOf(fn.result) === "record" && lowered?.result !== passed(fn.result, target)?.text;
  return overruns ? undefined : lowered;
}

function passed(type: CType, target: Target): Carrier | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "record") return carrierOf(resolved.record, target);
  const exotic = exoticForm(type);
  const abi = exotic?.form === "long double" && exotic.size === 8 ? "f64" : abiOf(type);
  if (abi === "exotic" || abi === "void") return undefined;
  const float = abi === "f32" || abi === "f64" ? 1 : 0;
  return { text: abi, size: 8, align: 8, registers: { integer: 1 - float, float } };
}

/** Splits the parameters into those that get registers and those that go on the stack. */
function allocate(params: Carrier[], integerRegisters: number): { onStack: Set<number>; integer: number } {
  const onStack = new Set<number>();
  let integer = integerRegisters;
  let float = FLOAT_REGISTERS;
  params.forEach(({ registers }, index) => {
    if (!registers || registers.integer > integer || registers.float > float) {
      onStack.add(index);
    } else {
      integer -= registers.integer;
      float -= registers.float;
    }
  });
  return { onStack, integer };
}

function inOrder(params: Carrier[]): Slot[] {
  return params.map(({ text }, param) => ({ native: text, param }));
}

function slotsInOrder(params: Carrier[], target: Target, isVariadic: boolean, isCallback: boolean): Slot[] | undefined {
  if (target.arch === "x64") return inOrder(params);
  // On arm64 koffi misplaces what is on the stack, so the run time adds padding, and passes a record of floats in pieces.
  const { onStack } = allocate(params, INTEGER_REGISTERS.arm64);
  const split = params.filter(
    ({ registers, text }, index) => onStack.has(index) && registers?.float && text.endsWith("]"),
  );
  if (split.length === 0 && !isCallback) return inOrder(params);
  if (isVariadic || split.some(({ align }) => align > 8)) return undefined;
  const added = ARM64_PADDING + split.reduce((sum, { registers }) => sum + (registers?.float ?? 1) - 1, 0);
  return params.length + added > MAX_KOFFI_PARAMETERS ? undefined : inOrder(params);
}

/**
 * koffi puts a small record in registers even if it is packed, and aligns nothing on the stack beyond 8. Where that
 * matters, the registers are filled up first, so that all that follows lands on the stack where C looks for it.
 */
function systemVSlots(params: Carrier[], resultInMemory: boolean, keepOrder: boolean): Slot[] | undefined {
  const { onStack, integer } = allocate(params, INTEGER_REGISTERS.x64 - Number(resultInMemory));
  const stacked = [...params.entries()].filter(([index]) => onStack.has(index));
  const misplaced = stacked.some(([, { size, align, registers }]) => align > 8 || (!registers && size <= 16));
  if (!misplaced) return inOrder(params);
  if (keepOrder) return undefined;
  const slots = inOrder(params).filter((_, index) => !onStack.has(index));
  slots.push(...Array<Slot>(integer).fill(PADDING));
  let offset = 0;
  for (const [param, { text, size, align }] of stacked) {
    for (; offset % align !== 0; offset += 8) slots.push(PADDING);
    slots.push({ native: text.endsWith("]") ? `u8[${size}]` : text, param });
    offset += Math.ceil(size / 8) * 8;
  }
  return slots;
}
