import type { Bindings } from "../infer/bindings/model.js";
import type { Facade } from "../infer/facade/model.js";
import type { Folders } from "./docs/header-docs.js";
import { FacadeFile } from "./facade/file.js";
import { facadeStatements } from "./facade/index.js";
import { GIT_ATTRIBUTES } from "./git-attributes.js";
import type { LibrarySpec } from "./library-spec.js";
import { printModule } from "./print.js";
import { ffiStatements } from "./raw/index.js";
import { runtimeFor } from "./runtime/index.js";

/** A binding on one of its targets. */
export interface Emitted {
  bindings: Bindings;
  facade: Facade;
  library: LibrarySpec;
}

/** The text of each file, by its path in the output folder. */
export async function emit(targets: Emitted[], format: "ts" | "js", folders?: Folders): Promise<Map<string, string>> {
  const texts = targets.map((each) => ({
    targets: [each.bindings.model.target],
    value: modulesOf(each, targets, folders),
  }));
  const only = texts.length === 1 ? texts[0]?.value : undefined;
  const { ffi, index } = only ?? (await import("./targets/module.js")).mergeModules(texts);
  const modules = new Map(Object.entries({ ffi, index }));
  const templates = runtimeFor(
    [ffi, index],
    texts.flatMap(({ targets }) => targets),
    // Any C function may set `errno`, or give a pointer to read.
    ["memory"],
  );
  const files =
    format === "js" ? (await import("./compile.js")).compileFolder(modules, templates) : asSources(modules, templates);
  return files.set(".gitattributes", GIT_ATTRIBUTES);
}

function asSources(modules: Map<string, string>, templates: Map<string, string>): Map<string, string> {
  return new Map([
    ...[...modules].map(([name, source]) => [`${name}.ts`, source] as const),
    ...[...templates].map(([name, source]) => [`runtime/${name}.ts`, source] as const),
  ]);
}

function modulesOf(
  { bindings, facade, library }: Emitted,
  all: Emitted[],
  folders: Folders | undefined,
): { ffi: string; index: string } {
  const others = all.filter((each) => each.facade !== facade);
  const file = new FacadeFile(
    facade,
    others.map((each) => each.facade),
    folders,
  );
  const index = printModule(facadeStatements(file));
  const namesakes = others.map((each) => each.bindings);
  return { ffi: printModule(ffiStatements(bindings, library, file.demanded, namesakes)), index };
}
