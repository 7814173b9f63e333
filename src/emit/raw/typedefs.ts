import type { CEnum, CType, CTypedef, FunctionType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { abiOf, functionOf, resolve } from "../../c/types.js";
import { namedRecord } from "../../infer/bindings/names.js";
import { Kind } from "../kinds.js";
import { stringLiteral } from "../text.js";
import { constant, docsOf, PURE } from "./declare.js";
import type { FfiScope, Statement } from "./locals.js";
import { newSignature } from "./signature.js";
import { fieldType, functionType, isCallable, pointerBrand, pointerType } from "./type-text.js";

/** Typedefs, but for those that name a record, the function pointers that have no typedef, and the tags of enums. */
export function typedefStatements(scope: FfiScope): Statement[] {
  const { typedefs, records, enums, signatures } = scope.bindings.names;
  const others = [...typedefs].filter(([{ type }]) => {
    const record = namedRecord(type);
    return !record || !records.has(record);
  });
  return [
    ...others.flatMap(([typedef, name]) => typedefDeclaration(typedef, name, scope)),
    ...[...signatures].flatMap(([fn, { name, isTypedef }]) =>
      isTypedef ? [] : signatureDeclaration(fn, name, docsOf({}, spellType({ kind: "pointer", to: fn })), scope),
    ),
    ...[...enums].map(([each, name]) => enumAlias(each, name, scope)),
  ];
}

function typedefDeclaration(typedef: CTypedef, name: string, scope: FfiScope): Statement[] {
  // An enum with no tag has only the typedef's own name to be spelled by.
  const isSelfNamed = spellType(typedef.type) === typedef.name;
  const docs = docsOf(
    typedef,
    `typedef ${isSelfNamed ? `enum { ... } ${typedef.name}` : spellType(typedef.type, typedef.name)}`,
  );
  const fn = functionOf(typedef.type);
  if (fn && isCallable(fn, scope)) return signatureDeclaration(fn, name, docs, scope);
  return [
    { kind: Kind.TypeAlias, ...scope.declareType(name), docs, type: aliased({ kind: "typedef", typedef }, scope) },
  ];
}

function signatureDeclaration(fn: FunctionType, name: string, docs: string[], scope: FfiScope): Statement[] {
  return [
    { kind: Kind.TypeAlias, ...scope.declare(name), docs, type: functionType(fn, scope) },
    constant(scope, name, {
      type: `${scope.imports.use("callback", "Signature")}<${scope.refer(name)}>`,
      initializer: `${PURE} ${newSignature(fn, scope)}`,
    }),
  ];
}

function aliased(type: CType, scope: FfiScope): string {
  const resolved = resolve(type);
  if (resolved.kind === "pointer") return pointerType(type, scope);
  const hasValue = abiOf(type) !== "void" && resolved.kind !== "function" && !namedRecord(type);
  if (hasValue) return fieldType(type, scope);
  const brand = pointerBrand({ kind: "pointer", to: type });
  return brand === "void" ? "string" : stringLiteral(brand);
}

function enumAlias(each: CEnum, name: string, scope: FfiScope): Statement {
  return {
    kind: Kind.TypeAlias,
    ...scope.declareType(name),
    docs: docsOf(each, each.name),
    type: fieldType(each.underlying, scope),
  };
}
