// Functions that look like the releaser and are not.
import { describe, expect, test } from "vitest";
import { infer, verdicts } from "./support.js";

describe("a prefix with a verb in it", () => {
  const family = (prefix, verbs) => verbs.map((verb) => `int ${prefix}${verb}(A *a);`).join("\n");
  verdicts([
    [
      "is no releaser",
      `A *FreeShape_Load(const char *path); A *FreeShape_Clone(A *a); void FreeShape_Unload(A *a);
       ${family("FreeShape_", ["GetWidth", "GetHeight", "SetName", "Flip", "FindEdge", "Invert"])}`,
      { FreeShape_Load: "FreeShape_Unload", FreeShape_Clone: "FreeShape_Unload", "FreeShape_Flip.a": "borrowed" },
    ],
    [
      "is no maker",
      `A *newm_open(void); void newm_close(A *a); B *newm_get_b(A *a); B *newm_create_b(void); void newm_free_b(B *b);
       ${family("newm_", ["read", "set_x", "flush"])}`,
      { newm_get_b: "borrowed", newm_open: "newm_close" },
    ],
  ]);
});

describe("of a handle", () => {
  verdicts([
    ["unload with no load", "A *b_find_a(B *b); void a_unload(A *a);", { b_find_a: "borrowed" }],
    [
      "close beside an open that takes it",
      "A *a_new(void); int a_open(A *a); int a_close(A *a);",
      { a_new: "unknown" },
    ],
    [
      "close, where destroy frees",
      "int a_connect(A **a); void a_close(A *a); /** Destroys it. This frees its memory. */ void a_destroy(A *a);",
      { "a_connect.a": "a_destroy" },
    ],
    [
      "destroy, for one that was connected",
      "A *a_create(void); void a_destroy(A *a); A *a_connect(const char *name); void a_disconnect(A *a);",
      { a_create: "a_destroy", a_connect: "a_disconnect" },
    ],
    [
      "one that frees all its jobs",
      "A *a_create(void); void a_free(A *a); A *job_clone_a(B *job); void job_free_all(A *a);",
      { job_clone_a: "a_free" },
    ],
    [
      "an unref of something else",
      "A *x_loop_new(void); void x_loop_destroy(A *loop); void x_ref(A *loop); void x_unref(A *loop);",
      { x_loop_new: "x_loop_destroy" },
    ],
    [
      "deref beside free",
      "A *a_alloc(void); void a_ref(A *a); void a_deref(A *a); void a_free(A *a);",
      { a_alloc: "a_free" },
    ],
    [
      "a lock on the count",
      `A *a_new(void); void a_destroy(A *a); /** Acquire the reference count lock */ void a_lock_ref_count(A *a);
       /** Release the reference count lock */ void a_unlock_ref_count(A *a);`,
      { a_new: "a_destroy" },
    ],
    [
      "clear, for what is created, and not for a result",
      "A *a_create(void); void a_clear(A *a); B *a_exec(A *a); void b_clear(B *b);",
      { a_create: "unknown", a_exec: "b_clear" },
    ],
    [
      "the general free, where its own releaser cannot be called",
      "void x_free(void *p); A *x_init(int kind); void x_deinit(A *a, double scale);",
      { x_init: "unknown" },
    ],
    [
      "the general free, for a struct with an array of pointers",
      `typedef struct Table { int size; void *buckets[1]; } Table; typedef struct Size { int sides[2]; } Size;
       void x_free(void *p); A *a_new(void); void a_free(A *a); Table *x_table_create(int size); Size *x_size_create(void);`,
      { x_table_create: "unknown", x_size_create: "x_free" },
    ],
  ]);
});

describe("of text", () => {
  verdicts([
    [
      "one for a named kind of string",
      "typedef char xInbox; void xInbox_Destroy(xInbox *inbox); xInbox *xInbox_Create(void); /** The caller must free it. */ char *x_address(A *a);",
      { xInbox_Create: "xInbox_Destroy", x_address: "free" },
    ],
    [
      "an untyped one that is named for a handle",
      "typedef struct x_item x_item; void x_item_free(void *item); char *x_item_to_string(x_item *item); void x_free(void *p);",
      { x_item_to_string: "x_free" },
    ],
    [
      "the C library's, where the library's own needs more",
      "int x_open(A **a); void x_free(A *a, void *p); char *x_strdup(const char *s);",
      { x_strdup: "unknown" },
    ],
    [
      "the C library's, where the call is given an allocator",
      "typedef struct { void *state; } x_allocator; char *x_strdup(const char *s, x_allocator allocator); char *y_strdup(const char *s);",
      { x_strdup: "unknown", y_strdup: "free" },
    ],
    [
      "a cast to a Release",
      "typedef struct Release Release; static inline Release *X_RELEASE(void *p) { return p; } char *x_strdup(const char *s);",
      { x_strdup: "free" },
    ],
    [
      "one of several for lists of strings",
      "int XFreeStringList(char **list); int XFreeFontNames(char **list); char **XListExtensions(A *a);",
      { XListExtensions: "unknown" },
    ],
  ]);
});

describe("releasers that are found", () => {
  verdicts([
    [
      "del, run together",
      "typedef struct WINDOW WINDOW; WINDOW *newwin(int w); int delwin(WINDOW *w);",
      { newwin: "delwin" },
    ],
    [
      "free and destroy",
      "A *x_load_a(const char *path); void x_free_and_destroy_a(A **a);",
      { x_load_a: "x_free_and_destroy_a" },
    ],
    [
      "end, with a status",
      "int a_start(const char *name, A **a); int a_end(A *a, int a_status);",
      { "a_start.a": "a_end" },
    ],
    ["put beside get", "A *a_create(void); void a_get(A *a); void a_put(A *a);", { a_create: "a_put" }],
    [
      "delete with a context",
      "B *x_object_new(A *self); int x_object_delete(A *self, B *object);",
      { x_object_new: "x_object_delete" },
    ],
    [
      "one with get in its name",
      "A *x_get_options_create(void); void x_get_options_destroy(A *a); void x_meth_set_free(A *a, int f);",
      { x_get_options_create: "x_get_options_destroy", "x_meth_set_free.a": "borrowed" },
    ],
    [
      "close, for a struct that also has initialisers",
      "typedef struct Graph { char *name; } Graph; Graph *graph_open(const char *name); void graph_init_kind(Graph *g, int kind); int graph_close(Graph *g);",
      { graph_open: "graph_close" },
    ],
    [
      "what a macro for free stands for",
      "void x_free_with_context(void *p, int line, const char *file); char *x_strdup(const char *s);",
      { x_strdup: "x_free_with_context" },
    ],
  ]);
});

test("an unnamed list beside a constructor's result, and main's, are inputs", () => {
  const { of } = infer(
    "A *new_a(B **); void free_a(A *); B *new_b(void); void free_b(B *); int x_create(int, char **);",
  );
  expect([of("new_a").params[0], of("x_create").params[1]]).toEqual([undefined, undefined]);
});
