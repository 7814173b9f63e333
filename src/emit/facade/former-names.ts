// The names that were released for what has a better one now. Each only passes on to that.

import type { Facade, FacadeClass, Member } from "../../infer/facade/model.js";
import { wrapped } from "./body.js";
import type { Callable } from "./members.js";
import { forwarded, type Parameter } from "./signature.js";

const useInstead = (name: string): string => `@deprecated Use {@link ${name}}.`;

/** They stand last, since a class cannot be named before its declaration. */
export function formerExports({ classes, enums, functions }: Facade): string[] {
  const lines: string[] = [];
  const value = (former: string | undefined, name: string | undefined): void => {
    if (former) lines.push(`/** ${useInstead(name as string)} */\nexport const ${former}: typeof ${name} = ${name};`);
  };
  const type = (former: string | undefined, name: string | undefined): void => {
    if (former) lines.push(`/** ${useInstead(name as string)} */\nexport type ${former} = ${name};`);
  };
  for (const { formerName, name } of [...enums, ...classes]) {
    value(formerName, name);
    type(formerName, name);
  }
  for (const { formerFieldsName, fieldsName } of classes) type(formerFieldsName, fieldsName);
  for (const { formerName, name, formerAsyncName, asyncName } of functions) {
    value(formerName, name);
    value(formerAsyncName, asyncName);
  }
  return lines;
}

/** A member's methods, and after them one for each former name. Those are methods too, so a subclass can override them. */
export function withFormerMethods(methods: Callable[], member: Member, owner: FacadeClass): Callable[] {
  const { formerName, name, formerAsyncName, asyncName } = member;
  if (!formerName && !formerAsyncName) return methods;
  const self = member.kind === "static" ? owner.name : "this";
  const formers = methods.flatMap((method): Callable[] => {
    const former = method.name === name ? formerName : method.name === asyncName ? formerAsyncName : undefined;
    if (!former) return [];
    const docs = [useInstead(`${owner.name}.${method.name}`)];
    const { parameters = [], returnType, overloads, isStatic } = method;
    const callee = `${self}.${method.name}`;
    if (!overloads) {
      const call = wrapped(`${callee}(`, forwarded(parameters as Parameter[]), ")");
      return [{ name: former, isStatic, docs, parameters, returnType, statements: [`return ${call};`] }];
    }
    return [
      {
        name: former,
        isStatic,
        overloads: overloads.map((each) => ({ ...each, docs })),
        parameters: [{ name: "args", type: "unknown[]", isRestParameter: true }],
        returnType: "unknown",
        statements: [`return Reflect.apply(${callee}, ${self}, args);`],
      },
    ];
  });
  return [...methods, ...formers];
}
