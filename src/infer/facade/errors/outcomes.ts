// The library's codes that the test for failure passes over, or throws for though they are no fault.

import type { CConstant, CEnum, CModel, CType } from "../../../c/model.js";
import { resolve } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { memoize, memoizeObject } from "../../../memoize.js";
import * as lex from "../../../read/lexicon/index.js";
import { firstPiece } from "../../../read/names/conventions.js";
import { Words, wordsOf } from "../../../read/names/words.js";
import type { Context, Draft, DraftParam } from "../context.js";
import type { Code, Test } from "../model.js";
import { isOrdinary } from "./codes.js";

interface Known {
  name: string;
  value: bigint;
  /** Without the library's prefix. */
  words: Words;
  /** It stands in an enum of statuses. */
  isListed: boolean;
  /** It says that there is no more. */
  isEnd: boolean;
}

function known(name: string, value: bigint, isListed: boolean): Known {
  const words = wordsOf(name.slice(firstPiece(name).length) || name);
  const isEnd = words.has(lex.NO_MORE_CODE) || (isListed && words.has(lex.END_CODE) && !words.has(lex.FAULT_CODE));
  return { name, value, isListed, words, isEnd };
}

/** The `#define`s on the lines that follow the code for success, as long as they go on as one list. */
function definesAfter(success: string | undefined, { constants }: CModel): CConstant[] {
  const start = constants.findIndex(({ name }) => name === success);
  if (start < 0) return [];
  const head = firstPiece(success as string);
  const seen = new Set<bigint>();
  const after = constants.slice(start);
  const end = after.findIndex(({ name, value, place }, at) => {
    const follows = at === 0 || place.line === (after[at - 1] as CConstant).place.line + 1;
    const isNew = value.kind === "integer" && seen.size < seen.add(value.value).size;
    return !follows || !isNew || !name.startsWith(head) || wordsOf(name).has(lex.NO_CODE);
  });
  return end < 0 ? after : after.slice(0, end);
}

const constantsOf = memoizeObject(({ model, constants, errors: { codes } }: Context): Known[] => {
  const listed = model.enums.find(({ enumerators }) => enumerators.some(({ name }) => name === codes?.success));
  const names = new Set((listed?.enumerators ?? definesAfter(codes?.success, model)).map(({ name }) => name));
  const isPossible = (name: string) => names.has(name) || wordsOf(name).has(lex.MAY_BE_A_CODE);
  return flatMapped([...constants], ([name, value]) =>
    value && isPossible(name) ? known(name, value, names.has(name)) : [],
  );
});

const enumeratorsIn = memoizeObject(({ constants }: Context) =>
  memoize(({ enumerators }: CEnum): Known[] =>
    enumerators.flatMap(({ name, value }) => (constants.get(name) === value ? known(name, value, true) : [])),
  ),
);

function codesFor(type: CType, context: Context): Known[] {
  const resolved = resolve(type);
  return resolved.kind === "enum" ? enumeratorsIn(context)(resolved.enum) : constantsOf(context);
}

const endsAmong = memoizeObject((codes: Known[]) =>
  codes.filter((code) => code.isEnd || code.words.has(lex.ABSENT_CODE)),
);

const faultsAmong = memoizeObject((codes: Known[]) =>
  codes
    .filter(
      ({ value, isEnd, isListed, name, words }) =>
        value > 0n && (isEnd || (isListed ? !isOrdinary(name) : words.has(lex.STARTS_AS_FAULT))),
    )
    .sort((a, b) => Number(a.value - b.value)),
);

function reads({ words, params }: Draft): boolean {
  const walks = ({ role }: DraftParam): boolean =>
    role?.kind === "handle" && new Words(role.class.spellings.flat()).has(lex.WALKER);
  return words.has(lex.ITERATES) || words.has(lex.READS_ON) || (words.has(lex.GIVES) && params.some(walks));
}

/** The lowest and the highest of the positive codes that a dropped status must not hide. */
export function positiveFaults(draft: Draft): [Code, Code] | undefined {
  const { constants, errors } = draft.context;
  const ordinary = errors.codes?.ordinary.filter((name) => !errors.codes?.ends.includes(name)) ?? [];
  const isTaken = ({ value }: Known): boolean => ordinary.some((name) => constants.get(name) === value);
  const faults = faultsAmong(codesFor(draft.fn.type.result, draft.context)).filter(
    (code) => (!code.isEnd || reads(draft)) && !isTaken(code),
  );
  return faults[0] && [faults[0].name, (faults.at(-1) as Known).name];
}

/** The codes with which a function that reads on says that there is no more, and for which it throws. */
export function thrownEnds(draft: Draft, test: Test): Code[] {
  const { constants } = draft.context;
  const valueOfCode = (code: Code): bigint => (typeof code === "string" ? (constants.get(code) ?? 0n) : BigInt(code));
  const throwsFor = (value: bigint): boolean => {
    if (test.kind === "noneOf") return !test.codes.map(valueOfCode).includes(value);
    if (test.kind === "oneOf") return test.codes.map(valueOfCode).includes(value);
    if (test.kind !== "negative") return false;
    return (
      value < 0n ||
      (test.orWithin !== undefined && value >= valueOfCode(test.orWithin[0]) && value <= valueOfCode(test.orWithin[1]))
    );
  };
  const configured = draft.override.ends?.filter(
    (code) => typeof code === "number" || constants.get(code) !== undefined,
  );
  if (configured)
    return configured.length === draft.override.ends?.length
      ? configured.filter((code) => throwsFor(valueOfCode(code)))
      : [];
  const { comment } = draft.reading;
  const said = comment.isOwn ? comment.outcome.captures(lex.RESULT_FOR_NOTHING).map((code) => Number(code) || 0) : [];
  const thrown = [...new Set(said)].filter((code) => throwsFor(BigInt(code)));
  if (thrown.length > 0) return thrown;
  if (!reads(draft)) {
    const named = comment.isOwn
      ? draft.context.errors.codes?.ends.filter((code) => comment.body.mentions(code) || comment.result.mentions(code))
      : [];
    return named?.filter((code) => throwsFor(valueOfCode(code))) ?? [];
  }
  const ends = endsAmong(codesFor(draft.fn.type.result, draft.context));
  // A library with a code for the end means something else by "not found".
  const hasEnd = ends.some(({ isEnd }) => isEnd) || Boolean(draft.context.errors.codes?.ends.length);
  const isCursor = draft.words.has(lex.GETS) || (draft.words.has(lex.ITERATES) && !hasEnd);
  const meant = isCursor ? ends : ends.filter(({ isEnd }) => isEnd);
  return meant.filter(({ value }) => throwsFor(value)).map(({ name }) => name);
}
