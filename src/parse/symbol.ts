import type { Scope } from "./scope.js";

/** The name to look up in the library. */
export function symbolOf(name: string, label: string | undefined, { stream, types }: Scope): string {
  if (label === undefined) return stream.pragmas.symbols.get(name) ?? name;
  // A label is the assembler's name, and `dlsym` adds Mach-O's leading underscore itself.
  return types.target.os === "darwin" ? label.replace(/^_/, "") : label;
}
