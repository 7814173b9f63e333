// Names everything, once it is known what there is.

import { InputError, inConfig } from "../../../diagnostics.js";
import { handleName } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { afterPrefix, wordsAfterPrefix } from "../../../read/names/prefix.js";
import { camelCase, words } from "../../../read/names/words.js";
import {
  RESERVED_AT_TOP,
  RESERVED_ON_CLASSES,
  RESERVED_ON_OBJECTS,
  TYPE_KEYWORDS,
} from "../../../text/reserved-words.js";
import { didYouMean } from "../../../text/suggest.js";
import { givesCountedText } from "../bytes-twin.js";
import { isVisible, returnedParams } from "../call.js";
import type { Context } from "../context.js";
import type { Facade, FacadeClass, Field, Member, Param } from "../model.js";
import { lendsStorage } from "../setter-twin.js";
import { type Claim, type ClassClaims, settleNames } from "./collisions.js";
import { isNamedAfter, memberWords, wordsAfterSharedStart } from "./member-words.js";

const TO_STRING = "toString";

/** The config's name for something, if it gives one. Asking is what makes the key a known one. */
type Renaming = (key: string) => string | undefined;

/** Where names could collide, classes choose first, then enums, functions, constants, and last what derives from them. */
export function nameEverything(
  facade: Facade,
  classClaims: ClassClaims,
  context: Context,
  renamed: Record<string, string>,
): void {
  const known = facade.enums.map(({ source }) => source);
  const byKey = new Map(Object.entries(renamed));
  const renaming: Renaming = (key) => {
    known.push(key);
    return byKey.get(key);
  };
  const top = new Set([...RESERVED_AT_TOP, ...TYPE_KEYWORDS]);
  for (const claims of [classClaims.own, context.enums.claims, classClaims.foreign]) settleNames(claims, top);
  for (const keyword of TYPE_KEYWORDS) top.delete(keyword);
  nameMembers(facade.functions.filter(isEarly), undefined, top, context);
  settleNames(makerClaims(facade, context, renaming), top);
  settleNames(constantClaims(facade, context, renaming), top);
  settleNames(asyncClaims(facade.functions.filter(isEarly), facade), top);
  settleNames(facade.classes.flatMap(fieldsInterfaceClaim), top);
  nameLate(facade.functions, undefined, top, facade, context);
  nameBytesTwins(facade.functions, top);
  nameSetterTwins(facade.functions, top);
  settleNames(classClaims.last ?? [], new Set([...top, ...TYPE_KEYWORDS]));
  for (const owner of facade.classes) nameInsideClass(owner, facade, context, renaming);

  if (byKey.size === 0) return;
  const keys = new Set(known);
  const unknown = [...byKey.keys()].find((key) => !keys.has(key));
  if (unknown === undefined) return;
  throw new InputError({
    ...inConfig(["names", unknown], "there is no such enum, family of constants, constant or field"),
    hint: didYouMean(unknown, keys) ?? "Classes are renamed under `classes` and functions under `functions`.",
  });
}

function nameInsideClass(owner: FacadeClass, facade: Facade, context: Context, renaming: Renaming): void {
  const taken = { method: new Set(RESERVED_ON_OBJECTS), static: new Set(RESERVED_ON_CLASSES) };
  if (owner.members.some((member) => isToString(member, owner, context))) taken.method.delete(TO_STRING);
  for (const kind of ["method", "static"] as const) {
    const members = owner.members.filter((member) => member.kind === kind && isEarly(member));
    nameMembers(members, owner, taken[kind], context);
    settleNames(asyncClaims(members, facade), taken[kind]);
  }
  const fields = owner.fields
    .filter(({ isTwin }) => !isTwin)
    .map((each) => {
      const source = each.field.name;
      const name = camelCase(words(source));
      const key = `${handleName(owner.type)}.${source}`;
      return claim(each, source, [name, `${name}Field`], renaming(key), ["names", key]);
    });
  settleNames(fields, taken.method.add(TO_STRING));
  for (const kind of ["method", "static"] as const) {
    const members = owner.members.filter((member) => member.kind === kind);
    nameLate(members, owner, taken[kind], facade, context);
    nameBytesTwins(members, taken[kind]);
    nameSetterTwins(members, taken[kind]);
  }
  const lists = owner.fields.filter(({ isTwin }) => isTwin);
  const listName = ({ field, isBytes }: Field): string =>
    camelCase([...words(field.name), isBytes ? "bytes" : "array"]);
  settleNames(
    lists.map((each) => claim(each, listName(each), [], undefined)),
    taken.method,
  );
}

const isEarly = ({ isLate }: Member): boolean => !isLate;

function nameLate(
  members: Member[],
  owner: FacadeClass | undefined,
  taken: Set<string>,
  facade: Facade,
  context: Context,
): void {
  const late = members.filter(({ isLate }) => isLate);
  nameMembers(late, owner, taken, context);
  settleNames(asyncClaims(late, facade), taken);
}

