import { lowerCallback } from "../../backend/index.js";
import type { CType, FunctionType } from "../../c/model.js";
import { callbackOf, isWidened, resolve } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import { stringLiteral } from "../text.js";
import { recordName, type TypeScope } from "./scope.js";
import { functionType, isCallable } from "./type-text.js";

/** An expression for the `Signature` that `new Callback()` takes. Ask `isCallable` first. */
export function callbackSignature(fn: FunctionType, scope: TypeScope): string {
  const named = scope.bindings.names.signatures.get(fn);
  return named ? scope.refer(named.name) : newSignature(fn, scope, `<${functionType(fn, scope)}>`);
}

export function newSignature(fn: FunctionType, scope: TypeScope, typeArguments = ""): string {
  const lowered = lowerCallback(fn, scope.bindings.model.target);
  if (!lowered) throw new Error("no callback can have this signature");
  const passed = (type: CType | undefined, native: string): string => {
    const resolved = type && resolve(type);
    if (type && isWidened(type)) return `"${native} as bigint"`;
    if (resolved?.kind !== "record") return stringLiteral(native);
    return `[${recordName(resolved.record, scope)}, ${stringLiteral(native)}]`;
  };
  const params = lowered.slots.map(({ native }, index) => passed(fn.params[index]?.type, native));
  const signature = scope.imports.use("callback", "Signature");
  const functions = flatMapped(fn.params, ({ type }, index) => {
    const inner = callbackOf(type);
    return inner && isCallable(inner, scope) ? [`${index}: ${callbackSignature(inner, scope)}`] : [];
  });
  const lent = functions.length > 0 ? `, () => ({ ${functions.join(", ")} })` : "";
  return `new ${signature}${typeArguments}(${passed(fn.result, lowered.result)}, [${params.join(", ")}]${lent})`;
}
