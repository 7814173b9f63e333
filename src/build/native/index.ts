// Compiles `sources` and the shim into one shared library, with the user's own compiler.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { linuxLibcOf, readLibrary } from "../../binary/index.js";
import { clearTimeStamp } from "../../binary/pe.js";
import { type Diagnostic, InputError } from "../../diagnostics.js";
import { displayPath, isInside } from "../../paths.js";
import type { PreprocessRequest } from "../../preprocess/model.js";
import { Cache, takeSnapshot } from "../cache.js";
import { parseDepfile } from "../depfile.js";
import { ownFiles } from "../package.js";
import { compileCommand, isMingw, linkCommand, type NativeJob, needsExportList } from "./commands.js";
import type { Compiler } from "./compiler.js";
import { compilerDiagnostic } from "./diagnostic.js";
import { definitionFile } from "./exports.js";
import { pragmaLibraries } from "./pragma-libraries.js";
import { isHeader, kindOf } from "./sources.js";
import { projectFilesOf } from "./stamp.js";

export interface NativeLibrary {
  base64: string;
  /** The sources, all that they include, and the paths where a new file would be included instead. */
  inputs: string[];
  warnings: Omit<Diagnostic, "severity">[];
  /** What `job.stamp` was given, and gave. */
  stamp?: { projectFiles: string[]; text: string };
}

interface Unit {
  /** What the linker is given. */
  object: string;
  headers: string[];
  inputs: string[];
  /** What the compiler printed. */
  output: string;
}

/** An edit that does not reach the sources, as one to an override, compiles nothing. */
export async function buildLibrary(job: NativeJob, out: string): Promise<NativeLibrary> {
  const startedAt = Date.now();
  const { cwd, target } = job.request;
  const cache = new Cache<NativeLibrary>(cwd, `library ${target.triple} ${out}`, [job, !job.stamp, ownFiles()]);
  const remembered = cache.read()?.value;
  if (remembered && job.stamp?.(remembered.stamp?.projectFiles ?? []) === remembered.stamp?.text) return remembered;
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
  // MinGW's gcc adds `.exe` to a name with no extension.
  const library = join(scratch, job.compiler.target.os === "win32" ? "library.dll" : "library");
  // With no switch of its own, a header's code is in the shim too, and would be defined twice.
  const isInShim = (source: string): boolean =>
    shim !== undefined && isHeader(source) && !job.request.implementationDefines?.length && job.roots.includes(source);
  const tasks = sources
    .filter((source) => !isInShim(source))
    .map((source, index) => () => compile(job, source, join(scratch, `${index}.o`)));
  if (shim !== undefined) tasks.push(() => compileShim(job, shim, scratch));
  const units = await inParallel(tasks);
  const headers = units.flatMap((unit) => unit.headers).filter((path) => !isInside(path, scratch));
  const projectFiles = job.stamp ? projectFilesOf(job, headers) : [];
  const stamp = job.stamp && { projectFiles, text: job.stamp(projectFiles) };
  if (stamp) units.push(await compileText(job, stamp.text, join(scratch, "stamp.c")));
  const objects = units.map(({ object }) => object);
  const linkerOutput = await link(job, objects, headers, library);
  // At its first link for a target, zig compiles that one's C library, whose warnings are not the user's.
  const printed = [...units.map(({ output }) => output), job.compiler.isZig ? "" : linkerOutput].filter(Boolean);
  return {
    base64: checkedBytes(library, job.compiler).toString("base64"),
    inputs: [...new Set(units.flatMap(({ inputs }) => inputs))].filter((path) => !isInside(path, scratch)),
    warnings: printed.map((output) => compilerDiagnostic("the compiler has warnings", output, cwd)),
    stamp,
  };
}

async function link(job: NativeJob, objects: string[], headers: string[], library: string): Promise<string> {
  const { compiler, sources } = job;
  if (needsExportList(compiler)) writeFileSync(`${library}.def`, definitionFile(objects));
  const attempt = (more: string[]) =>
    run(job, linkCommand({ ...job, link: [...job.link, ...more] }, objects, library), "the library does not link");
  return attempt([]).catch((failure) => {
    // Only now, since a pragma that is meant for MSVC alone may name its C run time.
    const named = isMingw(compiler) ? pragmaLibraries([...new Set([...sources, ...headers])], compiler, job.link) : [];
    return named.length > 0 ? attempt(named) : Promise.reject(failure);
  });
}

/** A wrapper script or a flag can make a compiler build for another target than it says. */
function checkedBytes(path: string, { command, target, isZig }: Compiler): Buffer {
  const library = readLibrary(path, target);
  if (!library || (target.os === "linux" && (linuxLibcOf(library) ?? target.environment) !== target.environment)) {
    throw new InputError({
      message: `"${command}" did not make a shared library for ${target.triple}`,
      hint: "check CC, CFLAGS and LDFLAGS, or name the target that they are for with --target",
    });
  }
  const bytes = readFileSync(path);
  if (isZig && target.os === "win32") clearTimeStamp(bytes);
  return bytes;
}

/** A header with a bare `extern "C"` is not C, and the shim's text is valid in both languages. */
async function compileShim(job: NativeJob, text: string, scratch: string): Promise<Unit> {
  const attempt = (file: string) => compileText(job, text, join(scratch, file));
  return attempt("shim.c").catch((asC) => attempt("shim.cpp").catch(() => Promise.reject(asC)));
}

async function compileText(job: NativeJob, text: string, source: string): Promise<Unit> {
  writeFileSync(source, text);
  return compile(job, source, source.replace(/\.\w+$/, ".o"));
}

async function compile(job: NativeJob, source: string, object: string): Promise<Unit> {
  const kind = kindOf(source);
  if (kind === "object" || kind === "archive") return { object: source, headers: [], inputs: [source], output: "" };
  const { cwd } = job.request;
  const what = job.sources.includes(source) ? displayPath(source) : "the shim";
  if (isHeader(source)) writeFileSync(`${object}.empty`, "");
  const output = await run(job, compileCommand(job, source, kind, object), `${what} does not compile`);
  const included = existsSync(`${object}.d`) ? parseDepfile(readFileSync(`${object}.d`, "utf8")) : [];
  const headers = included.map((path) => resolve(cwd, path)).filter((path) => path !== `${object}.empty`);
  return { object, headers, inputs: [source, ...headers, ...rivalsOf(headers, source, job.request)], output };
}

/** The same names in the user's other include folders. */
function rivalsOf(headers: string[], source: string, { includeDirs, systemIncludeDirs }: PreprocessRequest): string[] {
  const names = [...includeDirs, ...systemIncludeDirs].flatMap((dir) =>
    headers.flatMap((header) => (isInside(header, dir) ? relative(dir, header) : [])),
  );
  return [dirname(source), ...includeDirs].flatMap((dir) => names.map((name) => join(dir, name)));
}

function run({ request, compiler }: NativeJob, [command = "", ...args]: string[], failure: string): Promise<string> {
  const { cwd } = request;
  // The compiler takes its working directory from PWD, which may lead there through a link.
  const env = { ...process.env, PWD: cwd, ...(compiler.isCross ? { LIBRARY_PATH: undefined } : {}) };
  return new Promise((done, fail) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      const output = `${stdout}${stderr}`.trimEnd();
      if (!error) done(output);
      else if (typeof error.code !== "string") fail(new InputError(compilerDiagnostic(failure, output, cwd)));
      else {
        const hint = `install it, or name gcc or clang for ${request.target.triple} in CC and CXX`;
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
