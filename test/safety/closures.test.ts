// Calls through function pointers, also those whose closure has ended.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck, writeFiles } from "../support/index.js";

const { lib, ffi, binding } = await trackedLibrary(
  `typedef int (*lib_step)(void);
  typedef struct lib_deck lib_deck;
  typedef struct { int (*open)(const char *name, char **out); int (*twice)(lib_step step); } lib_table;
  typedef struct { double x, y; } lib_spot;
  int lib_protect(lib_step visit);
  void lib_deck_add_step(lib_deck *deck, lib_step step);
  int lib_run_first_protected(void);
  lib_spot lib_each_kind(lib_spot (*visit)(float a, int b, double c, lib_spot d, double e, double f, float g));
  typedef struct { long a, b, c; } lib_triple;
  typedef lib_triple (*lib_crowded)(int, lib_spot, lib_spot, lib_spot, double, lib_spot, float, double, lib_triple, long);
  lib_triple lib_each_crowded(lib_crowded visit, int useFirst);
  lib_deck *lib_deck_new(void);
  void lib_deck_free(lib_deck *deck);
  void lib_deck_set_step(lib_deck *deck, lib_step step);
  int lib_deck_run(lib_deck *deck, int index);
  const lib_table *lib_get_table(void);`,
  `struct lib_deck { int count; lib_step steps[4000]; };
  static lib_step first;
  int lib_protect(lib_step visit) { if (!first) first = visit; return visit(); }
  int lib_run_first_protected(void) { return first(); }
  void lib_deck_add_step(lib_deck *deck, lib_step step) { deck->steps[deck->count++] = step; }
  lib_spot lib_each_kind(lib_spot (*visit)(float, int, double, lib_spot, double, double, float)) {
    return visit(1.5f, 2, 3.5, (lib_spot){ 4, 5 }, 6, 7, 8.5f);
  }
  lib_triple lib_each_crowded(lib_crowded visit, int useFirst) {
    static lib_crowded first;
    if (!first) first = visit;
    lib_spot a = { 2, 3 }, b = { 4, 5 }, c = { 6, 7 }, d = { 9, 10 };
    return (useFirst ? first : visit)(1, a, b, c, 8, d, 11, 12, (lib_triple){ 13, 14, 15 }, 16);
  }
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

test("a stale pointer is reported however many closures have come since", () => {
  using deck = new lib.Deck();
  deck.setStep(() => 1);
  deck.setStep(() => 2);
  using other = new lib.Deck();
  lib.protect(() => 3);
  // More than two of the largest blocks of gates hold.
  for (let index = 0; index < 150_000; index++) other.setStep(() => index);
  expect(() => deck.run(0)).toThrow("after its life had ended");
  expect(() => lib.runFirstProtected()).toThrow("after its life had ended");
  expect([deck.run(1), other.run(149_999 % 4000)]).toEqual([2, 149_999]);
  expect(() => other.run(0)).toThrow("after its life had ended");
});

test("more closures can be alive than the back end has slots", () => {
  const decks = [new lib.Deck(), new lib.Deck(), new lib.Deck()];
  for (const [at, deck] of decks.entries()) for (let n = 0; n < 4000; n++) deck.addStep(() => at * 4000 + n);
  const got = decks.flatMap((deck) => Array.from({ length: 4000 }, (_, n) => deck.run(n)));
  expect(got).toEqual(got.map((_, index) => index));
  for (const deck of decks) deck.dispose();
});

test("seven floating-point arguments arrive in their places", () => {
  let given: unknown[] = [];
  const { x, y } = ffi.lib_each_kind((a, b, c, d, ...rest) => {
    given = [a, b, c, d.x, d.y, ...rest];
    return { x: 9, y: 10 };
  });
  expect([...given, x, y]).toEqual([1.5, 2, 3.5, 4, 5, 6, 7, 8.5, 9, 10]);
});

test("with no floating-point register to spare, arguments arrive in their places and no address is used twice", () => {
  const numbers = (value) =>
    typeof value !== "object" ? value : "x" in value ? [value.x, value.y] : [value.a, value.b, value.c];
  let given: unknown[] = [];
  const visit = (...args) => {
    given = args.flatMap(numbers);
    return { a: 17, b: 18, c: 19 };
  };
  const result = numbers(ffi.lib_each_crowded(visit, 0));
  expect([...given, ...result].map(Number)).toEqual(Array.from({ length: 19 }, (_, index) => index + 1));
  const all = Array.from({ length: 9000 }, () => ffi.lib_crowded.callback(visit));
  expect(() => ffi.lib_each_crowded(all[0], 1)).toThrow("after its life had ended");
  for (const each of all) each.dispose();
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
