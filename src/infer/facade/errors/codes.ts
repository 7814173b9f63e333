// Sets of status codes: which member means success, which are ordinary outcomes, and which are errors.

import type { CEnum } from "../../../c/model.js";
import { flatMapped } from "../../../flat-mapped.js";
import * as lex from "../../../read/lexicon/index.js";
import { firstPiece } from "../../../read/names/conventions.js";
import { afterPrefix } from "../../../read/names/prefix.js";
import { wordsOf } from "../../../read/names/words.js";
import type { Library } from "../library.js";

export interface Codes {
  success: string;
  successValue: bigint;
  /** Outcomes that are no failure, such as "a row is ready". */
  ordinary: string[];
  /** Those of the ordinary ones that mean there is nothing more. */
  ends: string[];
  /** Most errors are below zero, so that a positive result can be a value. */
  negative: boolean;
  /** There are enough errors for the code to say what went wrong. */
  descriptive: boolean;
}

interface Constant {
  name: string;
  value: bigint;
}

export function codesOfEnum({ name, typedefNames, enumerators }: CEnum, library: Library): Codes | undefined {
  const exported = enumerators.filter((each) => library.constants.get(each.name) === each.value);
  const success = exported.find((each) => wordsOf(each.name).has(lex.SUCCESS_CODE));
  const named = [name, ...typedefNames].some((each) => wordsOf(each).has(lex.STATUS_TYPE));
  const evident = named || exported.some((each) => wordsOf(each.name).has(lex.FAULT_CODE));
  return success && evident && exported.length > 1 ? classify(success, exported) : undefined;
}

/** The codes that the library's `int` results use: those that follow its plainest `…_OK`. */
export function codesOfLibrary(library: Library): Codes | undefined {
  const defines = flatMapped(library.model.constants, ({ name, value }) =>
    value.kind === "integer" ? [{ name, value: value.value }] : [],
  );
  const runs = [defines, ...library.model.enums.filter(({ own }) => own).map(({ enumerators }) => enumerators)];
  for (const run of runs) {
    const start = run.findIndex(({ name, value }) => value === 0n && isLibraryWide(name, library));
    const success = run[start];
    if (!success || !library.constants.has(success.name)) continue;
    const head = firstPiece(success.name);
    const seen = new Set<bigint>();
    const after = run.slice(start).filter(({ name }) => library.constants.has(name));
    // Flags and limits often follow. They start over, or turn from negative to positive.
    const end = after.findIndex(({ name, value }, index) => {
      const turns = value > 0n && (after[index - 1]?.value ?? 0n) < 0n && !isOrdinary(name);
      return turns || !name.startsWith(head) || seen.size === seen.add(value).size;
    });
    const members = end < 0 ? after : after.slice(0, end);
    if (members.length > 1) return classify(success, members);
  }
  return undefined;
}

function classify(success: Constant, members: Constant[]): Codes {
  const others = members.filter(({ value }) => value !== success.value);
  // Where success is not the first code, those before it that name no fault are steps on the way to it.
  const isStep = ({ name, value }: Constant): boolean =>
    value > 0n && value < success.value && !wordsOf(name).has(lex.FAULT_CODE);
  const ordinary = others.filter((each) => isOrdinary(each.name) || isStep(each));
  const ends = ordinary.filter(({ name }) => wordsOf(name).has(lex.END_CODE));
  const errors = others.filter((each) => !ordinary.includes(each));
  return {
    success: success.name,
    successValue: success.value,
    ordinary: ordinary.map(({ name }) => name),
    ends: ends.map(({ name }) => name),
    negative: errors.filter(({ value }) => value < 0n).length * 2 > errors.length,
    descriptive: errors.length > 1,
  };
}

export function isOrdinary(name: string): boolean {
  const words = wordsOf(name);
  return (
    [lex.SUCCESS_CODE, lex.ORDINARY_CODE, lex.END_CODE].some((term) => words.has(term)) && !words.has(lex.FAULT_CODE)
  );
}

/** `CONNECTION_OK` is about connections only. */
function isLibraryWide(name: string, { prefixes }: Library): boolean {
  return wordsOf(afterPrefix(name, prefixes.constants) ?? name).has(lex.PLAIN_SUCCESS);
}

/** A library may have no code for success, but a list of errors that are all negative. */
export function hasNegativeErrors({ model }: Library): boolean {
  return model.enums.some(
    ({ own, name, enumerators }) =>
      own && wordsOf(name).has(lex.HAS_ERR) && enumerators.length > 2 && enumerators.every(({ value }) => value < 0n),
  );
}
