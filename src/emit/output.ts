import type { Bindings } from "../infer/bindings/model.js";
import { moduleCompiler } from "./compile.js";
import type { LibrarySpec } from "./library-spec.js";
import { MARKER } from "./marker.js";
import { printModule } from "./print.js";
import { ffiStatements } from "./raw/index.js";
import type { Statement } from "./raw/locals.js";
import { unconvertedNamesIn } from "./raw/scope.js";
import { reachedTemplates } from "./runtime.js";

export type Format = "ts" | "js";

/** Without it the files would be taken for CommonJS inside a package of that type. */
const PACKAGE_JSON = `{ "//": "${MARKER}.",\n  "type": "module"\n}\n`;

export function outputFiles(
  facade: Statement[],
  bindings: Bindings,
  library: LibrarySpec,
  format: Format,
): Map<string, string> {
  const index = printModule(facade);
  const ffi = printModule(ffiStatements(bindings, library, unconvertedNamesIn(index)));
  const modules = new Map([
    ["ffi", ffi],
    ["index", index],
  ]);
  for (const [name, source] of reachedTemplates([ffi, index])) modules.set(`runtime/${name}`, source);
  if (format === "ts") return new Map([...modules].map(([name, source]) => [`${name}.ts`, source]));
  const files = new Map([["package.json", PACKAGE_JSON]]);
  const compile = moduleCompiler();
  for (const [name, source] of modules) {
    const { js, declarations } = compile(source);
    files.set(`${name}.js`, js).set(`${name}.d.ts`, declarations);
  }
  return files;
}
