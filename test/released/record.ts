// npm run record-release -- [checkout]
// Records the interface of a built checkout, by default this one, under the version in its package.json.
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { COUNTER } from "../support/counter.js";
import { contentsOf } from "../support/folder.js";
import { LIBRARIES, optionsFor } from "../support/libraries.js";
import { output, project, ROOT } from "../support/project.js";
import { type Archive, RELEASES, writeArchive } from "./lib/archive.js";
import { callsOf } from "./lib/calls.js";
import { breaksIn } from "./lib/check.js";
import { surfaceOf } from "./lib/surface.js";

/** What docs/runtime-modules.md says is in the `runtime` folder. What `ffi` and `index` lead to is recorded anyway. */
const DOCUMENTED: Record<string, true | string[]> = {
  "runtime/pointer": true,
  "runtime/memory": [
    ...["readString", "readBytes", "viewBytes", "readPointer", "addressOfBytes", "encodeString"],
    ...["malloc", "free", "freeAddress", "freeOf", "errno", "setErrno", "lastError", "setLastError"],
  ],
  "runtime/record": ["addressOf", "toPlain", "assign", "releaseKept", "Init", "Input", "Plain", "View"],
  "runtime/target": ["on"],
  "runtime/variadic": ["vararg", "Vararg"],
};
const INTERNAL = [
  ...["constructor", "name", "read", "write", "plain", "toCarrier", "fromCarrier", "plainFrom"].map(
    (name) => `RecordType#${name}`,
  ),
  ...["constructor", "__signature", "size", "result", "params", "lend", "read", "write"].map(
    (name) => `Signature#${name}`,
  ),
  ...["constructor", "signature"].map((name) => `Callback#${name}`),
];
const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack"];

const checkout = resolve(process.argv[2] ?? ROOT);
const release = join(RELEASES, JSON.parse(readFileSync(join(checkout, "package.json"), "utf8")).version);
if (existsSync(release)) {
  console.error(`${release} exists. Raise the version in package.json, or delete that folder.`);
  process.exit(1);
}

const made: string[] = [];

function releasedProject(files: Archive["files"]): string {
  const cwd = project(files);
  rmSync(join(cwd, "node_modules/gen-facade"));
  symlinkSync(checkout, join(cwd, "node_modules/gen-facade"));
  made.push(dirname(cwd));
  return cwd;
}

function generated(files: Archive["files"], format: string): string {
  const cwd = releasedProject(files);
  output(process.execPath, [join(checkout, "dist/bin.cjs"), "--format", format], { cwd });
  return cwd;
}

function save(name: string, cwd: string, archive: Archive): void {
  const breaks = breaksIn(cwd, archive.programs);
  if (breaks.length > 0)
    throw new Error(`${name} fails against its own release: ${JSON.stringify(breaks.slice(0, 5), null, 2)}`);
  writeArchive(join(release, name), archive);
  console.log(`${name}: ${Object.values(archive.programs).join("").split("\n").length - 1} lines`);
}

const recordedCalls = new Set<string>();

function recordBinding(name: string, { packages, files, programs }: Archive): void {
  const cwd = generated(files, "js");
  const out = `generated/${readdirSync(join(cwd, "generated"))[0]}`;
  const documented = Object.entries(DOCUMENTED).filter(([module]) => existsSync(join(cwd, out, `${module}.d.ts`)));
  const calls = callsOf({
    folder: join(cwd, out),
    modules: { ffi: true, index: true, ...Object.fromEntries(documented) },
    internal: INTERNAL,
    specifierOf: (module) => `./${out}/${module}.js`,
  });
  // An example that configures nothing gives what its library does.
  save(`bindings/${name}`, cwd, {
    packages,
    files,
    programs: recordedCalls.has(calls) ? programs : { ...programs, "calls.ts": calls },
  });
  recordedCalls.add(calls);
}

function recordExample(name: string): void {
  const folder = join(checkout, "examples", name);
  const read = (file: string) => readFileSync(join(folder, file), "utf8");
  const sources = readdirSync(folder).filter((file) => /\.[ch]$|\.config\.ts$/.test(file));
  const files = Object.fromEntries(sources.map((file) => [file, read(file)]));
  const config = files["gen-facade.config.ts"];
  const packages = LIBRARIES.filter(({ header }) => config.includes(`"${header}"`)).map(({ debian }) => debian);
  const programs = { "main.ts": read("main.ts"), "gen-facade.config.ts": config };
  recordBinding(`example-${name}`, { packages: [...packages, "pkg-config"], files, programs });
}

function recordPackage(): void {
  const calls = callsOf({
    folder: join(checkout, "dist/types"),
    modules: { index: true, ...Object.fromEntries(BUNDLERS.map((name) => [`plugin/${name}`, true])) },
    specifierOf: (module) => module.replace(/^index$|^plugin/, "gen-facade"),
  });
  save("package", releasedProject({}), { packages: [], files: {}, programs: { "calls.ts": calls } });
}

/** The built library is left out, and made again by the test. */
function recordFolder(format: string): void {
  const config = { headers: "counter.h", sources: "counter.c", format, functions: { counter_next: { fails: false } } };
  const source = `import { defineConfig } from "gen-facade";\n\nexport default defineConfig(${JSON.stringify(config)});\n`;
  const files = { ...COUNTER, "gen-facade.config.ts": source };
  const folder = join(generated(files, format), "generated");
  const texts = Object.entries(contentsOf(folder))
    .filter(([file, content]) => content !== "folder" && !file.endsWith(".so"))
    .map(([file]) => [`generated/${file}`, readFileSync(join(folder, file), "utf8")]);
  writeArchive(join(release, "folders", format), {
    packages: ["gcc"],
    files: { ...files, ...Object.fromEntries(texts) },
    programs: {},
  });
}

try {
  recordPackage();
  writeFileSync(join(release, "surface.txt"), `${(await surfaceOf(checkout)).join("\n")}\n`);
  for (const format of ["ts", "js"]) recordFolder(format);
  for (const library of LIBRARIES) {
    const files = { "gen-facade.config.json": JSON.stringify(optionsFor(library)) };
    recordBinding(library.name, { packages: [library.debian, "pkg-config"], files, programs: {} });
  }
  for (const entry of readdirSync(join(checkout, "examples"), { withFileTypes: true })) {
    if (entry.isDirectory()) recordExample(entry.name);
  }
  writeFileSync(join(release, "corrected.json"), "[]\n");
} catch (error) {
  rmSync(release, { recursive: true, force: true });
  throw error;
} finally {
  for (const folder of made) rmSync(folder, { recursive: true });
}
