import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../support/project.js";
import { STRICT_OPTIONS, TSC } from "../../support/type-check.js";

export interface Break {
  /** As at the end of its line in the calls, such as `index.Statement#step`. For another program, its file. */
  name: string;
  cName?: string;
  code: string;
  error: string;
}

/** Type-checks programs of a release, given by file name, in a folder that has what they import. */
export function breaksIn(cwd: string, programs: Record<string, string>): Break[] {
  for (const [file, text] of Object.entries(programs)) writeFileSync(join(cwd, file), text);
  const compilerOptions = { ...STRICT_OPTIONS, noUnusedLocals: false, skipLibCheck: true };
  writeFileSync(join(cwd, "tsconfig.calls.json"), JSON.stringify({ compilerOptions, files: Object.keys(programs) }));
  const { status, stdout, stderr } = run(process.execPath, [TSC, "-p", "tsconfig.calls.json", "--pretty", "false"], {
    cwd,
  });
  const lines = new Map(Object.entries(programs).map(([file, text]) => [file, text.split("\n")]));
  const breaks = [...stdout.matchAll(/^(.+?)\((\d+),\d+\): error (.*(?:\n .*)*)/gm)].map(([, file, line, error]) => {
    const text = lines.get(file)?.[Number(line) - 1] ?? "";
    const [, code = text, name = file, cName] = (file === "calls.ts" && /^(.*) \/\/ (\S+) ?(\S+)?$/.exec(text)) || [];
    return { name, cName, code, error };
  });
  if (status !== 0 && breaks.length === 0) throw new Error(`tsc ended with ${status}\n${stdout}${stderr}`);
  return breaks;
}
