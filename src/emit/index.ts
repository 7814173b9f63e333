import type { Bindings } from "../infer/bindings/model.js";
import type { Facade } from "../infer/facade/model.js";
import { FacadeFile } from "./facade/file.js";
import { facadeStatements } from "./facade/index.js";
import type { LibrarySpec } from "./library-spec.js";
import { printModule } from "./print.js";
import { ffiStatements } from "./raw/index.js";

import { reachedTemplates } from "./runtime.js";

export interface EmitRequest {
  bindings: Bindings;
  facade: Facade;
  library: LibrarySpec;
  format: "ts" | "js";
}

/** The text of each file, by its path in the output folder. */
export async function emit({ bindings, facade, library, format }: EmitRequest): Promise<Map<string, string>> {
  const file = new FacadeFile(facade);
  const index = printModule(facadeStatements(file));
  const ffi = printModule(ffiStatements(bindings, library, file.demanded));
  const modules = new Map(Object.entries({ ffi, index }));
  const templates = reachedTemplates([ffi, index]);
  if (format === "js") return (await import("./compile.js")).compileFolder(modules, templates);
  return new Map([
    ...[...modules].map(([name, source]) => [`${name}.ts`, source] as const),
    ...[...templates].map(([name, source]) => [`runtime/${name}.ts`, source] as const),
  ]);
}
