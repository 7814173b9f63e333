// C enums and families of `#define`s, as typed groups of constants.

import type { CEnum, CType } from "../../c/model.js";
import { resolve } from "../../c/types.js";
import { namesOfFamily, readGroups } from "../../read/constants.js";
import * as lex from "../../read/lexicon/index.js";
import { withoutTypeSuffix } from "../../read/names/class-words.js";
import { wordsAfterPrefix } from "../../read/names/prefix.js";
import { pascalCase, Words, words } from "../../read/names/words.js";
import type { Library } from "./library.js";
import type { FacadeEnum } from "./model.js";
import type { Claim } from "./names/collisions.js";

export interface Enums {
  all: FacadeEnum[];
  claims: Claim[];
  byEnum: Map<CEnum, FacadeEnum>;
  /** Families by the words of their name after the library's prefix, joined by spaces. */
  families: Map<string, FacadeEnum>;
}

export function findEnums(library: Library, renamed: Record<string, string>): Enums {
  const enums: Enums = { all: [], claims: [], byEnum: new Map(), families: new Map() };
  const prefixes = [...library.prefixes.types, ...library.prefixes.constants];
  for (const { enum: declared, ...group } of readGroups(library.model, library.constants, library.prefixes)) {
    const { source, flags } = group;
    const created = { name: "", ...group };
    const short = withoutTypeSuffix(wordsAfterPrefix(source, prefixes));
    enums.all.push(created);
    if (declared) enums.byEnum.set(declared, created);
    else enums.families.set(wordsAfterPrefix(source, library.prefixes.constants).join(" "), created);
    // This word tells an enum from a class of its name.
    const kind = flags ? "Flags" : new Words(short).has(lex.ENDS_IN_ERROR) ? "Code" : "Type";
    enums.claims.push({
      source,
      choices: [pascalCase(short), pascalCase(short) + kind, pascalCase(withoutTypeSuffix(words(source)))],
      fixed: Object.hasOwn(renamed, source) ? renamed[source] : undefined,
      configPath: ["names", source],
      take: (name) => {
        created.name = name;
      },
    });
  }
  return enums;
}

/** The enum that a C type is, or the family that its typedef is named like. */
export function enumOfType(type: CType, enums: Enums, { prefixes }: Library): FacadeEnum | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "enum") return enums.byEnum.get(resolved.enum);
  if (resolved.kind !== "integer" || type.kind !== "typedef" || !type.typedef.own) return undefined;
  return familyNamed(new Words(withoutTypeSuffix(wordsAfterPrefix(type.typedef.name, prefixes.types))), enums);
}

export function familyNamed(name: Words, { families }: Enums): FacadeEnum | undefined {
  return name.isEmpty
    ? undefined
    : namesOfFamily(name)
        .map((each) => families.get(each))
        .find(Boolean);
}
