// What the values that an integer result can have say of how a call fails. A result that was right keeps its meaning.

import { isSigned } from "../../../read/data-types.js";
import { returnedParams } from "../call.js";
import type { Code, Failure, Test } from "../model.js";
import { type Lesson, settingOf, settle } from "./lesson.js";

const NEGATIVE: Test = { kind: "negative" };
const BY_RESULT: Failure = {
  test: NEGATIVE,
  errno: false,
  lastError: false,
  code: { from: "result", path: undefined },
  messages: [],
};

export function correctStatus(lesson: Lesson): void {
  const { call, context, facts } = lesson;
  const { returns = [] } = facts;
  const { fails, result } = context.overrides.function(call.function);
  const { errors } = context;
  if (returns.length < 2 || fails !== undefined || result?.as || errors.disabled || errors.configured) return;
  const hasFaults = isSigned(call.function.type.result) && returns.some((value) => value < 0);
  const answers = returns.filter((value) => value >= 0);
  const test = call.failure?.test;
  if (!test) {
    // Where -1 is the only other value, it may be how the library writes true.
    const isTruth = call.result?.kind === "boolean" || (call.nothing?.kind === "oneOf" && !call.failure);
    if (isTruth && hasFaults && answers.length > 1) call.failure = { ...(call.failure ?? BY_RESULT), test: NEGATIVE };
    return;
  }
  if (test.kind === "function" || test.kind === "invalid") return;
  const isGuess = call.guesses.some((guess) => settingOf(guess, call).fails);
  let passing = returns.filter((value) => !matches(test, value, lesson));
  if (isGuess && hasFaults && answers.length > 0 && passing.every((value) => value < 0)) {
    call.failure = { ...(call.failure as Failure), test: NEGATIVE };
    passing = answers;
  }
  const agrees = hasFaults && passing.length === answers.length && passing.every((value) => value >= 0);
  if (agrees) settle(lesson, (setting) => setting.fails !== undefined);
  const told = passing.filter((value) => !call.nothing || !matches(call.nothing, value, lesson));
  if (told.length < 2 || call.result) return;
  // A form that gave nothing can give the status. Any other has a twin for it.
  if (returnedParams(call).length === 0 && !call.nothing && !call.failure?.ends && !call.overloads)
    call.result = { kind: "plain", type: call.function.type.result };
  else call.failure = { ...(call.failure as Failure), dropsUnknown: true };
}

function matches(test: Test, value: number, { context }: Lesson): boolean {
  const numberOf = (code: Code): number => Number(typeof code === "string" ? context.constants.get(code) : code);
  if (test.kind === "oneOf" || test.kind === "noneOf")
    return test.codes.some((code) => numberOf(code) === value) === (test.kind === "oneOf");
  if (test.kind !== "negative") return false;
  const [least, most] = test.orWithin?.map(numberOf) ?? [];
  return value < 0 || (least !== undefined && value >= least && value <= (most as number));
}
