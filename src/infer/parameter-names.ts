import type { CFunction, CParam, FunctionType } from "../c/model.js";
import { callbackOf, isCharPointer, pointee } from "../c/types.js";
import { handleName, handleTypeOf } from "./handle-type.js";
import { RESERVED_WORDS } from "./reserved-words.js";
import { camelCase, words } from "./words.js";

// These say "pointer" or "string", which the TypeScript type already does.
const HUNGARIAN = /^(p{1,3}|pp?z|z|p?sz|lp(sz)?|pn|paz|az|x)(?=[A-Z][a-z])/;

const cache = new WeakMap<FunctionType, string[]>();

/** Distinct camelCase identifiers. None starts with `_` or holds a `$`, and none is `ffi`. */
export function parameterNames(fn: CFunction | FunctionType): string[] {
  const type = "kind" in fn ? fn : fn.type;
  let names = cache.get(type);
  if (!names) {
    names = distinct(type.params.map(preferredName));
    cache.set(type, names);
  }
  return names;
}

function preferredName(param: CParam, index: number): string {
  const name = param.name ? camelCase(words(param.name.replace(HUNGARIAN, ""))) : nameFromType(param);
  if (!name || !/^\p{ID_Start}\p{ID_Continue}*$/u.test(name)) return `arg${index}`;
  return RESERVED_WORDS.has(name) || name === "ffi" ? `${name}_` : name;
}

function nameFromType({ type }: CParam): string | undefined {
  const target = pointee(type);
  const handle = handleTypeOf(type) ?? (target && handleTypeOf(target));
  if (handle) return words(handleName(handle)).findLast((word) => word.length > 1 && /^\D/.test(word));
  if (callbackOf(type)) return "callback";
  if (isCharPointer(type)) return "text";
  return target && "data";
}

function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let candidate = name;
    for (let n = 2; taken.has(candidate); n++) candidate = `${name}${n}`;
    taken.add(candidate);
    return candidate;
  });
}
