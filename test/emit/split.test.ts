// In JavaScript output, the façade of a large library does not load `ffi.js`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { rollup } from "rollup";
import { beforeAll, expect, test } from "vitest";
import genFacade from "../../src/plugin/esbuild.js";
import { cli, output, project } from "../support/index.js";

const COLOURS = Array.from({ length: 400 }, (_, value) => `BOX_COLOUR_${value}`);
const HEADER = `typedef enum { ${COLOURS} } box_colour;
#define BOX_NAME "a\\"b, ffi.box_shade"
#define BOX_LEAST -2
typedef struct box box;
typedef struct { int x, y; } box_point;
box *box_new(void);
void box_free(box *b);
int box_live(void);
int box_shade(box_colour colour);
int box_walrus(int box_shade);
long long box_sum(long long a, const char *text);
box_point box_corner(int x);
int box_visit(int (*visit)(int));
int box_live\\u00e9(void);
`;
const SOURCE = `#include <stdlib.h>
#include <string.h>
#include "box.h"
static int live;
box *box_new(void) { live++; return malloc(1); }
void box_free(box *b) { live--; free(b); }
int box_live(void) { return live; }
int box_shade(box_colour colour) { return colour + 1000; }
int box_walrus(int box_shade) { return -box_shade; }
long long box_sum(long long a, const char *text) { return a + strlen(text); }
box_point box_corner(int x) { return (box_point){ x, x + 1 }; }
int box_visit(int (*visit)(int)) { return visit(3); }
int box_live\\u00e9(void) { return 77; }
`;
const BOTH = `import * as ffi from "./out/ffi.js";
import * as box from "./out/index.js";
const made = new box.Box();
const thrown = (call) => { try { call(); } catch (error) { return error.message; } };
console.log(JSON.stringify([
  [ffi.box_shade(ffi.BOX_COLOUR_399), box.shade(box.Colour.COLOUR_7), box.walrus(4), box.liveÉ()],
  [box.NAME, ffi.BOX_NAME, box.LEAST, ffi.BOX_LEAST],
  [String(box.sum(1n << 60n, "abc")), box.corner(5).y, ffi.box_corner(6).y, box.visit((n) => n * 2), ffi.box_visit((n) => n * 3)],
  [ffi.box_live(), made.dispose() ?? box.live()],
  [thrown(() => box.walrus(0.5)), thrown(() => ffi.box_walrus(0.5))],
]));`;
const BUNDLE = { bundle: true, platform: "node", format: "esm", external: ["koffi"] } as const;

let cwd: string;
const textOf = (file) => readFileSync(join(cwd, file), "utf8");

beforeAll(() => {
  cwd = project({
    "box.h": HEADER,
    "box.c": SOURCE,
    "both.mjs": BOTH,
    "one.mjs": 'import { shade } from "./out/index.js";\nconsole.log(shade(1));',
  });
  expect(cli(["box.h", "--source", "box.c", "--format", "js", "--out", "out"], { cwd }).status).toBe(0);
});

test("both modules have all their names, check alike and share one library", () => {
  const refusal = expect.stringMatching(/^box_walrus: \w+ must be an integer from -2147483648 to 2147483647, not 0.5$/);
  expect(JSON.parse(output(process.execPath, ["both.mjs"], { cwd }))).toEqual([
    [1399, 1007, -4, 77],
    ['a"b, ffi.box_shade', 'a"b, ffi.box_shade', -2, -2],
    ["1152921504606846979", 6, 7, 6, 9],
    [1, 0],
    [refusal, refusal],
  ]);
});

test("the façade loads no constant that it does not use, and has the plain functions as its own", () => {
  expect(textOf("out/index.js") + textOf("out/ffi-core.js")).not.toMatch(/BOX_COLOUR_399|"\.\/ffi\.js"/);
  expect(textOf("out/ffi-core.js").match(/(?<=^export function )box_(shade|new|corner|visit)\b/gm)).toEqual(
    expect.arrayContaining(["box_corner", "box_visit"]),
  );
  expect(textOf("out/ffi-core.js")).not.toMatch(/box_(shade|new)\b/);
});

test("Rollup with no plugin, and esbuild, keep only the functions that are used", async () => {
  const bundle = await rollup({ input: join(cwd, "one.mjs") });
  await bundle.write({ file: join(cwd, "out/rolled.mjs") });
  await build({ absWorkingDir: cwd, entryPoints: ["one.mjs"], outfile: "out/built.mjs", ...BUNDLE });
  for (const file of ["out/rolled.mjs", "out/built.mjs"]) {
    expect(output(process.execPath, [file], { cwd })).toBe("1001\n");
    expect(textOf(file)).not.toMatch(/box_(walrus|sum|visit|new)/);
  }
});

test("the plugin finds the library in the module that has it", async () => {
  const plugins = [genFacade({ headers: ["box.h"], sources: ["box.c"], format: "js", out: "out" })];
  await build({ absWorkingDir: cwd, entryPoints: ["one.mjs"], outfile: "dist/one.mjs", ...BUNDLE, plugins });
  expect(readdirSync(join(cwd, "dist"))).toContain("libbox.so");
  expect(output(process.execPath, ["dist/one.mjs"], { cwd })).toBe("1001\n");
});
