// Calls that worked in version 0.1.0, in headers that later rules read otherwise.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, bind, typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct lib_stream lib_stream;
  /** Opens a named file. You can move the internal pointer anywhere.
   *  \\returns the stream that is created, or NULL on failure. */
  lib_stream *lib_stream_from_file(const char *name);
  /** @param flags Any of:
   *  @li LIB_NOCLEANUP Do not register a cleanup with the pool */
  lib_stream *lib_stream_open(const char *name, int flags);
  void lib_stream_close(lib_stream *stream);

  typedef struct { int major; const char *maker; } lib_info;
  void lib_describe(int slot, lib_info *out);
  int lib_get_info(lib_info *info);
  typedef struct { int day, month; } lib_when;
  void lib_parse(const char *text, lib_when *out);
  int lib_get_when_today(lib_when *when);
  int lib_get_weekday(lib_when *when);

  void lib_get_counters(int track, long *read_bytes, long *written_bytes);
  int lib_sum(const int *handles, const int *points, int handle_count);
  /** @param[in,out] index Is updated with each call. */
  int lib_get_module(int set, unsigned *index);

  typedef struct lib_doc lib_doc;
  int lib_doc_size(const lib_doc *doc);
  /** @param[in,out] doc The document, or a pointer to NULL for a new one. */
  void lib_add_argument(lib_doc **doc, int value);

  typedef struct lib_key lib_key;
  typedef struct lib_ring lib_ring;
  typedef struct lib_pair lib_pair;
  lib_key *lib_key_new(void);
  void lib_key_free(lib_key *key);
  lib_ring *lib_ring_new(void);
  void lib_ring_free(lib_ring *ring);
  lib_pair *lib_pair_with(lib_ring *ring, lib_key *key);

  /* RETURNS:
   *   -1  "out" is NULL. */
  int lib_convert(const lib_ring *ring, double *out, size_t count);
  typedef struct { unsigned char *abuf; unsigned alen; int volume, channel; } lib_chunk;
  typedef struct { const char *key; int type; int cnt; } lib_axis;
  const lib_chunk *lib_first_chunk(void);
  const lib_axis *lib_first_axis(void);`;

const SOURCE = `
  lib_stream *lib_stream_from_file(const char *name) { return *name ? tracked_alloc(1) : NULL; }
  lib_stream *lib_stream_open(const char *name, int flags) { return lib_stream_from_file(name); }
  void lib_stream_close(lib_stream *stream) { tracked_free(stream); }
  void lib_describe(int slot, lib_info *out) { out->major = slot; }
  int lib_get_info(lib_info *info) { *info = (lib_info){ 3, "us" }; return 0; }
  void lib_parse(const char *text, lib_when *out) { out->day = atoi(text); }
  int lib_get_when_today(lib_when *when) { when->day += 21; return 7; }
  int lib_get_weekday(lib_when *when) { return when->day % 7; }
  void lib_get_counters(int track, long *r, long *w) { *r = 5, *w = 6; }
  int lib_sum(const int *h, const int *p, int n) { int sum = 0; while (n--) sum += h[n] * p[n]; return sum; }
  int lib_get_module(int set, unsigned *index) { return set + (*index)++; }
  struct lib_doc { int size; };
  int lib_doc_size(const lib_doc *doc) { return doc->size; }
  void lib_add_argument(lib_doc **doc, int value) { static lib_doc only; if (!*doc) *doc = &only; (*doc)->size += value; }
  lib_key *lib_key_new(void) { return tracked_alloc(1); }
  void lib_key_free(lib_key *key) { tracked_free(key); }
  lib_ring *lib_ring_new(void) { return tracked_alloc(1); }
  void lib_ring_free(lib_ring *ring) { tracked_free(ring); }
  lib_pair *lib_pair_with(lib_ring *ring, lib_key *key) { return (lib_pair *)key; }
  int lib_convert(const lib_ring *ring, double *out, size_t count) { return out ? 1 : 2; }
  const lib_chunk *lib_first_chunk(void) { static lib_chunk chunk = { (unsigned char *)"abc", 2 }; return &chunk; }
  const lib_axis *lib_first_axis(void) { static lib_axis axis = { "pid", 0, 4096 }; return &axis; }`;

const { lib, ffi, binding } = await trackedLibrary(HEADER, SOURCE);

test.each([
  ["streamFromFile", []],
  ["streamOpen", [0]],
])("%s, whose result was lent, keeps its name and its null, and may be released by hand", async (name, rest) => {
  expect(lib[name]("", ...rest)).toBeNull();
  const before = lib.live();
  lib[name]("a", ...rest).dispose();
  (() => ffi.lib_stream_close(lib[name]("a", ...rest).pointer))();
  await collect();
  expect([lib.live(), lib.faults()]).toEqual([before, 0]);
});

test("a function that is named for the struct that it gets fills it", () => {
  expect(lib.getInfo().info.maker).toBe("us");
});

test("a struct that may be an input is one, and the form that fills it stays where it was", () => {
  const date = lib.parse("9");
  expect([date.getToday(), date.day]).toEqual([7, 30]);
  expect(lib.getWhenToday().when.day).toBe(21);
  expect([lib.getWeekday(date), lib.getWeekday().result]).toEqual([2, 0]);
});

test("two counts are not a list and its length", () => {
  expect(lib.getCounters(1)).toEqual({ readBytes: 5, writtenBytes: 6 });
});

test("a count that is named for another array may be left out, and is checked against both", () => {
  const [two, three] = [Int32Array.of(1, 2), Int32Array.of(3, 4, 5)];
  expect([lib.sum(two, two), lib.sum(two, three, 2)]).toEqual([5, 11]);
  expect(() => lib.sum(two, three)).toThrow(RangeError);
});

test("a number that C may keep can still be passed as a number", () => {
  expect(lib.getModule(10, 2)).toEqual({ result: 12, index: 3 });
  expect(lib.getModule(10, Uint32Array.of(4))).toBe(14);
});

test("a pointer that is read and written can start from NULL", () => {
  expect(lib.addArgument(4).size()).toBe(4);
});

test("what is made with a key may lie in it", () => {
  using ring = new lib.Ring();
  const key = new lib.Key();
  const pair = ring.pairWith(key);
  key.dispose();
  expect(() => pair.pointer).toThrow(lib.DisposedError);
});

test("an argument that the list of outcomes allows to be NULL takes null", () => {
  using ring = new lib.Ring();
  expect(ring.convert(null)).toBe(2);
});

test("a field is counted by a length with its initial, and not by a count further on", () => {
  expect([...lib.firstChunk().abuf]).toEqual([97, 98]);
  expect(lib.firstAxis().key).toBe("pid");
});

test("each name beside a destructor tells one kept entry from another", async () => {
  const { facade } = await analyzeHeader(`
    typedef struct px_map px_map;
    void px_map_set(px_map *map, const char *group, const char *name, void *data, void (*destroy)(void *data, int why));`);
  expect(facade.classes[0].members[0].call.keeping?.replacedBy).toEqual([1, 2]);
});

test("a releaser that takes a list behind `...` makes no class", async () => {
  const { facade } = await analyzeHeader(`
    int px_init_multi(void **a, ...);
    void px_deinit_multi(void *a, ...);
    int px_version(void);`);
  expect(facade.classes).toEqual([]);
});

test("a part of a text, which 0.1.0 released, is not released and is still never null", async () => {
  const { facade } = await analyzeHeader(`
    const char *px_name_a(int a), *px_name_b(int a), *px_name_c(int a), *px_name_d(int a), *px_name_e(int a);
    const char *px_name_f(int a), *px_name_g(int a), *px_name_h(int a), *px_name_i(int a), *px_name_j(int a);
    void *px_alloc(unsigned size);
    void px_free(void *p);
    char *px_basename(const char *path);`);
  const { result } = facade.functions.at(-1).call;
  expect(result).toMatchObject({ kind: "string", nullable: false, unknown: true });
});

test("the façade type-checks", () => {
  expect(typeCheck(`${binding.out}/index.ts`)).toBe("");
});

test("a list that C takes over can still be a pointer, and a count may be named for any buffer or list", async () => {
  const { lib, binding } = await trackedLibrary(
    `typedef struct lib_shape lib_shape;
    lib_shape *lib_shape_new(void);
    void lib_shape_free(lib_shape *shape);
    /** The new shape takes ownership of the shapes in the array, but not of the array. */
    lib_shape *lib_shape_create_group(lib_shape **parts, unsigned count);
    typedef struct { int kind; uint8_t *record; int buf_size; int *widths; int list_size; } lib_file;
    const lib_file *lib_current_file(void);`,
    `struct lib_shape { lib_shape *part; };
    lib_shape *lib_shape_new(void) { return tracked_alloc(sizeof(lib_shape)); }
    void lib_shape_free(lib_shape *s) { if (s->part) lib_shape_free(s->part); tracked_free(s); }
    lib_shape *lib_shape_create_group(lib_shape **parts, unsigned count) {
      lib_shape *group = lib_shape_new();
      group->part = parts[count - 1];
      return group;
    }
    const lib_file *lib_current_file(void) {
      static int widths[] = { 7 };
      static lib_file file = { 0, (uint8_t *)"ab", 2, widths, 1 };
      return &file;
    }`,
  );
  const { addressOfBytes } = await import(`${binding.out}/runtime/memory.ts`);
  const parts = BigUint64Array.of(new lib.Shape().detach());
  const groups = [lib.Shape.createGroup(addressOfBytes(parts), 1), lib.Shape.createGroup([new lib.Shape()])];
  expect(lib.live()).toBe(4);
  for (const group of groups) group.dispose();
  const { record, widths } = lib.currentFile();
  expect([lib.live(), lib.faults(), ...record, ...widths]).toEqual([0, 0, 97, 98, 7]);
});

test("a binding that passes only numbers has the module for memory too", async () => {
  const { out, ffi } = await bind({
    header: "int lib_fail(int code);",
    source: "#include <errno.h>\nint lib_fail(int code) { errno = code; return 1; }",
  });
  const [{ lib_fail }, { errno }] = [await ffi(), await import(`${out}/runtime/memory.ts`)];
  expect([lib_fail(22), errno()]).toEqual([1, 22]);
});
