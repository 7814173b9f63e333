// The room behind a hidden cell comes from each system's own calls, or in Electron from the engine.
import { expect, test } from "vitest";
import { platform } from "../support/platform.js";

test("a long write past a hidden cell throws", () => {
  const cwd = platform.project({
    "gauge.h":
      "void gauge_get_level(int spill, short *out_level); void gauge_get_name(int spill, const char **out_name);",
    "gauge.c": `#include <string.h>
      void gauge_get_level(int spill, short *out) { *out = 7; memset(out + 1, 1, spill); }
      void gauge_get_name(int spill, const char **out) { *out = "dial"; memset(out + 1, 1, spill); }`,
    "main.mjs": `if (process.argv[2]) Object.defineProperty(process.versions, "electron", { value: "30" });
      const { getLevel, getName, getLevelAsync } = await import("./out/index.js");
      for (const get of [getLevel, getName, getLevelAsync]) {
        try { await get(1000000); } catch (error) { console.log(error.name, await get(0)); }
      }`,
  });
  const library = platform.path(platform.compile(cwd, "gauge", ["gauge.c"]));
  platform.cliOutput(["gauge.h", "-l", library, "--format", "js", "--out", "out", "--async", "*level"], { cwd });
  for (const args of [[], ["without views"]]) {
    expect(platform.output(["main.mjs", ...args], { cwd })).toBe("RangeError 7\nRangeError dial\nRangeError 7\n");
  }
});
