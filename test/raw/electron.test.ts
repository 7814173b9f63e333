// Electron allows no buffer over C's memory, and keeps a program's files in an archive that the loader cannot read.
import { cpSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bind, output, writeFiles } from "../support/index.js";

const { dir } = await bind({
  header: `#include <stddef.h>
#include <stdint.h>
typedef struct { char name[8]; int32_t size[4]; uint64_t big[2]; } info;
typedef struct __attribute__((packed)) { char tag; int32_t pair[2]; } tight;
typedef struct { info inner; } outer;
extern double weights[2];
info *shared_info(void);
outer *shared_outer(void);
int32_t sum(const int32_t *items, int count);
int32_t sum_tight(const tight *value);
size_t measure(const char *text);
int first_byte(const void *data);
double total_weight(void);
int sum_filled(void (*fill)(uint8_t *buffer, size_t length, void *user), void *user);
/** The caller must free the result with free(). */
void *block_new(void);`,
  source: `#include "lib.h"
#include <stdlib.h>
#include <string.h>
double weights[2] = { 1, 2 };
info *shared_info(void) { static info one = { "cat", { 4, 3, 2, 1 }, { 5, 6 } }; return &one; }
outer *shared_outer(void) { static outer one; return &one; }
int32_t sum(const int32_t *items, int count) { return count ? *items + sum(items + 1, count - 1) : 0; }
int32_t sum_tight(const tight *value) { return value->pair[0] + value->pair[1]; }
size_t measure(const char *text) { return strlen(text); }
int first_byte(const void *data) { return *(const char *)data; }
double total_weight(void) { return weights[0] + weights[1]; }
int sum_filled(void (*fill)(uint8_t *, size_t, void *), void *user) { uint8_t b[2] = { 0 }; fill(b, 2, user); return b[0] + b[1]; }
void *block_new(void) { return calloc(1, 4); }`,
  options: { format: "js", out: "out" },
});

const SETTINGS = {
  "with views": "",
  "where making a view throws": 'koffi.view = () => { throw new Error("External buffers are not allowed"); };',
  "where the process is Electron": 'process.versions.electron = "30.0.0"; koffi.view = () => process.abort();',
};

function printed(setting, program) {
  const main = `import koffi from "koffi";
${SETTINGS[setting]}
const ffi = await import("./out/ffi.js");
const lib = await import("./out/index.js");
const { addressOfBytes, readBytes, readString, viewBytes } = await import("./out/runtime/memory.js");
const { addressOf, toPlain } = await import("./out/runtime/record.js");
const one = ffi.info.at(ffi.shared_info());
const inC = () => new Int32Array(readBytes(addressOf(one, "size"), 16).buffer).join();
${program}`;
  writeFiles(dir, { "main.js": main });
  return output(process.execPath, ["main.js"], { cwd: dir }).trim().split("\n");
}

test.each(Object.keys(SETTINGS))("arrays in C's memory are read and written in place, %s", (setting) => {
  const program = `const { size } = one;
console.log(size.length, size.byteLength, size[1], size[4], size.at(-1), [...size].join(), readString(one.name), size);
size[0] = 9.5; size[7] = 1; console.log(inC());
size.sort(); console.log(inC());
size.subarray(1, -1).fill(7).set([8], 1); console.log(inC());
size.forEach((value, index) => { size[index] = value + 1; }); console.log(inC());
size.slice().fill(0); size.copyWithin(0, 2).reverse(); console.log(inC());
one.size = Int32Array.of(1, 2); console.log(inC(), size.join());
one.size = size.subarray(1); console.log(inC());
try { size.set([1, 2], 3); } catch (error) { console.log(error.name, inC()); }
one.big[1] += 1n; one.name = "horse"; viewBytes(addressOf(one), 8)[0] = 77;
console.log(ffi.sum(size, 4), ffi.measure(one.name), ffi.first_byte(one.name), addressOfBytes(one.name) === addressOf(one));
try { ffi.sum(one.name, 1); } catch (error) { console.log(error.name); }
const holder = ffi.outer.at(ffi.shared_outer());
holder.inner = one;
const { name, big } = toPlain(holder).inner;
console.log(readString(name), big);
const packed = ffi.tight.alloc({ pair: [1, 2] });
packed.pair[1] = 20; packed.pair.subarray(0, 1)[0] = 10;
ffi.weights.value[1] = 0.5;
console.log(ffi.sum_tight(packed), ffi.sum(packed.pair, 2), ffi.total_weight());`;
  expect(printed(setting, program)).toEqual([
    "4 16 3 undefined 1 4,3,2,1 cat Int32Array(4) [ 4, 3, 2, 1 ]",
    "9,3,2,1",
    "1,2,3,9",
    "1,7,8,9",
    "2,8,9,10",
    "10,9,10,9",
    "1,2,0,0 1,2,0,0",
    "2,0,0,0",
    "RangeError 2,0,0,0",
    "2 5n 77 true",
    "TypeError",
    "Morse BigUint64Array(2) [ 5n, 7n ]",
    "30 30 1.5",
  ]);
});

test.each(Object.keys(SETTINGS))("the façade copies to and from C's memory, %s", (setting) => {
  const program = `const { name, size } = lib.sharedInfo();
console.log(name, size, lib.sumFilled((buffer) => { buffer.fill(5); }));
const block = lib.blockNew();
block.write(Uint8Array.of(1, 2));
console.log(block.read(3).join());
block.dispose();`;
  expect(printed(setting, program)).toEqual(["cat Int32Array(4) [ 4, 3, 2, 1 ] 10", "1,2,0"]);
});

test("what could not write to C's memory is refused", () => {
  const program = `for (const use of [() => new DataView(one.size.buffer), () => { one.size.length = 1; }]) {
  try { use(); } catch (error) { console.log(error.name); }
}`;
  expect(printed("where making a view throws", program)).toEqual(["TypeError", "TypeError"]);
});

test("a library is found in app.asar.unpacked, by itself and from a path that is given", () => {
  cpSync(join(dir, "out"), join(dir, "app.asar/out"), { recursive: true });
  mkdirSync(join(dir, "app.asar.unpacked/out"), { recursive: true });
  renameSync(join(dir, "app.asar/out/liblib.so"), join(dir, "app.asar.unpacked/out/liblib.so"));
  writeFiles(dir, { "app.asar/main.js": 'import * as ffi from "./out/ffi.js";\nconsole.log(ffi.total_weight());' });
  for (const GEN_FACADE_LIB_PATH of ["", join(dir, "app.asar/out"), join(dir, "app.asar/out/liblib.so")]) {
    expect(output(process.execPath, ["app.asar/main.js"], { cwd: dir, env: { GEN_FACADE_LIB_PATH } })).toBe("3\n");
  }
});
