// errno and free belong to the C runtime that a library was linked with. On Windows one process has several.
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bind, output, project } from "../../support/index.js";

const { EDOM, ENOENT, ERANGE } = constants.errno;
const ROUNDS = 1000;

const HEADER = `
/** Returns -1 on failure and sets errno. */
int lib_fail(int cause);
/** Returns -1 on failure and sets errno. */
int lib_touch(const char *path);
/** Returns a new string. The caller must free() it. */
char *lib_greeting(void);
/** How many of the greetings made since the last count had an address of their own. */
int lib_count_addresses(void);`;

const SOURCE = `
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
int DllMainCRTStartup(void *module, unsigned reason, void *reserved) { return 1; }
#endif
int lib_fail(int cause) { errno = cause; return cause ? -1 : 0; }
int lib_touch(const char *path) { FILE *file = fopen(path, "r"); return file ? fclose(file) : -1; }
static char *addresses[${ROUNDS}];
static int count;
char *lib_greeting(void) {
  char *text = strcpy(malloc(3000), "hello");
  int at = 0;
  while (at < count && addresses[at] != text) at++;
  if (at == count && count < ${ROUNDS}) addresses[count++] = text;
  return text;
}
int lib_count_addresses(void) { int counted = count; count = 0; return counted; }`;

const onlyWith = (runtime: string) => ["-nostdlib", `-l${runtime}`, "-lkernel32"];
const RUNTIMES =
  process.platform === "win32"
    ? [
        { name: "msvcrt", flags: onlyWith("msvcrt-os"), named: /msvcrt\.dll/i },
        { name: "ucrt", flags: onlyWith("ucrt"), named: /api-ms-win-crt-/i },
      ]
    : [{ name: "libc", flags: [], named: /libc\.|libSystem/ }];

describe.each(RUNTIMES)("a library on $name", async ({ name, flags, named }) => {
  const cwd = project({ "lib.c": SOURCE });
  const library = join(cwd, `on-${name}.${{ win32: "dll", darwin: "dylib" }[process.platform] ?? "so"}`);
  output(process.env.PLATFORM_CC, ["-shared", "-fPIC", "-o", library, "lib.c", ...flags], { cwd });
  const binding = await bind({ header: HEADER, options: { library, async: ["lib_fail", "lib_greeting"] } });
  const [lib, ffi, memory] = [await binding.index(), await binding.ffi(), await binding.load("runtime/memory")];
  const failure = (errno: number) => expect.objectContaining({ name: "NativeError", errno });

  test("is linked with that runtime alone", () => {
    const bytes = readFileSync(library, "latin1");
    expect(RUNTIMES.filter((runtime) => runtime.named.test(bytes)).map((runtime) => runtime.named)).toEqual([named]);
  });

  test("reports the errno that it set, and the one that the runtime set", () => {
    for (const cause of [EDOM, ERANGE]) expect(() => lib.fail(cause)).toThrow(failure(cause));
    expect(() => lib.touch("no such file")).toThrow(failure(ENOENT));
    expect(() => lib.touch("no such file")).toThrow("ENOENT");
  });

  test("leaves its errno for the raw layer to read", () => {
    expect([ffi.lib_fail(ERANGE), memory.errno()]).toEqual([-1, ERANGE]);
  });

  test("gives each of many async calls its own errno", async () => {
    const causes = Array.from({ length: 40 }, (_, index) => 1 + (index % 30));
    expect(await Promise.all(causes.map((cause) => lib.failAsync(cause).catch(({ errno }) => errno)))).toEqual(causes);
  });

  // An allocator soon hands a freed block out again, and a leaked one never.
  test("has its strings freed, where the raw layer leaks them", async () => {
    const addressesAfter = async (call: () => unknown) => {
      for (let round = 0; round < ROUNDS; round++) await call();
      return ffi.lib_count_addresses();
    };
    expect(await addressesAfter(() => ffi.lib_greeting())).toBe(ROUNDS);
    expect(await addressesAfter(() => lib.greeting())).toBeLessThan(ROUNDS / 2);
    expect(await addressesAfter(() => lib.greetingAsync())).toBeLessThan(ROUNDS / 2);
    expect(await addressesAfter(() => memory.free(ffi.lib_greeting()))).toBeLessThan(ROUNDS / 2);
    expect([lib.greeting(), await lib.greetingAsync()]).toEqual(["hello", "hello"]);
  });
});
