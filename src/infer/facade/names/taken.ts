// The names that are in use in each name space, for whatever is named after them.

import { RESERVED_AT_TOP, RESERVED_ON_OBJECTS } from "../../../text/reserved-words.js";
import type { Facade, FacadeClass, Member } from "../model.js";

const isName = (name: string | undefined): name is string => name !== undefined;

export function namesOf(member: Member): string[] {
  const { name, asyncName, bytesName, bytesAsyncName, setterName, formerName, formerAsyncName } = member;
  return [name, asyncName, bytesName, bytesAsyncName, setterName, formerName, formerAsyncName].filter(isName);
}

/** All that `index.ts` declares, which its constants are not. */
export function declaredAtTop({ classes, enums, callbackMakers, functions }: Facade): string[] {
  return [
    ...classes.flatMap((each) => [each.name, each.fieldsName, each.formerName, each.formerFieldsName]),
    ...enums.flatMap(({ name, formerName }) => [name, formerName]),
    ...callbackMakers.map(({ name }) => name),
    ...functions.flatMap(namesOf),
  ].filter(isName);
}

export function takenAtTop(facade: Facade): Set<string> {
  return new Set([...RESERVED_AT_TOP, ...declaredAtTop(facade), ...facade.constants.map(({ name }) => name)]);
}

export function takenOnObjects({ fields, members, fieldCalls = [] }: FacadeClass): Set<string> {
  const methods = members.filter(({ kind }) => kind === "method");
  const others = [...fields, ...fieldCalls].map(({ name }) => name);
  return new Set([...RESERVED_ON_OBJECTS, ...others, ...methods.flatMap(namesOf)]);
}
