import type { Bindings } from "../infer/bindings/model.js";
import type { Facade } from "../infer/facade/model.js";
import { facadeStatements } from "./facade/index.js";
import type { LibrarySpec } from "./library-spec.js";
import { type Format, outputFiles } from "./output.js";

export interface EmitRequest {
  bindings: Bindings;
  facade: Facade;
  library: LibrarySpec;
  format: Format;
}

/** The text of each file, by its path in the output folder. */
export async function emit({ bindings, facade, library, format }: EmitRequest): Promise<Map<string, string>> {
  return outputFiles(facadeStatements(facade), bindings, library, format);
}
