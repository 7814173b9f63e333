import { expect, test } from "vitest";
import { suggest } from "../../src/text/suggest.js";

test.each([
  ["hedaers", "headers"],
  ["LIBRARY", "library"],
  ["uot", "out"],
  ["zz", undefined],
  ["something", undefined],
])("%s suggests %s", (word, want) => {
  expect(suggest(word, ["headers", "library", "out", "cc"])).toBe(want);
});
