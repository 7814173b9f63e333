// A member with several forms: a signature for each, and one body that tells them apart by the arguments.

import { amended } from "../../amended.js";
import { isVisible } from "../../infer/facade/call.js";
import type { Member, Overload } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import { block } from "./body.js";
import { docsOf } from "./docs.js";
import type { FacadeFile } from "./file.js";
import { declared, type Parameter, parametersOf, requiring } from "./signature.js";

export interface Form {
  docs: string[];
  parameters: Parameter[];
  returnType: string;
  statements: string[];
}

/** The member as it is in one of its overloads. */
export function inForm(member: Member, { call, through }: Overload): Member {
  if (through) {
    const forwardsTo = { class: through.class, member: { ...through.member, call } };
    return { ...member, call, receiver: through.receiver, forwardsTo };
  }
  const { forwardsTo } = member;
  return amended(member, { call, forwardsTo: forwardsTo && { ...forwardsTo, member: { ...forwardsTo.member, call } } });
}

/** What an overload takes. A longer one must be given more than the main form can be. */
export function parametersOfOverload(member: Member, overload: Overload, file: FacadeFile): Parameter[] {
  const [own, most] = [parametersOf(inForm(member, overload), file), parametersOf(member, file).length];
  return own.length > most ? requiring(own, most + 1) : own;
}

export function overloadDocs({ call, deprecated, note }: Overload): string[] {
  return docsOf(`Calls \`${call.function.name}\`.${note ? ` ${note}` : ""}`, deprecated && `@deprecated ${deprecated}`);
}

/** `formOf` writes the member as if it had no other form. */
export function overloaded(
  member: Member,
  formOf: (member: Member, overload?: Overload) => Form,
  isAsync: boolean,
  file: FacadeFile,
): Form & { overloads?: Omit<Form, "statements">[] } {
  const main = formOf(member);
  const overloads = member.call.overloads ?? [];
  if (overloads.length === 0) return main;
  const others = overloads.map((overload): Form => {
    const { docs, returnType, statements } = formOf(inForm(member, overload), overload);
    const parameters = parametersOfOverload(member, overload, file);
    return { docs, parameters, returnType, statements };
  });
  const forms = [main, ...others];
  const parameters = sharedParameters(forms);
  const branches = others.map((form, at) => {
    const overload = overloads[at] as Overload;
    const own = inForm(member, overload);
    const ending = /^(Promise<)?void>?$/.test(form.returnType) && !own.forwardsTo ? ["return;"] : [];
    const test = testOf(form, overload, own, parameters, file);
    return `if (${test}) ${block([...unpacked(form, parameters), ...form.statements, ...ending])}`;
  });
  const isAlike = others.every(({ returnType }) => returnType === main.returnType);
  return {
    // In a type that is inferred from the member, as for `list.map(member)`, TypeScript goes by the last.
    overloads: [...others, main].map(({ docs, parameters, returnType }) => ({
      docs,
      parameters: parameters.map(declared),
      returnType,
    })),
    docs: [],
    parameters,
    returnType: isAlike ? main.returnType : isAsync ? "Promise<unknown>" : "unknown",
    statements: [...branches, ...unpacked(main, parameters), ...main.statements],
  };
}

/** Those that all forms agree on keep their name and type. The function's `length` is the main form's. */
function sharedParameters(forms: Form[]): Parameter[] {
  const count = Math.max(...forms.map(({ parameters }) => parameters.length));
  return Array.from({ length: count }, (_, at) => {
    const [main, ...others] = forms.map(({ parameters }) => parameters[at]);
    const isNeeded = main !== undefined && main.initializer === undefined;
    const isShared = others.every(
      (each) => each?.name === main?.name && each?.type === main?.type && !each?.initializer,
    );
    if (isNeeded && isShared) return main;
    const name = `arg${at}$`;
    if (!isNeeded) return { name, type: "unknown", initializer: "undefined" };
    const mayLack = forms.some(({ parameters }) => !parameters[at]);
    return { name, type: "unknown", ...(mayLack && { hasQuestionToken: true }) };
  });
}

function unpacked({ parameters }: Form, shared: Parameter[]): string[] {
  return parameters.flatMap(({ name, type, initializer }, at) => {
    const source = shared[at]?.name;
    if (source === name) return [];
    const value = initializer ? `(${source} === undefined ? ${initializer} : ${source})` : source;
    return `const ${name} = ${value} as ${type};`;
  });
}

function testOf(
  form: Form,
  { call, when, through }: Overload,
  member: Member,
  shared: Parameter[],
  file: FacadeFile,
): string {
  const most = form.parameters.length;
  const least = form.parameters.findLastIndex(({ initializer }) => !initializer) + 1;
  const range =
    least === most
      ? `arguments.length === ${most}`
      : `${least > 0 ? `arguments.length >= ${least} && ` : ""}arguments.length <= ${most}`;
  const count = through ? `${range} && ${shared[0]?.name} instanceof ${through.class.name}` : range;
  if (!when) return count;
  const before = call.params.filter(({ role }, at) => at < when.param && at !== member.receiver && isVisible(role));
  return `${count} && ${file.imports.use("overload", "isOfKind")}(${shared[before.length]?.name}, ${stringLiteral(when.is)})`;
}
