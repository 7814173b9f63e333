// One call as the back end makes it: the symbol, its native types, the arguments, and how the result is converted.

import { amended } from "../../amended.js";
import { type Lowered, lowerCall } from "../../backend/index.js";
import { isBoxed, shimSymbol, takesAddress } from "../../backend/shim-call.js";
import type { CFunction, CParam, CType } from "../../c/model.js";
import { abiOf, integerOf, resolve } from "../../c/types.js";
import { shownNames } from "../../read/names/unnamed.js";
import { argumentLabels, stringLiteral } from "../text.js";
import { type Argument, checkedArgument, constantArgument } from "./argument.js";
import { codecText } from "./field-codec.js";
import type { FfiScope } from "./locals.js";
import { is64Bit, isString } from "./shape.js";
import { callbackParameterType, recordName, resultType } from "./type-text.js";

export const REST = "args$";
const RESULT = "$result";

export interface NativeCall {
  symbol: string;
  result: NativeResult;
  params: string[];
  args: string[];
  lends: boolean;
}

export interface NativeResult {
  native: string;
  /** The TypeScript types of what the back end gives, and of what the function returns. */
  rawType: string;
  type: string;
  convert?: (raw: string) => string;
  /** A statement that comes before the call. */
  prelude?: string;
}

const INT: CType = { kind: "integer", name: "int", size: 4, signed: true };
const DOUBLE: CType = { kind: "float", name: "double", size: 8 };
const ADDRESS: CType = { kind: "pointer", to: { kind: "void" } };

type TypedArgument = Argument & { type: CType };

/** `params` are the identifiers of the function's parameters. See `unconvertedName` for `unconverted`. */
export function nativeCall(fn: CFunction, params: string[], unconverted: boolean, scope: FfiScope): NativeCall {
  const callee = fn.call?.callee ?? fn;
  const args = argumentsOf(fn, params, scope);
  // A macro may cast the result to a type that is read from the same register.
  const returned = isBoxed(callee.type.result) ? callee.type.result : fn.type.result;
  const lends = args.some((each) => each.lends);
  if (!scope.bindings.shimmed.has(callee)) {
    const type = returned === callee.type.result ? callee.type : amended(callee.type, { result: returned });
    const lowered = lowerCall(type, scope.bindings.model.target) as Lowered;
    const result = resultOf(returned, lowered.result, unconverted, scope);
    const direct = directArguments(fn, lowered, args, scope);
    return { symbol: callee.symbol, result, lends, params: direct.params, args: direct.args };
  }
  if (takesAddress(callee))
    args.unshift({ type: ADDRESS, expression: `${scope.library()}.address(${stringLiteral(callee.symbol)})` });
  if (isBoxed(returned)) args.push({ type: ADDRESS, expression: `${RESULT}.argument` });
  return {
    symbol: shimSymbol(callee),
    result: isBoxed(returned)
      ? boxedResult(returned, unconverted, scope)
      : resultOf(returned, abiOf(returned), unconverted, scope),
    lends,
    params: args.map(({ type, native }) => native ?? (isBoxed(type) ? "pointer" : abiOf(type))),
    args: args.map(({ expression }) => expression),
  };
}

/** One for each argument of the callee, which for a macro are not its own. */
function argumentsOf(fn: CFunction, params: string[], scope: FfiScope): TypedArgument[] {
  const callee = fn.call?.callee ?? fn;
  const sources = fn.call?.args ?? params.map((_, param) => ({ param }));
  const labelOf = argumentLabels(fn.name);
  const names = shownNames(fn, scope.bindings.model, scope.bindings.definedNames);
  const isShimmed = scope.bindings.shimmed.has(callee);
  return sources.map((source, index) => {
    const isConstant = "constant" in source;
    const constantType = isConstant && "type" in source.constant ? source.constant.type : ADDRESS;
    const given = isConstant ? constantType : (fn.type.params[source.param] as CParam).type;
    const type = callee.type.params[index]?.type ?? promoted(given);
    const where = labelOf(isConstant ? `argument ${index + 1}` : (names[source.param] as string));
    const value: Argument = isConstant
      ? constantArgument(type, source.constant)
      : { expression: params[source.param] as string };
    if (isShimmed && isBoxed(type)) {
      return {
        type,
        expression: `${scope.imports.use("variable", "box")}(${codecText(type, scope)}, ${value.expression}, ${where})`,
      };
    }
    const { expression, native, lends } = isConstant ? value : checkedArgument(given, value.expression, where, scope);
    return { type, expression, native, lends };
  });
}

function directArguments(
  fn: CFunction,
  { slots }: Lowered,
  given: TypedArgument[],
  scope: FfiScope,
): Pick<NativeCall, "params" | "args"> {
  const { params: fixed, variadic } = (fn.call?.callee ?? fn).type;
  const params = slots.map(({ native, param }) => given[param ?? -1]?.native ?? native);
  const args = slots.map(({ param }) => given[param ?? -1]?.expression ?? "0");
  if (!variadic) return { params, args };
  for (const { type, native, expression } of given.slice(fixed.length)) {
    args.push(`${scope.imports.use("native", "nativeType")}("${native ?? abiOf(type)}")`, expression);
  }
  if (fn.type.variadic) {
    args.push(
      `...${scope.imports.use("variadic", "varargs")}(${REST}, ${stringLiteral(fn.name)}, ${fn.type.params.length + 1})`,
    );
  }
  return { params: [...params, "..."], args };
}

function boxedResult(returned: CType, unconverted: boolean, scope: FfiScope): NativeResult {
  const type = resultType(returned, scope);
  const prelude = `const ${RESULT} = ${scope.imports.use("variable", "emptyBox")}<${type}>(${codecText(returned, scope)});`;
  const after = (call: string): string => `${RESULT}.after(${call})`;
  if (!unconverted || abiOf(returned) !== "record")
    return { native: "void", rawType: "void", type, prelude, convert: after };
  const convert = (call: string): string => `${scope.imports.use("record", "toPlain")}(${after(call)})`;
  return { native: "void", rawType: "void", type: plainType(type, scope), prelude, convert };
}

function plainType(view: string, scope: FfiScope): string {
  return `${scope.imports.useType("record", "Plain")}<${view}>`;
}

function resultOf(type: CType, native: string, unconverted: boolean, scope: FfiScope): NativeResult {
  const plain = (text: string, as = native): NativeResult => ({ native: as, rawType: text, type: text });
  const resolved = resolve(type);
  if (isString(type)) return unconverted ? plain(callbackParameterType(type, scope)) : plain("string | null", "string");
  if (resolved.kind === "record") {
    const view = recordName(resolved.record, scope);
    return {
      native,
      rawType: scope.imports.useType("record", "Carrier"),
      type: unconverted ? plainType(view, scope) : view,
      convert: (raw) => `${view}.${unconverted ? "plainFrom" : "fromCarrier"}(${raw})`,
    };
  }
  if (!is64Bit(type)) return plain(resultType(type, scope));
  const either = plain("number | bigint");
  return unconverted
    ? either
    : amended(either, { type: "bigint", convert: (raw) => `${scope.imports.use("check", "wide")}(${raw})` });
}

/** C's default argument promotions. */
function promoted(type: CType): CType {
  if (abiOf(type) === "f32") return DOUBLE;
  return abiOf(type) === "bool" || (integerOf(type)?.size ?? 4) < 4 ? INT : type;
}
