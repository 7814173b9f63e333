// Bundles src/ into dist/. What package.json lists under `dependencies` stays outside; the rest is bundled.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { outlineTemplates } from "./lib/outline-templates.mjs";
import { root } from "./lib/root.mjs";
import { PRINTER_SOURCES, tsMorphPrinter } from "./lib/ts-morph-printer.mjs";

const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack"];
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const staging = join(root, `dist-${process.pid}`);
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  sourcemap: true,
  logLevel: "warning",
};

function write(path, text) {
  mkdirSync(join(staging, path, ".."), { recursive: true });
  writeFileSync(join(staging, path), text);
}

async function buildLibrary() {
  const { metafile } = await build({
    ...shared,
    entryPoints: {
      index: "src/index.ts",
      ...Object.fromEntries(BUNDLERS.map((name) => [name, `src/plugin/${name}.ts`])),
    },
    outdir: join(staging, "lib"),
    format: "esm",
    splitting: true,
    mainFields: ["module", "main"],
    external: Object.keys(dependencies),
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as __require_ } from "node:module"; const require = __require_(import.meta.url);',
    },
    plugins: [tsMorphPrinter],
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** The command line is one script, whose bytecode src/cli/launch.ts keeps from run to run. */
async function buildCommand() {
  const { metafile } = await build({
    ...shared,
    entryPoints: ["src/cli/main.ts"],
    outfile: join(staging, "lib", "cli.cjs"),
    format: "cjs",
    mainFields: ["module", "main"],
    external: Object.keys(dependencies),
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__url" },
    banner: { js: '"use strict";\nconst __url = require("node:url").pathToFileURL(__filename).href;' },
    plugins: [tsMorphPrinter],
    metafile: true,
  });
  const outfile = join(staging, "bin.cjs");
  const define = { "import.meta.dirname": "__dirname" };
  await build({ ...shared, entryPoints: ["src/bin.ts"], outfile, format: "cjs", define });
  chmodSync(outfile, 0o755);
  return Object.keys(metafile.inputs);
}

/** An audited process loads the watcher, and preloads the observer, which `audit` compiles. */
async function buildAudit() {
  const outfile = join(staging, "audit", "watcher.cjs");
  const define = { "import.meta.dirname": "__dirname" };
  await build({
    ...shared,
    entryPoints: ["src/audit/watcher/index.ts"],
    outfile,
    format: "cjs",
    define,
  });
  cpSync(join(root, "src", "audit", "observer"), join(staging, "audit", "observer"), { recursive: true });
  return [];
}

/** Keeps only what the entry points reach. Type errors are for `npm run typecheck` to report. */
function buildTypes() {
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  const args = [tsc, "-p", "tsconfig.types.json", "--outDir", join(staging, "types")];
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) throw new Error("tsc could not write the declarations");
  const all = readdirSync(join(staging, "types"), { recursive: true }).map((file) => join(staging, "types", file));
  const reached = new Set(
    ["index", ...BUNDLERS.map((name) => `plugin/${name}`)].map((name) => join(staging, "types", `${name}.d.ts`)),
  );
  for (const file of reached) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/"(\.[^"]*)\.js"/g))
      reached.add(join(file, "..", `${path}.d.ts`));
  }
  for (const file of all) if (file.endsWith(".d.ts") && !reached.has(file)) rmSync(file);
}

/** Node loads ES modules through `require`; these files give that the shape and the types of CommonJS. */
function buildCommonJs() {
  const asImport = '{ "resolution-mode": "import" }';
  const typeOf = (path) => `typeof import("../types/${path}.js", { with: ${asImport} })`;
  write("cjs/index.cjs", 'module.exports = require("../lib/index.js");\n');
  write(
    "cjs/index.d.cts",
    [
      `export type * from "../types/index.js" with ${asImport};`,
      `import type * as api from "../types/index.js" with ${asImport};`,
      ...["generate", "defineConfig", "InputError"].map((name) => `export declare const ${name}: typeof api.${name};`),
      "export type InputError = api.InputError;\n",
    ].join("\n"),
  );
  for (const name of BUNDLERS) {
    write(
      `cjs/${name}.cjs`,
      `module.exports = require("../lib/${name}.js").default;\nmodule.exports.default = module.exports;\n`,
    );
    const type = `${typeOf(`plugin/${name}`)}.default`;
    write(`cjs/${name}.d.cts`, `declare const plugin: ${type} & { default: ${type} };\nexport = plugin;\n`);
  }
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
    const files = readdirSync(join(root, folder)).filter((file) => /^(licen[sc]e|copying|notice)/i.test(file));
    if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
    const texts = files.sort().map((file) => readFileSync(join(root, folder, file), "utf8").trim());
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  const preface = "This folder includes code from the packages below, each under its own licence.";
  write("THIRD-PARTY-LICENSES.txt", `${[preface, ...notices].join(`\n\n${"-".repeat(80)}\n`)}\n`);
}

try {
  const inputs = (await Promise.all([buildLibrary(), buildCommand(), buildAudit()])).flat();
  buildTypes();
  buildCommonJs();
  write("templates.json", JSON.stringify(outlineTemplates(join(root, "dist", "templates.json"))));
  // npm leaves this package out where its addon does not load, which is just where the file is needed.
  const grammar = "node_modules/tree-sitter-c/tree-sitter-c.wasm";
  write("tree-sitter-c.wasm", readFileSync(join(root, grammar)));
  writeLicences([...inputs, ...PRINTER_SOURCES, grammar]);
  rmSync(join(root, "dist"), { recursive: true, force: true });
  renameSync(staging, join(root, "dist"));
} catch (error) {
  rmSync(staging, { recursive: true, force: true });
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
}
