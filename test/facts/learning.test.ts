// A run learns from the library that it finds or compiles, and `learn` accepts that.
import { join } from "node:path";
import { beforeAll, describe, vi } from "vitest";
import { generate } from "../../src/index.js";
import { project } from "../support/index.js";
import { testData } from "./behaviour.js";
import { HEADER, SOURCE } from "./misleading.js";

vi.stubEnv("GEN_FACADE_LEARN", undefined);

describe.each([false, true])("a library whose names mislead, with learn: %s", (learn) => {
  let kit: object;
  beforeAll(async () => {
    const cwd = project({ "kit.h": HEADER, "kit.c": SOURCE });
    const { out } = await generate({ headers: "kit.h", sources: "kit.c" }, { cwd, learn });
    kit = await import(/* @vite-ignore */ join(out, "index.ts"));
  });
  testData(() => kit);
});
