// The facts about lib.c must be the same, whoever compiled it and for whatever platform.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { learn } from "../../../src/learn/index.js";
import { analyzeHeader, testWith } from "../../support/index.js";
import { buildLibrary, type Toolchain } from "../decode/builds.js";
import { EXPECTED, NEVER } from "./expected.js";

const [HEADER, SOURCE] = ["lib.h", "lib.c"].map((name) => join(import.meta.dirname, name));

export async function learnFrom(toolchain: Toolchain, flags: string, order = (functions) => functions) {
  const { model } = await analyzeHeader(readFileSync(HEADER, "utf8"), { target: `${toolchain.os}-${toolchain.arch}` });
  const library = buildLibrary(toolchain, SOURCE, ...flags.split(" "));
  const warn = ({ message }) => expect.fail(message);
  return learn({
    model,
    functions: order(model.functions),
    libraries: [library],
    findDependency: () => undefined,
    warn,
  });
}

/** Of `actual`, only the keys that `expected` has. */
function picked(actual, expected) {
  if (typeof expected !== "object" || Array.isArray(expected) || actual === undefined) return actual;
  return Object.fromEntries(
    Object.keys(expected).map((key) => [key, picked(actual[key] ?? emptyLike(expected[key], key), expected[key])]),
  );
}

function emptyLike(expected, key: string) {
  return key === "params" || (/^\d+$/.test(key) && expected) ? {} : undefined;
}

export function testFacts(toolchain: Toolchain, flags: string): void {
  testWith(toolchain.packages, `${toolchain.name} ${flags}`, async () => {
    const facts = Object.fromEntries(await learnFrom(toolchain, flags));
    for (const [name, expected] of Object.entries(EXPECTED))
      expect.soft(picked(facts[name], expected), name).toEqual(expected);
    for (const [name, fates] of Object.entries(NEVER)) expect(fates).not.toContain(facts[name].params?.[0]?.fate);
  });
}
