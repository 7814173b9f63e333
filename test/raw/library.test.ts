// Finding the library, each time in a process of its own.
import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { bind, output, run, TSC, testWith, writeFiles } from "../support/index.js";

const HEADER = "#define LIMIT 5\nstruct unused_record { int x; };\nint answer(void);\nint unused_function(int x);";

/** A binding to a library `quiz` that is nowhere to be found, and a way to make one. */
async function unlinked(options = {}) {
  const binding = await bind({ name: "quiz", header: HEADER, options: { format: "js", out: "out", ...options } });
  const compile = (file, text = "int answer(void) { return 42; }", compiler = "gcc") => {
    writeFiles(binding.dir, { "quiz.c": text, [file]: "" });
    output(compiler, ["-shared", "-fPIC", "quiz.c", "-o", file], { cwd: binding.dir });
    return join(binding.dir, file);
  };
  return { ...binding, compile };
}

const PRELUDE = `import * as ffi from "./out/ffi.js"; import { setLibraryPath } from "./out/runtime/library.js";`;

/** What the program prints, or the message of what it throws. */
function attempt({ dir }, program = "console.log(ffi.answer())", env = {}) {
  writeFiles(dir, { "main.js": `${PRELUDE}\ntry { ${program} } catch (error) { console.log(error.message); }` });
  return output(process.execPath, ["main.js"], { cwd: dir, env }).trim();
}

const quiz = await unlinked();

test("importing opens nothing, and the working directory is never searched", () => {
  quiz.compile("libquiz.so");
  expect(attempt(quiz, "console.log(ffi.LIMIT, ffi.unused_record.alloc().x)")).toBe("5 0");
  expect(attempt(quiz)).toMatch(
    /cannot load the library "quiz". Looked for:\n.*libquiz\.so.*\n(.*\n)*.*GEN_FACADE_QUIZ_PATH or to setLibraryPath/,
  );
});

test("a run-time package is enough", () => {
  quiz.compile("system/libquiz.so.2", "int answer(void) { return 2; }");
  quiz.compile("system/libquiz.so.10", "int answer(void) { return 10; }");
  expect(attempt(quiz, undefined, { LD_LIBRARY_PATH: join(quiz.dir, "system") })).toBe("10");
});

test("the environment or a call points elsewhere, to a file or a folder", () => {
  const file = quiz.compile("elsewhere/libquiz.so");
  const other = JSON.stringify(quiz.compile("other.so", "int answer(void) { return 7; }"));
  expect(attempt(quiz, undefined, { GEN_FACADE_QUIZ_PATH: file })).toBe("42");
  expect(attempt(quiz, undefined, { GEN_FACADE_QUIZ_PATH: join(quiz.dir, "elsewhere") })).toBe("42");
  expect(attempt(quiz, `setLibraryPath(${other}); console.log(ffi.answer())`, { GEN_FACADE_QUIZ_PATH: file })).toBe(
    "7",
  );
  expect(attempt(quiz, `try { ffi.answer() } catch {} setLibraryPath(${other}); console.log(ffi.answer())`)).toBe("7");
  expect(attempt(quiz, `ffi.answer(); setLibraryPath(${other})`, { GEN_FACADE_QUIZ_PATH: file })).toMatch(
    "before the first call",
  );
});

test("a path that was given is not passed over for another library", () => {
  quiz.compile("installed/libquiz.so");
  const env = { LD_LIBRARY_PATH: join(quiz.dir, "installed"), GEN_FACADE_QUIZ_PATH: "/nowhere/libquiz.so" };
  expect(attempt(quiz, undefined, env)).toMatch(/\/nowhere\/libquiz\.so: .*\nThe path was set by GEN_FACADE_QUIZ_PATH/);
});

