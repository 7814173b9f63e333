// A function that stores counted text may return its copy of it. For bytes that are no text, that is bytes too.

import * as lex from "../../../read/lexicon/index.js";
import type { Draft } from "../context.js";
import type { Call, Param } from "../model.js";

/** The main form then says so in its type, and one for a string keeps the plain type. */
export function allowEcho(call: Call, { words }: Draft): void {
  const { result, params } = call;
  if (result?.kind !== "string" || result.length || result.release || result.encoding !== "utf8") return;
  const at = params.findIndex(({ role }) => role.kind === "string" && role.sized && role.encoding === "utf8");
  const given = params[at];
  if (given?.role.kind !== "string" || !words.has(lex.STORES_TEXT) || call.function.type.variadic) return;
  const text: Param = { ...given, role: { ...given.role, isNeverBytes: true } };
  const forText = { ...call, params: params.map((each) => (each === given ? text : each)), overloads: undefined };
  call.overloads = [...(call.overloads ?? []), { call: forText, when: { param: at, is: "string" } }];
  call.result = { ...result, echoes: at };
}
