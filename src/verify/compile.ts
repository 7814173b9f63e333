import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../diagnostics.js";
import { encodingHint, runCompiler } from "../preprocess/run-compiler.js";
import { ObjectFile, type Probe } from "./probe.js";

export interface Compiled {
  object: ObjectFile;
  /** The compiler's message for each probe that it would not take, by the probe's index. */
  rejected: Map<number, string>;
}

const PROBE_PLACE = /^gen-facade-probe-(\d+):/;
const MOST_LINES_SHOWN = 20;

/** Compiles the probes, leaving out those that draw an error until the rest go through. */
export function compileProbes(probes: Probe[], command: string, flags: string[], scratch: string): Compiled {
  const source = join(scratch, "probes.c");
  const object = join(scratch, "probes.o");
  const rejected = new Map<number, string>();
  for (;;) {
    writeFileSync(source, sourceOf(probes, rejected));
    const { succeeded, stderr } = runCompiler(command, [...flags, source, "-o", object]);
    if (succeeded) return { object: new ObjectFile(readFileSync(object)), rejected };
    const errors = errorsIn(stderr);
    const [first] = errors;
    if (first?.id === undefined || rejected.has(first.id)) {
      const shown = stderr.trim().split("\n").slice(0, MOST_LINES_SHOWN).join("\n");
      throw new InputError({
        message: `"${command}" cannot compile the headers:\n${shown}`,
        hint: encodingHint(stderr),
      });
    }
    for (const { id, message } of errors) if (id !== undefined && !rejected.has(id)) rejected.set(id, message);
  }
}

/** The probes that use macros come first, so that the others can do without every macro that is in their way. */
function sourceOf(probes: Probe[], rejected: Map<number, string>): string {
  const lines = (usesMacros: boolean) =>
    probes.flatMap((probe, id) =>
      rejected.has(id) || Boolean(probe.subject.usesMacros) !== usesMacros
        ? []
        : [`#line 1 "gen-facade-probe-${id}"`, probe.source(id)],
    );
  const declared = lines(false);
  const words = new Set(declared.join("\n").match(/\b[A-Za-z_][\w$]*/g));
  words.delete("defined");
  // A C library may define what this compiler lacks, such as `__typeof__`, and those names must stay.
  const hidden = [...words].filter((word) => !/^__\w+__$|^__builtin_/.test(word)).map((word) => `#undef ${word}`);
  return ["#pragma pack()", ...lines(true), ...hidden, ...declared, ""].join("\n");
}

/** gcc puts an error inside a macro where the macro is defined, and names the place of use in a note. */
function errorsIn(output: string): { id: number | undefined; message: string }[] {
  const errors: ReturnType<typeof errorsIn> = [];
  for (const line of output.split("\n")) {
    const message = /: (?:fatal )?error: (.*)/.exec(line)?.[1];
    if (message) errors.push({ id: undefined, message });
    const id = PROBE_PLACE.exec(line)?.[1];
    const error = errors.at(-1);
    if (error && id !== undefined && (message || line.includes(": note: "))) error.id ??= Number(id);
  }
  return errors;
}
