import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { InputError } from "../diagnostics.js";
import { shellWords } from "../text/shell-words.js";

export interface CompilerOutput {
  succeeded: boolean;
  stdout: string;
  stderr: string;
}

/** The path of a program may hold spaces without being quoted. */
export function commandWords(command: string): string[] {
  return existsSync(command) ? [command] : shellWords(command);
}

/** Runs `cc`, which may carry flags as `$CC` does. No shell is involved, and messages are in English. */
export function runCompiler(cc: string, args: string[], input = ""): CompilerOutput {
  const [program = "", ...flags] = commandWords(cc);
  const options = {
    input,
    env: { ...process.env, LC_ALL: "C" },
    encoding: "utf8",
    maxBuffer: 256 * 1024 * 1024,
  } as const;
  const result = program === "" ? undefined : spawnSync(program, [...flags, ...args], options);
  if (!result || result.status === null) {
    const missing = !result || (result.error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
    const cause = missing ? "there is no such program" : (result.error?.message ?? `it was ended by ${result.signal}`);
    throw new InputError({
      message: `cannot run the C compiler "${cc}": ${cause}`,
      hint: "name gcc or clang with --cc",
    });
  }
  return { succeeded: result.status === 0, stdout: result.stdout, stderr: result.stderr };
}

/** gen-facade reads UTF-16 and UTF-32, but gcc and clang do not, and gcc's errors do not say so. */
export function encodingHint(compilerOutput: string): string | undefined {
  const isWide = /:1:[1-3]: error: stray .\\37[67]|UTF-(16|32).* byte order mark/.test(compilerOutput);
  return isWide ? "the compiler cannot read UTF-16 or UTF-32: save that file as UTF-8" : undefined;
}
