// Names everything, once it is known what there is.
import { InputError } from "../../../diagnostics.js";
import { didYouMean } from "../../../text/suggest.js";
import { handleName } from "../../handle-type.js";
import { camelCase, words } from "../../words.js";
import type { Context } from "../context.js";
import type { Facade, FacadeClass, Member } from "../model.js";
import {
  type Claim,
  type ClassClaims,
  RESERVED_AT_TOP,
  RESERVED_ON_CLASSES,
  RESERVED_ON_OBJECTS,
  settleNames,
  TYPE_KEYWORDS,
} from "./collisions.js";
import { isNamedAfter, memberWords, wordsAfterSharedStart } from "./member-words.js";
import { afterPrefix, wordsAfterPrefix } from "./prefix.js";

/** Where names could collide, classes choose first, then enums, functions, constants, and last what derives from them. */
export function nameEverything(
  facade: Facade,
  classClaims: ClassClaims,
  context: Context,
  renamed: Record<string, string>,
): void {
  const known = new Set(facade.enums.map(({ source }) => source));
  const fixedName = (key: string): string | undefined => {
    known.add(key);
    return Object.hasOwn(renamed, key) ? renamed[key] : undefined;
  };
  const top = new Set([...RESERVED_AT_TOP, ...TYPE_KEYWORDS]);
  settleNames(classClaims.own, top);
  settleNames(context.enums.claims, top);
  settleNames(classClaims.foreign, top);
  for (const keyword of TYPE_KEYWORDS) top.delete(keyword);
  settleNames(
    facade.functions.map((member) => memberClaim(member, undefined, context)),
    top,
  );
  const makers = facade.callbackMakers.map((maker) => {
    const { name } = maker.typedef;
    return claim(
      maker,
      name,
      [wordsAfterPrefix(name, context.prefixes.types), words(name)].map(camelCase),
      fixedName(name),
    );
  });
  settleNames(makers, top);
  const constants = facade.constants.map((constant) => {
    const { name } = constant.source;
    return claim(constant, name, [afterPrefix(name, context.prefixes.constants) || name], fixedName(name));
  });
  settleNames(constants, top);
  settleNames(asyncClaims(facade.functions, facade), top);

  for (const owner of facade.classes) {
    const onObjects = new Set(RESERVED_ON_OBJECTS);
    for (const [kind, taken] of [
      ["method", onObjects],
      ["static", new Set(RESERVED_ON_CLASSES)],
    ] as const) {
      const members = owner.members.filter((member) => member.kind === kind);
      settleNames(
        members.map((member) => memberClaim(member, owner, context)),
        taken,
      );
      settleNames(asyncClaims(members, facade), taken);
    }
    const fields = owner.fields.map((field) => {
      const name = camelCase(words(field.field.name));
      return claim(
        field,
        field.field.name,
        [name, `${name}Field`],
        fixedName(`${handleName(owner.type)}.${field.field.name}`),
      );
    });
    settleNames(fields, onObjects);
  }
  const withFields = facade.classes.filter(
    ({ construction, fields }) => construction?.kind === "fields" && fields.some(({ write }) => write),
  );
  const interfaces = withFields.map(
    (owner): Claim => ({
      source: `${owner.name}Fields`,
      choices: [],
      take: (name) => {
        owner.fieldsName = name;
      },
    }),
  );
  settleNames(interfaces, top);

  for (const key of Object.keys(renamed).filter((each) => !known.has(each))) {
    throw new InputError({
      message: `names.${key} in the config: there is no such enum, family of constants, constant or field`,
      hint: didYouMean(key, known) ?? "Classes are renamed under `classes` and functions under `functions`.",
    });
  }
}

function claim(target: { name: string }, source: string, choices: string[], fixed: string | undefined): Claim {
  const take = (name: string): void => {
    target.name = name;
  };
  return { source, choices, fixed, take };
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
  return claim(member, fn.name, choices, context.overrides.function(fn).name);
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
