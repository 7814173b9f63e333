// C takes a hidden out-parameter for an array, or keeps its address.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { output, typeCheck, writeFiles } from "../support/index.js";

const HEADER = `
  typedef struct lib_box lib_box;
  typedef struct { int x, y; } lib_point;
  typedef struct { const char *name; int weight; } lib_entry;
  lib_box *lib_box_new(void);
  void lib_box_free(lib_box *box);
  void lib_spill(int count);
  void lib_get_level(short *out_level);
  void lib_get_pair(int *, int *);
  int lib_box_open(lib_box **out);
  int lib_box_load(lib_box **out, int *width);
  void lib_pack(uint8_t *dest, size_t *dest_len);
  int lib_parse(int *error);
  lib_box *lib_box_find(char *errbuf);
  void lib_get_point(lib_point *out);
  void lib_get_entry(lib_entry *out);
  void lib_visit(int (*visit)(void), int *out_total);
  void lib_get_watched(int *out_count);
  void lib_poke_watched(void);
  int lib_box_merge(lib_box *old, lib_box **out);`;
const SOURCE = `
  struct lib_box { int unused; };
  static int spill, *watched;
  static void beyond(void *end) { memset(end, 0x41, spill); }
  lib_box *lib_box_new(void) { return tracked_alloc(sizeof(lib_box)); }
  void lib_box_free(lib_box *box) { tracked_free(box); }
  void lib_spill(int count) { spill = count; }
  void lib_get_level(short *out) { *out = 7; beyond(out + 1); }
  void lib_get_pair(int *a, int *b) { *a = 1; *b = 2; beyond(b + 1); }
  int lib_box_open(lib_box **out) { if (spill) memset(out, 0x41, spill); else *out = lib_box_new(); return 0; }
  int lib_box_load(lib_box **out, int *width) { *out = lib_box_new(); *width = 3; beyond(width + 1); return 0; }
  void lib_pack(uint8_t *dest, size_t *length) { *length = 1; beyond(length + 1); }
  int lib_parse(int *error) { *error = 0; beyond(error + 1); return 5; }
  lib_box *lib_box_find(char *errbuf) { memset(errbuf, 'x', spill); return lib_box_new(); }
  void lib_get_point(lib_point *out) { *out = (lib_point){ 1, 2 }; beyond(out + 1); }
  void lib_get_entry(lib_entry *out) { *out = (lib_entry){ "one", 1 }; beyond(out + 1); }
  void lib_visit(int (*visit)(void), int *out) { *out = 100; int more = visit(); *out += more; }
  void lib_get_watched(int *out) { *out = 1; watched = out; }
  void lib_poke_watched(void) { *watched = 99; }
  int lib_box_merge(lib_box *old, lib_box **out) { lib_box_free(old); out[0] = out[1] = NULL; return 0; }`;
const out = (...params) => ({ params: Object.fromEntries(params.map((each) => [each, { direction: "out" }])) });
const named = (name) => ({ name, class: false, ...out("out") });
const functions = {
  lib_get_point: named("getPoint"),
  lib_get_entry: named("getEntry"),
  lib_box_find: { name: "find", class: false, result: { release: "lib_box_free" } },
  lib_get_pair: out(0, 1),
  lib_get_watched: out("out_count"),
  lib_box_merge: { fails: "nonzero", params: { old: { ownership: "consumed" } } },
};
const { lib, binding } = await trackedLibrary(HEADER, SOURCE, { async: "lib_get_*", functions });

function spilling(count, call) {
  lib.spill(count);
  try {
    return call();
  } finally {
    lib.spill(0);
  }
}

const { getPoint: point, getEntry: entry, getPointAsync: pointAsync, getEntryAsync: entryAsync } = lib;

test.each([
  ["a number", () => lib.getLevel(), [1, 30_000_000], 'lib_get_level: { params: { out_level: { direction: "in" } } }'],
  ["an unnamed number", () => lib.getPair(), [4], "end of parameter 1, "],
  [
    "a pointer",
    () => lib.Box.open(),
    [16, 1_000_000],
    'lib_box_open: { params: { out: { direction: "in", as: "pointer" } } }',
  ],
  ["a number beside an object", () => lib.Box.load(), [4, 1_000_000], "end of width, which was taken for one number"],
  ["a length", () => lib.pack(new Uint8Array(4)), [8], '{ dest: { length: false }, dest_len: { direction: "in" } }'],
  ["an error code", () => lib.parse(), [4], "end of error"],
  ["a message", () => lib.find(), [2049, 1_000_000], "end of errbuf"],
  ["a struct of numbers", point, [1, 30_000_000], "end of out, which was taken for one struct"],
  ["a struct with a pointer", entry, [1, 1_000_000], "end of out, which was taken for one struct"],
])("a write past %s throws, and loses nothing", (_, call, counts, message) => {
  const [kept, live] = [entry(), lib.live()];
  for (const count of counts) expect(() => spilling(count, call)).toThrow(message);
  expect([lib.live(), lib.faults(), kept.name]).toEqual([live, 0, "one"]);
  expect(call).not.toThrow();
});

