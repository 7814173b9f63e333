import { type Listener, readDeclarations } from "../build/analyze.js";
import { onEach } from "../build/targets/analyze.js";
import { Warnings } from "../build/warnings.js";
import type { Target } from "../c/target.js";
import type { Binding } from "../config/binding.js";
import { bindingFor, targetsOf } from "../config/targets.js";
import { InputError } from "../diagnostics.js";
import { chooseCompiler } from "../verify/compiler.js";
import { verify } from "../verify/index.js";
import type { Flags } from "./flags.js";
import { loadProject } from "./project.js";
import type { Reporter } from "./reporter.js";

export async function verifyCommand(headers: string[], flags: Flags, reporter: Reporter): Promise<void> {
  for (const binding of (await loadProject(headers, flags)).bindings) {
    const warnings = new Warnings(binding.strict, reporter.report);
    const listener = { warn: warnings.warn, progress: reporter.progress };
    const targets = targetsOf(binding);
    const summaries = targets.length === 0 ? [confirm(binding, listener)] : confirmEach(binding, targets, listener);
    warnings.throwFaults();
    reporter.flush();
    process.stdout.write(`${summaries.join("\n")}\n`);
  }
}

function confirm(binding: Binding, listener: Listener): string {
  const { model, request } = readDeclarations(binding, listener);
  listener.progress?.("asking the compiler");
  return verify(model, request, { cc: binding.cc }, listener.warn).summary;
}

/** It is enough that there is a compiler for one of them. */
function confirmEach(binding: Binding, targets: Target[], listener: Listener): string[] {
  const compilers = new Map(targets.map((target) => [target, compilerFor(target, binding.cc) ?? compilerFor(target)]));
  const able = targets.filter((target) => compilers.get(target));
  if (able.length === 0) chooseCompiler(undefined, targets[0] as Target);
  for (const { triple } of targets.filter((target) => !able.includes(target))) {
    const hint = "clang compiles for every target";
    listener.warn({ message: `${triple} is not confirmed, since no compiler for it was found`, hint, strict: true });
  }
  return onEach(able, listener, (target, own) =>
    confirm({ ...bindingFor(binding, target), cc: compilers.get(target) }, own),
  );
}

function compilerFor(target: Target, named?: string): string | undefined {
  try {
    return chooseCompiler(named, target).command;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
