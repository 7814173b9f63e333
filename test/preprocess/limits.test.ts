import { expect, test } from "vitest";
import { joined, read, refusal } from "./helpers.js";
import { doubling, RUNAWAY } from "./runaway.js";

test.each(RUNAWAY)("%s is refused by the limit on %s", (_, limit, files) => {
  expect(refusal(files()).message).toContain(`the limit on ${limit}`);
});

test("a runaway macro that is never used costs only itself", () => {
  const { expand, warnings } = read(`${doubling("1")}#define OK 2`);
  expect([joined(expand("M40")), joined(expand("M1")), joined(expand("OK"))]).toEqual([undefined, "1 1", "2"]);
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/^the macro M40 is left out: it passes the limit/) },
  ]);
});

test("a long chain of macros needs no nesting", () => {
  const chain = Array.from({ length: 20_000 }, (_, index) => `#define M${index + 1} M${index}\n`).join("");
  expect(read(`${chain}M20000`).text).toBe("M0");
});