test("calls that stay inside their cells give their values", () => {
  const [first, second] = [entry(), entry()];
  first.weight = 5;
  expect([lib.getLevel(), point().y, first.weight, second.weight, lib.parse()]).toEqual([7, 2, 5, 1, 5]);
});

test("an argument that C may have taken is not released again when the result is lost", () => {
  const box = new lib.Box();
  expect(() => box.merge()).toThrow("wrote past");
  box.dispose();
  expect(lib.faults()).toBe(0);
});

test("the config line of each error makes the parameter the caller's", async () => {
  const mended = await trackedLibrary(HEADER, SOURCE, {
    functions: {
      lib_get_level: { params: { out_level: { direction: "in" } } },
      lib_pack: { params: { dest: { length: false }, dest_len: { direction: "in" } } },
      lib_parse: { params: { error: { direction: "in" } } },
      lib_box_open: { name: "openAll", class: false, params: { out: { direction: "in", as: "pointer" } } },
      lib_box_find: { name: "find", class: false, params: { errbuf: { as: "bytes" } } },
      lib_get_point: { name: "getPoints", class: false, params: { out: { as: "pointer" } } },
    },
  });
  const [levels, lengths, errors] = [new Int16Array(3), new BigUint64Array(2), new Int32Array(2)];
  const [boxes, message, points] = [[null], new Uint8Array(4), mended.ffi.lib_point.array(2)];
  mended.lib.openAll(boxes);
  mended.lib.spill(4);
  mended.lib.getLevel(levels);
  mended.lib.pack(new Uint8Array(1), lengths);
  mended.lib.parse(errors);
  mended.lib.find(message);
  mended.lib.getPoints(points[0]);
  expect([levels[2], lengths[1], errors[1], typeof boxes[0], message[3], points[1].x]).toEqual([
    0x4141,
    0x41414141n,
    0x41414141,
    "bigint",
    120,
    0x41414141,
  ]);
});

test("a call from a closure has cells of its own", () => {
  expect(lib.visit(() => lib.visit(() => lib.visit(() => 1)))).toBe(301);
});

test("a write through a cell that C kept reaches no other call", () => {
  expect(lib.getWatched()).toBe(1);
  const poking = () => {
    lib.pokeWatched();
    return 0;
  };
  expect([lib.visit(poking), lib.getWatched()]).toEqual([100, 1]);
});

test("async calls are guarded, however many wait", async () => {
  const calls = Array.from({ length: 3000 }, () => lib.getLevelAsync());
  expect(new Set(await Promise.all(calls))).toEqual(new Set([7]));
  lib.spill(500_000);
  const settled = await Promise.allSettled([lib.getLevelAsync(), entryAsync(), pointAsync()]);
  lib.spill(0);
  expect(settled.map(({ reason }) => /wrote past/.test(reason))).toEqual([true, true, true]);
  expect([(await pointAsync()).y, (await entryAsync()).name]).toEqual([2, "one"]);
});

test("a cell outlives its worker", async () => {
  const compiled = await trackedLibrary(HEADER, SOURCE, { format: "js", out: "out", functions });
  writeFiles(compiled.binding.dir, {
    "main.js": `import { once } from "node:events";
      import { isMainThread, Worker } from "node:worker_threads";
      import * as lib from "./out/index.js";
      lib.live();
      if (isMainThread) {
        await once(new Worker(new URL(import.meta.url)), "exit");
        lib.pokeWatched();
        console.log("poked");
      } else {
        lib.getWatched();
        lib.spill(5_000_000);
        try { lib.getLevel(); } catch (error) { console.log(error.name); }
      }`,
  });
  expect(output(process.execPath, ["main.js"], { cwd: compiled.binding.dir })).toBe("RangeError\npoked\n");
});

test("it type-checks", () => expect(typeCheck(binding.out)).toBe(""));
