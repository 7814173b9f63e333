// What `readImage` finds in the files that real linkers write.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { type Image, THREAD_STORAGE } from "../../src/binary/image.js";
import { readImage } from "../../src/binary/index.js";
import { decoderFor } from "../../src/learn/decode/index.js";
import { buildLibrary, TOOLCHAINS } from "../learn/decode/builds.js";
import { project, testWith } from "../support/index.js";

const folder = project({
  "data.c": `#ifdef _WIN32
#define API __declspec(dllexport)
#else
#define API
#endif
void see(void);
API int counter = 7;
API int zeros[5000];
API const char text[] = "constant text";
static int own[3];
static __attribute__((noinline)) void local(void) { see(); own[0]++; }
API int *const fixed[] = {own, own + 1, own + 2};
API void (*hooks[])(void) = {local, see};
API void first(void) { local(); counter++; }
API void second(void) { see(); }`,
  "versions.c": `void *valloc(unsigned long);
int old_form(void) { return 1; }
int new_form(void) { return 2; }
__asm__(".symver old_form, form@V1; .symver new_form, form@@V2");
static void *pick(void) { return new_form; }
int picked(void) __attribute__((ifunc("pick")));
void *make(void) { return valloc(1); }`,
  "versions.map": "V1 { global: *; }; V2 { global: form; } V1;",
  "thread.c": "static _Thread_local void *last; void **place(void) { return &last; }",
  "forward.def": "EXPORTS\nfirst\npassed_on = other.see\n",
  "automatic.c": "extern long long shared; void *place(void) { return &shared; }",
});
const at = (image: Image, name: string) => image.exported(name) as number;
const opsOf = (image: Image, name: string) =>
  decoderFor(image)
    .decode(at(image, name), 100)
    .blocks.flatMap(({ ops }) => ops);
const read = (toolchain, file: string, ...flags: string[]) =>
  readImage(buildLibrary(toolchain, join(folder, file), "-O1", ...flags), toolchain);

function expectData(image: Image): void {
  const regions = ["first", "counter", "zeros", "text", "fixed", "hooks"].map((name) =>
    image.regionAt(at(image, name)),
  );
  expect(regions).toEqual(["code", "writable", "writable", "constant", "constant", "writable"]);
  expect(image.bytesAt(at(image, "counter")).readInt32LE()).toBe(7);
  expect(image.bytesAt(at(image, "text")).toString("latin1", 0, 13)).toBe("constant text");
  expect(image.bytesAt(at(image, "zeros") + 19_000)).toHaveLength(0);
  expect([image.exported("local"), image.exported("see"), image.regionAt(0x1000_0000)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);

  const own = [0, 8, 16].map((offset) => image.pointerAt(at(image, "fixed") + offset) as number);
  expect([own[1] - own[0], own[2] - own[0], image.regionAt(own[0])]).toEqual([4, 8, "writable"]);
  const [local, see] = [0, 8].map((offset) => image.pointerAt(at(image, "hooks") + offset));
  expect([image.startsFunction(local as number), image.startBefore((local as number) + 4)]).toEqual([true, local]);
  expect(typeof see === "number" ? decoderFor(image).stubAt(see) : see).toMatchObject({ symbol: "see" });
  expect(opsOf(image, "second").find(({ kind }) => kind === "call").target).toMatchObject({ symbol: "see" });
}

const OTHER = { linux: "other.so", darwin: "@rpath/other.dylib", win32: "other.dll" };
const PATHS = { linux: ["-Wl,-rpath,$ORIGIN/lib"], darwin: ["-Wl,-rpath,@loader_path/lib"], win32: [] };

for (const toolchain of Object.values(TOOLCHAINS)) {
  testWith(toolchain.packages, `code, data and pointers from ${toolchain.name}`, () => {
    const { os, arch } = toolchain;
    const path = buildLibrary(toolchain, join(folder, "data.c"), "-O1", "-fasynchronous-unwind-tables", ...PATHS[os]);
    const image = readImage(path, toolchain);
    expectData(image);
    expect(image.dependencies).toContain(OTHER[os]);
    expect(image.searchFolders).toEqual([os === "win32" ? dirname(path) : join(dirname(path), "lib")]);
    expect(readImage(path, { os, arch: arch === "x64" ? "arm64" : "x64" })).toBeUndefined();
    expect(readImage(path, { os: os === "linux" ? "darwin" : "linux", arch })).toBeUndefined();
  });
}

const { gcc, mingw, armLinux, mac, armMac } = TOOLCHAINS;

test.each(["-Wl,-z,pack-relative-relocs", "-Wl,-z,noseparate-code", "-Wl,--hash-style=sysv"])("ELF with %s", (flag) => {
  expectData(read(gcc, "data.c", flag));
});

test("ELF without its table of sections", () => {
  const path = buildLibrary(gcc, join(folder, "data.c"), "-O1");
  writeFileSync(path, readFileSync(path).fill(0, 0x28, 0x30).fill(0, 0x3c, 0x40));
  expectData(readImage(path, gcc));
});

test("ELF's default version is the export, and a resolver's choice is not known", () => {
  const image = read(gcc, "versions.c", `-Wl,--version-script=${join(folder, "versions.map")}`);
  expect(opsOf(image, "form")).toMatchObject([{ kind: "constant", value: 2 }]);
  expect(image.exported("picked")).toBeUndefined();
  expect(opsOf(image, "make").find(({ target }) => target).target).toEqual({ symbol: "valloc", library: "libc.so.6" });
});

testWith(mingw.packages, "a DLL's forwarder names the other DLL", () => {
  const image = read(mingw, "data.c", join(folder, "forward.def"));
  expect(image.exported("passed_on")).toEqual({ symbol: "see", library: "other.dll" });
});

testWith(mingw.packages, "MinGW's pointer to a variable that was not declared as imported is the import", () => {
  const image = read(mingw, "automatic.c");
  const [load] = opsOf(image, "place");
  expect(image.pointerAt(load.value)).toEqual({ symbol: "shared", library: "other.dll" });
});

for (const [toolchain, ...flags] of [
  [gcc, "-mtls-dialect=gnu2"],
  [gcc, "-ftls-model=initial-exec"],
  [armLinux],
  [mac],
  [armMac],
]) {
  testWith(toolchain.packages, `a thread's variable is a writable place, with ${toolchain.name} ${flags}`, () => {
    const image = read(toolchain, "thread.c", ...flags);
    const ops = opsOf(image, "place");
    expect(ops.filter(({ kind }) => kind === "call")).toEqual([]);
    expect(ops).toContainEqual(expect.objectContaining({ kind: "address", value: THREAD_STORAGE }));
    expect(image.regionAt(THREAD_STORAGE - 8)).toBe("writable");
  });
}
