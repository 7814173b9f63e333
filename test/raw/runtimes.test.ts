import { expect, test } from "vitest";
import { bind, run, runtimeBin } from "../support/index.js";

const { dir } = await bind({
  header: `#include <stdint.h>
typedef struct { double x; int y; const char *label; int16_t list[2]; } item;
int64_t sum(const void *data, int count);
item *shared(void);
item relabel(item value, const char *label);
int each(int (*visit)(int), char **out);
int fail(int code);
int first(int count, ...);`,
  source: `#include <errno.h>
#include <stdarg.h>
#include "lib.h"
int64_t sum(const void *data, int count) { return !data ? -1 : count ? *(const char *)data + sum((const char *)data + 1, count - 1) : 0; }
item *shared(void) { static item one = { 1.5, 2, "one", { 3, 4 } }; return &one; }
item relabel(item value, const char *label) { value.y = *label; return value; }
int each(int (*visit)(int), char **out) { *out = "done"; return visit(1); }
int fail(int code) { errno = code; return -1; }
int first(int count, ...) { va_list args; va_start(args, count); return (int)va_arg(args, double); }`,
  options: { format: "js", out: "out", async: ["fail", "each"] },
  files: {
    "main.js": `import * as ffi from "./out/ffi.js";
import { addressOfBytes, free, malloc, readBytes, readString, viewBytes } from "./out/runtime/memory.js";
import { vararg } from "./out/runtime/variadic.js";
const bytes = Uint8Array.of(9, 1, 2);
const address = addressOfBytes(bytes);
const buffers = [bytes.subarray(1), new DataView(bytes.buffer, 1), new Int16Array(bytes.buffer, 0, 1), address];
console.log(...buffers.map((each) => String(ffi.sum(each, 2))), String(ffi.sum(new Uint8Array(0), 0)));
const item = ffi.item.at(ffi.shared());
item.list[1] = 40;
item.label = "two";
const copy = ffi.relabel(item, "A");
console.log(copy.x, copy.y, copy.label, copy.list.join(), ffi.first(1, vararg.float(7)));
const block = malloc(2);
viewBytes(block, 2).set([104, 105]);
console.log(readString(block, 2), readString(readBytes(block, 1)));
free(block);
const out = [null];
console.log(ffi.each((n) => n + 1, out), readString(out[0]), (await ffi.failAsync(9)).errno);
const thrower = () => { throw new Error("thrown"); };
try { ffi.each(thrower, out); } catch (error) { console.log(error.message); }
await ffi.eachAsync(thrower, out).catch((error) => console.log(error.message));
`,
  },
});
const EXPECTED = "3 3 10 10 0\n1.5 65 two 3,40 7\nhi h\n2 done 9\nthrown\nthrown\n";

test.each([["node"], ["bun"], ["deno", "run", "-A"]])("the raw layer runs on %s from npm", (name, ...args) => {
  const done = run(runtimeBin(name), [...args, "main.js"], {
    cwd: dir,
    env: { NO_COLOR: "1" },
  });
  expect(done).toMatchObject({ status: 0, stdout: EXPECTED });
});
