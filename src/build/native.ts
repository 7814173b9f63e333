// Compiles `sources` and the shim into one shared library, with the user's own compiler.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, extname, join, relative, resolve } from "node:path";
import type { Binding } from "../config/binding.js";
import { InputError, type Warn } from "../diagnostics.js";
import { displayPath, isInside } from "../paths.js";
import { shellWords } from "../text/shell-words.js";
import type { Declarations } from "./analyze.js";
import { compilerDiagnostic } from "./compiler-output.js";
import { parseDepfile } from "./depfile.js";

export interface NativeJob {
  binding: Binding;
  declarations: Pick<Declarations, "request" | "roots">;
  /** The C text of the shim. */
  shim: string | undefined;
  /** Linker arguments for the libraries that it calls into. */
  link: string[];
}

export interface NativeLibrary {
  bytes: Buffer;
  /** The sources and all that they include. */
  inputs: string[];
}

type Kind = "c" | "c++" | "object" | "archive";

const KINDS: [Kind, string[]][] = [
  ["c", [".c", ".m", ".s", ".S"]],
  ["c++", [".cpp", ".cc", ".cxx", ".c++", ".C", ".mm"]],
  ["object", [".o", ".obj"]],
  ["archive", [".a"]],
];
/** Mangled names and the exception tables of C++, in an object's symbol table. */
const CXX_SYMBOL = /\0_?(_Z[NnSTd]\w|__gxx_personality|__cxa_(throw|guard))/;

export function checkSources(sources: string[]): void {
  for (const source of sources) {
    if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
      throw new InputError({ message: `the source file ${displayPath(source)} does not exist` });
    }
    kindOf(source);
  }
}

function kindOf(source: string): Kind {
  const kind = KINDS.find(([, extensions]) => extensions.includes(extname(source)))?.[0];
  if (kind) return kind;
  throw new InputError({
    message: `${displayPath(source)} is no kind of source that gen-facade knows`,
    hint: "a source ends in .c, .cpp, .cc, .cxx, .o or .a; a shared library goes with --library",
  });
}

