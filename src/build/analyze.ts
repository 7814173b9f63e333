import { resolve } from "node:path";
import type { CFunction, CModel } from "../c/model.js";
import type { Binding } from "../config/binding.js";
import type { Warn } from "../diagnostics.js";
import { type KnownFacts, NO_FACTS } from "../facts/known.js";
import { type Bindings, planBindings } from "../infer/bindings/index.js";
import { idleSettings } from "../infer/facade/idle-settings.js";
import type { Facade } from "../infer/facade/model.js";
import { inferFacade, inferOwnership } from "../infer/index.js";
import { resolveOverrides } from "../infer/overrides.js";
import type { OwnershipModel } from "../infer/ownership/model.js";
import { unknownDiagnostics } from "../inspect/unknowns.js";
import { parse } from "../parse/index.js";
import { preprocess } from "../preprocess/index.js";
import type { DefinedNames } from "../read/names/unnamed.js";
import { describeToolchain, type Toolchain } from "./toolchain.js";

/** What the headers declare, and the files that this was read from. */
export interface Declarations extends Toolchain {
  model: CModel;
  /** Where the headers that were asked for were found. */
  roots: string[];
  /** Every header read. */
  files: string[];
  /** Paths that were tried and did not exist. */
  absentPaths: string[];
}

export interface Analysis extends Declarations {
  bindings: Bindings;
  ownership: OwnershipModel;
  facade: Facade;
}

export interface Listener {
  warn: Warn;
  /** Told what the run is about to do. */
  progress?: (step: string) => void;
  /** Told of files that the run depends on, so that a watcher knows them even if it fails. */
  depend?: (paths: string[]) => void;
}

export function readDeclarations(binding: Binding, { warn, progress, depend }: Listener): Declarations {
  progress?.(`reading ${binding.headers.join(", ")}`);
  depend?.([binding.cwd, ...binding.includeDirs].flatMap((dir) => binding.headers.map((name) => resolve(dir, name))));
  const toolchain = describeToolchain(binding);
  const preprocessed = preprocess(toolchain.request, warn);
  const files = preprocessed.files.filter(({ builtIn }) => !builtIn).map(({ path }) => path);
  depend?.([...files, ...preprocessed.absentPaths]);
  progress?.(`parsing ${files.length} headers`);
  return {
    ...toolchain,
    model: parse(preprocessed, toolchain.request.target, binding, warn),
    roots: preprocessed.roots.map(({ path }) => path),
    files,
    absentPaths: preprocessed.absentPaths,
  };
}

/** Every stage before the one that writes text. */
export function analyze(binding: Binding, listener: Listener, facts: KnownFacts = NO_FACTS): Analysis {
  return infer(readDeclarations(binding, listener), binding, facts, listener);
}

export function infer(
  declarations: Declarations,
  binding: Binding,
  facts: KnownFacts,
  { warn, progress }: Listener,
): Analysis {
  const { model } = declarations;
  progress?.(`working out ownership in ${model.functions.length} functions`);
  const overrides = resolveOverrides(model, binding);
  // Most of an interpreter's functions can jump, and closures are there to call them.
  const alwaysJumps = (fn: CFunction): true | undefined => facts.of(fn)?.jumps === "always" || undefined;
  const jumps = (fn: CFunction): boolean | undefined =>
    overrides.function(fn).jumps ?? (fn.call && overrides.function(fn.call.callee).jumps) ?? alwaysJumps(fn);
  const definedNames = (fn: CFunction): DefinedNames | undefined => facts.of(fn)?.names;
  const bindings = planBindings(model, { shim: binding.shim, async: binding.async, jumps, definedNames }, warn);
  const ownership = inferOwnership(model, bindings.functions, binding, facts);
  const facade = inferFacade(model, bindings, ownership, binding, warn);
  for (const idle of idleSettings(facade, binding)) warn(idle);
  if (binding.strict) for (const unknown of unknownDiagnostics(ownership)) warn(unknown);
  return { ...declarations, bindings, ownership, facade };
}
