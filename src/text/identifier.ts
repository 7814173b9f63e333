// Patterns with Unicode classes are slow to compile and to run, so plain names are told apart first.
const ASCII = /^[A-Za-z_$][\w$]*$/;
const NOT_ASCII = /[^\0-\x7f]/;

/** Whether JavaScript takes it for one name. Reserved words are such names too. */
export function isIdentifier(name: string): boolean {
  return ASCII.test(name) || (NOT_ASCII.test(name) && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name));
}

/** The name itself, or with `_` for what an identifier cannot hold. */
export function toIdentifier(name: string): string {
  return isIdentifier(name) ? name : name.replace(/[^\p{ID_Continue}$]/gu, "_").replace(/^(?=\d|$)/, "_");
}
