// What a newcomer does: a fresh clone, then the tarball and the git URL, each in an empty project.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { COUNTER, counterProgram, describeWith, output, ROOT, temporaryFolder, writeFiles } from "../support/index.js";

const MINUTES = 60_000;
/** Without what the `npm test` around this run has passed on. */
const env = {
  ...Object.fromEntries(
    Object.keys(process.env).flatMap((name) =>
      /^npm_(package|lifecycle|config_local)/.test(name) ? [[name, undefined]] : [],
    ),
  ),
  PATH: process.env.PATH?.split(":")
    .filter((dir) => !dir.startsWith(ROOT))
    .join(":"),
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
};
const sh = (cwd: string, command: string, ...args: string[]) =>
  output(command, args, { cwd, env, timeout: 10 * MINUTES });

describeWith(["git"], "a fresh clone", () => {
  const clone = temporaryFolder();
  let started: string;
  let tarball: string;

  beforeAll(() => {
    const files = sh(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
    const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], ["commit", "-m", "All"]]) sh(clone, "git", ...identity, ...args);
    started = sh(clone, "npm", "start");
    const packed = temporaryFolder();
    sh(clone, "npm", "pack", "--pack-destination", packed);
    tarball = join(packed, readdirSync(packed)[0]);
  }, 15 * MINUTES);

  test("npm start sets up, prints a page and leaves the clone clean", () => {
    expect(started).toContain("<h1>Hello from networklib</h1>");
    expect(sh(clone, "git", "status", "--short")).toBe("");
  });

  test("the tarball passes publint and attw", () => {
    expect(sh(ROOT, "node_modules/.bin/publint", "run", tarball, "--strict")).toContain("All good");
    expect(sh(ROOT, "node_modules/.bin/attw", tarball, "--no-definitely-typed")).toContain("No problems found");
  });

  test.each(["tarball", "git URL"])(
    "installed from a %s, it does the job",
    (source) => {
      const cwd = temporaryFolder();
      writeFiles(cwd, {
        ...COUNTER,
        "package.json": '{ "name": "app", "scripts": { "build": "node main.mjs" } }',
        "main.mjs": counterProgram("./generated/counter/index.js"),
        "api.cjs": 'console.log(typeof require("gen-facade").generate, require("gen-facade/esbuild")().name);',
      });
      sh(cwd, "npm", "install", "--save-dev", source === "tarball" ? tarball : `git+file://${clone}`);
      sh(cwd, "npx", "--no", "--", "gen-facade", "init", "counter.h", "--format", "js");
      expect(sh(cwd, "npm", "run", "build")).toContain("\n42 10\n");
      expect(sh(cwd, process.execPath, "api.cjs")).toBe("function gen-facade\n");
    },
    15 * MINUTES,
  );
});
