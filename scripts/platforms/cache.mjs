// What takes long to make is kept outside the checkout, where every checkout on the machine finds it.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { npmOutput } from "../lib/npm.mjs";

const CACHE = resolve(process.env.GEN_FACADE_PLATFORMS_DIR ?? join(homedir(), ".cache", "gen-facade-platforms"));

export function digest(value) {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);
}

/** The folder that `fill` fills from `inputs`. It appears whole or not at all, so two set-ups may run at once. */
export function cached(name, inputs, fill) {
  const folder = join(CACHE, `${name}-${digest(inputs)}`);
  if (existsSync(folder)) return folder;
  console.error(`Setting up ${folder}`);
  mkdirSync(CACHE, { recursive: true });
  const staging = mkdtempSync(`${folder}-unfinished-`);
  try {
    fill(staging);
    try {
      renameSync(staging, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    }
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}

/** A folder whose `node_modules` has what the manifest asks for. No install script is run. */
export function cachedInstall(name, manifest, flags) {
  return cached(name, [manifest, flags], (folder) => {
    writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, ...manifest }));
    npmOutput(["install", "--ignore-scripts", "--include=optional", ...flags], folder);
  });
}

/** The folder of one npm package, whichever platform it is for. */
export function cachedPackage(name, version) {
  const folder = cachedInstall(name.split("/").at(-1), { dependencies: { [name]: version } }, ["--force"]);
  return join(folder, "node_modules", name);
}
