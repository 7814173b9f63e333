// Verdicts that would corrupt memory if the obvious reading were taken.
import { describe } from "vitest";
import { A, AB, verdicts } from "./support.js";

const opaque = (...names) => names.map((name) => `typedef struct ${name} ${name};\n`).join("");
const STREAM = `${opaque("Stream")}void stream_destroy(Stream *s);\n`;
const FLOATING = `${opaque("Value")}Value *value_ref(Value *v); Value *value_ref_sink(Value *v); void value_unref(Value *v);\n`;

describe("the releaser", () => {
  verdicts([
    [
      "destroy beside close, where some are opened and some are new",
      `${STREAM}int stream_close(Stream *s); Stream *stream_new(int fd); Stream *stream_open(const char *path);`,
      { stream_new: "stream_destroy", stream_open: "stream_destroy", "stream_close.s": "borrowed" },
    ],
    [
      "a close that works out another object",
      "A *a_open(A *a, int size); A *a_close(A *a, int size); A *a_create(int size); void a_destroy(A **pa);",
      { a_create: "a_destroy", "a_close.a": "borrowed" },
    ],
    [
      "what was accepted is closed like what was opened",
      "A *a_alloc(void); void a_free(A *a); int a_open(A **out); int a_close(A *a); int a_accept(A *server, A **client);",
      { "a_accept.client": "a_close", a_alloc: "a_free" },
    ],
    [
      "release that undoes a request",
      `${opaque("Pin")}Pin *pin_of_board(int n); int pin_request(Pin *p); void pin_release(Pin *p);`,
      { pin_of_board: "borrowed", "pin_release.p": "borrowed" },
    ],
    [
      "one that ends a part and does not name the type",
      `${opaque("Image")}void destroy_image(Image *i); void destroy_blob(Image *i); Image *load_blob(const char *bytes);`,
      { load_blob: "destroy_image" },
    ],
    [
      "one that ends a part which has a getter",
      `${A}B *a_get_palette(A *a); void a_free_palette(A *a); A *a_new_with_palette(int n);`,
      { a_new_with_palette: "a_free" },
    ],
    [
      "one that hands out another object",
      `${AB}B *a_free_to_array(A *a); A *lib_array_to_new(int n);`,
      { lib_array_to_new: "a_free" },
    ],
    [
      "a weak one of the family beside a strong one of another",
      "typedef void *Handle; Handle lib_grid_alloc(void); void lib_grid_free(Handle h); Handle lib_model_init(void); void lib_model_done(Handle h);",
      { lib_model_init: "lib_model_done", lib_grid_alloc: "lib_grid_free" },
    ],
    [
      "a list under a typedef of its own",
      `${opaque("Host")}typedef Host *HostList; void host_free(Host *h); void host_list_free(HostList l); HostList hosts_parse(const char *s); Host *host_new(void);`,
      { hosts_parse: "host_list_free", host_new: "host_free" },
    ],
    [
      "another allocator's free",
      "void *one_malloc(size_t size); char *one_strdup(const char *s); void *two_malloc(size_t size); void two_free(void *p);",
      { one_malloc: "unknown", one_strdup: "unknown", two_malloc: "two_free" },
    ],
    [
      "another module's free that shares a word",
      `${A}void *store_custom_alloc(size_t n); void store_custom_free(void *p); int a_write_custom(A *a, char **text);`,
      { "a_write_custom.text": "unknown", store_custom_alloc: "store_custom_free" },
    ],
    [
      "a thread's exit",
      `${opaque("ThreadPool")}ThreadPool *lib_thread_pool_new(int n); void lib_thread_exit(void *result);`,
      { lib_thread_pool_new: "unknown" },
    ],
    [
      "an untyped unref beside a typed ref",
      `${opaque("Value")}Value *value_new(void); Value *value_ref(Value *v); void value_unref(void *v);`,
      { value_new: "value_unref", "value_unref.v": "consumed" },
    ],
  ]);
});

