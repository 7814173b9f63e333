import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  background,
  COUNTER,
  cli,
  counterProgram,
  eventually,
  output,
  project,
  ROOT,
  run,
  STRICT_OPTIONS,
  TSC,
  writeFiles,
} from "../support/index.js";
import { BUNDLERS } from "./bundlers.js";

const options = { headers: "counter.h", sources: "counter.c" };

function app(bundler: string, files = {}) {
  const cwd = project({
    ...COUNTER,
    "src/main.js": counterProgram("../counter.h"),
    "build.mjs": BUNDLERS[bundler],
    ...files,
  });
  const args = (request = {}) => ["build.mjs", JSON.stringify({ options, ...request })];
  return { cwd, args, build: (request?: object) => run(process.execPath, args(request), { cwd }) };
}

/** Runs the bundle somewhere else, with all that it was made from gone. */
function runMoved(cwd: string, file = "main.mjs"): string {
  const elsewhere = join(project(), "moved");
  renameSync(join(cwd, "out"), elsewhere);
  rmSync(cwd, { recursive: true });
  return output(process.execPath, [join(elsewhere, file)]);
}

const SILENT_SUCCESS = { status: 0, stdout: "", stderr: "" };

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("an imported header runs after the bundle is moved, with koffi left outside", () => {
    const { cwd, build } = app(bundler);
    expect(build()).toMatchObject(SILENT_SUCCESS);
    const bundle = readFileSync(join(cwd, "out/main.mjs"), "utf8");
    expect(bundle).toMatch(/["']koffi["']/);
    expect(bundle).not.toContain("@koromix");
    expect(runMoved(cwd)).toBe("42 10\n");
  });

  test("the bundle has only the classes that are used", () => {
    const unused = "typedef struct walrus walrus;\nwalrus *walrus_new(void);\nvoid walrus_free(walrus *self);\n";
    const { cwd, build } = app(bundler, {
      "counter.h": COUNTER["counter.h"] + unused,
      "src/main.js": 'import { Counter } from "../counter.h";\nconsole.log(new Counter(41).next());',
    });
    expect(build({ minimize: true })).toMatchObject(SILENT_SUCCESS);
    expect(readFileSync(join(cwd, "generated/counter/index.js"), "utf8")).toContain("class Walrus");
    expect(readFileSync(join(cwd, "out/main.mjs"), "utf8")).not.toMatch(/walrus/i);
    expect(runMoved(cwd)).toBe("42\n");
  });

  test("CommonJS runs after it is moved too, from a lazy chunk, with the config file and TypeScript output kept", () => {
    const { cwd, build } = app(bundler, {
      "gen-facade.config.ts": `export default ${JSON.stringify(options)};`,
      "src/main.js": 'import("./lazy.js");',
      "src/lazy.js": counterProgram("../counter.h"),
    });
    cli([], { cwd });
    expect(build({ options: undefined, format: "cjs" })).toMatchObject(SILENT_SUCCESS);
    expect(cli(["--check"], { cwd }).status).toBe(0);
    expect(runMoved(cwd, "main.cjs")).toBe("42 10\n");
  });

  test.each([options, { headers: "counter.h" }])("a header's strings stay text with %j", (options) => {
    const texts = ["import.meta.url", "const a = new B(import.meta.url", "./runtime/none.js"];
    const { cwd, build } = app(bundler, {
      "limit.h": texts.map((text, index) => `#define COUNTER_TEXT_${index} "${text}"\n`).join(""),
      "src/main.js":
        'import * as c from "../generated/counter/ffi.js";\nconsole.log([c.COUNTER_TEXT_0, c.COUNTER_TEXT_1, c.COUNTER_TEXT_2].join());',
    });
    expect(build({ options, format: "cjs" })).toMatchObject(SILENT_SUCCESS);
    expect(runMoved(cwd, "main.cjs")).toBe(`${texts}\n`);
  });

  test("the output folder can be imported, and a warning is the bundler's own", () => {
    const { cwd, build } = app(bundler, {
      "src/main.js": counterProgram("../generated/counter/index.js"),
      "limit.h": `${COUNTER["limit.h"]}#ifdef BINDING\n#include "gone.h"\n#endif\n`,
      "counter.c": `#undef BINDING\n${COUNTER["counter.c"]}`,
    });
    const { status, stdout } = build({ options: { ...options, defines: ["BINDING"] } });
    expect([status, stdout.match(/^warning: /gm)?.length]).toEqual([0, 1]);
    expect(stdout).toMatch(/limit\.h:3:\d+: .*gone\.h/);
    expect(runMoved(cwd)).toBe("42 10\n");
  });

  test("an error is the bundler's own, with its place", () => {
    const { status, stdout } = app(bundler, { "limit.h": "\n#error too old\n" }).build();
    expect(stdout).toMatch(/^error: [\s\S]*limit\.h:2:\d: .*too old/m);
    if (bundler !== "webpack") expect(stdout).toContain("@limit.h:2");
    expect([status, stdout.match(/^error: /gm)?.length]).toEqual([1, 1]);
  });

  test("a build for the browser is refused", () => {
    expect(app(bundler).build({ browser: true })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("cannot run in a browser"),
    });
  });

  test("watch mode follows an included header, a source and a broken edit", async () => {
    const { cwd, args } = app(bundler);
    const { printed } = background(args({ watch: true }), cwd);
    const result = () => run(process.execPath, ["out/main.mjs"], { cwd }).stdout;
    // After a change Rollup stops watching the file and starts again, and misses an edit in between.
    let again: NodeJS.Timeout | undefined;
    const save = (files: Record<string, string>) => {
      writeFiles(cwd, files);
      clearInterval(again);
      again = setInterval(() => writeFiles(cwd, files), 15_000);
    };
    onTestFinished(() => clearInterval(again));
    await eventually(result).toBe("42 10\n");
    save({ "limit.h": "#define COUNTER_LIMIT 11\n" });
    await eventually(result).toBe("42 11\n");
    save({ "limit.h": "#error broken\n" });
    await eventually(printed).toContain("#error broken");
    save({ "limit.h": "#define COUNTER_LIMIT 12\n" });
    await eventually(result).toBe("42 12\n");
    save({ "counter.c": COUNTER["counter.c"].replace("+= STEP", "+= 2 * STEP") });
    await eventually(result).toBe("43 12\n");
  });
});

