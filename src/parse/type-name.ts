import type { CType } from "../c/model.js";
import { Refusal } from "../c/refusal.js";
import { has } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { readDeclarator } from "./declarator.js";
import { readSpecifiers } from "./specifiers.js";

export function startsType(cursor: Cursor, ahead = 0): boolean {
  const token = cursor.token(ahead);
  if (token?.kind !== "identifier") return false;
  const keyword = cursor.keyword(ahead);
  if (keyword) return token.text !== "__extension__";
  if (cursor.scope.typeNamed(token.text)) return true;
  // `Unknown *)` is no expression, so it is a pointer to a type that nothing declares.
  return cursor.peek(ahead + 1) === "*" && cursor.peek(ahead + 2) === ")";
}

/** Reads all of the cursor as a type, as in a cast. */
export function readTypeName(cursor: Cursor): CType {
  return cursor.scope.nested(() => {
    const specifiers = readSpecifiers(cursor);
    if (specifiers.implicit || specifiers.storage.length > 0) throw cursor.unexpected();
    const { type, name, attributes } = readDeclarator(cursor, specifiers, "type");
    if (name) throw cursor.unexpected();
    cursor.expectEnd();
    if (has(attributes, "aligned")) throw new Refusal("it aligns a type that has no name, on which compilers differ");
    return type;
  });
}
