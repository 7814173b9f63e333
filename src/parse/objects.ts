// The objects of a translation unit: globals, and constants that are spelled as objects.
import type { CConstant, CGlobal } from "../c/model.js";
import { constantValue, convert, decay, type Operand } from "../c/operand.js";
import { attempt, Refusal } from "../c/refusal.js";
import { isConst, resolve } from "../c/types.js";
import { placeOf } from "../preprocess/model.js";
import { deprecation, has, strictestAlignment } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import type { Declared } from "./declaration.js";
import { evaluate } from "./expression/index.js";
import { readInitializer } from "./expression/initializer.js";
import type { Scope } from "./scope.js";
import { symbolOf } from "./symbol.js";

export class Objects {
  readonly globals = new Map<string, CGlobal>();
  readonly constants = new Map<string, CConstant>();
  private readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** The cursor stands behind the declarator, where an initialiser may follow. */
  declare(declared: Declared, cursor: Cursor): void {
    const { scope } = this;
    const { name, specifiers, attributes, docs } = declared;
    const { storage } = specifiers;
    const initializer = cursor.eat("=") ? cursor.until(",") : undefined;
    if (specifiers.implicit && storage.length === 0)
      throw new Refusal("it has no type; is it a macro that is not defined?");
    scope.claim(name.text, "an object");
    const common = {
      name: name.text,
      place: placeOf(name),
      own: scope.isOwn(name),
      doc: docs.doc,
      ...deprecation(attributes),
    };
    const initial = initializer && attempt(() => initialValue(declared, initializer));
    const type = initial && !(initial instanceof Refusal) ? initial.type : declared.type;
    const align = strictestAlignment(attributes);
    scope.values.set(name.text, { type, why: `it reads the variable ${name.text}`, align });

    const constant = isConst(declared.type) || storage.includes("constexpr");
    const local = storage.includes("static") || storage.includes("constexpr");
    const value = initial && (initial instanceof Refusal ? initial : attempt(() => constantValue(initial)));
    if (value && !(value instanceof Refusal) && (constant || (local && value.kind === "string"))) {
      if (constant) scope.values.set(name.text, { ...(initial as Operand), align });
      this.globals.delete(name.text);
      this.constants.set(name.text, { ...common, groupDoc: docs.groupDoc, value });
    } else if (storage.includes("_Thread_local") || has(attributes, "thread")) {
      scope.refuse(name.text, new Refusal("it is thread-local, so it has no one address"), name);
    } else if (local) {
      const reason =
        constant && value instanceof Refusal ? value : new Refusal("it is static, so the library has no symbol for it");
      scope.refuse(name.text, reason, name);
    } else this.declareGlobal({ ...common, type, symbol: symbolOf(name.text, declared.label, scope) });
  }

  private declareGlobal(next: CGlobal): void {
    const known = this.globals.get(next.name);
    if (!known) {
      if (!this.constants.has(next.name)) this.globals.set(next.name, next);
      return;
    }
    if (next.own && !known.own) Object.assign(known, { own: true, place: next.place });
    if (next.symbol !== next.name) known.symbol = next.symbol;
    const type = resolve(known.type);
    if (type.kind === "array" && type.length === undefined) known.type = next.type;
    known.doc ??= next.doc;
    if (next.deprecated !== undefined) known.deprecated ||= next.deprecated;
  }
}

function initialValue({ type, specifiers }: Declared, initializer: Cursor): Operand {
  const { scope } = initializer;
  if (specifiers.implicit && specifiers.storage.includes("auto")) {
    const operand = evaluate(initializer);
    return convert(operand, decay(operand).type, scope.types);
  }
  if (resolve(type).kind !== "array") scope.requireComplete(type);
  const operand = readInitializer(initializer, type);
  initializer.expectEnd();
  return operand;
}
