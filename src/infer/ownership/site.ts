import type { CFunction, CType } from "../../c/model.js";
import { integerOf, isConst, pointee, pointsToConst, resolve, typedefChain } from "../../c/types.js";
import { handleTypeOf } from "../handle-type.js";
import type { HandleType } from "./model.js";

/** A place where a pointer to data crosses the boundary: a result, what an out-parameter receives, or an argument. */
export interface Site {
  fn: CFunction;
  at: number | "result";
  /** The pointer's own type: for an out-parameter, one level less than the parameter's. */
  type: CType;
  handle: HandleType | undefined;
  /** What it points to. `text` is any integer, so bytes and wide characters too; `list` is more pointers. */
  kind: "handle" | "text" | "list" | "memory";
  constant: boolean;
}

/** Undefined for anything but a pointer to data. */
export function siteOf(fn: CFunction, at: Site["at"], type: CType): Site | undefined {
  const target = pointee(type);
  if (!target) return undefined;
  const { kind } = resolve(target);
  if (kind === "function") return undefined;
  const handle = kind === "record" || kind === "void" ? handleTypeOf(type) : undefined;
  const constant = isConst(target) || (kind === "pointer" && pointsToConst(target));
  if (handle) return { fn, at, type, handle, kind: "handle", constant };
  return { fn, at, type, handle, kind: kind === "pointer" ? "list" : integerOf(target) ? "text" : "memory", constant };
}

/** The same for pointers that C converts between without a cast, constness aside. */
export function shapeOf(type: CType): string {
  const resolved = resolve(type);
  if (resolved.kind === "pointer") return `${shapeOf(resolved.to)}*`;
  if (resolved.kind === "record") return resolved.record.name;
  return resolved.kind === "integer" ? `int${resolved.size}` : resolved.kind;
}

export function isUntyped(site: Site): boolean {
  return site.kind === "memory" && shapeOf(site.type) === "void*";
}

export function paramName({ fn, at }: Site): string {
  return at === "result" ? "" : (fn.type.params[at]?.name ?? "");
}

/** The typedef that the pointer, or else what it points to, is written with. */
export function spellingOf({ type }: Pick<Site, "type">): string | undefined {
  return typedefChain(type)[0] ?? typedefChain(pointee(type) ?? type)[0];
}
