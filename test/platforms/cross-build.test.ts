// Libraries that are built here for another target, and then run there.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { readLibrary } from "../../src/binary/index.js";
import { findCompiler } from "../../src/build/native/compiler.js";
import { parseTarget } from "../../src/c/target.js";
import { cli, output, project } from "../support/index.js";
import { MINGW, pathWith } from "./support/compilers.js";
import { platforms } from "./support/platform.js";

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  "mix.h": `#ifdef _WIN32
#define IMPORTED __declspec(dllimport)
#define EXPORTED __declspec(dllexport)
#else
#define IMPORTED
#define EXPORTED
#endif
int plain(void);
IMPORTED int imported(void);
EXPORTED int exported(void);
int archived(void);
extern int counter;
IMPORTED extern int marked;
static inline int sum(void) { return plain() + imported() + marked; }`,
  "a.c": `#include "mix.h"
int counter = 3, marked = 40;
int plain(void) { return 100; }
int imported(void) { return 2; }`,
  "b.c": '#include "mix.h"\nint exported(void) { return imported() + marked; }',
  "archived.c": "int archived(void) { return 6; }",
  "main.mjs": `import * as ffi from "./generated/mix/ffi.js";
console.log([ffi.plain(), ffi.imported(), ffi.exported(), ffi.archived(), ffi.sum(), ffi.counter.value, ffi.marked.value].join());`,
};
const SYMBOLS = ["plain", "imported", "exported", "archived", "counter", "marked"];
const SOURCES = ["mix.h", "--format", "js", "--source", "a.c", "--source", "b.c"];
/** What would break any compiler that was given it. */
const HOST_FLAGS = { CC: "cc", CXX: "c++", CFLAGS: "--for-the-host", LDFLAGS: "-lfor-the-host" };
// zig compiles a target's C library at its first use.
const succeeds = (args, options) =>
  expect(cli(args, { timeout: 550_000, ...options })).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/warning|error/),
  });

test.each([
  ["windows", "x86_64-pc-windows-msvc", "gcc"],
  ["windows", "x86_64-pc-windows-msvc", "zig"],
  ["arm64", "aarch64-linux-gnu", "gcc"],
  ["musl", "x86_64-linux-musl", "gcc"],
  ["musl", "x86_64-linux-musl", "zig"],
])("on %s, what was built for %s by %s has every function and global", (name, triple, kind) => {
  const platform = platforms[name];
  const cwd = platform.project(FILES, "my app");
  output(platform.cc, ["-fPIC", "-c", "archived.c"], { cwd });
  output(name === "windows" ? "x86_64-w64-mingw32-ar" : "ar", ["rcs", "libarchived.a", "archived.o"], { cwd });
  const env = { ...HOST_FLAGS, ...(kind === "zig" ? { PATH: pathWith("cc", "zig") } : {}) };
  const args = [...SOURCES, "--source", "libarchived.a", "--target", triple];
  succeeds(args, { cwd, env });
  expect(platform.output(["main.mjs"], { cwd }).trim()).toBe("100,2,42,6,142,3,40");
  // The bytes hold neither the time nor a temporary folder's name.
  succeeds([...args, "--check"], { cwd, env: { ...env, GEN_FACADE_CACHE_DIR: join(cwd, "other-cache") } });
});

test("zig links against a library given by its path, which is found from the output", () => {
  const cwd = platforms.musl.project({
    "mix.h": "int archived(void);\nstatic inline int doubled(void) { return 2 * archived(); }",
    "vendor/base.c": FILES["archived.c"],
    "main.mjs": 'import { doubled } from "./generated/mix/ffi.js"; console.log(String(doubled()));',
  });
  output("musl-gcc", ["-shared", "-fPIC", "vendor/base.c", "-o", "vendor/libbase.so"], { cwd });
  const args = ["mix.h", "--shim", "-l", "vendor/libbase.so", "--format", "js", "--target", "x86_64-linux-musl"];
  succeeds(args, { cwd, env: { PATH: pathWith("zig") } });
  expect(platforms.musl.output(["main.mjs"], { cwd }).trim()).toBe("12");
  expect(readFileSync(join(cwd, "generated/mix/libbase-shim.so")).includes(cwd)).toBe(false);
});

