import type { Scope } from "./call.js";
import { type AnyHandle, type Handle, isHandle } from "./handle.js";
import { terminatedText } from "./marshal.js";
import { isNullptr, type nullptr } from "./null.js";
import type { Vararg as RawVararg } from "./variadic.js";

/** What can stand behind `...`. A number goes through `vararg`, which gives it its C type. */
export type Vararg = RawVararg | Handle | AnyHandle | nullptr;

/**
 * With `keeper`, C may hold on to what the arguments point to. A list that C reads up to a NULL always gets one, and
 * any other function ignores it.
 */
export function lowerVarargs(args: readonly Vararg[], where: string, keeper?: Scope): RawVararg[] {
  return [...args, null].map((arg) => {
    if (isNullptr(arg)) return null;
    if (isHandle(arg)) {
      keeper?.keepHandle(arg);
      return arg.pointer;
    }
    const raw = arg as RawVararg;
    return keeper ? keeper.keep(typeof raw === "string" ? terminatedText(raw, 1, where) : raw) : raw;
  });
}
