import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/lib/root.mjs";

export const BIN = join(root, "dist/bin.cjs");

// Extra certificates alone can triple the time that Node takes to start.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, GEN_FACADE_BACKEND, ...inherited } = process.env;
const env = { ...inherited, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

/** A package, removed at exit, that finds koffi and has these files of bench/speed/programs/. */
export function scratch(...programs) {
  const dir = mkdtempSync(join(tmpdir(), "gen-facade-bench-"));
  process.on("exit", () => rmSync(dir, { recursive: true }));
  symlinkSync(join(root, "node_modules"), join(dir, "node_modules"));
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  for (const name of programs) cpSync(join(root, "bench/speed/programs", name), join(dir, name), { recursive: true });
  return dir;
}

/** Runs a whole process, which must succeed. */
export function timed(cwd, command, ...args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const ms = performance.now() - start;
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(" ")} failed\n${stderr}`);
  return { ms, stdout };
}

/** The same, with its peak resident memory. */
export function weighed(cwd, command, ...args) {
  const run = timed(cwd, "time", "-f", "%M", "-o", "peak.txt", command, ...args);
  return { ...run, mb: Number(readFileSync(join(cwd, "peak.txt"), "utf8")) / 1024 };
}

export function generate(cwd, ...args) {
  timed(cwd, process.execPath, BIN, ...args);
}

/** Runs the two in turns, after one round that is not counted. Gives the medians of any figure that they return. */
export function alternate(rounds, ours, theirs) {
  const runs = Array.from({ length: rounds + 1 }, () => [ours(), theirs()]).slice(1);
  const median = (side, key) => runs.map((pair) => pair[side][key]).sort((a, b) => a - b)[rounds >> 1];
  return (key) => ({ ours: median(0, key), theirs: median(1, key) });
}