testWith(["g++"], "a missing symbol's error shows a C++ twin and the fix", () => {
  const missing = (text, compiler) =>
    attempt(quiz, undefined, { GEN_FACADE_QUIZ_PATH: quiz.compile("cpp/libquiz.so", text, compiler) });
  expect(missing("int answer() { return 1; }", "g++")).toMatch(/"_Z6answerv".*extern "C" \{/s);
  expect(missing("namespace ns { int answer(int) { return 1; } }", "g++")).toMatch('"_ZN2ns6answerEi"');
  expect(missing('const char *exported = "?answer@@YAHXZ";')).toMatch('"?answer@@YAHXZ"');
  expect(missing("int answers() { return 1; }", "g++")).toMatch(
    /^the symbol "answer" is not in .*older than its header/,
  );
});

test("a binding for another ABI refuses to load", async () => {
  const foreign = await unlinked({ target: "aarch64-pc-windows-msvc" });
  expect(attempt(foreign, undefined, { GEN_FACADE_QUIZ_PATH: foreign.compile("libquiz.so") })).toMatch(
    "generated for the win32-arm64 ABI",
  );
});

test("a bundled library is found from the module, also after bundling, which drops what is unused", async () => {
  const source = "int answer(void) { return 3; }";
  const { dir } = await bind({ name: "quiz", header: HEADER, source, options: { format: "js", out: "first" } });
  renameSync(join(dir, "first"), join(dir, "out"));
  expect(attempt({ dir })).toBe("3");
  mkdirSync(join(dir, "dist"));
  copyFileSync(join(dir, "out/libquiz.so"), join(dir, "dist/libquiz.so"));
  for (const [format, outfile] of [
    ["esm", join(dir, "dist/a.mjs")],
    ["cjs", join(dir, "dist/a.cjs")],
  ]) {
    await build({
      entryPoints: [join(dir, "main.js")],
      outfile,
      format,
      bundle: true,
      platform: "node",
      external: ["koffi"],
      logLevel: "error",
    });
    expect(output(process.execPath, [outfile], { cwd: "/" })).toBe("3\n");
    expect(readFileSync(outfile, "utf8")).not.toMatch(/unused_|RecordType/);
  }
});

test("a bundled library is found where it was generated when tsc has compiled the module elsewhere", async () => {
  const source = "int answer(void) { return 4; }";
  const files = { "main.ts": 'import { answer } from "./generated/quiz/ffi.js";\nconsole.log(answer());' };
  const { dir } = await bind({ name: "quiz", header: HEADER, source, files });
  output(process.execPath, [TSC, "main.ts", "--outDir", "dist", "--module", "nodenext", "--noCheck"], { cwd: dir });
  expect(output(process.execPath, [join(dir, "dist/main.js")], { cwd: "/" })).toBe("4\n");
});

test("two bindings with the same names live in one process, and in workers", async () => {
  const header = "struct pair { int a, b; };\nint call(int (*f)(struct pair));";
  const binding = (n) =>
    bind({
      header,
      source: `#include "lib.h"\nint call(int (*f)(struct pair)) { return f((struct pair){ ${n}, 0 }); }`,
      options: { format: "js" },
    });
  const [one, two] = [await binding(1), await binding(2)];
  const main = join(one.dir, "main.js");
  writeFileSync(
    main,
    `import { isMainThread, Worker } from "node:worker_threads";
import * as one from ${JSON.stringify(join(one.out, "ffi.js"))};
import * as two from ${JSON.stringify(join(two.out, "ffi.js"))};
console.log(one.call(({ a }) => a), two.call(({ a }) => a));
if (isMainThread) for (const _ of [1, 2]) new Worker(new URL(import.meta.url));`,
  );
  expect(run(process.execPath, [main])).toMatchObject({ status: 0, stdout: "1 2\n".repeat(3), stderr: "" });
});

testWith(["libssl-dev", "pkg-config"], "a symbol is found in whichever of a package's libraries has it", async () => {
  const include = ["TLS_method", "OPENSSL_version_major"];
  const ffi = await (await bind({ options: { headers: "openssl/ssl.h", pkgConfig: "openssl", include } })).ffi();
  expect([typeof ffi.TLS_method(), ffi.OPENSSL_version_major() >= 3]).toEqual(["bigint", true]);
});
