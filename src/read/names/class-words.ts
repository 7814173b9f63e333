// The words that name a class, and those that stand for it in function names.

import type { CFunction, CModel } from "../../c/model.js";
import { pointee, resolve } from "../../c/types.js";
import { type HandleType, handleName, handleTypeOf, isRecord } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import { afterPrefix, type Prefixes, wordsAfterPrefix } from "./prefix.js";
import { words } from "./words.js";

export interface ClassWords {
  /** Without the library's prefix. */
  short: string[];
  full: string[];
  spellings: string[][];
}

export function withoutTypeSuffix(parts: string[]): string[] {
  const end = parts.findLastIndex((word) => !lex.TYPE_SUFFIX.has(word));
  return end < 0 ? parts.slice(0, 1).filter((word) => word.length > 2) : parts.slice(0, end + 1);
}

/** The typedefs that reach each handle type through a pointer or an array of one, such as `gzFile` and `mpz_t`. */
export function indirectNames(model: CModel): Map<HandleType, string[]> {
  const names = new Map<HandleType, string[]>();
  for (const { name, type } of model.typedefs) {
    const resolved = resolve(type);
    const target = resolved.kind === "array" && resolved.length === 1 ? resolved.of : pointee(type);
    const handle = target && handleTypeOf({ kind: "pointer", to: target });
    if (handle && isRecord(handle)) names.set(handle, [...(names.get(handle) ?? []), name]);
  }
  return names;
}

export function classWords(
  type: HandleType,
  facts: { aliases: string[]; users: CFunction[]; releasers: CFunction[]; prefixes: Prefixes },
): ClassWords {
  const { aliases, users, releasers, prefixes } = facts;
  const shortOf = (name: string): string[] => withoutTypeSuffix(words(afterPrefix(name, prefixes.types) ?? name));
  const names = [...(isRecord(type) ? type.typedefNames : [type.name]), ...aliases, handleName(type)];
  const uses = (name: string): number => {
    const run = shortOf(name);
    return users.filter((fn) => indexOfRun(wordsAfterPrefix(fn.name, prefixes.functions), run) >= 0).length;
  };
  // The first name stands unless the functions never use it.
  const first = names[0] as string;
  const usable = names.length === 2 || shortOf(first).length === 0 || uses(first) > 0;
  const name = usable ? first : names.reduce((best, other) => (uses(other) > uses(best) ? other : best));

  const full = withoutTypeSuffix(words(name));
  const stem = sharedStem(releasers, prefixes);
  const own = shortOf(name);
  // `CURLM` has no words of its own, but its functions call it `multi`.
  const glued = own.length === 1 && prefixes.functions.some((prefix) => own[0]?.startsWith(prefix.toLowerCase()));
  const short = (own.length === 0 || (glued && /^[A-Z]+$/.test(name))) && stem.length > 0 ? stem : own;
  const spellings = [
    own.length > 0 ? words(afterPrefix(name, prefixes.types) ?? name) : [],
    own,
    stem,
    own.length > 1 ? [own.join("")] : [],
  ].filter((each) => each.length > 0);
  return { short: short.length > 0 ? short : full, full, spellings: spellings.sort((a, b) => b.length - a.length) };
}

/** Where `run` stands in `parts`, or -1. */
export function indexOfRun(parts: readonly string[], run: readonly string[]): number {
  const first = run[0] as string;
  for (let start = parts.indexOf(first); start >= 0; start = parts.indexOf(first, start + 1)) {
    if (hasRunAt(parts, run, start)) return start;
  }
  return -1;
}

export function hasRunAt(parts: readonly string[], run: readonly string[], start: number): boolean {
  for (let offset = 0; offset < run.length; offset++) if (parts[start + offset] !== run[offset]) return false;
  return run.length > 0;
}

function sharedStem(releasers: CFunction[], prefixes: Prefixes): string[] {
  const stems = releasers.map(({ name }) => {
    const parts = wordsAfterPrefix(name, prefixes.functions);
    const stem = parts.filter((word) => !lex.NOT_OF_CLASS.pattern.test(word));
    return stem.length < parts.length ? stem : [];
  });
  return new Set(stems.map(String)).size === 1 ? (stems[0] as string[]) : [];
}

/** `gzread` on a `gzFile` that `gzclose` releases is `read`. */
export function withoutGluedHead(parts: string[], head = "", releaser = ""): string[] {
  const first = parts[0] ?? "";
  const habit = head.length > 1 && releaser.startsWith(head) && /[a-z]/.test(releaser.charAt(head.length));
  return habit && first.startsWith(head) && first !== head ? parts.with(0, first.slice(head.length)) : parts;
}
