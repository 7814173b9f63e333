// How a releaser is called when all that is at hand is the pointer and the arguments that made it.
import type { CParam } from "../../../c/model.js";
import { abiOf, isCharPointer, pointee, resolve } from "../../../c/types.js";
import { handleTypeOf } from "../../handle-type.js";
import type { Api } from "../api.js";
import type { Release } from "../model.js";
import { isUntyped, type Site, shapeOf } from "../site.js";
import type { Ending } from "./ending.js";

export const LIBC_FREE: Release = { name: "free", function: undefined, args: ["pointer"] };

type Argument = Release["args"][number];

/** Undefined when it needs an argument that `producer` was not given. */
export function callOf({ subject, byAddress }: Ending, producer: Site | undefined, api: Api): Release | undefined {
  const { fn } = subject;
  const args: Argument[] = [];
  for (const [index, param] of fn.type.params.entries()) {
    const argument = index === subject.at ? (byAddress ? "address" : "pointer") : supply(param, producer, api);
    if (!argument) return undefined;
    args.push(argument);
  }
  return fn.type.variadic
    ? undefined
    : { name: fn.name, function: fn, args, ...(api.unexported.has(fn) && { unexported: true }) };
}

function supply({ name = "", type }: CParam, producer: Site | undefined, api: Api): Argument | undefined {
  const handle = handleTypeOf(type);
  if (handle) {
    const given = producer && api.signature(producer.fn).handles.find((site) => site.handle === handle);
    if (given) return { param: given.at as number };
    return /alloc/i.test(name) && !producer?.fn.type.params.some((each) => /alloc/i.test(each.name ?? ""))
      ? { constant: 0n }
      : undefined;
  }
  const target = pointee(type);
  // Further `T **` are other objects to release at the same time, or a place for an error.
  if (target && resolve(target).kind === "pointer") return { constant: 0n };
  if (isCharPointer(type)) return /^(file|func)/i.test(name) ? { constant: 0n } : undefined;
  if (!/^([iu]\d+|bool)$/.test(abiOf(type))) return undefined;
  if (/^(flags?|line|(\w+_)?status)$/i.test(name)) return { constant: 0n };
  if (/^(free|destroy|unref)|deep|recurs/i.test(name)) return { constant: 1n };
  const byName = /size|len|count|^type$/i.test(name)
    ? producer?.fn.type.params.findIndex((each) => each.name === name)
    : -1;
  const isOnly = name === "" && producer?.fn.type.params.length === 1;
  const same = isOnly ? 0 : byName;
  const given = producer?.fn.type.params[same ?? -1];
  return given && abiOf(given.type) === abiOf(type) ? { param: same as number } : undefined;
}

/** Whether C would take the pointer at `site` for the releaser's parameter. */
export function accepts({ subject }: Ending, site: Pick<Site, "type" | "handle">): boolean {
  if (subject.handle) return subject.handle === site.handle;
  return isUntyped(subject) || shapeOf(subject.type) === shapeOf(site.type);
}