export async function compileLibrary(job: NativeJob, warn: Warn): Promise<NativeLibrary> {
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-"));
  try {
    const sources = [...job.binding.sources];
    if (job.shim !== undefined) {
      sources.push(join(scratch, "shim.c"));
      writeFileSync(join(scratch, "shim.c"), job.shim);
    }
    const units = await inParallel(sources, (source, index) => compile(job, source, join(scratch, `${index}.o`)));
    const library = join(scratch, "library");
    const linked = await link(job, units, library);
    for (const { output } of [...units, linked]) {
      if (output) warn(compilerDiagnostic("the compiler has warnings", output, job.binding.cwd));
    }
    const inputs = units.flatMap((unit) => unit.inputs).filter((path) => !isInside(path, scratch));
    return { bytes: readFileSync(library), inputs };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

interface Unit {
  kind: Kind;
  /** What the linker is given. */
  path: string;
  inputs: string[];
  output: string;
}

async function compile({ binding, declarations }: NativeJob, source: string, object: string): Promise<Unit> {
  const kind = kindOf(source);
  if (kind === "object" || kind === "archive") return { kind, path: source, inputs: [source], output: "" };
  const { request, roots } = declarations;
  const { cwd } = binding;
  const isShim = dirname(source) === dirname(object);
  const systemDirs = new Set(request.systemIncludeDirs);
  const headerDirs = new Set(roots.map((root) => dirname(root)).filter((dir) => !systemDirs.has(dir)));
  const args = [
    ...["-c", "-O2", ...(request.target.os === "win32" ? [] : ["-fPIC"])],
    // Relative paths and these maps keep the library the same from folder to folder.
    ...[`-ffile-prefix-map=${cwd}=.`, `-ffile-prefix-map=${dirname(object)}=.`],
    ...request.includeDirs.map((dir) => `-I${portable(dir, cwd)}`),
    ...[...headerDirs].flatMap((dir) => ["-idirafter", portable(dir, cwd)]),
    ...(isShim ? ["-iquote", "."] : []),
    ...request.defines.map((define) => `-D${define}`),
    ...request.undefines.map((name) => `-U${name}`),
    ...flags("CPPFLAGS"),
    ...flags(kind === "c++" && process.env.CXXFLAGS !== undefined ? "CXXFLAGS" : "CFLAGS").filter(
      (flag) => kind === "c" || !/^-std=(c|gnu|iso)\d/.test(flag),
    ),
    ...["-MD", "-MT", "object", "-MF", `${object}.d`, "-o", object, isShim ? source : portable(source, cwd)],
  ];
  const what = isShim ? "the shim" : displayPath(source);
  const output = await runCompiler(driver(binding, kind), args, cwd, `${what} does not compile`);
  const included = existsSync(`${object}.d`) ? parseDepfile(readFileSync(`${object}.d`, "utf8")) : [];
  return { kind, path: object, inputs: [source, ...included.map((path) => resolve(cwd, path))], output };
}

async function link(job: NativeJob, units: Unit[], library: string): Promise<{ output: string }> {
  const { binding } = job;
  const { os } = job.declarations.request.target;
  const needsCxx = units.some(
    ({ kind, path }) => kind === "c++" || (kind !== "c" && CXX_SYMBOL.test(readFileSync(path, "latin1"))),
  );
  // Nothing in the library calls an archive's functions, so the linker would leave them all out.
  const whole = (path: string) =>
    os === "darwin" ? ["-force_load", path] : ["-Wl,--whole-archive", path, "-Wl,--no-whole-archive"];
  const args = [
    ...["-shared", ...flags("CFLAGS").filter((flag) => !flag.startsWith("-std=")), "-o", library],
    ...units.flatMap(({ kind, path }) => (kind === "archive" ? whole(path) : [path])),
    // Without this, a function named like one of Node's or the C library's would call theirs.
    ...(os === "linux" ? ["-Wl,-Bsymbolic"] : []),
    ...(os === "darwin" ? ["-Wl,-install_name,@rpath/library"] : []),
    ...job.link,
    ...flags("LDFLAGS"),
    ...(os === "linux" ? ["-lm", "-pthread"] : []),
  ];
  const command = driver(binding, needsCxx ? "c++" : "c");
  return { output: await runCompiler(command, args, binding.cwd, "the library does not link") };
}

function driver({ cc }: Binding, kind: "c" | "c++"): string[] {
  const { CC, CXX } = process.env;
  const words = (command: string) => (existsSync(command) ? [command] : shellWords(command));
  if (kind === "c") return words(cc || CC || "cc");
  const sibling = cc && words(cc).map((word) => word.replace(/(?:(g)cc|(clang))((?:-\d+)?)$/, "$1$2++$3"));
  return sibling && sibling.join() !== words(cc).join() && !CXX ? sibling : words(CXX || "c++");
}

function flags(variable: string): string[] {
  return shellWords(process.env[variable] ?? "");
}

/** `./` keeps a name that starts with `-` or `@` from being read as an option. */
function portable(path: string, cwd: string): string {
  return isInside(path, cwd) ? `./${relative(cwd, path)}` : path;
}

function runCompiler([command = "", ...own]: string[], args: string[], cwd: string, failure: string): Promise<string> {
  return new Promise((done, fail) => {
    execFile(command, [...own, ...args], { cwd, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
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

/** One item a core at a time. Waits for all that have started before it fails. */
async function inParallel<T, R>(items: T[], work: (item: T, index: number) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = [...items.entries()];
  const lanes = Array.from({ length: availableParallelism() }, async () => {
    for (let next = queue.shift(); next; next = queue.shift()) results[next[0]] = await work(next[1], next[0]);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
  return results;
}
