import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "../../scripts/lib/root.mjs";

export const ROOT: string = root;
export const BIN = join(ROOT, "dist/bin.cjs");
export const runtimeBin = (name: string): string => join(ROOT, "test/runtimes/node_modules/.bin", name);

/** The command that runs a program on each of the other runtimes. */
export const RUNTIMES = { Bun: [runtimeBin("bun")], Deno: [runtimeBin("deno"), "run", "-A"] };
/** With these they neither look for updates nor send reports. */
export const OFFLINE = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" };

export type FileTree = Record<string, string | Uint8Array>;

/** An empty folder that is removed after the test run. */
export function temporaryFolder(): string {
  return realpathSync(mkdtempSync(join(process.env.TEST_SCRATCH ?? tmpdir(), "project-")));
}

export function writeFiles(dir: string, files: FileTree): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
}

/** A temporary ES module package with these files, which sees this repository's npm packages and gen-facade itself. */
export function project(files: FileTree = {}): string {
  const outer = temporaryFolder();
  const dir = join(outer, "app");
  symlinkSync(join(ROOT, "node_modules"), join(outer, "node_modules"));
  writeFiles(dir, { "package.json": '{ "type": "module" }\n', ...files });
  mkdirSync(join(dir, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(dir, "node_modules/gen-facade"));
  return dir;
}

export interface RunOptions {
  cwd?: string;
  /** Added to this process's. */
  env?: Record<string, string | undefined>;
  input?: string;
  timeout?: number;
}

/** Runs a program to its end. Throws only if it cannot be started or times out. */
export function run(command: string, args: string[], { env, ...options }: RunOptions = {}) {
  const done = spawnSync(command, args, {
    timeout: 110_000,
    ...options,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (done.error) throw done.error;
  return { status: done.status, signal: done.signal, stdout: done.stdout, stderr: done.stderr };
}

/** The standard output of a program that must succeed. */
export function output(command: string, args: string[], options?: RunOptions): string {
  const { status, signal, stdout, stderr } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${signal ?? status}\n${stdout}${stderr}`);
  return stdout;
}

/** Runs the built command. */
export function cli(args: string[], options?: RunOptions) {
  return run(process.execPath, [BIN, ...args], options);
}
