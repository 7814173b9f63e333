// Each row changes a header so that one verdict changes, as a change to a rule would.
import { expect, test } from "vitest";
import { decide } from "../../bench/ownership/verdicts/decide.js";
import { changesBetween, formatVerdicts, parseVerdicts } from "../../bench/ownership/verdicts/file.js";
import { risksOf } from "../../bench/ownership/verdicts/risks.js";
import { analyzeHeader } from "../support/index.js";

const COMMON = `#include <stddef.h>
typedef struct box box;
typedef struct item item;
box *box_new(void);
void box_free(box *b);
item *item_new(void);
void item_free(item *i);
`;

async function verdictsOn(declaration: string) {
  const { verdicts } = decide((await analyzeHeader(COMMON + declaration)).model);
  return parseVerdicts(formatVerdicts({ headers: "", verdicts })).verdicts;
}

async function risksBetween(before: string, after: string): Promise<string[]> {
  const change = changesBetween(await verdictsOn(before), await verdictsOn(after)).find(
    ({ subject }) => subject === "box_it",
  );
  if (!change) throw new Error("no verdict changed");
  return risksOf(change).map(({ reason }) => reason);
}

test.each([
  ["newly owned", "const char *box_it(box *b);", "/** The caller must free() the result. */ char *box_it(box *b);"],
  [
    "no longer taken over",
    "/** Takes ownership of i. */ void box_it(box *b, item *i);",
    "void box_it(box *b, const item *i);",
  ],
  ["newly hidden", "void box_it(const void *data, int flags);", "void box_it(const void *data, size_t size);"],
  ["result dropped", "int box_it(box *b);", "/** Returns 0 on success, -1 on error. */ int box_it(box *b);"],
])("%s is a risk, and its reverse is not", async (reason, before, after) => {
  expect(await risksBetween(before, after)).toContain(reason);
  expect(await risksBetween(after, before)).not.toContain(reason);
});

test.each([
  ["another releaser", "result: {owned release=a_free} string", "result: {owned release=b_free} string"],
  [
    "another releaser",
    "result: {owned release=a[pointer,(param=0)]} string",
    "result: {owned release=a[pointer,(param=1)]} string",
  ],
  ["no longer kept", "0: text string(retention=kept)", "0: text string"],
  ["no longer kept", "keeps: owner=0", "callsBack: yes"],
  ["let go sooner", "keeps: owner=0", "keeps: owner=0 replacedBy=[]"],
  ["loses a parent", "result: {borrowed} handle(A parents=[0,1])", "result: {borrowed} handle(A parents=[0])"],
  ["failure unseen", "fails: negative", "callsBack: yes"],
  [undefined, "result: {owned release=a_free} handle(A release=a_free)", "result: {unknown} handle(A unknown)"],
  [undefined, "0: size plain", "0: count plain"],
])("%s: %s becomes %s", (reason, before, after) => {
  const [old, current] = [before, after].map((text) => parseVerdicts(`# headers 0\nf | as: f | ${text}`).verdicts);
  const risks = changesBetween(old, current).flatMap(risksOf);
  expect(risks.map((risk) => risk.reason)).toEqual(reason ? [reason] : []);
});