describe("results", () => {
  verdicts([
    [
      "a comment that has another object released",
      `${opaque("Chip", "Pin")}void chip_close(Chip *c); void pin_free(Pin *p); Pin *pin_new(void);
      /** The caller must close the chip owning this pin. */ Pin *pin_find(const char *name);
      /** The caller must free the pin when done. */ Pin *pin_get(const char *name);`,
      { pin_find: "unknown", pin_get: "pin_free" },
    ],
    [
      "required or looked up",
      `${A}A *a_require(const char *name); void b_free(B *b); B *b_lookup(const char *name); B *b_lookup_safe(const char *name);`,
      { a_require: "unknown", b_lookup: "unknown" },
    ],
    [
      "written by a function that adds",
      `${A}int b_open(B **out); void b_free(B *b); int a_add(A *a, const char *name, B **added); int b_add(B **out, A *a);`,
      { "a_add.added": "unknown", "b_add.out": "b_free" },
    ],
    [
      "one of a fixed few",
      `${opaque("Method")}Method *method_new(void); void method_free(Method *m); Method *store_file(void); Method *method_empty(void);`,
      { store_file: "unknown", method_empty: "method_free" },
    ],
    ["a cast", `${A}void b_free(B *b); B *to_b(A *a);`, { to_b: "unknown" }],
    [
      "from a pool or an arena",
      `${A}${opaque("Pool", "Arena")}A *pool_pop(Pool *p); A *arena_item_new(Arena *arena);`,
      { pool_pop: "unknown", arena_item_new: "unknown" },
    ],
    ["an operand by address", `${A}int a_join(A *a, A **pother);`, { "a_join.pother": "unknown" }],
    [
      "a list's head by address",
      "typedef struct Link { struct Link *next; } Link; void link_free(Link *l); int link_reverse(Link **phead);",
      { "link_reverse.phead": "none" },
    ],
    [
      "retrieved by a key",
      `${A}${opaque("LibEntry")}LibEntry *lib_entry_new(void); void lib_entry_free(LibEntry *e); LibEntry *lib_entry_retrieve_by_name(A *a, const char *name);`,
      { lib_entry_retrieve_by_name: "unknown" },
    ],
    [
      "a string that can be set",
      `${A}int lib_level(void); void lib_free(void *p); const char *a_kind(A *a); char *a_get_name(A *a); void a_set_name(A *a, const char *name);`,
      { a_get_name: "unknown" },
    ],
    [
      "duplicated by a callback",
      `${A}void *a_dup_slot(A *a, int key, void *(*copy)(void *));`,
      { a_dup_slot: "unknown" },
    ],
    [
      "another library's floating reference",
      "Value *lib_deserialize(const char *text); Value *lib_dup_value(A *a);",
      { lib_deserialize: "unknown", lib_dup_value: "value_unref" },
      { neighbour: FLOATING },
    ],
  ]);
});

describe("arguments", () => {
  verdicts([
    [
      "wrapped by a constructor of its type",
      `${STREAM}Stream *stream_buffered_new(Stream *s); Stream *stream_new_gzip(Stream *inner);`,
      { "stream_buffered_new.s": "unknown", "stream_new_gzip.inner": "unknown", stream_buffered_new: "stream_destroy" },
    ],
    [
      "parents, contexts, constants and originals are not wrapped",
      `${STREAM}${A}Stream *stream_nested_new(Stream *parent); Stream *stream_new(A *pool); Stream *stream_tee_new(const Stream *base);
      Stream *stream_new_copy(Stream *base); Stream *stream_begin(A *env, Stream *base);`,
      {
        "stream_nested_new.parent": "borrowed",
        "stream_new.pool": "borrowed",
        "stream_tee_new.base": "borrowed",
        "stream_new_copy.base": "borrowed",
        "stream_begin.base": "borrowed",
      },
    ],
    [
      "a counted one is not wrapped",
      `${opaque("Stream")}Stream *stream_ref(Stream *s); void stream_unref(Stream *s); Stream *stream_buffered_new(Stream *base);`,
      { "stream_buffered_new.base": "borrowed" },
    ],
    [
      "a floating reference given to any call",
      `${A}${FLOATING}Value *value_new(int n); int a_call(A *a, Value *v); int value_size(Value *v);`,
      { "a_call.v": "unknown", "value_size.v": "borrowed" },
    ],
  ]);
});

describe("what only looks like an owner's duty", () => {
  verdicts([
    [
      "disconnect, where nothing connects",
      `${opaque("Port")}Port *port_by_id(int id); int port_disconnect(Port *p);`,
      { port_by_id: "borrowed", "port_disconnect.p": "borrowed" },
    ],
    [
      "an internal free beside the public destroy",
      "A *a_new(void); void _a_free(A *a); void a_destroy(A *a);",
      { a_new: "a_destroy" },
    ],
    [
      "an object's name, beside a free of any memory",
      `${A}void lib_free(void *p); const char *lib_version(void); char *a_get_name(A *a);`,
      { a_get_name: "unknown" },
    ],
    [
      "an item that comes before its list",
      `${opaque("row", "row_list")}row *row_new(void); void row_free(row *r); row_list *row_list_new(void);
       void row_list_free(row_list *l); void row_list_add(row *r, row_list *l);`,
      { "row_list_add.r": "unknown", "row_list_add.l": "borrowed" },
    ],
  ]);
});
