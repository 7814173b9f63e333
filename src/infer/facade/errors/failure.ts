// Puts together how a call fails, what it then says, and what is left of its result.
import type { CType } from "../../../c/model.js";
import { abiOf, pointee } from "../../../c/types.js";
import { handleTypeOf } from "../../handle-type.js";
import type { Draft, DraftParam } from "../context.js";
import type { Call, Failure, Lookup, LookupPath, Value } from "../model.js";
import { type Status, statusOf } from "./status.js";

type Outcome = Pick<Call, "result" | "failure" | "nothing">;

export function decideFailure(draft: Draft, value: Value | undefined): Outcome {
  const { params, fn } = draft;
  const status = statusOf(draft);
  const outs = params.filter(({ role }) => role?.kind === "outStruct" || (role?.kind === "out" && role.returned));
  const errorOut = params.find(({ role }) => role?.kind === "errorOut");
  const values = [value, ...outs.map(({ role }) => (role?.kind === "out" ? role.value : undefined))];
  const nullThrows = values.some((each) => each && "nullable" in each && !each.nullable);
  // A code that is written even on success, or a message beside a status, is no signal by itself.
  const detailOnly =
    status !== undefined || (errorOut?.role?.kind === "errorOut" && errorOut.role.cell && pointee(fn.type.result));
  const signal = errorOut && !detailOnly ? errorOut.index : undefined;
  if (errorOut && detailOnly && !status && value && "nullable" in value) value.nullable = false;

  const failure: Failure | undefined =
    status || errorOut || nullThrows
      ? {
          test: status?.test,
          ...(signal !== undefined && { signal }),
          errno: status ? status.errno === true : signal === undefined,
          ...lookups(draft, status, errorOut),
        }
      : undefined;

  const isTruth = value?.kind === "boolean" || abiOf(fn.type.result) === "bool";
  const answers = /\b(is|has|match|matches|contains|validate)\b/.test(draft.phrase);
  if (!status && isTruth && outs.length > 0 && !answers && !draft.override.result?.as) {
    // `bool try_get(key, &value)` gives the value or null; with an error out-parameter, false is that error.
    const isFalse = { kind: "oneOf" as const, codes: [0] };
    if (failure && errorOut) return { result: undefined, failure: { ...failure, test: isFalse }, nothing: undefined };
    return { result: undefined, failure, nothing: isFalse };
  }
  const ends = status?.ends ?? [];
  const onlyEnds = status?.test.kind === "noneOf" && status.test.codes.length === ends.length + 1;
  if (outs.length > 0 && ends.length > 0 && onlyEnds) {
    return { result: undefined, failure, nothing: { kind: "oneOf", codes: ends } };
  }
  return { result: status && !status.informative ? undefined : value, failure, nothing: undefined };
}

function lookups(
  draft: Draft,
  status: Status | undefined,
  errorOut: DraftParam | undefined,
): Pick<Failure, "code" | "messages"> {
  const { messages: library } = draft.context.errors;
  const via = (from: Lookup["from"], path: LookupPath | undefined): Lookup[] => (path ? [{ from, path }] : []);
  const sources = draft.params.flatMap((param) => {
    const type = handleAtHand(param);
    return type ? [{ index: param.index, ...library.ofHandle(type) }] : [];
  });
  const codes = [...sources.flatMap(({ index, code }) => via(index, code)), ...via("nothing", library.last.code)];
  const messages = [
    ...sources.flatMap(({ index, message }) => via(index, message)).slice(0, 1),
    ...via("nothing", library.last.message),
  ];
  const resultType = draft.fn.type.result;
  const result: Lookup | undefined = status && { from: "result", path: undefined };
  let code = result && !status?.vague ? result : (codes[0] ?? result);
  let codeType: CType | undefined = code && code === result && !status?.vague ? resultType : undefined;

  const written = errorOut && (pointee(errorOut.type) as CType);
  if (errorOut && written && handleTypeOf(written)) {
    const details = library.ofHandle(written);
    return {
      code: via(errorOut.index, details.code)[0] ?? code,
      messages: [...via(errorOut.index, details.message), ...messages],
    };
  }
  if (errorOut && written && pointee(written)) messages.unshift({ from: errorOut.index, path: undefined });
  else if (errorOut) [code, codeType] = [{ from: errorOut.index, path: undefined }, written];
  return { code, messages: [...messages, ...via("code", codeType && library.ofCode(codeType))] };
}

/** The type of a handle that can still be asked after the call has failed. */
function handleAtHand({ role, type, slot }: DraftParam): CType | undefined {
  if (role?.kind === "handle") return slot?.ownership === "consumed" ? undefined : type;
  if (role?.kind === "outStruct") return type;
  return role?.kind === "out" && role.value.kind === "handle" && role.value.release ? pointee(type) : undefined;
}
