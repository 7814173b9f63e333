// The classes of C types that the raw layer treats differently.
import type { CRecord, CType, FunctionType } from "../../c/model.js";
import {
  type Abi,
  abiOf,
  integerOf,
  isCharPointer,
  pointee,
  pointsToConst,
  resolve,
  shownType,
} from "../../c/types.js";
import { innermostElement } from "../../infer/bindings/reach.js";
import { cellOf } from "../../read/data-types.js";
import { handleName, handleTypeOf } from "../../read/handle-type.js";

export type PointerShape =
  | { shape: "string" }
  /** `void *`, and pointers to what has no JavaScript value. */
  | { shape: "memory" }
  | { shape: "numbers"; array: string; abi: Abi }
  | { shape: "record"; record: CRecord }
  | { shape: "handle" }
  | { shape: "pointers"; element: CType }
  | { shape: "function"; fn: FunctionType };

export function isString(type: CType): boolean {
  return isCharPointer(type) && pointsToConst(type);
}

export function is64Bit(type: CType): boolean {
  return integerOf(shownType(type))?.size === 8;
}

/** A pointer to an array points to its first element too. */
export function pointerShape(type: CType): PointerShape {
  if (isString(type)) return { shape: "string" };
  const element = innermostElement(pointee(type) ?? type);
  const target = resolve(element);
  if (target.kind === "function") return { shape: "function", fn: target };
  if (target.kind === "record") return { shape: "record", record: target.record };
  if (target.kind === "pointer") return { shape: "pointers", element };
  const array = cellOf(target);
  if (array) return { shape: "numbers", array, abi: abiOf(target) };
  return { shape: handleTypeOf(type) ? "handle" : "memory" };
}

/** The `T` of `Pointer<"T">`: what it points to, without qualifiers. For `void *` it is "void". */
export function pointerBrand(type: CType): string {
  const handle = handleTypeOf(type);
  if (handle) return handleName(handle);
  const element = innermostElement(pointee(type) ?? type);
  const target = resolve(shownType(element));
  switch (target.kind) {
    case "pointer": {
      const brand = pointerBrand(element);
      return brand.endsWith("*") ? `${brand}*` : `${brand} *`;
    }
    case "record":
      return handleName(target.record);
    case "enum":
      return target.enum.underlying.name;
    case "integer":
    case "float":
    case "exotic":
      return target.name;
    default:
      return target.kind;
  }
}
