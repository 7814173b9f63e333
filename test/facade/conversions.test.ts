// Small arguments share blocks of memory, and copies for C are made before the call.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "./tracked.js";

const { lib } = await trackedLibrary(
  `
  typedef struct lib_slot lib_slot;
  typedef struct lib_entry { const char *name; int number; } lib_entry;
  lib_slot *lib_slot_new(void);
  void lib_slot_free(lib_slot *slot);
  void lib_slot_bind(lib_slot *slot, uint8_t place, const char *text, int length, void (*destroy)(void *));
  const char *lib_slot_text(lib_slot *slot);
  void lib_measure(const char *text, size_t length, int *given, int *before_nul);
  int lib_count_letters(const lib_entry *entries, size_t count);
  size_t lib_heap_size(void);`,
  `
  #include <malloc.h>
  #include <unistd.h>
  struct lib_slot { char *text; };
  lib_slot *lib_slot_new(void) { return calloc(1, sizeof(lib_slot)); }
  void lib_slot_free(lib_slot *s) { free(s->text); free(s); }
  void lib_slot_bind(lib_slot *s, uint8_t p, const char *t, int n, void (*destroy)(void *)) { destroy(s->text); s->text = (char *)t; }
  const char *lib_slot_text(lib_slot *s) { return s->text; }
  void lib_measure(const char *t, size_t n, int *given, int *before_nul) { *given += n; *before_nul += strlen(t); }
  int lib_count_letters(const lib_entry *e, size_t n) { usleep(50000); int sum = 0; while (n--) sum += strlen(e[n].name); return sum; }
  size_t lib_heap_size(void) { struct mallinfo2 info = mallinfo2(); return info.uordblks + info.hblkhd; }`,
  { async: "lib_count_letters" },
);

test("strings of every length arrive whole and terminated, and out-parameters start at zero", () => {
  using slot = new lib.Slot();
  for (let length = 0; length < 800; length++) {
    for (const text of ["a".repeat(length), `${"a".repeat(length)}é`, "€".repeat(length), "🙂".repeat(length)]) {
      const size = Buffer.byteLength(text);
      expect(lib.measure(text)).toEqual({ given: size, beforeNul: size });
      slot.bind(0, text);
      expect(slot.text()).toBe(text);
    }
  }
});

test("the copy for C is freed when another argument is refused", () => {
  using slot = new lib.Slot();
  const bytes = new Uint8Array(1_000_000);
  const before = lib.heapSize();
  for (let n = 0; n < 200; n++) expect(() => slot.bind(300, bytes)).toThrow(RangeError);
  expect(lib.heapSize() - before).toBeLessThan(50_000_000);
});

test("an async call keeps what the structs of an array point to", async () => {
  const entry = new lib.Entry({ name: "x".repeat(1_000_000) });
  const counting = lib.countLettersAsync([entry]);
  entry.dispose();
  await collect(undefined, 2);
  expect(await counting).toBe(1_000_000);
});
