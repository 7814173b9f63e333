// Releasers that the header declares as such, in attributes and cleanup macros.
import type { CFunction } from "../../../c/model.js";
import type { Api } from "../api.js";
import type { Site } from "../site.js";
import { asEnding, type Ending } from "./ending.js";

const DECLARED = 110;
const CLEANUP = /cleanup|auto_?(ptr|free)/i;

/** The deallocator in `malloc(dealloc)` or `malloc(dealloc, 2)`. */
export function deallocatorOf(fn: CFunction, api: Api): Ending | "free" | undefined {
  for (const { name, args } of fn.attributes) {
    if (name !== "malloc" || !args[0]) continue;
    const releaser = api.byName.get(args[0]);
    if (!releaser && /^(__builtin_)?free$/.test(args[0])) return "free";
    const subject = releaser && inputAt(releaser, Number(args[1] ?? 1) - 1, api);
    if (subject && !/realloc/i.test(args[0]))
      return asEnding(subject, `${fn.name} has malloc(${args[0]})`, DECLARED, api);
  }
  return undefined;
}

/** What `fn` declares about itself or another function. */
export function declaredEnding(fn: CFunction, api: Api): Ending | undefined {
  const deallocator = deallocatorOf(fn, api);
  if (typeof deallocator === "object") return deallocator;
  const takes = fn.attributes.find(({ name }) => name === "ownership_takes");
  const taken = takes && api.signature(fn).outputs.length === 0 && inputAt(fn, Number(takes.args[1]) - 1, api);
  if (taken) return asEnding(taken, `${fn.name} has ownership_takes`, DECLARED, api);
  if (!isCleanupWrapper(fn, api)) return undefined;
  const callee = api.byName.get(fn.calls?.[0] ?? "") as CFunction;
  const subject = callee.type.params.length === 1 && !isMadeByCleanupMacro(callee) && inputAt(callee, 0, api);
  return subject !== false && subject?.handle
    ? asEnding(subject, `a cleanup macro names ${callee.name}`, DECLARED, api)
    : undefined;
}

/** An inline function that exists for `__attribute__((cleanup))` and only calls the real releaser. */
export function isCleanupWrapper(fn: CFunction, api: Api): boolean {
  if (fn.linkage !== "inline" || fn.type.params.length !== 1 || fn.calls?.length !== 1) return false;
  const callee = fn.calls[0] as string;
  return api.byName.has(callee) && (fn.name === `${callee}p` || isMadeByCleanupMacro(fn));
}

export function isMadeByCleanupMacro(fn: CFunction): boolean {
  return (
    fn.linkage === "inline" && (fn.macros.some((name) => CLEANUP.test(name)) || /auto_?(ptr|cleanup)/i.test(fn.name))
  );
}

function inputAt(fn: CFunction, index: number, api: Api): Site | undefined {
  return api.signature(fn).inputs.find(({ at }) => at === index);
}
