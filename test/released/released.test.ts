// A program, a config and a generated folder of each release keep working. `npm run record-release` adds a release.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, cli, contentsOf, counterProgram, output, project, ROOT, testWith, writeFiles } from "../support/index.js";
import { archivesIn, RELEASES, readArchive } from "./lib/archive.js";
import { type Break, breaksIn } from "./lib/check.js";
import { surfaceOf } from "./lib/surface.js";

/** Names whose released type described a wrong result, and so had to change. */
interface Correction {
  binding: string;
  names: string[];
  reason: string;
}

/** These are generated with facts, which take little time to learn. `GEN_FACADE_LEARN=1` does that for all. */
const LEARNT = new Set(["cjson", "expat", "lmdb", "lzma", "png", "yaml", "zlib", "example-networklib"]);
const LEARNING = { GEN_FACADE_LEARN: "1" };

const generate = (cwd: string, args: string[] = [], env = {}) => output(process.execPath, [BIN, ...args], { cwd, env });

/** The installed library may be another version than the recorded one, which lacks some of its names. */
function stillDeclared(breaks: Break[], cwd: string): Break[] {
  if (breaks.length === 0) return breaks;
  const headers = readFileSync(join(cwd, "inputs.d"), "utf8").match(/\/(?:\\ |\S)+\.h\b/g) ?? [];
  expect(headers).not.toEqual([]);
  const words = new Set(
    headers.flatMap((path) => readFileSync(path.replaceAll("\\ ", " "), "latin1").match(/\w+/g) ?? []),
  );
  return breaks.filter(({ cName }) => !cName || words.has(cName));
}

describe.each(readdirSync(RELEASES))("version %s", (version) => {
  const release = join(RELEASES, version);
  const bindings = archivesIn(join(release, "bindings"));
  const corrections: Correction[] = JSON.parse(readFileSync(join(release, "corrected.json"), "utf8"));

  for (const [binding, { packages, files, programs }] of bindings) {
    testWith(packages, `every use of ${binding} still type-checks`, () => {
      const cwd = project(files);
      const printed = generate(cwd, ["--format", "js", "--depfile", "inputs.d"], LEARNT.has(binding) ? LEARNING : {});
      if (LEARNT.has(binding)) expect(printed).toContain("Learnt about");
      const breaks = stillDeclared(breaksIn(cwd, programs), cwd);
      const corrected = corrections.flatMap((each) => (each.binding === binding ? each.names : []));
      const unexplained = breaks.filter(({ name }) => !corrected.includes(name));
      expect(unexplained.map(({ name, code, error }) => `${name}\n${code}\n${error}`).join("\n\n")).toBe("");
      const needless = corrected.filter((name) => !breaks.some((each) => each.name === name));
      expect(needless, "listed in corrected.json, but not broken").toEqual([]);
    });
  }

  test("each correction names a recorded binding and gives its reason", () => {
    const known = bindings.map(([name]) => name);
    expect(corrections.filter(({ binding, reason }) => !known.includes(binding) || !reason?.trim())).toEqual([]);
  });

  test("every use of the API and the plugins still type-checks", () => {
    expect(breaksIn(project(), readArchive(join(release, "package")).programs)).toEqual([]);
  });

  test("every flag, config key, entry point and field of `inspect --json` is still there", async () => {
    const current = new Set(await surfaceOf(ROOT));
    const recorded = readFileSync(join(release, "surface.txt"), "utf8").trimEnd().split(/\r?\n/);
    expect(recorded.filter((line) => !current.has(line))).toEqual([]);
  });

  for (const [format, { packages, files }] of archivesIn(join(release, "folders"))) {
    testWith(packages, `its config and its ${format} folder are taken over`, () => {
      const cwd = project({ ...files, "generated/counter/notes.txt": "mine" });
      // Unlike any library that the run would build, so the program shows whether it was replaced.
      writeFiles(cwd, { "old.c": "int counter_next(void *self) { return -1; }" });
      output("gcc", ["-shared", "-fPIC", "-o", "generated/counter/libcounter.so", "old.c"], { cwd });
      expect(generate(cwd, [], LEARNING)).toMatch(/^Wrote generated\/counter: /);
      expect(cli(["--check"], { cwd, env: LEARNING })).toMatchObject({ status: 0, stderr: "" });

      const fresh = project(
        Object.fromEntries(Object.entries(files).filter(([file]) => !file.startsWith("generated/"))),
      );
      generate(fresh, [], LEARNING);
      const textOf = (dir: string) => ({ ...contentsOf(join(dir, "generated/counter")), "libcounter.so": "" });
      expect(textOf(cwd)).toEqual({ ...textOf(fresh), "notes.txt": "mine" });

      writeFiles(cwd, { [`main.${format}`]: counterProgram("./generated/counter/index.js") });
      expect(output(process.execPath, ["--import", "tsx", `main.${format}`], { cwd })).toBe("42 10\n");
    });
  }
});
