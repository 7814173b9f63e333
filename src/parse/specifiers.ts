// The words before a declarator. Telling a type from a name here takes the typedefs, which tree-sitter does not know.
import type { CType, Qualifiers } from "../c/model.js";
import { integerValue } from "../c/operand.js";
import { type Refusal, SyntaxRefusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import type { Token } from "../preprocess/model.js";
import { type ReadAttribute, readAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { readEnum } from "./enums.js";
import { evaluate } from "./expression/index.js";
import { readRecord } from "./records.js";
import { atomic, bitPrecise, typeOfWords } from "./sized-types.js";
import { readTypeName, startsType } from "./type-name.js";

export interface Specifiers {
  type: CType;
  /** `typedef`, `static`, `inline` and the like. */
  storage: string[];
  attributes: ReadAttribute[];
  /** No type was written, so it is `int`. */
  implicit: boolean;
}

/** `nameMayLead` is for a declaration, where an unknown first word may be the name of an old-style `int` function. */
export function readSpecifiers(cursor: Cursor, nameMayLead = false): Specifiers {
  const { scope } = cursor;
  const words: string[] = [];
  const storage: string[] = [];
  const attributes: ReadAttribute[] = [];
  let qualifiers: Qualifiers | undefined;
  let named: CType | undefined;
  let isAtomic = false;
  let bits: number | undefined;
  for (;;) {
    const keyword = cursor.keyword();
    if (!keyword) {
      if (cursor.peek() === "[" && readAttributes(cursor, attributes)) continue;
      if (named || bits || !cursor.atName()) break;
      if (words.length === 0) named = readTypeIdentifier(cursor, nameMayLead);
      else if (words.join() === "_Complex") named = scope.types.builtIn(cursor.peek());
      if (!named) break;
      cursor.next();
    } else if (keyword.role === "attribute") readAttributes(cursor, attributes);
    else if (keyword.role === "tag") {
      if (named) throw cursor.unexpected();
      named = readTagged(cursor, keyword.word, attributes);
    } else {
      cursor.next();
      if (keyword.word === "_BitInt") bits = Number(integerValue(evaluate(cursor.group("("))));
      else if (keyword.role === "type") words.push(keyword.word);
      else if (keyword.role === "storage") storage.push(keyword.word);
      else if (keyword.role === "typeof") named = readTypeof(cursor.group("("), keyword.word === "typeof");
      else if (keyword.word === "_Atomic") {
        isAtomic = true;
        if (cursor.peek() === "(" && !named && words.length === 0) named = readTypeName(cursor.group("("));
      } else if (keyword.role === "qualifier") qualifiers = qualify(qualifiers ?? {}, keyword.word);
    }
  }
  const implicit = !named && words.length === 0 && bits === undefined;
  let type =
    bits === undefined
      ? typeOfWords(words, named, scope.types)
      : bitPrecise(bits, words.includes("unsigned"), scope.types);
  if (isAtomic) type = atomic(type, scope);
  // Not a spread, after which Node 20 gives each type a hidden class of its own and so slows every later stage.
  return { type: qualifiers ? Object.assign({}, type, qualifiers) : type, storage, attributes, implicit };
}

function readTagged(cursor: Cursor, keyword: string, attributes: ReadAttribute[]): CType {
  return cursor.scope.nested(() => (keyword === "enum" ? readEnum(cursor) : readRecord(cursor, attributes)));
}

export function qualify(qualifiers: Qualifiers, word: string): Qualifiers {
  if (word === "const" || word === "volatile") qualifiers[word] = true;
  else if (word === "_Nullable" || word === "_Nonnull") qualifiers.nullable = word === "_Nullable";
  return qualifiers;
}

export function undeclaredMacro(name: string): Refusal {
  return new SyntaxRefusal(`${name} is not declared; if it is a macro, include its header or define it with -D`);
}

function readTypeIdentifier(cursor: Cursor, nameMayLead: boolean): CType | undefined {
  const { scope } = cursor;
  const name = cursor.peek();
  const known = scope.typeNamed(name);
  if (known) return known;
  const next = cursor.peek(1);
  if (nameMayLead && (next === "(" ? cursor.peek(2) !== "*" : /^[=,[]?$/.test(next))) return undefined;
  const role = cursor.keyword(1)?.role;
  const typeFollows = role ? role === "type" || role === "tag" : scope.typedefs.has(next) && nameMayLead;
  if (typeFollows || (role === "storage" && nameMayLead)) throw undeclaredMacro(name);
  if (scope.isValue(name)) throw new SyntaxRefusal(`it is not valid C: ${name} is no type`);
  return scope.undeclaredType(cursor.token() as Token);
}

function readTypeof(inside: Cursor, keepsQualifiers: boolean): CType {
  const type = startsType(inside) ? readTypeName(inside) : evaluate(inside).type;
  return keepsQualifiers ? type : { ...resolve(type), const: false, volatile: false };
}
