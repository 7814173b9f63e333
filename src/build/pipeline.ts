import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Binding, factsPath } from "../config/binding.js";
import { forTarget } from "../config/targets.js";
import { assumptionsOf } from "../emit/assumptions/index.js";
import { readFactsFile } from "../facts/file.js";
import { knownFacts, NO_FACTS } from "../facts/known.js";
import { changedDecisions } from "../inspect/changes.js";
import { combine } from "../inspect/combine.js";
import { guessesOf } from "../inspect/guesses.js";
import type { Inspected } from "../inspect/inspected.js";
import { releasersNeedingShim } from "../inspect/shim-releasers.js";
import { countUnknown } from "../inspect/unknowns.js";
import type { Analysis } from "./analyze.js";
import { distrust, takeSnapshot } from "./cache.js";
import { checkDepfile, writeDepfile } from "./depfile.js";
import { gatherFacts, learnsByItself } from "./facts/gather.js";
import { describeLearnt, saveFacts } from "./facts/save.js";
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
  const run = await runStages(binding, options, options.check ?? false);
  const facts = factsPath(binding);
  const mayLackFacts = options.check && run.result.changes.length > 0 && existsSync(join(binding.out, MANIFEST));
  if (!mayLackFacts || !facts || !learnsByItself() || readFactsFile(facts)?.origin) return run;
  // A folder is not stale for having no facts, be it from the header alone or from facts that were not kept.
  const informed = await runStages(binding, { ...options, onWarning: undefined }, false);
  return informed.result.changes.length === 0 ? informed : run;
}

/** With `onlyAgain`, a binding that has no facts yet gets none. */
async function runStages(binding: Binding, options: WatchedRunOptions, onlyAgain: boolean): Promise<Run> {
  const startedAt = Date.now();
  const { out, sources } = binding;
  const depfile = options.check ? undefined : binding.depfile;
  const warnings = new Warnings(binding.strict, options.onWarning);
  const listener = { warn: warnings.warn, progress: options.onProgress, depend: options.onDependencies };
  listener.depend?.(sources);
  checkSources(sources);
  if (depfile) checkDepfile(depfile);

  const declarations = readTargets(binding, listener);
  const facts = await gatherFacts(binding, declarations, listener, {
    accept: options.learn,
    check: options.check,
    onlyAgain,
  });
  const analyses = inferTargets(binding, declarations, facts.known, listener);
  const [first] = analyses as [Analysis];
  warnings.throwFaults();
  const product = await (binding.targets.length > 0
    ? produceForTargets(binding, analyses, listener, options.check ?? false)
    : produce(forTarget(binding, first.model.target), first, listener));
  const headers = analyses.flatMap(({ files, packages }) => [...files, ...packages.files]);
  const read = [...headers, ...product.inputs, ...(facts.path ? [facts.path] : []), ...(binding.configFiles ?? [])];
  const absent = [
    ...analyses.flatMap(({ absentPaths }) => absentPaths),
    ...(product.awaited ?? []),
    ...facts.consulted,
  ];
  const inputStates = takeSnapshot([...read, ...absent], startedAt);

  const files = withoutUsersFiles(out, product.files);
  const auditable = analyses.find(({ model }) => model.target.os === "linux" && model.target.environment === "gnu");
  const assumes = auditable && assumptionsText(assumptionsOf(binding.name, auditable.facade, auditable.ownership));
  const changes = options.check ? compareOutput(out, files, assumes) : await writeOutput(out, files, assumes);
  const saved = saveFacts(facts, out, options.check ?? false);
  const inputs = [...new Set(read)].filter((path) => existsSync(path));
  if (depfile) writeDepfile(depfile, join(out, `index.${binding.format}`), inputs);
  const written = [MANIFEST, ...files.keys(), ...saved.map(({ file }) => file)].map((file) => resolve(out, file));
  const outputStates = takeSnapshot([...written, ...(depfile ? [depfile] : []), ...ownFiles()]);
  // Another run may have written to the folder since this one did.
  if (!isUpToDate(out, files, assumes)) distrust(outputStates, join(out, MANIFEST));

  const earlier = (): Inspected =>
    combine(inferTargets(binding, declarations, facts.stored ? knownFacts(facts.stored) : NO_FACTS, { warn() {} }));
  return {
    // The output is listed first, so that its removal is seen before hundreds of headers have been looked at.
    snapshot: { ...outputStates, ...inputStates, ...outputStates },
    result: {
      out,
      files: [...files].flatMap(([file, content]) => (content ? file : [])).sort(),
      changes: [...changes, ...saved],
      cached: false,
      inputs,
      bundledLibraries: product.bundledLibraries,
      missingLibraries: product.missingLibraries,
      unbuiltTargets: product.unbuiltTargets,
      warnings: warnings.all,
      summary: summarize(combine(analyses)),
      learnt: describeLearnt(facts, options.learn ? changedDecisions(earlier(), combine(analyses)) : undefined),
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
