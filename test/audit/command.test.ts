import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkPlatform } from "../../src/audit/build-observer.js";
import { parseTarget } from "../../src/c/target.js";
import { generate } from "../../src/index.js";
import { audited, SILENT, silence } from "../support/audit.js";
import { cli, project, ROOT, writeFiles } from "../support/index.js";
import { WRONG, zoo, zooFiles } from "./zoo/index.js";

const NODE = process.execPath;
const cwd = project(zooFiles());
beforeAll(async () => {
  await generate([zoo(WRONG), zoo(WRONG, { out: "typed", format: "ts" })], { cwd });
});

/** Writes a program whose second line has `body`. */
function program(name: string, body: string, imports = "", folder = "zoo"): string {
  writeFiles(cwd, { [name]: `import * as zoo from "./${folder}/index.js"; ${imports}\n${body}\n` });
  return name;
}

const named = ({ findings }: ReturnType<typeof audited>) =>
  findings.map(({ function: name, kind, place }) => `${name} ${kind} ${place?.file}:${place?.line}`);
const TWO_FAULTS = "zoo.zoo_mascot().dispose(); zoo.animal_twin(zoo.animal_new('ant'));";
const both = (file: string) => [`animal_twin leak ${file}:2`, `zoo_mascot wrong-release ${file}:2`];

test.each([
  ["forks", "typed"],
  ["vmThreads", "zoo"],
])("Vitest is followed into its %s", (pool, folder) => {
  const file = program(
    `${pool}.test.ts`,
    `test("it", (): void => { ${TWO_FAULTS} });`,
    'import { test } from "vitest";',
    folder,
  );
  const report = audited([NODE, join(ROOT, "node_modules/vitest/vitest.mjs"), "run", `--pool=${pool}`, file], { cwd });
  expect([report.program.status, ...named(report)]).toEqual([0, ...both(file)]);
});

test("so is node --test, behind a shell", () => {
  const file = program("own.test.mjs", `test("it", () => { ${TWO_FAULTS} });`, 'import { test } from "node:test";');
  const report = audited(["sh", "-c", `"$0" --test ${file}`, NODE], { cwd });
  expect([report.program.status, ...named(report)]).toEqual([0, ...both(file)]);
});

test("so are async calls under tsx, and they keep their errno", () => {
  const body =
    "(await zoo.zoo_mascotAsync()).dispose(); await zoo.animal_twinAsync(zoo.animal_new('ant'));" +
    "console.log(await zoo.zoo_failAsync().catch((error: { errno: number }) => error.errno));";
  const report = audited([NODE, "--import", "tsx", program("async.ts", body, "", "typed")], { cwd });
  expect([report.printed, ...named(report)]).toEqual(["25\n", ...both("async.ts")]);
});

test("so is a worker that is terminated, in a process that is killed", () => {
  program(
    "worker.mjs",
    `${TWO_FAULTS} parentPort.postMessage(0); setInterval(() => {}, 1000);`,
    'import { parentPort } from "node:worker_threads";',
  );
  const main = `const worker = new (require("node:worker_threads").Worker)("./worker.mjs");
    worker.on("message", () => worker.terminate().then(() => process.kill(process.pid, "SIGKILL")));`;
  const report = audited([NODE, "-e", main], { cwd });
  expect(report).toMatchObject({ status: 137, program: { signal: "SIGKILL" } });
  expect(named(report)).toEqual(both("worker.mjs"));
});

test("a program that fails by itself gives its status, and the report says so", () => {
  const file = program("fails.mjs", "zoo.pen_new().dispose(); process.exit(3);");
  const { status, stderr } = cli(["audit", "--", NODE, file], { cwd });
  expect(status).toBe(3);
  expect(stderr).toContain("The program failed by itself, with status 3.\nAudit: no findings.");
});

test("what the program frees by hand is no leak, and --fix does not start releasing it", () => {
  const body = "ffi.animal_free(ffi.animal_twin(zoo.animal_new('ant').pointer)); zoo.animal_new('bee').dispose();";
  const report = audited([NODE, program("raw.mjs", body, 'import * as ffi from "./zoo/ffi.js";')], {
    cwd,
    flags: ["--fix"],
  });
  expect(silence(report)).toEqual({ ...SILENT, printed: "" });
  const { seen } = JSON.parse(readFileSync(join(cwd, "zoo/gen-facade.facts.json"), "utf8"));
  expect(Object.keys(seen)).toEqual(["animal_new"]);
});

test("a fault that shows only after many calls is found", () => {
  const body = "for (let n = 0; n < 50000; n++) zoo.zoo_visitor(n === 43210 ? 1 : 0).dispose();";
  expect(named(audited([NODE, program("late.mjs", body)], { cwd }))).toEqual(["zoo_visitor conditional late.mjs:2"]);
});

test("a run in which nothing is watched is warned of", () => {
  expect(audited(["true"], { cwd }).warnings).toEqual([expect.stringContaining("no bound function was called")]);
  const bare = audited(["env", "-u", "LD_PRELOAD", NODE, program("bare.mjs", "zoo.pen_new();")], { cwd });
  expect(bare).toMatchObject({ status: 0, warnings: [expect.stringContaining("LD_PRELOAD")] });
});

test.each([
  [["audit"], 2, "audit needs a command"],
  [["audit", "--fix", "--no-facts", "--", "true"], 2, "cannot go with --no-facts"],
  [["audit", "--", "no-such-program"], 1, 'cannot run "no-such-program": there is no such program'],
  [["audit", "--cc", "no-such-cc", "--", "touch", "ran"], 1, "no-such-cc"],
])("%j is refused", (args, expected, message) => {
  const { status, stderr } = cli(args, { cwd, env: args.includes("--cc") ? { GEN_FACADE_CACHE_DIR: "empty" } : {} });
  expect({ status, stderr }).toEqual({ status: expected, stderr: expect.stringContaining(message) });
  expect(stderr).not.toContain("    at ");
  expect(existsSync(join(cwd, "ran"))).toBe(false);
});

test.each(["aarch64-apple-darwin", "x86_64-pc-windows-msvc", "x86_64-linux-musl"])(
  "on %s it says where it runs",
  (triple) => {
    const diagnostics = [
      {
        message: expect.stringContaining("only on Linux with glibc"),
        hint: expect.stringContaining("serve every platform"),
      },
    ];
    expect(() => checkPlatform(parseTarget(triple))).toThrow(
      expect.objectContaining({ diagnostics: [expect.objectContaining(diagnostics[0])] }),
    );
  },
);
