// Constant expressions, read from tokens. tree-sitter cannot be used: with no typedefs, `(T)-1` is a subtraction.
import { alignOf, sizeOf } from "../../c/layout.js";
import type { CType } from "../../c/model.js";
import { cast, decay, type Operand } from "../../c/operand.js";
import { binary, conditional, unary } from "../../c/operators.js";
import { Refusal } from "../../c/refusal.js";
import { resolve } from "../../c/types.js";
import type { Token } from "../../preprocess/model.js";
import type { Cursor } from "../cursor.js";
import { readTypeName, startsType } from "../type-name.js";
import { readInitializer } from "./initializer.js";
import { addressOf, dereference } from "./objects.js";
import { readPostfix } from "./postfix.js";

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, i) => level.split(" ").map((operator) => [operator, i + 1])));
const ALIGNOF = new Set(["_Alignof", "alignof", "__alignof", "__alignof__"]);

export const LIST = "it is a list, not a constant";

/** Reads all of the cursor as one expression. */
export function evaluate(cursor: Cursor): Operand {
  // Most constants are one literal, which need not descend through every level.
  const operand =
    cursor.end - cursor.at === 1 && isLiteral(cursor.token()) ? readPostfix(cursor) : readExpression(cursor);
  cursor.expectEnd();
  return operand;
}

export function isLiteral(token: Token | undefined): boolean {
  return token?.kind === "number" || token?.kind === "string";
}

export function readExpression(cursor: Cursor): Operand {
  let operand = readConditional(cursor);
  while (cursor.eat(",")) operand = { type: decay(readConditional(cursor)).type, why: LIST };
  return operand;
}

export function readConditional(cursor: Cursor): Operand {
  const branches: [Operand, Operand][] = [];
  let operand = readBinary(cursor, 1);
  while (cursor.eat("?")) {
    branches.push([operand, cursor.peek() === ":" ? operand : cursor.scope.nested(() => readExpression(cursor))]);
    cursor.expect(":");
    operand = readBinary(cursor, 1);
  }
  return branches.reduceRight((no, [condition, yes]) => conditional(condition, yes, no, cursor.scope.types), operand);
}

function readBinary(cursor: Cursor, lowest: number): Operand {
  let left = readUnary(cursor);
  for (;;) {
    const operator = cursor.peek();
    const precedence = PRECEDENCE.get(operator) ?? 0;
    if (precedence < lowest) return left;
    cursor.next();
    left = binary(operator, left, readBinary(cursor, precedence + 1), cursor.scope.types);
  }
}

function readUnary(cursor: Cursor): Operand {
  const { scope } = cursor;
  const text = cursor.peek();
  const operand = () => scope.nested(() => readUnary(cursor));
  if (text === "(" && startsType(cursor, 1)) {
    const type = readTypeName(cursor.group("("));
    if (cursor.peek() === "{") return readInitializer(cursor, type);
    if (resolve(type).kind !== "void") scope.requireComplete(type);
    return cast(operand(), type, scope.types);
  }
  if (cursor.eat("__extension__")) return operand();
  if (cursor.eat("&")) return addressOf(operand());
  if (cursor.eat("*")) return dereference(operand());
  if (text === "+" || text === "-" || text === "~" || text === "!") {
    cursor.next();
    return unary(text, operand(), scope.types);
  }
  if (text !== "sizeof" && !ALIGNOF.has(text)) return readPostfix(cursor);
  cursor.next();
  if (cursor.peek() === "(" && startsType(cursor, 1)) {
    const type = readTypeName(cursor.group("("));
    return measure(text, cursor.peek() === "{" ? readInitializer(cursor, type).type : type, cursor);
  }
  const { type, align } = operand();
  if (text === "sizeof" || align === undefined) return measure(text, type, cursor);
  if (align === "unknown") throw new Refusal("it takes the alignment of a member");
  return { type: scope.types.size, integer: BigInt(align) };
}

function measure(operator: string, type: CType, { scope }: Cursor): Operand {
  const { kind } = resolve(type);
  if (kind === "void" || kind === "function") return { type: scope.types.size, integer: 1n };
  scope.requireComplete(type);
  return { type: scope.types.size, integer: BigInt(operator === "sizeof" ? sizeOf(type) : alignOf(type)) };
}
