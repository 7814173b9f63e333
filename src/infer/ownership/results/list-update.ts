import type { CFunction } from "../../../c/model.js";
import { handleTypeOf, isLinked } from "../../handle-type.js";
import type { Library } from "../library.js";

const UPDATE = /^(append|prepend|insert|add|push|remove|delete|reverse|sort|concat)$/;

/** `list = list_append(list, item)`: a linked list is its first node, and the result stands for the argument. */
export function isListUpdate(fn: CFunction, { api, action }: Library): boolean {
  const first = api.signature(fn).handles[0];
  if (!first?.handle || first.at !== 0 || first.constant || handleTypeOf(fn.type.result) !== first.handle) return false;
  const isList = isLinked(first.handle) && api.usage(first.handle).words.some((word) => word.endsWith("list"));
  return isList && action(fn).head.some((word) => UPDATE.test(word));
}
