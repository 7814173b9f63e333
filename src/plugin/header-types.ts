import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { hasMarker, notOurs } from "../build/output.js";
import { hostTarget } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { MARKER_LINE } from "../emit/marker.js";
import { isInside, relativeSpecifier } from "../paths.js";
import { defaultSystemIncludeDirs } from "../preprocess/system.js";

export function reexport(header: string, out: string): string {
  return `export * from ${JSON.stringify(relativeSpecifier(dirname(header), join(out, "index.js")))};\n`;
}

/**
 * Gives `import "./name.h"` its types. TypeScript's own form is `name.d.h.ts`, which is an error without
 * `allowArbitraryExtensions`; `name.h.d.ts` needs no option, but is not found under Node's module resolution.
 */
export function writeHeaderTypes(header: string, out: string, root: string): void {
  if (header.split(sep).includes("node_modules") || isInstalled(header, root)) return;
  const forms = [header.replace(/\.\w+$/, ".d$&.ts"), `${header}.d.ts`];
  const [wanted = "", other = ""] = findsAppendedExtension(root) ? forms.reverse() : forms;
  const text = `${MARKER_LINE}\n${reexport(header, out)}`;
  if (existsSync(other) && hasMarker(readFileSync(other))) rmSync(other, { force: true });
  const found = existsSync(wanted) ? readFileSync(wanted) : undefined;
  if (found?.length && !hasMarker(found)) throw new InputError(notOurs(wanted));
  if (found?.toString().replaceAll("\r\n", "\n") !== text) writeFileSync(wanted, text);
}

/** The folders in `CPATH` may be the user's own. */
function isInstalled(header: string, root: string): boolean {
  const env = { ...process.env, CPATH: undefined, C_INCLUDE_PATH: undefined };
  return defaultSystemIncludeDirs(hostTarget(), env, root).some((dir) => isAbsolute(dir) && isInside(header, dir));
}

function findsAppendedExtension(root: string): boolean {
  try {
    const tsconfig = getTsconfig(root)?.config;
    const { allowArbitraryExtensions, moduleResolution, module } = tsconfig?.compilerOptions ?? {};
    return (
      tsconfig !== undefined &&
      !allowArbitraryExtensions &&
      !/^node(1[6-9]|2|next)/i.test(moduleResolution ?? module ?? "")
    );
  } catch {
    // What is wrong with a tsconfig.json is for tsc to say.
    return false;
  }
}
