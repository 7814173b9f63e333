// Which FFI a program gets on Bun and Deno, and that it gets one however it is built.
import { copyFileSync, cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import {
  bind,
  OFFLINE,
  output,
  ROOT,
  RUNTIMES,
  run,
  runtimeBin,
  TSC,
  temporaryFolder,
  writeFiles,
} from "../support/index.js";

const HEADER = `#include <stddef.h>
typedef struct note note;
typedef struct { int width, height; } note_size;
note *note_new(const char *text);
void note_free(note *self);
const char *note_text(const note *self);
void note_get_length(const note *self, int *out_length);
const note_size *note_page(void);
int note_first(int count, ...);
int note_has_koffi(void);`;

const SOURCE = `#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "note.h"
note *note_new(const char *text) { return *text ? (note *)strdup(text) : (errno = EINVAL, NULL); }
void note_free(note *self) { free(self); }
const char *note_text(const note *self) { return (const char *)self; }
void note_get_length(const note *self, int *out_length) { *out_length = strlen((const char *)self); }
const note_size *note_page(void) { static note_size page = { 210, 297 }; return &page; }
int note_first(int count, ...) { va_list args; va_start(args, count); return va_arg(args, int); }
/* Whether any addon is loaded: a compiled program unpacks koffi under another name. */
int note_has_koffi(void) {
  char line[1024];
  int found = 0;
  FILE *maps = fopen("/proc/self/maps", "r");
  while (fgets(line, sizeof line, maps)) found |= strstr(line, ".node") != NULL;
  return fclose(maps), found;
}`;

const PROGRAM = `import * as ffi from "./out/ffi.js";
import { Note } from "./out/index.js";
import { free, malloc, readString, viewBytes } from "./out/runtime/memory.js";
const note = new Note("héllo");
const block = malloc(2);
viewBytes(block, 2).set([104, 105]);
let errno;
try { new Note(""); } catch (error) { errno = error.errno; }
console.log(note.text(), note.getLength(), ffi.note_size.at(ffi.note_page()).height, readString(block, 2), errno);
free(block);
note.dispose();
console.log(ffi.note_has_koffi(), ffi.note_first(1, true), ffi.note_has_koffi());`;

const RESULTS = "héllo 6 297 hi 22\n";
const [KOFFI_LATE, KOFFI_AT_ONCE] = [`${RESULTS}0 1 1\n`, `${RESULTS}1 1 1\n`];

const { dir } = await bind({
  name: "note",
  header: HEADER,
  source: SOURCE,
  options: { format: "js", out: "out", async: ["note_text"] },
  files: { "main.js": PROGRAM },
});
const library = join(dir, "out/libnote.so");

const printed = ([command, ...args], file, env = {}, cwd = dir) =>
  output(command, [...args, file], { cwd, env: { ...OFFLINE, ...env } });

const EVERY_RUNTIME = [
  ["Node.js", [process.execPath], KOFFI_AT_ONCE],
  ["Bun", RUNTIMES.Bun, KOFFI_LATE],
  ["Deno", RUNTIMES.Deno, KOFFI_LATE],
];

describe.each(Object.entries(RUNTIMES))("on %s", (_, command) => {
  test("koffi is loaded only by a call that needs it", () => {
    expect(printed(command, "main.js")).toBe(KOFFI_LATE);
  });

  test("the environment can force koffi", () => {
    expect(printed(command, "main.js", { GEN_FACADE_BACKEND: "koffi" })).toBe(KOFFI_AT_ONCE);
  });

  test("each worker has its own errno, and outlives no library", () => {
    writeFiles(dir, {
      "workers.js": `import { isMainThread, Worker } from "node:worker_threads";
import { note_has_koffi, note_new } from "./out/ffi.js";
import { errno, setErrno } from "./out/runtime/memory.js";
const report = () => { setErrno(0); note_new(""); const code = errno(); console.log(code, note_has_koffi()); };
report();
if (isMainThread) new Worker(new URL(import.meta.url)).on("exit", report);`,
    });
    expect(printed(command, "workers.js")).toBe("22 0\n".repeat(3));
  });
});

test("a back end that does not exist is refused", () => {
  const { stderr } = run(process.execPath, ["main.js"], { cwd: dir, env: { GEN_FACADE_BACKEND: "kofi" } });
  expect(stderr).toMatch('GEN_FACADE_BACKEND must be "koffi" or "auto", not "kofi"');
});

test.each(["esm", "cjs"] as const)("a minified %s bundle runs on every runtime", async (format) => {
  const outfile = join(dir, `dist/main.${format === "esm" ? "mjs" : "cjs"}`);
  const options = { bundle: true, minify: true, platform: "node", external: ["koffi"], logLevel: "error" } as const;
  await build({ entryPoints: [join(dir, "main.js")], outfile, format, ...options });
  copyFileSync(library, join(dir, "dist/libnote.so"));
  for (const [name, command, expected] of EVERY_RUNTIME) expect(printed(command, outfile), name).toBe(expected);
});

test("so does TypeScript that tsc has compiled to CommonJS", async () => {
  const files = { "package.json": '{ "type": "commonjs" }', "main.ts": PROGRAM };
  const common = await bind({ name: "note", header: HEADER, files, options: { out: "out" } });
  output(process.execPath, [TSC, "main.ts", "--outDir", "dist", "--module", "nodenext", "--noCheck"], {
    cwd: common.dir,
  });
  for (const [name, command, expected] of EVERY_RUNTIME)
    expect(printed(command, "dist/main.js", { GEN_FACADE_NOTE_PATH: library }, common.dir), name).toBe(expected);
});

test("Deno needs only the permissions that the manual lists", () => {
  const deno = [runtimeBin("deno"), "run", "--no-prompt", "--allow-read"];
  const variables = "--allow-env=GEN_FACADE_*,LD_LIBRARY_PATH";
  expect(printed([...deno, "--allow-ffi", variables], "main.js")).toBe(KOFFI_LATE);
  const [command, ...args] = deno;
  const { stderr } = run(command, [...args, variables, "main.js"], { cwd: dir, env: OFFLINE });
  expect(stderr).toMatch("--allow-ffi");
});

test("`bun build --compile` gives a program that needs only the library beside it", () => {
  const folder = join(temporaryFolder(), "shipped");
  mkdirSync(folder);
  const program = join(folder, "notes");
  output(runtimeBin("bun"), ["build", "--compile", "main.js", "--outfile", program], { cwd: dir, env: OFFLINE });
  copyFileSync(library, join(folder, "libnote.so"));
  expect(output(program, [], { cwd: "/", env: OFFLINE })).toBe(KOFFI_LATE);
});

// A program that runs needs `denort` as its base, which Deno downloads and no package has. Deno itself takes its place
// here, so this shows what goes into the executable, and not that it runs.
test("`deno compile` takes in koffi, though no module imports it", () => {
  const cwd = temporaryFolder();
  const addon = `@koromix/koffi-${process.platform}-${process.arch}`;
  writeFiles(cwd, { "package.json": '{ "type": "module", "dependencies": { "koffi": "*" } }', "main.js": PROGRAM });
  cpSync(join(dir, "out"), join(cwd, "out"), { recursive: true });
  for (const name of ["koffi", addon])
    cpSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name), { recursive: true });
  const deno = output(runtimeBin("deno"), ["eval", "console.log(Deno.execPath())"], { cwd, env: OFFLINE }).trim();
  const permissions = ["--allow-ffi", "--allow-read", "--allow-env"];
  const env = { ...OFFLINE, DENORT_BIN: deno };
  output(deno, ["compile", "--cached-only", ...permissions, "--output", "notes", "main.js"], { cwd, env });
  const program = readFileSync(join(cwd, "notes"));
  const has = (file) => program.includes(readFileSync(join(cwd, file)));
  const native = `node_modules/${addon}/${process.platform}_${process.arch}/koffi.node`;
  const files = ["out/runtime/all.js", "node_modules/koffi/src/koffi/index.cjs", native, "out/libnote.so"];
  expect(files.map(has)).toEqual([true, true, true, false]);
});
