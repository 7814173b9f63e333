// One folder for several targets, as far as this machine can run it. test/platforms runs it on the others.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import {
  bind,
  cli,
  LIBRARIES,
  optionsFor,
  output,
  project,
  testWith,
  typeCheck,
  writeFiles,
} from "../support/index.js";
import { expectedOn, METER, program } from "./meter.js";
import { withHostCompilerOnly } from "./support.js";

const THREE = ["linux-x64", "darwin-arm64", "win32-x64"];

describe("a library that differs between targets", () => {
  const cwd = project({ ...METER, "main.js": program("./js/index.js", "./js/ffi.js") });
  const read = (file: string) => readFileSync(join(cwd, file), "utf8");
  const generate = (...flags: string[]) => {
    const { status, stderr } = cli(["meter.h", "--source", "meter.c", ...flags], { cwd, env: withHostCompilerOnly() });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  };
  beforeAll(() => {
    generate("--targets", "all", "--out", "ts");
    generate("--targets", "all", "--out", "js", "--format", "js");
  });

  test("runs with this machine's layouts, and refuses what only others have", () => {
    expect(JSON.parse(output(process.execPath, ["main.js"], { cwd }))).toEqual(expectedOn("linux"));
  });

  test.each(["ts", "js"])("has one set of types as %s", (folder) => {
    const uses = `
      import * as ffi from "./${folder}/ffi.js";
      import * as meter from "./${folder}/index.js";
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export const types: [
        Same<ReturnType<typeof ffi.meter_gauge_add>, bigint>,
        Same<ReturnType<meter.Gauge["add"]>, number>,
        Same<ReturnType<typeof meter.nextSocket>, bigint>,
        Same<ffi.meter_sample["total"], bigint>,
        Same<typeof meter.SEPARATOR, "/" | "\\\\">,
        Same<meter.Mode, 0 | 1 | 2>,
      ] = [true, true, true, true, true, true];
      export const calls: number[] = [meter.wait(1), meter.wait(1, 2), new meter.Gauge(1n).session(), meter.OVERLAPPED];
      // @ts-expect-error
      meter.wait("1");`;
    writeFiles(cwd, { [`uses-${folder}.ts`]: uses });
    expect(typeCheck(join(cwd, `uses-${folder}.ts`))).toBe("");
  });

  test("says where something exists", () => {
    expect(read("js/index.d.ts")).toMatch(/Only on Windows\.[^/]*\*\/\s*session\(\)/);
    expect(read("js/ffi.d.ts")).toMatch(/Only on Linux and macOS\. \*\/\s*user: number/);
  });

  test("writes what the targets share once, as it would for one", () => {
    generate("--out", "one");
    const functionIn = (file: string) => /^export function meter_live\(.*?^}/ms.exec(read(file))?.[0];
    expect(functionIn("ts/ffi.ts")).toBe(functionIn("one/ffi.ts"));
    expect(read("ts/ffi.ts").match(/meter_(live|next)\$ \?\?= \$library\.bind\(/g)).toHaveLength(2);
  });

  test("does not depend on how the targets are spelled or ordered", () => {
    generate("--targets", "x86_64-pc-windows-msvc,arm64-apple-darwin", "--targets", "linux-x64", "--out", "three");
    generate("--targets", THREE.join(), "--out", "three", "--check");
  });

  test("refuses to load on a platform that is no target", async () => {
    const { index } = await bind({ header: "int lib_one(void);", options: { targets: ["darwin-arm64", "win32-x64"] } });
    const { one } = await index();
    expect(one).toThrow(/generated for .*darwin-arm64.*win32-x64.* cannot load on linux-x64/);
  });

  test("inspect lists the functions of every target", () => {
    const report = JSON.parse(cli(["inspect", "meter.h", "--targets", "all", "--json"], { cwd }).stdout);
    const names = report.functions.map(({ name }) => name);
    expect(names.filter((name) => /session|wait/.test(name)).sort()).toEqual(["meter_gauge_session", "meter_wait"]);
  });

  testWith(["clang"], "verify confirms each target", () => {
    const { status, stdout } = cli(["verify", "meter.h", "--targets", THREE.join()], { cwd });
    expect([status, stdout.match(/confirms/g)?.length]).toEqual([0, 3]);
  });
});

describe("names and overrides", () => {
  const header = `
    typedef struct lib_file lib_file;
    lib_file *lib_file_open(const char *path);
    void lib_file_close(lib_file *file);
    int lib_get_size(void);
    #ifdef _WIN32
    #define LIB_SHARED 4
    int lib_getSize(void);
    char *lib_drive(void);
    int win_a(void), win_b(void), win_c(void), win_d(void);
    #endif`;
  const generate = (options = {}) => bind({ header, options: { targets: THREE, ...options } });

  test("a function has one name, whatever stands beside it on a target", async () => {
    const text = (await generate()).read("index.ts");
    expect(text).toContain("export function getSize(): number {\n  return ffi.lib_get_size();\n}");
  });

  test("an override may be about one target alone", async () => {
    const functions = { lib_drive: { name: "currentDrive", result: { release: "free" } } };
    const { read, summary } = await generate({ functions, names: { LIB_SHARED: "SHARE" }, strict: true });
    expect(read("index.ts")).toMatch(/function currentDrive\(.*take\(/s);
    expect(read("index.ts")).toContain("LIB_SHARED as SHARE");
    expect(summary.unknown).toBe(0);
  });

  test.each([
    [{ functions: { lib_drove: {} } }, /^functions.lib_drove in the config: no function is named lib_drove$/],
    [{ names: { LIB_SHARD: "X" } }, /^names.LIB_SHARD in the config: there is no such/],
    [{ functions: { lib_drive: { params: { x: {} } } } }, /^on Windows, functions.lib_drive.params.x in the config/],
  ])("one that fits no target is refused: %j", async (options, message) => {
    await expect(generate(options)).rejects.toThrow(message);
  });

  test("a library is named for each system, and by no path of this machine", async () => {
    const { read } = await generate({
      library: { linux: "libz.so.1", windows: "zlib1", "darwin-arm64": "./mac/libz.dylib" },
    });
    const libraries = /libraries: \[(.*?)^ {2}\]/ms.exec(read("ffi.ts"))?.[1];
    for (const text of ['"libz.so.1"', '"zlib1"', '"../../mac/libz.dylib"']) expect(libraries).toContain(text);
  });

  testWith(
    ["zlib1g-dev"],
    "an installed library is found by its header, with a warning where that depends on this machine",
    async () => {
      const { index, warnings } = await bind({
        options: { headers: "zlib.h", targets: ["linux-x64", "darwin-arm64"] },
      });
      expect((await index()).zlibVersion()).toMatch(/^1\./);
      expect(warnings.map(({ hint }) => hint)).toEqual([expect.stringContaining('set library: "z"')]);
    },
  );
});

test.each([
  [{ targets: "linux-x46" }, 'the target "linux-x46" is not supported'],
  [{ targets: ["x86_64-w64-mingw32", "win32-x64"] }, "cannot both be targets"],
  [{ targets: "all", target: "aarch64-linux-gnu" }, "cannot be set together with target"],
  [{ targets: "all", library: { widows: "z" } }, "library.widows in the config: there is no such system or target"],
  [{ targets: "all", sources: "lib.o" }, "lib.o is compiled for one target"],
])("%j is refused", async (options, message) => {
  await expect(bind({ header: "int f(void);", files: { "lib.o": "" }, options })).rejects.toThrow(message);
});

test.each([
  [
    "#ifdef _WIN32\n#define lib_pid 4\n#else\nint lib_pid(void);\n#endif",
    "lib_pid cannot have one type for all targets: it is a function on Linux and macOS, but a constant on Windows",
  ],
  [
    "#include <stdio.h>\n#ifdef __GLIBC__\ntypedef long word;\n#else\ntypedef int word;\n#endif\nword lib_get(void);",
    "the signature of lib_get differs between the built-in system headers and those of x86_64-linux-gnu",
  ],
])("a header that one folder cannot serve exactly is refused: %#", async (header, message) => {
  await expect(bind({ header, options: { targets: THREE } })).rejects.toThrow(message);
});

test("a second name may stand for another record on each target", async () => {
  const header = `
    typedef struct { int a; } small; typedef struct { double a[4]; } large;
    #ifdef _WIN32
    typedef large native;
    #else
    typedef small native;
    #endif`;
  const { ffi, out } = await bind({ header, options: { targets: THREE } });
  expect((await ffi()).native.size).toBe(4);
  expect(typeCheck(out)).toBe("");
});

const chosen = LIBRARIES.filter(({ name }) => /^(sqlite3|expat|cairo|pq|lmdb|png)$/.test(name));
testWith(
  chosen.map(({ debian }) => debian),
  "installed libraries type-check, and most need no check switched off",
  async () => {
    const bound = [];
    for (const each of chosen) bound.push(await bind({ options: { ...optionsFor(each), targets: THREE } }));
    expect(typeCheck(...bound.map(({ out }) => out))).toBe("");
    const unchecked = chosen.filter((_, index) => bound[index].read("index.ts").includes("@ts-nocheck"));
    expect(unchecked.map(({ name }) => name)).toEqual(["png", "lmdb"]);
  },
);
