import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { requireCompiler } from "../../src/build/native/compiler.js";
import { buildLibrary } from "../../src/build/native/index.js";
import { describeToolchain } from "../../src/build/toolchain.js";
import { resolveBinding } from "../../src/config/binding.js";
import { generate } from "../../src/index.js";
import { bind, cli, output, project, testWith, writeFiles } from "../support/index.js";

const CXX = '#include <string>\nextern "C" int in_cxx(int n) { return std::string(n, \'x\').append("!").size(); }\n';

/** What a call through the generated JavaScript gives, in a process of its own. */
function call(cwd: string, expression: string): string {
  const program = `import * as ffi from "./generated/mix/ffi.js"; console.log(String(${expression}));`;
  return output(process.execPath, ["--input-type=module", "-e", program], { cwd }).trim();
}

testWith(["g++", "binutils"], "C, C++, objects and archives are linked, each in its own language", () => {
  const cwd = project({
    "mix.h": "int in_c(void); int in_cxx(int n); int in_object(void); int in_archive(void);",
    "a/same.c": "int in_c(void) { int class = sizeof 'x'; return class + FROM_FLAGS[1] - ' '; }",
    "b/same.cpp": CXX,
    "object.c": "int in_object(void) { return 5; }",
    "archived.c": "int in_archive(void) { return 6; }",
  });
  output("cc", ["-fPIC", "-c", "object.c", "archived.c"], { cwd });
  output("ar", ["rcs", "libarchived.a", "archived.o"], { cwd });
  const sources = ["a/same.c", "b/same.cpp", "object.o", "libarchived.a"].flatMap((file) => ["--source", file]);
  const env = { CFLAGS: `-std=c11 -DFROM_FLAGS='"a b"'` };
  expect(cli(["mix.h", "--format", "js", ...sources], { cwd, env })).toMatchObject({ status: 0, stderr: "" });
  expect(call(cwd, "[ffi.in_c(), ffi.in_cxx(2), ffi.in_object(), ffi.in_archive()]")).toBe("4,3,5,6");
});

testWith(["g++", "binutils"], "CC and CXX are used, and an object from C++ gets its run time", () => {
  const logging = (compiler: string) => `#!/bin/sh\necho ${compiler} >> log\nexec ${compiler} "$@"\n`;
  const cwd = project({
    "mix.h": "int in_cxx(int n);",
    "a.c": "int a;",
    "b.cpp": CXX,
    "my cc": logging("cc"),
    cxx: logging("c++"),
  });
  for (const script of ["my cc", "cxx"]) chmodSync(join(cwd, script), 0o755);
  output("c++", ["-fPIC", "-c", "b.cpp"], { cwd });
  cli(["mix.h", "--source", "a.c", "--source", "b.o"], { cwd, env: { CC: join(cwd, "my cc"), CXX: "./cxx -w" } });
  expect(readFileSync(join(cwd, "log"), "utf8")).toBe("cc\nc++\n");
  expect(output("readelf", ["-d", "generated/mix/libmix.so"], { cwd })).toContain("libstdc++");
});

