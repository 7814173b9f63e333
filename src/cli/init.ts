import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import { backend } from "../backend/index.js";
import { ownPackage } from "../build/package.js";
import { describeToolchain } from "../build/toolchain.js";
import { type Binding, factsPath, list, resolveBinding } from "../config/binding.js";
import { findConfig } from "../config/find.js";
import type { BindingOptions } from "../config/options.js";
import { InputError } from "../diagnostics.js";
import { displayPath, isInside, relativeSpecifier, withSlashes } from "../paths.js";
import { preprocess } from "../preprocess/index.js";
import { type BindingFlags, optionsOf } from "./flags.js";
import { addToPackageJson } from "./package-json.js";
import { packageManagerOf } from "./package-manager.js";

const CONFIG = "gen-facade.config.ts";

/** Checks all that can fail before it writes anything. */
export async function initCommand(headers: string[], flags: BindingFlags): Promise<void> {
  const cwd = process.cwd();
  const portable = (path: string) =>
    isAbsolute(path) && isInside(path, cwd) ? relativeSpecifier(cwd, path) : withSlashes(path);
  const options: BindingOptions = { headers: headers.map(portable), ...optionsOf(flags, portable) };
  if (flags.pkgConfig)
    options.pkgConfig = flags.pkgConfig.map((each) => (each.endsWith(".pc") ? portable(each) : each));
  preprocess(describeToolchain(resolveBinding(options, cwd)).request, () => {});
  const sources = list(options.headers).flatMap(sourceBeside);
  if (sources.length > 0 && !options.sources && !options.library && !options.pkgConfig) options.sources = sources;
  options.facts ??= `${resolveBinding(options, cwd).name}.facts.json`;

  const existing = findConfig(cwd);
  if (existing) await checkCovers(existing, list(options.headers));
  const before = existsSync("package.json") ? readFileSync("package.json") : undefined;
  const { text, added, hasBuild } = addToPackageJson(before, ownPackage().dependencies[backend.package] ?? "*");

  if (!existing) writeFileSync(CONFIG, configText(options), { flag: "wx" });
  const moved = existing ? undefined : moveFacts(resolveBinding(options, cwd));
  if (added.length > 0) writeFileSync("package.json", text);
  const { install, run, exec, runsPrebuild } = packageManagerOf(cwd);
  const generate = hasBuild && runsPrebuild ? `${run} build` : `${exec} gen-facade`;
  const lines = [
    existing ? `Kept ${displayPath(existing)}` : `Wrote ${CONFIG}`,
    ...(moved ? [`Moved the facts to ${displayPath(moved)}`] : []),
    added.length > 0 ? `Added ${added.join(" and ")} to package.json` : "package.json runs gen-facade already",
    ...(runsPrebuild ? [] : ["This Yarn runs no prebuild script: start the build script with `gen-facade && `"]),
    `Next: ${added.includes(backend.package) ? `\`${install}\`, then ` : ""}\`${generate}\``,
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

/** What an earlier run has learnt, and `learn` has accepted, goes on counting. Gives the new path. */
function moveFacts(binding: Binding): string | undefined {
  const [from, to] = [factsPath({ out: binding.out }), factsPath(binding)];
  if (!from || !to || !existsSync(from) || existsSync(to)) return undefined;
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
  rmSync(from);
  return to;
}

/** `lib.c` beside `lib.h` is what implements it. */
function sourceBeside(header: string): string[] {
  const base = header.slice(0, header.length - extname(header).length);
  return [".c", ".cpp", ".cc"]
    .map((extension) => base + extension)
    .filter((path) => existsSync(path))
    .slice(0, 1);
}

async function checkCovers(path: string, headers: string[]): Promise<void> {
  const { bindings } = await (await import("../config/load.js")).loadConfig(path);
  const known = new Set(bindings.flatMap((binding) => list(binding.headers).map((header) => resolve(header))));
  const missing = headers.filter((header) => !known.has(resolve(header)));
  if (missing.length === 0) return;
  throw new InputError({
    message: `${displayPath(path)} exists already, so it is not overwritten`,
    hint: `add a binding to it: { headers: ${literal(missing)} }`,
  });
}

function configText(options: BindingOptions): string {
  return [
    'import { defineConfig } from "gen-facade";',
    "",
    "export default defineConfig({",
    ...Object.entries(options).map(([key, value]) => `  ${key}: ${literal(value)},`),
    "  // `gen-facade inspect` shows what was inferred. Corrections go in `classes` and `functions`.",
    "});",
    "",
  ].join("\n");
}

function literal(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(literal).join(", ")}]` : JSON.stringify(value);
}
