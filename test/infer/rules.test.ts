// Each header in rules/ has its expected decisions beside it. To refresh them: npx vitest run test/infer/rules -u
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";
import { decisionsOf } from "./decisions.js";

const folder = join(ROOT, "test/infer/rules");
const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
const headers = files.filter((name) => name.endsWith(".h") && !name.endsWith(".other.h"));
const decisionsBeside = (header: string) => header.replace(/\.h$/, ".txt");

test.each(headers)("%s", async (header) => {
  await expect(decisionsOf(join(folder, header))).toMatchFileSnapshot(join(folder, decisionsBeside(header)));
});

test("no decisions are left without their header", () => {
  const expected = new Set(headers.map(decisionsBeside));
  expect(files.filter((name) => name.endsWith(".txt") && !expected.has(name))).toEqual([]);
});
