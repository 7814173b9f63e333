// The methods that call a struct's function pointers.
import type { MethodDeclarationStructure, OptionalKind } from "ts-morph";
import type { FacadeClass, FieldCall } from "../../infer/facade/model.js";
import { callbackParameterType, callbackSignature, parameterType } from "../raw/type-text.js";
import { member, stringLiteral } from "../text.js";
import { wrapped } from "./body.js";
import { itemDocs } from "./docs.js";
import type { FacadeFile } from "./file.js";
import { likeType, valueType } from "./types.js";
import { convert, recordOf } from "./values.js";

export function fieldCall(
  { name, field, type, params, result }: FieldCall,
  owner: FacadeClass,
  file: FacadeFile,
): OptionalKind<MethodDeclarationStructure> {
  const where = `${owner.name}.${name}`;
  const parameters = params.map((param, index) => {
    const raw = parameterType((type.params[index] as (typeof type.params)[number]).type, file.types);
    return { name: param.name, type: param.class ? `${likeType(param.class, file)} | ${raw}` : raw };
  });
  const args = params.map((param) =>
    param.class
      ? file.call("pointerOrRaw", param.name, param.class.name, stringLiteral(`${where}: ${param.name}`))
      : param.name,
  );
  const address = member(file.call("fieldsOf", "this", recordOf(owner, file)), field.name);
  const called = wrapped(
    `${file.use("callThrough")}<${callbackParameterType(type.result, file.types)}>(`,
    [callbackSignature(type, file.types), address, stringLiteral(where), ...args],
    ")",
  );
  const self = () => "this";
  const around = { file, where, length: self, object: self, argument: self, lender: self };
  return {
    name,
    docs: itemDocs(
      field,
      owner.type.doc,
      file,
      `Calls the function in \`${field.name}\`. It takes objects, and otherwise what \`ffi.ts\` would. No status throws, and nothing that it gives is released.`,
    ),
    parameters,
    returnType: result ? valueType(result, file) : callbackParameterType(type.result, file.types),
    statements: [`return ${result ? convert(result, called, around) : called};`],
  };
}
