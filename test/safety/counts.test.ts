// A field that counts another's array cannot lead a read or a call past what is there.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct { int id; } lib_item;
  typedef struct { double *values; size_t count; } lib_series;
  typedef struct { const char *text; int length; } lib_word;
  typedef struct { const uint8_t *next_in; unsigned avail_in; uint8_t *next_out; unsigned avail_out; } lib_pump;
  typedef struct { const lib_item *items; int item_count; } lib_order;
  typedef struct { int *keys; int count; int *values; } lib_pairs;
  typedef struct { uint8_t *pixels; int height, pitch; } lib_picture;
  typedef struct { lib_word word; int weight; } lib_entry;
  typedef struct lib_note { uint8_t *data; unsigned size; } lib_note;
  typedef struct lib_book { lib_note **notes; unsigned count; } lib_book;
  typedef struct lib_page { uint8_t *data; size_t length, capacity; } lib_page;
  typedef struct { const char **names; int name_count; } lib_roll;
  int lib_roll_last(const lib_roll *roll);
  double lib_series_sum(const lib_series *series);
  double lib_sum_of(lib_series series);
  void lib_series_claim(lib_series *series, int amount);
  int lib_word_last(const lib_word *word);
  int lib_pump_run(lib_pump *pump);
  int lib_order_sum(const lib_order *order);
  int lib_item_show(const lib_item *item);
  int lib_pairs_dot(const lib_pairs *pairs);
  int lib_picture_corner(const lib_picture *picture);
  int lib_entry_last(const lib_entry *entry);
  lib_book *lib_book_new(void);
  void lib_book_free(lib_book *book);
  int lib_note_first(const lib_note *note);
  lib_page *lib_page_new(void);
  void lib_page_free(lib_page *page);
  void lib_page_shrink(lib_page *page);`,
  `double lib_series_sum(const lib_series *s) { double n = 0; for (size_t i = 0; i < s->count; i++) n += s->values[i]; return n; }
  int lib_roll_last(const lib_roll *r) { return *r->names[r->name_count - 1]; }
  double lib_sum_of(lib_series s) { return lib_series_sum(&s); }
  void lib_series_claim(lib_series *s, int amount) { s->count = amount; }
  int lib_word_last(const lib_word *w) { return w->text[w->length - 1]; }
  int lib_pump_run(lib_pump *p) {
    int n = 0;
    for (; p->avail_in && p->avail_out; p->avail_in--, p->avail_out--, n++) *p->next_out++ = *p->next_in++;
    return n;
  }
  int lib_order_sum(const lib_order *o) { int n = 0; for (int i = 0; i < o->item_count; i++) n += o->items[i].id; return n; }
  int lib_item_show(const lib_item *item) { return item->id; }
  int lib_pairs_dot(const lib_pairs *p) { int n = 0; for (int i = 0; i < p->count; i++) n += p->keys[i] * p->values[i]; return n; }
  int lib_picture_corner(const lib_picture *p) { return p->pixels[(p->height - 1) * p->pitch]; }
  int lib_entry_last(const lib_entry *e) { return lib_word_last(&e->word); }
  lib_book *lib_book_new(void) {
    lib_book *b = tracked_alloc(sizeof *b);
    b->notes = tracked_alloc(2 * sizeof *b->notes);
    for (; b->count < 2; b->count++) *(b->notes[b->count] = tracked_alloc(sizeof(lib_note))) = (lib_note){ (uint8_t *)"abc", 3 };
    return b;
  }
  void lib_book_free(lib_book *b) { while (b->count) tracked_free(b->notes[--b->count]); tracked_free(b->notes); tracked_free(b); }
  int lib_note_first(const lib_note *n) { return n->data[0]; }
  lib_page *lib_page_new(void) { lib_page *p = malloc(sizeof *p); *p = (lib_page){ calloc(8, 1), 2, 8 }; return p; }
  void lib_page_free(lib_page *p) { free(p->data); free(p); }
  void lib_page_shrink(lib_page *p) { p->data = realloc(p->data, p->capacity = p->length); }`,
  { classes: { lib_pairs: { fields: { keys: { length: "count" }, values: { length: "count" } } } } },
);

test("a count in the library's struct can shrink and grow back, and no further", () => {
  const book = new lib.Book();
  expect(() => (book.count = 50)).toThrow("Book: count is 50, but notes is known to hold only 2");
  book.notes[0].size = 1 << 28;
  expect(() => book.notes[0].data).toThrow(RangeError);
  book.notes[0].size = 1;
  expect([...book.notes[0].data]).toEqual([97]);
  book.notes[0].size = 3;
  book.count = 1;
  expect(book.notes.length).toBe(1);
  book.count = 2;
  expect(() => (book.count = 1.5)).toThrow("must be an integer");
  book.dispose();
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("a capacity is room, as long as C says so", () => {
  using page = new lib.Page();
  page.length = 8;
  page.length = 4;
  expect(() => (page.length = 9)).toThrow("only 8");
  expect(() => (page.capacity = 9)).toThrow("only 8");
  page.shrink();
  expect(() => (page.length = 5)).toThrow("only 4");
});

test("a count that is too great stops reads and calls, until it or the pointer is set again", () => {
  const series = new lib.Series({ values: Float64Array.of(1, 2) });
  series.count = 1e6;
  expect(series.count).toBe(1e6);
  for (const use of [() => series.values, () => series.sum(), () => lib.sumOf(series), () => series.pointer])
    expect(use).toThrow("Series: count is 1000000, but values is known to hold only 2");
  series.count = 1;
  expect(series.sum()).toBe(1);
  series.count = 3;
  series.values = Float64Array.of(1, 2, 3);
  expect([series.sum(), series.values.length]).toEqual([6, 3]);
  expect(() => lib.sumOf({ values: Float64Array.of(1), count: 2 })).toThrow(RangeError);
  series.claim(100);
  expect(() => series.values).toThrow("only 3");
});

test("text has room for its NUL, also inside another struct", () => {
  const word = new lib.Word({ text: "é", length: 3 });
  expect(word.last()).toBe(0);
  word.length = 4;
  expect(() => word.text).toThrow(RangeError);
  const entry = new lib.Entry();
  entry.word.text = "ab";
  entry.word.length = 400;
  expect(() => entry.word.text).toThrow(RangeError);
  expect(entry.last()).toBe(98);
});

test("the NULL behind a list of strings is no item", () => {
  expect(new lib.Roll({ names: ["a"], nameCount: 1 }).last()).toBe(97);
  expect(() => new lib.Roll({ names: ["a"], nameCount: 2 }).last()).toThrow("only 1");
});

test("counts may all come before their pointers, and what C has used up is no room", () => {
  const pump = new lib.Pump();
  for (const size of [2, 6]) {
    const output = new Uint8Array(size + 1);
    pump.availIn = size;
    pump.availOut = size + 1;
    pump.nextIn = new Uint8Array(size).fill(7);
    pump.nextOut = output;
    expect([pump.run(), output[size - 1]]).toEqual([size, 7]);
  }
  pump.availOut = 2;
  expect(() => pump.run()).toThrow("only 1");
});

test("one struct is no array, and arrays that share a count must all have it", () => {
  const order = new lib.Order({ itemCount: 5, items: new lib.Item({ id: 4 }) });
  expect(() => order.sum()).toThrow("only 1");
  expect(() => order.itemsArray).toThrow("only 1");
  order.itemCount = 1;
  expect(order.sum()).toBe(4);
  const pairs = new lib.Pairs({ keys: Int32Array.of(2), values: Int32Array.of(3) });
  pairs.keys = Int32Array.of(2, 4);
  expect(() => pairs.dot()).toThrow("values is known to hold only 1");
  pairs.values = Int32Array.of(3, 5);
  expect(pairs.dot()).toBe(26);
});

test("each row of a picture must start inside its bytes", () => {
  const picture = new lib.Picture({ height: 2, pitch: 4, pixels: Uint8Array.of(1, 2, 0, 0, 3, 4) });
  expect(picture.corner()).toBe(3);
  expect(() => picture.pixelsArray).toThrow("only 6");
  picture.height = 3;
  expect(() => picture.corner()).toThrow("height times pitch is 12");
});

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
