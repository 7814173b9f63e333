// How the system's loader is asked to open a library, each time in a process of its own.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bind, output, run, runtimeBin, writeFiles } from "../support/index.js";

async function unlinked(options = {}) {
  const header = "int answer(void);";
  const { dir } = await bind({ name: "quiz", header, options: { format: "js", out: "out", ...options } });
  const compile = (file, text, ...flags) => {
    writeFiles(dir, { "source.c": text, [file]: "" });
    output("gcc", ["-shared", "-fPIC", "source.c", "-o", file, ...flags], { cwd: dir });
    return join(dir, file);
  };
  const attempt = (library, { before = "", program = "console.log(ffi.answer())", env = {}, node = [] } = {}) => {
    const main = `${before}\nconst ffi = await import("./out/ffi.js");
try { ${program} } catch (error) { console.log(error.message); }`;
    writeFiles(dir, { "main.js": main });
    const [command = process.execPath, ...args] = node;
    return output(command, [...args, "main.js"], { cwd: dir, env: { GEN_FACADE_QUIZ_PATH: library, ...env } }).trim();
  };
  return { dir, compile, attempt };
}

/** macOS cannot be run here, so its search is tried on Linux's loader. */
const AS_MACOS = `process.getBuiltinModule("node:module").createRequire(import.meta.url)("koffi");
Object.defineProperty(process, "platform", { value: "darwin" });`;

const quiz = await unlinked();

test("a library stays loaded after the worker that opened it has ended", () => {
  const library = quiz.compile(
    "libthreads.so",
    `#include <pthread.h>
#include <unistd.h>
static void *loop(void *unused) { for (;;) usleep(1000); }
int answer(void) { pthread_t thread; return pthread_create(&thread, 0, loop, 0); }`,
    "-pthread",
  );
  writeFiles(quiz.dir, {
    "worker.js": `import { readFileSync } from "node:fs";
import { isMainThread, Worker } from "node:worker_threads";
import { answer } from "./out/ffi.js";
const report = () => console.log(readFileSync("/proc/self/maps", "utf8").includes("libthreads.so"));
if (isMainThread) new Worker(new URL(import.meta.url)).on("exit", () => setTimeout(report, 50));
else answer();`,
  });
  const done = run(process.execPath, ["worker.js"], { cwd: quiz.dir, env: { GEN_FACADE_QUIZ_PATH: library } });
  expect(done).toMatchObject({ status: 0, stdout: "true\n" });
});

describe("a dependency beside the library", () => {
  /** libquiz needs libtens, which needs libones. */
  function chain(folder, flagsOf = () => []) {
    const link = (name, text, ...needs) =>
      quiz.compile(`${folder}/lib${name}.so`, text, `-L${folder}`, ...needs, ...flagsOf(`lib${name}.so`));
    link("ones", "int ones(void) { return 2; }");
    link("tens", "int ones(void); int tens(void) { return 40 + ones(); }", "-lones");
    return link("quiz", "int tens(void); int answer(void) { return tens(); }", "-ltens");
  }

  test("is found on every runtime, though it has no name written in it", () => {
    const library = chain("with space");
    for (const node of [[], [runtimeBin("bun")], [runtimeBin("deno"), "run", "-A"]]) {
      expect(quiz.attempt(library, { node, env: { NO_COLOR: "1" } })).toBe("42");
    }
  });

  test("is found where the library has a search path of its own, which leads nowhere", () => {
    expect(quiz.attempt(chain("stale", (name) => [`-Wl,-soname,${name},-rpath,/nowhere`]))).toBe("42");
  });

  test("gives way to one that the loader finds by itself", () => {
    quiz.compile("preferred/libones.so", "int ones(void) { return 7; }");
    expect(quiz.attempt(chain("second"), { env: { LD_LIBRARY_PATH: join(quiz.dir, "preferred") } })).toBe("47");
  });

  test("is named when it is not there either", () => {
    quiz.compile("away/libgone.so", "int gone(void) { return 1; }");
    const library = quiz.compile("alone/libquiz.so", "int gone(); int answer() { return gone(); }", "-Laway", "-lgone");
    expect(quiz.attempt(library)).toMatch(/libquiz\.so: libgone\.so: cannot open/);
  });

  test("is loaded first on macOS, whose loader knows it by the name written in it", async () => {
    const mac = await unlinked({ target: "x86_64-apple-darwin" });
    const library = chain("named", (name) => [`-Wl,-soname,${name}`]);
    expect(mac.attempt(library, { before: AS_MACOS })).toBe("42");
  });
});

test("on macOS, versions and frameworks are looked for, and system libraries that are no files", async () => {
  const mac = await unlinked({ target: "x86_64-apple-darwin" });
  const attempt = (env) => mac.attempt("", { before: AS_MACOS, env });
  const giving = (file, value) => mac.compile(file, `int answer(void) { return ${value}; }`);
  giving("brew/lib/libquiz.2.dylib", 2);
  giving("brew/lib/libquiz.10.1.dylib", 10);
  giving("home/Library/Frameworks/quiz.framework/quiz", 3);
  expect(attempt({ HOMEBREW_PREFIX: join(mac.dir, "brew") })).toBe("10");
  expect(attempt({ HOME: join(mac.dir, "home") })).toBe("3");
  expect(attempt({})).toMatch(
    /\n {2}\/usr\/lib\/libquiz\.dylib: .*\n {2}\/System\/Library\/Frameworks\/quiz\.framework\/quiz: /s,
  );
});

test("with `lazy`, a library loads although a function that it calls is missing", async () => {
  const text = "int absent(void); int unused(void) { return absent(); } int answer(void) { return 42; }";
  const library = quiz.compile("libincomplete.so", text, "-Wl,-z,lazy");
  expect(quiz.attempt(library)).toMatch("undefined symbol: absent");
  expect((await unlinked({ loading: { lazy: true } })).attempt(library)).toBe("42");
});

test("with `global`, a plugin can use the library's symbols", async () => {
  const plugin = quiz.compile("plugin.so", "int offered(void); int work(void) { return offered(); }");
  const library = quiz.compile(
    "libhost.so",
    `#include <dlfcn.h>
int offered(void) { return 42; }
int answer(void) { void *plugin = dlopen("${plugin}", RTLD_NOW); return plugin ? ((int (*)(void))dlsym(plugin, "work"))() : -1; }`,
  );
  expect(quiz.attempt(library)).toBe("-1");
  expect((await unlinked({ loading: { global: true } })).attempt(library)).toBe("42");
});

test("a folder for several ABIs loads on each, and names them all elsewhere", () => {
  const library = quiz.compile("libquiz.so", "int answer(void) { return 42; }");
  const forAbis = (abi) => ({
    program: `const { Library } = await import("./out/runtime/library.js");
const spec = { variable: "GEN_FACADE_QUIZ_PATH", abi: "${abi}", libraries: [{ name: "quiz", candidates: [] }] };
console.log(new Library(undefined, spec).bind("answer", "i32", [])());`,
  });
  expect(quiz.attempt(library, forAbis(`win32-x64, linux-${process.arch}`))).toBe("42");
  expect(quiz.attempt(library, forAbis("darwin-arm64, darwin-x64, win32-x64"))).toMatch(
    "generated for the darwin-arm64, darwin-x64 and win32-x64 ABIs and cannot load on linux-",
  );
});
