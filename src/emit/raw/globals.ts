import type { CGlobal, CType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { integerOf, isConst, resolve } from "../../c/types.js";
import { stringLiteral } from "../text.js";
import { constant, docsOf, PURE } from "./declare.js";
import { codecText } from "./field-codec.js";
import type { FfiScope, Statement } from "./locals.js";
import { fieldType, hasView, pointerType } from "./type-text.js";

export function globalStatements(scope: FfiScope): Statement[] {
  return scope.bindings.model.globals.map((global) => globalDeclaration(global, scope));
}

function globalDeclaration(global: CGlobal, scope: FfiScope): Statement {
  const address = pointerType({ kind: "pointer", to: global.type }, scope);
  const content = contentOf(global.type, scope);
  const isFixed = !content || isConst(global.type);
  const holder = scope.imports.useType("variable", isFixed ? "ConstGlobal" : "Global");
  const args = [scope.library(), stringLiteral(global.symbol), content ? `() => ${content.codec}` : "undefined"];
  return constant(scope, global.name, {
    docs: docsOf(global, spellType(global.type, global.name)),
    type: `${holder}<${content?.type ?? address}, ${address}>`,
    initializer: `${PURE} ${scope.imports.use("variable", "global")}(${args.join(", ")}${isFixed ? ", true" : ""})`,
  });
}

/** Undefined where the size is not known, so that there is only an address. */
function contentOf(type: CType, scope: FfiScope): { type: string; codec: string } | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "array" && resolved.length === undefined) {
    const isText = integerOf(resolved.of)?.name === "char" && isConst(type);
    return isText ? { type: "string", codec: scope.imports.use("fields", "text") } : undefined;
  }
  if (resolved.kind === "void" || (resolved.kind === "record" && !hasView(resolved.record, scope))) return undefined;
  return { type: fieldType(type, scope), codec: codecText(type, scope) };
}
