// A binding gets only the run time that it uses.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { outlineOf } from "../../scripts/lib/outline-templates.mjs";
import { TEMPLATE_OF } from "../../src/emit/facade/support.js";
import { runtimeFor } from "../../src/emit/runtime/index.js";
import { cli, output, project, TSC } from "../support/index.js";

const LINUX = { os: "linux", arch: "x64" } as const;
const WINDOWS = { os: "win32", arch: "arm64" } as const;
const importing = (template, name) => `import { ${name} } from "./runtime/${template}.js";`;

test("an outline has what each statement uses, and no name that only looks like it", () => {
  const { declarations } = outlineOf(`// Head.
import { a, b, c, type D } from "./other.js";
let count = 0;
export function hides(a: D): number { /* b */ return ({ b: "c" }).b.length + Number(a); }
export const short = { c }, [first] = [b];
export function writes(): void { count = 1; }
export function reads(): number { return count; }
hides(a);`);
  expect(declarations.map(({ declares, uses }) => `${declares}: ${uses}`)).toEqual([
    "count: writes,reads",
    "hides: D",
    "short,first: c,b",
    "writes: count",
    "reads: count",
    ": hides,a",
  ]);
});

test("what is reached from one name compiles with nothing missing and nothing unused", () => {
  const sample = [...TEMPLATE_OF].filter((_, index) => index % 9 === 0);
  const files = sample.flatMap(([name, template], index) => {
    const runtime = runtimeFor([importing(template, name)], [index % 2 ? WINDOWS : LINUX]);
    expect(runtime.get(template), name).toMatch(new RegExp(`export .*\\b${name}\\b`));
    return [...runtime].map(([file, text]) => [`from${index}/${file}.ts`, text]);
  });
  const checks = { strict: true, noUnusedLocals: true, noUnusedParameters: true, isolatedModules: true };
  const compilerOptions = { ...checks, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  const cwd = project({ ...Object.fromEntries(files), "tsconfig.json": JSON.stringify({ compilerOptions }) });
  expect(output(process.execPath, [TSC, "-p", "."], { cwd })).toBe("");
});

test("unused functions and other platforms' are left out, and a documented module is whole", () => {
  const textOn = (...targets) => [...runtimeFor([importing("convert", "readText")], targets).values()].join("");
  expect(textOn(LINUX)).not.toMatch(/function readWideText|GetModuleHandleExW/);
  expect(textOn(LINUX)).toContain("export function viewBytes");
  expect(textOn(LINUX, WINDOWS)).toContain("ucrtbase.dll");
  const windowsOn = (target) => runtimeFor([importing("library", "Library")], [target]).get("windows");
  expect([LINUX, WINDOWS].map((target) => windowsOn(target).includes("LoadLibraryExW"))).toEqual([false, true]);
});

const HEADER = "typedef struct box box;\nbox *box_new(void);\nint box_size(box *b);\nvoid box_free(box *b);\n";

test("a review folds all but the two modules", () => {
  const cwd = project({ "box.h": HEADER });
  expect(cli(["box.h", "--out", "out"], { cwd }).status).toBe(0);
  output("git", ["init", "-q"], { cwd });
  const files = readdirSync(join(cwd, "out"), { recursive: true }).filter((file) => file !== "runtime");
  const marks = output("git", ["check-attr", "linguist-generated", ...files], { cwd: join(cwd, "out") });
  expect(marks.match(/^\S+(?=: .*unspecified)/gm).sort()).toEqual(["ffi.ts", "index.ts"]);
});

test("the user's own .gitattributes stays", () => {
  const cwd = project({ "box.h": HEADER, "out/.gitattributes": "* text\n" });
  expect(cli(["box.h", "--out", "out"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "out/.gitattributes"), "utf8")).toBe("* text\n");
});
