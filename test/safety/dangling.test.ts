// Pointers in fields and lists that could lead C or the façade to memory that is not there.
import { describe, expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct { double *values; size_t count; } lib_series;
  typedef struct { lib_series series; int weight; } lib_entry;
  typedef struct { int *marks; int mark_count; } lib_strict;
  typedef struct { int *tints; /* or NULL */
    int tint_count; } lib_loose;
  typedef struct lib_roll { char **names; int name_count; } lib_roll;
  typedef struct { const double *values, *weights; size_t count; } lib_bag;
  typedef struct { const double *values, *weights; size_t count; } lib_sack;
  double lib_bag_total(const lib_bag *bag);
  double lib_weigh(lib_sack sack);
  double lib_series_sum(const lib_series *series);
  double lib_sum_of(lib_series series);
  double lib_sum_all(const lib_series *list, size_t count);
  size_t lib_series_footprint(const lib_series *series);
  void lib_series_prepare(lib_series *series);
  double lib_entry_sum(const lib_entry *entry);
  int lib_strict_bump(lib_strict *strict);
  int lib_loose_total(const lib_loose *loose);
  lib_roll *lib_roll_new(void);
  void lib_roll_free(lib_roll *roll);
  typedef struct { const int *ids; int id_count; } lib_plain;
  int lib_first_id(lib_plain plain);

  typedef struct { const uint8_t *start, *end; } lib_range;
  typedef struct { int *begin, *cur, *end; } lib_sink;
  typedef struct { const double *start, *end; } lib_segment;
  typedef struct { lib_range range; int id; } lib_job;
  int lib_range_sum(const lib_range *range);
  int lib_job_sum(const lib_job *job);
  int lib_sink_put(lib_sink *sink, int value);
  double lib_segment_rise(const lib_segment *segment);

  typedef struct lib_album lib_album;
  typedef struct lib_photo { lib_album *parent; int width; } lib_photo;
  typedef struct lib_note lib_note;
  lib_album *lib_album_open(void);
  void lib_album_close(lib_album *album);
  int lib_album_size(lib_album *album);
  lib_photo *lib_photo_new(void);
  void lib_photo_free(lib_photo *photo);
  int lib_photo_siblings(lib_photo *photo);
  lib_note *lib_note_new(void);
  void lib_note_free(lib_note *note);
  lib_album *lib_note_get_album(lib_note *note);
  /** The caller keeps ownership of the photo. */
  void lib_album_add_photo(lib_album *album, lib_photo *photo);
  /** The caller keeps ownership of the note. */
  void lib_album_add_note(lib_album *album, lib_note *note);
  typedef struct lib_binder lib_binder;
  typedef struct lib_leaf { lib_binder *owner; } lib_leaf;
  lib_binder *lib_binder_open(void);
  void lib_binder_close(lib_binder *binder);
  lib_leaf *lib_leaf_new(void);
  void lib_leaf_free(lib_leaf *leaf);
  /** The caller keeps ownership of the leaf. */
  void lib_binder_add_leaf(lib_binder *binder, lib_leaf *leaf);

  typedef struct { int id; } lib_item;
  typedef struct lib_shelf lib_shelf;
  lib_shelf *lib_shelf_new(void);
  void lib_shelf_free(lib_shelf *shelf);
  void lib_shelf_append(lib_shelf *shelf, int id);
  void lib_shelf_shorten(lib_shelf *shelf);
  const lib_item *lib_shelf_get_items(const lib_shelf *shelf, size_t *count);
  lib_item *lib_shelf_items(lib_shelf *shelf, size_t *count);
  size_t lib_shelf_peek_items(lib_shelf *shelf, const lib_item **items);
  const lib_item *lib_shelf_poll_items(lib_shelf *shelf, size_t *count);
  int lib_shelf_asked(const lib_shelf *shelf);

  typedef struct { size_t len; int values[1]; } lib_run;
  typedef struct { lib_run run; int more[3]; } lib_frame;
  int lib_run_fill(lib_run *run);
  int lib_run_sum(const lib_run *run);
  int lib_frame_sum(const lib_frame *frame);

  typedef struct lib_cell { union { double number; const char *text; } as; int is_text; } lib_cell;
  lib_cell *lib_cell_new(void);
  void lib_cell_free(lib_cell *cell);
  void lib_cell_zero(lib_cell *cell);
  typedef union { double number; int small; int64_t wide; const char *text; lib_item *item; } lib_any;
  int lib_any_show(const lib_any *any);`,
  `double lib_series_sum(const lib_series *s) { double n = 0; for (size_t i = 0; i < s->count; i++) n += s->values[i]; return n; }
  double lib_bag_total(const lib_bag *b) { double n = 0; for (size_t i = 0; i < b->count; i++) n += b->values[i] * (b->weights ? b->weights[i] : 1); return n; }
  double lib_weigh(lib_sack s) { return lib_bag_total(&(lib_bag){ s.values, s.weights, s.count }); }
  double lib_sum_of(lib_series s) { return s.values ? lib_series_sum(&s) : -1; }
  double lib_sum_all(const lib_series *l, size_t n) { return lib_series_sum(l + n - 1); }
  size_t lib_series_footprint(const lib_series *s) { return 8 * s->count; }
  void lib_series_prepare(lib_series *s) { static double room[8] = { 2, 3 }; s->values = room; }
  double lib_entry_sum(const lib_entry *e) { return lib_series_sum(&e->series); }
  int lib_strict_bump(lib_strict *s) { return ++s->marks[s->mark_count - 1]; }
  int lib_loose_total(const lib_loose *l) { return l->tint_count; }
  lib_roll *lib_roll_new(void) { return tracked_alloc(sizeof(lib_roll)); }
  void lib_roll_free(lib_roll *r) { while (r->name_count) tracked_free(r->names[--r->name_count]); tracked_free(r); }
  int lib_first_id(lib_plain p) { return p.ids[0]; }

  int lib_range_sum(const lib_range *r) { int n = 0; for (const uint8_t *p = r->start; p != r->end; p++) n += *p; return n; }
  int lib_job_sum(const lib_job *j) { return lib_range_sum(&j->range); }
  int lib_sink_put(lib_sink *s, int v) { if (s->cur == s->end) return -1; *s->cur++ = v; return s->cur - s->begin; }
  double lib_segment_rise(const lib_segment *s) { return s->end[1] - s->start[1]; }

  struct lib_album { int size; };
  struct lib_note { lib_album *album; };
  lib_album *lib_album_open(void) { return tracked_alloc(sizeof(lib_album)); }
  void lib_album_close(lib_album *a) { tracked_free(a); }
  int lib_album_size(lib_album *a) { touch(a); return a->size; }
  lib_photo *lib_photo_new(void) { return tracked_alloc(sizeof(lib_photo)); }
  int lib_photo_siblings(lib_photo *p) { return p->parent ? lib_album_size(p->parent) : -1; }
  void lib_photo_free(lib_photo *p) { lib_photo_siblings(p); tracked_free(p); }
  lib_note *lib_note_new(void) { return tracked_alloc(sizeof(lib_note)); }
  void lib_note_free(lib_note *n) { tracked_free(n); }
  lib_album *lib_note_get_album(lib_note *n) { return n->album; }
  void lib_album_add_photo(lib_album *a, lib_photo *p) { p->parent = a; a->size++; }
  void lib_album_add_note(lib_album *a, lib_note *n) { n->album = a; a->size++; }
  lib_binder *lib_binder_open(void) { return tracked_alloc(1); }
  void lib_binder_close(lib_binder *b) { tracked_free(b); }
  lib_leaf *lib_leaf_new(void) { return tracked_alloc(sizeof(lib_leaf)); }
  void lib_leaf_free(lib_leaf *l) { tracked_free(l); }
  void lib_binder_add_leaf(lib_binder *b, lib_leaf *l) { l->owner = b; }

  struct lib_shelf { lib_item *items; size_t n; int asked; };
  lib_shelf *lib_shelf_new(void) { lib_shelf *s = tracked_alloc(sizeof *s); s->items = tracked_alloc(1); return s; }
  void lib_shelf_free(lib_shelf *s) { tracked_free(s->items); tracked_free(s); }
  void lib_shelf_append(lib_shelf *s, int id) {
    lib_item *moved = memcpy(tracked_alloc((s->n + 1) * sizeof *moved), s->items, s->n * sizeof *moved);
    tracked_free(s->items);
    (s->items = moved)[s->n++].id = id;
  }
  void lib_shelf_shorten(lib_shelf *s) { s->n--; }
  const lib_item *lib_shelf_get_items(const lib_shelf *s, size_t *n) { touch(s); *n = s->n; return s->items; }
  lib_item *lib_shelf_items(lib_shelf *s, size_t *n) { s->asked++; *n = s->n; return s->items; }
  size_t lib_shelf_peek_items(lib_shelf *s, const lib_item **items) { *items = s->items; return s->n; }
  const lib_item *lib_shelf_poll_items(lib_shelf *s, size_t *n) { return lib_shelf_items(s, n); }
  int lib_shelf_asked(const lib_shelf *s) { return s->asked; }

  int lib_run_fill(lib_run *r) { for (size_t i = 0; i < r->len; i++) r->values[i] = 1; return r->len; }
  int lib_run_sum(const lib_run *r) { int n = 0; for (size_t i = 0; i < r->len; i++) n += r->values[i]; return n; }
  int lib_frame_sum(const lib_frame *f) { return lib_run_sum(&f->run); }

  lib_cell *lib_cell_new(void) { lib_cell *c = tracked_alloc(sizeof *c); c->as.text = tracked_text("hello"); c->is_text = 1; return c; }
  void lib_cell_zero(lib_cell *c) { if (c->is_text) tracked_free(memset((char *)c->as.text, 'x', 5)); c->is_text = 0; c->as.number = 2.5; }
  void lib_cell_free(lib_cell *c) { lib_cell_zero(c); tracked_free(c); }
  int lib_any_show(const lib_any *a) { return a->small; }`,
  { classes: { lib_strict: { fields: { marks: { nullable: false } } }, lib_binder: { waitsForItems: true } } },
);

const expectClean = () => expect([lib.live(), lib.faults()]).toEqual([0, 0]);

describe("a count beside NULL", () => {
  test("is refused where C can only read the struct, however that is passed", () => {
    const series = new lib.Series({ count: 2 });
    const inside = new lib.Entry();
    inside.series.count = 2;
    const uses = [
      () => series.sum(),
      () => lib.sumOf(series),
      () => lib.sumOf({ count: 2 }),
      () => lib.sumAll([series]),
      () => new lib.Entry({ series }).sum(),
      () => inside.sum(),
    ];
    for (const use of uses) expect(use).toThrow("count is 2, but values is NULL");
    expect(() => lib.firstId({ id_count: 1 })).toThrow("id_count is 1, but ids is NULL");
    inside.series = { values: Float64Array.of(4) };
    expect(inside.sum()).toBe(4);
  });

  test("still asks for room or for a size, and can be meant", () => {
    const series = new lib.Series({ count: 2 });
    expect(series.footprint()).toBe(16);
    series.prepare();
    expect(series.sum()).toBe(5);
    expect(lib.sumOf({ values: lib.nullptr, count: 2 })).toBe(-1);
    expect(new lib.Loose({ tintCount: 3 }).total()).toBe(3);
  });

  test("may be meant for another array beside it", () => {
    for (const total of [(fields) => new lib.Bag(fields).total(), lib.weigh]) {
      expect(total({ values: Float64Array.of(1, 2), count: 2 })).toBe(3);
      expect(() => total({ count: 2 })).toThrow("count is 2, but weights is NULL");
    }
  });

  test("is refused everywhere by the config, which must act", async () => {
    const strict = new lib.Strict({ markCount: 1 });
    expect(() => strict.bump()).toThrow("marks is NULL");
    strict.marks = Int32Array.of(4);
    expect(strict.bump()).toBe(5);
    const classes = { box: { fields: { size: { nullable: false } } } };
    const header = "typedef struct { int size; } box; int box_area(const box *b);";
    await expect(analyzeHeader(header, { classes })).rejects.toThrow("no field that can be set counts it");
  });

  test("does not reach the releaser", () => {
    const roll = new lib.Roll();
    roll.nameCount = 3;
    roll.dispose();
    expectClean();
  });
});

describe("a start and an end that are set to separate arrays", () => {
  test("bound the first array, and follow what is written to it", async () => {
    const start = Uint8Array.of(1, 2, 3);
    const range = new lib.Range({ end: new Uint8Array(200), start });
    const job = new lib.Job({ range });
    await collect();
    expect(range.sum()).toBe(6);
    start[0] = 11;
    expect([job.sum(), range.sum()]).toEqual([16, 16]);
    range.end = start.subarray(2);
    expect(range.sum()).toBe(13);
    for (range.end of [new Uint8Array(0), start.subarray(3)]) expect(range.sum()).toBe(16);
  });

  test("are still two values", () => {
    const both = Float64Array.of(0, 5, 0, 1);
    expect(new lib.Segment({ start: Float64Array.of(0, 1), end: Float64Array.of(0, 5) }).rise()).toBe(4);
    expect(new lib.Segment({ start: both.subarray(2), end: both.subarray(0, 2) }).rise()).toBe(4);
  });

  test("get what C writes, and keep its place", () => {
    const room = new Int32Array(3);
    const sink = new lib.Sink({ begin: room, cur: room, end: new Int32Array(1) });
    expect(sink.put(7)).toBe(1);
    sink.end = new Int32Array(2);
    expect([sink.put(8), sink.put(9), sink.put(10), ...room]).toEqual([2, 3, -1, 7, 8, 9]);
  });
});

describe("an item of a container that closes", () => {
  test("forgets it, and can still be used", () => {
    const [first, album, photo, note] = [new lib.Album(), new lib.Album(), new lib.Photo(), new lib.Note()];
    for (const each of [first, album]) each.addPhoto(photo);
    album.addNote(note);
    first.dispose();
    expect([photo.siblings(), note.getAlbum().size()]).toEqual([2, 2]);
    album.dispose();
    expect([lib.live(), photo.parent, photo.siblings(), note.getAlbum()]).toEqual([2, null, -1, null]);
    for (const each of [photo, note]) each.dispose();
    expectClean();
  });

  test("does not keep it from the collector", async () => {
    const photo = new lib.Photo();
    (() => new lib.Album().addPhoto(photo))();
    await collect(() => lib.live() === 1);
    expect(photo.siblings()).toBe(-1);
    photo.dispose();
    expectClean();
  });

  test("holds it if the config says so", () => {
    const [binder, leaf] = [new lib.Binder(), new lib.Leaf()];
    binder.addLeaf(leaf);
    binder.dispose();
    expect([lib.live(), leaf.owner === null]).toEqual([2, false]);
    leaf.dispose();
    expectClean();
  });
});

describe("the items of a list that a function lends", () => {
  test.each(["getItems", "items", "peekItems"])("from %s last until it moves or no longer has them", (name) => {
    const shelf = new lib.Shelf();
    for (const id of [1, 2]) shelf.append(id);
    const [first, second] = shelf[name]();
    shelf.shorten();
    expect(first.id).toBe(1);
    expect(() => second.id).toThrow("moved or shrunk");
    shelf.append(3);
    expect(() => first.id).toThrow(lib.DisposedError);
    const [, fresh] = shelf[name]();
    expect(fresh.id).toBe(3);
    shelf.dispose();
    expect(() => fresh.id).toThrow(lib.DisposedError);
    expectClean();
  });

  test("cause no further call that may change something", () => {
    using shelf = new lib.Shelf();
    shelf.append(1);
    expect([shelf.pollItems()[0].id, shelf.items().result.id, shelf.asked()]).toEqual([1, 1, 2]);
  });

  test("are asked for as the config says, where it can act", async () => {
    const header = `typedef struct { int id; } item; typedef struct box box; box *box_new(void); void box_free(box *b);
      const item *box_poll_items(box *b, int *count); int box_size(box *b);`;
    const moving = (name: string) => analyzeHeader(header, { functions: { [name]: { result: { moves: true } } } });
    const members = (await moving("box_poll_items")).facade.classes.flatMap((each) => each.members);
    expect(members.flatMap(({ call }) => call.list?.asked ?? [])).toEqual(["all"]);
    await expect(moving("box_size")).rejects.toThrow("no lent list");
  });
});

describe("a struct from `new` that ends in an array", () => {
  test("gets room for its count", () => {
    const run = new lib.Run({ len: 100_000 });
    expect([run.sum(), run.fill()]).toEqual([0, 100_000]);
    run.len = 300_000;
    expect([run.sum(), run.values.length]).toEqual([100_000, 300_000]);
    expect(() => (run.len = 2 ** 40)).toThrow("too much");
    expect(run.sum()).toBe(100_000);
  });

  test("has only what follows it in an outer struct", () => {
    const frame = new lib.Frame({ more: [1, 2, 3] });
    frame.run.len = 5;
    expect(() => (frame.run.len = 50)).toThrow("cannot be given more");
    expect(frame.sum()).toBe(6);
  });
});

describe("a pointer in a union", () => {
  test("gives a copy's text as it was once the union has changed or gone", async () => {
    const [changed, gone] = [new lib.Cell(), new lib.Cell()];
    const [first, second, held] = [changed.as, gone.as, (() => new lib.Cell().as)()];
    changed.zero();
    gone.dispose();
    await collect();
    expect([first.text, second.text]).toEqual(["hello", "hello"]);
    expect([held.text, lib.live(), changed.as.number]).toEqual(["hello", 3, 2.5]);
    const number = changed.as;
    expect(() => number.text).toThrow("holds no address");
    changed.dispose();
    expect(() => number.text).toThrow(lib.DisposedError);
  });

  test("is not followed after a number was set", () => {
    const any = new lib.Any();
    for (const fields of [{ number: 1.5 }, { wide: 77n }, { wide: 0n, small: 5_000_000 }]) {
      Object.assign(any, fields);
      for (const member of ["text", "item"]) expect(() => any[member]).toThrow("holds no address");
    }
    any.text = "again";
    expect(any.text).toBe("again");
  });
});

test("what is assumed is listed, and the façade type-checks", () => {
  const text = binding.read("index.ts").replace(/\n\s*\* /g, " ");
  for (const said of ["may make room for `values`", "may end at `end`", "can be set to NULL", "does not move the list"])
    expect(text).toContain(said);
  expect(typeCheck(binding.out)).toBe("");
});
