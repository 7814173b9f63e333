// The little that is read of a function's definition.
import { widthOf } from "../c/arithmetic.js";
import { DOUBLE } from "../c/basic-types.js";
import type { CType, FunctionType } from "../c/model.js";
import { attempt } from "../c/refusal.js";
import { pointee, resolve } from "../c/types.js";
import { Cursor, type Range } from "./cursor.js";
import { adjusted, readDeclarator } from "./declarator.js";
import { ASM_WORDS, STATEMENT_WORDS } from "./keywords.js";
import { readSpecifiers } from "./specifiers.js";
import { readTypeName, startsType } from "./type-name.js";

const NOT_CALLS = new Set([
  ...STATEMENT_WORDS,
  ...ASM_WORDS,
  "sizeof",
  "_Alignof",
  "alignof",
  "__alignof__",
  "_Generic",
]);

export function calledNames(body: Cursor): string[] {
  const names = new Set<string>();
  for (; !body.done; body.at++) {
    const isMember = /^(\.|->)$/.test(body.tokens[body.at - 1]?.text ?? "");
    const name = body.peek();
    // Macros put the name in parentheses: `(release)(p)`.
    const isWrapped =
      body.tokens[body.at - 1]?.text === "(" &&
      body.tokens[body.at - 2]?.kind !== "identifier" &&
      body.peek(1) === ")" &&
      body.peek(2) === "(";
    if ((body.peek(1) !== "(" && !isWrapped) || !body.atName() || isMember) continue;
    if (!NOT_CALLS.has(name) && !body.scope.typedefs.has(name)) names.add(name);
  }
  return [...names];
}

/** Whether the body is `return (T *)p;`. Macros pass arguments through such functions to have their types checked. */
export function isIdentity({ params, result }: FunctionType, body: Cursor): boolean {
  const [param] = params;
  if (params.length !== 1 || !param?.name || !pointee(param.type) || !pointee(result) || !body.eat("return"))
    return false;
  if (
    body.peek() === "(" &&
    startsType(body, 1) &&
    attempt(() => Boolean(pointee(readTypeName(body.group("("))))) !== true
  ) {
    return false;
  }
  return body.eat(param.name) && body.eat(";") && body.done;
}

/** For `f(a, b) char a; float b; {`, the type that callers must use: narrow arguments arrive promoted. */
export function readOldStyleParams(cursor: Cursor, type: FunctionType, list: Range): FunctionType {
  const { scope, tokens } = cursor;
  const items = new Cursor(scope, tokens, list.start, list.end).split(",");
  const bareNames = items.every((item) => item.end === item.at + 1 && item.atName() && !scope.typeNamed(item.peek()));
  if (items.length === 0 || !bareNames) return type;
  const declared = new Map<string | undefined, CType>();
  while (cursor.peek() !== "{") {
    const specifiers = readSpecifiers(cursor);
    do {
      const param = readDeclarator(cursor, specifiers, "named");
      declared.set(param.name?.text, adjusted(param.type).type);
    } while (cursor.eat(","));
    cursor.expect(";");
  }
  const params = items.map((item) => {
    const written = declared.get(item.peek()) ?? scope.types.int;
    const narrow = (widthOf(written)?.bits ?? 32) < 32;
    const passed = narrow ? scope.types.int : resolve(written).kind === "float" ? DOUBLE : written;
    return { name: item.peek(), type: passed, attributes: [], macros: [] };
  });
  return { ...type, params };
}
