import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Binding } from "../config/binding.js";
import { forTarget } from "../config/targets.js";
import { assumptionsOf } from "../emit/assumptions/index.js";
import { combine } from "../inspect/combine.js";
import { guessesOf } from "../inspect/guesses.js";
import type { Inspected } from "../inspect/inspected.js";
import { releasersNeedingShim } from "../inspect/shim-releasers.js";
import { countUnknown } from "../inspect/unknowns.js";
import type { Analysis } from "./analyze.js";
import { distrust, takeSnapshot } from "./cache.js";
import { checkDepfile, writeDepfile } from "./depfile.js";
import { storedFacts } from "./facts/stored.js";
import { assumptionsText, MANIFEST } from "./manifest.js";
import { checkSources } from "./native/sources.js";
import { compareOutput, isUpToDate, withoutUsersFiles, writeOutput } from "./output.js";
import { ownFiles } from "./package.js";
import { produce } from "./produce.js";
import type { Summary } from "./result.js";
import type { Run, WatchedRunOptions } from "./run.js";
import { inferTargets, readTargets } from "./targets/analyze.js";
import { produceForTargets } from "./targets/produce.js";
import { Warnings } from "./warnings.js";

/** Headers to files. Nothing is written until every stage has succeeded. */
export async function runPipeline(binding: Binding, options: WatchedRunOptions): Promise<Run> {
  const startedAt = Date.now();
  const { out, sources } = binding;
  const depfile = options.check ? undefined : binding.depfile;
  const warnings = new Warnings(binding.strict, options.onWarning);
  const listener = { warn: warnings.warn, progress: options.onProgress, depend: options.onDependencies };
  listener.depend?.(sources);
  checkSources(sources);
  if (depfile) checkDepfile(depfile);

  const facts = storedFacts(binding, listener);
  const analyses = inferTargets(binding, readTargets(binding, listener), facts.known, listener);
  const [first] = analyses as [Analysis];
  warnings.throwFaults();
  const product = await (binding.targets.length > 0
    ? produceForTargets(binding, analyses, listener, options.check ?? false)
    : produce(forTarget(binding, first.model.target), first, listener));
  const headers = analyses.flatMap(({ files, packages }) => [...files, ...packages.files]);
  const read = [...headers, ...product.inputs, ...facts.inputs, ...(binding.configFiles ?? [])];
  const absent = [...analyses.flatMap(({ absentPaths }) => absentPaths), ...(product.awaited ?? [])];
  const inputStates = takeSnapshot([...read, ...absent], startedAt);
  const inputs = [...new Set(read)].filter((path) => existsSync(path));

  const files = withoutUsersFiles(out, product.files);
  const auditable = analyses.find(({ model }) => model.target.os === "linux" && model.target.environment === "gnu");
  const assumes = auditable && assumptionsText(assumptionsOf(binding.name, auditable.facade, auditable.ownership));
  const changes = options.check ? compareOutput(out, files, assumes) : await writeOutput(out, files, assumes);
  if (depfile) writeDepfile(depfile, join(out, `index.${binding.format}`), inputs);
  const written = [MANIFEST, ...files.keys()].map((file) => join(out, file));
  const outputStates = takeSnapshot([...written, ...(depfile ? [depfile] : []), ...ownFiles()]);
  // Another run may have written to the folder since this one did.
  if (!isUpToDate(out, files, assumes)) distrust(outputStates, join(out, MANIFEST));

  return {
    // The output is listed first, so that its removal is seen before hundreds of headers have been looked at.
    snapshot: { ...outputStates, ...inputStates, ...outputStates },
    result: {
      out,
      files: [...files].flatMap(([file, content]) => (content ? file : [])).sort(),
      changes,
      cached: false,
      inputs,
      bundledLibraries: product.bundledLibraries,
      missingLibraries: product.missingLibraries,
      unbuiltTargets: product.unbuiltTargets,
      warnings: warnings.all,
      summary: summarize(combine(analyses)),
    },
  };
}

function summarize({ model, bindings, ownership, facade }: Inspected): Summary {
  const enumerators = model.enums.flatMap(({ own, enumerators }) => (own ? enumerators : []));
  return {
    functions: bindings.functions.length,
    classes: facade.classes.length,
    constants: model.constants.length + enumerators.length,
    skipped: bindings.skipped.map(({ name, reason }) => ({ name, reason })),
    unknown: countUnknown(ownership),
    guesses: guessesOf(facade).length,
    releasersNeedingShim: releasersNeedingShim({ model, bindings, ownership, facade }),
  };
}
