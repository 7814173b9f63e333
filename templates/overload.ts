// Tells the forms of a member apart.
import { isNullptr } from "./null.js";

/** Whether an argument is meant for a parameter of this kind. Every pointer may be NULL. */
export function isOfKind(value: unknown, kind: "number" | "string" | "function" | "view" | "list" | "object"): boolean {
  if (kind === "number") return typeof value === "number" || typeof value === "bigint";
  if (value === null || isNullptr(value)) return true;
  if (ArrayBuffer.isView(value)) return kind === "view";
  return kind === (Array.isArray(value) ? "list" : typeof value);
}
