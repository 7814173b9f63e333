import type { CFunction, CParam, CType, FunctionType } from "../c/model.js";
import { callbackOf, isCharPointer, pointee, resolve } from "../c/types.js";
import { handleName, handleTypeOf } from "./handle-type.js";
import { RESERVED_WORDS } from "./reserved-words.js";
import { camelCase, words } from "./words.js";

// These say "pointer" or "string", which the TypeScript type already does.
const POINTER_MARK = /^(p{1,3}|pp?z|p?sz|lp(sz)?|pn|paz|az)(?=[A-Z][a-z])/;
const STRING_MARK = /^z(?=[A-Z])/;
const CALLBACK_MARK = /^x(?=[A-Z])/;

const cache = new WeakMap<FunctionType, string[]>();

/** Distinct camelCase identifiers. None starts with `_` or holds a `$`, and none is `ffi`. */
export function parameterNames(fn: CFunction | FunctionType): string[] {
  const type = "kind" in fn ? fn : fn.type;
  let names = cache.get(type);
  if (!names) {
    names = distinct(type.params);
    cache.set(type, names);
  }
  return names;
}

function preferredName(param: CParam, index: number, dropsMark: boolean): string {
  const spelled = dropsMark ? withoutMark(param) : param.name;
  const name = spelled ? camelCase(words(spelled)) : nameFromType(param);
  if (!name || !/^\p{ID_Start}\p{ID_Continue}*$/u.test(name)) return `arg${index}`;
  if (name === "in" || name === "function") return name === "in" ? "input" : "fn";
  return RESERVED_WORDS.has(name) || name === "ffi" ? `${name}_` : name;
}

function withoutMark({ name, type }: CParam): string | undefined {
  if (!pointee(type)) return name;
  const isText = isCharPointer(type) || resolve(pointee(type) as CType).kind === "void";
  const bare = name?.replace(callbackOf(type) ? CALLBACK_MARK : POINTER_MARK, "");
  return isText ? bare?.replace(STRING_MARK, "") : bare;
}

function nameFromType({ type }: CParam): string | undefined {
  const target = pointee(type);
  const handle = handleTypeOf(type) ?? (target && handleTypeOf(target));
  if (handle) return words(handleName(handle)).findLast((word) => word.length > 1 && !/^(\d|struct$|st$)/.test(word));
  if (callbackOf(type)) return "callback";
  if (isCharPointer(type)) return "text";
  return target && (isCharPointer(target) ? "strings" : "data");
}

function distinct(params: CParam[]): string[] {
  const taken = new Set<string>();
  return params.map((param, index) => {
    const preferred = preferredName(param, index, true);
    const name = taken.has(preferred) ? preferredName(param, index, false) : preferred;
    let candidate = name;
    for (let n = 2; taken.has(candidate); n++) candidate = `${name}${n}`;
    taken.add(candidate);
    return candidate;
  });
}
