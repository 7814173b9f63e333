// Methods and functions, each with its async twin.

import type { MethodDeclarationStructure, OptionalKind, StatementStructures } from "ts-morph";
import { bytesTwin } from "../../infer/facade/bytes-twin.js";
import type { CallbackMaker, Member, Overload } from "../../infer/facade/model.js";
import { setterTwin } from "../../infer/facade/setter-twin.js";
import { Kind } from "../kinds.js";
import { callbackSignature } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import { Body, wrapped } from "./body.js";
import { bodyOf } from "./call.js";
import { adapter } from "./closures.js";
import { declarationDocs, guessNote, memberDocs } from "./docs.js";
import type { FacadeFile } from "./file.js";
import { gatheringBody } from "./gathering.js";
import { type Form, overloadDocs, overloaded } from "./overloads.js";
import { forwarded, parametersOf, returnTypeOf } from "./signature.js";
import { valueOfRoleType } from "./types.js";

export type Callable = Pick<
  OptionalKind<MethodDeclarationStructure>,
  "name" | "parameters" | "returnType" | "statements" | "docs" | "isAsync" | "isStatic"
> & { overloads?: Omit<Form, "statements">[] };

export function callables(member: Member, file: FacadeFile): Callable[] {
  const variant = (name: string, isAsync: boolean): Callable => {
    const formOf = (form: Member, overload?: Overload): Form => ({
      // A deprecated overload says only how it differs.
      docs: overload?.deprecated
        ? overloadDocs(overload)
        : memberDocs(form, file, isAsync, file.facade.bindings.jumping.has(form.call.function), overload?.note),
      parameters: parametersOf(form, file),
      returnType: isAsync ? `Promise<${returnTypeOf(form.call, file)}>` : returnTypeOf(form.call, file),
      statements: form.forwardsTo
        ? [forwarding(form, isAsync, file)]
        : form.call.gathers
          ? gatheringBody(form, form.call.gathers, isAsync, file)
          : bodyOf(form, isAsync, file),
    });
    const { docs, parameters, returnType, statements, overloads } = overloaded(member, formOf, isAsync, file);
    return {
      name,
      docs,
      parameters,
      returnType,
      statements,
      overloads,
      isStatic: member.kind === "static",
      isAsync: isAsync && !member.forwardsTo,
    };
  };
  const plain = variant(member.name, false);
  const own = member.asyncName ? [plain, variant(member.asyncName, true)] : [plain];
  for (const twin of [bytesTwin(member), setterTwin(member)]) if (twin) own.push(...callables(twin, file));
  return own;
}

function forwarding({ call, receiver, forwardsTo }: Member, isAsync: boolean, file: FacadeFile): string {
  const { class: owner, member } = forwardsTo as NonNullable<Member["forwardsTo"]>;
  const self = call.params[receiver as number]?.name;
  const args = forwarded(parametersOf(member, file)).map((name) => (name === self ? "this" : name));
  const target = member.kind === "static" ? owner.name : `(${call.params[0]?.name} as ${owner.name})`;
  return `return ${wrapped(`${target}.${isAsync ? member.asyncName : member.name}(`, args, ")")};`;
}

export function callbackMaker({ name, typedef, role, guesses }: CallbackMaker, file: FacadeFile): StatementStructures {
  const body = new Body(file, ["closure"]);
  const where = `${typedef.name}: closure`;
  const args = [callbackSignature(role.type, file.types), adapter(role, "closure", where, body)];
  return {
    kind: Kind.Function,
    isExported: true,
    name,
    docs: declarationDocs(
      typedef,
      file,
      `Makes a callback of the type \`${typedef.name}\`, to pass behind \`...\`. C can call it until you dispose it.`,
      guessNote(guesses),
    ),
    parameters: [{ name: "closure", type: valueOfRoleType(role, typedef.type, file) }],
    returnType: file.use("Callback"),
    statements: [
      `${file.call("assertFunction", "closure", stringLiteral(where))};`,
      `return ${wrapped(`new ${file.use("Callback")}(`, args, ")")};`,
    ],
  };
}
