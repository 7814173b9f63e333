// C enums and families of `#define`s, as groups of constants.

import type { CConstant, CEnum, CModel } from "../c/model.js";
import { groupBy } from "../group-by.js";
import * as lex from "./lexicon/index.js";
import { afterPrefix, type Prefixes } from "./names/prefix.js";
import { type Words, wordsOf } from "./names/words.js";

export interface Group {
  /** The C enum's name, or the prefix of a family of constants. */
  source: string;
  doc: string | undefined;
  /** Its members can be combined with `|`. */
  flags: boolean;
  members: { name: string; source: string; value: bigint; doc: string | undefined }[];
}

type Item = Omit<Group["members"][number], "name">;

/** `exported` has the value of each name, of which a macro may hide an enumerator's. */
export function readGroups(
  model: CModel,
  exported: ReadonlyMap<string, bigint | undefined>,
  prefixes: Prefixes,
): (Group & { enum?: CEnum })[] {
  const group = (source: string, doc: string | undefined, items: Item[]): Group => ({
    source,
    doc,
    flags: isFlags(source, items),
    members: nameMembers(items),
  });
  const enums: (Group & { enum: CEnum })[] = [];
  const loose = model.constants.flatMap(integerItem);
  for (const each of model.enums) {
    const items = each.enumerators
      .filter(({ name, value }) => exported.get(name) === value)
      .map(({ name, value, doc }) => ({ source: name, value, doc }));
    const source = each.typedefNames[0] ?? each.tag;
    if (!source) loose.push(...items);
    else if (items.length > 0) enums.push({ ...group(source, each.doc, items), enum: each });
  }
  const taken = new Set(enums.flatMap(({ members }) => members.map(({ source }) => source)));
  const families = familiesOf(
    loose.filter(({ source }) => !taken.has(source)),
    prefixes,
  );
  return [...enums, ...[...families].map(([prefix, items]) => group(prefix, undefined, items))];
}

/** What the family may be called that a parameter or type of this name takes its values from. */
export function namesOfFamily({ text }: Words): string[] {
  return [text, text.replace(/s$/, ""), text.replace(/ flags?$/, "")];
}

function integerItem({ name, value, doc }: CConstant): Item[] {
  return value.kind === "integer" ? [{ source: name, value: value.value, doc }] : [];
}

/** Groups by the word after the library's prefix, and then by as many more words as the whole group shares. */
function familiesOf(items: Item[], prefixes: Prefixes): Map<string, Item[]> {
  const groups = groupBy(items, ({ source }) => {
    const rest = afterPrefix(source, prefixes.constants) ?? source;
    const word = /^[A-Za-z][A-Za-z\d]*(?=_.)/.exec(rest)?.[0];
    return word && !lex.NO_FAMILY.has(word.toLowerCase())
      ? source.slice(0, source.length - rest.length) + word
      : undefined;
  });
  const position = new Map(items.map((item, index) => [item, index]));
  const isFamily = (group: Item[]): boolean => {
    const values = new Set(group.map(({ value }) => value));
    const adjacent = group.filter(
      (item, index) => position.get(item) === (position.get(group[index - 1] as Item) ?? -2) + 1,
    );
    // Two names may share a word by chance, unless they stand together and count from the start.
    const isEnough = values.size > 2 || (values.size === 2 && [...values].every((value) => value >= 0n && value <= 2n));
    return (
      isEnough &&
      adjacent.length * 2 >= group.length &&
      !group.some(({ source }) => lex.PART_OF_VERSION.pattern.test(source))
    );
  };
  const families = [...groups.values()].filter(isFamily);
  return new Map(families.map((group) => [sharedHead(group).replace(/_+$/, ""), group]));
}

/** The longest start that the names share and that ends between words. */
function sharedHead(items: Item[]): string {
  const first = items[0]?.source ?? "";
  const ends = [...first.matchAll(/_+(?=.)|[a-z](?=[A-Z])/g)].map((match) => match.index + match[0].length);
  const fits = (end: number): boolean =>
    items.every(({ source }) => source.length > end && source.startsWith(first.slice(0, end)));
  return first.slice(0, ends.findLast(fits) ?? 0);
}

function nameMembers(items: Item[]): Group["members"] {
  const head = sharedHead(items);
  // `FORMAT_8BIT` keeps a word, since a name cannot start with a digit.
  const lastWord = /[A-Za-z][A-Za-z\d]*_*$/.exec(head)?.[0] ?? head;
  const needsWord = items.some(({ source }) => /^\d/.test(source.slice(head.length)));
  const start = head.length - (needsWord ? lastWord.length : 0);
  return items.map((item) => ({ name: item.source.slice(start), ...item }));
}

function isFlags(source: string, items: Item[]): boolean {
  const values = new Set(items.map(({ value }) => value));
  const bits = [...values].filter((value) => value > 0n && (value & (value - 1n)) === 0n);
  if (wordsOf(source).has(lex.SET_OF_BITS)) return true;
  if (bits.length === 2 && !values.has(3n) && values.size === 2)
    return !values.has(0n) && wordsOf(source).has(lex.MAY_BE_BITS);
  return (
    bits.length >= 3 &&
    bits.length * 2 > values.size &&
    !(values.has(3n) && values.size <= 5 && !bits.some((bit) => bit > 4n))
  );
}
