// Installs the packed product for a platform. Its dependencies are installed again only when they change.
import { copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { npmOutput, outputOf } from "../lib/npm.mjs";
import { root } from "../lib/root.mjs";
import { cachedInstall } from "./cache.mjs";

const readJson = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));

/** Packs a package as it is, without building it, and gives the path of the tarball. */
export function pack(packageFolder, destination) {
  const printed = npmOutput(["pack", "--ignore-scripts", "--pack-destination", destination], packageFolder);
  return join(destination, printed.trim().split(/\r?\n/).at(-1));
}

/** Puts a tarball where npm would, as `node_modules/<name>` in the folder. */
export function unpack(tarball, folder, name) {
  const cwd = join(folder, "node_modules", name);
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  // GNU tar takes the drive of a Windows path for a host, so it is given none.
  copyFileSync(tarball, join(cwd, "package.tgz"));
  outputOf("tar", ["-xzf", "package.tgz", "--strip-components=1"], { cwd });
  rmSync(join(cwd, "package.tgz"));
}

function dependenciesFor({ os, cpu, libc }) {
  const { dependencies, optionalDependencies } = readJson("package.json");
  const { packages } = readJson("package-lock.json");
  const locked = (ranges = {}) =>
    Object.fromEntries(Object.keys(ranges).map((name) => [name, packages[`node_modules/${name}`].version]));
  const manifest = { dependencies: locked(dependencies), optionalDependencies: locked(optionalDependencies) };
  const flags = [`--os=${os}`, `--cpu=${cpu}`, ...(libc ? [`--libc=${libc}`] : [])];
  return cachedInstall(["dependencies", os, cpu, libc].filter(Boolean).join("-"), manifest, flags);
}

/** oxc asks the machine's `ldd` which C library to load for, and that answers wrongly for a musl that is emulated. */
function oxcVariables({ name }, dependencies) {
  const addon = "node_modules/@oxc-transform/binding-linux-x64-musl/transform.linux-x64-musl.node";
  return name === "musl" ? { NAPI_RS_NATIVE_LIBRARY_PATH: join(dependencies, addon) } : {};
}

/** Once the product is unpacked in `home`, every project below it finds gen-facade and koffi, and `bin` is the command. */
export function withHome(platform, name) {
  const dependencies = dependenciesFor(platform);
  const home = join(dependencies, name);
  const bin = join(home, "node_modules", "gen-facade", readJson("package.json").bin["gen-facade"]);
  return { ...platform, home, bin, env: { ...platform.env, ...oxcVariables(platform, dependencies) } };
}
