import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { audited, SILENT, silence } from "../support/audit.js";
import { cli, output, project, writeFiles } from "../support/index.js";
import { RIGHT, WRONG, zoo, zooFiles } from "./zoo/index.js";

const MAIN = [process.execPath, "main.mjs"];
const BORROWED = '{ result: { ownership: "borrowed" } }';
const released = (by: string) => `{ result: { release: "${by}" } }`;
const param = (name: string, setting: string) => `{ params: { ${name}: { ${setting} } } }`;

const EXPECTED = [
  ["animal_badge", "result", "wrong-release", "free is the wrong releaser", released("zoo_free")],
  ["animal_cousin", "result", "wrong-release", "free is the wrong releaser", released("animal_free")],
  ["animal_describe", "result", "leak", "it is fresh", released("zoo_free")],
  ["animal_retire", "a", "taken-over", "C freed it", param("a", 'ownership: "consumed"')],
  ["animal_sell", "a", "conditional", "other calls leave it", param("a", 'ownership: "unknown"')],
  ["animal_twin", "result", "leak", "it is fresh", released("animal_free")],
  ["pen_admit", "a", "taken-over", "into `p`, and pen_free freed it", param("a", 'ownership: "consumed"')],
  ["pen_boss", "result", "leak", "a new reference", released("keeper_unref")],
  ["pen_breed", "result", "wrong-release", "still held by `p`", BORROWED],
  ["pen_fetch", "found", "wrong-release", "still held by `p`", param("found", 'ownership: "borrowed"')],
  ["pen_first", "result", "wrong-release", "still held by `p`", BORROWED],
  ["pen_greet", "a", "leak", "neither freed it", param("a", 'ownership: "borrowed"')],
  ["pen_keeper", "result", "wrong-release", "added no reference", BORROWED],
  ["pen_label", "text", "kept", "`p` still points to it", param("text", "kept: true")],
  ["pen_menu", "food", "kept", "`p` still points to it", param("food", "kept: true")],
  ["pen_name", "name", "kept", "`p` still points to it", param("name", "kept: true")],
  ["pen_neighbour", "result", "use-after-free", "after pen_free", '{ result: { borrowedFrom: ["other"] } }'],
  ["pen_note", "text", "kept", "the earlier one", "{ replaces: false }"],
  ["pen_pop", "result", "leak", "nothing in C holds it", released("animal_free")],
  ["pen_tally", "counter", "kept", "it is a cell", param("counter", 'direction: "in", kept: true')],
  ["pen_traits_next_door", "result", "use-after-free", "after pen_free", '{ result: { borrowedFrom: ["other"] } }'],
  ["pen_watch", "a", "kept", "released while `p` still pointed", param("a", "kept: true")],
  ["zoo_founder", "result", "wrong-release", "still held by the library", BORROWED],
  ["zoo_map", "tiles", "overrun", "a buffer of 6", param("tiles", 'length: "rows"')],
  ["zoo_mascot", "result", "wrong-release", "static", BORROWED],
  ["zoo_motto", "text", "kept", "the library still points", param("text", "kept: true")],
  ["zoo_sizes", "size", "overrun", "8 bytes past the end of a cell of 4", param("size", 'direction: "in"')],
  ["zoo_visitor", "result", "conditional", "on other calls it is the caller's", '{ result: { ownership: "unknown" } }'],
];

let prints: string;

describe("a binding that is right", () => {
  const cwd = project(zooFiles());
  beforeAll(async () => {
    await generate(zoo(RIGHT), { cwd });
    prints = output(process.execPath, ["main.mjs"], { cwd });
  });

  test("has no findings, with pools, threads, dead pointers, forks and forgotten objects", () => {
    expect(prints).toContain('allocators ["threaded","aligned"]\neach 6\nspawn 7\nsum 1036.75\nerrno 25\n');
    expect(silence(audited(MAIN, { cwd }))).toEqual({ ...SILENT, printed: prints });
  });

  test("leaves standard output to the program, and ends with the coverage", () => {
    const { status, stdout, stderr } = cli(["audit", "--", ...MAIN], { cwd });
    expect({ status, stdout }).toEqual({ status: 0, stdout: prints });
    expect(stderr).toMatch(/^Audit: no findings\.\nzoo: 54 of 56 bound functions called, \d+ guesses unconfirmed\n/);
    expect(stderr).toContain("pen_each assumes that C calls `visit` only during the call");
  });
});

describe("a binding with every kind of fault", () => {
  const cwd = project(zooFiles());
  let report: ReturnType<typeof audited>;
  beforeAll(async () => {
    await generate(zoo(WRONG), { cwd });
    report = audited(MAIN, { cwd, env: { SHORT_MAP: "1" } });
  });

  test("runs to its end with the output of a right one, and exits 1", () => {
    expect(report).toMatchObject({ status: 1, program: { status: 0 }, printed: prints });
  });

  test("has each fault reported once, with its line and the config that mends it", () => {
    const lines = zooFiles()["main.mjs"].toString().split("\n");
    const expected = EXPECTED.map(([name, parameter, kind, happened, setting]) => ({
      function: name,
      parameter,
      kind,
      happened: expect.stringContaining(happened),
      line: `functions: { ${name}: ${setting} }`,
      place: { file: "main.mjs", line: lines.findIndex((line) => line.endsWith(`// ${name}`)) + 1 },
    }));
    expect(report.findings).toMatchObject(expected);
  });
});

test("--fix leads to a silent run, and inspect shows what was seen", () => {
  // Left to the header, several functions are misread. A cell is the program's to pass, so those stay in the config.
  const { pen_tally, zoo_sizes, zoo_map, zoo_fail } = RIGHT;
  const config = zoo(
    { pen_tally, zoo_sizes, zoo_map, zoo_fail, pen_fetch: { fails: "nonzero" } },
    { facts: "zoo.facts.json" },
  );
  const cwd = project({ ...zooFiles(), "gen-facade.config.json": JSON.stringify(config) });
  expect(cli([], { cwd }).status).toBe(0);
  const first = audited(MAIN, { cwd, flags: ["--fix"] });
  expect(first.written).toEqual(["zoo.facts.json"]);
  expect(first.findings.map((each) => each.function)).toEqual(
    expect.arrayContaining(["pen_admit", "animal_retire", "animal_sell", "zoo_motto"]),
  );
  const { seen } = JSON.parse(readFileSync(join(cwd, "zoo.facts.json"), "utf8"));
  expect(seen.animal_sell.verdicts).toEqual({ 0: { ownership: "unknown", saw: "disagreement" } });

  expect(cli([], { cwd }).status).toBe(0);
  expect(silence(audited(MAIN, { cwd }))).toEqual({ ...SILENT, printed: prints });
  const admitted = () =>
    JSON.parse(cli(["inspect", "--json"], { cwd }).stdout).functions.find(({ name }) => name === "pen_admit").params[1];
  expect(admitted()).toMatchObject({ ownership: "consumed" });
  expect(admitted().evidence[0]).toBe("seen at run time: the call takes it over");

  config.functions.pen_admit.params = { a: { ownership: "unknown" } };
  writeFiles(cwd, { "gen-facade.config.json": JSON.stringify(config) });
  expect(admitted().ownership).toBe("unknown");
});
