// Reads a library's functions and types, so that every rule can ask about the whole API in constant time.

import type { CFunction, CModel, CType } from "../c/model.js";
import { pointee } from "../c/types.js";
import { flatMapped } from "../flat-mapped.js";
import { memoize } from "../memoize.js";
import { statementReader } from "./comments/statements.js";
import { FunctionReading } from "./function.js";
import { type HandleType, handleName, handleTypeOf, isLinked, isRecord } from "./handle-type.js";
import * as lex from "./lexicon/index.js";
import type { Api, Fn, Handle, HandleInput, HandleSite } from "./model.js";
import { moduleLengths, wordsOfFunctions } from "./names/prefix.js";
import { Words, words } from "./names/words.js";
import { unexportedReleasers } from "./unexported.js";

const MOST_ALIASES = 32;

/** `isOut` overrules the header on whether a `T **` receives a pointer. */
export function readApi(
  model: CModel,
  bound: CFunction[],
  isOut: (fn: CFunction, index: number) => boolean | undefined,
): Api {
  const declared = [...model.functions, ...model.unselected];
  const unexported = unexportedReleasers(model, declared);
  const callees = flatMapped(declared, (fn) => fn.call?.callee ?? []);
  const all = [...new Set([...declared, ...bound, ...callees, ...unexported.keys()])];
  const listed = typesInLists(all);
  const met: Handle[] = [];
  const handleOf = memoize((type: HandleType) => met[met.push(readHandle(type, listed.has(type))) - 1] as Handle);
  const readings = new Map<CFunction, Fn>();
  const byName = new Map(all.map((fn) => [fn.name, fn]));
  const api: Api = {
    model,
    functions: [],
    handles: [],
    typeNouns: new Set(),
    of: (fn) => readings.get(fn) as Fn,
    named: (name) => readings.get(byName.get(name as string) as CFunction),
    handleOf(pointer) {
      const type = handleTypeOf(pointer);
      return type && handleOf(type);
    },
  };

  const names = wordsOfFunctions(all.map(({ name }) => name));
  const moduleLength = moduleLengths(names.filter((_, at) => !all[at]?.call));
  const isSubject = (fn: CFunction) => !fn.call && (api.of(fn).ending?.rank ?? 0) < lex.RANK.close;
  const statementsOf = statementReader(all, (name) => byName.get(name), isSubject);
  const callable = new Set(bound);
  const used = new Set<Handle>();
  all.forEach((c, at) => {
    const fn = new FunctionReading(c, api, names[at] as Words, isOut, statementsOf);
    fn.prefixLength = moduleLength(fn.words);
    fn.unexported = unexported.get(c);
    fn.bound = callable.has(c) || fn.unexported !== undefined;
    readings.set(c, fn);
    if (c.call) return;
    for (const site of fn.outputs) if (site.handle) note(site as HandleSite, used).outputs.push(site as HandleSite);
    for (const site of fn.handles) note(site, used).inputs.push(site as HandleInput);
  });
  api.functions = [...readings.values()];
  api.handles = [...new Set([...used, ...met])];
  api.typeNouns = new Set([...used].map((handle) => handle.words.last));
  return api;
}

function readHandle(c: HandleType, listed: boolean): Handle {
  const name = handleName(c);
  const names = isRecord(c) ? [...c.typedefNames.slice(0, 8), c.tag ?? c.name] : [c.name];
  const aliases = names.flatMap((each) => [
    ...words(each),
    words(each).join(""),
    ...words(each.replace(/([A-Z]{2})(?=[a-z])/g, "$1_")),
  ]);
  return {
    c,
    name,
    stem: name.replace(/_t$/, ""),
    words: new Words(words(name).filter((word) => word !== "t")),
    aliases: new Words([...new Set(aliases)]),
    spellings: new Set(),
    fields: isRecord(c) ? c.layout?.fields : undefined,
    listed,
    linked: isLinked(c),
    outputs: [],
    inputs: [],
  };
}

/** Notes that a type is used, and the typedef that it is written with there. */
function note({ handle, type }: HandleSite, used: Set<Handle>): Handle {
  used.add(handle);
  if (type.kind !== "typedef" || handle.spellings.has(type.typedef.name)) return handle;
  handle.spellings.add(type.typedef.name);
  const { list } = handle.aliases;
  if (list.length < MOST_ALIASES) handle.aliases = new Words([...new Set([...list, ...words(type.typedef.name)])]);
  return handle;
}

function typesInLists(functions: CFunction[]): Set<HandleType | undefined> {
  const listed = new Set<HandleType | undefined>();
  const add = (list: CType | undefined) => {
    const element = list && pointee(list);
    if (element) listed.add(handleTypeOf(element));
  };
  for (const { type } of functions) {
    add(type.result);
    for (const param of type.params) add(pointee(param.type));
  }
  return listed;
}
