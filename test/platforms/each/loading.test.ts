// Each system's loader has rules of its own for what a library needs, and for when it is unloaded.
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../../src/build/generate.js";
import { platform } from "../support/platform.js";

const cwd = platform.project({
  "quiz.h": "int count(void);",
  "vendor/ones.c": "int ones(void) { static int calls; return ++calls; }",
  "vendor/tens.c": "int ones(void); int tens(void) { return 40 + ones(); }",
  "vendor/quiz.c": "int tens(void); int count(void) { return tens(); }",
  "main.js": `import { isMainThread, Worker } from "node:worker_threads";
import { count } from "./out/ffi.js";
if (isMainThread) new Worker(new URL(import.meta.url)).on("exit", () => console.log(count()));
else count();`,
});

test("a library finds what it needs beside it, and keeps its state after the worker that opened it has ended", async () => {
  const vendor = join(cwd, "vendor");
  platform.compile(vendor, "ones", ["ones.c"]);
  platform.compile(vendor, "tens", ["tens.c", "-L.", "-lones"]);
  platform.compile(vendor, "quiz", ["quiz.c", "-L.", "-ltens"]);
  const library = `./vendor/${platform.libraryFile("quiz")}`;
  const target = { windows: "x86_64-w64-mingw32", arm64: "aarch64-linux-gnu", musl: "x86_64-linux-musl" }[
    platform.name
  ];
  await generate({ headers: "quiz.h", library, target, format: "js", out: "out" }, { cwd });
  expect(platform.output(["main.js"], { cwd }).trim()).toBe("42");
});
