// The TypeScript type of a C type, which depends on the direction that the value travels in.

import { exoticForm, isVaList } from "../../backend/exotic.js";
import { lowerCallback } from "../../backend/index.js";
import type { CType, FunctionType } from "../../c/model.js";
import { abiOf, isCharPointer, pointee, resolve } from "../../c/types.js";
import { cellOf } from "../../read/data-types.js";
import { shownNames } from "../../read/names/unnamed.js";
import { commonLiteral } from "../text.js";
import { hasView, recordName, type TypeScope } from "./scope.js";
import { is64Bit, isString, pointerBrand, pointerShape } from "./shape.js";

export { asyncName, hasView, recordName, type TypeScope, unconvertedName } from "./scope.js";
export { pointerBrand } from "./shape.js";
export { callbackSignature } from "./signature.js";

/** A pointer that is not NULL. */
export function pointerType(type: CType, scope: TypeScope): string {
  const pointer = scope.imports.useType("pointer", "Pointer");
  const brand = pointerBrand(type);
  return brand === "void" ? pointer : `${pointer}<${commonLiteral(brand)}>`;
}

/** What a function takes. */
export function parameterType(type: CType, scope: TypeScope): string {
  const resolved = resolve(type);
  if (resolved.kind === "record") {
    const view = recordName(resolved.record, scope);
    return `${view} | ${scope.imports.useType("input", "Init")}<${view}>`;
  }
  if (resolved.kind !== "pointer")
    return is64Bit(type) || exoticForm(type)?.form === "int128" ? "number | bigint" : valueType(type, scope);
  const target = pointerShape(type);
  switch (target.shape) {
    case "string":
      return scope.imports.useType("pointer", "StringArg");
    case "memory":
      return scope.imports.useType("pointer", "MemoryArg");
    case "numbers":
      if (target.abi !== "i8" && target.abi !== "u8") return `${target.array} | ${pointerType(type, scope)} | null`;
      return `${target.array === "Int8Array" ? "Int8Array | " : ""}Uint8Array | ${scope.imports.useType("pointer", "CharPointer")} | null`;
    case "pointers": {
      const element = `${isCharPointer(target.element) ? "string | " : ""}${pointerType(target.element, scope)} | null`;
      return `(${element})[] | BigUint64Array | ${pointerType(type, scope)} | null`;
    }
    case "function":
      if (!isCallable(target.fn, scope)) break;
      return `${scope.imports.useType("callback", "CallbackArg")}<${namedFunctionType(type, target.fn, scope)}>`;
    case "record":
      if (!hasView(target.record, scope)) break;
      return `${recordName(target.record, scope)} | ${pointerType(type, scope)} | null`;
  }
  return `${pointerType(type, scope)} | null`;
}

/** What a function returns. */
export function resultType(type: CType, scope: TypeScope): string {
  if (isString(type)) return "string | null";
  const target = abiOf(type) === "pointer" ? pointerShape(type) : undefined;
  if (target?.shape !== "function" || !isCallable(target.fn, scope)) return callbackParameterType(type, scope);
  return `${scope.imports.useType("callback", "FunctionPointer")}<${namedFunctionType(type, target.fn, scope)}> | null`;
}

/** What reading a field or a global gives. */
export function fieldType(type: CType, scope: TypeScope): string {
  const resolved = resolve(type);
  if (resolved.kind !== "array") return resultType(type, scope);
  const array = abiOf(resolved.of) === "bool" ? undefined : cellOf(resolved.of);
  return array ?? `${scope.imports.useType("fields", "FixedArray")}<${fieldType(resolved.of, scope)}>`;
}

/** What a callback is given. */
export function callbackParameterType(type: CType, scope: TypeScope): string {
  return abiOf(type) === "pointer" ? `${pointerType(type, scope)} | null` : valueType(type, scope);
}

/** What a callback may return. */
export function callbackResultType(type: CType, scope: TypeScope): string {
  return abiOf(type) === "pointer" ? callbackParameterType(type, scope) : parameterType(type, scope);
}

/** Whether JavaScript can stand behind a pointer to such a function. */
export function isCallable(fn: FunctionType, scope: TypeScope): boolean {
  return lowerCallback(fn, scope.bindings.model.target) !== undefined;
}

/** The JavaScript function that can stand behind a pointer to `fn`. */
export function functionType(fn: FunctionType, scope: TypeScope): string {
  const names = shownNames(fn, scope.bindings.model);
  const params = fn.params.map(({ type }, index) => {
    const passed: CType = isVaList(type) ? { kind: "pointer", to: type } : type;
    return `${names[index]}: ${callbackParameterType(passed, scope)}`;
  });
  return `(${params.join(", ")}) => ${callbackResultType(fn.result, scope)}`;
}

/** By name where `ffi.ts` has one, and for choice by the typedef that the header uses. */
function namedFunctionType(pointer: CType, fn: FunctionType, scope: TypeScope): string {
  for (const type of [pointer, pointee(pointer)]) {
    const name = type?.kind === "typedef" ? scope.bindings.names.typedefs.get(type.typedef) : undefined;
    if (name) return scope.refer(name);
  }
  const named = scope.bindings.names.signatures.get(fn);
  return named ? scope.refer(named.name) : functionType(fn, scope);
}

function valueType(type: CType, scope: TypeScope): string {
  const resolved = resolve(type);
  if (resolved.kind === "record") return recordName(resolved.record, scope);
  if (resolved.kind === "void") return "void";
  if (resolved.kind === "bool") return "boolean";
  if (resolved.kind !== "exotic") return is64Bit(type) ? "bigint" : "number";
  const form = exoticForm(type)?.form;
  if (form === "complex") return scope.imports.useType("exotic", "Complex");
  return form === undefined ? "Uint8Array" : form === "int128" ? "bigint" : "number";
}