test.each(["aarch64", "x86_64"])("zig links Mach-O for %s", (processor) => {
  const cwd = project(FILES);
  const env = { ...HOST_FLAGS, PATH: pathWith("cc", "clang", "zig") };
  output("zig", ["cc", "-target", `${processor}-macos`, "-c", "archived.c", "-o", "archived.o"], { cwd, env });
  output("zig", ["ar", "rcs", "libarchived.a", "archived.o"], { cwd, env });
  const target = parseTarget(`${processor}-apple-darwin`);
  succeeds([...SOURCES, "--source", "libarchived.a", "--target", target.triple], { cwd, env });
  const all = [...SYMBOLS, "gen_facade_shim_sum"];
  expect(all.filter(readLibrary(join(cwd, "generated/mix/libmix.dylib"), target).exports)).toEqual(all);
});

test("a DLL of C++ with threads needs none of MinGW's", () => {
  const cwd = platforms.windows.project({
    "mix.h": "int caught(int n); int threaded(void);",
    "a.cpp": `#include <string>
extern "C" int caught(int n) { try { throw std::string(n, 'x'); } catch (std::string &text) { return text.size(); } }`,
    "b.c": `#include <pthread.h>
static __thread int mine = 1;
static void *work(void *result) { *(int *)result = mine + 6; return 0; }
int threaded(void) { int result; pthread_t thread; mine = 9; pthread_create(&thread, 0, work, &result); pthread_join(thread, 0); return result; }`,
    "main.mjs": 'import * as ffi from "./generated/mix/ffi.js"; console.log([ffi.caught(5), ffi.threaded()].join());',
  });
  const target = parseTarget("x86_64-w64-mingw32");
  const args = ["mix.h", "--format", "js", "--source", "a.cpp", "--source", "b.c", "--target", target.triple];
  succeeds(args, { cwd, env: HOST_FLAGS });
  const library = readLibrary(join(cwd, "generated/mix/mix.dll"), target);
  expect(library.dependencies).toEqual(["KERNEL32.dll", "msvcrt.dll"]);
  expect(["pthread_create", "_Unwind_Resume"].filter(library.exports)).toEqual([]);
  expect(platforms.windows.output(["main.mjs"], { cwd }).trim()).toBe("5,7");
});

test("MinGW links the libraries that the sources name for MSVC, if it has them", () => {
  const cwd = platforms.windows.project({
    "mix.h": "int swapped(int n);",
    "own.h": '#include <winsock2.h>\n#pragma comment(lib, "Ws2_32.lib")\n#pragma comment(lib, "absent")\n',
    "a.c": '#include "own.h"\nint swapped(int n) { return htons(n); }',
    "main.mjs": 'import { swapped } from "./generated/mix/ffi.js"; console.log(String(swapped(1)));',
  });
  succeeds(["mix.h", "--format", "js", "--source", "a.c", "--target", "x86_64-pc-windows-msvc"], { cwd });
  expect(platforms.windows.output(["main.mjs"], { cwd }).trim()).toBe("256");
});

test("clang for MSVC exports what is not marked", () => {
  const cwd = platforms.windows.project({
    "mix.h": "int a_long_plain_name(void); __declspec(dllexport) int marked(void); extern int counter;",
    "a.c":
      '#include "mix.h"\nint counter = 3;\nint a_long_plain_name(void) { return "x"[0]; }\nint marked(void) { return 2; }',
    "main.mjs": `import * as ffi from "./generated/mix/ffi.js";
console.log([ffi.a_long_plain_name(), ffi.marked(), ffi.counter.value].join());`,
  });
  // Microsoft's C library is not here.
  const env = { LDFLAGS: "-fuse-ld=lld -nostdlib -Wl,-noentry" };
  succeeds(["mix.h", "--format", "js", "--source", "a.c", "--cc", "clang --target=x86_64-pc-windows-msvc"], {
    cwd,
    env,
  });
  expect(platforms.windows.output(["main.mjs"], { cwd }).trim()).toBe("120,2,3");
});

