import { sizeOf } from "../c/layout.js";
import type { CType } from "../c/model.js";
import { spellType } from "../c/spell.js";
import { integerOf, resolve } from "../c/types.js";
import { claim, type Fact, measure } from "./probe.js";
import type { TypeNames } from "./type-names.js";

const POINTER_CLASS = 5;

/** That an expression's type is passed and stored as `type` is: its size, its kind and its sign. */
export function shapeFacts(expression: string, type: CType): Fact[] {
  const resolved = resolve(type);
  const size = sizeOf(type);
  const facts = size > 0 ? [measure("size", `sizeof(${expression})`, size)] : [];
  if (resolved.kind === "array") return [...facts, ...shapeFacts(`(${expression})[0]`, resolved.of)];
  // The comma drops `_Atomic`, which a cast cannot take.
  const cast = `(__typeof__((void)0, ${expression}))`;
  const denial = `it is not ${spellType(resolved)} for the compiler`;
  const integer = integerOf(type);
  if (integer) facts.push(claim(`${cast}2.5 == 2 && (${cast}-1 < 0) == ${Number(integer.signed)}`, denial));
  if (resolved.kind === "bool") facts.push(claim(`${cast}2 == 1`, denial));
  if (resolved.kind === "float") facts.push(claim(`${cast}2.5 == 2.5`, denial));
  if (resolved.kind === "pointer")
    facts.push(claim(`__builtin_classify_type(${expression}) == ${POINTER_CLASS}`, denial));
  return facts;
}

/** As `shapeFacts`, and for what has more to it than a shape, that it is the very type. */
export function typeFacts(expression: string, type: CType, names: TypeNames): Fact[] {
  const { kind } = resolve(type);
  const spelled = kind === "pointer" || kind === "function" || kind === "record" ? names.spell(type) : undefined;
  const facts = shapeFacts(expression, type);
  if (spelled === undefined) return facts;
  const operand = kind === "pointer" ? `(void)0, ${expression}` : expression;
  const atomic =
    kind === "record" && sizeOf(type) > 0
      ? ` || __builtin_types_compatible_p(__typeof__((void)0, ${expression}), ${spelled})`
      : "";
  const same = `__builtin_types_compatible_p(__typeof__(${operand}), ${spelled})${atomic}`;
  return [...facts, claim(same, `its type is not ${spellType(type)} for the compiler`)];
}
