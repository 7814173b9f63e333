// How a releaser is called when all that is at hand is the pointer and the arguments that made it.

import { abiOf, isCharPointer, pointee } from "../../../c/types.js";
import { isIntegral } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Param, Site } from "../../../read/model.js";
import { asEnding } from "../../../read/signature/ending.js";
import type { Release } from "../model.js";

export const LIBC_FREE: Release = { name: "free", function: undefined, args: ["pointer"] };

type Argument = Release["args"][number];
type Pointer = Pick<Site, "handle" | "shape">;

const ZERO = { constant: 0n };

/** Undefined when it needs an argument that `producer` was not given. */
export function callOf({ fn, subject, byAddress }: Ending, producer?: Site): Release | undefined {
  const pointer = byAddress ? "address" : "pointer";
  const args = fn.params.map((param) => (param.index === subject.at ? pointer : supply(param, producer?.fn)));
  if (fn.c.type.variadic || args.includes(undefined)) return undefined;
  return { name: fn.name, function: fn.c, args: args as Argument[], ...(fn.unexported && { unexported: true }) };
}

function supply({ fn, type, words, c }: Param, producer: Fn | undefined): Argument | undefined {
  const offered = producer?.params ?? [];
  const handle = fn.api.handleOf(type);
  if (handle) {
    const given = producer?.handles.find((site) => site.handle === handle);
    if (given) return { param: given.at };
    return words.has(lex.ALLOCATES) && !offered.some((each) => each.words.has(lex.ALLOCATES)) ? ZERO : undefined;
  }
  // Further `T **` are other objects to release at the same time, or a place for an error.
  if (pointee(pointee(type) ?? type)) return ZERO;
  if (isCharPointer(type)) return words.has(lex.CALL_SITE) ? ZERO : undefined;
  if (!isIntegral(type)) return undefined;
  if (words.has(lex.ZERO_WILL_DO)) return ZERO;
  if (words.has(lex.THOROUGHLY)) return { constant: 1n };
  const isOnly = words.isEmpty && offered.length === 1;
  const given = isOnly ? offered[0] : offered.find((each) => words.has(lex.SIZE_OR_KIND) && each.c.name === c.name);
  return given && abiOf(given.type) === abiOf(type) ? { param: given.index } : undefined;
}

/** Whether C would take the pointer for the releaser's parameter. */
export function accepts({ subject }: Ending, { handle, shape }: Pointer): boolean {
  return subject.handle ? subject.handle === handle : subject.untyped || subject.shape === shape;
}

/** A function as the releaser of a pointer, if it has a parameter for it. One of the very type is best. */
export function takerOf(fn: Fn, pointer: Pointer, because: string): Ending | undefined {
  const takers = fn.inputs
    .flatMap((input) => {
      const inner = input.param?.received;
      const byAddress = inner && !inner.untyped ? [asEnding(input, because, lex.RANK.named, inner)] : [];
      return [asEnding(input, because, lex.RANK.named), ...byAddress];
    })
    .filter((each) => accepts(each, pointer));
  return takers.find(({ subject }) => subject.handle) ?? takers[0];
}
