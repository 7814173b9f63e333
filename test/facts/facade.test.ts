// Facts in the façade, from files that are written here. learning.test.ts runs the same with facts that are learnt.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { bind, cli, project, typeCheck } from "../support/index.js";
import { testData, testObjects, testReleasing } from "./behaviour.js";
import { FACTS, HEADER, SOURCE } from "./misleading.js";
import { factsFile } from "./support.js";

describe.each([false, true])("accepted: %s", (accepted) => {
  let bound: Awaited<ReturnType<typeof bind>>;
  let kit: object;
  beforeAll(async () => {
    const files = { "facts.json": await factsFile(HEADER, FACTS, { accepted }) };
    const options = { facts: "facts.json", async: "kit_box_*" };
    bound = await bind({ name: "kit", header: HEADER, source: SOURCE, files, options });
    kit = await bound.index();
  });
  testObjects(() => kit);
  testData(() => kit);
  testReleasing(() => kit, accepted);
  test("it type-checks, and its documentation says what the facts changed", () => {
    expect(typeCheck(bound.out)).toBe("");
    const text = bound.read("index.ts");
    expect(text).toContain("@deprecated C writes an array to `width`, so give `width` yourself.");
    expect(text).toContain("@deprecated C keeps the address of `level`, so give `level` yourself.");
    expect(/\.keep\(title/.test(text)).toBe(!accepted);
  });
});

test("inspect shows each fact as evidence, drops the guesses that facts settle, and lets the config win", async () => {
  const seen = { kit_box_set_title: { params: { 1: { fate: "stored", holder: 0 } } } };
  const functions = { kit_measure: { params: { text: { nullable: false } } }, kit_box_print: { replaces: true } };
  const cwd = project({
    "kit.h": HEADER,
    "facts.json": await factsFile(HEADER, FACTS, { accepted: true, seen }),
    "gen-facade.config.json": JSON.stringify({ headers: "kit.h", facts: "facts.json", functions }),
  });
  const inspect = (...args: string[]) => cli(["inspect", ...args], { cwd });
  const [plain, informed] = [["kit.h", "--no-config"], []].map((flags) =>
    JSON.parse(inspect("--json", ...flags).stdout),
  );
  const guessed = ({ guesses }) => guesses.map(({ about }) => about);
  expect(guessed(plain)).toEqual(expect.arrayContaining(["kit_each", "kit_box_tally"]));
  expect(informed.guesses.filter(({ assumes }) => /during the call|one number/.test(assumes))).toEqual([]);
  const param = (name: string, at: number) => informed.functions.find((fn) => fn.name === name).params[at];
  expect(param("kit_box_set_title", 1).evidence).toEqual([
    "it was seen at run time that it is stored in box",
    "the code shows that it is only used during the call",
  ]);
  expect(param("kit_measure", 0).nullable).toBe(false);
  expect(inspect()).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/kit_box_is_ready +the code shows that it is -1, 0 or 1\n/),
  });
  expect(cli([], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "generated/kit/index.ts"), "utf8")).toMatch(/\.keep\(title/);
});
