// A tutorial in a folder of its own, which is generated and audited many times. Its headers are parsed once.
import { mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root } from "../../scripts/lib/root.mjs";
import { watchRun } from "../../src/audit/run.js";
import { type Tally, tally } from "../../src/audit/tally.js";
import { type Declarations, infer, readDeclarations } from "../../src/build/analyze.js";
import { planLibraries } from "../../src/build/library/index.js";
import { librarySpec } from "../../src/build/library/spec.js";
import { assumptionsText } from "../../src/build/manifest.js";
import { encoded, writeOutput } from "../../src/build/output.js";
import { type Binding, factsPath, resolveBinding } from "../../src/config/binding.js";
import type { Overrides } from "../../src/config/options.js";
import { assumptionsOf } from "../../src/emit/assumptions/index.js";
import { emit } from "../../src/emit/index.js";
import type { LibrarySpec } from "../../src/emit/library-spec.js";
import { readFactsFile } from "../../src/facts/file.js";
import { knownFacts, NO_FACTS } from "../../src/facts/known.js";
import { generate } from "../../src/index.js";
import { COLLECT } from "../../test/tutorials/collect.js";
import type { Tutorial } from "../../test/tutorials/tutorial.js";

const QUIET = { warn: () => {} };
/** A planted fault may make a program wait for ever. */
const SECONDS = "60";

interface Part {
  binding: Binding;
  declarations: Declarations;
  library?: LibrarySpec;
  /** The facts file as a first run has left it. */
  facts: Buffer | undefined;
}

export interface Outcome extends Tally {
  status: number;
  stdout: string;
}

export class Subject {
  readonly dir = realpathSync(mkdtempSync(join(tmpdir(), "gen-facade-flips-")));
  readonly #parts = new Map<string, Part>();

  static async of({ bindings }: Tutorial): Promise<Subject> {
    const subject = new Subject();
    const cwd = subject.dir;
    symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"));
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    for (const [out, options] of Object.entries(bindings)) {
      const binding = resolveBinding({ out, facts: `${out}.facts.json`, ...options }, cwd);
      await generate({ out, facts: binding.facts, ...options }, { cwd });
      const path = factsPath(binding);
      const facts = path && readFactsFile(path) ? readFileSync(path) : undefined;
      subject.#parts.set(binding.out, { binding, declarations: readDeclarations(binding, QUIET), facts });
    }
    return subject;
  }

  factsPath(folder: string): string {
    return factsPath((this.#parts.get(folder) as Part).binding) as string;
  }

  /** Takes back what `--fix` has written. */
  resetFacts(folder: string): void {
    const { facts } = this.#parts.get(folder) as Part;
    if (facts) writeFileSync(this.factsPath(folder), facts);
    else rmSync(this.factsPath(folder), { force: true });
  }

  /** With the planted lines on top of the tutorial's own config. */
  async generate(folder: string, planted: Overrides = {}): Promise<void> {
    const part = this.#parts.get(folder) as Part;
    const binding = { ...part.binding, functions: { ...part.binding.functions, ...planted.functions } };
    const file = readFactsFile(this.factsPath(folder));
    const analysis = infer(part.declarations, binding, file ? knownFacts(file) : NO_FACTS, QUIET);
    const { bindings, facade, ownership, model } = analysis;
    part.library ??= librarySpec(binding, planLibraries(binding, analysis, false), model.target);
    const texts = await emit([{ bindings, facade, library: part.library }], "ts");
    const files = new Map([...texts].map(([name, text]) => [name, encoded(text)]));
    await writeOutput(folder, files, assumptionsText(assumptionsOf(binding.name, facade, ownership)));
  }

  bundle(program: string): string {
    writeFileSync(join(this.dir, "main.ts"), program + COLLECT);
    const options = { bundle: true, format: "esm", platform: "node", target: "node20", external: ["koffi"] } as const;
    const { outputFiles } = buildSync({
      ...options,
      absWorkingDir: this.dir,
      entryPoints: ["main.ts"],
      write: false,
      logLevel: "silent",
    });
    return outputFiles[0].text;
  }

  /** Each run has a new working directory, since tutorials leave files. */
  async audit(bundle: string): Promise<Outcome> {
    const cwd = mkdtempSync(join(this.dir, "run-"));
    writeFileSync(join(this.dir, "main.js"), bundle);
    const script = 'exec timeout "$0" "$1" --expose-gc ../main.js >stdout 2>../stderr';
    const run = await watchRun(["sh", "-c", script, SECONDS, process.execPath], { cwd, configured: [this.dir] });
    const stdout = readFileSync(join(cwd, "stdout"), "utf8");
    rmSync(cwd, { recursive: true });
    return { ...tally(run.notes), status: run.status, stdout };
  }

  remove(): void {
    rmSync(this.dir, { recursive: true });
  }
}
