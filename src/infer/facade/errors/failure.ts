// Puts together how a call fails, what it then says, and what is left of its result.

import type { CType } from "../../../c/model.js";
import { abiOf, pointee, resolve } from "../../../c/types.js";
import { isInt32, isIntegral } from "../../../read/data-types.js";
import { handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { paramIndex } from "../../overrides.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutCall } from "../guess.js";
import type { Call, Failure, Lookup, LookupPath, Role, Test, Value } from "../model.js";
import { failsWithInvalidPointer } from "./invalid-pointer.js";
import { thrownEnds } from "./outcomes.js";
import { type Status, statusOf } from "./status.js";

type Outcome = Pick<Call, "result" | "failure" | "nothing">;

const IS_FALSE: Test = { kind: "oneOf", codes: [0] };

export function decideFailure(draft: Draft, value: Value | undefined): Outcome {
  const status = statusOf(draft);
  const outs = draft.params.filter(({ role }) => role?.kind === "outStruct" || (role?.kind === "out" && role.returned));
  const errorOut = draft.params.find(({ role }) => role?.kind === "errorOut" || holdsError(role));
  const failure = failureOf(draft, status, errorOut, value, outs);

  const isTruth = value?.kind === "boolean" || abiOf(draft.fn.type.result) === "bool";
  if (!status && isTruth && !draft.words.has(lex.ANSWERS) && !draft.override.result?.as) {
    // `bool try_get(key, &value)` gives the value or null; with an error out-parameter, false is that error.
    const isExplained = errorOut && (outs.length > 0 || (holdsError(errorOut.role) && !draft.words.includes("get")));
    if (failure && isExplained)
      return { result: undefined, failure: { ...failure, test: IS_FALSE }, nothing: undefined };
    if (outs.length > 0) return { result: undefined, failure, nothing: IS_FALSE };
  }
  const ends = status?.ends ?? [];
  const onlyEnds = status?.test.kind === "noneOf" && status.test.codes.length === ends.length + 1;
  if (outs.length > 0 && ends.length > 0 && onlyEnds) {
    return { result: undefined, failure, nothing: { kind: "oneOf", codes: ends } };
  }
  return { result: status && !status.informative ? undefined : value, failure, nothing: undefined };
}

function holdsError(role: Role | undefined): boolean {
  return role?.kind === "handle" && role.holdsError === true;
}

function failureOf(
  draft: Draft,
  status: Status | undefined,
  errorOut: DraftParam | undefined,
  value: Value | undefined,
  outs: DraftParam[],
): Failure | undefined {
  const role = errorOut?.role;
  // A code that is written even on success, or a message beside a status, is no signal by itself.
  const explainsNull = !status && (role?.kind === "errorOut" ? role.cell : role) && pointee(draft.fn.type.result);
  if (explainsNull && value && "nullable" in value && draft.override.result?.nullable === undefined) {
    value.nullable = false;
  }
  const values = [value, ...outs.map((out) => (out.role?.kind === "out" ? out.role.value : undefined))];
  const nullThrows = values.some((each) => each && "nullable" in each && !each.nullable);
  const isInvalid = failsWithInvalidPointer(draft, value);
  if (!status && !errorOut && !nullThrows && !isInvalid) return undefined;
  const signal = role?.kind === "errorOut" && !status && !explainsNull ? errorOut?.index : undefined;
  const { code } = draft.override;
  const isUnexplained = code === undefined && !errorOut && !status && value;
  const chosen = outs.find(
    (out) => code !== false && out.index === paramIndex(draft.fn, code ?? -1) && isNumberOut(out),
  );
  const codeOut = chosen ?? errorOut ?? (isUnexplained ? likelyCode(outs, draft) : undefined);
  const outputs = outs.filter((out) => out !== codeOut && tellsOfFailure(out, codeOut)).map(({ index }) => index);
  const ends = status ? thrownEnds(draft, status.test) : [];
  const explained = lookups(draft, status, codeOut);
  return {
    test: isInvalid ? { kind: "invalid" } : status?.test,
    outputs: outputs.length > 0 ? outputs : undefined,
    ends: ends.length > 0 ? { kind: "oneOf", codes: ends } : undefined,
    dropsUnknown: (status?.isGuess && status.test.kind === "negative" && !status.informative) || undefined,
    signal,
    errno: status ? status.errno === true : signal === undefined,
    lastError: setsLastError(draft) || (isInvalid && draft.context.model.target.os === "win32"),
    code: explained.code,
    messages: explained.messages,
  };
}

/** In `open(path, flags, int *)`, the number that comes with a NULL can only say why. */
function likelyCode(outs: DraftParam[], draft: Draft): DraftParam | undefined {
  const [only, other] = outs.filter(
    ({ role, type, words }) =>
      role?.kind === "out" &&
      role.cell &&
      (words.isEmpty
        ? isInt32(pointee(type) as CType)
        : isIntegral(pointee(type) as CType) && (words.has(lex.NAMES_CODE) || words.has(lex.ERROR_TEXT))),
  );
  if (!only || other) return undefined;
  if (only.words.isEmpty) {
    const assumes = `\`${only.name}\` receives the code of a failure`;
    guessAboutCall(draft, assumes, ["if so", { code: only.index }], ["if not", { code: false }]);
  }
  return only;
}

function isNumberOut({ role, type }: DraftParam): boolean {
  return role?.kind === "out" && isIntegral(pointee(type) as CType);
}

function tellsOfFailure({ role, words }: DraftParam, codeOut: DraftParam | undefined): boolean {
  if (role?.kind !== "out" || !role.cell) return false;
  return (
    words.isEmpty ||
    words.has(lex.HAS_ERR) ||
    words.has(lex.NAMES_CODE) ||
    (codeOut !== undefined && words.has(lex.DETAIL_OF_ERROR))
  );
}

function setsLastError({ fn, override, context: { errors } }: Draft): boolean {
  return (override.fails ?? errors.configured) === "lastError" || errors.documented(fn).setsLastError;
}

function lookups(
  draft: Draft,
  status: Status | undefined,
  errorOut: DraftParam | undefined,
): Pick<Failure, "code" | "messages"> {
  const { messages: library } = draft.context.errors;
  const fromFirstHandle = (detail: "code" | "message"): Lookup[] => {
    for (const param of draft.params) {
      const type = param === errorOut ? undefined : handleAtHand(param);
      const path = type && library.ofHandle(type)[detail];
      if (path) return [{ from: param.index, path, isKept: param.role?.kind === "handle" }];
    }
    return [];
  };
  const keptCode = fromFirstHandle("code")[0] ?? via("nothing", library.last.code)[0];
  const last = library.last.message ? [{ from: "nothing" as const, path: library.last.message, isKept: true }] : [];
  const messages = [...fromFirstHandle("message"), ...last];
  const withTextOfCode = (code: Lookup, type: CType): Pick<Failure, "code" | "messages"> => ({
    code,
    messages: [...messages, ...via("code", library.ofCode(type))],
  });
  const result: Lookup | undefined = status && { from: "result", path: undefined };

  if (errorOut) {
    const { index, role } = errorOut;
    const written = holdsError(role) ? errorOut.type : (pointee(errorOut.type) as CType);
    const itself: Lookup = { from: index, path: undefined };
    if (handleTypeOf(written)) {
      const details = library.ofHandle(written);
      const code = via(index, details.code)[0] ?? (status?.vague ? keptCode : undefined) ?? result ?? keptCode;
      return { code, messages: [...via(index, details.message), ...messages] };
    }
    if (role?.kind === "out" || (role?.kind === "errorOut" && role.cell && !role.capacity))
      return withTextOfCode(itself, written);
    messages.unshift(itself);
  }
  // An enum with a single error says little, but with nothing better its text is still the library's.
  const { result: type } = draft.fn.type;
  const isTelling = !status?.vague || (!keptCode && resolve(type).kind === "enum");
  return result && isTelling ? withTextOfCode(result, type) : askingOnce(keptCode ?? result, messages, draft);
}

/** Asking for the code may clear it, so a message that is made from it goes by the answer. */
function askingOnce(
  code: Lookup | undefined,
  messages: Lookup[],
  { context }: Draft,
): Pick<Failure, "code" | "messages"> {
  const getterOf = (lookup: Lookup | undefined) => {
    const [step] = lookup?.path?.steps ?? [];
    return step && "function" in step ? step.function : undefined;
  };
  const getter = getterOf(code);
  const text = getter ? via("code", context.errors.messages.ofCode(getter.type.result)) : [];
  return { code, messages: messages.flatMap((each) => (getter && getterOf(each) === getter ? text : each)) };
}

function via(from: Lookup["from"], path: LookupPath | undefined): Lookup[] {
  return path ? [{ from, path }] : [];
}

/** The type of a handle that can still be asked after the call has failed. */
function handleAtHand({ role, type, slot }: DraftParam): CType | undefined {
  if (role?.kind === "handle") return slot?.ownership === "consumed" ? undefined : type;
  if (role?.kind === "outStruct") return type;
  return role?.kind === "out" && role.value.kind === "handle" && role.value.release ? pointee(type) : undefined;
}
