import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COUNTER, cli, project } from "../support/index.js";

const read = (dir: string, file: string) => readFileSync(join(dir, file), "utf8");

test("after init a bare run is enough, with the source beside the header", () => {
  const cwd = project(COUNTER);
  expect(cli(["init", "counter.h", "-D", 'NAME="x"'], { cwd }).status).toBe(0);
  expect(JSON.parse(read(cwd, "package.json"))).toMatchObject({ scripts: { prebuild: "gen-facade" } });
  expect(cli([], { cwd }).status).toBe(0);
  expect(existsSync(join(cwd, "generated/counter/libcounter.so"))).toBe(true);
});

test("package.json keeps its order, indentation, line ends and prebuild script", () => {
  const manifest = (prebuild: string) =>
    `\ufeff{\r\n\t"files": ["a", "b"],\r\n\t"scripts": {\r\n\t\t"prebuild": "${prebuild}"\r\n\t},\r\n\t"dependencies": { "koffi": "3" }\r\n}`;
  const cwd = project({ ...COUNTER, "package.json": manifest("make") });
  for (let time = 0; time < 2; time++) {
    expect(cli(["init", "counter.h"], { cwd }).status).toBe(0);
    expect(read(cwd, "package.json")).toBe(manifest("make && gen-facade"));
  }
});

test.each([
  ["a header that does not exist", { "counter.h": undefined }, "counter.h"],
  ["a broken package.json", { "package.json": "{" }, "package.json cannot be read"],
  [
    "a config for another header",
    { "gen-facade.config.js": "export default { headers: 'limit.h' }" },
    "exists already",
  ],
])("%s stops it before anything is written", (_, files, message) => {
  const cwd = project(Object.fromEntries(Object.entries({ ...COUNTER, ...files }).filter(([, text]) => text)));
  const before = read(cwd, "package.json");
  expect(cli(["init", "counter.h"], { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect([read(cwd, "package.json"), existsSync(join(cwd, "gen-facade.config.ts"))]).toEqual([before, false]);
});
