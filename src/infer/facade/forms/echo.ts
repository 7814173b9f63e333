// A function that stores counted text may return its copy of it. For bytes that are no text, that is bytes too.

import * as lex from "../../../read/lexicon/index.js";
import type { Draft } from "../context.js";
import type { Call } from "../model.js";

/** The type stays `string`, which programs that pass text as bytes rely on. */
export function allowEcho(call: Call, { words }: Draft): void {
  const { result, params } = call;
  if (result?.kind !== "string" || result.length || result.release || result.encoding !== "utf8") return;
  const at = params.findIndex(({ role }) => role.kind === "string" && role.sized && role.encoding === "utf8");
  if (at < 0 || !words.has(lex.STORES_TEXT) || call.function.type.variadic) return;
  call.result = { ...result, echoes: at };
}
