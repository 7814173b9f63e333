// Releasers that the binding can call though it does not export them: other libraries', and variables such as `x_free`.

import type { CFunction, CGlobal, CModel } from "../c/model.js";
import { callbackOf, pointee } from "../c/types.js";
import { type HandleType, handleTypeOf, lineageOf } from "./handle-type.js";
import type { Fn } from "./model.js";
import { wordsOf } from "./names/words.js";

/** `declared` are the library's own functions. What is for a type that they never mention is left out. */
export function unexportedReleasers(model: CModel, declared: CFunction[]): Map<CFunction, Fn["unexported"]> {
  const found = new Map<CFunction, Fn["unexported"]>(model.globals.flatMap(asFunction).map((fn) => [fn, "variable"]));
  if (model.neighbours.length === 0) return found;
  const mentioned = new Set<HandleType>();
  for (const { type } of declared) {
    for (const each of [type.result, ...type.params.map((param) => param.type)]) {
      const handle = handleTypeOf(each) ?? handleTypeOf(pointee(each) ?? each);
      if (handle && !mentioned.has(handle)) for (const one of lineageOf(handle)) mentioned.add(one);
    }
  }
  const isRelevant = ({ linkage, type: { params } }: CFunction) =>
    linkage === "external" &&
    params.every(({ type }) => {
      const handle = handleTypeOf(type);
      return handle ? mentioned.has(handle) : !handleTypeOf(pointee(type) ?? type);
    });
  for (const each of model.neighbours) {
    const [fn] = "linkage" in each ? [each] : asFunction(each);
    if (fn && isRelevant(fn)) found.set(fn, fn === each ? "foreign" : "variable");
  }
  return found;
}

/** A variable that holds a library's `free`. Any other function pointer may be a hook that nobody has set. */
function asFunction(global: CGlobal): CFunction[] {
  const type = callbackOf(global.type);
  const name = wordsOf(global.name);
  if (type?.params.length !== 1 || name.list.length > 2 || !name.endsWith("free")) return [];
  return [{ ...global, type, linkage: "external", attributes: [], macros: [] }];
}
