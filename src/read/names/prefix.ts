// Finds the prefix that a library puts before its names, in whatever casing.

import type { CFunction, CModel } from "../../c/model.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { memoize, memoizeObject, memoizeText } from "../../memoize.js";
import { handleName } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import { ungluedWords } from "./glued.js";
import { Words, words } from "./words.js";

export interface Prefixes {
  functions: string[];
  types: string[];
  constants: string[];
}

const SNAKE_PREFIX = /^[A-Za-z][A-Za-z\d]*(?=_.)/;
const CAMEL_PREFIXES = [/^[A-Z]{2,}(?=[a-z])/, /^[A-Z]+(?=[A-Z][a-z])/, /^[A-Z]?[a-z][a-z\d]*(?=[A-Z])/];

export function findPrefixes(model: CModel, visible: CFunction[], configured: string | string[] | undefined): Prefixes {
  if (configured !== undefined) {
    const given = [configured].flat().map((prefix) => prefix.replace(/_+$/, ""));
    const longestFirst = given.filter(Boolean).sort((a, b) => b.length - a.length);
    return { functions: longestFirst, types: longestFirst, constants: longestFirst };
  }
  // Left-out functions count, so that narrowing the selection renames nothing.
  // So does what only other targets declare, so that a name is the same on all.
  const { functions: otherFunctions = [], records = [], constants = [] } = model.elsewhere ?? {};
  const functionNames = [...visible, ...model.unselected, ...otherFunctions].map(({ name }) => name);
  const typeNames = [...model.records, ...records].filter(({ own }) => own).map(handleName);
  const constantNames = [...model.constants, ...model.enums.flatMap(({ enumerators }) => enumerators), ...constants]
    .filter(({ own }) => own)
    .map(({ name }) => name);
  const shared = sharedPrefix(functionNames);
  const functions = shared ? [extend(shared, functionNames, typeNames), shared] : [];
  const ofTypes = shared && typeNames.length > 2 ? sharedPrefix(typeNames) : undefined;
  const ofConstants = constantNames.length > 1 ? sharedPrefix(constantNames) : undefined;
  // A prefix that is unlike the functions' is a word of the name, unless it is too short to be one.
  const isAkin = (prefix: string): boolean =>
    prefix.length <= 2 || shared?.toLowerCase().startsWith(prefix.toLowerCase().replace(/^lib(?=..)/, "")) === true;
  const akin = (prefix: string | undefined): string[] => (prefix && isAkin(prefix) ? [prefix] : []);
  return { functions, types: [...functions, ...akin(ofTypes)], constants: [...functions, ...akin(ofConstants)] };
}

/** What follows the first prefix that fits: "" when the name is only that, undefined when none fits. */
export function afterPrefix(name: string, prefixes: readonly string[]): string | undefined {
  if (prefixes.length === 0) return undefined;
  const bare = withoutUnderscores(name);
  for (const prefix of prefixes) {
    const head = bare.slice(0, prefix.length);
    if (head !== prefix && head.toLowerCase() !== prefix.toLowerCase()) continue;
    const rest = bare.slice(prefix.length);
    if (isBoundary(head, rest)) return withoutUnderscores(rest);
  }
  return undefined;
}

const wordsAfter = memoizeObject((prefixes: readonly string[]) =>
  memoizeText((name) => words(afterPrefix(name, prefixes) || name)),
);

export function wordsAfterPrefix(name: string, prefixes: readonly string[]): string[] {
  return wordsAfter(prefixes)(name);
}

function isBoundary(head: string, rest: string): boolean {
  if (rest === "" || rest[0] === "_" || /^[A-Z][a-z]/.test(rest)) return true;
  return /^[A-Z]/.test(rest) ? /[a-z\d]$/.test(head) || /^[A-Z]+[a-z]/.test(rest) : /^[A-Z]{2,}$/.test(head);
}

