import type { CType } from "../../c/model.js";
import { integerOf, isConst, pointee, pointsToConst, resolve, typedefChain } from "../../c/types.js";
import * as lex from "../lexicon/index.js";
import type { Fn, Handle, Param, Site } from "../model.js";
import { wordsOf } from "../names/words.js";

/** Undefined for anything but a pointer to data. With no parameter, it is the result. */
export function siteOf(fn: Fn, param: Param | undefined, type: CType): Site | undefined {
  const target = pointee(type);
  const inner = target && resolve(target).kind;
  if (!target || inner === "function") return undefined;
  const handle = inner === "record" || inner === "void" ? fn.api.handleOf(type) : undefined;
  const shape = shapeOf(type);
  return {
    fn,
    at: param?.index ?? "result",
    param,
    words: param?.words ?? wordsOf(""),
    type,
    handle,
    kind: handle ? "handle" : inner === "pointer" ? "list" : integerOf(target) ? "text" : "memory",
    shape,
    constant: isConst(target) || (inner === "pointer" && pointsToConst(target)),
    untyped: inner === "void" && !handle,
    ofBytes: !handle && shape.startsWith("int1*"),
  };
}

export function shapeOf(type: CType): string {
  const resolved = resolve(type);
  if (resolved.kind === "pointer") return `${shapeOf(resolved.to)}*`;
  if (resolved.kind === "record") return resolved.record.name;
  return resolved.kind === "integer" ? `int${resolved.size}` : resolved.kind;
}

/** A string or a buffer of bytes. */
export function isBytes({ kind, ofBytes }: Site): boolean {
  return kind === "text" && ofBytes;
}

/** The typedef that the pointer, or else what it points to, is written with. */
export function spellingOf({ type }: Site): string | undefined {
  return typedefChain(type)[0] ?? typedefChain(pointee(type) ?? type)[0];
}

/** Whether it is where a failure is described: `Error **error`, `char **errmsg`. */
export function isErrorOut({ at, handle, kind, words }: Site): boolean {
  if (at === "result") return false;
  return handle ? isErrorType(handle) : kind === "text" && words.has(lex.ERROR_TEXT) && !words.has(lex.STANDARD_STREAM);
}

export function isErrorType({ words }: Handle): boolean {
  return lex.ERROR_TYPE.has(words.last);
}
