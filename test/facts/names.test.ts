// Parameters that a header leaves unnamed take their names from the library's debug information.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { readParameterNames } from "../../src/binary/debug/index.js";
import { generate } from "../../src/index.js";
import { describeWith, output, project } from "../support/index.js";

vi.stubEnv("GEN_FACADE_LEARN", undefined);

const FILES = {
  "pad.h": `typedef struct pad pad;
pad *pad_new(void);
void pad_free(pad *);
int pad_area(const pad *, int, int);
double pad_mix(double, double);
void pad_measure(pad *, int, int *, int *);
int pad_count(int given, int);`,
  "pad.c": `#include <stdlib.h>
#include "pad.h"
struct pad { int size; };
pad *pad_new(void) { return calloc(1, sizeof(pad)); }
void pad_free(pad *doomed) { free(doomed); }
int pad_area(const pad *p, int row_count, int column_count) { return row_count * column_count + p->size; }
double pad_mix(double x, double y) { return x + y; }
void pad_measure(pad *p, int scale, int *width, int *height) { *width = pad_area(p, scale, 2); *height = scale; }
int pad_count(int other, int function) { return other + function; }`,
  // It has a namesake of its own, and comes first.
  "local.c": "static int pad_area(void *no, int wrong, int worse) { return wrong; }\nvoid *pad_kept = pad_area;",
};
const OPTIONS = { headers: "pad.h", library: "./libpad.so" };
const AREA = ["p", "row_count", "column_count"];

function build(cwd: string, compiler: string, ...flags: string[]): string {
  output(compiler, ["-shared", "-fPIC", "-O2", ...flags, "local.c", "pad.c", "-o", "libpad.so"], { cwd });
  return join(cwd, "libpad.so");
}
const areaIn = (library) => readParameterNames(library, new Set(["pad_area"])).get("pad_area");
const read = (cwd: string, file: string) => readFileSync(join(cwd, "generated/pad", file), "utf8");

describeWith(["gcc"], "debug information from gcc", () => {
  test("names parameters in both layers, and moves no key of a result", async () => {
    const cwd = project(FILES);
    build(cwd, "gcc", "-g");
    const { out } = await generate(OPTIONS, { cwd });
    const [index, facts] = [read(cwd, "index.ts"), JSON.parse(read(cwd, "gen-facade.facts.json")).functions];
    expect(index).toContain("area(rowCount: number, columnCount: number)");
    expect(index).toContain("mix(x: number, y: number)");
    expect(index).toContain("count(given: number, fn: number)");
    expect(read(cwd, "ffi.ts")).toMatch(/pad_area\(\s*pad: [^)]*rowCount: number,\s*columnCount: number/);
    expect([facts.pad_count.names, facts.pad_free.names]).toEqual([{ 1: "function" }, undefined]);

    const plain = await generate({ ...OPTIONS, facts: false, out: "plain" }, { cwd });
    for (const folder of [out, plain.out]) {
      const { Pad } = await import(/* @vite-ignore */ join(folder, "index.ts"));
      using pad = new Pad();
      expect(pad.measure(3)).toEqual({ value: 6, value2: 3 });
    }

    build(cwd, "gcc", "-s");
    await generate(OPTIONS, { cwd, learn: true });
    expect(read(cwd, "index.ts")).toContain("area(rowCount: number, columnCount: number)");
  });

  test("makes nothing stale by being on one machine only", async () => {
    const changes = async (cwd) => (await generate(OPTIONS, { cwd, check: true })).changes;
    for (const [first, second] of [
      ["-g", "-s"],
      ["-s", "-g"],
    ]) {
      const cwd = project(FILES);
      build(cwd, "gcc", first);
      await generate(OPTIONS, { cwd });
      expect(read(cwd, "index.ts").includes("rowCount")).toBe(first === "-g");
      build(cwd, "gcc", second);
      expect(await changes(cwd)).toEqual([]);
    }
  });

  test("is read from sources that are compiled with it", async () => {
    const cwd = project(FILES);
    vi.stubEnv("CFLAGS", "-g");
    await generate({ headers: "pad.h", sources: "pad.c" }, { cwd }).finally(() => vi.stubEnv("CFLAGS", undefined));
    expect(read(cwd, "index.ts")).toContain("area(rowCount: number, columnCount: number)");
  });

  test.each(["-gdwarf-2", "-gdwarf-4", "-gdwarf-5 -gdwarf64", "-g -gz=zlib", "-g -flto"])("with %s", (flags) => {
    expect(areaIn({ path: build(project(FILES), "gcc", ...flags.split(" ")) })).toEqual(AREA);
  });

  test("in a file of its own, if that belongs to this build", () => {
    const cwd = project(FILES);
    const path = build(cwd, "gcc", "-g");
    output("objcopy", ["--only-keep-debug", path, "pad.debug"], { cwd });
    output("objcopy", ["--strip-debug", "--add-gnu-debuglink=pad.debug", path], { cwd });
    expect(areaIn({ path })).toEqual(AREA);
    output("objcopy", ["--compress-debug-sections", "pad.debug"], { cwd });
    expect(areaIn({ path })).toBeUndefined();
    rmSync(join(cwd, "pad.debug"));
    expect(areaIn({ path })).toBeUndefined();
  });

  test("that is damaged does no harm", () => {
    const intact = readFileSync(build(project(FILES), "gcc", "-g"));
    const damage = fc.array(fc.tuple(fc.nat(4000), fc.nat(255)), { minLength: 1, maxLength: 30, size: "max" });
    const property = fc.property(damage, (changes) => {
      const bytes = Buffer.from(intact);
      for (const [fromEnd, value] of changes) bytes[bytes.length - 2000 - fromEnd] = value;
      expect(readParameterNames({ bytes }, new Set(["pad_area"])).size).toBeLessThan(2);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describeWith(["clang"], "debug information from clang", () => {
  test.each(["-gdwarf-4", "-gdwarf-5"])("with %s", (flag) => {
    expect(areaIn({ path: build(project(FILES), "clang", flag) })).toEqual(AREA);
  });
});
