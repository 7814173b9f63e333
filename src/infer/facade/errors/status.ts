// Whether an integer result is a status, and which of its values mean failure.

import { amended } from "../../../amended.js";
import { pointee, resolve, shownAbi, typedefChain } from "../../../c/types.js";
import type { Failure } from "../../../config/options.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { memoizeObject } from "../../../memoize.js";
import { isIntegral, isSigned, isSpelled } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { type Words, wordsOf } from "../../../read/names/words.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Context, Draft, DraftParam } from "../context.js";
import { guessAboutCall } from "../guess.js";
import type { Code, Test } from "../model.js";
import type { Codes } from "./codes.js";
import { positiveFaults } from "./outcomes.js";

export interface Status {
  test: Test;
  /** The result says more than "it worked", so it is returned. */
  informative: boolean;
  /** The codes that mean there is nothing more to give. */
  ends?: Code[];
  errno?: boolean;
  /** The result says that it failed but not why. */
  vague?: boolean;
  /** Only the shape of the function says that it is a status. */
  isGuess?: boolean;
}

const ZERO_FAILS: Status = { test: { kind: "oneOf", codes: [0] }, informative: false, vague: true };
const NONZERO_FAILS: Status = { test: { kind: "noneOf", codes: [0] }, informative: false };
const NEGATIVE_FAILS: Status = { test: { kind: "negative" }, informative: true };

export function statusOf(draft: Draft): Status | undefined {
  const { fn, override, context, words } = draft;
  const { errors } = context;
  const type = fn.type.result;
  if (override.fails === "invalid") return undefined;
  if (override.fails && !isIntegral(type)) {
    throw new InputError({
      ...inConfig(["functions", fn.name, "fails"], "its result is not an integer"),
      place: fn.place,
      hint: "Whether a NULL result throws is set by `result: { nullable }`.",
    });
  }
  if (override.fails !== undefined) return override.fails ? configured(override.fails, draft) : undefined;
  if (errors.disabled || !isIntegral(type) || fn === errors.test) return undefined;
  const fills = draft.params.some(({ role }) => role?.kind === "out" || role?.kind === "outStruct");
  if (!fills && (onlyAsks(words) || isGetter(draft))) return undefined;
  const evident = byType(draft) ?? byComment(draft, fills);
  const inferred = evident ?? byShape(draft, fills) ?? (draft.closes && isSigned(type) ? NEGATIVE_FAILS : undefined);
  if (!inferred && !errors.configured && !fills && mayFailToAnswer(draft)) return guessed(NEGATIVE_FAILS, draft);
  if (!errors.configured) return inferred && withPositiveFaults(evident ?? guessed(inferred, draft), draft);
  const likely =
    inferred !== undefined ||
    (shownAbi(type) === "i32" && (fills || words.has(lex.ACTION)) && !words.has(lex.GIVES_VALUE));
  return likely ? configured(errors.configured, draft) : undefined;
}

/** The -1 of `exists(table, key)` must not become `true`. */
function mayFailToAnswer({ fn, words, params, context, override }: Draft): boolean {
  const { result } = fn.type;
  if (!words.has(lex.PREDICATE) || result.kind !== "integer" || shownAbi(result) !== "i32" || override.result?.as)
    return false;
  const searches =
    words.has(lex.LOOKS_FOR) || (params.length > 1 && params.some(({ role }) => role?.kind === "string"));
  const isOfHandle = params.some(({ role }) => role?.kind === "handle" && !role.class.valueLike);
  return (searches || (context.errors.negative && isOfHandle)) && !hasNegativeTruth(context);
}

const hasNegativeTruth = memoizeObject(({ constants }: Context) =>
  [...constants].some(([name, value = 0n]) => value < 0n && wordsOf(name).has(lex.TRUE_VALUE)),
);

