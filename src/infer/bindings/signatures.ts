// Users need a name for the type of each function pointer, to make a callback that C keeps or to call through one.

import { lowerCallback } from "../../backend/index.js";
import type { CFunction, CModel, CType, FunctionType } from "../../c/model.js";
import { callbackOf, functionOf } from "../../c/types.js";
import { parameterNames } from "../../read/names/parameters.js";
import type { ExportNames } from "./model.js";
import { innermostElement } from "./reach.js";

/** The name of its first typedef, else one made from where it first stands: `sqlite3_exec$callback`. */
export function signatureNames(
  model: CModel,
  functions: CFunction[],
  { typedefs, records }: Pick<ExportNames, "typedefs" | "records">,
  claim: (name: string) => string,
): ExportNames["signatures"] {
  const signatures: ExportNames["signatures"] = new Map();
  const isNew = (fn: FunctionType | undefined): fn is FunctionType =>
    fn !== undefined && !signatures.has(fn) && lowerCallback(fn, model.target) !== undefined;
  for (const [{ type }, name] of typedefs) {
    const fn = functionOf(type);
    if (isNew(fn)) signatures.set(fn, { name, isTypedef: true });
  }
  const add = (type: CType, owner: string, label: string | undefined): void => {
    const fn = callbackOf(innermostElement(type));
    const name = `${owner}$${label}`;
    // `f$raw` is the name of another export.
    if (isNew(fn)) signatures.set(fn, { name: claim(name === `${owner}$raw` ? `${name}_` : name), isTypedef: false });
  };
  for (const fn of functions) {
    const names = parameterNames(fn);
    fn.type.params.forEach(({ type }, index) => {
      add(type, fn.name, names[index]);
    });
    add(fn.type.result, fn.name, "result");
  }
  for (const [{ layout, own }, [name = ""]] of records) {
    for (const field of (own && layout?.fields) || []) add(field.type, name, field.name);
  }
  for (const { type, name } of model.globals) add(type, name, "value");
  return signatures;
}
