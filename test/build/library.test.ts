import { expect, test } from "vitest";
import { readDeclarations } from "../../src/build/analyze.js";
import { planLibraries } from "../../src/build/library/index.js";
import { librarySpec } from "../../src/build/library/spec.js";
import { resolveBinding } from "../../src/config/binding.js";
import { bind, output, project, testWith, writeFiles } from "../support/index.js";

function librariesOf(options, cwd = project({ "libmine.h": "int mine(void);", "z.h": "int unrelated(void);" })) {
  const binding = resolveBinding(options, cwd);
  const declarations = readDeclarations(binding, { warn() {} });
  return librarySpec(binding, planLibraries(binding, declarations, false), declarations.model.target).libraries;
}

for (const [debian, options, soname] of [
  ["zlib1g-dev", { headers: "zlib.h" }, "libz.so.1"],
  ["libsqlite3-dev", { headers: "sqlite3.h" }, "libsqlite3.so.0"],
  ["libpcre2-dev", { headers: "pcre2.h", defines: ["PCRE2_CODE_UNIT_WIDTH=16"] }, "libpcre2-16.so.0"],
  ["libcjson-dev", { headers: "cjson/cJSON.h" }, "libcjson.so.1"],
  ["libssl-dev", { headers: "openssl/sha.h" }, "libcrypto.so.3"],
  ["libc6-dev", { headers: "fnmatch.h" }, "libc.so.6"],
  ["zlib1g-dev", { headers: "libmine.h", library: "z" }, "libz.so.1"],
  ["zlib1g-dev", { headers: "libmine.h", library: "libz" }, "libz.so.1"],
  ["zlib1g-dev", { headers: "libmine.h", pkgConfig: "zlib" }, "libz.so.1"],
] as const) {
  testWith([debian], `${JSON.stringify(options)} opens ${soname}`, () => {
    expect(librariesOf(options)[0].candidates[0]).toBe(soname);
  });
}

test.each([
  [{ headers: "libmine.h" }, { name: "mine", candidates: [] }],
  [{ headers: "z.h" }, { name: "z", candidates: [] }],
  [
    { headers: "z.h", library: "libother.so.4" },
    { name: "other", candidates: ["libother.so.4", "libother.so"] },
  ],
  [
    { headers: "z.h", library: "build/libother.so" },
    { name: "other", candidates: ["../../build/libother.so"] },
  ],
  [
    { headers: "z.h", library: "other", sources: "a.c" },
    { name: "other", candidates: ["./libother.so"] },
  ],
])("%j needs no library to be installed", (options, library) => {
  expect(librariesOf(options)).toEqual([library]);
});

test("a library in a package's own folder is found from the output", async () => {
  const prefix = project({ "mine.c": "int mine(void) { return 7; }", "mine.h": "int mine(void);" });
  output("cc", ["-shared", "-fPIC", "mine.c", "-o", "libmine.so"], { cwd: prefix });
  writeFiles(prefix, { "mine.pc": `Name: mine\nVersion: 1\nCflags: -I${prefix}\nLibs: -L${prefix} -lmine\n` });
  const { ffi, read } = await bind({ options: { headers: "mine.h", pkgConfig: `${prefix}/mine.pc` } });
  expect((await ffi()).mine()).toBe(7);
  expect(read("ffi.ts")).not.toContain(prefix);
});
