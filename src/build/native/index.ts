// Compiles `sources` and the shim into one shared library, with the user's own compiler.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { type Diagnostic, InputError } from "../../diagnostics.js";
import { displayPath, isInside } from "../../paths.js";
import type { PreprocessRequest } from "../../preprocess/model.js";
import { Cache, takeSnapshot } from "../cache.js";
import { parseDepfile } from "../depfile.js";
import { ownFiles } from "../package.js";
import { compileCommand, linkCommand, type NativeJob } from "./commands.js";
import { compilerDiagnostic } from "./diagnostic.js";
import { kindOf } from "./sources.js";

export interface NativeLibrary {
  base64: string;
  /** The sources, all that they include, and the paths where a new file would be included instead. */
  inputs: string[];
  warnings: Omit<Diagnostic, "severity">[];
}

interface Unit {
  /** What the linker is given. */
  object: string;
  inputs: string[];
  /** What the compiler printed. */
  output: string;
}

/** An edit that does not reach the sources, as one to an override, compiles nothing. */
export async function buildLibrary(job: NativeJob, out: string): Promise<NativeLibrary> {
  const startedAt = Date.now();
  const cache = new Cache<NativeLibrary>(job.request.cwd, `library ${out}`, [job, ownFiles()]);
  const remembered = cache.read();
  if (remembered) return remembered.value;
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-"));
  try {
    const library = await compileAndLink(job, scratch);
    cache.write(library, takeSnapshot([...library.inputs, ...ownFiles()], startedAt));
    return library;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function compileAndLink(job: NativeJob, scratch: string): Promise<NativeLibrary> {
  const { cwd } = job.request;
  const { sources, shim } = job;
  const library = join(scratch, "library");
  const tasks = sources.map((source, index) => () => compile(job, source, join(scratch, `${index}.o`)));
  if (shim !== undefined) tasks.push(() => compileShim(job, shim, scratch));
  const units = await inParallel(tasks);
  const objects = units.map(({ object }) => object);
  const linkerOutput = await run(linkCommand(job, objects, library), cwd, "the library does not link");
  const printed = [...units.map(({ output }) => output), linkerOutput].filter(Boolean);
  return {
    base64: readFileSync(library, "base64"),
    inputs: [...new Set(units.flatMap(({ inputs }) => inputs))].filter((path) => !isInside(path, scratch)),
    warnings: printed.map((output) => compilerDiagnostic("the compiler has warnings", output, cwd)),
  };
}

/** A header with a bare `extern "C"` is not C, and the shim's text is valid in both languages. */
async function compileShim(job: NativeJob, text: string, scratch: string): Promise<Unit> {
  const attempt = (file: string) => {
    writeFileSync(join(scratch, file), text);
    return compile(job, join(scratch, file), join(scratch, "shim.o"));
  };
  return attempt("shim.c").catch((asC) => attempt("shim.cpp").catch(() => Promise.reject(asC)));
}

async function compile(job: NativeJob, source: string, object: string): Promise<Unit> {
  const kind = kindOf(source);
  if (kind === "object" || kind === "archive") return { object: source, inputs: [source], output: "" };
  const { cwd } = job.request;
  const what = job.sources.includes(source) ? displayPath(source) : "the shim";
  const output = await run(compileCommand(job, source, kind, object), cwd, `${what} does not compile`);
  const included = existsSync(`${object}.d`) ? parseDepfile(readFileSync(`${object}.d`, "utf8")) : [];
  const headers = included.map((path) => resolve(cwd, path));
  return { object, inputs: [source, ...headers, ...rivalsOf(headers, source, job.request)], output };
}

/** The same names in the user's other include folders. */
function rivalsOf(headers: string[], source: string, { includeDirs, systemIncludeDirs }: PreprocessRequest): string[] {
  const names = [...includeDirs, ...systemIncludeDirs].flatMap((dir) =>
    headers.flatMap((header) => (isInside(header, dir) ? relative(dir, header) : [])),
  );
  return [dirname(source), ...includeDirs].flatMap((dir) => names.map((name) => join(dir, name)));
}

function run([command = "", ...args]: string[], cwd: string, failure: string): Promise<string> {
  return new Promise((done, fail) => {
    // The compiler takes its working directory from PWD, which may lead there through a link.
    execFile(command, args, { cwd, env: { ...process.env, PWD: cwd }, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      const output = `${stdout}${stderr}`.trimEnd();
      if (!error) done(output);
      else if (typeof error.code !== "string") fail(new InputError(compilerDiagnostic(failure, output, cwd)));
      else {
        const hint = "building a library from sources needs gcc or clang: install one, or name it in CC and CXX";
        fail(new InputError({ message: `the compiler "${command}" cannot be run (${error.code})`, hint }));
      }
    });
  });
}

/** One task a core at a time. Waits for all that have started before it fails. */
async function inParallel<T>(tasks: (() => Promise<T>)[]): Promise<T[]> {
  const results: T[] = [];
  const queue = [...tasks.entries()];
  const lanes = Array.from({ length: availableParallelism() }, async () => {
    for (let next = queue.shift(); next; next = queue.shift()) results[next[0]] = await next[1]();
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
  return results;
}
