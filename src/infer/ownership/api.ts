// The library's functions, indexed once so that every rule can ask about the whole API in constant time.
import type { CFunction, CModel, CParam, CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import type { ParamOverride } from "../../config/options.js";
import { handleTypeOf, isRecord } from "../handle-type.js";
import type { ResolvedOverrides } from "../overrides.js";
import { pascalCase, words } from "../words.js";
import type { HandleType } from "./model.js";
import { isVerb, nounOf } from "./names.js";
import { readNames } from "./namespace.js";
import { isOutParameter, receivedBy } from "./out-parameters.js";
import { type Site, siteOf } from "./site.js";
import { unexportedReleasers } from "./unexported.js";

export interface Signature {
  /** Of the function's name. */
  words: string[];
  /** The result and the out-parameters. */
  outputs: Site[];
  /** Every other pointer to data. */
  inputs: Site[];
  /** The inputs that are handles. */
  handles: Site[];
}

/** How the API uses one handle type. Macros that stand for a call are not counted. */
export interface Usage {
  /** Of all its names. */
  words: string[];
  /** The typedefs that pointers to it are written with. */
  spellings: Set<string>;
  outputs: Site[];
  inputs: Site[];
}

export interface Api {
  model: CModel;
  /** Bound or not: all count as evidence. */
  functions: CFunction[];
  byName: Map<string, CFunction>;
  /** Those that generated code can call. */
  bound: Set<CFunction>;
  /** Those of `bound` that are only there to release with. */
  unexported: Set<CFunction>;
  types: Map<HandleType, Usage>;
  /** The types that are handed out in arrays of pointers, so that `T **` may well be such an array. */
  listed: Set<HandleType>;
  /** The last word of each type's name. */
  typeNouns: Set<string>;
  signature(fn: CFunction): Signature;
  usage(type: HandleType): Usage;
  /** The function whose name has `other` in place of `word`, in the same casing. */
  twin(fn: CFunction, word: string, other: string): CFunction | undefined;
  /** How many of these words are the library's prefix: two in `cJSON_free`, none in `freeHost`. */
  prefixLength(words: string[]): number;
}

export function indexApi(model: CModel, bound: CFunction[], overrides: ResolvedOverrides): Api {
  const declared = [...model.functions, ...model.unselected];
  const unexported = unexportedReleasers(model, declared);
  const callees = declared.flatMap((fn) => fn.call?.callee ?? []);
  const functions = [...new Set([...declared, ...bound, ...callees, ...unexported])];
  const listed = typesInLists(functions);
  const types = new Map<HandleType, Usage>();
  const usage = (type: HandleType): Usage => {
    let found = types.get(type);
    if (!found) {
      const names = isRecord(type) ? [...type.typedefNames.slice(0, 8), type.tag ?? type.name] : [type.name];
      found = {
        words: [
          ...new Set(
            names.flatMap((name) => [
              ...words(name),
              words(name).join(""),
              ...words(name.replace(/([A-Z]{2})(?=[a-z])/g, "$1_")),
            ]),
          ),
        ],
        spellings: new Set(),
        outputs: [],
        inputs: [],
      };
      types.set(type, found);
    }
    return found;
  };
  const starts = new Map<string, number>();
  const count = (start: string) => starts.get(start) ?? 0;
  const use = (site: Site, side: "outputs" | "inputs") => {
    if (!site.handle) return;
    const used = usage(site.handle);
    used[side].push(site);
    if (site.type.kind !== "typedef" || used.spellings.has(site.type.typedef.name)) return;
    const alias = site.type.typedef.name;
    used.spellings.add(alias);
    if (used.words.length < 32) used.words = [...new Set([...used.words, ...words(alias)])];
  };
  const wordsByName = readNames(functions.map(({ name }) => name));
  const signatures = new Map<CFunction, Signature>();
  for (const fn of functions) {
    const signature = readSignature(fn, wordsByName.get(fn.name) as string[], listed, overrides);
    signatures.set(fn, signature);
    if (fn.call) continue;
    const first = `${signature.words[0]}`;
    const both = `${first} ${signature.words[1]}`;
    starts.set(first, count(first) + 1).set(both, count(both) + 1);
    for (const site of signature.outputs) use(site, "outputs");
    for (const site of signature.handles) use(site, "inputs");
  }
  const byName = new Map(functions.map((fn) => [fn.name, fn]));
  return {
    model,
    functions,
    byName,
    bound: new Set([...bound, ...unexported]),
    unexported: new Set(unexported),
    types,
    listed,
    typeNouns: new Set([...types.keys()].map(nounOf)),
    signature: (fn) => signatures.get(fn) as Signature,
    usage,
    twin({ name }, word, other) {
      const at = name.toLowerCase().lastIndexOf(word);
      if (at < 0) return undefined;
      const cased = name[at] === word[0] ? other : pascalCase([other]);
      return byName.get(name.slice(0, at) + cased + name.slice(at + word.length));
    },
    prefixLength(name) {
      const first = name[0] ?? "";
      const second = name[1] ?? "";
      if (isVerb(first) || count(first) < 2) return 0;
      return !isVerb(second) && count(first) >= 8 && count(`${first} ${second}`) >= count(first) * 0.9 ? 2 : 1;
    },
  };
}

function typesInLists(functions: CFunction[]): Set<HandleType> {
  const listed = new Set<HandleType>();
  const note = (list: CType | undefined) => {
    const element = list && pointee(list);
    const handle = element && handleTypeOf(element);
    if (handle) listed.add(handle);
  };
  for (const { type } of functions) {
    note(type.result);
    for (const param of type.params) note(pointee(param.type));
  }
  return listed;
}

function readSignature(
  fn: CFunction,
  fnWords: string[],
  listed: Set<HandleType>,
  overrides: ResolvedOverrides,
): Signature {
  const result = siteOf(fn, "result", fn.type.result);
  const outputs = result ? [result] : [];
  const inputs: Site[] = [];
  const handles: Site[] = [];
  const { params } = fn.type;
  for (let index = 0; index < params.length; index++) {
    const input = siteOf(fn, index, (params[index] as CParam).type);
    if (!input) continue;
    const received = input.kind === "list" ? receivedBy(fn, index) : undefined;
    if (received && (configuredAsOut(overrides.param(fn, index)) ?? isOutParameter(received, fnWords, listed))) {
      outputs.push(received);
      continue;
    }
    inputs.push(input);
    if (input.handle) handles.push(input);
  }
  return { words: fnWords, outputs, inputs, handles };
}

function configuredAsOut({ direction, release, ownership }: ParamOverride): boolean | undefined {
  if (direction) return direction === "out";
  if (release || ownership === "owned") return true;
  return ownership === "consumed" ? false : undefined;
}
