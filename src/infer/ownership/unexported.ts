// Releasers that the binding can call though it does not export them: other libraries', and variables such as `x_free`.
import type { CFunction, CGlobal, CModel } from "../../c/model.js";
import { callbackOf, pointee } from "../../c/types.js";
import { handleTypeOf } from "../handle-type.js";
import { words } from "../words.js";
import type { HandleType } from "./model.js";
import { basesOf } from "./releasers/inherited.js";

/** `declared` are the library's own functions. What is for a type that they never mention is left out. */
export function unexportedReleasers(model: CModel, declared: CFunction[]): CFunction[] {
  const own = model.globals.flatMap(asFunction);
  if (model.neighbours.length === 0) return own;
  const mentioned = new Set<HandleType>();
  for (const { type } of declared) {
    for (const each of [type.result, ...type.params.map((param) => param.type)]) {
      const handle = handleTypeOf(each) ?? handleTypeOf(pointee(each) ?? each);
      if (handle && !mentioned.has(handle)) for (const one of [handle, ...basesOf(handle)]) mentioned.add(one);
    }
  }
  const isRelevant = ({ linkage, type: { params } }: CFunction) =>
    linkage === "external" &&
    params.every(({ type }) => {
      const handle = handleTypeOf(type);
      return handle ? mentioned.has(handle) : !handleTypeOf(pointee(type) ?? type);
    });
  const others = model.neighbours.flatMap((each) => ("linkage" in each ? [each] : asFunction(each)));
  return [...own, ...others.filter(isRelevant)];
}

const variables = new WeakSet<CFunction>();

export function isVariable(fn: CFunction): boolean {
  return variables.has(fn);
}

/** A variable that holds a library's `free`. Any other function pointer may be a hook that nobody has set. */
function asFunction(global: CGlobal): CFunction[] {
  const type = callbackOf(global.type);
  if (type?.params.length !== 1) return [];
  const name = words(global.name);
  if (name.length > 2 || name.at(-1) !== "free") return [];
  const fn: CFunction = { ...global, type, linkage: "external", attributes: [], macros: [] };
  variables.add(fn);
  return [fn];
}
