import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CModel, Declaration } from "../c/model.js";
import { InputError, type Warn } from "../diagnostics.js";
import type { PreprocessRequest } from "../preprocess/model.js";
import { type Compiled, compileProbes } from "./compile.js";
import { chooseCompiler, compilerFlags, declareTags } from "./compiler.js";
import { constantProbes } from "./constant-probes.js";
import { type Category, MissingAnswer, type Probe } from "./probe.js";
import { symbolProbes } from "./symbol-probes.js";
import { TypeNames } from "./type-names.js";
import { typeProbes } from "./type-probes.js";

export interface Verified {
  compiler: string;
  /** How many declarations the compiler confirmed. */
  confirmed: Record<Category, number>;
  /** The same in a sentence. */
  summary: string;
}

/** A limit of the compiler, which says nothing about the model. */
const CANNOT_TELL = /not (?:a )?(?:compile-time )?constant|not computable|unavailable|poisoned/;

/** Has a C compiler confirm the model. Throws an `InputError` with a diagnostic for each disagreement. */
export function verify(model: CModel, request: PreprocessRequest, { cc }: { cc?: string }, warn: Warn): Verified {
  const compiler = chooseCompiler(cc, model.target);
  const names = new TypeNames(model);
  const probes = [...constantProbes(model), ...typeProbes(model, names), ...symbolProbes(model, names)];
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-verify-"));
  let compiled: Compiled;
  try {
    compiled = compileProbes(
      probes,
      compiler.command,
      [...declareTags(model, scratch), ...compilerFlags(compiler, request, scratch)],
      scratch,
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }

  const faults = new Map<string, Parameters<Warn>[0]>();
  const unchecked = new Set<Declaration>();
  for (const [id, probe] of probes.entries()) {
    const { label, declaration } = probe.subject;
    const { place } = declaration;
    const { disagreement, obstacle } = verdictOn(probe, id, compiled);
    if (disagreement && !faults.has(label)) faults.set(label, { message: `${label}: ${disagreement}`, place });
    if (obstacle) {
      unchecked.add(declaration);
      warn({ message: `${label} could not be checked: ${obstacle}`, place, strict: true });
    }
  }
  const last = [...faults.values()].at(-1);
  if (last) {
    if (request.predefined === undefined) {
      last.hint = `if the headers test for the compiler or its version, generate with --cc ${JSON.stringify(compiler.command)}`;
    }
    throw new InputError(...faults.values());
  }

  const confirmed = { constants: 0, types: 0, functions: 0, globals: 0 };
  const categories = new Map(probes.map(({ subject }) => [subject.declaration, subject.category]));
  for (const [declaration, category] of categories) if (!unchecked.has(declaration)) confirmed[category]++;
  const counts = Object.entries(confirmed).map(([name, count]) => `${count} ${count === 1 ? name.slice(0, -1) : name}`);
  const summary = `${compiler.command} confirms ${counts.slice(0, -1).join(", ")} and ${counts.at(-1)} for ${model.target.triple}`;
  return { compiler: compiler.command, confirmed, summary };
}

function verdictOn(
  probe: Probe,
  id: number,
  { object, rejected }: Compiled,
): { disagreement?: string; obstacle?: string } {
  const error = rejected.get(id);
  if (error !== undefined)
    return CANNOT_TELL.test(error) ? { obstacle: error } : { disagreement: `the compiler says: ${error}` };
  try {
    return { disagreement: probe.judge(object, id) };
  } catch (error) {
    if (error instanceof MissingAnswer) return { obstacle: "the compiler left no answer in its object file" };
    throw error;
  }
}
