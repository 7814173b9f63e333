// Reads and infers a binding once for each of its targets.
import { alignTargets } from "../../c/align-targets.js";
import type { CModel } from "../../c/model.js";
import type { Target } from "../../c/target.js";
import { describeTargets } from "../../c/target-sets.js";
import type { Binding } from "../../config/binding.js";
import { bindingFor, targetsOf } from "../../config/targets.js";
import { type Diagnostic, InputError } from "../../diagnostics.js";
import type { KnownFacts } from "../../facts/known.js";
import { groupBy } from "../../group-by.js";
import { type Analysis, type Declarations, infer, type Listener, readDeclarations } from "../analyze.js";
import { unifyNames } from "./names.js";
import { applicableOverrides } from "./overrides.js";

type Fault = Omit<Diagnostic, "severity">;

/** One for each target, in the order of `targetsOf`; for a binding without `targets`, the only one. */
export function readTargets(binding: Binding, listener: Listener): Declarations[] {
  const targets = targetsOf(binding);
  if (targets.length === 0) return [readDeclarations(binding, listener)];
  const all = onEach(targets, listener, (target, own) => readDeclarations(bindingFor(binding, target), own));
  alignTargets(all.map(({ model }) => model));
  return all;
}

/** One analysis for each of what `readTargets` gave. */
export function inferTargets(binding: Binding, all: Declarations[], facts: KnownFacts, listener: Listener): Analysis[] {
  const targets = targetsOf(binding);
  if (targets.length === 0) return all.map((only) => infer(only, binding, facts, listener));
  const models = all.map(({ model }) => model);
  const unusedNames = new Map<string, Fault[]>();
  const analyses = onEach(targets, listener, (target, own) => {
    const declarations = all[targets.indexOf(target)] as Declarations;
    return inferWithOwnNames(declarations, models, bindingFor(binding, target), facts, own, unusedNames);
  });
  const faults = [...unusedNames.values()].flatMap((each) =>
    each.length === targets.length ? (each[0] as Fault) : [],
  );
  if (faults.length > 0) throw new InputError(...faults);
  unifyNames(analyses.map(({ facade }) => facade));
  return analyses;
}

/** What an entry of `names` is about is known only while inferring. One that a target refuses is added to `unused`. */
function inferWithOwnNames(
  declarations: Declarations,
  models: CModel[],
  binding: Binding,
  facts: KnownFacts,
  listener: Listener,
  unused: Map<string, Fault[]>,
): Analysis {
  const names = new Map(Object.entries(binding.names ?? {}));
  const overrides = applicableOverrides(binding, declarations.model, models);
  for (;;) {
    try {
      return infer(declarations, { ...binding, ...overrides, names: Object.fromEntries(names) }, facts, listener);
    } catch (error) {
      const [fault] = error instanceof InputError ? error.diagnostics : [];
      const [section, key = ""] = fault?.configPath ?? [];
      if (!fault || section !== "names" || !names.delete(key)) throw error;
      unused.set(key, [...(unused.get(key) ?? []), fault]);
    }
  }
}

/** Runs a stage for every target, and reports each warning and error once, with the targets that it is about. */
export function onEach<T>(
  targets: Target[],
  listener: Listener,
  stage: (target: Target, listener: Listener) => T,
): T[] {
  const warnings: Found[] = [];
  const errors: Found[] = [];
  const results = targets.flatMap((target) => {
    const progress = (step: string): void => listener.progress?.(`${step} for ${target.triple}`);
    try {
      return [stage(target, { ...listener, progress, warn: (fault) => warnings.push({ fault, target }) })];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(...error.diagnostics.map((fault) => ({ fault, target })));
      return [];
    }
  });
  // One with no place is about an option, such as a pattern that matches nothing. It is enough that it acts somewhere.
  for (const { fault, isEverywhere } of once(warnings, targets)) if (isEverywhere || fault.place) listener.warn(fault);
  if (errors.length > 0) throw new InputError(...once(errors, targets).map(({ fault }) => fault));
  return results;
}

interface Found {
  fault: Fault;
  target: Target;
}

function once(found: Found[], all: Target[]): { fault: Fault; isEverywhere: boolean }[] {
  return [...groupBy(found, ({ fault }) => JSON.stringify([fault.message, fault.place])).values()].map((alike) => {
    const { fault } = alike[0] as Found;
    const targets = [...new Set(alike.map(({ target }) => target))];
    const isEverywhere = targets.length === all.length;
    const message = isEverywhere ? fault.message : `on ${describeTargets(targets, all)}, ${fault.message}`;
    return { fault: { ...fault, message }, isEverywhere };
  });
}
