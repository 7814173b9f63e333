// A library must call its own functions, not Node's of the same name, and still share the process's variables.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bind, describeWith, output, runtimeBin, writeFiles } from "../support/index.js";

describeWith(["g++", "zlib1g-dev"], "deep binding", () => {
  const zlibProgram = `import * as z from "./out/ffi.js";
import { inflateSync } from "node:zlib";
const stream = z.z_stream.alloc({ next_in: Buffer.from("hello"), avail_in: 5, avail_out: 99 });
const packed = (stream.next_out = new Uint8Array(99));
z.deflateInit(stream, 6);
console.log(z.deflate(stream, z.Z_FINISH), z.deflateEnd(stream), String(inflateSync(packed)));`;

  test("zlib runs its own code, also beside a preloaded allocator", async () => {
    const allocator = `#include <malloc.h>
int posix_memalign(void **out, size_t align, size_t size) { return !(*out = memalign(align, size)); }`;
    const files = { "main.js": zlibProgram, "allocator.c": allocator };
    const { dir: cwd } = await bind({ files, options: { headers: "zlib.h", format: "js", out: "out" } });
    output("gcc", ["-shared", "-fPIC", "allocator.c", "-o", "allocator.so"], { cwd });
    for (const LD_PRELOAD of ["", join(cwd, "allocator.so")]) {
      expect(output(process.execPath, ["main.js"], { cwd, env: { LD_PRELOAD } })).toBe("1 0 hello\n");
    }
  });

  test("a library has its own functions, the environment and the C++ streams, on every runtime", async () => {
    const { dir: cwd } = await bind({
      header: "void report(void);",
      files: {
        "own.cpp": `#include <cstdlib>
#include <cstring>
#include <iostream>
#include <regex>
#include <unistd.h>
extern "C" const char *zlibVersion() { return "own"; }
extern "C" void report() {
  int found = 0;
  for (char **each = environ; *each; each++) found += !strcmp(*each, "EARLY=1");
  std::cout << zlibVersion() << ' ' << found << getenv("EARLY") << std::regex_match("a1", std::regex("\\\\w+")) << std::endl;
  std::cerr << 1.5 << std::endl;
}`,
      },
      options: { library: "./libown.so", format: "js", out: "out" },
    });
    output("g++", ["-shared", "-fPIC", "own.cpp", "-o", "libown.so"], { cwd });
    writeFiles(cwd, {
      "main.js": `import { report } from "./out/ffi.js";
process.env.FIRST = "1";
report();
for (let count = 0; count < 500; count++) process.env["LATE" + count] = "1";
report();`,
    });
    const commands = [[process.execPath], [runtimeBin("node")], [runtimeBin("bun")], [runtimeBin("deno"), "run", "-A"]];
    for (const [command, ...args] of commands) {
      expect(output(command, [...args, "main.js"], { cwd, env: { EARLY: "1" } })).toBe("own 111\n".repeat(2));
    }
  });
});
