// Fields whose length a comment gives, pointers that the library frees, flexible arrays, and arrays that move.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { statedLength } from "../../src/read/comments/stated-length.js";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";
import { spyOnWarnings } from "../support/warnings.js";

const HEADER = `
  typedef struct {
    int w, h, dy;
    uint32_t *map; /* raw data, dy*h words */
  } lib_mask;
  unsigned lib_ink(const lib_mask *mask);
  typedef struct {
    int w, h;
    float *cells; /* w x h values */
  } lib_grid;
  void lib_grid_fill(lib_grid *grid);
  typedef struct { int mode; double *gains; } lib_mixer;
  double lib_mix(const lib_mixer *mixer);

  typedef struct { double x, y; } lib_spot;
  typedef struct {
    int n;
    int *tag; /* tag[n]: the kind of each */
    lib_spot (*c)[2]; /* c[n][2]: the ends. c[n][0] is the start */
    short (*m)[2][3]; /* m[n] */
    float (*other)[2];
  } lib_curve;
  typedef struct lib_path { int area; lib_curve curve; struct lib_path *next; char *note; const char *title; void *user; } lib_path;
  typedef struct { lib_path *paths; } lib_drawing;
  lib_drawing *lib_drawing_new(void);
  void lib_drawing_free(lib_drawing *drawing);

  typedef struct { int key; char *label; } lib_entry;
  typedef struct { int entry_count; char separator; lib_entry *entries; char *name; } lib_schema;
  typedef struct { lib_entry *rows; long rows_count; long rows_capacity; void *columns; long columns_count; } lib_table;
  typedef struct { void *data; size_t count; size_t elem_size; } lib_vector;
  typedef struct { void *items; long item_count; } lib_bag;
  int lib_last_of(const lib_vector *vector);
  int lib_sum_of(const lib_bag *bag);
  void lib_bump(lib_bag *bag);
  typedef struct lib_book lib_book;
  lib_book *lib_book_new(void);
  void lib_book_free(lib_book *book);
  lib_table *lib_book_get_table(lib_book *book);
  lib_schema *lib_book_get_schema(lib_book *book);
  void lib_book_append(lib_book *book, int key);
  void lib_book_shorten(lib_book *book);

  typedef struct { int id; size_t len; char data[1]; } lib_word;
  typedef struct { int value_count; int id; int values[]; } lib_series;
  typedef struct { int id; char name[1]; } lib_tag;
  typedef struct { int id; char data[0]; } lib_blob;
  typedef struct { int id; char data[1]; } lib_note;
  typedef struct { int count; char grade[1]; } lib_mark;
  typedef struct { int id; int k; short data[1]; } lib_run;
  typedef struct { int id; char name[]; } lib_file;
  lib_file *lib_book_get_file(lib_book *book);
  lib_word *lib_book_get_word(lib_book *book);
  lib_series *lib_book_get_series(lib_book *book);
  lib_tag *lib_book_get_tag(lib_book *book);
  lib_blob *lib_book_get_blob(lib_book *book);
  lib_note *lib_book_get_note(lib_book *book);
  lib_mark *lib_book_get_mark(lib_book *book);
  lib_run *lib_book_get_run(lib_book *book);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `unsigned lib_ink(const lib_mask *mask) {
    unsigned sum = 0;
    for (int i = 0; mask->map && i < mask->dy * mask->h; i++) sum += mask->map[i];
    return sum;
  }
  void lib_grid_fill(lib_grid *grid) { static float cells[6] = { 1, 2, 3, 4, 5, 6 }; grid->cells = cells; }
  double lib_mix(const lib_mixer *mixer) { return mixer->gains[0]; }
  static lib_path *path(int area, lib_path *next) {
    static lib_spot ends[2][2] = { { { 1, 2 }, { 3, 4 } }, { { 5, 6 }, { 7, 8 } } };
    static short m[2][2][3] = { { { 1, 2, 3 }, { 4, 5, 6 } }, { { 7, 8, 9 }, { 10, 11, 12 } } };
    static float other[2][2] = { { 1, 2 }, { 3, 4 } };
    lib_path *made = tracked_alloc(sizeof *made);
    *made = (lib_path){ area, { 2, tracked_alloc(2 * sizeof(int)), ends, m, other }, next };
    made->curve.tag[1] = area;
    return made;
  }
  lib_drawing *lib_drawing_new(void) {
    lib_drawing *made = tracked_alloc(sizeof *made);
    made->paths = path(1, path(2, NULL));
    return made;
  }
  void lib_drawing_free(lib_drawing *drawing) {
    for (lib_path *each = drawing->paths; each; each = each->next) {
      tracked_free(each->curve.tag);
      if (each->note) tracked_free(each->note);
      tracked_free(each);
    }
    tracked_free(drawing);
  }
  int lib_last_of(const lib_vector *vector) { return ((int *)vector->data)[vector->count - 1]; }
  int lib_sum_of(const lib_bag *bag) { int sum = 0; for (int i = 0; i < bag->item_count; i++) sum += ((int *)bag->items)[i]; return sum; }
  void lib_bump(lib_bag *bag) { for (int i = 0; i < bag->item_count; i++) ((char *)bag->items)[i]++; }
  struct lib_book { lib_table table; lib_schema schema; long room[8]; };
  lib_book *lib_book_new(void) {
    static lib_entry entries[] = { { 1 }, { 2 } };
    lib_book *book = calloc(1, sizeof *book);
    book->schema = (lib_schema){ 2, ',', entries };
    book->table.columns = entries;
    book->table.columns_count = 2;
    return book;
  }
  void lib_book_free(lib_book *book) { free(book->table.rows); free(book); }
  lib_table *lib_book_get_table(lib_book *book) { return &book->table; }
  lib_schema *lib_book_get_schema(lib_book *book) { return &book->schema; }
  void lib_book_append(lib_book *book, int key) {
    lib_table *t = &book->table;
    if (t->rows_count == t->rows_capacity) {
      lib_entry *rows = calloc(t->rows_capacity += 2, sizeof *rows);
      if (t->rows) memcpy(rows, t->rows, t->rows_count * sizeof *rows);
      free(t->rows);
      t->rows = rows;
    }
    t->rows[t->rows_count++].key = key;
  }
  void lib_book_shorten(lib_book *book) { book->table.rows_count--; }
  #define TAIL(type, field, bytes) type *made = memset(book->room, 0, sizeof book->room); \\
    memcpy((char *)book->room + offsetof(type, field), bytes, sizeof bytes)
  static const int INTS[] = { 4, 5, 6 };
  static const short SHORTS[] = { 7, 8 };
  lib_word *lib_book_get_word(lib_book *book) { TAIL(lib_word, data, "hello"); made->len = 6; return made; }
  lib_series *lib_book_get_series(lib_book *book) { TAIL(lib_series, values, INTS); made->value_count = 3; return made; }
  lib_tag *lib_book_get_tag(lib_book *book) { TAIL(lib_tag, name, "a long name"); return made; }
  lib_file *lib_book_get_file(lib_book *book) { TAIL(lib_file, name, "ab"); return made; }
  lib_blob *lib_book_get_blob(lib_book *book) { TAIL(lib_blob, data, "abc"); return made; }
  lib_note *lib_book_get_note(lib_book *book) { TAIL(lib_note, data, "abc"); return made; }
  lib_mark *lib_book_get_mark(lib_book *book) { TAIL(lib_mark, grade, "AB"); made->count = 9; return made; }
  lib_run *lib_book_get_run(lib_book *book) { TAIL(lib_run, data, SHORTS); made->k = 2; return made; }`,
  { classes: { lib_curve: { fields: { other: { length: "n" } } }, lib_run: { fields: { data: { length: "k" } } } } },
);

describe("a length in a field's comment", () => {
  const int = { kind: "integer", name: "int", size: 4, signed: true };
  const siblings = ["w", "h", "n", "x", "pos", "size"].map((name) => ({ name, type: int }));
  test.each([
    ["raw data, w*h words", "w h"],
    ["`w` * `h` * `n` values.", "w h n"],
    ["the cells (w x h)", "w h"],
    ["data[n]: the kinds", "n"],
    ["[w*h] the cells", "w h"],
    ["Has n entries.", "n"],
    ["An array of length n.", "n"],
    ["array of size n", "n"],
    ["data[pos]: the next", undefined],
    ["data[n] is the last", undefined],
    ["other[n]: the kinds", undefined],
    ["w*h/8 bytes", undefined],
    ["w*h*4 bytes", "w h"],
    ["w*h*3 or w*h*4 bytes", undefined],
    ["(w + n) * h words", undefined],
    ["n + w*h words", undefined],
    ["w*h - 1 words", undefined],
    ["array of n+1 offsets", undefined],
    ["w*h bytes, but the last row may be shorter", undefined],
    ["the x values", undefined],
    ["n bytes per row", undefined],
  ])("%s", (doc, factors) => {
    expect(statedLength({ name: "data", doc }, siblings, new Map())?.factors.join(" ")).toBe(factors);
  });

  test("is checked, in whatever order the fields are set", () => {
    const map = Uint32Array.of(1, 2, 3, 4);
    expect(lib.ink({ h: 2, dy: 2, map })).toBe(10);
    expect(lib.ink({ map, h: 1, dy: 2 })).toBe(3);
    for (const short of [
      { h: 3, dy: 2, map },
      { map, h: 3, dy: 2 },
    ])
      expect(() => lib.ink(short)).toThrow(/dy times h is 6, but map is known to hold only 4/);
    const mask = new lib.Mask({ h: 1, dy: 2, map });
    expect([typeof mask.map, mask.mapArray]).toEqual(["bigint", Uint32Array.of(1, 2)]);
  });

  test("refuses NULL only where C could not fill it in, and takes nullptr", () => {
    expect(() => lib.ink({ h: 2, dy: 2 })).toThrow(/map is NULL/);
    expect(() => lib.ink({ h: 2, dy: 2, map: null })).toThrow(/map is NULL/);
    expect(lib.ink({ h: 2, dy: 2, map: lib.nullptr })).toBe(0);
    expect(lib.ink({ w: 3 })).toBe(0);
    const grid = new lib.Grid({ w: 3, h: 2 });
    grid.fill();
    expect(grid.cellsArray).toEqual(Float32Array.of(1, 2, 3, 4, 5, 6));
    grid.h = 3;
    expect(() => grid.cellsArray).toThrow(RangeError);
  });

  test("gives numbers, and rows of structs and numbers", () => {
    using drawing = new lib.Drawing();
    const { curve } = drawing.paths;
    expect(curve.tagArray).toEqual(Int32Array.of(0, 1));
    curve.tagArray = Int32Array.of(5, 6);
    expect(curve.tagArray).toEqual(Int32Array.of(5, 6));
    expect(curve.cArray).toEqual([
      [
        { x: 1, y: 2 },
        { x: 3, y: 4 },
      ],
      [
        { x: 5, y: 6 },
        { x: 7, y: 8 },
      ],
    ]);
    expect(curve.mArray[1]).toEqual([Int16Array.of(7, 8, 9), Int16Array.of(10, 11, 12)]);
    expect(curve.other).toEqual([Float32Array.of(1, 2), Float32Array.of(3, 4)]);
    expect(new lib.Curve({ n: 2 }).cArray).toEqual([]);
  });
});

test("a count is found by the singular of its array", () => {
  using book = new lib.Book();
  expect(book.getSchema().entriesArray.map(({ key }) => key)).toEqual([1, 2]);
});

describe("a `void *` that is counted in items", () => {
  const ints = () => new Uint8Array(Int32Array.of(1, 2, 3).buffer);

  test("is read whole where the struct has their size", () => {
    const vector = new lib.Vector({ elemSize: 4, data: ints() });
    expect([vector.count, vector.data, lib.lastOf(vector)]).toEqual([3, ints(), 3]);
    const inReleasedOrder = new lib.Vector({ data: ints(), count: 3, elemSize: 4 });
    expect(lib.lastOf(inReleasedOrder)).toBe(3);
    expect(new lib.Vector({ data: ints(), elemSize: 1 }).count).toBe(12);
    expect(() => lib.lastOf(new lib.Vector({ data: ints(), elemSize: 4 }))).toThrow(RangeError);
  });

  test("is bytes otherwise, and C has room if they are not", () => {
    const items = Uint8Array.of(1, 2, 3);
    const bag = new lib.Bag({ items });
    items[0] = 5;
    lib.bump(bag);
    expect([bag.itemCount, ...bag.items, ...items]).toEqual([3, 6, 3, 4, 6, 3, 4]);
    expect(
      [{ items: ints() }, { itemCount: 2, items: ints() }, { items: ints(), itemCount: 2 }].map(lib.sumOf),
    ).toEqual([6, 3, 3]);
    expect(() => lib.sumOf({ items, itemCount: 4 })).toThrow(RangeError);
  });

  test("warns that the library's may be larger", () => {
    using book = new lib.Book();
    const warnings = spyOnWarnings();
    expect(book.getTable().columns).toEqual(Uint8Array.of(1, 0));
    expect(warnings).toEqual([expect.stringMatching(/^Table.columns gives one byte for each item/)]);
  });
});

describe("a struct that the library frees", () => {
  test("takes what is harmless, and gives back what it was lent before it is freed", async () => {
    const live = lib.live();
    (() => {
      const { paths } = new lib.Drawing();
      const { next } = paths;
      Object.assign(paths, { next: null, title: "mine", user: new Uint8Array(4), note: "first" });
      Object.assign(paths, { next, note: "second" });
      expect([paths.next.area, paths.title, paths.note]).toEqual([2, "mine", "second"]);
    })();
    await collect(() => lib.live() === live);
    expect([lib.live(), lib.faults()]).toEqual([live, 0]);
  });

  test("is not one that JavaScript made", () => {
    const first = new lib.Path({ next: new lib.Path() });
    first.next.next = new lib.Path({ area: 3 });
    expect(first.next.next.area).toBe(3);
  });
});

describe("an array that ends a struct", () => {
  test("is read whole", () => {
    using book = new lib.Book();
    expect(book.getWord().data).toBe("hello");
    expect(book.getSeries().values).toEqual(Int32Array.of(4, 5, 6));
    expect(book.getTag().name).toBe("a long name");
    expect(book.getFile().name).toEqual(Uint8Array.of(97, 98));
    expect(book.getRun().data).toEqual(Int16Array.of(7, 8));
    expect(book.getMark().grade).toBe("A");
  });

  test("is read as it is declared where its length is unknown, with a warning", () => {
    using book = new lib.Book();
    const warnings = spyOnWarnings();
    expect([book.getBlob().data, book.getNote().data, book.getNote().data]).toEqual([new Uint8Array(0), "a", "a"]);
    expect(warnings).toEqual([expect.stringMatching(/^Blob.data may go on/), expect.stringMatching(/^Note.data may/)]);
  });

  test("throws where its length is more than is there", () => {
    using book = new lib.Book();
    expect(new lib.Word({ len: 50 }).data).toBe("");
    const word = book.getWord();
    word.len = 500;
    expect(() => word.data).toThrow(/hold only 6/);
    word.len = 2;
    expect(word.data).toBe("he");
  });
});

test("an item lasts until its array moves or no longer has it", () => {
  using book = new lib.Book();
  const table = book.getTable();
  book.append(7);
  const [[first], head] = [table.rowsArray, table.rows];
  book.append(8);
  const second = table.rowsArray[1];
  expect([first.key, head.key, second.key]).toEqual([7, 7, 8]);
  book.shorten();
  expect([first.disposed, second.disposed]).toEqual([false, true]);
  book.append(8);
  book.append(9);
  for (const item of [first, head]) expect(() => item.key).toThrow(/moved or shrunk/);
  expect(table.rowsArray.map(({ key }) => key)).toEqual([7, 8, 9]);
});

test("what is assumed is listed, and the code type-checks", () => {
  const index = readFileSync(join(binding.out, "index.ts"), "utf8");
  expect(index).toContain("an array that `gains` is set to is as long as C needs");
  expect(index).toContain("`data` goes on past the struct, and `len` counts it");
  expect(typeCheck(binding.out)).toBe("");
});
