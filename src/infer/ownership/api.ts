// The library's functions, indexed once so that every rule can ask about the whole API in constant time.
import type { CFunction, CModel, CType } from "../../c/model.js";
import { pointee, typedefChain } from "../../c/types.js";
import { handleTypeOf, isRecord } from "../handle-type.js";
import type { ResolvedOverrides } from "../overrides.js";
import { words } from "../words.js";
import type { HandleType } from "./model.js";
import { isVerb, nameWords } from "./names.js";
import { isOutParameter, receivedBy } from "./out-parameters.js";
import { type Site, siteOf } from "./site.js";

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
  outputs: Site[];
  inputs: Site[];
}

export interface Api {
  model: CModel;
  /** Bound or not: all count as evidence. */
  functions: CFunction[];
  byName: Map<string, CFunction>;
  bound: Set<CFunction>;
  types: Map<HandleType, Usage>;
  /** The types that are handed out in arrays of pointers, so that `T **` may well be such an array. */
  listed: Set<HandleType>;
  signature(fn: CFunction): Signature;
  usage(type: HandleType): Usage;
  /** How many of these words are the library's prefix: two in `cJSON_free`, none in `freeHost`. */
  prefixLength(words: string[]): number;
}

export function indexApi(model: CModel, bound: CFunction[], overrides: ResolvedOverrides): Api {
  const declared = [...model.functions, ...model.unselected];
  const functions = [...new Set([...declared, ...bound, ...declared.flatMap((fn) => fn.call?.callee ?? [])])];
  const listed = typesInLists(functions);
  const signatures = new Map(functions.map((fn) => [fn, readSignature(fn, listed, overrides)]));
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
        outputs: [],
        inputs: [],
      };
      types.set(type, found);
    }
    return found;
  };
  const starts = new Map<string, number>();
  const count = (start: string) => starts.get(start) ?? 0;
  const aliases = new Set<string>();
  for (const [fn, signature] of signatures) {
    if (fn.call) continue;
    const [first, second] = signature.words;
    for (const start of [`${first}`, `${first} ${second}`]) starts.set(start, count(start) + 1);
    for (const side of ["outputs", "inputs"] as const) {
      for (const site of signature[side]) {
        if (!site.handle) continue;
        const used = usage(site.handle);
        used[side].push(site);
        const [alias] = typedefChain(site.type);
        if (!alias || aliases.has(alias)) continue;
        aliases.add(alias);
        if (used.words.length < 32) used.words = [...new Set([...used.words, ...words(alias)])];
      }
    }
  }
  return {
    model,
    functions,
    byName: new Map(functions.map((fn) => [fn.name, fn])),
    bound: new Set(bound),
    types,
    listed,
    signature: (fn) => signatures.get(fn) as Signature,
    usage,
    prefixLength([first = "", second = ""]) {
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

function readSignature(fn: CFunction, listed: Set<HandleType>, overrides: ResolvedOverrides): Signature {
  const fnWords = nameWords(fn.name);
  const result = siteOf(fn, "result", fn.type.result);
  const outputs = result ? [result] : [];
  const inputs: Site[] = [];
  fn.type.params.forEach(({ type }, index) => {
    const received = receivedBy(fn, index);
    const { direction, release, ownership } = overrides.param(fn, index);
    const configured = direction ? direction === "out" : release || ownership === "owned" ? true : undefined;
    const input = siteOf(fn, index, type);
    if (received && (configured ?? (ownership !== "consumed" && isOutParameter(received, fnWords, listed))))
      outputs.push(received);
    else if (input) inputs.push(input);
  });
  return { words: fnWords, outputs, inputs, handles: inputs.filter(({ handle }) => handle) };
}
