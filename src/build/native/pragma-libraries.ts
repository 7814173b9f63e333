// Microsoft's compiler links what `#pragma comment(lib, "name")` names. MinGW, which stands in for it, ignores that.
import { readFileSync } from "node:fs";
import { type Compiler, links } from "./compiler.js";

const PRAGMA = /^[ \t]*#[ \t]*pragma[ \t]+comment[ \t]*\([ \t]*lib[ \t]*,[ \t]*"(\w[\w.+-]*?)(?:\.lib)?"/gim;

/** The linker arguments for those that it knows. An `#if` around a pragma is not followed. */
export function pragmaLibraries(files: string[], { command, flags }: Compiler, link: string[]): string[] {
  const names = files.flatMap((file) =>
    [...readFileSync(file, "latin1").matchAll(PRAGMA)].map(([, name = ""]) => name),
  );
  const isKnown = (argument: string) => links(command, [...link, ...flags.LDFLAGS, argument]);
  // Windows ignores the case of a name, and a cross compiler's machine may not.
  return [...new Set(names)].flatMap((name) => [`-l${name}`, `-l${name.toLowerCase()}`].find(isKnown) ?? []);
}
