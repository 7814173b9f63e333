// The compiled library of each target: kept if it is current, whichever machine built it, else built if this one can.
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Target } from "../../c/target.js";
import { platformName } from "../../c/target-sets.js";
import type { Binding } from "../../config/binding.js";
import { bindingFor } from "../../config/targets.js";
import { InputError } from "../../diagnostics.js";
import { STAMP_START } from "../../emit/marker.js";
import { shimSource } from "../../emit/shim.js";
import { isInside } from "../../paths.js";
import { checkAgreement } from "../agreement.js";
import type { Listener } from "../analyze.js";
import { type Buildable, oncePerModel } from "../libraries-once.js";
import { planLibraries } from "../library/index.js";
import { compilerPaths } from "../native/candidates.js";
import { portable } from "../native/commands.js";
import { type Compiler, findCompiler, isThisSystem } from "../native/compiler.js";
import { buildLibrary } from "../native/index.js";
import { kindOf } from "../native/sources.js";
import { notOurs } from "../output.js";
import { describeToolchain } from "../toolchain.js";
import { builtFileName } from "./libraries.js";
import { fromOutput, readStamp, stampSource } from "./stamp.js";

export interface Prebuilt {
  file: string;
  target: Target;
  /** Undefined if it is missing. One that is out of date counts as missing, since its layouts may be other ones. */
  bytes: Buffer | undefined;
  inputs: string[];
  /** Paths where a compiler for it may appear. */
  awaited?: string[];
}

/** Undefined for a target that needs none. Under `check` nothing is compiled, and one that is out of date is empty. */
export const prebuilt: typeof keptOrBuilt = oncePerModel(keptOrBuilt);

async function keptOrBuilt(
  binding: Binding,
  analysis: Buildable,
  listener: Listener,
  check: boolean,
): Promise<Prebuilt | undefined> {
  const { target } = analysis.model;
  if (binding.sources.length === 0 && analysis.bindings.shimmed.size === 0) return undefined;
  const file = builtFileName(binding, target);
  const recipe = recipeOf(bindingFor(binding, target), analysis);
  const found = readLibrary(join(binding.out, file));
  const { isCurrent = false, inputs = [] } = found ? readStamp(found, recipe, binding.out) : {};
  if (isCurrent) return { file, target, bytes: found, inputs };
  if (check) return { file, target, bytes: found && Buffer.alloc(0), inputs };
  const compiler = findCompiler(target, binding.cc);
  if (!compiler) return { file, target, bytes: undefined, inputs: [], awaited: compilerPaths(target) };
  listener.progress?.(`compiling the library for ${target.triple}`);
  return { file, target, ...(await build(binding, analysis, compiler, recipe, listener)) };
}

export function checkPortableSources({ sources }: Binding): void {
  const compiled = sources.find((source) => kindOf(source) === "object" || kindOf(source) === "archive");
  if (compiled === undefined) return;
  throw new InputError({
    message: `${basename(compiled)} is compiled for one target, so it cannot be a source for several`,
    hint: "give its C sources, or build a shared library for each target and name them in `library`",
    configPath: ["sources"],
  });
}

/** All but the contents of files that decides what a library is. It is the same on every machine. */
function recipeOf(binding: Binding, { bindings, model, roots }: Buildable): unknown {
  const { defines, undefines, pkgConfig, library, out } = binding;
  const paths = [binding.sources, binding.includeDirs].map((each) => each.map((path) => fromOutput(path, out)));
  const shim = shimSource(
    bindings,
    roots.map((root) => basename(root)),
  );
  return [platformName(model.target), paths, defines, undefines, pkgConfig, library && basename(library), shim];
}

function readLibrary(path: string): Buffer | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const bytes = readFileSync(path);
  if (bytes.length > 0 && !bytes.includes(STAMP_START)) throw new InputError(notOurs(path));
  return bytes;
}

async function build(
  binding: Binding,
  analysis: Buildable,
  compiler: Compiler,
  recipe: unknown,
  { warn }: Listener,
): Promise<Pick<Prebuilt, "bytes" | "inputs">> {
  const { bindings, model, roots } = analysis;
  const { target } = model;
  const { out, cwd, sources } = binding;
  const own: Binding = { ...bindingFor(binding, target), targets: [], cc: undefined };
  if (!isThisSystem(target) || compiler.target.triple !== target.triple) {
    checkAgreement(own, model, compiler.target, warn);
  }
  const shim = shimSource(
    bindings,
    roots.map((root) => portable(root, cwd)),
  );
  // A package's headers lie elsewhere on each machine.
  const isOwn = (path: string): boolean => !analysis.packages.includeDirs.some((dir) => isInside(path, dir));
  const stamp = (files: string[]): string => stampSource(recipe, files.filter(isOwn), out);
  try {
    const toolchain = describeToolchain(own);
    const { link } = planLibraries(own, { ...analysis, ...toolchain }, shim !== undefined);
    const built = await buildLibrary({ request: toolchain.request, compiler, roots, sources, shim, link, stamp }, out);
    for (const warning of built.warnings) warn({ ...warning, message: `for ${target.triple}, ${warning.message}` });
    return { bytes: Buffer.from(built.base64, "base64"), inputs: built.inputs };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faults = error.diagnostics.map((each) => ({ ...each, message: `for ${target.triple}, ${each.message}` }));
    // Few machines have another target's build of the libraries that it calls into.
    const needsOthers = sources.length === 0 || own.library !== undefined || own.pkgConfig.length > 0;
    if (!compiler.isCross || !needsOthers) throw new InputError(...faults);
    faults.forEach(warn);
    return { bytes: undefined, inputs: sources };
  }
}
