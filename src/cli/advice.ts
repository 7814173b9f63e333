import { readFileSync } from "node:fs";
import { backend } from "../backend/index.js";
import type { GenerateResult } from "../build/result.js";
import { canImport, nearest, packageManagerOf } from "./package-manager.js";

/** What still stands between the user and a first call. None of it is a fault in the input. */
export function adviceFor({ out, files, bundledLibraries, missingLibraries }: GenerateResult): string[] {
  const advice = missingLibraries.map(
    (name) =>
      `The library "${name}" is not on this machine: install it, name it with --library, or build it with --source`,
  );
  if (!canImport(out, backend.package)) {
    advice.push(`The generated code needs ${backend.package}: run \`${packageManagerOf(out).add} ${backend.package}\``);
  }
  const manifest = nearest(out, "package.json");
  const isTypeScript = files.includes("index.ts");
  const compilesToCommonJs = isTypeScript && bundledLibraries.length === 0;
  if (manifest && !compilesToCommonJs && !/"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"))) {
    const unless = isTypeScript ? ", unless a bundler or tsx runs it" : "";
    advice.push(`The generated code is ES modules: set "type": "module" in package.json${unless}`);
  }
  return advice;
}
