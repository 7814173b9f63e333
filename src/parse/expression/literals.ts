import type { BasicTypes } from "../../c/basic-types.js";
import type { CType } from "../../c/model.js";
import type { Operand } from "../../c/operand.js";
import { SyntaxRefusal } from "../../c/refusal.js";
import { decodeCharacter, decodeString, type LiteralPrefix } from "../../text/literals.js";
import type { Cursor } from "../cursor.js";

function unitType(prefix: LiteralPrefix, types: BasicTypes): CType {
  if (prefix === "L") return types.wchar;
  return prefix === "u" || prefix === "U" ? types.sized(prefix === "u" ? 2 : 4, false) : types.integers.char;
}

/** Reads the adjacent string literals that stand here. */
export function readString(cursor: Cursor): Operand & Required<Pick<Operand, "string">> {
  const { types } = cursor.scope;
  const literals: string[] = [];
  while (cursor.token()?.kind === "string") literals.push(cursor.next().text);
  if (literals.length === 0) throw cursor.unexpected();
  const decoded = decodeString(literals, types.target.wcharSize);
  if (!decoded) throw new SyntaxRefusal("it is not valid C: a string literal is malformed");
  const { prefix, units, unitSize } = decoded;
  return {
    type: { kind: "array", of: unitType(prefix, types), length: units.length + 1 },
    string: { kind: "string", units, unitSize },
  };
}

/** A string that is meant as text, such as a message or a symbol. */
export function readText(cursor: Cursor): string {
  const { units, unitSize } = readString(cursor).string;
  return unitSize === 1 ? Buffer.from(units).toString() : units.map((unit) => String.fromCharCode(unit)).join("");
}

export function readCharacter(cursor: Cursor): Operand {
  const { types } = cursor.scope;
  const literal = decodeCharacter(cursor.next().text, types.target);
  if (!literal) throw new SyntaxRefusal("it is not valid C: a character constant is malformed");
  const { prefix, value } = literal;
  const type = prefix === "" ? types.int : prefix === "u8" ? types.sized(1, false) : unitType(prefix, types);
  return { type, integer: value };
}
