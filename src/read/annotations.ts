// What a declaration says in a fixed form: attributes, annotation macros and gtk-doc's parentheses.

import type { CFunction, CParam, CType } from "../c/model.js";
import type { Direction } from "./comments/passages.js";
import * as lex from "./lexicon/index.js";
import type { Term } from "./lexicon/term.js";
import type { Fn, Input, Param, Site } from "./model.js";
import { wordsOf } from "./names/words.js";

type Marked = Pick<CParam, "attributes" | "macros">;

export interface Annotation<Claim> {
  claim: Claim;
  /** A short sentence with no capital or full stop. */
  because: string;
}

/** The name of an attribute or macro of that kind. */
export function markOf({ attributes, macros }: Marked, term: Term): string | undefined {
  if (attributes.length + macros.length === 0) return undefined;
  return [...attributes.map(({ name }) => name), ...macros].find((name) => wordsOf(name).has(term));
}

export function attributeOf({ attributes }: Marked, term: Term): string | undefined {
  return attributes.find(({ name }) => wordsOf(name).has(term))?.name;
}

/** Whether an attribute of the function lists the parameter by its position from 1, as `nonnull(2)` does. */
function isListed({ attributes }: CFunction, attribute: string, index: number): boolean {
  return (
    attributes.length > 0 && attributes.some(({ name, args }) => name === attribute && args.includes(String(index + 1)))
  );
}

function annotated<Claim>(claim: Claim, transfer: string): Annotation<Claim> {
  return { claim, because: `it is annotated (transfer ${transfer})` };
}

/** `allocated` is given, and from a plain allocator. `container` is given, but not what it holds. */
export function outputAnnotation({
  fn,
  param,
  handle,
}: Site): Annotation<"given" | "allocated" | "container" | "lent" | "floating"> | undefined {
  const [transfer] = (param?.comment ?? fn.comment.result).captures(lex.TRANSFER);
  if (transfer === "full") return annotated(handle ? "given" : "allocated", transfer);
  if (transfer) return annotated(transfer === "none" ? "lent" : (transfer as "container" | "floating"), transfer);
  const marked = param?.c ?? fn.c;
  const lent = markOf(marked, lex.MARKS_LENT);
  if (lent) return { claim: "lent", because: `it is marked ${lent}` };
  const returns = marked.attributes.find(({ name }) => name === "ownership_returns");
  if (returns)
    return {
      claim: returns.args[0] === "malloc" ? "allocated" : "given",
      because: "it has the attribute ownership_returns",
    };
  const given = markOf(marked, lex.MARKS_GIVEN);
  if (given) return { claim: "given", because: `it is marked ${given}` };
  return attributeOf(marked, lex.MARKS_PURE)
    ? { claim: "lent", because: "a pure function allocates nothing" }
    : undefined;
}

/** What is `held` lives on in another object. */
export function argumentAnnotation({
  fn,
  c,
  index,
  comment,
}: Param): Annotation<"freed" | "held" | "left"> | undefined {
  if (isListed(fn.c, "ownership_takes", index))
    return { claim: "freed", because: "it has the attribute ownership_takes" };
  if (isListed(fn.c, "ownership_holds", index))
    return { claim: "held", because: "it has the attribute ownership_holds" };
  const mark = markOf(c, lex.MARKS_CONSUMED);
  if (mark) return { claim: "freed", because: `it is marked ${mark}` };
  const [transfer] = comment.captures(lex.TRANSFER);
  return transfer === "full" || transfer === "none"
    ? annotated(transfer === "full" ? "held" : "left", transfer)
    : undefined;
}

/** The attribute that promises memory which nothing else points to. */
export function freshMemoryAttribute({ c }: Fn): string | undefined {
  return attributeOf(c, lex.MARKS_FRESH);
}

/** The argument of the deallocator in `malloc(dealloc)` or `malloc(dealloc, 2)`, or the C library's `free`. */
export function deallocatedBy({ c, api }: Fn): Input | "free" | undefined {
  for (const { name, args } of c.attributes) {
    if (name !== "malloc" || !args[0]) continue;
    const releaser = api.named(args[0]);
    if (!releaser && /^(__builtin_)?free$/.test(args[0])) return "free";
    const subject = releaser?.inputs.find(({ at }) => at === Number(args[1] ?? 1) - 1);
    if (subject && !releaser?.words.has(lex.REALLOCATES)) return subject;
  }
  return undefined;
}

export function takenByAttribute({ c, inputs }: Fn): Input | undefined {
  return c.attributes.length === 0 ? undefined : inputs.find(({ at }) => isListed(c, "ownership_takes", at));
}

export function isMadeByCleanupMacro(fn: CFunction): boolean {
  if (fn.linkage !== "inline") return false;
  return fn.macros.some((name) => wordsOf(name).has(lex.MARKS_CLEANUP)) || wordsOf(fn.name).has(lex.AUTOMATIC);
}

/** The real releaser, where this is an inline function that exists for `__attribute__((cleanup))` and only calls it. */
export function wrappedForCleanup({ c, api }: Fn): Fn | undefined {
  if (c.linkage !== "inline" || c.type.params.length !== 1 || c.calls?.length !== 1) return undefined;
  return c.name === `${c.calls[0]}p` || isMadeByCleanupMacro(c) ? api.named(c.calls[0]) : undefined;
}

export function markedDirection({ c, words }: Param): Direction | undefined {
  if (words.has(lex.IN_AND_OUT) || markOf(c, lex.IN_AND_OUT)) return "inout";
  return markOf(c, lex.MARKS_OUT) ? "out" : undefined;
}

/** From `_Nullable` and `_Nonnull`, `(nullable)` and `(not nullable)`, or `nonnull` and `returns_nonnull`. */
export function markedNullable(fn: Fn, param: Param | undefined, type: CType): boolean | undefined {
  for (let each = type; ; each = each.typedef.type) {
    if (each.nullable !== undefined) return each.nullable;
    if (each.kind !== "typedef") break;
  }
  const [said] = (param?.comment ?? fn.comment.result).captures(lex.ANNOTATED_NULLABLE);
  if (said) return said !== "not nullable";
  const { attributes } = fn.c;
  if (!param) return attributes.some(({ name }) => name === "returns_nonnull") ? false : undefined;
  // These are about the parameter itself, and not about what is written through it.
  const refuses =
    type === param.type &&
    (isListed(fn.c, "nonnull", param.index) ||
      attributes.some(({ name, args }) => name === "nonnull" && args.length === 0) ||
      param.c.attributes.some(({ name }) => name === "nonnull"));
  return refuses ? false : undefined;
}
