// A macro as a function: it must be one call whose arguments are the macro's parameters and constants.
import { widthOf } from "../c/arithmetic.js";
import { VOID } from "../c/basic-types.js";
import { compatible } from "../c/compatible.js";
import type { CFunction, CParam, CType, FunctionType, MacroCall } from "../c/model.js";
import { constantValue, convert, decay, type Operand } from "../c/operand.js";
import { attempt, Refusal, SyntaxRefusal } from "../c/refusal.js";
import { abiOf, pointee, resolve } from "../c/types.js";
import type { Token } from "../preprocess/model.js";
import { Cursor } from "./cursor.js";
import { evaluate } from "./expression/index.js";
import type { Scope } from "./scope.js";

export interface MacroSignature {
  type: FunctionType;
  call: MacroCall;
}

/** What stands in for an argument. No header can be expected to use the name. */
const STAND_IN = "__macro_argument_";
const NO_CALL = new SyntaxRefusal("it is no call");

export function aliasOf(callee: CFunction): MacroSignature {
  return { type: callee.type, call: { callee, args: callee.type.params.map((_, param) => ({ param })) } };
}

export function callOf({ call }: Operand): NonNullable<Operand["call"]> {
  if (!call) throw NO_CALL;
  return call;
}

export function readMacroCall(
  names: string[],
  variadic: boolean,
  expand: (args: string[]) => Token[],
  scope: Scope,
): MacroSignature {
  const standIns = names.map((_, i) => `${STAND_IN}${i}`);
  const { tokens, isStatement } = withoutStatement(expand(standIns));
  // They stay in the scope, since deleting from a large map again and again is slow.
  for (const [param, name] of standIns.entries()) scope.values.set(name, { type: scope.types.int, param });
  const operand = attempt(() => evaluate(new Cursor(scope, tokens)));
  if (operand instanceof Refusal) throw NO_CALL;
  const { callee, args: given } = callOf(operand);
  const second = given.find(({ call }) => call)?.call;
  if (second) throw new Refusal(`it makes a second call, to ${second.callee.name}`);
  const uses = tokens.filter(({ text }) => text.includes(STAND_IN)).length;
  if (uses !== given.filter(({ param }) => param !== undefined).length) {
    throw new Refusal(`it computes an argument of ${callee.name} from its parameters`);
  }
  const fixed = callee.type.params;
  // `...` must come last, where it stands for all the callee's remaining parameters.
  const named = variadic ? names.slice(0, -1) : names;
  const passed = variadic ? given.slice(0, -1) : given;
  const handsOn = given.findIndex(({ param }) => param === named.length) === passed.length && !given.at(-1)?.casts;
  const undeclared = new Refusal(`it passes ${callee.name} arguments whose types are not declared`);
  if (variadic ? !handsOn : passed.length < fixed.length) throw undeclared;
  if (passed.length > fixed.length && !callee.type.variadic) throw undeclared;

  const found = new Map<number, CParam>();
  const args = passed.map((arg, i): MacroCall["args"][number] => {
    const target = fixed[i] ?? variadicParam(arg);
    if (!target) throw undeclared;
    if (arg.param === undefined) return { constant: constantArgument(arg, target.type, scope) };
    const type = (pointee(target.type) && arg.demanded) || parameterType(arg.casts ?? [], target.type);
    const earlier = found.get(arg.param);
    if (
      !type ||
      (!fixed[i] && !pointee(type) && type !== target.type) ||
      (earlier && !compatible(earlier.type, type))
    ) {
      throw new Refusal(`it converts ${names[arg.param]} in a way that no one parameter type can stand for`);
    }
    const declared = type === target.type ? target.declared : undefined;
    const { doc, attributes, macros } = target;
    found.set(arg.param, earlier ?? { name: names[arg.param], type, declared, doc, attributes, macros });
    return { param: arg.param };
  });
  const params = named.map((name, i) => {
    const param = found.get(i);
    if (!param) throw new Refusal(`it does not use its parameter ${name}, so that has no type`);
    return param;
  });
  for (const param of fixed.slice(passed.length)) args.push({ param: params.push(param) - 1 });
  const result = resultType(callee.type.result, isStatement ? [VOID] : (operand.casts ?? []));
  return {
    type: { kind: "function", result, params, variadic: variadic && callee.type.variadic, prototyped: true },
    call: { callee, args },
  };
}

/** Past the callee's own parameters, only a constant or a cast tells an argument's type. */
function variadicParam(arg: Operand): CParam | undefined {
  const { type } = decay(arg);
  const { kind } = resolve(type);
  const typed = arg.param === undefined || arg.casts || arg.demanded;
  return typed && kind !== "record" && kind !== "exotic"
    ? { name: undefined, type, attributes: [], macros: [] }
    : undefined;
}

/** Unwraps `call;` and `do { call; } while (0)`, which has no value. */
function withoutStatement(tokens: Token[]): { tokens: Token[]; isStatement: boolean } {
  const texts = (part: Token[]) => part.map(({ text }) => text).join("");
  const isStatement = texts(tokens.slice(0, 2)) === "do{" && texts(tokens.slice(-6)) === ";}while(0)";
  if (isStatement) return { tokens: tokens.slice(2, -6), isStatement };
  return { tokens: tokens.at(-1)?.text === ";" ? tokens.slice(0, -1) : tokens, isStatement };
}

function constantArgument(arg: Operand, type: CType, { types }: Scope) {
  const value = attempt(() => constantValue(convert(arg, type, types)));
  if (value instanceof Refusal) throw new Refusal(`one of the arguments it passes is no constant: ${value.reason}`);
  return value;
}

/** Whether every value of the first type is one of the second. */
function holds(wide: CType, narrow: CType): boolean {
  const [a, b] = [widthOf(wide), widthOf(narrow)];
  return Boolean(a && b && (a.signed === b.signed ? a.bits >= b.bits : a.signed && a.bits > b.bits));
}

/** The type whose values reach the callee unchanged through the casts. */
function parameterType(casts: CType[], target: CType): CType | undefined {
  if (pointee(target)) return casts.every((type) => pointee(type)) ? target : undefined;
  const bits = widthOf(target)?.bits;
  if (casts.every((type) => compatible(type, target) || (bits && bits > 1 && (widthOf(type)?.bits ?? 0) >= bits)))
    return target;
  const [narrowest] = casts;
  return narrowest && [...casts, target].every((type) => holds(type, narrowest)) ? narrowest : undefined;
}

/** The last cast's type, where that only drops bits or changes what a pointer points to. */
function resultType(declared: CType, casts: CType[]): CType {
  let result = declared;
  for (const type of casts) {
    const [from, to] = [widthOf(result)?.bits ?? 0, widthOf(type)?.bits ?? 0];
    // The caller provides room for a record, so that cannot be left out of the call.
    const dropped = resolve(type).kind === "void" && !/record|exotic/.test(abiOf(result));
    if (dropped || compatible(result, type) || (pointee(result) && pointee(type)) || (to > 1 && to <= from))
      result = type;
    else if (!holds(type, result)) throw new Refusal("it converts the result of its call");
  }
  return result;
}
