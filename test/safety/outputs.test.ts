// When an output with no length is guarded, and that the program and C still see each other's writes.
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { bind, typeCheck } from "../support/index.js";

const header = `#include <stddef.h>
  #include <stdint.h>
  typedef struct lib_dev lib_dev;
  lib_dev *lib_dev_new(void);
  void lib_dev_free(lib_dev *dev);
  void lib_dev_output(lib_dev *dev, uint8_t *out);
  void lib_dev_render_to(lib_dev *dev, uint8_t *pixels);
  void lib_dev_set_read_buffer(lib_dev *dev, uint8_t *bytes);
  void lib_dev_query_async(lib_dev *dev, uint8_t *out);
  void lib_dev_read_slowly(lib_dev *dev, uint8_t *out);
  void lib_dev_tick(lib_dev *dev);
  void lib_scratch(uint8_t *out);
  void lib_tick(void);
  void lib_dev_render(lib_dev *dev, int spill, uint8_t *pixels);
  void lib_dev_smudge(lib_dev *dev, int spill, uint8_t *pixels);
  void lib_dev_blot(lib_dev *dev, int spill, uint8_t *pixels);
  void lib_dev_fill_on(lib_dev *dev, uint8_t *bytes);
  void lib_fill_one(int where, uint8_t *bytes);
  void lib_fill_until_told(uint8_t *bytes);
  void lib_draw_each(int spill, uint8_t *pixels, void (*visit)(int step));
  void lib_parity(int spill, unsigned *parity);
  void lib_split(int spill, unsigned *part, int *sign);
  void lib_hex(char *dst, const uint8_t *src, size_t n);
  void lib_quote(char *to, const uint8_t *message, size_t message_len);
  uint8_t *lib_fill_and_point(uint8_t *bytes);`;

const source = `#include <stdlib.h>
  #include <unistd.h>
  #include "lib.h"
  struct lib_dev { uint8_t *kept; };
  static uint8_t *scratch;
  lib_dev *lib_dev_new(void) { return calloc(1, sizeof(lib_dev)); }
  void lib_dev_free(lib_dev *dev) { free(dev); }
  ${["output", "render_to", "set_read_buffer", "query_async", "read_slowly"]
    .map((name) => `void lib_dev_${name}(lib_dev *dev, uint8_t *out) { dev->kept = out; out[0] = 1; }`)
    .join("\n")}
  void lib_dev_tick(lib_dev *dev) { dev->kept[0] += dev->kept[1]; }
  void lib_scratch(uint8_t *out) { scratch = out; }
  void lib_tick(void) { scratch[0]++; }
  ${["render", "smudge", "blot"]
    .map((name) => `void lib_dev_${name}(lib_dev *dev, int spill, uint8_t *p) { while (spill--) p[spill] = 7; }`)
    .join("\n")}
  void lib_dev_fill_on(lib_dev *dev, uint8_t *bytes) { usleep(2000); bytes[0]++; }
  void lib_fill_one(int where, uint8_t *bytes) { usleep(1000); bytes[where] = 1; }
  void lib_fill_until_told(uint8_t *bytes) { volatile uint8_t *b = bytes; b[0] = 1; while (!b[1]) usleep(500); b[2] = b[1]; }
  void lib_draw_each(int spill, uint8_t *p, void (*visit)(int)) {
    for (int step = 0; step < 2; step++) { p[0] += p[1] + 1; visit(step); }
    p[spill] = 9;
  }
  void lib_parity(int spill, unsigned *parity) { for (int at = 0; at < spill; at++) parity[at] = at + 1; }
  void lib_split(int spill, unsigned *part, int *sign) { for (int at = 0; at < spill; at++) part[at] = at + 1; *sign = -1; }
  void lib_hex(char *dst, const uint8_t *src, size_t n) { for (size_t at = 0; at < 2 * n; at++) dst[at] = src[at / 2]; }
  void lib_quote(char *to, const uint8_t *message, size_t n) { lib_hex(to, message, n); }
  uint8_t *lib_fill_and_point(uint8_t *bytes) { bytes[1] = 4; return bytes + 1; }`;

const options = {
  async: ["lib_dev_render", "*fill*", "lib_draw_each", "lib_quote"],
  functions: { lib_dev_blot: { params: { pixels: { kept: false } } } },
};
const binding = await bind({ header, source, options });
const lib = await binding.index();
vi.stubEnv("GEN_FACADE_LEARN", undefined);
const learnt = await (await bind({ header, source })).index();

const OVERRUN = "wrote past the end of pixels";

function afterKeeping(facade, method: string) {
  using dev = new facade.Dev();
  const bytes = new Uint8Array(4);
  dev[method](bytes);
  bytes[1] = 5;
  dev.tick();
  return bytes[0];
}

describe("an output that C keeps", () => {
  test.each(["output", "renderTo", "setReadBuffer", "queryAsync"])("is the caller's own array in %s", (method) => {
    expect([afterKeeping(lib, method), afterKeeping(learnt, method)]).toEqual([6, 6]);
  });

  test("is so where no object keeps it", () => {
    const bytes = new Uint8Array(4);
    lib.scratch(bytes);
    lib.tick();
    expect(bytes[0]).toBe(1);
  });

  test("is so by facts where the name misleads, which is otherwise listed as a guess", () => {
    expect(afterKeeping(learnt, "readSlowly")).toBe(6);
    expect(binding.read("index.ts")).toContain("C has done with `out` when it returns");
  });
});