test.each([
  ["x86_64-linux-gnu", [], {}, undefined],
  ["x86_64-linux-gnu", ["cc", "musl-gcc", "x86_64-linux-gnu-gcc"], { CC: "musl-gcc" }, "cc"],
  ["x86_64-linux-gnu", ["clang"], {}, "clang --target=x86_64-linux-gnu"],
  ["x86_64-linux-musl", ["cc", "gcc", "clang"], { CC: "gcc" }, undefined],
  ["x86_64-linux-musl", ["cc", "musl-gcc", "x86_64-linux-gnu-gcc"], {}, "musl-gcc"],
  ["aarch64-linux-gnu", ["cc", "aarch64-linux-gnu-gcc", "zig"], { CC: "cc" }, "aarch64-linux-gnu-gcc"],
  ["aarch64-linux-gnu", ["cc", "clang", "ld.lld"], {}, "clang --target=aarch64-linux-gnu"],
  ["aarch64-linux-musl", ["cc", "aarch64-linux-gnu-gcc", "clang", "zig"], {}, "zig cc -target aarch64-linux-musl"],
  ["aarch64-apple-darwin", ["cc", "clang", "ld.lld"], {}, undefined],
  ["x86_64-pc-windows-msvc", ["cc", "clang", MINGW], {}, MINGW],
  ["x86_64-pc-windows-msvc", [], { CC_x86_64_pc_windows_msvc: `/usr/bin/${MINGW}` }, `/usr/bin/${MINGW}`],
  ["aarch64-pc-windows-msvc", ["cc", MINGW, "zig"], {}, "zig cc -target aarch64-windows-gnu"],
])("%s, with %j installed and %j, gets %s", (triple, programs, env, command) => {
  for (const [name, value] of Object.entries({ PATH: pathWith(...programs), CC: "", ...env })) vi.stubEnv(name, value);
  const compiler = findCompiler(parseTarget(triple));
  expect(compiler?.command).toBe(command);
  expect(compiler?.target.triple).toBe(command && triple.replace("msvc", "gnu"));
});

test("a target's own variables reach its compiler, and a change in them is noticed", () => {
  const cwd = project({ "mix.h": "const char *f(void);", "a.c": "const char *f(void) { return WORD; }" });
  for (const word of ["first-word", "second-word"]) {
    const env = { ...HOST_FLAGS, CFLAGS_aarch64_linux_gnu: `-DWORD='"${word}"'` };
    succeeds(["mix.h", "--source", "a.c", "--target", "aarch64-linux-gnu"], { cwd, env });
    expect(readFileSync(join(cwd, "generated/mix/libmix.so")).includes(word)).toBe(true);
  }
});

test.each(["aarch64-linux-gnu-gcc", "musl-gcc"])("a script in CC that runs %s is found out", (compiler) => {
  const cwd = project({
    "mix.h": "int f(const char *text);",
    "a.c": "#include <stdio.h>\nint f(const char *text) { return puts(text); }",
    wrapper: `#!/bin/sh\nexec ${compiler} "$@"\n`,
  });
  chmodSync(join(cwd, "wrapper"), 0o755);
  expect(cli(["mix.h", "--source", "a.c"], { cwd, env: { CC: "./wrapper" } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"./wrapper" did not make a shared library for x86_64-linux-gnu'),
  });
});

test("glibc's library is not linked into musl's", () => {
  const cwd = project({ "mix.h": "int f(void);", "a.c": "int f(void) { return 1; }", "base.c": FILES["archived.c"] });
  output("cc", ["-shared", "-fPIC", "-Wl,--no-as-needed", "base.c", "-o", "libbase.so"], { cwd });
  const args = ["mix.h", "--source", "a.c", "-l", "base", "--target", "x86_64-linux-musl"];
  expect(cli(args, { cwd, env: { LIBRARY_PATH: cwd } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot find -lbase"),
  });
});

test("on musl, the default target and its compiler are musl's", () => {
  const cwd = platforms.musl.project(FILES);
  platforms.musl.cliOutput(["mix.h", "--source", "a.c"], { cwd, env: { CC: "" } });
  const library = readLibrary(join(cwd, "generated/mix/libmix.so"), parseTarget("x86_64-linux-musl"));
  expect(library.dependencies).toEqual(["libc.so"]);
});
