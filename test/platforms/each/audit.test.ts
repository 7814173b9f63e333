import { expect, test } from "vitest";
import { platform } from "../support/platform.js";

const FILES = {
  "lamp.h": `typedef struct lamp lamp;
    lamp *lamp_new(int a, double b, int c, int d, int e, int f, int g, int h, int i, long j);
    lamp *lamp_create_default(void);
    void lamp_free(lamp *l);
    double lamp_watts(const lamp *l);`,
  "lamp.c": `#include <stdlib.h>
    #include "lamp.h"
    struct lamp { double watts; };
    static lamp usual = {60};
    lamp *lamp_new(int a, double b, int c, int d, int e, int f, int g, int h, int i, long j) {
      lamp *l = malloc(sizeof *l);
      l->watts = a + b + c + d + e + f + g + h + i + j;
      return l;
    }
    lamp *lamp_create_default(void) { return &usual; }
    void lamp_free(lamp *l) { free(l); }
    double lamp_watts(const lamp *l) { return l->watts; }`,
  "gen-facade.config.json": JSON.stringify({
    headers: "lamp.h",
    library: "./LIBRARY",
    format: "js",
    facts: false,
    functions: {
      lamp_new: { name: "make", class: false, result: { ownership: "borrowed" } },
      lamp_create_default: { name: "usual", class: false, result: { release: "lamp_free" } },
    },
  }),
  "main.js": `import { make, usual } from "./generated/lamp/index.js";
    for (const lamp of [make(1, 0.5, 2, 3, 4, 5, 6, 7, 8, 100), usual()]) console.log(lamp.watts()), lamp.dispose();`,
};

test("audit finds a leak and a wrong release with glibc, and elsewhere says that it cannot run", () => {
  const config = FILES["gen-facade.config.json"].replace("LIBRARY", platform.libraryFile("lamp"));
  const cwd = platform.project({ ...FILES, "gen-facade.config.json": config });
  const audit = () =>
    platform.cli(["audit", "--", ...platform.command, "main.js"], { cwd, env: platform.withCompiler });
  if (platform.os !== "linux" || platform.libc === "musl") {
    expect(audit()).toMatchObject({ status: 1, stderr: expect.stringContaining("in a Linux container") });
    return;
  }
  platform.compile(cwd, "lamp", ["lamp.c"]);
  platform.cliOutput([], { cwd });
  const { status, stdout, stderr } = audit();
  expect({ status, stdout }).toEqual({ status: 1, stdout: "136.5\n60\n" });
  expect(stderr.match(/^main\.js:2:\d+: .*/gm)?.map((line) => line.split(": ").slice(1).join(": "))).toEqual([
    "wrong-release: the result of lamp_create_default",
    "leak: the result of lamp_new",
  ]);
});
