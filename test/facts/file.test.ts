import { lstatSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/diagnostics.js";
import { readFactsFile, updateFactsFile } from "../../src/facts/file.js";
import { relearnt } from "../../src/facts/relearn.js";
import { factsText, parseFacts } from "../../src/facts/text.js";
import { project } from "../support/index.js";

const TEXT = `{
  "generator": "gen-facade",
  "version": 1,
  "learntFrom": {"platform": "linux-x64", "libraries": {"libdoc.so.1": "sha256:00"}},
  "functions": {
    "__proto__": {"signature": "void()"},
    "doc_add": {"signature": "int(Doc *, char *)", "accepted": [1], "params": {"1": {"fate": "stored", "holder": 0}}, "returns": [-1, 0]},
    "doc_new": {"signature": "Doc *()", "accepted": true, "result": {"is": "fresh", "freedBy": ["doc_free"]}}
  },
  "seen": {
    "doc_top": {"signature": "Doc *()", "result": {"is": "static"}}
  }
}
`;

function faultOf(text: string) {
  try {
    parseFacts(text, "f.json");
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
}

test("the text does not depend on the order of functions or of keys", () => {
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  expect(factsText(parseFacts(JSON.stringify(JSON.parse(TEXT), reversed), "f.json"))).toBe(TEXT);
});

test.each([
  ["a cut", TEXT.slice(0, 300), "f.json:7:"],
  ["a conflict", TEXT.replace('    "doc_new', '<<<<<<< HEAD\n    "doc_new'), "f.json:8:1: the facts file has a merge"],
  ["a later version", TEXT.replace(": 1,", ': 2, "more": 1,'), "f.json:3:3: the facts file was written by a later"],
  ["another file", '{ "name": "app" }', "f.json:1:1: this is no facts file"],
  [
    "a wrong value",
    TEXT.replace('"fresh"', '"new"'),
    'f.json:8:70: the facts file is damaged: functions.doc_new.result.is must be "fresh" or',
  ],
  ["a wrong key", TEXT.replace('"returns"', '"return"'), "functions.doc_add.return does not belong there"],
  ["a holder that is no parameter", TEXT.replace('"holder": 0', '"holder": 2'), "params.1.holder must be the index"],
  ["a missing signature", TEXT.replace('"signature": "void()"', ""), 'functions.__proto__ must have "signature"'],
  ["endless nesting", "[".repeat(200_000), "f.json:1:1: the facts file is damaged"],
])("%s is an error with its place", (_, text, message) => {
  expect(faultOf(text)).toContain(message);
});

test("any edit gives facts or an error with a place", () => {
  const edit = fc.tuple(
    fc.nat(TEXT.length),
    fc.nat(12),
    fc.oneof(fc.string({ maxLength: 3 }), fc.json({ maxDepth: 1 })),
  );
  fc.assert(
    fc.property(edit, ([at, length, put]) => {
      expect(faultOf(TEXT.slice(0, at) + put + TEXT.slice(at + length)) ?? "f.json:1:1: ").toMatch(
        /^f\.json:\d+:\d+: /,
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("a byte order mark and CRLF are no change, a link stays one, and a damaged file is not written over", () => {
  const windows = `\ufeff${TEXT.replaceAll("\n", "\r\n")}`;
  const dir = project({ "real.json": windows, "damaged.json": "{", "empty.json": "" });
  const read = (name: string) => readFileSync(join(dir, name), "utf8");
  symlinkSync("real.json", join(dir, "link.json"));
  expect([updateFactsFile(join(dir, "link.json"), (same) => same), read("real.json")]).toEqual([false, windows]);
  updateFactsFile(join(dir, "link.json"), (file) => ({ ...file, learnt: new Map() }));
  expect(lstatSync(join(dir, "link.json")).isSymbolicLink()).toBe(true);
  expect(read("real.json")).toContain('"functions": {},\n  "seen": {\n    "doc_top"');
  expect(() => updateFactsFile(join(dir, "damaged.json"), (same) => same)).toThrow(InputError);
  expect([read("damaged.json"), readFactsFile(join(dir, "empty.json"))]).toEqual(["{", undefined]);
});

describe("learning again", () => {
  const signature = "Doc *(Doc *, Doc *)";
  const fresh = { is: "fresh", freedBy: ["doc_free"] };
  const again = (before, after, accepted = true) =>
    relearnt({ signature, facts: after }, { signature, facts: before, accepted });

  test("a slot stays accepted while its owner is the same", () => {
    const before = { result: fresh, params: { 0: { fate: "used" } } };
    expect(again(before, { ...before, params: { 0: { fate: "used", nullTested: true } } }).accepted).toBe(true);
    expect(again(before, { ...before, params: { ...before.params, 1: { fate: "used" } } }).accepted).toEqual([
      "result",
      0,
    ]);
    expect(again(before, { ...before, result: { ...fresh, freedBy: ["doc_close"] } }).accepted).toEqual([0]);
    expect(again({ result: { is: "static" } }, { result: fresh }).accepted).toBeUndefined();
    expect(again(before, before, [0]).accepted).toEqual([0]);
    expect(
      relearnt({ signature, facts: before }, { signature: "Doc *()", facts: before, accepted: true }).accepted,
    ).toBeUndefined();
  });

  test("a warning outlasts no answer, and a permission does not", () => {
    const warnings = { result: { is: "static" }, params: { 1: { fate: "stored", holder: 0, writes: "array" } } };
    expect(again(warnings, {}).facts).toEqual(warnings);
    expect(again({ result: fresh, params: { 1: { fate: "used", nullTested: true } } }, {})).toEqual({
      signature,
      facts: {},
    });
  });
});
