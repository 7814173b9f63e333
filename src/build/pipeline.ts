import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Binding } from "../config/binding.js";
import type { Warn } from "../diagnostics.js";
import { emit } from "../emit/index.js";
import { shimSource } from "../emit/shim.js";
import { countUnknown } from "../inspect/index.js";
import { isInside, relativeSpecifier } from "../paths.js";
import { type Analysis, analyze } from "./analyze.js";
import { takeSnapshot } from "./cache.js";
import { checkDepfile, writeDepfile } from "./depfile.js";
import { type LibraryPlan, planLibraries } from "./library/index.js";
import { librarySpec } from "./library/spec.js";
import { MANIFEST } from "./manifest.js";
import { checkSources, compileLibrary } from "./native.js";
import { compareOutput, type Files, withoutUsersPackageJson, writeOutput } from "./output.js";
import { ownFiles } from "./package.js";
import type { RunOptions, Summary } from "./result.js";
import type { Run, WatchedRunOptions } from "./run.js";
import { Warnings } from "./warnings.js";

/** Headers to files. Nothing is written until every stage has succeeded. */
export async function runPipeline(binding: Binding, options: WatchedRunOptions): Promise<Run> {
  const startedAt = Date.now();
  const { out, depfile } = binding;
  const warnings = new Warnings(binding.strict, options.onWarning);
  options.onDependencies?.(binding.sources);
  checkSources(binding.sources);
  if (depfile && !options.check) checkDepfile(depfile);

  const analysis = analyze(binding, {
    warn: warnings.warn,
    progress: options.onProgress,
    depend: options.onDependencies,
  });
  warnings.throwFaults();
  const { files, libraries, sourceFiles } = await produce(binding, analysis, warnings.warn, options.onProgress);

  const read = [...analysis.files, ...analysis.packages.files, ...sourceFiles, ...libraries.inputs];
  const inputSnapshot = takeSnapshot([...read, ...analysis.absentPaths], startedAt);
  const inputs = [...new Set(read)].filter((path) => existsSync(path));
  const changes = options.check ? compareOutput(out, files) : await writeOutput(out, files);
  if (depfile && !options.check) writeDepfile(depfile, join(out, `index.${binding.format}`), inputs);
  const written = [...[MANIFEST, ...files.keys()].map((file) => join(out, file)), ...(depfile ? [depfile] : [])];
  return {
    snapshot: { ...inputSnapshot, ...takeSnapshot([...written, ...ownFiles()]) },
    result: {
      out,
      files: [...files.keys()].sort(),
      changes,
      cached: false,
      headers: analysis.roots,
      inputs,
      bundledLibraries: [libraries.built, ...libraries.existing].flatMap((library) => library?.relativePath ?? []),
      warnings: warnings.all,
      summary: summarize(analysis),
    },
  };
}

async function produce(
  binding: Binding,
  analysis: Analysis,
  warn: Warn,
  progress: RunOptions["onProgress"],
): Promise<{ files: Files; libraries: LibraryPlan; sourceFiles: string[] }> {
  const { model, bindings, facade } = analysis;
  const shim = shimSource(
    bindings,
    analysis.roots.map((root) => (isInside(root, binding.cwd) ? relativeSpecifier(binding.cwd, root) : root)),
  );
  const libraries = planLibraries(binding, analysis, shim !== undefined);
  progress?.(libraries.built ? "compiling the library and writing code" : "writing code");
  // The compiler is started first: it runs in processes of its own while the text is made.
  const compiling =
    libraries.built && compileLibrary({ binding, declarations: analysis, shim, link: libraries.link }, warn);
  const emitting = emit({
    model,
    bindings,
    facade,
    library: librarySpec(binding, libraries, model.target),
    format: binding.format,
    headers: analysis.roots.map((root) => basename(root)),
  });
  await Promise.allSettled([compiling, emitting]);
  const files: Files = withoutUsersPackageJson(binding.out, await emitting);
  const native = await compiling;
  if (native && libraries.built?.relativePath) files.set(libraries.built.relativePath.slice(2), native.bytes);
  return { files, libraries, sourceFiles: native?.inputs ?? [] };
}

function summarize({ model, bindings, ownership, facade }: Analysis): Summary {
  return {
    functions: bindings.functions.length,
    classes: facade.classes.length,
    constants: model.enums.reduce(
      (sum, { own, enumerators }) => sum + (own ? enumerators.length : 0),
      model.constants.length,
    ),
    skipped: bindings.skipped.map(({ name, reason }) => ({ name, reason })),
    unknown: countUnknown(ownership),
  };
}
