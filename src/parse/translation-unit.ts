// Reads the top-level declarations in order, and contains the fault of each.
import { refusedName } from "../c/operand.js";
import { attempt, Refusal, SyntaxRefusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import { placeOf, type SourceFile, type Token } from "../preprocess/model.js";
import { Cursor } from "./cursor.js";
import { declareTypedef, readDeclaration } from "./declaration.js";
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

  /** The names that other libraries declare and that have not been read, each with its file. */
  unread(): [string, SourceFile][] {
    const { tokens } = this.scope.stream;
    return [...this.deferred].map(([name, [piece]]) => [name, (tokens[(piece as Piece).end - 1] as Token).file]);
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
    const { scope } = this;
    const done = new Set<Token>();
    const defined = scope.definitions.length;
    const language = piece.linkage ?? "C";
    const foreign =
      language === "C"
        ? undefined
        : new Refusal(`it is declared extern "${language}", and only C linkage can be called`);
    const outcome = attempt(() =>
      readDeclaration(cursor, piece, (declared) => {
        // Types have no linkage.
        if (declared.specifiers.storage.includes("typedef")) declareTypedef(scope, declared);
        else if (foreign) throw foreign;
        else if (resolve(declared.type).kind === "function") this.functions.declare(declared, cursor);
        else this.objects.declare(declared, cursor);
        done.add(declared.name);
      }),
    );
    if (!(outcome instanceof Refusal)) return;
    // What could not be read behind the closing brace may be an attribute that changes the layout.
    const definition = scope.definitions.length > defined ? scope.definitions.at(-1) : undefined;
    if (definition && done.size === 0 && outcome instanceof SyntaxRefusal) scope.withdraw(definition, outcome);
    this.refuse(piece, foreign && !piece.declaresTypes ? foreign : outcome, done);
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

  private refuse(piece: Piece, refusal: Refusal, done: Set<Token>): void {
    const { scope } = this;
    const cursor = this.cursorOf(piece);
    const tokens = cursor.rest();
    const names = declaredNames(cursor).filter((name) => !done.has(name));
    if (names.length === 0) {
      const tagAt = tokens.findIndex((_, i) => cursor.keyword(i)?.role === "tag" && cursor.atName(i + 1));
      const token = tokens.find((_, i) => i > tagAt && cursor.atName(i)) ?? (tokens[0] as Token);
      scope.refuse(tagAt < 0 ? token.text : `${tokens[tagAt]?.text} ${token.text}`, refusal, token);
    }
    const isTypedef = piece.declaresTypes && tokens.some(({ text }) => text === "typedef");
    for (const name of names) {
      scope.refuse(name.text, refusal, name);
      if (isTypedef) scope.refuseType(name, refusal);
      else if (this.functions.has(name.text)) this.functions.refuse(name.text, refusal, piece.linkage);
      else {
        this.objects.globals.delete(name.text);
        scope.values.set(name.text, refusedName(name.text, refusal));
      }
    }
  }
}
