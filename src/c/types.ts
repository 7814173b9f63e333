import type { CRecord, CType, FunctionType, IntegerType, ResolvedType } from "./model.js";

/** How a value is passed. */
export type Abi = "void" | "bool" | `${"i" | "u"}${8 | 16 | 32 | 64}` | "f32" | "f64" | "pointer" | "record" | "exotic";

const SIGNED = { 1: "i8", 2: "i16", 4: "i32", 8: "i64" } as const;
const UNSIGNED = { 1: "u8", 2: "u16", 4: "u32", 8: "u64" } as const;

/** The type behind any typedefs. Their qualifiers are not carried over: ask `isConst`. */
export function resolve(type: CType): ResolvedType {
  let current = type;
  while (current.kind === "typedef") current = current.typedef.type;
  return current;
}

export function isConst(type: CType): boolean {
  if (type.const) return true;
  if (type.kind === "typedef") return isConst(type.typedef.type);
  return type.kind === "array" && isConst(type.of);
}

/** The typedef names that a type goes through, outermost first. */
export function typedefChain(type: CType): string[] {
  const names: string[] = [];
  for (let current = type; current.kind === "typedef"; current = current.typedef.type) names.push(current.typedef.name);
  return names;
}

export function pointee(type: CType): CType | undefined {
  const resolved = resolve(type);
  return resolved.kind === "pointer" ? resolved.to : undefined;
}

/** The struct or union that a type is by value. */
export function recordOf(type: CType | undefined): CRecord | undefined {
  const resolved = type && resolve(type);
  return resolved?.kind === "record" ? resolved.record : undefined;
}

/** The signature that a function pointer leads to. */
export function callbackOf(type: CType): FunctionType | undefined {
  const target = pointee(type);
  const resolved = target && resolve(target);
  return resolved?.kind === "function" ? resolved : undefined;
}

/** The function that a type is or points to. */
export function functionOf(type: CType): FunctionType | undefined {
  const resolved = resolve(type);
  return resolved.kind === "function" ? resolved : callbackOf(resolved);
}

/** An integer type, or the one that holds an enum. */
export function integerOf(type: CType): IntegerType | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "enum") return resolved.enum.underlying;
  return resolved.kind === "integer" ? resolved : undefined;
}

/** The type that decides what a value means and is in JavaScript. Memory and registers go by the type itself. */
export function shownType(type: CType): CType {
  let current = type;
  while (current.kind === "typedef" && !current.shownAs) current = current.typedef.type;
  return current.shownAs ?? type;
}

export function shownAbi(type: CType): Abi {
  return abiOf(shownType(type));
}

/** Whether it has fewer than the 64 bits that it has on another target of the binding. */
export function isWidened(type: CType): boolean {
  const shown = shownType(type);
  return shown !== type && integerOf(shown)?.size === 8 && integerOf(type)?.size !== 8;
}

/** Whether it points to plain `char`, const or not. */
export function isCharPointer(type: CType): boolean {
  const target = pointee(type);
  return target !== undefined && integerOf(target)?.name === "char";
}

export function pointsToConst(type: CType): boolean {
  const target = pointee(type);
  return target !== undefined && isConst(target);
}

export function abiOf(type: CType): Abi {
  const resolved = resolve(type);
  switch (resolved.kind) {
    case "enum":
      return abiOf(resolved.enum.underlying);
    case "integer":
      return (resolved.signed ? SIGNED : UNSIGNED)[resolved.size];
    case "float":
      return resolved.size === 4 ? "f32" : "f64";
    case "array":
    case "function":
      return "pointer";
    default:
      return resolved.kind;
  }
}