test("facts or the config have an output guarded whose function's name says nothing", () => {
  using dev = new learnt.Dev();
  expect(() => dev.smudge(5, new Uint8Array(4))).toThrow(OVERRUN);
  using configured = new lib.Dev();
  expect(() => configured.blot(5, new Uint8Array(4))).toThrow(OVERRUN);
});

test("an array in place of a hidden number is guarded where facts show that C writes an array", () => {
  const block = new Uint32Array(3);
  expect(() => learnt.parity(3, block.subarray(0, 2))).toThrow("wrote past the end of parity");
  expect(() => learnt.split(3, block.subarray(0, 2))).toThrow("wrote past the end of part");
  expect([...block]).toEqual([1, 2, 0]);
  expect([learnt.split(3, block), ...block]).toEqual([-1, 1, 2, 3]);
});

test.each(["hex", "quote", "quoteAsync"])(
  "an output that outgrows its input's length is caught in %s",
  async (name) => {
    const input = new Uint8Array(10_000).fill(65);
    for (const length of [100, 10_000, 19_999]) {
      const block = new Uint8Array(20_000);
      await expect(async () => lib[name](block.subarray(0, length), input)).rejects.toThrow(RangeError);
      expect(block[length]).toBe(0);
    }
    const enough = new Uint8Array(20_000);
    await (name === "hex" ? lib.hex(enough, input, input.length) : lib[name](enough, input));
    expect(enough.indexOf(0)).toBe(-1);
  },
);

test("a long output is guarded", async () => {
  using dev = new lib.Dev();
  for (const length of [65_537, 131_072, 3_000_000]) {
    const block = new Uint8Array(length + 1);
    const pixels = block.subarray(0, length);
    dev.render(length, pixels);
    expect([block[0], block[length - 1], block[length]]).toEqual([7, 7, 0]);
    expect(() => dev.render(length * 4, pixels)).toThrow(OVERRUN);
    await expect(dev.renderAsync(length + 1, pixels)).rejects.toThrow(OVERRUN);
    expect(block[length]).toBe(0);
  }
});

test("a long output that many short calls take is in the end passed as it is", () => {
  using dev = new learnt.Dev();
  const block = new Uint8Array(32 * 1024 * 1024 + 1);
  const smudges = (count: number) => {
    for (let n = 0; n < count; n++) dev.smudge(1, block.subarray(1));
  };
  // Copying for each would move 64 GB.
  const set = vi.spyOn(Uint8Array.prototype, "set");
  smudges(1000);
  const copies = set.mock.calls.length / 2;
  set.mockRestore();
  expect(copies).toBeGreaterThanOrEqual(8);
  expect(copies).toBeLessThan(200);
  expect(block[1]).toBe(7);
});

describe("an async call", () => {
  test("rejects for an overrun, which harms nothing", async () => {
    using dev = new lib.Dev();
    const block = new Uint8Array(6);
    await expect(dev.renderAsync(100_000, block.subarray(0, 4))).rejects.toThrow(OVERRUN);
    expect([...block]).toEqual([7, 7, 7, 7, 0, 0]);
  });

  test("sees what earlier calls wrote, and undoes nothing that others write beside it", async () => {
    using dev = new lib.Dev();
    const [count, flags] = [new Uint8Array(1), new Uint8Array(300)];
    await Promise.all([1, 2, 3].map(() => dev.fillOnAsync(count)));
    await Promise.all(Array.from(flags, (_, at) => lib.fillOneAsync(at, flags)));
    expect([count[0], flags.indexOf(0)]).toEqual([3, -1]);
  });

  test("shows its progress in the array, and sees what the program puts there", async () => {
    const bytes = new Uint8Array(3);
    const done = lib.fillUntilToldAsync(bytes);
    while (bytes[0] === 0) await setTimeout(1);
    bytes[1] = 8;
    await done;
    expect([...bytes]).toEqual([1, 8, 8]);
  });

  test("gives a pointer into the caller's array", async () => {
    const { addressOfBytes } = await binding.load("runtime/memory");
    const bytes = new Uint8Array(2);
    expect(await lib.fillAndPointAsync(bytes)).toBe(addressOfBytes(bytes) + 1n);
  });
});

test.each(["drawEach", "drawEachAsync"])(
  "a closure and C see each other's writes in %s, which is guarded",
  async (name) => {
    const [block, seen] = [new Uint8Array(4), []];
    const visit = () => {
      seen.push(block[0]);
      block[1] += 10;
    };
    await lib[name](2, block.subarray(0, 3), visit);
    expect([seen, [...block]]).toEqual([
      [1, 12],
      [12, 20, 9, 0],
    ]);
    await expect(async () => lib[name](3, block.subarray(0, 3), visit)).rejects.toThrow(OVERRUN);
    expect(block[3]).toBe(0);
  },
);

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
