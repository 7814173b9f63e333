import type { CType } from "./model.js";
import { resolve } from "./types.js";

const POINTER_SIZE = 8;

/** In bytes. What has no size (`void`, a function, an opaque record, `[]`) gives 0. */
export function sizeOf(type: CType): number {
  const resolved = resolve(type);
  switch (resolved.kind) {
    case "void":
    case "function":
      return 0;
    case "bool":
      return 1;
    case "pointer":
      return POINTER_SIZE;
    case "array":
      return (resolved.length ?? 0) * sizeOf(resolved.of);
    case "record":
      return resolved.record.layout?.size ?? 0;
    case "enum":
      return resolved.enum.underlying.size;
    default:
      return resolved.size;
  }
}

export function alignOf(type: CType): number {
  switch (type.kind) {
    case "typedef":
      return type.typedef.align ?? alignOf(type.typedef.type);
    case "array":
      return alignOf(type.of);
    case "record":
      return type.record.layout?.align ?? 1;
    case "exotic":
      return type.align;
    default:
      return sizeOf(type) || 1;
  }
}