function sharedPrefix(names: string[]): string | undefined {
  const counts = new Map<string, number>();
  // One camelCase name alone shows no habit.
  const patterns = names.length > 1 ? [SNAKE_PREFIX, ...CAMEL_PREFIXES] : [SNAKE_PREFIX];
  // Where a name's prefixes end is settled by its first word, which most names share.
  const prefixesOf = memoize((head: string) => [
    ...new Set(flatMapped(patterns, (pattern) => pattern.exec(head)?.[0] ?? [])),
  ]);
  for (const name of names) {
    const bare = withoutUnderscores(name);
    const head = bare.slice(0, (bare.indexOf("_") + 1 || bare.length) + 1);
    for (const prefix of prefixesOf(head)) counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
  }
  // In `PXParserNew` the prefix is the shorter reading; in `PQexec` and `cJSON_Parse` that would be one letter.
  const [best] = [...counts]
    .filter(([, count]) => count * 2 > names.length)
    .sort(
      ([a, m], [b, n]) =>
        Number(a.length === 1) - Number(b.length === 1) || n - m || a.length - b.length || (a < b ? -1 : 1),
    );
  return best && !lex.NO_PREFIX.has(best[0].toLowerCase()) ? best[0] : undefined;
}

function withoutUnderscores(name: string): string {
  let start = 0;
  while (name.charAt(start) === "_") start++;
  return name.slice(start);
}

/** `my_lib_open` has a prefix of two words, but in `px_image_open` the second word names a type. */
function extend(prefix: string, functionNames: string[], typeNames: string[]): string {
  const next = /^[A-Za-z\d]+(?=_.)/.exec(afterPrefix(functionNames[0] ?? "", [prefix]) ?? "")?.[0];
  if (!next || functionNames.length < 4 || lex.NO_PREFIX.has(next.toLowerCase())) return prefix;
  const longer = `${prefix}_${next}`;
  const named = (name: string): boolean => /^(?!t$)./.test(afterPrefix(name, [longer]) ?? "");
  // Among many types, one may be named by the prefix alone.
  const namedTypes = typeNames.filter(named).length;
  const typesAgree = namedTypes > 0 && namedTypes >= typeNames.length * (namedTypes > 5 ? 0.8 : 1);
  return typesAgree && functionNames.every(named) ? longer : prefix;
}

const FEWEST_WITH_VERB = 8;

/**
 * The words of each function's name. A prefix may look like a verb, or have one in it, as in `FreeShape_Load` and
 * `halloc_free`: it then stays one word, which means nothing.
 */
export function wordsOfFunctions(names: string[]): Words[] {
  const all = names.map(ungluedWords);
  const starts = all.map(([first, second, third], at) =>
    third && (lex.VERB.has(first) || (lex.VERB.has(second) && names[at]?.startsWith(`${first}${second}_`)))
      ? `${first} ${second}`
      : undefined,
  );
  const prefixes = new Set<string | undefined>();
  for (const [start, alike] of groupBy([...all.keys()], (at) => starts[at])) {
    // Many names start alike, and go on with verbs of their own.
    if (alike.length < Math.max(FEWEST_WITH_VERB, all.length / 4)) continue;
    const verbs = alike.flatMap((at) => all[at]?.slice(2).find((word) => lex.VERB.has(word)) ?? []);
    if (verbs.length * 3 >= alike.length && new Set(verbs).size >= 3) prefixes.add(start);
  }
  const isPrefixed = (list: string[]) => prefixes.size > 0 && prefixes.has(`${list[0]} ${list[1]}`);
  return all.map((list) => new Words(isPrefixed(list) ? [`${list[0]}${list[1]}`, ...list.slice(2)] : list));
}

/** How many words of a name stand for its module. A library has one prefix, and may have any number of modules. */
export function moduleLengths(names: Words[]): (name: Words) => number {
  const byFirst = groupBy(names, ({ first }) => first);
  const bySecond = memoize((first: string) => groupBy(byFirst.get(first) ?? [], ({ list }) => list[1] ?? ""));
  return ({ first, list: [, second = ""] }) => {
    const count = byFirst.get(first)?.length ?? 0;
    if (count < 2 || lex.VERB.has(first)) return 0;
    return count >= 8 && (bySecond(first).get(second)?.length ?? 0) >= count * 0.9 && !lex.VERB.has(second) ? 2 : 1;
  };
}
