// Runs a command with the observer preloaded, and gathers what its processes note.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../diagnostics.js";
import { packagePath } from "../package/path.js";
import { buildObserver, checkPlatform } from "./build-observer.js";
import { NOTES_FOLDER, type Note, SETUP_FILE, type Setup } from "./notes.js";

export interface WatchOptions extends Setup {
  cc?: string | undefined;
  /** Sends the program's standard output to standard error, so that a report can have the former. */
  divertsOutput?: boolean | undefined;
}

export interface WatchedRun {
  /** As a shell gives it: 128 more than the number of a signal. */
  status: number;
  signal: string | undefined;
  /** A list for each thread. */
  notes: Note[][];
}

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function watchRun(command: string[], options: WatchOptions): Promise<WatchedRun> {
  checkPlatform();
  // The loader splits its list of libraries at spaces and colons.
  const folder = realpathSync(mkdtempSync(join(/[\s:]/.test(tmpdir()) ? "/tmp" : tmpdir(), "gen-facade-audit-")));
  try {
    const ending = await runToEnd(command, prepare(folder, options), options);
    return { ...ending, notes: readNotes(join(folder, NOTES_FOLDER)) };
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function prepare(folder: string, { cwd, cc, out, configured }: WatchOptions): NodeJS.ProcessEnv {
  const observer = join(folder, "observer.so");
  // Test runners leave what is in `node_modules` as it is.
  const watcher = join(folder, "node_modules", "watcher.cjs");
  buildObserver(observer, cwd, cc);
  for (const name of ["node_modules", NOTES_FOLDER]) mkdirSync(join(folder, name));
  // With no source map, its frames in a stack are known by their folder.
  const code = readFileSync(packagePath("dist", "audit", "watcher.cjs"), "utf8");
  writeFileSync(watcher, code.replace(/^\/\/# sourceMappingURL=.*$/m, ""));
  writeFileSync(join(folder, SETUP_FILE), JSON.stringify({ cwd, out, configured } satisfies Setup));
  const others = (process.env.LD_PRELOAD ?? "")
    .split(/[\s:]+/)
    .filter((each) => each && !each.includes("/gen-facade-audit-"));
  return {
    ...process.env,
    LD_PRELOAD: [observer, ...others].join(":"),
    GEN_FACADE_AUDIT: watcher,
    // GLib's own allocator would hide its objects in large blocks.
    G_SLICE: "always-malloc",
  };
}

function runToEnd(
  [program = "", ...args]: string[],
  env: NodeJS.ProcessEnv,
  options: WatchOptions,
): Promise<Omit<WatchedRun, "notes">> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: options.cwd, env, stdio: [0, options.divertsOutput ? 2 : 1, 2] });
    // A terminal has sent Ctrl-C to the program already. Either way the report follows its end.
    const passOn = (signal: NodeJS.Signals): void =>
      void ((signal !== "SIGINT" || !process.stdin.isTTY) && child.kill(signal));
    const stopListening = (): void => {
      for (const signal of PASSED_ON) process.off(signal, passOn);
    };
    for (const signal of PASSED_ON) process.on(signal, passOn);
    child.on("error", (error: NodeJS.ErrnoException) => {
      stopListening();
      const cause =
        error.code === "ENOENT"
          ? "there is no such program"
          : error.code === "EACCES"
            ? "it is not executable"
            : error.message;
      reject(
        new InputError({
          message: `cannot run "${program}": ${cause}`,
          hint: "no shell reads the command: give each word by itself",
        }),
      );
    });
    child.on("exit", (status, signal) => {
      stopListening();
      resolve({ status: signal ? 128 + constants.signals[signal] : (status ?? 0), signal: signal ?? undefined });
    });
  });
}

function readNotes(folder: string): Note[][] {
  // A process that was killed may have left half a line.
  const linesOf = (name: string): string[] => readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1);
  return readdirSync(folder).map((name) => linesOf(name).map((line) => JSON.parse(line) as Note));
}
