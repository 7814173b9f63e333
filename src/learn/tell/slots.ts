// Which register or place on the stack each parameter arrives in.
import { sizeOf } from "../../c/layout.js";
import type { CType, FunctionType } from "../../c/model.js";
import type { Target } from "../../c/target.js";
import { resolve } from "../../c/types.js";
import { MOST_ARGUMENTS } from "../values/origin.js";

const FLOAT_REGISTERS = 8;

interface Scalar {
  offset: number;
  size: number;
  isFloat: boolean;
}

function scalarsOf(type: CType, offset = 0): Scalar[] {
  const resolved = resolve(type);
  if (resolved.kind === "record")
    return resolved.record.layout?.fields.flatMap((field) => scalarsOf(field.type, offset + field.offset)) ?? [];
  if (resolved.kind !== "array") return [{ offset, size: sizeOf(type), isFloat: resolved.kind === "float" }];
  return Array.from({ length: resolved.length ?? 0 }, (_, index) =>
    scalarsOf(resolved.of, offset + index * sizeOf(resolved.of)),
  ).flat();
}

/** How many registers of each kind it takes, or else words of the stack. Undefined for a type with rules of its own. */
function needsOf(type: CType, { arch }: Target): { integers: number; floats: number; words: number } | undefined {
  const { kind } = resolve(type);
  if (kind === "exotic") return undefined;
  if (kind !== "record") return { integers: Number(kind !== "float"), floats: Number(kind === "float"), words: 1 };
  const size = sizeOf(type);
  const words = Math.ceil(size / 8);
  const scalars = size <= 32 ? scalarsOf(type) : [];
  if (arch === "arm64") {
    const isOfFloats =
      scalars.length > 0 &&
      scalars.length <= 4 &&
      scalars.every((each) => each.isFloat && each.size === scalars[0]?.size);
    if (isOfFloats) return { integers: 0, floats: scalars.length, words };
    return size > 16 ? { integers: 1, floats: 0, words: 1 } : { integers: words, floats: 0, words };
  }
  if (size > 16) return { integers: Number.POSITIVE_INFINITY, floats: 0, words };
  const integers = new Set(scalars.filter(({ isFloat }) => !isFloat).map(({ offset }) => offset >> 3)).size;
  return { integers, floats: words - integers, words };
}

/** The analysis's number for each parameter, where it can be told. */
export function slotsOf({ params, result }: FunctionType, target: Target): (number | undefined)[] {
  const isRecord = resolve(result).kind === "record";
  const within = (slot: number): number | undefined => (slot < MOST_ARGUMENTS ? slot : undefined);
  if (target.os === "win32" && target.arch === "x64") {
    const hidden = Number(isRecord && ![1, 2, 4, 8].includes(sizeOf(result)));
    return params.map((_, index) => within(hidden + index));
  }
  const registers = target.arch === "x64" ? 6 : 8;
  let integers = Number(target.arch === "x64" && isRecord && sizeOf(result) > 16);
  let [floats, words, isLost] = [0, 0, false];
  return params.map(({ type }) => {
    const needs = needsOf(type, target);
    isLost ||= !needs;
    if (!needs || isLost) return undefined;
    if (integers + needs.integers <= registers && floats + needs.floats <= FLOAT_REGISTERS) {
      floats += needs.floats;
      integers += needs.integers;
      return needs.integers === 1 ? integers - 1 : undefined;
    }
    // Apple packs small arguments on the stack, and arm64 uses no more registers once a struct has not fitted.
    isLost =
      target.arch === "arm64" && sizeOf(type) !== 8 && (target.os === "darwin" || resolve(type).kind === "record");
    words += needs.words;
    return isLost ? undefined : within(registers + words - needs.words);
  });
}
