// The functions of a translation unit, with their redeclarations merged.
import { compatible } from "../c/compatible.js";
import type { CFunction, FunctionType } from "../c/model.js";
import { refusedName } from "../c/operand.js";
import { Refusal } from "../c/refusal.js";
import { resolve } from "../c/types.js";
import { placeOf } from "../preprocess/model.js";
import { deprecation, has, toModel } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import type { Declared } from "./declaration.js";
import { calledNames, isIdentity, readOldStyleParams } from "./function-body.js";
import type { Scope } from "./scope.js";
import { symbolOf } from "./symbol.js";

interface Entry {
  fn: CFunction;
  /** It was declared under `extern "C"`, so another declaration outside is a C++ overload. */
  explicitC: boolean;
  isStatic: boolean;
  defined: boolean;
  refusal?: Refusal;
}

const OVERLOADED = new Refusal("it is declared with different types, as a C++ overload is");

export class Functions {
  private readonly entries = new Map<string, Entry>();
  private readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  /** The cursor stands behind the declarator, where a body may follow. */
  declare(declared: Declared, cursor: Cursor): void {
    const { scope } = this;
    const { name, specifiers, attributes, piece, params, label } = declared;
    let type = resolve(declared.type) as FunctionType;
    const hasBody = cursor.tokens[cursor.end - 1]?.text === "}";
    if (hasBody && params) type = readOldStyleParams(cursor, type, params);
    const body = cursor.peek() === "{" ? cursor.group("{") : undefined;
    if (cursor.peek() !== ",") cursor.expectEnd();
    scope.claim(name.text, "a function");
    if (has(attributes, "overloadable")) throw new Refusal("it is overloadable, so its symbol is mangled");
    if (has(attributes, "unavailable")) throw new Refusal("it is marked unavailable");
    if (specifiers.implicit && scope.isOwn(name)) {
      const message = `${name.text} has no result type, so it is taken to return int`;
      scope.warn({
        message,
        place: placeOf(name),
        hint: `declare it as "int ${name.text}(…)" or "void ${name.text}(…)"`,
      });
    }
    // MSVC emits an inline function only where it is used.
    const local = specifiers.storage.includes("inline") && scope.types.target.environment === "msvc";
    const isStatic = specifiers.storage.includes("static") || local;
    const { stream } = scope;
    const macros = params
      ? stream
          .macrosIn({ start: piece.start, end: params.start - 1 })
          .concat(stream.macrosIn({ start: params.end + 1, end: body?.at ?? cursor.at }))
      : stream.macrosIn(piece);
    const fn: CFunction = {
      name: name.text,
      place: placeOf(name),
      own: scope.isOwn(name),
      doc: declared.docs.doc,
      groupDoc: declared.docs.groupDoc,
      deprecated: deprecation(attributes).deprecated,
      symbol: symbolOf(name.text, label, scope),
      type,
      linkage: isStatic ? "inline" : "external",
      call: undefined,
      calls: undefined,
      attributes: toModel(attributes),
      macros,
    };
    const entry = this.merge({ fn, explicitC: piece.linkage === "C", isStatic, defined: false });
    if (!entry || !body) return;
    entry.defined = true;
    if (entry.isStatic) entry.fn.calls = calledNames(body.copy());
    if (entry.isStatic && isIdentity(type, body)) scope.identities.add(entry.fn);
  }

  /** A declaration that cannot be read may have changed the function's symbol or type. */
  refuse(name: string, refusal: Refusal, linkage: string | undefined): void {
    const entry = this.entries.get(name);
    if (entry && (linkage === "C" || (linkage === undefined && !entry.explicitC))) this.fail(entry, refusal);
  }

  private fail(entry: Entry, refusal: Refusal): void {
    entry.refusal ??= refusal;
    this.scope.values.set(entry.fn.name, refusedName(entry.fn.name, refusal));
  }

  private merge(next: Entry): Entry | undefined {
    const { scope } = this;
    const { name } = next.fn;
    let entry = this.entries.get(name);
    if (entry && !compatible(entry.fn.type, next.fn.type)) {
      if (entry.explicitC === next.explicitC) {
        entry.fn.own ||= next.fn.own;
        this.fail(entry, OVERLOADED);
        return undefined;
      }
      const { own, place } = entry.explicitC ? next.fn : entry.fn;
      if (own) scope.refused.push({ name, place, reason: 'it is a C++ overload of the function in extern "C"' });
      if (entry.explicitC) return undefined;
      entry = undefined;
    }
    if (entry) {
      absorb(entry.fn, next.fn);
      entry.explicitC ||= next.explicitC;
    } else {
      entry = next;
      this.entries.set(name, entry);
    }
    const { fn, refusal } = entry;
    if (!refusal) scope.values.set(name, { type: fn.type, function: fn, why: `it is the address of ${name}` });
    return entry;
  }

  /** Each function, with the reason if it cannot be bound. */
  all(): { fn: CFunction; refusal: Refusal | undefined }[] {
    return [...this.entries.values()].map(({ fn, refusal, isStatic, defined }) => ({
      fn,
      refusal: refusal ?? (isStatic && !defined ? new Refusal("it is static and has no body") : undefined),
    }));
  }
}

function absorb(fn: CFunction, next: CFunction): void {
  if (next.own && !fn.own) Object.assign(fn, { own: true, place: next.place });
  if (next.symbol !== next.name) fn.symbol = next.symbol;
  fn.doc ??= next.doc;
  fn.groupDoc = fn.doc ? undefined : (fn.groupDoc ?? next.groupDoc);
  if (next.deprecated !== undefined) fn.deprecated ||= next.deprecated;
  for (const attribute of next.attributes) fn.attributes.push(attribute);
  fn.macros = [...new Set([...fn.macros, ...next.macros])];
  if (!fn.type.prototyped) fn.type = next.type;
  else if (next.type.prototyped) {
    const params = fn.type.params.map((param, i) => {
      const other = next.type.params[i] ?? param;
      return {
        name: param.name ?? other.name,
        type: param.type,
        declared: param.declared,
        doc: param.doc ?? other.doc,
        attributes: param.attributes.length > 0 ? param.attributes : other.attributes,
        macros: param.macros.length > 0 ? param.macros : other.macros,
      };
    });
    fn.type = { ...fn.type, params };
  }
}
