// Takes shared pieces off the names that were released with them. The released name stays, as a deprecated one.

import type { CFunction } from "../../../c/model.js";
import { groupBy } from "../../../group-by.js";
import { handleName } from "../../../read/handle-type.js";
import { sharedSuffix, wholePrefix, withoutAffixes, wordsAfterWhole } from "../../../read/names/affixes.js";
import { hasRunAt } from "../../../read/names/class-words.js";
import { type Prefixes, wordsAfterPrefix } from "../../../read/names/prefix.js";
import { camelCase, pascalCase, words } from "../../../read/names/words.js";
import { isIdentifier } from "../../../text/identifier.js";
import { RESERVED_ON_CLASSES } from "../../../text/reserved-words.js";
import { type Context, classOf } from "../context.js";
import type { Facade, FacadeClass, FacadeEnum, Member } from "../model.js";
import { memberWords } from "./member-words.js";
import type { Mending } from "./model.js";
import { namesOf, takenAtTop, takenOnObjects } from "./taken.js";

interface Renamable {
  name: string;
  formerName?: string | undefined;
}

/** `moving` are the methods that get a better place instead. */
export function mendNames(
  facade: Facade,
  moving: ReadonlyMap<Member, unknown>,
  context: Context,
  renamed: Record<string, string>,
): Mending {
  const functions = [...context.functions.values()];
  const [prefix] = context.prefixes.functions;
  const names = [...functions, ...context.model.unselected].map(({ name }) => name);
  const whole = prefix === undefined ? undefined : wholePrefix(prefix, names);
  const fragment = whole ? words(whole.slice(prefix?.length)) : [];
  const suffixes = suffixesOf(facade, context);
  const mending = mendingOf(whole, fragment, suffixes, context.prefixes);
  const declared = new Set(context.enums.byEnum.values());
  for (const each of facade.enums) mendMembers(each, declared.has(each));
  if (!whole && suffixes.size === 0) return mending;

  const mendAll = (members: Member[], owner: FacadeClass | undefined, taken: Set<string>): void => {
    const better = ({ call: { function: fn }, kind }: Member): string | undefined => {
      const name = context.overrides.function(fn).name === undefined ? mending(fn, owner) : undefined;
      return name === "" && kind === "static" ? "create" : name;
    };
    for (const member of rename(members, better, taken)) renameTwins(member, taken);
  };
  const top = takenAtTop(facade);
  if (whole) {
    const shortened = (source: string, { name }: Renamable): string | undefined =>
      wordsAfterWhole(source, whole) && hasRunAt(words(name), fragment, 0)
        ? pascalCase(words(name).slice(fragment.length))
        : undefined;
    const classes = facade.classes.filter(({ type }) => context.overrides.class(type).name === undefined);
    for (const owner of rename(classes, (each) => shortened(handleName(each.type), each), top))
      renameFields(owner, top);
    const enums = facade.enums.filter(({ source }) => !Object.hasOwn(renamed, source));
    rename(enums, (each) => shortened(each.source, each), top);
  }
  mendAll(facade.functions, undefined, top);
  for (const owner of facade.classes) {
    const statics = owner.members.filter(({ kind }) => kind === "static");
    const methods = owner.members.filter((each) => each.kind === "method" && !moving.has(each));
    mendAll(statics, owner, new Set([...RESERVED_ON_CLASSES, ...statics.flatMap(namesOf)]));
    mendAll(methods, owner, takenOnObjects(owner));
  }
  return mending;
}

/** A family is the functions that take the same class first, or the whole library. */
function suffixesOf({ functions, classes }: Facade, context: Context): Map<CFunction, string> {
  const all = [
    ...new Set([functions, ...classes.map(({ members }) => members)].flat().map(({ call }) => call.function)),
  ];
  const byClass = groupBy(all, ({ type: { params } }) => params[0] && classOf(params[0].type, context));
  const suffixes = new Map<CFunction, string>();
  for (const family of [all, ...byClass.values()]) {
    const suffix = sharedSuffix(
      family.map(({ name }) => name),
      family === all,
    );
    if (suffix) for (const fn of family) if (words(fn.name).at(-1) === suffix) suffixes.set(fn, suffix);
  }
  return suffixes;
}

function mendingOf(
  whole: string | undefined,
  fragment: string[],
  suffixes: Map<CFunction, string>,
  plain: Prefixes,
): Mending {
  const longer = whole ? { ...plain, functions: [whole, ...plain.functions] } : plain;
  const shortened = (run: string[]): string[] => (hasRunAt(run, fragment, 0) ? run.slice(fragment.length) : run);
  return (fn, owner) => {
    const isCut = whole !== undefined && wordsAfterWhole(fn.name, whole) !== undefined;
    if (!isCut && !suffixes.has(fn)) return undefined;
    const prefixes = isCut ? longer : plain;
    const spellings = owner?.spellings.map(shortened).filter((run) => run.length > 0) ?? [];
    const parts = owner
      ? memberWords(fn, isCut ? { ...owner, spellings } : owner, prefixes)
      : wordsAfterPrefix(fn.name, prefixes.functions);
    return camelCase(parts.at(-1) === suffixes.get(fn) ? parts.slice(0, -1) : parts);
  };
}

/** Gives those that it renames. A name that is taken, or that two want, goes to neither. */
function rename<T extends Renamable>(all: T[], better: (each: T) => string | undefined, taken: Set<string>): T[] {
  const changed: T[] = [];
  for (const [name, [only, rival]] of groupBy(all, better)) {
    if (!only || rival || !isIdentifier(name) || taken.has(name)) continue;
    taken.add(name);
    only.formerName = only.name;
    only.name = name;
    changed.push(only);
  }
  return changed;
}

function renameTwins(member: Member, taken: Set<string>): void {
  const { name, formerName = "" } = member;
  for (const key of ["asyncName", "bytesName", "bytesAsyncName"] as const) {
    const old = member[key];
    const better = old?.startsWith(formerName) ? name + old.slice(formerName.length) : undefined;
    if (!better || taken.has(better)) continue;
    taken.add(better);
    member[key] = better;
    if (key === "asyncName") member.formerAsyncName = old;
  }
}

function renameFields(owner: FacadeClass, taken: Set<string>): void {
  const better = `${owner.name}Fields`;
  if (!owner.fieldsName || taken.has(better)) return;
  taken.add(better);
  owner.formerFieldsName = owner.fieldsName;
  owner.fieldsName = better;
}

function mendMembers({ members, source }: FacadeEnum, isDeclared: boolean): void {
  const names = members.map(({ name }) => name);
  const better = withoutAffixes(names, source, isDeclared);
  if (better.every((name, at) => name === names[at])) return;
  const byMember = new Map(members.map((each, at) => [each, better[at]]));
  rename(members, (each) => byMember.get(each), new Set(names));
}
