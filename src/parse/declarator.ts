// Builds a declarator's type from the shape that tree-sitter found and the parts that were lifted out.
import { pointerTo } from "../c/basic-types.js";
import { sizeOf } from "../c/layout.js";
import type { CParam, CType, FunctionType } from "../c/model.js";
import { integerValue } from "../c/operand.js";
import { attempt, Refusal, SyntaxRefusal } from "../c/refusal.js";
import { isConst, resolve } from "../c/types.js";
import type { Token } from "../preprocess/model.js";
import { foreignConvention, type ReadAttribute, toModel } from "./attributes.js";
import type { Cursor, Range } from "./cursor.js";
import { documentParams } from "./docs.js";
import { evaluate } from "./expression/index.js";
import { shapeOf } from "./grammar.js";
import { withTypeAttributes } from "./sized-types.js";
import { type ParameterList, type Part, Skeleton } from "./skeleton.js";
import type { Specifiers } from "./specifiers.js";

export interface Declarator {
  name: Token | undefined;
  type: CType;
  /** With those among the specifiers. */
  attributes: ReadAttribute[];
  /** The inside of its first parameter list. */
  params: Range | undefined;
}

export function readDeclarator(cursor: Cursor, specifiers: Specifiers, context: "named" | "type"): Declarator {
  const { declared } = new Skeleton(cursor, specifiers, context === "named");
  const { name, attributes, lists } = declared;
  return { name, type: typeOf(declared, cursor, false), attributes, params: lists[0] };
}

function typeOf(
  { specifiers, attributes, text, pointers, arrays, lists }: Part,
  cursor: Cursor,
  inParam: boolean,
): CType {
  const convention = foreignConvention(attributes, cursor);
  let type = withTypeAttributes(specifiers.type, attributes, cursor.scope);
  for (const { kind, index } of shapeOf(text)) {
    if (kind === "function") type = functionType(type, lists[index] as ParameterList, cursor);
    else if (kind === "array") type = arrayOf(type, arrays[index] as Cursor, inParam);
    else type = Object.assign(pointerTo(type), pointers[index]);
    // A function that the back end could neither call nor stand in for is opaque.
    if (convention && type.kind === "function") {
      type = cursor.scope.undeclaredType(cursor.tokens[cursor.at - 1] as Token, `${convention}_function`);
    }
  }
  return type;
}

function arrayOf(of: CType, inside: Cursor, inParam: boolean): CType {
  while (inside.peek() === "static" || /^(qualifier|ignored)$/.test(inside.keyword()?.role ?? "")) inside.next();
  if (inside.done) return { kind: "array", of, length: undefined };
  const length = attempt(() => Number(integerValue(evaluate(inside))));
  if (length instanceof Refusal) {
    if (inParam) return { kind: "array", of, length: undefined };
    throw new Refusal(`the length of an array is not known: ${length.reason}`);
  }
  if (length < 0) throw new Refusal("the length of an array is negative");
  if (!Number.isSafeInteger(8 * length * (sizeOf(of) || 1))) throw new Refusal("an array is too large");
  return { kind: "array", of, length };
}

function functionType(result: CType, { params: parts, variadic }: ParameterList, cursor: Cursor): FunctionType {
  const { stream } = cursor.scope;
  const resultKind = resolve(result).kind;
  if (resultKind === "array" || resultKind === "function") {
    throw new SyntaxRefusal(
      `it is not valid C: a function returns ${resultKind === "array" ? "an array" : "a function"}`,
    );
  }
  const inSource = cursor.tokens === stream.tokens;
  const params = parts.map((part): CParam => {
    const { type, declared } = adjusted(typeOf(part, cursor, true));
    return {
      name: part.name?.text,
      type,
      declared,
      doc: undefined,
      attributes: toModel(part.attributes),
      macros: inSource ? stream.macrosIn(part) : [],
    };
  });
  const prototyped = variadic || params.length > 0;
  if (params.some(({ type }) => resolve(type).kind === "void")) {
    if (params.length > 1 || variadic) throw new SyntaxRefusal("it is not valid C: a parameter is void");
    params.length = 0;
  }
  if (inSource) documentParams(cursor.scope, params, parts);
  return { kind: "function", result, params, variadic, prototyped };
}

/** An array or a function is passed as a pointer. */
export function adjusted(declared: CType): Pick<CParam, "type" | "declared"> {
  const resolved = resolve(declared);
  if (resolved.kind === "function") return { type: pointerTo(declared), declared };
  if (resolved.kind !== "array") return { type: declared };
  const element = isConst(declared) && !isConst(resolved.of) ? { ...resolved.of, const: true } : resolved.of;
  return { type: pointerTo(element), declared };
}