function guessed(status: Status, draft: Draft): Status {
  const { test } = status;
  const [assumes, fails]: [string, Failure] =
    test.kind === "noneOf"
      ? [`any result but ${test.codes.map((code) => `\`${code}\``).join(" or ")} means failure`, { unless: test.codes }]
      : test.kind === "negative"
        ? ["a negative result means failure", "negative"]
        : ["a result of 0 means failure", "zero"];
  const other: [string, Failure] = fails === "zero" ? ["if 0 is success", "nonzero"] : ["if 0 is failure", "zero"];
  guessAboutCall(
    draft,
    assumes,
    ["if so", { fails }],
    [other[0], { fails: other[1] }],
    ["if it is no status", { fails: false }],
  );
  return amended(status, { isGuess: true });
}

/** A status is dropped only when every failure throws. */
function withPositiveFaults(status: Status, draft: Draft): Status {
  const orWithin = status.test.kind === "negative" && !status.informative ? positiveFaults(draft) : undefined;
  return orWithin ? { ...status, test: { kind: "negative", orWithin } } : status;
}

/** It compares, or reports a status that something else had. */
function onlyAsks(words: Words): boolean {
  return words.has(lex.COMPARES) || (words.has(lex.NAMES_STATUS) && !words.has(lex.ACTS_ON_STATUS));
}

/** `get_health(queue)` has no other way to answer than its result. */
function isGetter({ fn, words, params }: Draft): boolean {
  const onlyHandle = params.length === 1 && params[0]?.role?.kind === "handle" && !fn.type.variadic;
  return onlyHandle && words.startsWith("get") && words.list.length > 1 && resolve(fn.type.result).kind === "enum";
}

function configured(fails: Failure, { fn, context, override }: Draft): Status {
  const isUnsigned = !isSigned(fn.type.result);
  if (
    typeof fails === "object"
      ? fails.unless.length === 0
      : override.fails && isUnsigned && (fails === "negative" || fails === "errno")
  ) {
    throw new InputError({
      message: `the config says when ${fn.name} fails, but it would ${typeof fails === "object" ? "always" : "never"} do so`,
      configPath: ["functions", fn.name, "fails"],
      place: fn.place,
      hint: "`unless` needs the codes of success, and `negative` and `errno` need a signed result.",
    });
  }
  if (fails === "errno") return { ...NEGATIVE_FAILS, errno: true, vague: true };
  if (fails === "lastError") return ZERO_FAILS;
  if (typeof fails === "string") return { zero: ZERO_FAILS, nonzero: NONZERO_FAILS, negative: NEGATIVE_FAILS }[fails];
  for (const code of fails.unless) {
    if (typeof code === "number" || context.constants.get(code) !== undefined) continue;
    throw new InputError({
      message: `the config says that ${fn.name} fails unless it gives ${code}, which is no integer constant`,
      configPath: ["functions", fn.name, "fails"],
      hint: didYouMean(code, context.constants.keys()) ?? "Give a number or the C name of a constant.",
    });
  }
  return { test: { kind: "noneOf", codes: fails.unless }, informative: fails.unless.length > 1 };
}

function byType(draft: Draft): Status | undefined {
  const { fn, context, words } = draft;
  const { errors } = context;
  const type = fn.type.result;
  const ofEnum = errors.codesOf(type);
  if (ofEnum) return fromCodes(ofEnum, draft, true);
  const tested = errors.test?.type.params[0]?.type;
  const alike = tested && typedefChain(tested)[0] === typedefChain(type)[0] && shownAbi(tested) === shownAbi(type);
  if (errors.test && alike && (type.kind === "typedef" || !words.has(lex.GIVES_VALUE))) {
    return { test: { kind: "function", function: errors.test }, informative: true };
  }
  const name = type.kind === "typedef" && resolve(type).kind === "integer" ? wordsOf(type.typedef.name) : wordsOf("");
  if (errors.codes && name.has(lex.STATUS_TYPE)) return fromCodes(errors.codes, draft, true);
  return name.has(lex.PLAIN_STATUS_TYPE) ? NONZERO_FAILS : undefined;
}

/** Ordinary codes are returned where the function may give one: it says so, or nothing says otherwise. */
function fromCodes(codes: Codes, draft: Draft, typed: boolean): Status {
  const { words, ownership } = draft;
  const { outcome } = draft.reading.comment;
  const iterates = words.has(lex.ITERATES);
  const listed = outcome.mentions(codes.success);
  const mentioned = codes.ordinary.filter((code) => outcome.words.includes(code));
  const plausible = codes.ordinary.filter(
    (code) => iterates || !wordsOf(code).has(lex.TRY_AGAIN) || words.has(lex.TRANSFERS),
  );
  const justActs = (words.has(lex.ACTION) || words.has(lex.SETTER)) && !words.has(lex.POLL);
  const unstated = !listed && (iterates || (typed && !justActs));
  const makes = !iterates && (handsOut(draft) || ownership.initializes !== undefined);
  const ordinary = makes ? [] : mentioned.length === 0 && unstated ? plausible : mentioned;
  return {
    test: { kind: "noneOf", codes: [codes.success, ...ordinary] },
    informative: ordinary.length > 0,
    ends: ordinary.filter((code) => codes.ends.includes(code)),
    vague: !codes.descriptive,
  };
}

function handsOut({ params }: Draft): boolean {
  return params.some(
    ({ role }) => role?.kind === "out" && role.value.kind === "handle" && role.value.release && !role.value.wasLent,
  );
}

function byComment(draft: Draft, fills: boolean): Status | undefined {
  const { fn, context, words } = draft;
  const { codes } = context.errors;
  const { outcome, isOwn: isOwnComment } = draft.reading.comment;
  const said = context.errors.documented(fn);
  const abi = shownAbi(fn.type.result);
  if (outcome.isEmpty || resolve(fn.type.result).kind === "enum") return undefined;
  // A comment shared by many functions cannot make a status of `column_count`.
  if (!isOwnComment && !fills && words.has(lex.GIVES_VALUE)) return undefined;
  const errno = said.setsErrno ? { errno: true, vague: true } : said.setsLastError ? { vague: true } : {};
  if (said.zeroIsFailure && !said.zeroIsSuccess) return said.carriesValue ? undefined : { ...ZERO_FAILS, ...errno };
  if (abi === "bool") return undefined;

  const isAboutIt =
    isOwnComment || fills || words.has(lex.ACTION) || words.has(lex.ITERATES) || outcome.mentions(fn.name);
  const endsAnIteration = (fills || words.has(lex.ITERATES)) && codes?.ordinary.some((code) => outcome.mentions(code));
  const usesCodes = codes && abi === "i32" && (outcome.mentions(codes.success) || endsAnIteration);
  if (usesCodes && isAboutIt && !said.carriesValue) return fromCodes(codes, draft, false);
  if (!isOwnComment) return undefined;
  if (said.zeroIsSuccess && !said.carriesValue) {
    const mayEnd = codes && codes.ends.length > 0 && fills && words.has(lex.ITERATES);
    return mayEnd ? fromCodes(codes, draft, false) : amended(NONZERO_FAILS, errno);
  }
  if (!isSigned(fn.type.result) || !(said.negativeIsFailure || said.setsErrno)) return undefined;
  return { ...NEGATIVE_FAILS, ...errno, informative: said.carriesValue || !fills || mayAnswer(draft) };
}

/** A result beside out-parameters is a mere status, unless it is a count, or the answer that none of them holds. */
function mayAnswer({ words, params }: Draft): boolean {
  const isAnswered = params.some(({ role }) => role?.kind === "out" && role.value.kind === "boolean");
  return words.has(lex.PREDICATE) ? !isAnswered : movesBytes(words, params);
}

function movesBytes(words: Words, params: DraftParam[]): boolean {
  return words.has(lex.TRANSFERS) && params.some(({ role }) => role?.kind === "buffer");
}

/** A status beside an out-handle, or an action in a library that has status codes. */
function byShape(draft: Draft, fills: boolean): Status | undefined {
  const { fn, context, words, ownership } = draft;
  const { negative, zeroUsuallyFails, documented, codesHaveType } = context.errors;
  const codes = codesHaveType ? undefined : context.errors.codes;
  const type = fn.type.result;
  const isTruth = shownAbi(type) === "bool" || isSpelled(type, lex.HAS_BOOL);
  if (isTruth) return ownership.initializes || draft.closes ? ZERO_FAILS : undefined;
  if (shownAbi(type) !== "i32" || resolve(type).kind === "enum") return undefined;
  if (handsOut(draft) || ownership.initializes) {
    if (zeroUsuallyFails) return ZERO_FAILS;
    if (codes) return fromCodes(codes, draft, false);
    // With nothing handed out to tell by, 1 could as well mean success.
    return handsOut(draft) ? NONZERO_FAILS : { ...NEGATIVE_FAILS, informative: !fills };
  }
  if (
    !(codes || negative) ||
    (!fills && words.has(lex.GIVES_VALUE)) ||
    (draft.reading.comment.isDirect && documented(fn).carriesValue)
  )
    return undefined;
  const iterates = words.has(lex.ITERATES) && codes !== undefined && codes.ordinary.length > 0;
  // `add(counter, 5)` and `add(2, 3)` give a sum.
  const isArithmetic = words.has(lex.ARITHMETIC) && draft.params.slice(1).every(({ type }) => !pointee(type));
  const mayCount = words.has(lex.TRANSFERS) || words.has(lex.ACTION_WITH_VALUE);
  const acts = (words.has(lex.ACTION) || (negative && mayCount)) && !isArithmetic;
  if (!acts && !fills && !iterates) return undefined;
  if (codes && (!negative || iterates)) return fromCodes(codes, draft, false);
  return { ...NEGATIVE_FAILS, informative: !fills || words.has(lex.TRANSFERS) || mayAnswer(draft) };
}
