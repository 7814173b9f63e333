import { expect } from "vitest";
import { testWith } from "../support/index.js";
import { learnFrom, testFacts } from "./analysis/suite.js";
import { TOOLCHAINS } from "./decode/builds.js";

const { gcc, clang } = TOOLCHAINS;

for (const toolchain of Object.values(TOOLCHAINS)) for (const level of ["-O0", "-O2"]) testFacts(toolchain, level);
for (const flags of ["-O1", "-Os", "-O3 -march=haswell -fno-plt -fno-semantic-interposition"]) testFacts(gcc, flags);
for (const flags of ["-Oz", "-O3 -march=haswell"]) testFacts(clang, flags);

testWith(gcc.packages, "the order of the declarations changes nothing", async () => {
  const [forwards, backwards] = [await learnFrom(gcc, "-O2"), await learnFrom(gcc, "-O2", (all) => all.toReversed())];
  expect(forwards.size).toBeGreaterThan(50);
  expect([...backwards]).toEqual([...forwards]);
});
