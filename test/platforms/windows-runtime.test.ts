// Each DLL has the heap and the `errno` of the C runtime that it was linked to, and a binding may have several DLLs.
import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/build/generate.js";
import { writeFiles } from "../support/project.js";
import { platforms } from "./support/platform.js";

const { windows } = platforms;
const TARGET = { target: "x86_64-w64-mingw32", format: "js", out: "out" };
const RUNTIMES = { old: "msvcrt", universal: "ucrt", studio: "msvcr120", own: undefined };

const declarations = (name) => `
/** The caller must free the result with free(). */
char *${name}_text(void);
int ${name}_last_is_live(void);
int ${name}_is_live(void *block);
/** Returns 0 on success, or -1 on error, with errno set. */
int ${name}_fail(int code);
int ${name}_keep(const char *text, int length, void (*destructor)(void *));`;

/** With no runtime, the DLL has a heap of its own, as one has that is linked statically. */
const definitions = (name) => `#include <windows.h>
${
  RUNTIMES[name]
    ? "#include <errno.h>\n#include <malloc.h>\n#define HEAP ((HANDLE)_get_heap_handle())\n#define ALLOCATE malloc"
    : "static HANDLE heap;\n#undef errno\nstatic int errno;\n#define HEAP (heap ? heap : (heap = HeapCreate(0, 0, 0)))\n#define ALLOCATE(size) HeapAlloc(HEAP, 0, size)"
}
static char *last;
char *${name}_text(void) { return lstrcpyA(last = ALLOCATE(3000), "${name}"); }
int ${name}_is_live(void *block) { return HeapValidate(HEAP, 0, block); }
int ${name}_last_is_live(void) { return ${name}_is_live(last); }
int ${name}_fail(int code) { if (code) errno = code; return -1; }
int ${name}_keep(const char *text, int length, void (*destructor)(void *)) { int c = *text; destructor((void *)text); return c; }`;

function link(dir, name, source, ...flags) {
  writeFiles(dir, { [`${name}.c`]: source });
  return windows.compile(dir, name, [`${name}.c`, "-nostdlib", "-Wl,-e,0", ...flags, "-lkernel32"]);
}

const linkTo = (dir, name) => link(dir, name, definitions(name), ...(RUNTIMES[name] ? [`-l${RUNTIMES[name]}`] : []));

/** Each line that the program prints, then its warnings. */
function printed(dir, program, env) {
  writeFiles(dir, {
    "main.js": `import * as ffi from "./out/ffi.js";
import * as lib from "./out/index.js";
import * as memory from "./out/runtime/memory.js";
process.removeAllListeners("warning").on("warning", ({ message }) => console.log(message.split(",")[0]));
const failure = async (action) => { try { await action(); } catch (error) { return error.message; } };
${program}`,
  });
  return windows.output(["main.js"], { cwd: dir, env }).trim().split(/\r?\n/);
}

async function bound(dir, header, options) {
  writeFiles(dir, { "lib.h": header });
  await generate({ headers: "lib.h", prefix: [], async: ["*"], ...TARGET, ...options }, { cwd: dir });
}

