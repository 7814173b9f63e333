import type { Bindings } from "../infer/bindings/model.js";
import type { Facade } from "../infer/facade/model.js";
import { facadeStatements } from "./facade/index.js";
import type { LibrarySpec } from "./library-spec.js";
import { MARKER } from "./marker.js";
import { printModule } from "./print.js";
import { ffiStatements } from "./raw/index.js";
import { unconvertedNamesIn } from "./raw/scope.js";
import { reachedTemplates } from "./runtime.js";

export interface EmitRequest {
  bindings: Bindings;
  facade: Facade;
  library: LibrarySpec;
  format: "ts" | "js";
}

/** Without it the files would be taken for CommonJS inside a package of that type. */
const PACKAGE_JSON = `{ "//": "${MARKER}.",\n  "type": "module"\n}\n`;

/** The text of each file, by its path in the output folder. */
export async function emit({ bindings, facade, library, format }: EmitRequest): Promise<Map<string, string>> {
  const index = printModule(facadeStatements(facade));
  const ffi = printModule(ffiStatements(bindings, library, unconvertedNamesIn(index)));
  const modules = new Map([
    ["ffi", ffi],
    ["index", index],
  ]);
  for (const [name, source] of reachedTemplates([ffi, index])) modules.set(`runtime/${name}`, source);
  if (format === "ts") return new Map([...modules].map(([name, source]) => [`${name}.ts`, source]));
  const files = new Map([["package.json", PACKAGE_JSON]]);
  const { compileModule } = await import("./compile.js");
  for (const [name, source] of modules) {
    const { js, declarations } = compileModule(name, source);
    files.set(`${name}.js`, js).set(`${name}.d.ts`, declarations);
  }
  return files;
}
