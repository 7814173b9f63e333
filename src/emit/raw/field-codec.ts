import { exoticForm } from "../../backend/exotic.js";
import type { CField, CType } from "../../c/model.js";
import { abiOf, callbackOf, integerOf, isCharPointer, isWidened, resolve } from "../../c/types.js";
import { stringLiteral } from "../text.js";
import { recordName, type TypeScope } from "./scope.js";
import { isString } from "./shape.js";
import { callbackSignature } from "./signature.js";
import { isCallable } from "./type-text.js";

/** The run time's `FieldType` for a value in memory. */
export function codecText(type: CType, scope: TypeScope): string {
  const resolved = resolve(type);
  const array = (element: string, length: number): string =>
    `${scope.imports.use("fields", "array")}(${element}, ${length})`;
  switch (resolved.kind) {
    case "record":
      return recordName(resolved.record, scope);
    case "array":
      return array(elementCodec(resolved.of, scope), resolved.length ?? 0);
    case "exotic":
      return exoticCodec(type, scope) ?? array('"u8"', resolved.size);
    case "pointer": {
      const fn = callbackOf(type);
      if (fn && isCallable(fn, scope)) return callbackSignature(fn, scope);
      return isString(type) ? '"string"' : isCharPointer(type) ? '"chars"' : '"pointer"';
    }
    default:
      return isWidened(type) ? `${scope.imports.use("target", "widened")}("${abiOf(type)}")` : `"${abiOf(type)}"`;
  }
}

/** An array of integers is a typed array of their true size. */
function elementCodec(type: CType, scope: TypeScope): string {
  const integer = integerOf(type);
  if (!integer) return codecText(type, scope);
  return stringLiteral(integer.name === "char" ? "u8" : abiOf(type));
}

/** The byte offset and codec of a field. */
export function fieldPlace({ type, offset, bits }: CField, scope: TypeScope): [number, string] {
  if (!bits) return [offset, codecText(type, scope)];
  const exotic = exoticForm(type);
  const wide = exotic?.form === "int128" ? exotic : isWidened(type) && integerOf(type);
  const base = wide ? (wide.signed ? "i64" : "u64") : abiOf(type);
  return [
    Math.floor(bits.offset / 8),
    `${scope.imports.use("fields", "bits")}("${base}", ${bits.offset % 8}, ${bits.width})`,
  ];
}

function exoticCodec(type: CType, scope: TypeScope): string | undefined {
  const exotic = exoticForm(type);
  const call = (name: string, argument: unknown): string => `${scope.imports.use("exotic", name)}(${argument})`;
  const longDouble = (size: number): string =>
    size === 8 ? '"f64"' : call("longDouble", scope.bindings.model.target.arch === "x64" ? 80 : 128);
  switch (exotic?.form) {
    case "long double":
      return longDouble(exotic.size);
    case "int128":
      return call("int128", exotic.signed);
    case "complex":
      return call("complex", exotic.part === "float" ? '"f32"' : longDouble(exotic.size / 2));
    default:
      return undefined;
  }
}
