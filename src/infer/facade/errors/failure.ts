// Puts together how a call fails, what it then says, and what is left of its result.

import type { CType } from "../../../c/model.js";
import { abiOf, pointee, resolve } from "../../../c/types.js";
import { handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import type { Call, Failure, Lookup, LookupPath, Role, Test, Value } from "../model.js";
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
  if (!status && !errorOut && !nullThrows) return undefined;
  const signal = role?.kind === "errorOut" && !status && !explainsNull ? errorOut?.index : undefined;
  return {
    test: status?.test,
    ...(signal !== undefined && { signal }),
    errno: status ? status.errno === true : signal === undefined,
    lastError: setsLastError(draft),
    ...lookups(draft, status, errorOut),
  };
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
      if (path) return via(param.index, path);
    }
    return [];
  };
  const keptCode = fromFirstHandle("code")[0] ?? via("nothing", library.last.code)[0];
  const messages = [...fromFirstHandle("message"), ...via("nothing", library.last.message)];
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
    if (role?.kind === "errorOut" && role.cell && !role.capacity) return withTextOfCode(itself, written);
    messages.unshift(itself);
  }
  // An enum with a single error says little, but with nothing better its text is still the library's.
  const { result: type } = draft.fn.type;
  const isTelling = !status?.vague || (!keptCode && resolve(type).kind === "enum");
  return result && isTelling ? withTextOfCode(result, type) : { code: keptCode ?? result, messages };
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
