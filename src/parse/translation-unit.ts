// Reads the top-level declarations in order, and contains the fault of each.
import { refusedName } from "../c/operand.js";
import { attempt, Refusal } from "../c/refusal.js";
import { placeOf, type Token } from "../preprocess/model.js";
import { Cursor } from "./cursor.js";
import { readDeclaration } from "./declaration.js";
import { declaredNames } from "./declared-names.js";
import { Functions } from "./functions.js";
import { ASM_WORDS, ASSERT_WORDS } from "./keywords.js";
import { Objects } from "./objects.js";
import type { Scope } from "./scope.js";
import { type Piece, split } from "./split.js";

const CPP_CONSTRUCTS = new Map([
  ["class", "class"],
  ["namespace", "namespace"],
  ["template", "template"],
  ["using", "using-declaration"],
]);

export class TranslationUnit {
  readonly scope: Scope;
  readonly functions: Functions;
  readonly objects: Objects;
  /** Other libraries' functions and objects by name. Nearly all stay unread. */
  private readonly deferred = new Map<string, Piece[]>();
  private readonly read = new Set<Piece>();

  constructor(scope: Scope) {
    this.scope = scope;
    this.functions = new Functions(scope);
    this.objects = new Objects(scope);
    scope.readDeferred = (name) => this.readDeferred(name);
    const { tokens } = scope.stream;
    for (const piece of split(tokens)) {
      const own = scope.isOwn(tokens[piece.start] as Token) || scope.isOwn(tokens[piece.end - 1] as Token);
      if (own || piece.declaresTypes || piece.unclosed) this.readPiece(piece);
      else this.defer(piece);
    }
    // Another library's declaration of the same name may give it a label.
    for (const name of this.deferred.keys()) {
      if (scope.values.has(name)) this.readDeferred(name);
    }
  }

  private cursorOf({ start, end }: Piece): Cursor {
    return new Cursor(this.scope, this.scope.stream.tokens, start, end);
  }

  private defer(piece: Piece): void {
    for (const { text } of declaredNames(this.cursorOf(piece))) {
      const pieces = this.deferred.get(text);
      if (pieces) pieces.push(piece);
      else this.deferred.set(text, [piece]);
    }
  }

  private readDeferred(name: string): void {
    const pieces = this.deferred.get(name);
    if (!pieces) return;
    this.deferred.delete(name);
    for (const piece of pieces) {
      if (this.read.has(piece)) continue;
      this.read.add(piece);
      this.scope.nested(() => this.readPiece(piece));
    }
  }

  private readPiece(piece: Piece): void {
    const cursor = this.cursorOf(piece);
    const first = cursor.token() as Token;
    while (cursor.eat("__extension__"));
    if (ASSERT_WORDS.has(cursor.peek()) || ASM_WORDS.has(cursor.peek())) return;
    if (piece.unclosed) {
      const message = "a brace in this declaration is never closed, so nothing after it is bound";
      this.scope.warn({ message, place: placeOf(first), strict: true });
    }
    const construct = this.cppConstruct(cursor);
    if (construct) {
      this.scope.refuse(construct.name.text, construct.refusal, construct.name);
      return;
    }
    const done: Token[] = [];
    const language = piece.linkage ?? "C";
    // Types have no linkage.
    const outcome =
      language === "C" || piece.declaresTypes || this.onlyNamesTag(cursor)
        ? attempt(() => readDeclaration(cursor, piece, this.functions, this.objects, done))
        : new Refusal(`it is declared extern "${language}", and only C linkage can be called`);
    if (outcome instanceof Refusal) this.refuse(piece, outcome, done);
  }

  private onlyNamesTag(cursor: Cursor): boolean {
    return cursor.keyword()?.role === "tag" && cursor.end - cursor.at === 2;
  }

  private cppConstruct(start: Cursor): { name: Token; refusal: Refusal } | undefined {
    const cursor = start.copy();
    if (cursor.peek(1) === "namespace") cursor.eat("inline");
    const word = cursor.peek();
    const construct = CPP_CONSTRUCTS.get(word);
    if (!construct || this.scope.typedefs.has(word) || !/^[\w<{]/.test(cursor.peek(1))) return undefined;
    const keyword = cursor.next();
    if (word === "template") cursor.until(">");
    const name = word === "template" ? declaredNames(cursor)[0] : cursor.atName() ? cursor.token() : undefined;
    return { name: name ?? keyword, refusal: new Refusal(`it is a C++ ${construct}`) };
  }

  private refuse(piece: Piece, refusal: Refusal, done: Token[]): void {
    const { scope } = this;
    const cursor = this.cursorOf(piece);
    const standing = new Set(done);
    const names = declaredNames(cursor).filter((name) => !standing.has(name));
    if (names.length === 0) {
      const { tokens } = scope.stream;
      const token =
        tokens.slice(piece.start, piece.end).find((_, i) => cursor.atName(i)) ?? (tokens[piece.start] as Token);
      scope.refuse(token.text, refusal, token);
    }
    for (const name of names) {
      scope.refuse(name.text, refusal, name);
      this.functions.refuse(name.text, refusal, piece.linkage);
      if (piece.declaresTypes || this.functions.has(name.text)) continue;
      this.objects.globals.delete(name.text);
      scope.values.set(name.text, refusedName(name.text, refusal));
    }
  }
}
