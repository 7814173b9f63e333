// Bytes that are no text are never mangled, and text always has its NUL.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const owned = { release: "lib_free" };
const { lib, binding } = await trackedLibrary(
  `#include <wchar.h>
  typedef struct { const char *label; char tag[8]; } lib_card;
  void lib_free(void *memory);
  void lib_store(const uint8_t *data, size_t size);
  const char *lib_plain(void);
  const char *lib_counted(size_t *length);
  void lib_fetch(char **text, size_t *length);
  int lib_fetch_bytes(void);
  char *lib_copied(void);
  void lib_both(char **first, char **second);
  const char *const *lib_names(void);
  const wchar_t *lib_wide(void);
  const lib_card *lib_card_current(void);
  void lib_each(void (*visit)(const char *text));
  void lib_each_chunk(void (*visit)(const char *text, size_t length));
  const char *lib_intern(const char *text, size_t length);
  const char *lib_skip_one(const char *text);
  int lib_measure(const unsigned char *bytes);
  int lib_measure_text(const char *text);
  int lib_shout(char *text);`,
  `static char stored[8];
  static size_t stored_size;
  void lib_free(void *memory) { tracked_free(memory); }
  void lib_store(const uint8_t *data, size_t size) { memset(stored, 0, 8); memcpy(stored, data, stored_size = size); }
  const char *lib_plain(void) { return stored; }
  const char *lib_counted(size_t *length) { *length = stored_size; return stored; }
  char *lib_copied(void) { return tracked_text(stored); }
  void lib_fetch(char **text, size_t *length) { *text = lib_copied(); *length = stored_size; }
  int lib_fetch_bytes(void) { return 5; }
  void lib_both(char **first, char **second) { *first = lib_copied(); *second = lib_copied(); }
  const char *const *lib_names(void) { static const char *names[] = { stored, NULL }; return names; }
  const wchar_t *lib_wide(void) { static const wchar_t text[] = { 0x110000, 0 }; return text; }
  const lib_card *lib_card_current(void) { static lib_card card = { stored }; memcpy(card.tag, stored, 8); return &card; }
  void lib_each(void (*visit)(const char *)) { visit(stored); }
  void lib_each_chunk(void (*visit)(const char *, size_t)) { visit(stored, stored_size); }
  const char *lib_intern(const char *text, size_t length) { if (length > 1) lib_store((const uint8_t *)text, length); return stored; }
  const char *lib_skip_one(const char *text) { return text + 1; }
  int lib_measure(const unsigned char *bytes) { return strlen((const char *)bytes); }
  int lib_measure_text(const char *text) { return strlen(text); }
  int lib_shout(char *text) { int n = 0; for (; text[n]; n++) text[n] &= ~32; return n; }`,
  {
    async: "lib_counted",
    functions: {
      lib_fetch: { params: { text: owned } },
      lib_copied: { result: owned },
      lib_both: { params: { first: owned, second: owned } },
      lib_card_current: { name: "card", class: false },
      lib_shout: { params: { text: { as: "bytes" } } },
    },
  },
);

const visited = () => {
  let seen: string;
  lib.each((text) => {
    seen = text;
  });
  return seen;
};

test.each([
  ["a result", () => lib.plain()],
  ["a result with a length", () => lib.counted()],
  ["an owned result", () => lib.copied()],
  ["two owned results", () => lib.both().second],
  ["a list", () => lib.names()[0]],
  ["a field", () => lib.card().label],
  ["an array in a struct", () => lib.card().tag],
  ["a closure's argument", visited],
])("%s", (_, read) => {
  lib.store(new TextEncoder().encode("é\ufffd"));
  expect(read()).toBe("é\ufffd");
  lib.store(Uint8Array.of(0x41, 0xff));
  expect(read).toThrow(expect.objectContaining({ name: "TypeError", bytes: Uint8Array.of(0x41, 0xff) }));
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("a twin gives the bytes, and takes no one's name", async () => {
  const bytes = Uint8Array.of(0x80, 0x41, 0xff);
  lib.store(bytes);
  expect([lib.countedBytes(), await lib.countedBytesAsync(), lib.fetchAsBytes()]).toEqual([bytes, bytes, bytes]);
  expect([lib.fetchBytes(), lib.live()]).toEqual([5, 0]);
});

test("a closure gets bytes from the twin, and does not fail over text that it ignores", () => {
  const seen = [];
  lib.store(Uint8Array.of(0xff, 0));
  lib.eachChunkBytes((bytes) => seen.push(bytes));
  lib.eachChunk(() => seen.push("ignored"));
  expect(() => lib.eachChunk((text) => seen.push(text))).toThrow("not UTF-8");
  const unnamed = [(...all) => seen.push(all), (text = "") => seen.push(text), seen.push.bind(seen, 1)];
  for (const closure of unnamed) expect(() => lib.eachChunk(closure)).toThrow("not UTF-8");
  expect(seen).toEqual([Uint8Array.of(0xff, 0), "ignored"]);
});

test("a call that stores bytes and returns its copy does not fail", () => {
  expect([lib.intern("ab"), lib.intern(Uint8Array.of(0xff, 0x41))]).toEqual(["ab", Uint8Array.of(0xff, 0x41)]);
  expect(() => lib.intern(Uint8Array.of(0xfe))).toThrow("not UTF-8");
});

test("wide characters beyond Unicode", () => expect(lib.wide).toThrow("lib_wide gave bytes that are not UTF-32"));

test("a result may point into a string argument", () => {
  expect([lib.skipOne("abc"), lib.skipOne("x".repeat(3_000_000)).length]).toEqual(["bc", 2_999_999]);
});

test("bytes with no length end in a NUL", () => {
  const whole = new TextEncoder().encode("lighthouse");
  const part = whole.subarray(0, 5);
  expect([lib.measure(part), lib.measureText(part), lib.shout(part), lib.measure(whole)]).toEqual([5, 5, 5, 10]);
  expect(new TextDecoder().decode(whole)).toBe("LIGHThouse");
});

test("it type-checks", () => expect(typeCheck(binding.out)).toBe(""));
