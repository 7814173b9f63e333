// Generated code is compiled with the user's settings, which are not ours to choose.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COUNTER, cli, counterProgram, output, project, ROOT, TSC, testWith } from "../support/index.js";

const tsconfig = (compilerOptions: object, include: string[]) =>
  JSON.stringify({
    compilerOptions: { module: "nodenext", target: "es2022", types: ["node"], ...compilerOptions },
    include,
  });

test.each([
  ["no strict checks", { strict: false }],
  ["an old target", { target: "es2020", types: [] }],
  [
    "every check",
    {
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      noPropertyAccessFromIndexSignature: true,
      noImplicitOverride: true,
      noImplicitReturns: true,
      noUnusedParameters: true,
    },
  ],
])("a binding and the whole run time compile with %s", (_, options) => {
  const cwd = project({
    ...COUNTER,
    "tsconfig.json": tsconfig({ noEmit: true, ...options }, ["generated", "templates"]),
  });
  cpSync(join(ROOT, "templates"), join(cwd, "templates"), { recursive: true });
  expect(cli(["counter.h", "--async", "counter_next"], { cwd }).status).toBe(0);
  expect(output(process.execPath, [TSC, "-p", "."], { cwd })).toBe("");
});

testWith(["zlib1g-dev"], "the binding of an installed library compiles to CommonJS", () => {
  const cwd = project({
    "package.json": '{ "type": "commonjs" }',
    "tsconfig.json": tsconfig({ outDir: "dist", rootDir: "." }, ["main.ts"]),
    "main.ts": 'import { crc32 } from "./generated/zlib/index.js";\nconsole.log(String(crc32(0, Uint8Array.of(97))));',
  });
  expect(cli(["zlib.h"], { cwd }).stdout).not.toContain("package.json");
  output(process.execPath, [TSC, "-p", "."], { cwd });
  expect(output(process.execPath, ["dist/main.js"], { cwd })).toBe("3904355907\n");
});

test.each(['{ "type": "commonjs" }', "{}"])(
  "JavaScript output is imported and required in the package %s",
  (manifest) => {
    const program = counterProgram("./generated/counter/index.js");
    const cwd = project({
      ...COUNTER,
      "package.json": manifest,
      "main.mjs": program,
      "main.js": program.replace(/import (.*) from (.*);/, "const $1 = require($2);"),
    });
    cli(["counter.h", "--source", "counter.c", "--format", "js"], { cwd });
    for (const main of ["main.mjs", "main.js"]) expect(output(process.execPath, [main], { cwd })).toBe("42 10\n");
    const links = readFileSync(join(cwd, "generated/counter/index.js"), "utf8").match(/runtime\/\w+/g);
    expect(links, "one import and one export").toEqual(["runtime/all", "runtime/all"]);
  },
);

test("JavaScript output lists many constants one to a line", () => {
  const cwd = project({ "a.h": Array.from({ length: 30 }, (_, n) => `#define LIMIT_${n} ${n}\n`).join("") });
  cli(["a.h", "--format", "js"], { cwd });
  for (const file of ["index.js", "index.d.ts"]) {
    expect(readFileSync(join(cwd, "generated/a", file), "utf8")).toMatch(
      /^ {2}.*LIMIT_29.*,\n\} from "\.\/ffi\.js";$/m,
    );
  }
});
