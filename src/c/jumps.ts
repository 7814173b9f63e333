import type { CFunction } from "./model.js";

const NO_RETURN = /^_?noreturn$/i;
/** A macro may stand for nothing under the compiler in use, and still say it. */
const NO_RETURN_MACRO = /(^|_)NO_?RETURN(_|$)/i;
const LONGJMP = /^_*(builtin_|sig)?longjmp$/;

/** Whether its declaration says that it may leave by `longjmp`. One that ends the process looks the same. */
export function declaresJump(fn: CFunction): boolean {
  const { attributes, macros, calls = [] } = fn.call?.callee ?? fn;
  return (
    attributes.some(({ name }) => NO_RETURN.test(name)) ||
    macros.some((name) => NO_RETURN_MACRO.test(name)) ||
    calls.some((name) => LONGJMP.test(name))
  );
}
