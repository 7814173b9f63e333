import { amended } from "../../amended.js";
import { BOOL, pointerTo, VOID } from "../../c/basic-types.js";
import { foldCall } from "../../c/folded-calls.js";
import { numberLiteral } from "../../c/number-literal.js";
import { notConstant, type Operand } from "../../c/operand.js";
import { Refusal } from "../../c/refusal.js";
import { functionOf } from "../../c/types.js";
import type { Cursor } from "../cursor.js";
import { STATEMENT_WORDS } from "../keywords.js";
import { readBuiltinCall } from "./builtins.js";
import { readConditional, readExpression } from "./index.js";
import { readCharacter, readString } from "./literals.js";
import { dereference, element, member } from "./objects.js";

/** Keywords of C23, which an older header may define for itself. */
const PREDEFINED = new Map<string, Operand>([
  ["true", { type: BOOL, integer: 1n }],
  ["false", { type: BOOL, integer: 0n }],
  ["nullptr", { type: pointerTo(VOID), integer: 0n }],
]);

const SUFFIXES = new Set([".", "->", "[", "("]);
const LIBC_FOLDED = /^(strlen|l{0,2}abs|(fabs|pow|sqrt|floor|ceil|trunc)[fl]?)$/;

export function readPostfix(cursor: Cursor): Operand {
  return readSuffixes(cursor, readPrimary(cursor));
}

export function readSuffixes(cursor: Cursor, start: Operand): Operand {
  const { scope } = cursor;
  let operand = start;
  for (;;) {
    if (!SUFFIXES.has(cursor.peek())) return operand;
    if (cursor.eat(".")) operand = member(operand, cursor.name().text, scope);
    else if (cursor.eat("->")) operand = member(dereference(operand), cursor.name().text, scope);
    else if (cursor.eat("[")) operand = element(operand, readEnclosed(cursor, "]"), scope);
    else operand = call(operand, readArguments(cursor), cursor);
  }
}

function readEnclosed(cursor: Cursor, close: string): Operand {
  const operand = cursor.scope.nested(() => readExpression(cursor));
  cursor.expect(close);
  return operand;
}

export function readArguments(cursor: Cursor): Operand[] {
  const args: Operand[] = [];
  cursor.expect("(");
  while (!cursor.eat(")")) {
    if (args.length > 0) cursor.expect(",");
    args.push(cursor.scope.nested(() => readConditional(cursor)));
  }
  return args;
}

function call(callee: Operand, args: Operand[], { scope }: Cursor): Operand {
  const type = functionOf(callee.type);
  if (!type) throw new Refusal("it calls what is no function");
  const fn = callee.function;
  if (!fn) return { type: type.result, why: "it calls through a pointer" };
  const folded = LIBC_FOLDED.test(fn.name) && !fn.own ? foldCall(fn.name, args, scope.types) : undefined;
  if (folded) return folded;
  const [first] = args;
  if (first && args.length === 1 && scope.identities.has(fn)) {
    if (first.param !== undefined)
      return amended(first, { type: type.result, demanded: first.demanded ?? type.params[0]?.type });
    if (first.integer === 0n) return { type: type.result, integer: 0n };
  }
  return { type: type.result, call: { callee: fn, args }, why: `it calls ${fn.name}` };
}

function readPrimary(cursor: Cursor): Operand {
  const { scope } = cursor;
  const kind = cursor.token()?.kind;
  if (kind === "number") return numberLiteral(cursor.next().text, scope.types);
  if (kind === "string") return readString(cursor);
  if (kind === "char") return readCharacter(cursor);
  if (cursor.eat("(")) return readEnclosed(cursor, ")");
  if (!cursor.atName() || scope.typedefs.has(cursor.peek()) || STATEMENT_WORDS.has(cursor.peek()))
    throw cursor.unexpected();
  const name = cursor.next().text;
  const builtin = cursor.peek() === "(" ? scope.nested(() => readBuiltinCall(name, cursor)) : undefined;
  const operand = builtin ?? scope.value(name) ?? PREDEFINED.get(name);
  if (!operand) throw new Refusal(`${name} is not declared`);
  if (operand.fault) throw notConstant(operand);
  return operand;
}
