// Calls through function pointers, also those whose closure has ended.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck, writeFiles } from "../support/index.js";

const { lib, ffi, binding } = await trackedLibrary(
  `typedef int (*lib_step)(void);
  typedef struct lib_deck lib_deck;
  typedef struct { int (*open)(const char *name, char **out); int (*twice)(lib_step step); } lib_table;
  int lib_protect(lib_step visit);
  lib_deck *lib_deck_new(void);
  void lib_deck_free(lib_deck *deck);
  void lib_deck_set_step(lib_deck *deck, lib_step step);
  int lib_deck_run(lib_deck *deck, int index);
  const lib_table *lib_get_table(void);`,
  `struct lib_deck { int count; lib_step steps[4000]; };
  int lib_protect(lib_step visit) { return visit(); }
  lib_deck *lib_deck_new(void) { return calloc(1, sizeof(lib_deck)); }
  void lib_deck_free(lib_deck *deck) { free(deck); }
  void lib_deck_set_step(lib_deck *deck, lib_step step) { deck->steps[deck->count++ % 4000] = step; }
  int lib_deck_run(lib_deck *deck, int index) { return deck->steps[index](); }
  static int open_it(const char *name, char **out) { *out = tracked_text(name); return 0; }
  static int twice(lib_step step) { return step() + step(); }
  const lib_table *lib_get_table(void) { static const lib_table table = { open_it, twice }; return &table; }`,
  { functions: { lib_protect: { params: { visit: { kept: false } } } } },
);

test("a replaced closure's pointer runs no other, whatever comes and goes meanwhile", () => {
  using deck = new lib.Deck();
  for (let index = 0; index < 3000; index++) deck.setStep(() => index);
  for (let round = 0; round < 10_000; round++) {
    expect(lib.protect(() => round)).toBe(round);
    using other = new lib.Deck();
    other.setStep(() => -1);
  }
  const outcomes = Array.from({ length: 3000 }, (_, index) => {
    try {
      return deck.run(index) === index ? "its own" : "another";
    } catch (error) {
      return /after its life had ended/.test(error.message) ? "reported" : error.message;
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(["reported", "its own"]));
});

test("a setter can be called more often than there are slots", () => {
  using deck = new lib.Deck();
  for (let index = 0; index < 20_000; index++) deck.setStep(() => index);
  expect(deck.run(3999)).toBe(19_999);
});

test("a call through a pointer takes what a direct call does", async () => {
  const { readString } = await import(`${binding.out}/runtime/memory.ts`);
  const table = ffi.lib_table.at(ffi.lib_get_table());
  const out = [null];
  ffi.lib_table$open.at(table.open)("north", out);
  using three = ffi.lib_step.callback(() => 3);
  const twice = ffi.lib_table$twice.at(table.twice);
  expect([readString(out[0]), twice(() => 2), twice(three)]).toEqual(["north", 4, 6]);
  writeFiles(binding.out, {
    "use.ts": `import * as ffi from "./ffi.js";
      const table = ffi.lib_table.at(ffi.lib_get_table());
      ffi.lib_table$open.at(table.open)("north", [null]);
      ffi.lib_table$twice.at(table.twice)(() => 2);
      ffi.lib_table$twice.at(table.twice)(ffi.lib_step.callback(() => 3));`,
  });
  expect(typeCheck(binding.out)).toBe("");
});
