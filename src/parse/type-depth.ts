import type { CType, CTypedef, FunctionType, RecordLayout } from "../c/model.js";
import { resolve } from "../c/types.js";
import { memoizeObject } from "../memoize.js";
import { LIMITS } from "../preprocess/limits.js";
import { tooDeep } from "./scope.js";

const depths = new WeakMap<RecordLayout, number>();

/** Refuses a type that typedefs or `typeof` have made too deep for the stages that walk it. */
export function checkDepth(type: CType): void {
  if (depthOf(type) > LIMITS.nesting.most) throw tooDeep();
}

/** Refuses a record that holds records, which hold records, past the limit. */
export function checkContainment(layout: RecordLayout, members: { type: CType }[]): void {
  const depth = members.reduce((most, { type }) => Math.max(most, containment(type)), 0) + 1;
  if (depth > LIMITS.nesting.most) throw tooDeep();
  depths.set(layout, depth);
}

function containment(type: CType): number {
  const resolved = resolve(type);
  if (resolved.kind === "array") return 1 + containment(resolved.of);
  return (resolved.kind === "record" && resolved.record.layout && depths.get(resolved.record.layout)) || 0;
}

function depthOf(type: CType): number {
  switch (type.kind) {
    case "pointer":
      return 1 + depthOf(type.to);
    case "array":
      return 1 + depthOf(type.of);
    case "typedef":
      return depthOfTypedef(type.typedef);
    case "function":
      return depthOfFunction(type);
    default:
      return 0;
  }
}

const depthOfTypedef: (typedef: CTypedef) => number = memoizeObject(({ type }) => 1 + depthOf(type));

const depthOfFunction: (type: FunctionType) => number = memoizeObject(
  ({ params, result }) => 1 + params.reduce((most, param) => Math.max(most, depthOf(param.type)), depthOf(result)),
);
