// Names for the parameters that a header leaves unnamed. Only what is shown has them: no rule reads them.

import type { CFunction, CModel, CParam, CType, FunctionType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { integerOf, isCharPointer, pointee, pointsToConst, resolve } from "../../c/types.js";
import { groupBy } from "../../group-by.js";
import { memoizeObject } from "../../memoize.js";
import { namesInComment } from "../comments/parameter-names.js";
import { handleName, handleTypeOf } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import { parameterNames, spelledName } from "./parameters.js";
import { camelCase, Words, words } from "./words.js";

type Names = (string | undefined)[];

/** By index, the names that a function's definition has. */
export type DefinedNames = Record<number, string>;

const ofFunction = memoizeObject((model: CModel) => memoizeObject((fn: CFunction) => namesFor(fn, model, undefined)));
const ofType = memoizeObject((type: FunctionType) =>
  settled(type, [type.params.map(({ doc }) => (doc && /^\w+$/.test(doc) ? doc : undefined)), byType(type.params)]),
);

/** Like `parameterNames`, which the keys of results go by, but with more to say of the unnamed ones. */
export function shownNames(
  fn: CFunction | FunctionType,
  model: CModel,
  definedNames?: (fn: CFunction) => DefinedNames | undefined,
): string[] {
  const { params } = "kind" in fn ? fn : fn.type;
  if (params.every(({ name }) => name)) return parameterNames(fn);
  if ("kind" in fn) return ofType(fn);
  const defined = definedNames?.(fn);
  return defined ? namesFor(fn, model, defined) : ofFunction(model)(fn);
}

/** Most unnamed parameters are a first handle, which its type names well enough. */
export function lacksNames({ type }: CFunction): boolean {
  return !type.params.every((param, at) => param.name || (at === 0 && !param.doc && handleTypeOf(param.type)));
}

function namesFor(fn: CFunction, model: CModel, defined: DefinedNames | undefined): string[] {
  const name = new Words(words(fn.name));
  const { params } = fn.type;
  if (!lacksNames(fn)) return settled(fn.type, [byType(params)], name);
  // A definition's `p` or `n` says less than any other source, and more than a number.
  const inDefinition = (isLetter: boolean): Names =>
    defined
      ? params.map((_, at) => (/^_*[A-Za-z]\d*$/.test(defined[at] ?? "") === isLetter ? defined[at] : undefined))
      : [];
  const better = [namesInComment(fn), inDefinition(false), byVerb(params, name), inLikeFunctions(fn, model)];
  return settled(fn.type, [...better, byType(params)], name, inDefinition(true));
}

/** `sources` are best first. */
function settled(type: FunctionType, sources: Names[], fnName?: Words, letters: Names = []): string[] {
  const { params } = type;
  const plain = parameterNames(type);
  const names: Names = params.map(({ name }, at) => name && plain[at]);
  // What C may write to may be part of the result, and then has its plain name.
  const isWritable = params.map(({ type }) => pointee(type) !== undefined && !pointsToConst(type));
  const offer = (wanted: string | undefined, at: number): void => {
    const name = wanted && !names[at] ? spelledName({ ...(params[at] as CParam), name: wanted }) : undefined;
    if (name && !names.includes(name) && !plain.some((each, i) => each === name && i !== at && isWritable[i]))
      names[at] = name;
  };
  for (const source of sources) source.forEach(offer);
  const numbers = [...params.keys()].filter((at) => !names[at] && isNumber(params[at]?.type));
  if (numbers.length === 1) offer(fnName?.has(lex.ERROR_GETTER) ? "code" : "value", numbers[0] as number);
  letters.forEach((letter, at) => {
    if (/^arg\d/.test(plain[at] as string)) offer(letter, at);
  });
  plain.forEach((name, at) => {
    for (let n = 1; !names[at]; n++) offer(n === 1 ? name : `${name.replace(/(?<!^arg\d*)\d+$/, "")}${n}`, at);
  });
  return names as string[];
}

function isNumber(type: CType | undefined): boolean {
  return type !== undefined && (integerOf(type) !== undefined || resolve(type).kind === "float");
}

/** The last number of a setter is its value, and `find_by_id` takes an id. */
function byVerb(params: CParam[], name: Words): Names {
  const names: Names = [];
  const open = [...params.keys()].filter((at) => !handleTypeOf((params[at] as CParam).type));
  const [last, before] = [params.at(-1) as CParam, params.at(-2)];
  if (open.length === 1 && lex.BEFORE_ARGUMENT.has(name.list.at(-2)) && !lex.STORAGE.pattern.test(name.last))
    names[open[0] as number] = name.last;
  else if (name.has(lex.STORES_VALUE) && isNumber(last.type) && typeWords(last.type).length === 0 && before) {
    // In `set_size(int, int)` and `set_data(void *, size_t)`, it is only a part of the value.
    const isPart = spellType(before.type) === spellType(last.type) || isLength(last, before);
    if (!isPart) names[params.length - 1] = "value";
  }
  return names;
}

const familyOf = ({ name }: CFunction): string => words(name).slice(0, 2).join(" ");
const families = memoizeObject((model: CModel) => groupBy([...model.functions, ...model.unselected], familyOf));
const typesOf = memoizeObject((fn: CFunction) => fn.type.params.map(({ type }) => spellType(type)));

/** A family of more is a whole module, whose functions are not alike. */
const MOST_IN_FAMILY = 60;

/** What most of those call it that start with the same two words and the same types. */
function inLikeFunctions(fn: CFunction, model: CModel): Names {
  const family = families(model).get(familyOf(fn)) ?? [];
  const isClose = (other: CFunction): boolean => other.name.startsWith(fn.name) || fn.name.startsWith(other.name);
  const isVague =
    family.length > MOST_IN_FAMILY ||
    words(fn.name)
      .slice(0, 2)
      .some((word) => lex.NO_PREFIX.has(word));
  const own = new Set(words(fn.name).slice(2));
  let alike = family.filter((other) => other.type.params.some(({ name }) => name) && (!isVague || isClose(other)));
  return fn.type.params.map(({ name, type }, at) => {
    alike = alike.filter((other) => typesOf(other)[at] === typesOf(fn)[at]);
    if (name || handleTypeOf(type)) return undefined;
    const naming = alike.filter((other) => {
      const theirs = words(other.type.params[at]?.name ?? "");
      // The `width` of `window_set_width` is no name for another function's number.
      const isItsOwn = theirs.some((word) => !own.has(word) && words(other.name).includes(word, 2));
      return theirs.length > 0 && !isItsOwn;
    });
    const [best] = [...groupBy(naming, ({ type }) => type.params[at]?.name)].sort(
      ([, a], [, b]) => b.length - a.length,
    );
    // One function alone shows a habit only to its variants.
    const isHabit = best && best[1].length * 2 > naming.length && (best[1].length > 1 || best[1].some(isClose));
    return isHabit ? best[0] : undefined;
  });
}

function byType(params: CParam[]): Names {
  const names: Names = params.map((param, at) => {
    if (param.name) return undefined;
    const parts = typeWords(param.type);
    if (parts.length > 0) return camelCase(parts.slice(parts.length > 2 && lex.VAGUE_NOUN.has(parts.at(-1)) ? -2 : -1));
    return isLength(param, params[at - 1], params[at + 1]) ? "length" : isSize(param.type) ? "size" : undefined;
  });
  const objects = [...params.keys()].filter((at) => names[at] && !isNumber(params[at]?.type));
  for (const group of groupBy(objects, (at) => names[at]).values()) {
    if (group.length < 2) continue;
    const types = group.map((at) => (params[at] as CParam).type);
    const longer = types.map((type) => camelCase(typeWords(type).slice(-2)));
    const apart =
      new Set(longer).size === longer.length ? longer : operands(types, names[group[0] as number] as string);
    group.forEach((at, n) => {
      names[at] = apart[n];
    });
  }
  return names;
}

/** `add(num *, const num *, const num *)` has a target and two operands. */
function operands(types: CType[], name: string): string[] {
  const read = types.filter(pointsToConst).length;
  const letter = (n: number): string => String.fromCharCode(97 + (n % 26));
  if (read === 0 || read === types.length) return types.length === 2 ? [name, "other"] : types.map((_, n) => letter(n));
  let [reads, writes] = [0, 0];
  return types.map((type) => {
    if (pointsToConst(type)) return read === 1 ? "source" : letter(reads++);
    return ++writes === 1 ? "target" : `target${writes}`;
  });
}

function isSize(type: CType): boolean {
  return type.kind === "typedef" && isNumber(type) && new Words(words(type.typedef.name)).has(lex.SIZE_TYPE);
}

function isLength({ type }: CParam, before: CParam | undefined, after?: CParam): boolean {
  if (!before || !integerOf(type) || !pointee(before.type) || handleTypeOf(before.type)) return false;
  const target = resolve(pointee(before.type) as CType);
  const isData = !isCharPointer(before.type) && (target.kind === "void" || isNumber(target));
  return isSize(type) ? isData || isCharPointer(before.type) : isData && !(after && integerOf(after.type));
}

/** What the name of an object's, an enum's or a number's type says of it. */
function typeWords(type: CType): string[] {
  const handle = handleTypeOf(type);
  const resolved = resolve(type);
  let name = handle && handleName(handle);
  if (!pointee(type) && type.kind === "typedef") name = type.typedef.name;
  else if (resolved.kind === "enum") name = resolved.enum.tag;
  else if (resolved.kind === "record") name = resolved.record.tag;
  const parts = words(name ?? "");
  const end = parts.findLastIndex((word) => !lex.STORAGE.pattern.test(word)) + 1;
  // In `px_uint32_t` only the library's prefix is left.
  const isStorage =
    end < parts.length && parts.slice(end).some((word) => word.length > 2 && !lex.TYPE_SUFFIX.has(word));
  if (isStorage && !handle && resolved.kind !== "enum" && resolved.kind !== "record") return [];
  return parts.slice(0, end);
}
