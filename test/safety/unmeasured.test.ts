// Pointers that come with no count: outputs, wide text, and pairs that may bound one run of memory.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck, writeFiles } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `#include <wchar.h>
  typedef struct lib_dev lib_dev;
  lib_dev *lib_dev_new(void);
  void lib_dev_free(lib_dev *dev);
  void lib_dev_render(lib_dev *dev, int spill, uint8_t *pixels);
  void lib_dev_start(lib_dev *dev, uint8_t *buffer);
  void lib_dev_caption(lib_dev *dev, char *base);
  int lib_dev_tick(lib_dev *dev);
  char *lib_to_hex(int value, char *buf);
  unsigned char *lib_digest(const void *data, size_t size, unsigned char *md);
  void lib_copy_raw(int spill, void *dest);
  void lib_set_long(uint8_t *bytes, int32_t value);
  void lib_upper(char *text);
  void lib_double_up(const uint8_t *in, uint8_t *out);
  void lib_mat2_identity(double *matrix);

  int lib_wide_length(wchar_t *text);
  int lib_name_length(const uint16_t *name);
  typedef struct { wchar_t *title; } lib_label;
  int lib_label_width(const lib_label *label);

  typedef struct { const char *start, *end; } lib_span;
  typedef struct { int kind; const char *begin, *end; } lib_token;
  typedef struct { const char *ptr; size_t len; } lib_slice;
  typedef struct lib_lexer lib_lexer;
  lib_lexer *lib_lexer_new(const char *begin, const char *end);
  void lib_lexer_free(lib_lexer *lexer);
  lib_span lib_lexer_word(lib_lexer *lexer);
  void lib_lexer_get_token(lib_lexer *lexer, lib_token *token);
  void lib_lexer_each(lib_lexer *lexer, void (*visit)(const char *begin, const char *end));
  long lib_measure(lib_span span);
  long lib_token_width(const lib_token *token);
  lib_span lib_opening_hours(void);
  int lib_last_of(lib_slice slice);
  long lib_distance(const char *start, const char *end);
  int lib_compare_ends(const char *first, const char *last);
  int lib_total(const int *first, const int *last);
  void lib_blank(char *buf, char *end);

  lib_dev *lib_dev_create_with(int (*ask)(int), int (*tell)(int));
  const char *lib_intern(const char *text, size_t length);
  int lib_dev_report(lib_dev *dev, const int *values, size_t count, int *written, const char *format, ...);`,
  `#include <stdarg.h>
  #include <stdio.h>
  struct lib_dev { uint8_t *buffer; };
  lib_dev *lib_dev_new(void) { return calloc(1, sizeof(lib_dev)); }
  void lib_dev_free(lib_dev *d) { free(d); }
  void lib_dev_render(lib_dev *d, int spill, uint8_t *pixels) { memset(pixels, 7, spill); }
  void lib_dev_start(lib_dev *d, uint8_t *buffer) { d->buffer = buffer; }
  void lib_dev_caption(lib_dev *d, char *base) { d->buffer = (uint8_t *)base; }
  int lib_dev_tick(lib_dev *d) { return d->buffer[0]++; }
  char *lib_to_hex(int value, char *buf) { sprintf(buf, "%x", value); return buf; }
  unsigned char *lib_digest(const void *data, size_t size, unsigned char *md) { return memset(md, size, 32); }
  void lib_copy_raw(int spill, void *dest) { memset(dest, 1, spill); }
  void lib_set_long(uint8_t *bytes, int32_t value) { memcpy(bytes, &value, 4); }
  void lib_upper(char *text) { for (; *text; text++) *text &= ~32; }
  void lib_double_up(const uint8_t *in, uint8_t *out) { out[1] = in[0]; out[2] = in[1]; }
  void lib_mat2_identity(double *m) { m[0] = m[3] = 1; m[1] = m[2] = 0; }

  int lib_wide_length(wchar_t *text) { return wcslen(text); }
  int lib_name_length(const uint16_t *name) { int n = 0; while (name[n]) n++; return n; }
  int lib_label_width(const lib_label *label) { return wcslen(label->title); }

  struct lib_lexer { const char *begin, *end; };
  lib_lexer *lib_lexer_new(const char *begin, const char *end) { lib_lexer *l = malloc(sizeof *l); *l = (lib_lexer){ begin, end }; return l; }
  void lib_lexer_free(lib_lexer *l) { free(l); }
  lib_span lib_lexer_word(lib_lexer *l) { const char *p = l->begin; while (p != l->end && *p != ' ') p++; return (lib_span){ l->begin, p }; }
  void lib_lexer_get_token(lib_lexer *l, lib_token *t) { *t = (lib_token){ 1, l->begin, lib_lexer_word(l).end }; }
  void lib_lexer_each(lib_lexer *l, void (*visit)(const char *, const char *)) { visit(l->begin, lib_lexer_word(l).end); }
  long lib_measure(lib_span s) { return s.end - s.start; }
  long lib_token_width(const lib_token *t) { return t->end - t->begin; }
  lib_span lib_opening_hours(void) { static const char both[] = "9:00\\0" "17:00"; return (lib_span){ both, both + 5 }; }
  int lib_last_of(lib_slice s) { return s.ptr[s.len - 1]; }
  long lib_distance(const char *start, const char *end) { return end - start; }
  int lib_compare_ends(const char *first, const char *last) { return strlen(first) * 10 + strlen(last); }
  int lib_total(const int *first, const int *last) { int n = 0; while (first != last) n += *first++; return n; }
  void lib_blank(char *buf, char *end) { memset(buf, ' ', end - buf); }

  lib_dev *lib_dev_create_with(int (*ask)(int), int (*tell)(int)) { return ask || tell ? lib_dev_new() : NULL; }
  const char *lib_intern(const char *text, size_t length) { static char copy[9]; return memcpy(copy, text, length); }
  int lib_dev_report(lib_dev *d, const int *values, size_t count, int *written, const char *format, ...) {
    va_list args;
    va_start(args, format);
    *written += va_arg(args, int);
    va_end(args);
    return values[count - 1];
  }`,
);

const bytesOf = (text) => new TextEncoder().encode(text);

test("a write past an output throws, and harms nothing beside it", () => {
  using dev = new lib.Dev();
  const block = new Uint8Array(12);
  for (const spill of [5, 1_000_000]) {
    expect(() => dev.render(spill, block.subarray(0, 4))).toThrow(
      "wrote past the end of pixels, which has only 4 bytes",
    );
    expect([...block]).toEqual([7, 7, 7, 7, ...Array(8).fill(0)]);
    block.fill(0);
  }
  expect(() => dev.render(9, new Uint8Array(0))).toThrow(RangeError);
  expect(() => lib.toHex(0x1234, Buffer.alloc(4))).toThrow(RangeError);
  expect(() => lib.digest(block, new Uint8Array(16))).toThrow(RangeError);
  expect(() => lib.copyRaw(9, new DataView(new ArrayBuffer(4)))).toThrow(RangeError);
  expect(() => lib.setLong(new Uint8Array(1), -1)).toThrow(RangeError);
  expect(() => lib.mat2Identity(new Float64Array(3))).toThrow("only 3 elements");
});

test("an output that is long enough gets what C wrote, and a result leads to it", async () => {
  const { addressOfBytes } = await import(`${binding.out}/runtime/memory.ts`);
  const [md, text, matrix] = [new Uint8Array(33), bytesOf("abc"), new Float64Array(4).fill(5)];
  expect(lib.digest(text, md)).toBe(addressOfBytes(md));
  expect([md[31], md[32], lib.toHex(255, new Uint8Array(3))]).toEqual([3, 0, "ff"]);
  lib.upper(text);
  lib.mat2Identity(matrix);
  expect([text, [...matrix]]).toEqual([bytesOf("ABC"), [1, 0, 0, 1]]);
});

test("memory stays in place where another argument overlaps it, or C may go on using it", () => {
  const bytes = Uint8Array.of(4, 0, 0);
  lib.doubleUp(bytes, bytes);
  using dev = new lib.Dev();
  dev.start(bytes);
  dev.tick();
  expect([...bytes]).toEqual([5, 4, 4]);
});

test("a string that C keeps is the caller's own", () => {
  const [devices, names] = [
    [new lib.Dev(), new lib.Dev()],
    [bytesOf("a\0"), bytesOf("b\0")],
  ];
  for (const at of [0, 1]) devices[at].caption(names[at]);
  expect(devices.map((dev) => dev.tick())).toEqual([97, 98]);
  expect(names.map(([first]) => first)).toEqual([98, 99]);
  expect(() => lib.toHex(0x12345, names[0])).toThrow(RangeError);
});

test("wide text gets its NUL", () => {
  const [wide, narrow] = [Int32Array.of(65, 66, 67, 68).subarray(0, 2), Uint16Array.of(65, 66, 67).subarray(0, 1)];
  expect([lib.wideLength(wide), lib.nameLength(narrow), new lib.Label({ title: wide }).width()]).toEqual([2, 1, 2]);
});

test("a start and an end lie in one block, and are still two strings", () => {
  expect([lib.distance("héllo", ""), lib.distance("hello", "lo"), lib.distance("ab", "x")]).toEqual([6, 3, 3]);
  expect([lib.compareEnds("abc", "de"), lib.compareEnds("abc", "bc"), lib.compareEnds("", "")]).toEqual([32, 32, 0]);
  const numbers = Int32Array.of(1, 2, 4);
  const ends = [numbers.subarray(2), new Int32Array(0), Int32Array.of(9)];
  expect(ends.map((end) => lib.total(numbers, end))).toEqual([3, 7, 7]);
  const text = bytesOf("abc");
  lib.blank(text, text.subarray(2));
  expect(text).toEqual(bytesOf("  c"));
  lib.blank(text, bytesOf("z"));
  expect(text).toEqual(bytesOf("   "));
});

test("text that C bounds by a pointer is read up to there, and can be passed back", () => {
  using lexer = new lib.Lexer("one two", "");
  const [word, token, seen] = [lexer.word(), lexer.getToken(), []];
  lexer.each((begin, end) => seen.push(begin, end));
  expect([word.start, word.end, token.begin, token.end, ...seen]).toEqual(["one", "", "one", "", "one", ""]);
  expect([lib.measure(word), token.width(), new lib.Token({ end: "", begin: "four" }).width()]).toEqual([3, 3, 4]);
  expect(lib.openingHours()).toEqual({ start: "9:00", end: "17:00" });
  const same = new lib.Token({ begin: "a", end: "a" });
  expect([same.begin, same.end]).toEqual(["a", "a"]);
});

test("a count in plain data is checked", () => {
  expect([lib.lastOf({ ptr: "ab", len: 2 }), lib.lastOf({ ptr: "ab", len: 3 })]).toEqual([98, 0]);
  expect(() => lib.lastOf({ ptr: "ab", len: 4 })).toThrow("slice.ptr holds only 2, but len is 4");
});

test("a variadic function has a twin that takes what it hides", () => {
  using dev = new lib.Dev();
  const [values, written] = [Int32Array.of(5, 6), Int32Array.of(10)];
  expect(dev.report(values, "%d", lib.vararg.int(3))).toEqual({ result: 6, written: 3 });
  expect([dev.reportExplicit(values, 1, written, "%d", lib.vararg.int(3)), written[0]]).toEqual([5, 13]);
  expect(() => dev.reportExplicit(values, 3, written, "%d", lib.vararg.int(3))).toThrow(RangeError);
});

test("that each of several closures can be left out is shown as a guess", () => {
  expect(() => lib.Dev.createWith()).toThrow(lib.NativeError);
  expect(binding.read("index.ts")).toContain("C allows NULL for `ask` and `tell`");
});

test("the façade type-checks, and an echo has the type that it was released with", () => {
  writeFiles(binding.out, {
    "use.ts": `import { intern } from "./index.js";
      export const text: string | null = intern("a");
      export const bytes: string | null = intern(Uint8Array.of(255));`,
  });
  expect(typeCheck(binding.out)).toBe("");
});
