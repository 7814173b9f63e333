import { expect, test } from "vitest";
import { platform } from "../support/platform.js";

test("scripts run on the platform that the tests take it for, and call its C", () => {
  const cwd = platform.project({
    "libc.c": `#include <stdio.h>
      const char *libc(void) {
      #if defined __GLIBC__
        return "glibc";
      #elif defined __linux__
        return "musl";
      #else
        return "its own";
      #endif
      }`,
  });
  const library = platform.path(platform.compile(cwd, "probe", ["libc.c"]));
  const libc = `require("koffi").load(require("path").resolve(${JSON.stringify(library)})).func("const char *libc()")()`;
  const printed = platform.output(["-p", `[process.platform, process.arch, ${libc}].join()`], { cwd });
  expect(printed).toBe(`${platform.os},${platform.cpu},${platform.libc ?? "its own"}\n`);
});
