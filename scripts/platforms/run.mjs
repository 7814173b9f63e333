// Runs the packed product, or any script, on one platform. It packs dist/ as it is, and does not build.
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "../lib/npm.mjs";
import { root } from "../lib/root.mjs";
import { digest } from "./cache.mjs";
import { PLATFORM_NAMES, pathOn, runOn, setUpPlatforms } from "./platforms.mjs";
import { pack, unpack, withHome } from "./product.mjs";

const USAGE = `Usage: node scripts/platforms/run.mjs <${PLATFORM_NAMES.join("|")}> <action>
  home                  prints the folder below which a project finds this platform's gen-facade and koffi
  gen-facade <args...>  runs the command in the current folder
  node <args...>        runs a script in the current folder
  cc <args...>          compiles for the platform`;

function refreshProduct({ home }) {
  const stampFile = join(home, "packed-at");
  const stamp = String(statSync(join(root, "dist")).ctimeMs);
  if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
    const scratch = mkdtempSync(join(tmpdir(), "gen-facade-pack-"));
    unpack(pack(root, scratch), home, "gen-facade");
    rmSync(scratch, { recursive: true });
    writeFileSync(stampFile, stamp);
  }
}

function show({ status, signal, stdout, stderr }) {
  process.stdout.write(stdout);
  process.stderr.write(signal ? `${stderr}Ended by ${signal}\n` : stderr);
  process.exitCode = status ?? 1;
}

const ACTIONS = {
  home: (platform) => console.log(platform.home),
  "gen-facade": (platform, args) =>
    show(runOn(platform, [pathOn(platform, platform.bin), ...args], { env: platform.withCompiler })),
  node: (platform, args) => show(runOn(platform, args)),
  cc: (platform, args) => run(platform.cc, args, process.cwd()),
};

const [name, action, ...args] = process.argv.slice(2);
if (PLATFORM_NAMES.includes(name) && Object.hasOwn(ACTIONS, action)) {
  const platform = withHome(setUpPlatforms([name])[0], `checkout-${digest(root)}`);
  refreshProduct(platform);
  ACTIONS[action](platform, args);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
