import { describe, expect, test } from "vitest";
import { hostTarget } from "../../src/c/target.js";
import { testWith } from "../support/packages.js";
import { FIXTURES } from "./fixtures.js";
import { confirm, outline, parsed } from "./helpers.js";

describe.each(FIXTURES)("$name", ({ text, triple, compiler, expected }) => {
  test("declares what it says", () => {
    const { model, warnings } = parsed(text, { triple });
    const lines = [...outline(model), ...warnings.map(({ message }) => `warning: ${message}`)];
    expect(lines.toSorted()).toEqual(expected.toSorted());
  });

  if (compiler === "none") return;
  const native = triple === hostTarget().triple && compiler === "gcc";
  const cc = native ? "gcc" : `clang --target=${triple}`;
  testWith([native ? "gcc" : "clang"], `${cc} agrees`, () => {
    expect(confirm(parsed(text, { triple }), cc)).toBeGreaterThan(0);
  });
});
