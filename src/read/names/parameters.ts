import type { CFunction, CParam, CType, FunctionType } from "../../c/model.js";
import { callbackOf, integerOf, isCharPointer, isConst, pointee, resolve } from "../../c/types.js";
import { memoizeObject, memoizeText } from "../../memoize.js";
import { isIdentifier } from "../../text/identifier.js";
import { RESERVED_WORDS } from "../../text/reserved-words.js";
import { handleName, handleTypeOf } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import { camelCase, words } from "./words.js";

const isPlainName = memoizeText((name) => isIdentifier(name) && !/^_|\$/.test(name));

const namesOfType = memoizeObject((type: FunctionType) => distinct(type.params));
const camelCased = memoizeText((name) => camelCase(words(name)));

/** Distinct camelCase identifiers. None starts with `_` or holds a `$`, and none is `ffi`. */
export function parameterNames(fn: CFunction | FunctionType): string[] {
  return namesOfType("kind" in fn ? fn : fn.type);
}

export function isParameterName(name: string): boolean {
  return isPlainName(name) && !RESERVED_WORDS.has(name) && name !== "ffi";
}

/** The name of a parameter that has one, as `parameterNames` would give it alone. Undefined if it is no identifier. */
export function spelledName(param: CParam): string | undefined {
  return asIdentifier(camelCased(withoutMark(param) ?? ""));
}

function preferredName(params: CParam[], index: number, dropsMark: boolean): string {
  const param = params[index] as CParam;
  const spelled = dropsMark ? withoutMark(param) : param.name;
  const name = spelled ? camelCased(spelled) : nameFromType(param, params[index + 1]);
  return asIdentifier(name) ?? `arg${index}`;
}

function asIdentifier(name: string | undefined): string | undefined {
  if (!name || !isPlainName(name)) return undefined;
  if (name === "in" || name === "function") return name === "in" ? "input" : "fn";
  return isParameterName(name) ? name : `${name}_`;
}

function withoutMark({ name, type }: CParam): string | undefined {
  if (!name || !pointee(type) || !/[A-Z]/.test(name)) return name;
  const isText = isCharPointer(type) || resolve(pointee(type) as CType).kind === "void";
  const bare = name.replace((callbackOf(type) ? lex.CALLBACK_MARK : lex.POINTER_MARK).pattern, "");
  return isText ? bare.replace(lex.STRING_MARK.pattern, "") : bare;
}

function nameFromType({ type }: CParam, next: CParam | undefined): string | undefined {
  const target = pointee(type);
  const handle = handleTypeOf(type) ?? (target && handleTypeOf(target));
  if (handle) return words(handleName(handle)).findLast((word) => word.length > 1 && !/^(\d|struct$|st$)/.test(word));
  if (callbackOf(type)) return "callback";
  if (isCharPointer(type)) return "text";
  if (!target) return type.kind === "typedef" && type.typedef.name === "size_t" ? "size" : undefined;
  if (isCharPointer(target)) return "strings";
  const isOneNumber = (integerOf(target)?.size ?? 0) > 1 && !isConst(target) && !(next && integerOf(next.type));
  return isOneNumber ? "value" : "data";
}

function distinct(params: CParam[]): string[] {
  const taken = new Set<string>();
  return params.map((_, index) => {
    const preferred = preferredName(params, index, true);
    const name = taken.has(preferred) ? preferredName(params, index, false) : preferred;
    let candidate = name;
    for (let n = 2; taken.has(candidate); n++) candidate = `${name}${n}`;
    taken.add(candidate);
    return candidate;
  });
}
