// The readers of src/binary/, on what real linkers write.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { linuxLibcOf, readLibrary } from "../../src/binary/index.js";
import { output, project } from "../support/index.js";
import { APPLE_STUB, dylib, MINGW } from "./support/compilers.js";

const tbd3 = `--- !tapi-tbd-v3\r
archs: [ x86_64, arm64e ]\r
install-name: /usr/lib/libx.1.dylib\r
exports:\r
  - archs: [ x86_64 ]\r
    symbols: [ _intel_only ]\r
  - archs: [ x86_64, arm64e ]\r
    symbols: [ _open_it,\r
               '_open_it_again' ]\r
    weak-def-symbols: [ _count ]\r
undefineds:\r
  - archs: [ arm64e ]\r
    symbols: [ _malloc ]\r
...\r
`;
const tbd5 = {
  tapi_tbd_version: 5,
  main_library: {
    target_info: [{ target: "x86_64-macos" }, { target: "arm64-macos" }],
    install_names: [{ name: "/usr/lib/libx.1.dylib" }],
    exported_symbols: [
      { targets: ["x86_64-macos"], text: { global: ["_intel_only"] } },
      { text: { global: ["_open_it"], weak: ["_open_it_again"] }, data: { global: ["_count"] } },
    ],
  },
};
const cwd = project({
  "x.c": `#include <stdlib.h>
int count = 1;
static __attribute__((noinline)) int local(int n) { return n + count; }
void *open_it(int n) { return malloc(local(n)); }
void *open_it_again(void) { return open_it(2); }`,
  "x.def": "LIBRARY x-1.dll\nEXPORTS\nopen_it\nopen_it_again\ncount DATA\n",
  "3.tbd": tbd3,
  "5.tbd": JSON.stringify(tbd5),
  "script.so": "INPUT(libx.so.1)".padEnd(100),
  empty: "",
});
const sh = (line: string) => output(line.split(" ")[0], line.split(" ").slice(1), { cwd });

/** A fat file, as lipo lays it out. */
function fat(files: string[], isWide: boolean): Buffer {
  const [head, slices] = [Buffer.alloc(4096), files.map((file) => readFileSync(join(cwd, file)))];
  head.writeUInt32BE(isWide ? 0xcafebabf : 0xcafebabe, 0);
  head.writeUInt32BE(files.length, 4);
  let offset = head.length;
  for (const [index, slice] of slices.entries()) {
    const at = 8 + index * (isWide ? 32 : 20);
    head.writeUInt32BE(slice.readUInt32LE(4), at);
    head.writeUInt32BE(offset, at + (isWide ? 12 : 8));
    head.writeUInt32BE(slice.length, at + (isWide ? 20 : 12));
    offset += slice.length;
  }
  return Buffer.concat([head, ...slices]);
}

beforeAll(() => {
  sh("aarch64-linux-gnu-gcc -shared -fPIC -s x.c -Wl,-soname,libx.so.1 -o arm64.so");
  sh("musl-gcc -shared -fPIC x.c -o musl.so");
  sh(`${MINGW} -shared -s x.c -o x-1.dll -Wl,--out-implib,gnu.dll.a`);
  sh(`${MINGW} -c x.c -o x.o`);
  sh("x86_64-w64-mingw32-ar rcs static.a x.o");
  sh("lld-link -def:x.def -machine:arm64 -out:microsoft.lib");
  for (const processor of ["aarch64", "x86_64"])
    dylib(cwd, processor, `${processor}.dylib`, "@rpath/libx.1.dylib", "x.c");
  writeFileSync(join(cwd, "fat.dylib"), fat(["x86_64.dylib", "aarch64.dylib"], false));
  writeFileSync(join(cwd, "wide.dylib"), fat(["x86_64.dylib", "aarch64.dylib"], true));
  // Without its trie, a file is read by its symbol table.
  const old = readFileSync(join(cwd, "x86_64.dylib"));
  old.writeUInt32LE(0x7f, old.indexOf(Buffer.from("2200008030000000", "hex")));
  writeFileSync(join(cwd, "old.dylib"), old);
  sh("mkfifo pipe");
});