/** A binding that lists a DLL for each name, as one does for a package of several. */
async function boundToAll(names) {
  const dir = windows.project();
  for (const name of names) linkTo(dir, name);
  await bound(dir, names.map(declarations).join("\n"), { library: `./lib${names[0]}.dll` });
  const file = join(dir, "out/ffi.js");
  const others = names.slice(1).map((name) => `{ name: "${name}", candidates: ["../lib${name}.dll"] }`);
  const text = readFileSync(file, "utf8");
  writeFiles(dir, { "out/ffi.js": text.replace(/(libraries: \[\s*\{.*?\})/s, `$1, ${others.join(", ")}`) });
  return dir;
}

test.each(["old", "universal", "studio"])("a DLL on the %s runtime has its errno, malloc and free", async (name) => {
  const dir = windows.project();
  await bound(dir, declarations(name), { library: linkTo(dir, name) });
  const program = `const block = memory.malloc(3000);
console.log(ffi.${name}_is_live(block), memory.free(block), ffi.${name}_is_live(block));
console.log(lib.${name}Text(), ffi.${name}_last_is_live());
console.log(await failure(() => lib.${name}Fail(2)), await failure(() => lib.${name}Fail(0)));
const calls = await Promise.all([13, 0, 42, 0, 0, 0, 138].map((code) => ffi.${name}_failAsync(code)));
console.log(calls.map(({ errno }) => errno).join(), await failure(() => lib.${name}FailAsync(138)));`;
  expect(printed(dir, program)).toEqual([
    "1 undefined 0",
    `${name} 0`,
    `${name}_fail failed (code -1, errno 2 ENOENT) ${name}_fail failed (code -1)`,
    `13,0,42,0,0,0,138 ${name}_fail failed (code -1, errno 138 ETIMEDOUT)`,
  ]);
});

test("the memory of a DLL with a runtime of its own is left, and it is given none to free", async () => {
  const dir = windows.project();
  await bound(dir, declarations("own"), { library: linkTo(dir, "own") });
  const program = `console.log(lib.ownText(), lib.ownText(), ffi.own_last_is_live(), lib.ownKeep("A"));
console.log((await failure(() => memory.malloc(1))).split(" which")[0], await failure(() => lib.ownFail(2)));`;
  expect(printed(dir, program).sort()).toEqual([
    "malloc: it cannot be told own_fail failed (code -1)",
    "own own 1 65",
    "what own_text allocates is not freed",
  ]);
});

test("in a binding of several DLLs, each function has the runtime of its own DLL", async () => {
  const dir = await boundToAll(["old", "universal"]);
  const program = `console.log(lib.oldText(), ffi.old_last_is_live(), lib.universalText(), ffi.universal_last_is_live());
for (const [first, second] of [[ffi.old_fail, ffi.universal_fail], [ffi.universal_fail, ffi.old_fail]]) {
  first(2); second(13); console.log(memory.errno());
}
console.log((await ffi.old_failAsync(5)).errno, (await ffi.universal_failAsync(7)).errno);
memory.free(ffi.old_text());
console.log(ffi.old_last_is_live());`;
  expect(printed(dir, program)).toEqual(["old 0 universal 0", "13", "13", "5 7", "1", "memory is not freed"]);
});

test("a shim on another runtime frees what the DLL's functions give, and leaves what an inline one gives", async () => {
  const dir = windows.project();
  const header = `${declarations("universal")}
/** The caller must free the result with free(). */
char *wide_text(long double unused);
/** The caller must free the result with free(). */
static inline char *inline_text(void) { return universal_text(); }
/** Returns 0 on success, or -1 on error, with errno set. */
static inline int inline_fail(int code) { return universal_fail(code); }`;
  const source = `${definitions("universal")}\nchar *wide_text(long double unused) { return universal_text(); }`;
  await bound(dir, header, { library: link(dir, "universal", source, "-lucrt"), shim: true });
  const program = `console.log(await failure(() => lib.inlineFail(2)), (await ffi.inline_failAsync(13)).errno);
for (const make of [lib.universalText, () => lib.wideText(1), lib.inlineText]) console.log(make(), ffi.universal_last_is_live());`;
  expect(printed(dir, program)).toEqual([
    "inline_fail failed (code -1, errno 2 ENOENT) 13",
    "universal 0",
    "universal 0",
    "universal 1",
    "what inline_text allocates is not freed",
  ]);
});

test("an async call keeps its arguments and result, and a failure has the last error", async () => {
  const dir = windows.project();
  const header = `typedef struct { double x, y, z; } big;
typedef struct { int a, b; } small;
big spread(double a, int b, float c, big d, small e, double f);
small pair(void);
double mix(float a, double b, int c, double d, long long e, float f, const char *g);
int twice(int (*f)(int), int value);
/** If the function fails, the return value is zero. For the cause, call GetLastError. */
int device_start(unsigned code);
int device_stop(unsigned code);`;
  const source = `#include <windows.h>
#undef small
#include "lib.h"
big spread(double a, int b, float c, big d, small e, double f) { return (big){ a + b + c, d.x + d.z, e.b + f }; }
small pair(void) { return (small){ 1, 2 }; }
double mix(float a, double b, int c, double d, long long e, float f, const char *g) { return a + b + c + d + e + f + *g; }
int twice(int (*f)(int), int value) { return f(f(value)); }
int device_start(unsigned code) { if (code) SetLastError(code); return 0; }
int device_stop(unsigned code) { return device_start(code); }`;
  writeFiles(dir, { "lib.h": header });
  const library = link(dir, "device", source, "-lmsvcrt");
  await bound(dir, header, { library, functions: { device_stop: { fails: "lastError" } } });
  const program = `const { value: made } = await ffi.spreadAsync(0.5, 10, 200, { x: 1, z: 2 }, { b: 3 }, 0.25);
console.log(made.x, made.y, made.z, (await ffi.pairAsync()).value.b);
console.log((await ffi.mixAsync(0.5, 0.25, 1000, 2e4, 3e5, 4e6, "A")).value, (await ffi.twiceAsync((n) => n * 3, 2)).value);
const lastErrorOf = async (action) => { try { await action(); } catch (error) { return error.lastError; } };
for (const fn of [lib.deviceStart, lib.deviceStartAsync, lib.deviceStop, lib.deviceStopAsync]) {
  console.log(await lastErrorOf(() => fn(0)), await lastErrorOf(() => fn(0x20000001)), await lastErrorOf(() => fn(0)));
}
console.log(await failure(() => lib.deviceStart(5)));`;
  expect(printed(dir, program)).toEqual([
    "210.5 3 3.25 2",
    "4321065.75 18",
    ...Array(4).fill("0 536870913 0"),
    expect.stringMatching(/^device_start failed \(code 0, Windows error 5: Access (is )?denied\)$/),
  ]);
});

describe("looking for a DLL", () => {
  const ANSWER = "console.log((await failure(() => console.log(ffi.answer()))) ?? 'done')";

  test("the newest version for this processor is taken from PATH, also in a worker, and never from the working folder", async () => {
    const dir = windows.project();
    await bound(dir, "int answer(void);", { library: "quiz" });
    mkdirSync(join(dir, "bin"));
    const files = { "bin/libquiz-2.dll": 2, "bin/Quiz-10_1-x64.dll": 10, "bin/quiz-11-arm64.dll": 11, "quiz.dll": 1 };
    for (const [file, value] of Object.entries(files)) {
      renameSync(join(dir, link(dir, "made", `int answer(void) { return ${value}; }`)), join(dir, file));
    }
    const program = `import { isMainThread, Worker } from "node:worker_threads";
console.log(ffi.answer());
if (isMainThread) new Worker(new URL(import.meta.url), { env: { Path: process.env.PATH } });`;
    expect(printed(dir, program, { WINEPATH: windows.path(join(dir, "bin")) })).toEqual(["10", "10"]);
  });

  test("what it needs may lie beside it and on PATH, and the error says when it is in neither", async () => {
    const dir = windows.project();
    link(dir, "near", "int near_part(void) { return 40; }");
    link(dir, "far", "int far_part(void) { return 2; }");
    link(
      dir,
      "quiz",
      "int near_part(), far_part(); int answer(void) { return near_part() + far_part(); }",
      "libnear.dll",
      "libfar.dll",
    );
    for (const [file, folder] of Object.entries({
      "libquiz.dll": "vendor",
      "libnear.dll": "vendor",
      "libfar.dll": "bin",
    })) {
      mkdirSync(join(dir, folder), { recursive: true });
      renameSync(join(dir, file), join(dir, folder, file));
    }
    await bound(dir, "int answer(void);", { library: "./vendor/libquiz.dll" });
    expect(printed(dir, ANSWER, { WINEPATH: windows.path(join(dir, "bin")) })).toEqual(["42", "done"]);
    expect(printed(dir, ANSWER)[1]).toMatch(/vendor\\libquiz\.dll: a DLL that it needs is neither beside it/);
  });
});

test("CreateFileW throws for its invalid handle, with the last error", async () => {
  const dir = windows.project();
  const header = `typedef void *HANDLE;
typedef unsigned long DWORD;
typedef unsigned short WCHAR;
typedef const WCHAR *LPCWSTR;
#define INVALID_HANDLE_VALUE ((HANDLE)(long long)-1)
HANDLE CreateFileW(LPCWSTR lpFileName, DWORD dwDesiredAccess, DWORD dwShareMode, void *lpSecurityAttributes,
  DWORD dwCreationDisposition, DWORD dwFlagsAndAttributes, HANDLE hTemplateFile);
int CloseHandle(HANDLE hObject);`;
  await bound(dir, header, { library: "kernel32.dll" });
  const program = `const open = (name) => lib.Handle.createFileW(name, 0x80000000, 1, null, 3, 0, lib.nullptr);
console.log(await failure(() => open("no-such-file")));
console.log(open("lib.h").disposed);`;
  expect(printed(dir, program)).toEqual([expect.stringMatching(/^CreateFileW failed \(.*Windows error 2\b/), "false"]);
});
