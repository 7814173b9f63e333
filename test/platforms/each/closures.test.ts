// Gates are machine code, in memory that comes from each system's own calls.
import { expect, test } from "vitest";
import { platform } from "../support/platform.js";

test("a stale pointer runs no other closure, after more than the largest block of gates holds", () => {
  const cwd = platform.project({
    "relay.h": "int relay_visit(int (*visit)(int, double, int, int, int, double)); int relay_again(int which);",
    "relay.c": `static int (*seen[3])(int, double, int, int, int, double), count;
      int relay_visit(int (*visit)(int, double, int, int, int, double)) {
        seen[count++ / 70000] = visit;
        return visit(1, 2, 3, 4, 5, 6);
      }
      int relay_again(int which) { return seen[which](0, 0, 0, 0, 0, 0); }`,
    "main.mjs": `import { relay_again, relay_visit } from "./out/ffi.js";
      let wrong = 0;
      for (let n = 0; n < 142000; n++) wrong += relay_visit((...all) => Number(all.join("")) + n) !== 123456 + n;
      console.log(wrong);
      for (const which of [0, 1]) {
        try { relay_visit(() => relay_again(which)); } catch (error) { console.log(/life had ended/.test(error.message)); }
      }`,
  });
  const library = platform.path(platform.compile(cwd, "relay", ["relay.c"]));
  platform.cliOutput(["relay.h", "-l", library, "--format", "js", "--out", "out"], { cwd });
  expect(platform.output(["main.mjs"], { cwd })).toBe("0\ntrue\ntrue\n");
});