const machO = { format: "mach-o", soname: "@rpath/libx.1.dylib", dependencies: ["/usr/lib/libSystem.B.dylib"] };
const FILES = [
  ["arm64.so", "linux", "arm64", { soname: "libx.so.1", dependencies: expect.arrayContaining(["libc.so.6"]) }],
  ["musl.so", "linux", "x64", { format: "elf", soname: undefined, dependencies: ["libc.so"] }],
  ["x-1.dll", "win32", "x64", { format: "pe", dependencies: ["KERNEL32.dll", "msvcrt.dll"] }],
  ["gnu.dll.a", "win32", "x64", { format: "import library", soname: "x-1.dll" }],
  ["microsoft.lib", "win32", "arm64", { format: "import library", soname: "x-1.dll" }],
  ["aarch64.dylib", "darwin", "arm64", machO],
  ["old.dylib", "darwin", "x64", machO],
  ["fat.dylib", "darwin", "arm64", machO],
  ["fat.dylib", "darwin", "x64", machO],
  ["wide.dylib", "darwin", "arm64", machO],
  ["3.tbd", "darwin", "arm64", { format: "tbd", soname: "/usr/lib/libx.1.dylib" }],
  ["5.tbd", "darwin", "arm64", { format: "tbd", soname: "/usr/lib/libx.1.dylib" }],
] as const;
const EXPORTED = ["open_it", "open_it_again", "count"];
const ASKED = [...EXPORTED, "open", "open_it_", "open_it_again_", "_open_it", "local", "malloc", "intel_only"];

test.each(FILES)("%s is read for %s %s", (file, os, arch, facts) => {
  const library = readLibrary(join(cwd, file), { os, arch });
  expect(library).toMatchObject(facts);
  expect(ASKED.filter(library.exports)).toEqual(EXPORTED);
});

test("an ELF file shows its C library", () => {
  const libcs = FILES.slice(0, 2).map(([file, os, arch]) => linuxLibcOf(readLibrary(join(cwd, file), { os, arch })));
  expect(libcs).toEqual(["gnu", "musl"]);
});

test("Apple's own stub gives what it passes on, for each processor", () => {
  const asked = ["malloc", "pthread_create", "stat$INODE64", "inflate"];
  const [intel, arm] = ["x64", "arm64"].map((arch) => readLibrary(APPLE_STUB, { os: "darwin", arch }));
  expect(arm.soname).toBe("/usr/lib/libSystem.B.dylib");
  expect([asked.filter(intel.exports), asked.filter(arm.exports)]).toEqual([asked.slice(0, 3), asked.slice(0, 2)]);
});

test("a file for another system or processor, or of another kind, gives nothing", () => {
  const own = FILES.filter(([file]) => !/fat|wide|tbd/.test(file));
  for (const os of ["linux", "darwin", "win32"]) {
    for (const arch of ["x64", "arm64"]) {
      const others = own.filter((each) => each[1] !== os || each[2] !== arch).map(([file]) => file);
      const files = [...others, "static.a", "x.o", "script.so", "empty", "pipe", ".", "absent"];
      expect(files.filter((file) => readLibrary(join(cwd, file), { os, arch }))).toEqual([]);
    }
  }
});

test.each(FILES)("%s, damaged, never throws for %s %s, and cut short never gains a symbol", (file, os, arch) => {
  const whole = readFileSync(join(cwd, file));
  const read = (bytes: Buffer) => {
    writeFileSync(join(cwd, "damaged"), bytes);
    const library = readLibrary(join(cwd, "damaged"), { os, arch });
    return ASKED.filter((symbol) => library?.exports(symbol));
  };
  const place = fc.oneof(
    fc.nat(1500),
    fc.nat(1500).map((back) => -back),
    fc.nat(whole.length),
  );
  const edits = fc.array(fc.tuple(place, fc.constantFrom(0, 1, 0x5b, 0x7f, 0x80, 0xff)), {
    maxLength: 40,
    size: "max",
  });
  for (const [each, length] of fc.sample(fc.tuple(edits, fc.nat(whole.length)), { seed: 1, numRuns: 300 })) {
    const bytes = Buffer.from(whole);
    for (const [at, value] of each) bytes[(at + 1500 * whole.length) % whole.length] = value;
    expect(() => read(bytes)).not.toThrow();
    // Text that is cut in the middle of a name still is text.
    if (file !== "3.tbd") expect(EXPORTED).toEqual(expect.arrayContaining(read(whole.subarray(0, length))));
  }
});
