// C enums and families of `#define`s, as typed groups of constants.
import type { CConstant, CEnum, CType } from "../../c/model.js";
import { resolve, typedefChain } from "../../c/types.js";
import { pascalCase, words } from "../words.js";
import type { Library } from "./context.js";
import type { FacadeEnum } from "./model.js";
import { withoutTypeSuffix } from "./names/class-words.js";
import type { Claim } from "./names/collisions.js";
import { afterPrefix } from "./names/prefix.js";

export interface Enums {
  all: FacadeEnum[];
  claims: Claim[];
  byEnum: Map<CEnum, FacadeEnum>;
  /** Families by the words of their name after the library's prefix, joined by spaces. */
  families: Map<string, FacadeEnum>;
  /** By the C name of a member. */
  byMember: Map<string, FacadeEnum>;
}

type Item = Omit<FacadeEnum["members"][number], "name">;

// Numbers that share a prefix without being alternatives.
const NO_FAMILY = /^(max|min|version|ver|have|has|use|with|default|sizeof|no|major|minor)$/i;

export function findEnums(library: Library, renamed: Record<string, string>): Enums {
  const enums: Enums = { all: [], claims: [], byEnum: new Map(), families: new Map(), byMember: new Map() };
  const add = (source: string, doc: string | undefined, items: Item[]): FacadeEnum => {
    const short = withoutTypeSuffix(
      words(afterPrefix(source, [...library.prefixes.types, ...library.prefixes.constants]) || source),
    );
    const full = withoutTypeSuffix(words(source));
    const created = { name: "", source, doc, flags: isFlags(source, items), members: nameMembers(items) };
    enums.all.push(created);
    for (const item of items) enums.byMember.set(item.source, created);
    enums.claims.push({
      source,
      choices: [pascalCase(short), pascalCase(short) + kindOf(short, created.flags), pascalCase(full)],
      fixed: Object.hasOwn(renamed, source) ? renamed[source] : undefined,
      configPath: ["names", source],
      take: (name) => {
        created.name = name;
      },
    });
    return created;
  };

  const loose = library.model.constants.flatMap(integerItem);
  for (const each of library.model.enums) {
    const items = each.enumerators
      .filter(({ name, value }) => library.constants.get(name) === value)
      .map(({ name, value, doc }) => ({ source: name, value, doc }));
    const source = each.typedefNames[0] ?? each.tag;
    if (!source) loose.push(...items);
    else if (items.length > 0) enums.byEnum.set(each, add(source, each.doc, items));
  }
  for (const [prefix, items] of familiesOf(
    loose.filter(({ source }) => !enums.byMember.has(source)),
    library,
  )) {
    const key = words(afterPrefix(prefix, library.prefixes.constants) || prefix).join(" ");
    enums.families.set(key, add(prefix, undefined, items));
  }
  return enums;
}

/** The enum that a C type is, or the family that its typedef is named like. */
export function enumOfType(type: CType, enums: Enums, { prefixes }: Library): FacadeEnum | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "enum") return enums.byEnum.get(resolved.enum);
  if (resolved.kind !== "integer" || type.kind !== "typedef" || !type.typedef.own) return undefined;
  const name = typedefChain(type)[0] as string;
  return familyNamed(withoutTypeSuffix(words(afterPrefix(name, prefixes.types) || name)).join(" "), enums);
}

export function familyNamed(phrase: string, { families }: Enums): FacadeEnum | undefined {
  if (phrase === "") return undefined;
  return families.get(phrase) ?? families.get(phrase.replace(/s$/, "")) ?? families.get(phrase.replace(/ flags?$/, ""));
}

function integerItem({ name, value, doc }: CConstant): Item[] {
  return value.kind === "integer" ? [{ source: name, value: value.value, doc }] : [];
}

/** Groups by the word after the library's prefix, and then by as many more words as the whole group shares. */
function familiesOf(items: Item[], { prefixes }: Library): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const rest = afterPrefix(item.source, prefixes.constants) ?? item.source;
    const word = /^[A-Za-z][A-Za-z\d]*(?=_.)/.exec(rest)?.[0];
    if (!word || NO_FAMILY.test(word)) continue;
    const key = item.source.slice(0, item.source.length - rest.length) + word;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  const position = new Map(items.map((item, index) => [item, index]));
  const isFamily = (group: Item[]): boolean => {
    const values = new Set(group.map(({ value }) => value));
    const adjacent = group.filter(
      (item, index) => position.get(item) === (position.get(group[index - 1] as Item) ?? -2) + 1,
    );
    // Two names may share a word by chance, unless they stand together and count from the start.
    const isEnough = values.size > 2 || (values.size === 2 && [...values].every((value) => value >= 0n && value <= 2n));
    return (
      isEnough && adjacent.length * 2 >= group.length && !group.some(({ source }) => /_(MAJOR|MINOR)\b/.test(source))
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

function nameMembers(items: Item[]): FacadeEnum["members"] {
  const head = sharedHead(items);
  // `FORMAT_8BIT` keeps a word, since a name cannot start with a digit.
  const lastWord = /[A-Za-z][A-Za-z\d]*_*$/.exec(head)?.[0] ?? head;
  const needsWord = items.some(({ source }) => /^\d/.test(source.slice(head.length)));
  const start = head.length - (needsWord ? lastWord.length : 0);
  return items.map((item) => ({ ...item, name: item.source.slice(start) }));
}

function isFlags(source: string, items: Item[]): boolean {
  const values = new Set(items.map(({ value }) => value));
  const bits = [...values].filter((value) => value > 0n && (value & (value - 1n)) === 0n);
  if (/flag|mask|bits/i.test(source)) return true;
  if (bits.length === 2 && !values.has(3n) && values.size === 2)
    return !values.has(0n) && /opt|perm|access/i.test(source);
  return (
    bits.length >= 3 &&
    bits.length * 2 > values.size &&
    !(values.has(3n) && values.size <= 5 && !bits.some((bit) => bit > 4n))
  );
}

/** The word that tells an enum from a class of its name. */
function kindOf(name: string[], flags: boolean): string {
  return flags ? "Flags" : name.at(-1) === "error" ? "Code" : "Type";
}
