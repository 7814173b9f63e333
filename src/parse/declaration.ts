// Reads one top-level declaration.
import type { CEnum, CRecord, CType, CTypedef } from "../c/model.js";
import { Refusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import { placeOf, type Token } from "../preprocess/model.js";
import { alignments, deprecation, foreignConvention, type ReadAttribute, readAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { type Declarator, readDeclarator } from "./declarator.js";
import { type Docs, docsOfDeclaration } from "./docs.js";
import { readText } from "./expression/literals.js";

import { ASM_WORDS } from "./keywords.js";

import type { Scope } from "./scope.js";
import { readSpecifiers, type Specifiers, undeclaredMacro } from "./specifiers.js";
import type { Piece } from "./split.js";
import { checkDepth } from "./type-depth.js";

/** In `struct s { … } PACKED;` C would see a variable, and the layout would be wrong in silence. */
const LAYOUT_MACRO = /^[A-Z\d_]*(PACK|ALIGN|ATTR)[A-Z\d_]*$|^__(packed|aligned)$/;

/** One declarator, with all that its declaration says of it. */
export interface Declared extends Declarator {
  name: Token;
  specifiers: Specifiers;
  piece: Piece;
  /** From `asm("…")`. */
  label: string | undefined;
  docs: Docs;
}

/** Gives each declarator in turn, with the cursor behind it, where a body or an initialiser may follow. */
export function readDeclaration(cursor: Cursor, piece: Piece, declare: (declared: Declared) => void): void {
  const { scope } = cursor;
  const [mentioned, defined] = [scope.tagged.length, scope.definitions.length];
  const specifiers = readSpecifiers(cursor, true);
  const defines = scope.definitions.length > defined;
  let first: Declared | undefined;
  for (let more = !cursor.done; more; more = cursor.eat(",")) {
    const { name, type, attributes, params } = readDeclarator(cursor, specifiers, "named");
    if (!name) throw cursor.unexpected();
    if (defines && specifiers.storage.length === 0 && LAYOUT_MACRO.test(name.text)) throw undeclaredMacro(name.text);
    checkDepth(type);
    const label = readTail(cursor, attributes);
    const { kind } = resolve(type);
    if (kind !== "function" && cursor.peek() !== "=" && cursor.peek() !== ",") cursor.expectEnd();
    const convention = params && kind === "record" && foreignConvention(attributes, cursor);
    if (convention) throw new Refusal(`it has the ${convention} calling convention`);
    const docs = docsOfDeclaration(scope, piece, name.text);
    const declared = { name, type, attributes, params, specifiers, piece, label, docs };
    first ??= declared;
    declare(declared);
  }
  cursor.expectEnd();

  const tagged = taggedOf(specifiers.type);
  const introduces = !first || (scope.tagged[mentioned] === tagged && specifiers.storage.includes("typedef"));
  if (tagged && (defines || (introduces && !tagged.doc))) {
    tagged.doc = (first?.docs ?? docsOfDeclaration(scope, piece, tagged.tag)).doc ?? tagged.doc;
  }
}

function taggedOf(type: CType): CRecord | CEnum | undefined {
  return type.kind === "record" ? type.record : type.kind === "enum" ? type.enum : undefined;
}

/** Reads what may follow a declarator, and gives the `asm` label. */
function readTail(cursor: Cursor, attributes: ReadAttribute[]): string | undefined {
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

export function declareTypedef(scope: Scope, { name, type, attributes, docs }: Declared): void {
  scope.claim(name.text, "a type");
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
  const tagged = taggedOf(type);
  if (!tagged) return;
  tagged.typedefNames.push(name.text);
  tagged.name ||= name.text;
}
