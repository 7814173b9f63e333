// Reads one top-level declaration.
import type { CTypedef } from "../c/model.js";
import { Refusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import { placeOf, type Token } from "../preprocess/model.js";
import { alignments, deprecation, foreignConvention, readAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { type Declarator, readDeclarator } from "./declarator.js";
import { type Docs, docsOfDeclaration } from "./docs.js";
import { readText } from "./expression/literals.js";
import type { Functions } from "./functions.js";
import { ASM_WORDS } from "./keywords.js";
import type { Objects } from "./objects.js";
import type { Scope } from "./scope.js";
import { readSpecifiers, type Specifiers } from "./specifiers.js";
import type { Piece } from "./split.js";
import { checkDepth } from "./type-depth.js";

/** One declarator, with all that its declaration says of it. */
export interface Declared extends Declarator {
  name: Token;
  specifiers: Specifiers;
  piece: Piece;
  /** From `asm("…")`. */
  label: string | undefined;
  docs: Docs;
}

/** `read` is told each name as it is reached, so that a refusal can leave the earlier ones standing. */
export function readDeclaration(
  cursor: Cursor,
  piece: Piece,
  functions: Functions,
  objects: Objects,
  read: Token[],
): void {
  const { scope } = cursor;
  const firstTag = scope.tagged.length;
  const specifiers = readSpecifiers(cursor, true);
  let firstName: string | undefined;
  for (let more = !cursor.done; more; more = cursor.eat(",")) {
    const declarator = readDeclarator(cursor, specifiers, "named");
    const { name, type, attributes } = declarator;
    if (!name) throw cursor.unexpected();
    checkDepth(type);
    firstName ??= name.text;
    const label = readTail(cursor, declarator);
    const declared = {
      ...declarator,
      name,
      specifiers,
      piece,
      label,
      docs: docsOfDeclaration(scope, piece, name.text),
    };
    const isFunction = resolve(type).kind === "function";
    if (!isFunction && cursor.peek() !== "=" && cursor.peek() !== ",") cursor.expectEnd();
    const convention = declarator.params && foreignConvention(attributes, cursor);
    if (specifiers.storage.includes("typedef")) declareTypedef(scope, declared);
    else if (convention && resolve(type).kind === "record")
      throw new Refusal(`it has the ${convention} calling convention`);
    else if (isFunction) functions.declare(declared, cursor);
    else objects.declare(declared, cursor);
    read.push(name);
  }
  cursor.expectEnd();
  const { type } = specifiers;
  const tagged = type.kind === "record" ? type.record : type.kind === "enum" ? type.enum : undefined;
  const defines = tagged && scope.stream.tokens.slice(piece.start, piece.end).some(({ text }) => text === "{");
  const introduces = tagged && (scope.tagged[firstTag] === tagged || firstName === undefined);
  if (piece.declaresTypes || firstName === undefined) {
    const doc = (defines || introduces) && docsOfDeclaration(scope, piece, firstName ?? tagged.tag).doc;
    if (doc && (defines || !tagged.doc)) tagged.doc = doc;
  }
}

/** Reads what may follow a declarator, and gives the `asm` label. */
function readTail(cursor: Cursor, { attributes }: Declarator): string | undefined {
  let label: string | undefined;
  for (;;) {
    const text = cursor.peek();
    if (ASM_WORDS.has(text)) {
      cursor.next();
      label = readText(cursor.group("("));
    } else if (cursor.eat("noexcept") || cursor.eat("throw")) {
      if (cursor.peek() === "(") cursor.group("(");
    } else if (!readAttributes(cursor, attributes)) return label;
  }
}

function declareTypedef(scope: Scope, { name, type, attributes, docs }: Declared): void {
  const own = scope.isOwn(name);
  const align = alignments(attributes).at(-1);
  const known = scope.typedefs.get(name.text);
  if (known) {
    known.doc ??= docs.doc;
    if (align) known.align = align;
    return;
  }
  const typedef: CTypedef = {
    name: name.text,
    place: placeOf(name),
    own,
    doc: docs.doc,
    type,
    ...deprecation(attributes),
  };
  if (align) typedef.align = align;
  scope.typedefs.set(name.text, typedef);
  const tagged = type.kind === "record" ? type.record : type.kind === "enum" ? type.enum : undefined;
  if (!tagged) return;
  tagged.typedefNames.push(name.text);
  tagged.name ||= name.text;
}
