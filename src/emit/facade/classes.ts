import type {
  GetAccessorDeclarationStructure,
  MethodDeclarationStructure,
  OptionalKind,
  StatementStructures,
} from "ts-morph";
import type { FacadeClass, Member } from "../../infer/facade/model.js";
import { Kind } from "../kinds.js";
import { pointerBrand, pointerType } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import { block } from "./body.js";
import { constructorOf } from "./constructors.js";
import { classDocs, docsOf } from "./docs.js";
import { fieldCall } from "./field-calls.js";
import { fieldsInterface, getter, setter } from "./fields.js";
import type { FacadeFile } from "./file.js";
import { withFormerMethods } from "./former-names.js";
import { blankFactory } from "./in-place.js";
import { callables } from "./members.js";
import { returnTypeOf } from "./signature.js";
import { sharedName } from "./types.js";
import { releaseFunction } from "./values.js";

type Method = OptionalKind<MethodDeclarationStructure>;

export function classStatements(owner: FacadeClass, file: FacadeFile): StatementStructures[] {
  const methods = (kind: Member["kind"]): Method[] =>
    owner.members
      .filter((member) => member.kind === kind)
      .flatMap((member) => withFormerMethods(callables(member, file), member, owner));
  const brand = pointerBrand(owner.pointerType);
  const declaration: StatementStructures = {
    kind: Kind.Class,
    isExported: true,
    name: owner.name,
    docs: classDocs(owner, file),
    extends: `${file.use("Handle")}${brand === "void" ? "" : `<${stringLiteral(brand)}>`}`,
    ctors: owner.construction ? [constructorOf(owner, owner.construction, file)] : [],
    getAccessors: [...identity(owner), ...owner.fields.map((field) => getter(field, owner, file))],
    setAccessors: owner.fields.flatMap((field) => (field.write ? [setter(field, field.write, owner, file)] : [])),
    methods: [
      ...methods("static"),
      ...blankFactory(owner, file),
      adoptMethod(owner, file),
      ...methods("method"),
      ...(owner.fieldCalls ?? []).map((each) => fieldCall(each, owner, file)),
      ...toStringMethod(owner, file),
      ...(owner.next ? [iterator(owner.next, file)] : []),
    ],
  };
  return owner.fieldsName ? [fieldsInterface(owner, owner.fieldsName, file), declaration] : [declaration];
}

/** By these, another binding knows an object for one of its own types. */
function identity({ type }: FacadeClass): OptionalKind<GetAccessorDeclarationStructure>[] {
  const getter = (name: string, returnType: string, value: string | number) => ({
    name: stringLiteral(name),
    leadingTrivia: "override ",
    returnType,
    statements: [`return ${value};`],
  });
  const name = sharedName(type);
  const size = "layout" in type ? type.layout?.size : undefined;
  return [getter("C type", name, name), ...(size === undefined ? [] : [getter("C size", "number", size)])];
}

function adoptMethod({ name, release, storage, pointerType: type }: FacadeClass, file: FacadeFile): Method {
  // A release that needs the producer's arguments cannot be made from a pointer alone.
  const known = [release, storage?.clear].find((each) =>
    each?.args.every((arg) => typeof arg === "string" || "constant" in arg),
  );
  return {
    isStatic: true,
    name: "adopt",
    docs: docsOf(
      known
        ? `Takes ownership of a raw handle, to release it with \`${known.name}\`.`
        : "Wraps a raw handle. Nothing is known to release it.",
    ),
    parameters: [{ name: "pointer", type: pointerType(type, file.types) }],
    returnType: name,
    statements: [
      `return ${file.call("adopt", name, "pointer", known && releaseFunction(known, { file, argument: () => "null" }))};`,
    ],
  };
}

function toStringMethod({ name, text, members }: FacadeClass, file: FacadeFile): Method[] {
  if (!text || members.some((member) => member.name === "toString")) return [];
  const length = text.length && `${file.ffi(text.length.name)}(this.pointer)`;
  const statements = [`return ${file.call("readText", "this.pointer", stringLiteral(`${name}.toString`), length)};`];
  return [
    {
      name: "toString",
      docs: docsOf("A copy of its text."),
      returnType: "string",
      statements,
    },
  ];
}

function iterator({ name, call }: Member, file: FacadeFile): Method {
  return {
    name: "[Symbol.iterator]",
    isGenerator: true,
    docs: docsOf(`Calls \`${name}()\` until there is nothing more.`),
    returnType: `Generator<${returnTypeOf(call, file).replace(/ \| null$/, "")}, void>`,
    statements: [`for (let item = this.${name}(); item !== null; item = this.${name}()) ${block(["yield item;"])}`],
  };
}
