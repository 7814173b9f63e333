// What is freed, handed over or left pointing somewhere where no name says so plainly, and statuses that hide.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `#define LIB_OK 0
  #define LIB_FAILED -1
  #define LIB_BROKEN -2
  #define LIB_SINGULAR 21

  #define LIB_LOAD_FAST 1
  #define LIB_LOAD_CLOSE_SOURCE 2
  typedef struct lib_source lib_source;
  typedef struct lib_clip lib_clip;
  typedef struct lib_node lib_node;
  typedef enum { LIB_BORROW = 3, LIB_TAKE_OWNERSHIP = 5 } lib_hold;
  lib_source *lib_source_open(void);
  void lib_source_close(lib_source *source);
  void lib_clip_free(lib_clip *clip);
  lib_clip *lib_clip_load(lib_source *source, unsigned flags);
  lib_clip *lib_clip_read(lib_source *source, int closeio);
  lib_clip *lib_clip_decode(lib_source *source, bool keep_open);
  lib_clip *lib_clip_parse(lib_source *source, lib_hold hold);
  lib_clip *lib_clip_import(lib_source *source, int how);

  typedef struct { lib_source *source; int at; } lib_find;
  typedef struct { void *state; } lib_cursor;
  void lib_findinit(lib_find *find, lib_source *source, int at);
  int lib_findnext(lib_find *find);
  void lib_source_begin(lib_source *source, lib_cursor *cursor);
  void lib_cursor_touch(lib_cursor *cursor);
  const lib_node *lib_pick(lib_source *const *sources, size_t count);
  void lib_node_touch(const lib_node *node);

  int lib_source_exists(lib_source *source, int answer);
  /** @return 1 on success, or 0 when no frames are queued */
  int lib_source_read_frame(lib_source *source, int *frame);
  int lib_solve(int status, double *result);
  lib_source *lib_source_connect(int port, long *errorp);

  typedef struct { int fd; char pending[8]; } lib_maker;
  /** @return 0 on success */
  int lib_maker_init(lib_maker *maker, int fd);
  int lib_maker_finish(lib_maker *maker);
  int lib_finished(void);
  void *lib_socket_open(int status);
  int lib_socket_send(void *socket, int value);
  int lib_socket_close(void *socket);

  typedef struct { unsigned char *entry; size_t entry_size; int flags; } lib_parser;
  void lib_parser_init(lib_parser *parser);
  void lib_parser_free(lib_parser *parser);
  int lib_parser_sum(lib_parser *parser);
  typedef struct { uint8_t *data; size_t len; size_t capacity; void *(*realloc_func)(void *, size_t); uint8_t *spare; } lib_heap;
  void lib_heap_init(lib_heap *heap);
  void lib_heap_free(lib_heap *heap);
  void lib_heap_grow(lib_heap *heap);
  typedef struct { uint8_t *bitmap; int width; uint8_t *alpha; unsigned bitmap_byte_length; int *ids; int ref_count; } lib_sheet;
  void lib_sheet_touch(lib_sheet *sheet);
  void lib_each_field(void (*visit)(const void *data, size_t size, void *user), void *user);

  int *lib_get_ids(void);
  void lib_free_ids(int *ids);
  typedef struct { char *ptr; size_t len; } lib_string;
  lib_string lib_greet(void);
  void lib_string_drop(lib_string string);
  typedef struct { int32_t *items; size_t n; } lib_range;
  lib_range lib_count_up(int n);
  void lib_range_destroy(lib_range *range);
  typedef double *lib_vec;
  lib_vec lib_vec_create(int n);
  int lib_vec_dim(lib_vec v);
  void lib_vec_destroy(lib_vec v);
  char *lib_cord_new(void);
  char *lib_cord_append(char *cord, const char *text);
  void lib_cord_free(char *cord);

  void lib_source_use(lib_source *source, int (*layer)(void));
  int lib_source_run(lib_source *source);
  /** Raises an error, and never returns. */
  int lib_raise(void);
  /** It never returns NULL. */
  const char *lib_motto(void);

  void *lib_db_open(void);
  void lib_db_prepare(void *db, void **stmt);
  void lib_stmt_finalize(void *stmt);
  void lib_db_close(void *db);
  typedef struct { int depth; void *state; } lib_layer;
  void lib_layer_init(lib_layer *pGroup, int step, lib_layer *pLayer);
  void lib_layer_uninit(lib_layer *layer);`,
  `struct lib_source { int frames, count; int (*layers[4])(void); };
  lib_source *lib_source_open(void) { return tracked_alloc(sizeof(lib_source)); }
  void lib_source_close(lib_source *source) { tracked_free(source); }
  void lib_clip_free(lib_clip *clip) { tracked_free(clip); }
  static lib_clip *clip(lib_source *source, bool closes) { if (closes) tracked_free(source); return tracked_alloc(1); }
  lib_clip *lib_clip_load(lib_source *source, unsigned flags) { return clip(source, flags & LIB_LOAD_CLOSE_SOURCE); }
  lib_clip *lib_clip_read(lib_source *source, int closeio) { return clip(source, closeio); }
  lib_clip *lib_clip_decode(lib_source *source, bool keep_open) { return clip(source, !keep_open); }
  lib_clip *lib_clip_parse(lib_source *source, lib_hold hold) { return clip(source, hold == LIB_TAKE_OWNERSHIP); }
  lib_clip *lib_clip_import(lib_source *source, int how) { return clip(source, how & 8); }
  void lib_findinit(lib_find *find, lib_source *source, int at) { *find = (lib_find){ source, at }; }
  int lib_findnext(lib_find *find) { touch(find->source); return find->at++; }
  void lib_source_begin(lib_source *source, lib_cursor *cursor) { cursor->state = source; }
  void lib_cursor_touch(lib_cursor *cursor) { touch(cursor->state); }
  const lib_node *lib_pick(lib_source *const *sources, size_t count) { return (lib_node *)sources[count - 1]; }
  void lib_node_touch(const lib_node *node) { touch(node); }
  int lib_source_exists(lib_source *source, int answer) { return answer; }
  int lib_source_read_frame(lib_source *source, int *frame) { *frame = 7; return source->frames++ < 1; }
  int lib_solve(int status, double *result) { *result = 2; return status; }
  lib_source *lib_source_connect(int port, long *errorp) { *errorp = 111; return NULL; }
  static int finished;
  int lib_maker_init(lib_maker *maker, int fd) { maker->fd = fd; return 0; }
  int lib_maker_finish(lib_maker *maker) { finished++; return 0; }
  int lib_finished(void) { return finished; }
  void *lib_socket_open(int status) { int *socket = tracked_alloc(4); *socket = status; return socket; }
  int lib_socket_send(void *socket, int value) { touch(socket); return 0; }
  int lib_socket_close(void *socket) { tracked_free(socket); return *(int *)socket; }
  void lib_parser_init(lib_parser *parser) { *parser = (lib_parser){ 0 }; }
  void lib_parser_free(lib_parser *parser) { if (parser->entry || parser->entry_size) fault_count++; }
  int lib_parser_sum(lib_parser *parser) { return parser->entry[0] + parser->entry_size; }
  void lib_heap_init(lib_heap *heap) { *heap = (lib_heap){ tracked_alloc(2), 2, 2 }; }
  void lib_heap_free(lib_heap *heap) { tracked_free(heap->data); }
  void lib_heap_grow(lib_heap *heap) { heap->realloc_func(heap->data, 16); }
  void lib_sheet_touch(lib_sheet *sheet) { static int one; *sheet = (lib_sheet){ NULL, 1, (uint8_t *)&one, 1 << 30, &one, 1 << 30 }; }
  void lib_each_field(void (*visit)(const void *, size_t, void *), void *user) { visit(NULL, 0, user); visit("", 0, user); }
  int *lib_get_ids(void) { return tracked_alloc(8); }
  void lib_free_ids(int *ids) { tracked_free(ids); }
  lib_string lib_greet(void) { return (lib_string){ tracked_text("hi"), 2 }; }
  void lib_string_drop(lib_string string) { tracked_free(string.ptr); }
  lib_range lib_count_up(int n) { return (lib_range){ tracked_alloc(4 * n), n }; }
  void lib_range_destroy(lib_range *range) { tracked_free(range->items); }
  lib_vec lib_vec_create(int n) { double *v = tracked_alloc(8 * n + 8); *v = n; return v + 1; }
  int lib_vec_dim(lib_vec v) { return v[-1]; }
  void lib_vec_destroy(lib_vec v) { tracked_free(v - 1); }
  char *lib_cord_new(void) { return tracked_text(""); }
  char *lib_cord_append(char *cord, const char *text) { char *more = tracked_alloc(64); strcat(strcpy(more, cord), text); tracked_free(cord); return more; }
  void lib_cord_free(char *cord) { tracked_free(cord); }
  void lib_source_use(lib_source *source, int (*layer)(void)) { source->layers[source->count++] = layer; }
  int lib_source_run(lib_source *source) { return source->layers[0]() * 10 + source->layers[1](); }
  int lib_raise(void) { abort(); }
  const char *lib_motto(void) { return "on"; }
  void *lib_db_open(void) { return tracked_text("d"); }
  void lib_db_prepare(void *db, void **stmt) { *stmt = tracked_text("s"); }
  void lib_stmt_finalize(void *stmt) { fault_count += *(char *)stmt != 's'; tracked_free(stmt); }
  void lib_db_close(void *db) { fault_count += *(char *)db != 'd'; tracked_free(db); }
  void lib_layer_init(lib_layer *pGroup, int step, lib_layer *pLayer) { pLayer->depth = (pGroup ? pGroup->depth : 0) + step; }
  void lib_layer_uninit(lib_layer *layer) {}`,
  { functions: { lib_clip_import: { params: { source: { ownership: "consumed", when: "how", has: 8 } } } } },
);

/** Runs `use`, and expects that it leaves nothing behind and frees nothing twice. */
function tidy(name: string, use: () => unknown) {
  test(name, async () => {
    const before = [lib.live(), lib.faults()];
    await use();
    expect([lib.live(), lib.faults()]).toEqual(before);
  });
}

tidy("a bit, a value or an unset flag hands an object over, and nothing else does", () => {
  const flags = { load: [1, 3], read: [0, 1], decode: [true, false], parse: [3, 5], import: [7, 9] };
  for (const [name, values] of Object.entries(flags)) {
    for (const value of values) {
      using source = new lib.Source();
      lib.Clip[name](source, value).dispose();
      expect([name, source.disposed]).toEqual([name, value === values[1]]);
    }
  }
});

tidy(
  "the caller's struct cannot be used after the handle that it was pointed at, until it is pointed at another",
  () => {
    const [find, cursor] = [new lib.Find(), new lib.Cursor()];
    for (const at of [1, 5]) {
      const source = new lib.Source();
      lib.findinit(find, source, at);
      source.begin(cursor);
      cursor.touch();
      expect(lib.findnext(find)).toBe(at);
      source.dispose();
      expect(() => lib.findnext(find)).toThrow(lib.DisposedError);
      expect(() => cursor.touch()).toThrow(lib.DisposedError);
      expect(find.at).toBe(at + 1);
    }
  },
);

tidy("a borrowed result depends on the items of a list", () => {
  using first = new lib.Source();
  const second = new lib.Source();
  const node = lib.pick([first, second]);
  node.touch();
  second.dispose();
  expect(() => node.touch()).toThrow(lib.DisposedError);
});

tidy("no failure passes for an answer, and a documented end needs no catch", () => {
  using source = new lib.Source();
  expect([source.exists(1), source.exists(0)]).toEqual([true, false]);
  expect(() => source.exists(-1)).toThrow(lib.NativeError);
  expect([source.tryReadFrame(), source.tryReadFrame()]).toEqual([7, null]);
  expect(lib.solve(0)).toBe(2);
  expect(() => lib.solve(21)).toThrow("code 21");
  expect(() => lib.Source.connect(1)).toThrow("code 111");
});

test("the collector does not finish what writes to a descriptor", async () => {
  new lib.Maker(1);
  await collect();
  expect(lib.finished()).toBe(0);
  new lib.Maker(1).dispose();
  expect(lib.finished()).toBe(1);
});

tidy("a void * has a close that throws", () => {
  using failing = lib.Socket.open(-1);
  expect(() => failing.close()).toThrow(lib.NativeError);
  using socket = lib.Socket.open(0);
  socket.close();
  expect([failing.disposed, socket.disposed]).toEqual([true, true]);
});

tidy("a field never leaves JavaScript's memory for C to free or to move", () => {
  using parser = new lib.Parser();
  parser.entry = Uint8Array.of(5, 0);
  expect(parser.sum()).toBe(7);
  using heap = new lib.Heap();
  heap.data = Uint8Array.of(1, 2);
  expect([...heap.data]).toEqual([1, 2]);
  expect(() => {
    heap.data = new Uint8Array(3);
  }).toThrow(RangeError);
  expect(Reflect.set(heap, "spare", new Uint8Array(3))).toBe(false);
  const given: unknown[] = [];
  heap.reallocFunc = (memory, size) => (given.push(typeof memory, size) ? memory : null);
  heap.grow();
  expect(given).toEqual(["bigint", 16]);
});

test("a count of something else is no field's length", () => {
  const sheet = new lib.Sheet();
  sheet.touch();
  expect([typeof sheet.alpha, typeof sheet.ids]).toEqual(["bigint", "bigint"]);
});

test("a closure can tell NULL from an empty array", () => {
  const seen: unknown[] = [];
  lib.eachField((data) => seen.push([data.length, "isNull" in data]));
  expect(seen).toEqual([
    [0, true],
    [0, false],
  ]);
});

tidy("a releaser of an array takes the library's memory and no other", () => {
  expect(() => lib.freeIds(new Int32Array(2))).toThrow(TypeError);
  lib.freeIds(lib.getIds());
});

tidy("a struct by value is released once, by a weak verb or through its address", () => {
  using text = lib.greet();
  lib.stringDrop(text);
  using range = lib.countUp(3);
  range.destroy();
  lib.countUp(2).dispose();
  expect([text.disposed, range.disposed]).toEqual([true, true]);
});

tidy("a pointer to numbers, and a char * with no typedef, may be objects", () => {
  using vec = new lib.Vec(3);
  const empty = new lib.Cord();
  using cord = empty.append("ab");
  expect([vec.dim(), `${cord}`, empty.disposed]).toEqual([3, "ab", true]);
});

tidy("a closure that may be one of several is not let go for the next", () => {
  using source = new lib.Source();
  source.use(() => 1);
  source.use(() => 2);
  expect(source.run()).toBe(12);
});

test("a function whose comment says that it never returns is refused inside a closure", () => {
  expect(() => lib.eachField(() => lib.raise())).toThrow("longjmp");
  lib.eachField(() => expect(lib.motto()).toBe("on"));
});

tidy("a void * that is made from another is released by its own releaser", () => {
  using db = lib.Db.open();
  db.prepare().dispose();
});

test("of two structs of one type, an initialiser sets up the one that is named for the type", () => {
  using group = lib.Layer.prototype.init.call(lib.nullptr, 2);
  using layer = group.init(3);
  expect([group.depth, layer.depth]).toEqual([2, 5]);
});

test("a glob, a prefix or a rule for errors that acts on nothing gets a warning", async () => {
  const header = "int lib_sum(int a, int b); void lib_show(const char *a); const char *lib_text(int code);";
  const warned = async (options) =>
    (await analyzeHeader(header, options)).warnings.map((each) => each.configPath?.join("."));
  const idle = { prefix: "other_", errors: { fails: "negative", message: "lib_text" } };
  expect(await warned({ ...idle, functions: { "lib_s*": { replaces: true, params: { b: { kept: true } } } } })).toEqual(
    ["functions.lib_s*.replaces", "functions.lib_s*.params.b.kept", "prefix", "errors.fails", "errors.message"],
  );
  expect(await warned({ prefix: "lib_", functions: { "lib_s*": { params: { a: { kept: true } } } } })).toEqual([]);
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
