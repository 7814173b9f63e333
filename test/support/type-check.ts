import { statSync } from "node:fs";
import { join } from "node:path";
import { project, ROOT, run } from "./project.js";

export const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

export const STRICT_OPTIONS = {
  target: "es2022",
  lib: ["es2023", "esnext.disposable"],
  module: "nodenext",
  types: ["node"],
  strict: true,
  noUnusedLocals: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
  noEmit: true,
};

/** What tsc says of these folders and files: "" when they pass. Generated `.d.ts` files are checked too. */
export function typeCheck(...paths: string[]): string {
  const include = paths.map((path) => (statSync(path).isDirectory() ? join(path, "**/*.ts") : path));
  const cwd = project({ "tsconfig.json": JSON.stringify({ compilerOptions: STRICT_OPTIONS, include }) });
  const { status, stdout, stderr } = run(process.execPath, [TSC, "-p", ".", "--pretty", "false"], { cwd });
  return status === 0 ? "" : stdout + stderr || `tsc ended with ${status}`;
}