function nameSetterTwins(members: Member[], taken: Set<string>): void {
  const claims = members
    .filter(({ call, forwardsTo }) => !forwardsTo && lendsStorage(call))
    .map((member): Claim => {
      const name = words(member.name).filter((word) => !lex.JUST_GET.has(word));
      const choices = [camelCase(["set", ...name]), camelCase(["overwrite", ...name])];
      const take = (chosen: string): void => {
        member.setterName = chosen;
      };
      return { source: choices[1] as string, choices, take };
    });
  settleNames(claims, taken);
}

/** They choose last of all, so that they displace nothing. */
function nameBytesTwins(members: Member[], taken: Set<string>): void {
  const twinned = members.filter(({ call }) => givesCountedText(call));
  const claimOf = (member: Member, key: "bytesName" | "bytesAsyncName", choices: string[]): Claim => ({
    source: choices.at(-1) as string,
    choices,
    take: (name) => {
      member[key] = name;
    },
  });
  const claims = twinned.map((each) => claimOf(each, "bytesName", [`${each.name}Bytes`, `${each.name}AsBytes`]));
  settleNames(claims, taken);
  const waiting = twinned.filter(({ asyncName }) => asyncName);
  settleNames(
    waiting.map((each) => claimOf(each, "bytesAsyncName", [`${each.bytesName}Async`])),
    taken,
  );
}

/** A deprecated function chooses late, so that it never displaces the one that replaced it. */
function nameMembers(members: Member[], owner: FacadeClass | undefined, taken: Set<string>, context: Context): void {
  const waits = ({ call: { function: fn } }: Member): boolean =>
    fn.deprecated !== undefined && context.overrides.function(fn).name === undefined;
  for (const group of [members.filter((member) => !waits(member)), members.filter(waits)]) {
    const claims = group.map((member) => memberClaim(member, owner, context));
    settleNames(claims, taken);
  }
}

function makerClaims({ callbackMakers }: Facade, { prefixes }: Context, renaming: Renaming): Claim[] {
  return callbackMakers.map((maker) => {
    const { name } = maker.typedef;
    return claim(maker, name, [wordsAfterPrefix(name, prefixes.types), words(name)].map(camelCase), renaming(name));
  });
}

function constantClaims({ constants }: Facade, { prefixes }: Context, renaming: Renaming): Claim[] {
  return constants.map((constant) => {
    const { name } = constant.source;
    return claim(constant, name, [afterPrefix(name, prefixes.constants) || name], renaming(name));
  });
}

function fieldsInterfaceClaim(owner: FacadeClass): Claim[] {
  if (owner.construction?.kind !== "fields" || !owner.fields.some(({ write }) => write)) return [];
  const take = (name: string): void => {
    owner.fieldsName = name;
  };
  return [{ source: `${owner.name}Fields`, choices: [], take }];
}

function claim(
  target: { name: string },
  source: string,
  choices: string[],
  fixed: string | undefined,
  configPath = ["names", source],
): Claim {
  const take = (name: string): void => {
    target.name = name;
  };
  return { source, choices, fixed, configPath, take };
}

function memberClaim(member: Member, owner: FacadeClass | undefined, context: Context): Claim {
  const fn = member.call.function;
  const unprefixed = wordsAfterPrefix(fn.name, context.prefixes.functions);
  const short = owner ? memberWords(fn, owner, context.prefixes) : unprefixed;
  const fallback = member.kind === "static" ? ["create"] : unprefixed;
  const isAboutProduct = member.forwardsTo && isNamedAfter(fn, member.forwardsTo.class, context.prefixes);
  const clipped = owner && !isAboutProduct && wordsAfterSharedStart(fn, owner, context.prefixes);
  // A name that only starts like its class waits a round, so that it never displaces one that is named after it.
  const first = clipped ? [[], clipped] : [short.length > 0 ? short : fallback];
  const choices = [...first, unprefixed, words(fn.name)].map(camelCase);
  // The config's name was released for the former form, which may stand in the same class.
  const { name } = context.overrides.function(fn);
  const isTaken = member.isLate && owner?.members.some((other) => other.kind === member.kind && other.name === name);
  return claim(member, fn.name, choices, isTaken ? undefined : name, ["functions", fn.name, "name"]);
}

/** JavaScript calls `toString` with no arguments and wants a string, so only such a method may have that name. */
function isToString(member: Member, owner: FacadeClass, { prefixes }: Context): boolean {
  const { call, kind, receiver } = member;
  if (kind !== "method" || call.result?.kind !== "string" || returnedParams(call).length > 0) return false;
  const isNeeded = ({ role }: Param, index: number): boolean =>
    index !== receiver && isVisible(role) && !("nullable" in role && role.nullable);
  return camelCase(memberWords(call.function, owner, prefixes)) === TO_STRING && !call.params.some(isNeeded);
}

function asyncClaims(members: Member[], { bindings }: Facade): Claim[] {
  return members
    .filter(({ call }) => bindings.async.has(call.function))
    .map((member) => ({
      source: `${member.name}Async`,
      choices: [],
      take: (name) => {
        member.asyncName = name;
      },
    }));
}
