// Facts in the façade, from files that are written here. learning.test.ts runs the same with facts that are learnt.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { analyze } from "../../src/build/analyze.js";
import { resolveBinding } from "../../src/config/binding.js";
import { knownFacts } from "../../src/facts/known.js";
import { parseFacts } from "../../src/facts/text.js";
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
    "seen at run time: it is stored in box",
    "its code shows that it is only used during the call",
  ]);
  expect(param("kit_measure", 0).nullable).toBe(false);
  expect(inspect()).toMatchObject({
    stderr: "",
    stdout: expect.stringMatching(/kit_box_is_ready +its code shows that it is -1, 0 or 1\n/),
  });
  expect(cli([], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "generated/kit/index.ts"), "utf8")).toMatch(/\.keep\(title/);
});

describe("from the header to the model", () => {
  const header = `
    typedef struct A A;
    typedef struct B B;
    void a_free(A *a);
    void b_free(B *b);
    /** Returns: (transfer full): a new one. The caller must free it. */
    A *a_new(void);
    /** @param item Does not take ownership. */
    void a_use(A *a, B *item);
    void a_lend(A *a, B *item);
    void a_show(A *a, const char *text);
    int a_open(const char *path, A **out);`;
  const facts = {
    a_new: { result: { is: "static" } },
    a_use: { params: { 1: { fate: "freed" } } },
    a_lend: { params: { 1: { fate: "stored", holder: 0 } } },
    a_show: { params: { 1: { fate: "stored", holder: 0, inPlace: true } } },
    a_open: { returns: [-1, 1] },
  };
  async function analysed(options: object, accepted = false) {
    const known = knownFacts(parseFacts(await factsFile(header, facts, { accepted }), "facts.json"));
    const binding = resolveBinding({ headers: "a.h", ...options }, project({ "a.h": header }));
    const warnings = [];
    const { ownership, facade } = analyze(binding, { warn: (each) => warnings.push(each) }, known);
    const calls = facade.classes.flatMap(({ members }) => members.map(({ call }) => call));
    const [, , made, used] = ownership.functions.values();
    const verdicts = [made.result.ownership, used.params[1].ownership];
    return { verdicts, warnings, call: (name: string) => calls.find((each) => each.function.name === name) };
  }

  test("facts outrank annotations and comments, and the config outranks facts", async () => {
    const functions = {
      a_new: { result: { ownership: "owned" } },
      a_use: { params: { item: { ownership: "borrowed" } } },
    };
    expect((await analysed({})).verdicts).toEqual(["borrowed", "consumed"]);
    expect((await analysed({ functions })).verdicts).toEqual(["owned", "borrowed"]);
  });

  test("what only facts make unknown fails --strict once it is accepted", async () => {
    for (const accepted of [false, true]) {
      const { warnings } = await analysed({ strict: true }, accepted);
      expect(warnings).toMatchObject([{ message: expect.stringContaining("item of a_lend"), strict: accepted }]);
    }
  });

  test("a later call replaces what is stored in place, and a guess by which every result fails is corrected", async () => {
    const { call } = await analysed({});
    expect(call("a_show").keeping).toEqual({ owner: 0, replacedBy: [] });
    expect(call("a_open").failure.test).toEqual({ kind: "negative" });
    expect(
      call("a_open")
        .guesses.map(({ assumes }) => assumes)
        .join(),
    ).not.toContain("failure");
  });
});
