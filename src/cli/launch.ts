// Starts the bundled command line with the bytecode of an earlier run. Compiling it anew takes a fifth of a small run,
// and Node 20 has no compile cache of its own.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { cacheFolder, writeCacheFile } from "../build/cache.js";
import type * as Main from "./main.js";

/** `bundle` is the path of main.ts, built as CommonJS. */
export function launch(bundle: string, args: string[]): Promise<number> {
  tuneEngine();
  // V8 checks that the bytecode is its own, but of the source only that it is as long.
  const { size, mtimeMs, ctimeMs } = statSync(bundle);
  const key = Buffer.from(`${JSON.stringify([bundle, size, mtimeMs, ctimeMs])}\n`);
  const path = join(cacheFolder(process.cwd()), `bytecode-${process.versions.v8}`);
  const cachedData = readBytecode(path, key);
  const source = `(function (module, require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
  const script = new Script(source, { filename: bundle, cachedData });
  const module = { exports: {} as typeof Main };
  script.runInThisContext()(module, createRequire(bundle), bundle);

  // By then the functions that a run needs have all been compiled.
  const afterGenerating = (): void => {
    if (cachedData && !script.cachedDataRejected) return;
    const bytecode = script.createCachedData();
    writeCacheFile(path, Buffer.concat([key, checksumOf(bytecode), bytecode]));
  };
  return module.exports.main(args, afterGenerating);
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
 * A run is over before most optimising pays for itself, nearly every pattern is worth compiling at once, and most of
 * what it allocates stays. Saying so saves about a sixth. Bun and Deno have no such flags.
 */
function tuneEngine(): void {
  if (process.versions.bun || process.versions.deno) return;
  // Node's own modules load more slowly once a flag has changed.
  for (const name of ["child_process", "os", "timers/promises", "zlib"]) process.getBuiltinModule(name);
  // Later versions of V8 count towards optimising in another way.
  const patience = process.versions.v8.startsWith("11.3.")
    ? "--interrupt-budget=250000 --no-reset-ticks-on-ic-update"
    : "";
  const flags = [
    "--max-inlined-bytecode-size=60 --max-inlined-bytecode-size-cumulative=150",
    "--no-regexp-tier-up",
    "--semi-space-growth-factor=16",
    patience,
  ];
  process.getBuiltinModule("node:v8").setFlagsFromString(flags.join(" "));
}
