// Runs the analysis of machine code. What it gives is cached, so `inspect`, `--check` and a failed run do not waste it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { CFunction, CModel } from "../../c/model.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { LearntEntry } from "../../facts/known.js";
import type { FunctionFacts } from "../../facts/model.js";
import { signatureOf } from "../../facts/signature.js";
import type { Listener } from "../analyze.js";
import { Cache, takeSnapshot } from "../cache.js";
import { ownFiles } from "../package.js";
import type { Code } from "./code.js";

interface Answer {
  facts: [string, FunctionFacts][];
  warnings: Omit<Diagnostic, "severity">[];
}

const PROGRESS_STEPS = 10;

/** The functions that have code of their own in a library. */
export function learnable({ functions }: CModel): CFunction[] {
  const real = new Set(functions.map((fn) => fn.call?.callee ?? fn));
  return [...real].filter(({ linkage }) => linkage === "external");
}

/** An entry for each function, with or without an answer. Undefined, after a warning, if the code cannot be read. */
export async function learnFrom(
  code: Code,
  cwd: string,
  listener: Listener,
): Promise<Map<string, LearntEntry> | undefined> {
  const startedAt = Date.now();
  const { declarations, origin, libraries } = code;
  const functions = learnable(declarations.model);
  const signatures = functions.map(signatureOf);
  const { request, roots, files } = declarations;
  const key = [origin, request, functions.map(({ name, symbol }) => [name, symbol]), ownFiles()];
  const cache = new Cache<Answer>(cwd, `learnt ${origin.platform} ${roots} ${libraries.map(({ name }) => name)}`, key);
  let answer = cache.read()?.value;
  if (!answer) {
    answer = await analyse(code, functions, listener);
    cache.write(answer, takeSnapshot([...files, ...code.consulted, ...ownFiles()], startedAt));
  }
  for (const warning of answer.warnings) listener.warn(warning);
  if (answer.facts.length === 0 && answer.warnings.length > 0) return undefined;
  const facts = new Map(answer.facts);
  return new Map(
    functions.map(({ name }, at) => [name, { signature: signatures[at] as string, facts: facts.get(name) ?? {} }]),
  );
}

async function analyse(code: Code, functions: CFunction[], { progress }: Listener): Promise<Answer> {
  const { declarations, libraries, findDependency } = code;
  const names = libraries.map(({ name }) => name).join(", ");
  const warnings: Answer["warnings"] = [];
  let shown = 0;
  progress?.(`learning from ${names}`);
  const { learn } = await import("../../learn/index.js");
  const scratch = libraries.some(({ bytes }) => bytes) ? mkdtempSync(join(tmpdir(), "gen-facade-")) : "";
  try {
    for (const { name, bytes } of libraries) if (bytes) writeFileSync(join(scratch, name), bytes);
    const learnt = learn({
      model: declarations.model,
      functions,
      libraries: libraries.map(({ name, path }) => path ?? join(scratch, name)),
      findDependency,
      warn: (warning) => warnings.push(warning),
      progress(share) {
        const step = Math.floor(share * PROGRESS_STEPS);
        if (step > shown && step < PROGRESS_STEPS)
          progress?.(`learning from ${names}: ${(step * 100) / PROGRESS_STEPS}%`);
        shown = Math.max(shown, step);
      },
    });
    return { facts: [...learnt], warnings };
  } catch (error) {
    // A binding from the header alone is better than none, whatever the library holds.
    const cause = error instanceof Error ? error.message : String(error);
    const hint = "the header alone is used; --no-facts does not try";
    return { facts: [], warnings: [{ message: `nothing was learnt from ${names}: ${cause}`, hint }] };
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}