test("two headers of one name each get their own binding", () => {
  const { cwd, build } = app("esbuild", {
    "a/util.h": "#define WHICH 1\n",
    "b/util.h": "#define WHICH 2\n",
    "src/main.js":
      'import * as a from "../a/util.h";\nimport * as b from "../b/util.h";\nconsole.log(a.WHICH + "" + b.WHICH);',
  });
  expect(build({ options: undefined })).toMatchObject(SILENT_SUCCESS);
  expect(runMoved(cwd)).toBe("12\n");
});

test.each([
  [{ module: "preserve", moduleResolution: "bundler" }, "counter.h.d.ts"],
  [{ module: "nodenext", allowArbitraryExtensions: true }, "counter.d.h.ts"],
])("an imported header has types under %j", (settings, file) => {
  const { cwd, build } = app("esbuild", {
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...STRICT_OPTIONS, ...settings }, include: ["src"] }),
    "src/typed.ts": 'import { Counter } from "../counter.h";\nexport const text: string = new Counter(1).next();\n',
  });
  expect(build()).toMatchObject(SILENT_SUCCESS);
  expect(existsSync(join(cwd, file))).toBe(true);
  expect(run(process.execPath, [TSC, "--pretty", "false"], { cwd }).stdout).toBe(
    "src/typed.ts(2,14): error TS2322: Type 'number' is not assignable to type 'string'.\n",
  );
});

test("the user's own declaration file for a header is not overwritten", () => {
  const { cwd, build } = app("esbuild", { "counter.d.h.ts": "export {};" });
  expect(build().stdout).toContain("counter.d.h.ts was not written by gen-facade");
  expect(readFileSync(join(cwd, "counter.d.h.ts"), "utf8")).toBe("export {};");
});

test("Vitest imports a header", () => {
  const cwd = project({
    ...COUNTER,
    "vitest.config.js": `import genFacade from "gen-facade/vite";\nexport default { plugins: [genFacade(${JSON.stringify(options)})] };`,
    "a.test.js": `import { expect, test } from "vitest";\nimport { Counter } from "./counter.h";\ntest("next", () => expect(new Counter(1).next()).toBe(2));`,
  });
  expect(
    output(process.execPath, [join(ROOT, "node_modules/vitest/vitest.mjs"), "run"], { cwd, env: { NO_COLOR: "1" } }),
  ).toContain("1 passed");
});

test("Vite's development server follows a header", async () => {
  const cwd = project({
    ...COUNTER,
    "serve.mjs": `import { createServer } from "vite";
import genFacade from "gen-facade/vite";
const server = await createServer({ configFile: false, logLevel: "silent", plugins: [genFacade()], server: { middlewareMode: true, ws: false } });
setInterval(async () => console.log("limit " + (await server.ssrLoadModule("/limit.js").catch((error) => ({ default: error.message }))).default), 100);`,
    "limit.js": 'export { LIMIT as default } from "./counter.h";',
  });
  const { printed } = background(["serve.mjs"], cwd);
  await eventually(printed).toContain("limit 10");
  writeFiles(cwd, { "limit.h": "#error broken\n" });
  await eventually(printed).toContain("#error broken");
  writeFiles(cwd, { "limit.h": "#define COUNTER_LIMIT 11\n" });
  await eventually(printed).toContain("limit 11");
});
