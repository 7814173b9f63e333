// Starts the bundled command line with the bytecode of an earlier run. Compiling it anew takes a fifth of a small run,
// and Node 20 has no compile cache of its own.
import { isAscii } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { cacheFolder, writeCacheFile } from "../build/cache.js";
import type * as Main from "./main.js";

/** Only Node.js with the versions of V8 in which each flag below is known to be safe. Others may freeze or drop a flag. */
const HAS_FLAGS =
  !process.versions.bun &&
  !process.versions.deno &&
  !process.versions.electron &&
  /^1[1-3]\./.test(process.versions.v8);

/** `bundle` is the path of main.ts, built as CommonJS. */
export function launch(bundle: string, args: string[]): Promise<number> {
  tuneEngine();
  // V8 checks that the bytecode is its own, but of the source only that it is as long.
  const { size, mtimeMs, ctimeMs } = statSync(bundle);
  const key = Buffer.from(`${JSON.stringify([bundle, size, mtimeMs, ctimeMs])}\n`);
  const path = join(cacheFolder(process.cwd()), `bytecode-${process.versions.v8}`);
  const cachedData = readBytecode(path, key);
  const source = `(function (module, require, __filename) {${readSource(bundle)}\n})`;
  const script = cachedData ? new Script(source, { filename: bundle, cachedData }) : compileWhole(source, bundle);
  const module = { exports: {} as typeof Main };
  script.runInThisContext()(module, createRequire(bundle), bundle);

  const afterGenerating = (): void => {
    if (cachedData && !script.cachedDataRejected) return;
    const bytecode = script.createCachedData();
    writeCacheFile(path, Buffer.concat([key, checksumOf(bytecode), bytecode]));
  };
  return module.exports.main(args, afterGenerating);
}

/**
 * Left to end by itself, the engine would first finish optimising, collect the garbage, and take its heap apart page by
 * page. Output on its way, and a timer or a process that a config has started, are still waited for.
 */
export function exitWhenDone(): void {
  const isIdle =
    HAS_FLAGS &&
    process.stdout.writableLength + process.stderr.writableLength === 0 &&
    process.getActiveResourcesInfo().every((kind) => kind === "PipeWrap" || kind === "TTYWrap");
  if (isIdle) process.exit();
  process.once("beforeExit", () => process.exit());
}

/** ASCII needs no decoding, and Node keeps so long a Latin-1 text outside the heap. */
function readSource(path: string): string {
  const bytes = readFileSync(path);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

/**
 * V8 would compile only the functions that this run calls, and a run on another header needs others. The flag is read
 * when a compilation starts, and nothing else runs before it is set back.
 */
function compileWhole(source: string, filename: string): Script {
  setFlags("--no-lazy");
  const script = new Script(source, { filename });
  setFlags("--lazy");
  return script;
}

function readBytecode(path: string, key: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(path);
    const bytecode = stored.subarray(key.length + 4);
    const header = Buffer.concat([key, checksumOf(bytecode)]);
    return stored.subarray(0, header.length).equals(header) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** V8 would crash on damaged bytecode. */
function checksumOf(bytes: Buffer): Buffer {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(process.getBuiltinModule("node:zlib").crc32(bytes));
  return checksum;
}

/**
 * A run is over before most optimising pays for itself, and most of what it allocates stays.
 *
 * The engine is running already, so a flag here must be a threshold that is read anew for each decision. One that
 * says what form existing objects have is not safe: after `--no-regexp-tier-up`, V8 takes the bytecode of a pattern
 * that has run before for machine code.
 */
function tuneEngine(): void {
  if (!HAS_FLAGS) return;
  // Node's own modules load more slowly once a flag has changed.
  for (const name of ["child_process", "os", "timers/promises", "zlib"]) process.getBuiltinModule(name);
  // Later versions of V8 count towards optimising in another way.
  const tiers = process.versions.v8.startsWith("11.3.") ? tieringFlags() : "";
  const flags = [
    "--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=150",
    "--semi-space-growth-factor=16",
    // Nearly every pattern runs twice, and would be compiled for the interpreter first.
    "--regexp-tier-up-ticks=0",
    tiers,
  ];
  setFlags(flags.join(" "));
}

/** Leave the interpreter soon, and optimise late. Optimising takes a thread, so with one core it is later still. */
function tieringFlags(): string {
  const hasSpareCore = process.getBuiltinModule("node:os").availableParallelism() > 1;
  return [
    "--interrupt-budget-for-feedback-allocation=100 --interrupt-budget-factor-for-feedback-allocation=1",
    `--interrupt-budget=${hasSpareCore ? 120_000 : 250_000} --no-reset-ticks-on-ic-update`,
  ].join(" ");
}

function setFlags(flags: string): void {
  if (HAS_FLAGS) process.getBuiltinModule("node:v8").setFlagsFromString(flags);
}
