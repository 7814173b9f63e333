// On Linux, Node loads koffi's addon without the scripts around it.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cli, output, project, ROOT, temporaryFolder, writeFiles } from "../support/index.js";

const ADDON = `@koromix/koffi-${process.platform}-${process.arch}`;
const PROGRAM = `import { createRequire } from "node:module";
import { abs } from "./out/ffi.js";
const require = createRequire(import.meta.url);
const loaded = (ending) => Object.keys(require.cache).filter((file) => file.endsWith(ending));
const [result, scripts] = [abs(-3), loaded("index.cjs").length];
const [addon] = loaded(".node").map((file) => require.cache[file].exports);
const before = { ...addon };
const koffi = require("koffi").default;
const wrapped = Object.keys(koffi).filter((key) => koffi[key] !== before[key]).sort();
console.log(JSON.stringify({ result, hadScripts: scripts > 0, isShared: koffi === addon, wrapped }));`;

let generated: string;

beforeAll(() => {
  const cwd = project({ "abs.h": "int abs(int value);\n" });
  expect(cli(["abs.h", "--library", "libc.so.6", "--no-facts", "--format", "js", "--out", "out"], { cwd }).status).toBe(
    0,
  );
  generated = join(cwd, "out");
});

/** `places` has the folder to which each package is copied. */
function installed(places: Record<string, string>): string {
  const cwd = temporaryFolder();
  writeFiles(cwd, { "main.mjs": PROGRAM });
  cpSync(generated, join(cwd, "out"), { recursive: true });
  for (const [name, place] of Object.entries(places))
    cpSync(join(ROOT, "node_modules", name), join(cwd, place, name), { recursive: true });
  return cwd;
}

const run = (cwd) => JSON.parse(output(process.execPath, ["main.mjs"], { cwd }));

// The scripts replace `load` and `register` only to warn of deprecated uses, and add two deprecated names.
const BARE = { result: 3, hadScripts: false, isShared: true, wrapped: ["introspect", "load", "register", "resolve"] };

test("the addon is the one that the package gives later, wherever npm has put it", () => {
  expect(run(installed({ koffi: "node_modules", [ADDON]: "node_modules" }))).toEqual(BARE);
  expect(run(installed({ koffi: "node_modules", [ADDON]: "node_modules/koffi/node_modules" }))).toEqual(BARE);
});

test("and where pnpm has", () => {
  const store = "node_modules/.pnpm/koffi/node_modules";
  const cwd = installed({ koffi: store, [ADDON]: store });
  symlinkSync(join(cwd, store, "koffi"), join(cwd, "node_modules/koffi"));
  expect(run(cwd)).toEqual(BARE);
});

test("a koffi that was built from source is loaded by its scripts", () => {
  const cwd = installed({ koffi: "node_modules" });
  const triplet = `linux_${process.arch}`;
  mkdirSync(join(cwd, "node_modules/koffi/build/koffi"), { recursive: true });
  cpSync(join(ROOT, "node_modules", ADDON, triplet), join(cwd, "node_modules/koffi/build/koffi", triplet), {
    recursive: true,
  });
  expect(run(cwd)).toEqual({ result: 3, hadScripts: true, isShared: true, wrapped: [] });
});
