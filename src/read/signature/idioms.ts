// Signatures that mean more than their types say.

import type { CType } from "../../c/model.js";
import { abiOf, callbackOf, pointee, resolve, typedefChain } from "../../c/types.js";
import { memoizeObject } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import type { Fn, Handle, Named } from "../model.js";
import { wordsOf } from "../names/words.js";

/** The type that it takes first and also returns. */
function passedThrough({ handles: [first], result }: Fn): Handle | undefined {
  return first?.at === 0 && first.handle === result?.handle ? first.handle : undefined;
}

/** `list = list_append(list, item)`: a linked list is its first node, and the result stands for the argument. */
export function isListUpdate(fn: Fn): boolean {
  const list = passedThrough(fn);
  if (!list?.linked || fn.handles[0]?.constant) return false;
  return list.aliases.has(lex.LIST_SUFFIX) && fn.action.head.has(lex.UPDATES_LIST);
}

/** `T *t_init(T *t)` empties what it is given, or may allocate one if that is NULL. */
export function reinitializes(fn: Fn): boolean {
  return fn.params.length === 1 && passedThrough(fn) !== undefined && lex.INIT.has(fn.action.verb);
}

/** `T *t_init(T *t)` as the only way to get a T: it allocates one when it is given NULL. */
export function allocatesIfNull(fn: Fn): boolean {
  return reinitializes(fn) && hasNoOtherMaker(passedThrough(fn) as Handle);
}

// Where the caller is to provide the struct, other functions do not hand it out.
const hasNoOtherMaker = memoizeObject(
  ({ inputs, outputs }: Handle) =>
    outputs.length > 1 &&
    inputs.some(({ fn }) => (fn.ending?.rank ?? 0) >= lex.RANK.close) &&
    !outputs.some(({ fn }) => lex.CREATE.has(fn.action.making)),
);

/** A callback that gives nothing, takes memory, and is named for freeing, whatever else it takes. */
export function isNamedDestructor({ type, words }: Named): boolean {
  const callback = callbackOf(type);
  if (!callback || abiOf(callback.result) !== "void" || !callback.params.some((each) => pointee(each.type)))
    return false;
  return words
    .and(wordsOf(typedefChain(pointee(type) ?? type)[0]))
    .and(wordsOf(typedefChain(type)[0]))
    .has(lex.DESTRUCTOR);
}

/** A `void (*)(void *)` that is named as a destructor, or that has no name at all. */
export function destructorKind({ type, words }: Named): "named" | "unnamed" | undefined {
  const callback = callbackOf(type);
  const target = callback?.params.length === 1 ? pointee(callback.params[0]?.type as CType) : undefined;
  if (!callback || !target || resolve(target).kind !== "void" || abiOf(callback.result) !== "void") return undefined;
  const name = words.and(wordsOf(typedefChain(type)[0]));
  return name.isEmpty ? "unnamed" : name.has(lex.DESTRUCTOR) ? "named" : undefined;
}
