import type { Scope } from "./call.js";
import { Handle } from "./handle.js";
import { terminatedText } from "./marshal.js";
import type { Vararg as RawVararg } from "./variadic.js";

/** What can stand behind `...`. A number goes through `vararg`, which gives it its C type. */
export type Vararg = RawVararg | Handle;

/** With `keeper`, C may hold on to what the arguments point to. */
export function lowerVarargs(args: readonly Vararg[], where: string, keeper?: Scope): RawVararg[] {
  return args.map((arg) => {
    if (arg instanceof Handle) {
      keeper?.keepHandle(arg);
      return arg.pointer;
    }
    return keeper ? keeper.keep(typeof arg === "string" ? terminatedText(arg, 1, where) : arg) : arg;
  });
}
