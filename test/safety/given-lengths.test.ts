// Arrays and lists that C gives, whose count is in bytes, or comes from another place than the usual one.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  #include <wchar.h>
  typedef struct lib_row lib_row;
  lib_row *lib_row_new(void);
  lib_row *lib_row_new_group(lib_row **rows, size_t count);
  void lib_row_free(lib_row *row);
  int lib_frees(void);
  const uint32_t *lib_row_words(const lib_row *row, size_t *nbytes);
  /** @param size Receives its size in bytes. */
  const uint32_t *lib_row_cells(const lib_row *row, size_t *size);
  const uint32_t *lib_row_marks(const lib_row *row, size_t *size);
  void lib_row_peek(const lib_row *row, const uint32_t **words, size_t *size_in_bytes);
  const wchar_t *lib_row_title(const lib_row *row, size_t *num_bytes);
  void lib_row_each_run(lib_row *row, void (*visit)(const uint32_t *words, size_t nbytes, void *user), void *user);
  void lib_row_each_fill(lib_row *row, void (*fill)(uint32_t *words, size_t nbytes, void *user), void *user);
  void lib_row_each_record(lib_row *row, void (*visit)(void *u, int n, char **vals, char **names), void *u);
  const char *const *lib_row_keys(const lib_row *row);
  size_t lib_row_key_count(const lib_row *row);
  const char *lib_find(const char *text, size_t len, int wanted);
  const uint8_t *lib_row_mask(const lib_row *row, size_t *bit_len);
  const char *lib_row_note(const lib_row *row, int *ref_count);
  const char *lib_row_label(const lib_row *row, int *max_len);
  const char *const *lib_row_get_columns(const lib_row *row);
  int lib_row_get_num_columns(const lib_row *row);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `struct lib_row { lib_row *inner; };
  static int frees;
  static uint32_t words[] = { 1, 2, 9, 9, 9, 9, 9, 9 };
  static char *texts[] = { "a", "b", "beyond", 0 };
  int lib_frees(void) { return frees; }
  lib_row *lib_row_new(void) { return calloc(1, sizeof(lib_row)); }
  lib_row *lib_row_new_group(lib_row **rows, size_t count) { lib_row *row = lib_row_new(); row->inner = rows[0]; return row; }
  void lib_row_free(lib_row *row) { if (row->inner) lib_row_free(row->inner); frees++; free(row); }
  const uint32_t *lib_row_words(const lib_row *row, size_t *nbytes) { *nbytes = 8; return words; }
  const uint32_t *lib_row_cells(const lib_row *row, size_t *size) { *size = 8; return words; }
  const uint32_t *lib_row_marks(const lib_row *row, size_t *size) { *size = 2; return words; }
  void lib_row_peek(const lib_row *row, const uint32_t **out, size_t *size) { *size = 8; *out = words; }
  const wchar_t *lib_row_title(const lib_row *row, size_t *size) { *size = 2 * sizeof(wchar_t); return L"abcdefghij"; }
  void lib_row_each_run(lib_row *row, void (*visit)(const uint32_t *, size_t, void *), void *user) { visit(words, 8, user); }
  void lib_row_each_fill(lib_row *row, void (*fill)(uint32_t *, size_t, void *), void *user) { fill(words, 8, user); }
  void lib_row_each_record(lib_row *row, void (*visit)(void *, int, char **, char **), void *u) { visit(u, 1, texts, texts + 1); }
  const char *const *lib_row_keys(const lib_row *row) { return (const char *const *)texts; }
  const uint8_t *lib_row_mask(const lib_row *row, size_t *bit_len) { *bit_len = 9; return (const uint8_t *)"abcdefghi"; }
  const char *lib_row_note(const lib_row *row, int *ref_count) { *ref_count = 1; return "note"; }
  const char *lib_row_label(const lib_row *row, int *max_len) { *max_len = 8; return "ab\\0stale"; }
  const char *lib_find(const char *text, size_t len, int wanted) { return memchr(text, wanted, len); }
  size_t lib_row_key_count(const lib_row *row) { return 2; }
  const char *const *lib_row_get_columns(const lib_row *row) { return (const char *const *)texts; }
  int lib_row_get_num_columns(const lib_row *row) { return 8; }`,
);
const row = new lib.Row();

test("a count of bytes gives as many elements as fit in them", () => {
  const given = [row.words(), row.cells(), row.peek(), row.marks()];
  row.eachRun((words) => given.push(words));
  row.eachFill((words) => given.push(words.slice()));
  expect(given).toEqual(Array(6).fill(Uint32Array.of(1, 2)));
  expect(row.title()).toBe("ab");
});

test("a count of bits, of references or of room is not the length", () => {
  expect([row.mask(), row.note(), row.label()]).toEqual([Uint8Array.of(97, 98), { result: "note", refCount: 1 }, "ab"]);
});

test("text that points into counted bytes ends where they do", () => {
  const bytes = new TextEncoder().encode("abcdef").subarray(0, 4);
  expect([lib.find(bytes, 99), lib.find("abcd", 99)]).toEqual(["cd", "cd"]);
});

test("a size of no known unit is a guess", async () => {
  const { facade } = await analyzeHeader(`#include <stddef.h>\n#include <stdint.h>\n${HEADER}`);
  const members = facade.classes.flatMap((each) => each.members);
  const guessOf = (name: string) => members.find(({ call }) => call.function.name === name)?.call.guesses[0];
  expect(["lib_row_marks", "lib_row_cells"].map((name) => guessOf(name)?.assumes)).toEqual([
    "`size` counts elements, and not bytes",
    undefined,
  ]);
});

test("a count between user data and lists is that of the lists", () => {
  const given = [];
  row.eachRecord((...lists) => given.push(...lists));
  expect(given).toEqual([1, ["a"], ["b"]]);
});

test("a list ends at its count or at a NULL, whichever comes first", () => {
  expect([row.keys(), row.getColumns()]).toEqual([
    ["a", "b"],
    ["a", "b", "beyond"],
  ]);
});

test("objects that a new one of their type is made from are not released twice", () => {
  const inner = new lib.Row();
  lib.Row.newGroup([inner]).dispose();
  inner.dispose();
  expect(lib.frees()).toBe(2);
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
