// Memory of the caller's that an object lives in, or that its object frees.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct lib_coder lib_coder;
  typedef struct lib_image lib_image;
  lib_coder *lib_setup_coder(int rate, void *mem);
  int lib_coder_rate(lib_coder *coder);
  lib_image *lib_image_new(unsigned char *buffer, int width);
  void lib_image_free(lib_image *image);
  int lib_image_first(lib_image *image);
  int lib_image_scan(lib_image *image, int *n, unsigned char **rgb);
  int lib_last_byte(const void *data, int nbytes);
  int lib_last_block(const void *data, int nblocks);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `struct lib_coder { int rate; };
  struct lib_image { unsigned char *buffer; };
  lib_coder *lib_setup_coder(int rate, void *mem) { *(int *)mem = rate; return mem; }
  int lib_coder_rate(lib_coder *coder) { return coder->rate; }
  lib_image *lib_image_new(unsigned char *buffer, int width) { lib_image *image = malloc(sizeof *image); image->buffer = buffer; return image; }
  void lib_image_free(lib_image *image) { free(image->buffer); free(image); }
  int lib_image_first(lib_image *image) { return image->buffer[0]; }
  int lib_image_scan(lib_image *image, int *n, unsigned char **rgb) { *n = 1; *rgb = image->buffer; return 1; }
  int lib_last_byte(const void *data, int nbytes) { return ((const char *)data)[nbytes - 1]; }
  int lib_last_block(const void *data, int nblocks) { return ((const char *)data)[nblocks - 1]; }`,
  { functions: { lib_image_new: { params: { buffer: { ownership: "consumed", as: "bytes" } } } } },
);

test("each object keeps the memory that it was set up in", async () => {
  const made = [0, 1].map(() => {
    const memory = new Uint8Array(4096);
    return { coder: lib.setupCoder(48_000, memory), memory: new WeakRef(memory) };
  });
  await collect();
  expect(made.map(({ memory }) => memory.deref()?.length)).toEqual([4096, 4096]);
  expect(made.map(({ coder }) => coder.rate())).toEqual([48_000, 48_000]);
});

test("C frees a copy of the array where the config says that it takes it", () => {
  const pixels = Uint8Array.of(7, 8);
  const image = new lib.Image(pixels, 2);
  pixels[0] = 9;
  expect(image.first()).toBe(7);
  image.dispose();
  expect([...pixels]).toEqual([9, 8]);
});

test("that C does not free it, and that a number in front is a length, are guesses", async () => {
  const { facade } = await analyzeHeader(HEADER);
  const members = facade.classes.flatMap((each) => each.members);
  const assumed = (name: string) =>
    members.find(({ call }) => call.function.name === name)?.call.guesses.map(({ assumes }) => assumes);
  expect(assumed("lib_image_new")).toContain("C never frees `buffer`");
  const settled = await analyzeHeader(HEADER, {
    functions: { lib_image_new: { params: { buffer: { ownership: "borrowed" } } } },
  });
  expect(
    JSON.stringify(settled.facade.classes.flatMap((each) => each.members.map(({ call }) => call.guesses))),
  ).not.toContain("never frees");
  expect(assumed("lib_image_scan")).toContain("`n` is the length of `rgb`");
});

test("nbytes is a length in bytes, and nblocks a count of blocks", () => {
  const two = Uint8Array.of(1, 2);
  expect([lib.lastByte(two), lib.lastBlock(two, 1)]).toEqual([2, 1]);
  expect(readFileSync(join(binding.out, "index.ts"), "utf8")).not.toContain("@deprecated");
  expect(() => lib.lastBlock(two, 3)).toThrow("data must have 3 bytes");
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