test.each([
  [["--source", "bad.c"], {}, /^bad\.c:2:\d+: error: bad\.c does not compile:[\s\S]*undeclared/],
  [["--source", "gone.c"], {}, /gone\.c does not exist/],
  [["--source", "mix.txt"], {}, /mix\.txt is no kind of source/],
  [["--source", "bad.c"], { CC: "no-such-compiler" }, /"no-such-compiler" cannot be run/],
  [["--source", "good.c", "--source", "twice.c"], {}, /does not link:[\s\S]*multiple definition/],
])("%j with %j is refused", (args, env, message) => {
  const good = "int f(void) { return 1; }";
  const cwd = project({
    "mix.h": "int f(void);",
    "mix.txt": good,
    "bad.c": "\nint f(void) { return nothing; }",
    "good.c": good,
    "twice.c": good,
  });
  expect(cli(["mix.h", ...args], { cwd, env })).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test("a library's call to its own function does not reach the C library's of that name", async () => {
  const source = "int step(int n) { return n + 1; }\nint twice(int n) { return step(step(n)); }";
  const { ffi } = await bind({ header: "int twice(int n);", source });
  expect((await ffi()).twice(1)).toBe(3);
});

test("sources and a shim can call a library given by its path", async () => {
  const cwd = project({
    "mix.h": "int base(void);\nint more(void);\nstatic inline int doubled(void) { return 2 * base(); }",
    "vendor/base.c": "int base(void) { return 20; }",
  });
  output("cc", ["-shared", "-fPIC", "vendor/base.c", "-o", "vendor/libbase.so"], { cwd });
  const options = { headers: "mix.h", library: "vendor/libbase.so", format: "js" } as const;
  await generate({ ...options, shim: true }, { cwd });
  expect(call(cwd, "[ffi.doubled(), ffi.base()]")).toBe("40,20");
  writeFiles(cwd, { "more.c": '#include "mix.h"\nint more(void) { return base() + 1; }' });
  await generate({ ...options, sources: "more.c" }, { cwd });
  expect(call(cwd, "[ffi.more(), ffi.doubled()]")).toBe("21,40");
});

test("a change that does not reach the sources compiles nothing", () => {
  const cwd = project({
    "mix.h": "int f(void);",
    "mix.c": "int f(void) { return 1; }",
    cc: '#!/bin/sh\necho >> log\nexec cc "$@"\n',
  });
  chmodSync(join(cwd, "cc"), 0o755);
  for (const format of ["ts", "js"])
    cli(["mix.h", "--source", "mix.c", "--format", format], { cwd, env: { CC: "./cc" } });
  expect([readFileSync(join(cwd, "log"), "utf8"), call(cwd, "ffi.f()")]).toEqual(["\n\n", "1"]);
});

testWith(["g++"], 'a header with a bare extern "C" gets its shim as C++', async () => {
  const { ffi } = await bind({
    header: 'extern "C" {\nstatic inline int seven(void) { return 7; }\n}',
    options: { shim: true },
  });
  expect((await ffi()).seven()).toBe(7);
});

test("a header that comes to hide one that a source includes is noticed", async () => {
  const source = "#include <value.h>\nint f(void) { return VALUE; }";
  const options = { headers: "lib.h", sources: "lib.c", includeDirs: ["first", "second"] };
  const cwd = project({ "lib.h": "int f(void);", "lib.c": source, "second/value.h": "#define VALUE 1" });
  await sleep(30);
  await generate(options, { cwd });
  writeFiles(cwd, { "first/value.h": "#define VALUE 2" });
  expect((await generate(options, { cwd })).changes).toMatchObject([{ file: "liblib.so" }]);
});

testWith(["binutils"], "a library that only the linker finds is linked", () => {
  const cwd = project({
    "mix.h": "int more(void);",
    "mix.c": "int base(void);\nint more(void) { return base() + 1; }",
    "lib/base.c": "int base(void) { return 20; }",
  });
  output("cc", ["-fPIC", "-c", "base.c"], { cwd: join(cwd, "lib") });
  output("ar", ["rcs", "lib/libbase.a", "lib/base.o"], { cwd });
  const args = ["mix.h", "--source", "mix.c", "-l", "base", "--format", "js"];
  expect(cli(args, { cwd, env: { LDFLAGS: "-Llib" } })).toMatchObject({ status: 0, stderr: "" });
  expect(call(cwd, "ffi.more()")).toBe("21");
});

test("a target with no compiler is refused, and nothing is written", () => {
  const cwd = project({ "mix.h": "int f(void);", "mix.c": "int f(void) { return 1; }" });
  const env = { PATH: "/usr/bin:/bin", CC: "cc" };
  expect(cli(["mix.h", "--source", "mix.c", "--target", "aarch64-apple-darwin"], { cwd, env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs a C compiler for aarch64-apple-darwin"),
  });
  expect(existsSync(join(cwd, "generated"))).toBe(false);
});

test("a stamp is told the project's files, is in the library, and is asked again of a cached one", async () => {
  const cwd = project({
    "mix.h": "int f(void);",
    "inc/own.h": "#include <stddef.h>\n#include <stdio.h>",
    "mix.c": '#include "inc/own.h"\nint f(void) { return 1; }',
  });
  await sleep(30);
  const { request } = describeToolchain(resolveBinding({ headers: "mix.h" }, cwd));
  const sources = [join(cwd, "mix.c")];
  const job = { request, compiler: requireCompiler(request.target), roots: [], sources, shim: undefined, link: [] };
  for (const word of ["first-stamp", "first-stamp", "second-stamp"]) {
    const told = [];
    const stamp = (files) => told.push(files) && `const char stamp[] = "${word}";`;
    const { base64 } = await buildLibrary({ ...job, stamp }, join(cwd, "out"));
    expect(told.at(-1)).toEqual([...sources, join(cwd, "inc/own.h")]);
    expect(Buffer.from(base64, "base64").includes(word)).toBe(true);
  }
});
