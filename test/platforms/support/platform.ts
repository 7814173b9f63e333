import { mkdtempSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { pathOn, runOn } from "../../../scripts/platforms/platforms.mjs";
import { unpack } from "../../../scripts/platforms/product.mjs";
import { type FileTree, output, type RunOptions, writeFiles } from "../../support/project.js";

/** Only a bound for what hangs: emulation is slow, and so is compiling SQLite on a busy machine. */
const TIMEOUT = 500_000;

/** What the global set-up found out. Paths are this machine's. */
interface Installed {
  name: "native" | "windows" | "arm64" | "musl";
  os: string;
  cpu: string;
  libc?: string;
  /** Runs on this machine, and compiles for the platform. */
  cc: string;
  /** What stands for `node`. */
  command: string[];
  env: Record<string, string>;
  /** The variables with which the product, on the platform, finds a compiler for it. */
  withCompiler: Record<string, string>;
  home: string;
  bin: string;
}

function withHelpers(installed: Installed) {
  const { name, os, cc, home, bin } = installed;
  const path = (hostPath: string): string => pathOn(installed, hostPath);

  /** Runs the platform's `node`. The product's cache is where a user's would be. */
  const run = (args: string[], { cwd, env, timeout = TIMEOUT }: RunOptions = {}) =>
    runOn(installed, args, { cwd, timeout, env: { GEN_FACADE_CACHE_DIR: undefined, ...env } });

  const stdoutOf = (args: string[], options?: RunOptions): string => {
    const { status, signal, stdout, stderr } = run(args, options);
    if (status !== 0)
      throw new Error(`${args.join(" ")} on ${name} ended with ${signal ?? status}\n${stdout}${stderr}`);
    return stdout;
  };

  const libraryFile = (library: string) => `lib${library}.${{ win32: "dll", darwin: "dylib" }[os] ?? "so"}`;

  return {
    ...installed,
    path,
    run,
    /** The standard output of a script that must succeed. */
    output: stdoutOf,
    /** Runs the packed command. */
    cli: (args: string[], options?: RunOptions) => run([path(bin), ...args], options),
    /** The same, where it must succeed. */
    cliOutput: (args: string[], options?: RunOptions) => stdoutOf([path(bin), ...args], options),
    libraryFile,

    /** A temporary ES module package with these files, which sees the packed gen-facade and this platform's koffi. */
    project(files: FileTree = {}, folderName = "app"): string {
      const dir = join(mkdtempSync(join(home, "project-")), folderName);
      writeFiles(dir, { "package.json": '{ "type": "module" }\n', ...files });
      return dir;
    },

    /** The same with one more package, and without gen-facade. */
    projectWith(tarball: string, packageName: string, files: FileTree = {}): string {
      const dir = mkdtempSync(join(dirname(home), "user-"));
      writeFiles(dir, { "package.json": '{ "type": "module" }\n', ...files });
      unpack(tarball, dir, packageName);
      return dir;
    },

    /** Builds a shared library on this machine, and gives its path relative to `cwd`. */
    compile(cwd: string, library: string, args: string[]): string {
      output(cc, ["-shared", "-fPIC", "-o", libraryFile(library), ...args], { cwd, timeout: TIMEOUT });
      return `./${libraryFile(library)}`;
    },
  };
}

export type Platform = ReturnType<typeof withHelpers>;

export const platforms: Record<Installed["name"], Platform> = Object.fromEntries(
  inject("installed").map((installed: Installed) => [installed.name, withHelpers(installed)]),
);

/** The one that a test in each/ is being run for. */
export const platform: Platform = platforms[inject("platformName")];
